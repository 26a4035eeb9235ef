//! The sites in a saved index: what is written of them, and how they come back.

use std::io::{self, Write};

use tg_base::store::{Damaged, Sink, Source};
use tg_geom::Network;
use tg_graph::LinkModel;
use tg_graph::ability::NewLinks;
use tg_oracle::{ApproximateHops, HopLabels};
use tg_read::container::Writer;
use tg_read::{kept, role_named};

use crate::index::damaged;
use crate::radios::Radios;
use crate::{AnyNetwork, Frame, Index, Provenance, ReadError, Sites, with_network};

impl Index {
    /// Writes the sites with their ids, their link model, their kept columns, their tree and their
    /// [labels](Sites::labels), and `hops` if given.
    ///
    /// # Errors
    /// If `out` fails, or if `hops` was not built from these sites as plain disks.
    pub fn write(out: impl Write, sites: &Sites, hops: Option<&ApproximateHops>) -> io::Result<()> {
        Self::write_with_hop_labels(out, sites, hops, None)
    }

    /// [`Index::write`], and with it the oracle of exact hops from [`Sites::hop_labels`], if given.
    ///
    /// # Errors
    /// As for [`Index::write`], and if `hop_labels` are about another number of sites.
    pub fn write_with_hop_labels(
        mut out: impl Write,
        sites: &Sites,
        hops: Option<&ApproximateHops>,
        hop_labels: Option<&HopLabels>,
    ) -> io::Result<()> {
        Self::write_to(&mut out, sites, hops, hop_labels)
    }

    /// Not generic, so that it is compiled once.
    fn write_to(
        out: &mut dyn Write,
        sites: &Sites,
        hops: Option<&ApproximateHops>,
        hop_labels: Option<&HopLabels>,
    ) -> io::Result<()> {
        if hops.is_some_and(|hops| hops.site_count() != sites.len() || !sites.model().is_plain())
            || hop_labels.is_some_and(|labels| labels.site_count() != sites.len())
        {
            let problem = "the hop oracle was built from other sites, or for another link model";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, problem));
        }
        let mut writer = Writer::new(
            out,
            match sites.model().new_links() {
                NewLinks::ByLoss => &[LinkModel::PREDICTED_SECTION],
                NewLinks::BySiteTree | NewLinks::Refused => &[],
            },
        );
        let Provenance { columns, skipped_rows, .. } = sites.provenance();
        writer.put("provenance", serde_json::json!([columns, skipped_rows]).to_string().as_bytes());
        sites.frame().save(&mut writer);
        sites.ids.0.save(&mut writer);
        with_network!(sites.network(), |network| network.save(&mut writer));
        sites.model().save(&mut writer);
        sites.radios.as_ref().inspect(|radios| radios.save(&mut writer));
        kept::save(sites.kept(), &mut writer);
        sites.labels().save(&mut writer);
        hops.inspect(|hops| hops.save(&mut writer));
        hop_labels.inspect(|labels| labels.save(&mut writer));
        writer.finish()
    }

    /// The sites and their tree, copied out of the file in O(n).
    ///
    /// # Errors
    /// If the sections of the index do not fit together.
    pub fn sites(&self) -> Result<Sites, ReadError> {
        let container = &self.container;
        let load = || {
            let frame = Frame::load(container)?;
            let network = match frame.dimension() {
                1 => AnyNetwork::Line(Network::load(container)?),
                2 => AnyNetwork::Plane(Network::load(container)?),
                _ => AnyNetwork::Space(Network::load(container)?),
            };
            Damaged::unless(
                with_network!(&network, |network| network.len()) == self.ids.len(),
                "ids",
            )?;
            let provenance = provenance(&container.get::<u8>("provenance")?)
                .ok_or(Damaged("provenance".into()))?;
            let sites = Sites::new(network, self.ids.clone(), frame, provenance);
            let (model, kept) =
                (LinkModel::load(container, sites.len())?, kept::load(container, sites.len())?);
            let radios = Radios::load(container, sites.len())?.map(Into::into);
            Ok(Sites { index: Some(self.clone()), model, radios, kept, ..sites })
        };
        load().map_err(|damage| damaged(container, &damage))
    }
}

fn provenance(json: &[u8]) -> Option<Provenance> {
    let (columns, skipped_rows): (Vec<(String, String)>, usize) =
        serde_json::from_slice(json).ok()?;
    let known = |(role, name): (String, String)| Some((role_named(&role)?, name));
    let columns = columns.into_iter().map(known).collect::<Option<_>>()?;
    Some(Provenance { format: "index", columns, skipped_rows, ..Provenance::default() })
}
