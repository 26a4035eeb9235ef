//! Sites from further files, which come after the file's own.

use tg_geom::{Network, NetworkError, Site, SiteId, sphere};
use tg_graph::LinkModel;
use tg_graph::ability::NewLinks;
use tg_read::error::file_error;
use tg_read::input::Input;
use tg_read::number::Ratio;
use tg_read::options::Host;
use tg_read::{Marks, SiteRows, message, options_for_added, with_added_ids};

use super::shape::Draft;
use super::{network_of, typed};
use crate::{AnyNetwork, Frame, ReadError, ReadOptions, Sites, flag, with_network};

impl Sites {
    /// The number of the file's own sites. Those that were added come after them.
    #[doc(hidden)]
    pub fn own_len(&self) -> usize {
        self.len() - self.added
    }

    /// These sites and those of a file that is in memory, as [`ReadOptions::add`] would give them. `options`
    /// are those that these sites were read with. The file of these is not read again.
    ///
    /// # Errors
    /// As for [`Sites::read`], and if the links are listed.
    #[doc(hidden)]
    pub fn with_added(
        &self,
        name: &str,
        bytes: &[u8],
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let roots = (!self.roots.is_empty()).then(|| {
            let mut flags = vec![false; self.len()];
            self.roots.iter().for_each(|root| flags[root.index()] = true);
            flags
        });
        let (file, sites, mut marks) = (name.to_owned(), self.clone(), Marks::default());
        marks.roots = roots;
        let mut draft =
            Draft { file, sites, in_degrees: false, marks, clues: None, has_new_radii: false };
        let mut options = options.clone();
        options.links = None;
        draft.add(&Input::copy(name, bytes), &options)?;
        // All else has shaped the sites already, but the antennas still refer to the presets.
        let mut rest = ReadOptions::default();
        rest.radio = options.radio;
        draft.finish(&rest)
    }
}

impl Draft {
    pub(super) fn add(&mut self, input: &Input, options: &ReadOptions) -> Result<(), ReadError> {
        let Self { sites, marks, .. } = self;
        let is_listed = match sites.model.new_links() {
            NewLinks::Refused => true,
            NewLinks::BySiteTree | NewLinks::ByLoss => false,
        };
        if is_listed && options.links.is_none() {
            let problem = message!(
                "the links are listed, so added sites would have none; list all links with ",
                flag::LINKS
            );
            return Err(file_error(&input.name, problem));
        }
        marks.kept = marks.kept.take().or(Some(sites.kept.clone()).filter(|kept| !kept.is_empty()));
        marks.label = marks.label.take().or(sites.label.take());
        (sites.kept, sites.label) = Default::default();

        let host = Host { is_flat: !sites.frame.is_geographic(), unit: sites.frame.unit() };
        let mut own = options_for_added(options, host, marks);
        own.project = !host.is_flat && matches!(sites.network, AnyNetwork::Plane(_));
        own.sheet.take_if(|_| sites.provenance.has_sheets);
        if sites.radios.is_some() {
            own.circumstances.has_terrain = true;
            own.circumstances.has_radios |= sites.beside(options).circumstances.has_radios;
        }
        let mut rows = SiteRows::read(input, &own)?;
        let (before, ids) = (sites.len(), with_added_ids(&sites.ids.0, &mut rows));
        let about = std::mem::take(&mut rows.marks.notices)
            .into_iter()
            .map(|notice| notice.about(&rows.file));
        sites.provenance.tell(rows.notices.into_iter().chain(about));
        sites.provenance.skipped_rows += rows.skipped_rows;
        if rows.ids.is_empty() {
            return Ok(());
        }

        let (more, frame) = network_of(&rows.file, rows.disks, rows.coordinates)?;
        if sites.frame.has_positions() && sites.frame.axes() != frame.axes() {
            let [own, theirs] = [&sites.frame, &frame].map(|frame| frame.axes().join(", "));
            let theirs = if theirs.is_empty() { "no positions" } else { &theirs };
            return Err(file_error(
                &rows.file,
                format!("the sites have {own}, but these have {theirs}"),
            ));
        }
        let Sites { network, frame: own_frame, .. } = sites;
        with_network!(network, |network| append(network, own_frame, &more, &frame))
            .map_err(|why| file_error(&rows.file, why.to_string()))?;
        marks.append(before, rows.marks, &ids);
        (sites.added, sites.ids.0) = (sites.added + rows.ids.len(), ids);

        let old = std::mem::take(&mut sites.model);
        let relays = |site: usize| site >= before || old.relays(SiteId::new(site as u32));
        sites.model =
            LinkModel::disks().with_rules_of(&old).with_relays((0..sites.len()).map(relays));
        if let Some(radios) = sites.radios.as_mut().map(std::sync::Arc::make_mut) {
            radios.equipment.each.resize(before + rows.ids.len(), radios.usual);
        }
        sites.forget_answers();
        self.has_new_radii = true;
        Ok(())
    }
}

/// Puts the sites of `more`, which are in the frame `theirs`, at the end of `network`.
fn append<const D: usize>(
    network: &mut Network<D>,
    frame: &mut Frame,
    more: &AnyNetwork,
    theirs: &Frame,
) -> Result<(), NetworkError> {
    let (own, ours) = (network.sites(), *frame);
    let Some(more) =
        with_network!(more, |more| more.as_dimension::<D>()).filter(|_| ours.has_positions())
    else {
        let count = own.len() + with_network!(more, |more| more.len());
        *network = Network::new(vec![Site::new([0.0; D], 0.0); count])?;
        return Ok(());
    };
    if ours.is_geographic() {
        let placed = |site: &Site<D>| {
            let (Some(projection), &[longitude, latitude]) =
                (ours.projection(), &site.position[..])
            else {
                return *site;
            };
            let flat =
                projection.to_plane(&sphere::position(longitude, latitude).unwrap_or_default());
            Site::new(std::array::from_fn(|axis| flat[axis]), site.radius)
        };
        *network = Network::new(own.iter().copied().chain(more.sites().iter().map(placed)))?;
        return Ok(());
    }
    let ratio = theirs.unit().zip(ours.unit()).and_then(|(from, to)| Ratio::between(from, to));
    let converted = |number| ratio.map_or(number, |ratio| ratio.apply(number));
    let site = |at: usize| match own.get(at) {
        Some(site) => typed::typed(site, &ours),
        None => {
            let (position, radius) = typed::typed(&more.sites()[at - own.len()], theirs);
            (position.map(converted), converted(radius))
        }
    };
    *network = typed::network(own.len() + more.len(), &site, frame)?;
    Ok(())
}
