//! A site file, read: the network, with the user's ids and coordinates.

use std::sync::Arc;

use tg_geom::sphere::EARTH_RADIUS;
use tg_geom::{Network, SiteId};
use tg_graph::ability::{NewLinks, Radii};
use tg_graph::{Graph, LinkModel, ModelError};

use crate::built::Built;
use crate::frame::Scale;
use crate::radios::Radios;
use crate::{Columns, Frame, Ids, Index, Notice, ReadError};

/// A network whose dimension a file decided. The globe is [`AnyNetwork::Space`].
/// [`with_network!`](crate::with_network) runs generic code on it.
///
/// ```
/// let text = b"id,x,y,range\nmast,0,0,0.5\nbarn,0.3,0.4,0.1\n";
/// let sites = tg_io::Sites::parse("farm.csv", text, &Default::default())?;
/// assert!(matches!(sites.network(), tg_io::AnyNetwork::Plane(network) if network.len() == 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub enum AnyNetwork {
    /// Sites with an x.
    Line(Network<1>),
    /// Sites with x and y, or a projected globe.
    Plane(Network<2>),
    /// Sites with x, y and z, or on the globe.
    Space(Network<3>),
}

/// Evaluates an expression with the [`Network`] in an [`AnyNetwork`], whatever its dimension.
///
/// ```
/// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,5\n5,1\n", &Default::default())?;
/// let ratio = tg_io::with_network!(sites.network(), |network| network.radius_ratio());
/// assert_eq!(ratio, Some(5.0));
/// # Ok::<(), tg_io::ReadError>(())
/// ```
#[macro_export]
macro_rules! with_network {
    ($any:expr, |$network:ident| $body:expr) => {
        match $any {
            $crate::AnyNetwork::Line($network) => $body,
            $crate::AnyNetwork::Plane($network) => $body,
            $crate::AnyNetwork::Space($network) => $body,
        }
    };
}

/// Evaluates an expression with the [`Graph`] of some [`Sites`]: their network under their link model.
///
/// ```
/// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,5\n5,1\n", &Default::default())?;
/// assert_eq!(tg_io::with_graph!(sites, |graph| graph.link_counts().total()), 1);
/// # Ok::<(), tg_io::ReadError>(())
/// ```
#[macro_export]
macro_rules! with_graph {
    ($sites:expr, |$graph:ident| $body:expr) => {{
        let sites: &$crate::Sites = &$sites;
        $crate::with_network!(sites.network(), |network| {
            let $graph = sites.graph_of(network);
            $body
        })
    }};
}

/// How a file was read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Provenance {
    /// `text`, `geojson`, `json`, `xlsx`, `kml`, `gpx`, `osm`, `shapefile`, `dbase`, `parquet`, `qth` or `index`.
    pub format: &'static str,
    /// Each role, such as `id` or `latitude`, with the name of its column. Without an `id`, the
    /// ids are row numbers.
    pub columns: Vec<(&'static str, String)>,
    /// The bad rows that were left out.
    pub skipped_rows: usize,
    /// What the user should be told: each guess that was made and each row that was left out.
    pub notices: Vec<String>,
    /// The same, as data.
    pub typed_notices: Vec<Notice>,
    /// Whether the file has sheets or the like, so that `--sheet` is about it and not about a query file.
    #[doc(hidden)]
    pub has_sheets: bool,
}

impl Provenance {
    pub(crate) fn tell(&mut self, notices: impl IntoIterator<Item = Notice>) {
        for notice in notices {
            self.notices.push(notice.to_string());
            self.typed_notices.push(notice);
        }
    }
}

/// The sites of a file, with their ids, units and link model. Its methods ask the questions of the
/// `tg` command, and keep what they build for the next one.
///
/// ```
/// let text = b"id,x,y,range\nmast,0,0,0.5\nbarn,0.3,0.4,0.1\n";
/// let sites = tg_io::Sites::parse("farm.csv", text, &Default::default())?;
/// let (mast, barn) = (sites.find("mast")?, sites.find("barn")?);
/// assert_eq!(sites.path(mast, barn), Some(vec![mast, barn]));
/// assert_eq!(sites.reaches(&[(barn, mast)], &Default::default())?, [false]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sites {
    pub(crate) network: AnyNetwork,
    pub(crate) model: LinkModel,
    /// Whoever changes a link must replace this.
    pub(crate) built: Arc<Built>,
    pub(crate) ids: Ids,
    pub(crate) frame: Frame,
    pub(crate) provenance: Provenance,
    pub(crate) index: Option<Index>,
    pub(crate) kept: Columns,
    pub(crate) label: Option<Columns>,
    pub(crate) roots: Vec<SiteId>,
    /// How many of the last sites are not the file's own.
    pub(crate) added: usize,
    /// What links over terrain were worked out from.
    pub(crate) radios: Option<Arc<Radios>>,
}

impl Sites {
    /// Plain disks, with nothing more to them.
    pub(crate) fn new(
        network: AnyNetwork,
        ids: tg_read::Ids,
        frame: Frame,
        provenance: Provenance,
    ) -> Self {
        let (model, built, kept, roots) = Default::default();
        Self {
            network,
            model,
            built,
            ids: Ids(ids),
            frame,
            provenance,
            index: None,
            kept,
            label: None,
            roots,
            added: 0,
            radios: None,
        }
    }

