//! What the options mean for sites that are read already: those of a saved index, or of arrays.

use tg_geom::{Network, NetworkError, Site, check_radius, sphere};
use tg_read::NoticeKind::LeftOut;
use tg_read::input::Input;
use tg_read::number::Decimal;
use tg_read::options::{Group, given_in, gives_radius, names_numbers};
use tg_read::{Marks, RadiusChoice, RadiusRule, message};

use super::shape::Draft;
use super::typed;
use crate::{
    AnyNetwork, Columns, Frame, Index, Notice, ReadError, ReadOptions, Sites, flag, with_network,
};

pub(super) fn load_index(input: Input, options: &ReadOptions) -> Result<Sites, ReadError> {
    let file = input.name.clone();
    let mut sites = Index::of(input)?.sites()?;
    if names_numbers(options) {
        let unused = message!(
            "the columns, radii and units of an index are fixed, so options for them were not used",
            gives_radius(options).then(|| message!("; ", flag::SET_RADIUS, " replaces its radii"))
        );
        sites.provenance.tell([Notice::new(LeftOut, unused).about(&file)]);
    }
    sites.shaped(&file, options)
}

impl Sites {
    /// These sites after the options that leave sites out, change radii, choose the link model, keep
    /// columns or project. The columns that they name are those of [`Sites::kept`].
    #[doc(hidden)]
    pub fn shaped(self, file: &str, options: &ReadOptions) -> Result<Self, ReadError> {
        let columns = self.kept.clone();
        self.shaped_by(file, options, &columns, None)
    }

    /// [`Sites::shaped`], where the options name these `columns`, and after each site has got one of `radii`.
    #[doc(hidden)]
    pub fn shaped_by(
        self,
        file: &str,
        options: &ReadOptions,
        columns: &Columns,
        radii: Option<&[f64]>,
    ) -> Result<Self, ReadError> {
        let advice = (self.provenance.format == "index").then(|| {
            message!(
                "; use the site file, or build the index again with that column in ",
                flag::KEEP
            )
        });
        let is_about_radios = given_in(options, Group::Radio).next().is_some();
        let mut options = if is_about_radios { self.beside(options) } else { options.clone() };
        let for_added = std::mem::take(&mut options.radius_for_rows);
        let marks = Marks::of_kept(file, self.len(), columns, advice, &options)?;
        options.radius_for_rows = for_added;
        let options = &options;
        let mut draft = Draft {
            file: file.to_owned(),
            sites: self,
            in_degrees: false,
            marks,
            clues: None,
            has_new_radii: false,
        };
        // A clone shares what was built with the sites that it came from, whose links may differ.
        draft.sites.built = Default::default();
        let rule = RadiusRule::for_sites(options, draft.sites.frame.unit());
        let rule = rule.map_err(|problem| draft.error(problem))?;
        for (site, &radius) in radii.into_iter().flatten().enumerate() {
            check_radius(radius)
                .map_err(|why| draft.error(format!("site {site}: the radius {radius} is {why}")))?;
        }
        draft.has_new_radii = rule.changes_radii() || radii.is_some();
        if draft.has_new_radii {
            draft.sites.forget_answers();
            let choices = draft.marks.radii.take().unwrap_or_default();
            let Sites { network, frame, .. } = &mut draft.sites;
            with_network!(network, |network| change_radii(network, frame, &rule, &choices, radii))
                .map_err(|why| draft.error(why.to_string()))?;
        }
        let Sites { network, frame, .. } = &draft.sites;
        if let (true, AnyNetwork::Space(network)) =
            (options.project && frame.is_geographic(), network)
        {
            let in_degrees = |site: &Site<3>| {
                let [longitude, latitude, _] = frame.coordinates(&site.position);
                Site::new([longitude, latitude], frame.distance(site.radius))
            };
            let network = Network::new(network.sites().iter().map(in_degrees));
            draft.sites.network =
                AnyNetwork::Plane(network.map_err(|why| draft.error(why.to_string()))?);
            draft.in_degrees = true;
        }
        draft.finish(options)
    }

    /// `options` for what goes with these sites, such as candidates: it has antennas if they have.
    #[doc(hidden)]
    pub fn beside(&self, options: &ReadOptions) -> ReadOptions {
        let mut options = options.clone();
        options.circumstances.has_terrain = self.radios.is_some();
        options.circumstances.has_radios =
            self.radios.as_ref().is_some_and(|own| own.has_frequency());
        options
    }
}

/// Numbers that were taken as typed stay so, at another scale if the new radii need one.
fn change_radii<const D: usize>(
    network: &mut Network<D>,
    frame: &mut Frame,
    rule: &RadiusRule,
    choices: &[RadiusChoice],
    radii: Option<&[f64]>,
) -> Result<(), NetworkError> {
    let (sites, old_frame) = (network.sites(), *frame);
    let choice = |at: usize| choices.get(at).copied().unwrap_or_default();
    if frame.scale().is_some() {
        let changed = |at: usize| {
            let (position, radius) = typed::typed(&sites[at], &old_frame);
            let radius = radii.map_or(radius, |radii| Decimal::printed(radii[at]));
            (position, rule.apply_to(radius, choice(at)))
        };
        *network = typed::network(sites.len(), &changed, frame)?;
        return Ok(());
    }
    let is_globe = frame.is_geographic() && D == 3;
    let changed = |(at, site): (usize, &Site<D>)| {
        let old = frame.distance(site.radius);
        match rule
            .apply_to(Decimal::printed(radii.map_or(old, |radii| radii[at])), choice(at))
            .to_f64(0)
        {
            // A chord has more digits than the range that is read from it.
            new if new == old && radii.is_none() && rule.replacement(choice(at)).is_none() => *site,
            new => Site::new(site.position, if is_globe { sphere::chord(new) } else { new }),
        }
    };
    *network = Network::new(sites.iter().enumerate().map(changed))?;
    Ok(())
}
