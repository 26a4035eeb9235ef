//! The value that every question is asked of.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tg_base::parallel;

use crate::download::Server;
use crate::files::{Raster, search};
use crate::ground::{Ground, Layer, Needs, Part};
use crate::order::order;
use crate::radio::position;
use crate::{Error, Missing, Options, Source};

/// The ground, from a list of sources of which the first that has a place counts.
///
/// Opening reads only the headers of files. Each question loads the ground that its answer turns
/// on, and that stays for later questions. Heights are bilinear between the four nearest samples.
pub struct Terrain {
    /// Never locked during work, where a thread might take up a task that wants it too.
    ground: Mutex<Arc<Ground>>,
    options: Options,
}

impl fmt::Debug for Terrain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Terrain").field("bytes", &self.bytes()).finish_non_exhaustive()
    }
}

impl Terrain {
    /// The ground of these sources. Nothing is downloaded yet.
    ///
    /// # Errors
    /// If a path holds no elevations or cannot be read, or an address is not one of tiles. A damaged
    /// `.hgt` file in a folder is an error only for a question that needs it.
    pub fn open(sources: &[Source], options: &Options) -> Result<Self, Error> {
        let mut ground = Ground { is_sea: options.missing == Missing::Sea, ..Ground::default() };
        for source in sources {
            let remote = |server| Part { server: Some(Arc::new(server)), ..Part::default() };
            match source {
                Source::Aws => ground.parts.push(remote(Server::aws(options)?)),
                Source::Address(address) => {
                    ground.parts.push(remote(Server::new(address, options)?))
                }
                Source::Grid(grid) => local_part(&mut ground).add(Raster::of_grid(grid)),
                Source::Path(path) => {
                    let found = search(path)?;
                    ground.doubts.extend(found.notices);
                    if !found.damaged.is_empty() {
                        let damaged = found.damaged;
                        ground.parts.push(Part { damaged, ..Part::default() });
                    }
                    for raster in finest_first(found.rasters) {
                        ground.doubt(&raster);
                        local_part(&mut ground).add(raster);
                    }
                }
            }
        }
        Ok(Self { ground: Mutex::new(Arc::new(ground)), options: options.clone() })
    }

    /// A smooth globe at the height of the sea.
    pub fn flat() -> Self {
        let ground = Ground { is_sea: true, ..Ground::default() };
        Self { ground: Mutex::new(Arc::new(ground)), options: Options::default() }
    }

    /// The metres above the sea of each longitude and latitude.
    ///
    /// # Errors
    /// If a place is off the globe, or its ground is missing or cannot be read.
    pub fn elevations(&self, places: &[[f64; 2]]) -> Result<Vec<f64>, Error> {
        places.iter().try_for_each(|&place| position(place).map(drop))?;
        self.elevations_in(&mut self.ground(), places)
    }

    /// The memory that the loaded ground takes.
    pub fn bytes(&self) -> usize {
        self.ground().bytes
    }

    fn lock(&self) -> MutexGuard<'_, Arc<Ground>> {
        self.ground.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn ground(&self) -> Arc<Ground> {
        self.lock().clone()
    }

    pub(crate) fn elevations_in(
        &self,
        ground: &mut Arc<Ground>,
        places: &[[f64; 2]],
    ) -> Result<Vec<f64>, Error> {
        let chunks = Vec::from_iter(places.chunks(parallel::GRAIN));
        let (heights, needs) = self.settle(ground, chunks.len(), &|ground, jobs| {
            parallel::map(jobs, |&job| {
                let mut needs = Needs::default();
                let heights = chunks[job].iter().filter_map(|&place| needs.height(ground, place));
                (Vec::from_iter(heights), needs)
            })
        })?;
        needs.refuse_missing()?;
        Ok(heights.concat())
    }

    /// The result of each of `count` jobs, and the ground that they found missing. `attempt` does
    /// some of them, and those that want more ground are done again once it is loaded.
    pub(crate) fn settle<R>(
        &self,
        ground: &mut Arc<Ground>,
        count: usize,
        attempt: &Attempt<'_, R>,
    ) -> Result<(Vec<R>, Needs), Error> {
        let mut results = Vec::from_iter((0..count).map(|_| None));
        let (mut jobs, mut all) = (Vec::from_iter(0..count), Needs::default());
        while !jobs.is_empty() {
            for (&job, (result, needs)) in jobs.iter().zip(attempt(ground, &jobs)) {
                results[job] = needs.wants.is_empty().then_some(result);
                all.add(needs);
            }
            jobs.retain(|&job| results[job].is_none());
            if !jobs.is_empty() {
                Arc::make_mut(ground).load(&std::mem::take(&mut all.wants), &self.options)?;
                *self.lock() = ground.clone();
            }
        }
        Ok((results.into_iter().flatten().collect(), all))
    }
}

type Attempt<'a, R> = dyn Fn(&Ground, &[usize]) -> Vec<(R, Needs)> + 'a;

/// The last part, or a new one after a server. Files of several sources may so join in one layer.
fn local_part(ground: &mut Ground) -> &mut Part {
    if ground.parts.last().is_none_or(|part| part.server.is_some()) {
        ground.parts.push(Part::default());
    }
    let last = ground.parts.len() - 1;
    &mut ground.parts[last]
}

/// The files by the size of their cells, with those of one lattice together.
fn finest_first(rasters: Vec<Raster>) -> impl Iterator<Item = Raster> {
    let mut groups: Vec<(Layer, Vec<Raster>)> = Vec::new();
    for raster in rasters {
        match groups.iter_mut().find(|(layer, _)| layer.fit(&raster.header).is_some()) {
            Some((_, group)) => group.push(raster),
            None => groups.push((Layer::new(&raster.header), vec![raster])),
        }
    }
    let order = order(&mut groups.iter().map(|(layer, _)| layer.cell()));
    order.into_iter().flat_map(move |index| std::mem::take(&mut groups[index].1))
}
