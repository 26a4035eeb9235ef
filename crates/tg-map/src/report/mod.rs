//! The state of a network in plain sentences, for people who will not run a program.

mod assumptions;
mod findings;
mod layout;
mod relays;
mod state;

use std::fmt;
use std::io::{self, BufWriter, Write};

use tg_io::{AskError, CoverOptions, SiteId, Sites};

use crate::colouring::Colouring;
use crate::relief::Relief;
use crate::scene::Scene;
use crate::standing::Standing;
use crate::surface::Place;
use crate::svg::{self, Look};
use crate::{MapOptions, change};
use layout::Section;
use state::State;

/// What a report is about. The link model and the labels come with the [`Sites`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReportOptions<'a> {
    /// The heading.
    pub title: String,
    /// The gateways. Without any, the site with the most links in the largest component stands in.
    pub roots: Vec<SiteId>,
    /// The most links of a path from a root, and of one to a root.
    pub max_hops: Option<u32>,
    /// The sites that are there before, and gone after.
    pub without: Vec<SiteId>,
    /// The most relays to propose. By default 3.
    pub count: usize,
    /// The places to choose them from. Without any they may stand anywhere.
    pub candidates: Option<&'a Sites>,
    /// Their radius, in the unit of [`Sites::radius`]. By default the median of the roots.
    pub new_radius: Option<f64>,
    /// Over terrain, the metres of their antennas above the ground. By default 10.
    pub new_height: Option<f64>,
}

impl Default for ReportOptions<'_> {
    fn default() -> Self {
        let (title, roots, max_hops, without, candidates, new_radius, new_height) =
            Default::default();
        Self { title, roots, max_hops, without, count: 3, candidates, new_radius, new_height }
    }
}

/// Why there is no report.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// A question about the sites was refused.
    #[error(transparent)]
    Ask(#[from] AskError),
    /// A root, or a site to leave out, is not among the sites.
    #[error("there is no site number {}", .0.get())]
    UnknownSite(SiteId),
    /// The file has no sites of its own.
    #[error("there are no sites to report on")]
    NoSites,
}

/// Who is served and who is not, which sites must not fail, and where new relays would help. It
/// displays as text.
///
/// If some sites were [added](tg_io::ReadOptions::add), or are [to be left out](ReportOptions::without),
/// it sets before beside after. Its counts are then of the file's own sites.
///
/// ```
/// use tg_map::{Report, ReportOptions};
///
/// let text = b"id,x,y,range\nmast,0,0,5\nbarn,3,0,3\nwell,0,4,1\n";
/// let sites = tg_io::Sites::parse("farm.csv", text, &Default::default())?;
/// let mut options = ReportOptions::default();
/// options.roots = vec![sites.find("mast")?];
/// let report = Report::new(&sites, &options)?;
/// assert!(report.to_string().contains("2 of the 3 sites are served"));
/// report.write_html(std::io::sink())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Report {
    sections: Vec<Section>,
    /// The rest is what the map shows: the sites as they are after any change.
    sites: Sites,
    map: MapOptions,
    standings: Vec<Standing>,
    named: Vec<usize>,
    proposed: Vec<Place>,
}

impl Report {
    /// Works all of it out but the map.
    ///
    /// # Errors
    /// If there are no sites, if an option names one that is not among them, if a hop limit has no roots,
    /// or if what the options say of new relays does not suit the sites.
    pub fn new(sites: &Sites, options: &ReportOptions<'_>) -> Result<Self, ReportError> {
        let mut given = options.roots.iter().chain(&options.without);
        if let Some(&site) = given.find(|site| site.index() >= sites.len()) {
            return Err(ReportError::UnknownSite(site));
        }
        if sites.own_len() == 0 {
            return Err(ReportError::NoSites);
        }
        sites.sending(&CoverOptions::new(&options.roots, options.max_hops))?;
        let added = Vec::from_iter((sites.own_len() as u32..sites.len() as u32).map(SiteId::new));
        let whole = Scene::new(sites, &MapOptions::default());
        let roots = match options.roots.is_empty() {
            true => vec![state::stand_in(&whole, &options.without)],
            false => options.roots.clone(),
        };
        let map = |roots: Vec<SiteId>| MapOptions {
            title: options.title.clone(),
            // The last root may be among those that are gone.
            max_hops: options.max_hops.filter(|_| !roots.is_empty()),
            roots,
            tiles: None,
        };
        let (rest, rest_roots) = change::without(sites, &options.without, &roots)?;
        let (old, old_roots) = change::without(sites, &added, &roots)?;
        let (map, old_map) = (map(rest_roots), map(old_roots));
        let cell = state::cell(&whole);
        let after = State::new(&rest, &map, cell);
        let is_changed = !(added.is_empty() && options.without.is_empty());
        let before = is_changed.then(|| State::new(&old, &old_map, cell));

        let mut named = Vec::new();
        let mut sections =
            vec![findings::overview(&after, before.as_ref(), options.roots.is_empty())];
        let changed = [&added[..], &options.without];
        sections.extend(before.map(|before| findings::changes(&whole, changed, &before, &after)));
        sections.push(findings::left_out(&after, &mut named));
        sections.push(findings::critical(&after, &mut named));
        named.extend((rest.own_len()..rest.len()).take(findings::MOST_NAMES));
        let (section, proposed) = relays::propose(&after, options)?;
        sections.extend(section);
        sections.push(assumptions::section(&whole, &after, cell));
        let standings = after.standings;
        Ok(Self { sections, sites: rest.into_owned(), map, standings, named, proposed })
    }

    /// Writes one HTML page with a map, for a screen or for A4 or Letter. It has no script, and makes no
    /// request.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_html(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        layout::write_html(&self.map.title, &self.sections, &self.figure()?, &mut out)?;
        out.flush()
    }

    fn figure(&self) -> io::Result<Vec<u8>> {
        let mut figure = Vec::new();
        if self.sites.frame().has_positions() {
            let scene = Scene::new(&self.sites, &self.map);
            // The text says why, if the ground cannot be had.
            let relief = Relief::of(&scene).ok().flatten();
            let look = Look {
                colouring: Colouring::by_standing(&self.standings),
                senders: if scene.roots.is_empty() { Vec::new() } else { scene.senders(true) },
                area: "Covered by served sites",
                relief: relief.as_ref(),
                mute: Vec::new(),
                named: self.named.clone(),
                proposed: self.proposed.clone(),
            };
            svg::write_figure(&scene, &look, &mut figure)?;
        }
        Ok(figure)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&layout::text(&self.map.title, &self.sections))
    }
}
