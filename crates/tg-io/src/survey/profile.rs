//! Single paths over the ground, linked or not, and what links that are known to work say of the model.

use tg_base::sort;
use tg_geom::SiteId;
use tg_read::NoticeKind::Remark;
use tg_read::message;
use tg_read::message::counted;
use tg_terrain::{Path, Profile, Station};

use super::Survey;
use super::wording::refusal;
use crate::{AskError, Notice, Point, Sites, flag};

const WHAT: &str = "a profile";

/// The paths of some pairs of sites.
///
/// ```
/// let mut options = tg_io::ReadOptions::default();
/// options.radio = vec!["meshtastic-longfast".parse()?];
/// let sites = tg_io::Sites::parse("plain.csv", b"lon,lat\n8,47\n8,47.05\n8,47.2\n", &options)?;
/// let found = sites.profiles(&[(0.into(), 1.into()), (0.into(), 2.into())])?;
/// assert_eq!(found.is_linked, [true, false]);
/// assert!(found.rows[1].margin.is_some_and(|margin| margin < 0.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profiles {
    /// The length, loss and margins of each pair.
    pub rows: Vec<Path>,
    /// Whether each pair is a link, which also takes the radii and the way back into account.
    pub is_linked: Vec<bool>,
    /// The largest fade margin in dB, to one decimal, at which 90% of the pairs are links. There is none
    /// without a radio, or if too many are beyond a radius.
    pub fitting_fade_margin: Option<f64>,
    /// The pairs that a radius rules out.
    out_of_range: usize,
}

impl Profiles {
    /// How many of the pairs are linked, and the fade margin that fits them.
    pub fn notice(&self) -> Notice {
        let (linked, all) =
            (self.is_linked.iter().filter(|&&is| is).count(), counted(self.rows.len(), "pair"));
        let beyond = (self.out_of_range > 0)
            .then(|| format!(", and a radius rules out {}", self.out_of_range));
        let fitting = self.fitting_fade_margin.map(|margin| {
            let doubt = (margin < 0.0)
                .then(|| ", which is below 0, so check the heights and powers".to_owned());
            message!("; 90% would be with ", flag::FADE_MARGIN.with(format!("{margin}dB")), doubt)
        });
        let verb = if linked == 1 { "is" } else { "are" };
        Notice::new(Remark, message!("{linked} of {all} {verb} linked", beyond, fitting))
    }
}

impl Sites {
    /// The path of each pair, linked or not. With pairs that are known to work, it says how far to trust the model.
    ///
    /// # Errors
    /// If the sites have neither radios nor terrain, or if ground on a path is missing.
    pub fn profiles(&self, pairs: &[(SiteId, SiteId)]) -> Result<Profiles, AskError> {
        let survey = self.survey(WHAT)?;
        let settings = survey.radios.settings();
        let found = survey.terrain.paths(&survey.stations, pairs, &settings).map_err(refusal)?;
        survey.pass_on(&found.notices);
        let is_two_way = self.model().is_two_way();
        let is_in_range = |&(from, to): &(SiteId, SiteId)| {
            let covers = |a: SiteId, b: SiteId| survey.disks[a].covers(&survey.disks[b].position);
            covers(from, to) && (!is_two_way || covers(to, from))
        };
        let spare = |(pair, path): (_, &Path)| match path.margin.zip(path.margin_back) {
            _ if !is_in_range(pair) => f64::NEG_INFINITY,
            Some((there, back)) => {
                if is_two_way {
                    there.min(back)
                } else {
                    there
                }
            }
            None => {
                if path.line_of_sight {
                    0.0
                } else {
                    f64::NEG_INFINITY
                }
            }
        };
        let mut spare = Vec::from_iter(pairs.iter().zip(&found.rows).map(spare));
        let is_linked = spare.iter().map(|&spare| spare >= 0.0).collect();
        sort::by_key(&mut spare, |&spare| sort::float_key(spare));
        let tenth = spare
            .get(spare.len() / 10)
            .filter(|spare| spare.is_finite() && survey.radios.has_frequency());
        Ok(Profiles {
            rows: found.rows,
            is_linked,
            fitting_fade_margin: tenth
                .map(|spare| ((settings.fade_margin + spare) * 10.0).floor() / 10.0),
            out_of_range: pairs.iter().filter(|pair| !is_in_range(pair)).count(),
        })
    }

    /// The path from one site to another, with the ground along it.
    ///
    /// # Errors
    /// As for [`Sites::profiles`].
    pub fn profile(&self, from: SiteId, to: SiteId) -> Result<Profile, AskError> {
        let survey = self.survey(WHAT)?;
        survey.profile(from, survey.station(to)?)
    }

    /// The path from a site to a receiver at a point. The margin back means nothing.
    ///
    /// # Errors
    /// As for [`Sites::profiles`], and if no option gives the sensitivity of a receiver.
    pub fn profile_to_point(&self, from: SiteId, point: &Point) -> Result<Profile, AskError> {
        let survey = self.survey(WHAT)?;
        survey.profile(from, &survey.receiver(point.coordinates())?)
    }
}

impl Survey<'_> {
    fn station(&self, site: SiteId) -> Result<&Station, AskError> {
        self.stations
            .get(site.index())
            .ok_or_else(|| AskError::unsupported(format!("there is no site number {site}")))
    }

    fn profile(&self, from: SiteId, to: &Station) -> Result<Profile, AskError> {
        let found = self.terrain.profile(self.station(from)?, to, &self.radios.settings());
        found.map_err(refusal).inspect(|profile| self.pass_on(&profile.notices))
    }
}