    /// The network, in which a site's number is its place among the rows that were kept.
    /// Its numbers are not the user's, so ask about a [`Point`](crate::Point) with
    /// [`Sites::reaches_points`], never with its coordinates here. [`Sites::frame`] leads back to them.
    pub fn network(&self) -> &AnyNetwork {
        &self.network
    }

    /// What counts as a link, and which sites relay. [`with_graph!`](crate::with_graph) joins it to
    /// the network.
    pub fn model(&self) -> &LinkModel {
        &self.model
    }

    /// These sites under another link model. The oracles of a saved index do not hold for it, and are
    /// dropped.
    ///
    /// # Errors
    /// If the model lists links or relays for another number of sites.
    pub fn with_model(self, model: LinkModel) -> Result<Self, ModelError> {
        with_network!(&self.network, |network| Graph::new(network, &model).map(drop))?;
        let radios = match model.new_links() {
            NewLinks::ByLoss => self.radios,
            NewLinks::BySiteTree | NewLinks::Refused => None,
        };
        Ok(Self { model, radios, index: None, built: Arc::default(), ..self })
    }

    /// For [`with_graph!`](crate::with_graph). `network` must be [`Sites::network`].
    #[doc(hidden)]
    pub fn graph_of<'a, const D: usize>(&'a self, network: &'a Network<D>) -> Graph<'a, D> {
        Graph::new(network, &self.model).expect("the model is about these sites")
    }

    /// Whether the radii decide the links, so that the disks show what the sites cover.
    #[doc(hidden)]
    pub fn has_ranges(&self) -> bool {
        match self.model.radii() {
            Radii::DecideLinks => true,
            Radii::LimitLinks | Radii::Ignored => false,
        }
    }

    /// The ids.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The columns of [`ReadOptions::keep`](crate::ReadOptions::keep), with a row for each site.
    pub fn kept(&self) -> &Columns {
        &self.kept
    }

    /// The one column of [`ReadOptions::label`](crate::ReadOptions::label), with a row for each site.
    pub fn label_column(&self) -> Option<&Columns> {
        self.label.as_ref()
    }

    /// The sites that [`ReadOptions::roots`](crate::ReadOptions::roots) names, in the order of the file.
    pub fn roots(&self) -> &[SiteId] {
        &self.roots
    }

    /// How the network's numbers relate to the user's.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// How the file was read.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// The saved index that the sites came from, with its oracles.
    pub fn index(&self) -> Option<&Index> {
        self.index.as_ref()
    }

    /// The number of sites.
    pub fn len(&self) -> usize {
        with_network!(&self.network, |network| network.len())
    }

    /// Whether there are no sites.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The site with this id, or else the only one with this name.
    ///
    /// # Errors
    /// If no site has this id. The error suggests one that resembles it, if there is one.
    pub fn find(&self, id: &str) -> Result<SiteId, ReadError> {
        self.ids.0.require(id)
    }

    /// A site's position in the user's coordinates, as [`Frame::coordinates`] gives it.
    pub fn coordinates(&self, site: SiteId) -> Option<[f64; 3]> {
        let position = self.position(site).filter(|_| self.frame.has_positions())?;
        Some(self.frame.coordinates(position))
    }

    /// A site's radius in the user's unit; on the globe, great-circle metres. It is infinite for a
    /// site with an antenna and no radius.
    pub fn radius(&self, site: SiteId) -> Option<f64> {
        let radius = with_network!(&self.network, |network| network.get(site)?.radius);
        let is_unlimited = self.radios.is_some() && radius >= 2.0 * EARTH_RADIUS;
        Some(if is_unlimited { f64::INFINITY } else { self.frame.distance(radius) })
    }

    /// The distance between two sites in the user's unit; on the globe, great-circle metres.
    /// It is rounded up so that, printed with `{}` and read as the radius of `from`, it gives a link.
    pub fn length(&self, from: SiteId, to: SiteId) -> Option<f64> {
        self.frame.has_positions().then_some(())?;
        with_network!(&self.network, |network| {
            Some(self.frame.link_length(&network.get(from)?.position, &network.get(to)?.position))
        })
    }

    /// Drops what was built or saved for the links as they were. Clones keep theirs.
    pub(crate) fn forget_answers(&mut self) {
        (self.index, self.built) = (None, Arc::default());
    }

    pub(crate) fn position(&self, site: SiteId) -> Option<&[f64]> {
        with_network!(&self.network, |network| Some(&network.get(site)?.position[..]))
    }

    /// Multiplies every number by a power of ten, which changes no link.
    pub(crate) fn rescale(&mut self, from: Scale, places: i32) {
        let up = |value: f64| tg_read::number::shifted(value, places - from.places);
        with_network!(&mut self.network, |network| {
            let site = |site: &tg_geom::Site<_>| {
                tg_geom::Site::new(site.position.map(up), up(site.radius))
            };
            *network =
                Network::new(network.sites().iter().map(site)).expect("they stay below 2^53");
        });
        self.frame.set_scale(Scale { places, largest: up(from.largest) });
    }
}
