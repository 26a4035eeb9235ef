//! Sites from numbers and columns that are in memory, as a binding to Python has them.

use tg_base::parallel::{self, GRAIN};
use tg_geom::{Network, Site, SiteId, sphere};
use tg_read::error::file_error;
use tg_read::input::Values;
use tg_read::message::{counted, quoted};
use tg_read::text::trim;
use tg_read::{Ids, SiteRows};

use super::shape::silenced;
use crate::{AnyNetwork, Frame, Provenance, ReadError, ReadOptions, Sites};

/// What messages call sites that come from no file.
const ARRAYS: &str = "the arrays";

fn error(problem: impl ToString) -> ReadError {
    file_error(ARRAYS, problem.to_string())
}

fn sites_of<const D: usize>(
    width: usize,
    positions: &[f64],
    radii: &[f64],
) -> Result<Vec<Site<D>>, ReadError> {
    if positions.len() != width * radii.len() {
        let (radii, positions) = (radii.len(), positions.len());
        return Err(error(format!(
            "{radii} radii need {} coordinates, and there are {positions}",
            width * radii
        )));
    }
    Ok(parallel::tabulate(radii.len(), |site| {
        let own = &positions[width * site..][..width];
        Site::new(std::array::from_fn(|axis| own.get(axis).copied().unwrap_or(0.0)), radii[site])
    }))
}

/// For the Python package.
#[doc(hidden)]
impl Sites {
    /// Sites with `dimension` coordinates each, one site after another, taken as the f64 that they
    /// are. The ids count from 0. [`Sites::shaped`] applies options.
    pub fn from_coordinates(
        dimension: usize,
        positions: &[f64],
        radii: &[f64],
    ) -> Result<Self, ReadError> {
        let network = match dimension {
            1 => Network::new(sites_of(1, positions, radii)?).map(AnyNetwork::Line),
            2 => Network::new(sites_of(2, positions, radii)?).map(AnyNetwork::Plane),
            3 => Network::new(sites_of(3, positions, radii)?).map(AnyNetwork::Space),
            _ => return Err(error(format!("a site has 1, 2 or 3 coordinates, not {dimension}"))),
        };
        Ok(Self::of_arrays(
            network.map_err(error)?,
            radii.len(),
            Frame::flat(dimension, None, None),
        ))
    }

    /// Sites on the globe, each with a longitude and then a latitude, and a range in metres.
    pub fn from_degrees(degrees: &[f64], metres: &[f64]) -> Result<Self, ReadError> {
        let mut sites = sites_of::<3>(2, degrees, metres)?;
        let is_sound = |&Site { position: [longitude, latitude, _], radius, .. }: &Site<3>| {
            longitude.abs() <= 360.0
                && latitude.abs() <= 90.0
                && tg_geom::check_radius(radius).is_ok()
        };
        if let Some(at) = sites.iter().position(|site| !is_sound(site)) {
            let ([longitude, latitude, _], range) = (sites[at].position, sites[at].radius);
            sphere::site(longitude, latitude, range).map_err(|why| {
                error(format!(
                    "site {at}: of longitude {longitude}, latitude {latitude} and \
                     range {range}, one is {why}"
                ))
            })?;
        }
        parallel::map(sites.chunks_mut(GRAIN), sphere::embed);
        let network = AnyNetwork::Space(Network::new(sites).map_err(error)?);
        Ok(Self::of_arrays(network, metres.len(), Frame::globe()))
    }

    fn of_arrays(network: AnyNetwork, count: usize, frame: Frame) -> Self {
        let provenance = Provenance { format: "arrays", ..Provenance::default() };
        Self::new(network, Ids::counting(count), frame, provenance)
    }

    /// These sites with other ids, one for each. None may be empty or repeated.
    pub fn with_ids(mut self, ids: &[String]) -> Result<Self, ReadError> {
        if ids.len() != self.len() {
            return Err(error(format!(
                "{} cannot have {}",
                counted(self.len(), "site"),
                counted(ids.len(), "id")
            )));
        }
        let trimmed = || ids.iter().map(|id| trim(id.as_bytes()));
        if let Some(site) = trimmed().position(<[u8]>::is_empty) {
            return Err(error(format!("the id of site {site} is empty")));
        }
        (self.ids.0, self.index) = (Ids::listing(trimmed()), None);
        if let Some(&(second, first)) = self.ids.0.repeats().first() {
            let id = quoted(&ids[first.index()]);
            return Err(error(format!("sites {first} and {second} both have the id {id}")));
        }
        self.provenance.columns.retain(|column| column.0 != "id");
        self.provenance.columns.insert(0, ("id", "id".to_owned()));
        Ok(self)
    }

    /// These sites, of which those at `silent` do not relay either.
    pub fn without_relays(mut self, silent: &[SiteId]) -> Self {
        let mut marked = vec![false; self.len()];
        silent.iter().for_each(|site| marked[site.index()] = true);
        self.model = silenced(self.model, &marked);
        self.forget_answers();
        self
    }

    /// Reads named columns as [`Sites::parse`] reads a file that has them. Messages call them `name`.
    pub fn from_table(
        name: &str,
        columns: &[(&str, Values)],
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        super::finish(SiteRows::of_columns(name, columns, options)?, options)
    }
}
