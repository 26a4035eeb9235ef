//! Intersection graphs of Jordan regions (Theorem 2).
//!
//! The boundaries cross in a plane graph, and the regions on a cut of that graph are a separator.
//! There are two ways to find such a cut. Lines and squares (`separator`) are quick, and cross few
//! disks or fat polygons. Long thin shapes can defeat every such curve, and then the cut is taken
//! from the graph itself (`patches`).
//!
//! Neither knows in advance whether it will do well. So each gives up when it exceeds an allowance,
//! they take turns, and the allowance doubles. So the workspace is O(√(m + n)) words times the
//! least allowance with which one of them succeeds.

mod crossings;
mod curve;
mod embedding;
mod patches;
mod separator;
mod shape;

use std::ops::Range;

use embedding::Embedding;
use patches::PatchCuts;
use separator::CurveCuts;
pub use shape::Region;
use tg_geom::bounds::Bounds;

use crate::InputError;
use crate::geometry::{Point, order_along};
use crate::options::Strategy;
use crate::reduction::{MarkingSearch, Placement, sides};
use crate::view::{View, check_arcs};
use crate::workspace::{OrStop, Stop, Workspace};

/// At first a cut may cross this many √m regions. A line among disks crosses a quarter of that.
const FIRST_ALLOWANCE: usize = 2;
/// What the patches may hold for each region that a curve may cross. At first that is about three
/// times what they need for a mesh.
const BYTES_PER_REGION: usize = 256;

/// The shapes, in the order of their anchors along x.
#[derive(Clone, Debug)]
struct Shapes {
    regions: Box<[Region]>,
    anchors: Box<[Point]>,
    bounds: Box<[Bounds<2>]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Regions {
    shapes: Shapes,
    embedding: Embedding,
}

pub(crate) fn load(
    regions: impl Iterator<Item = Region>,
    arcs: &[[u32; 2]],
) -> Result<(View, Regions), InputError> {
    let checked = regions.enumerate().map(|(vertex, region)| region.checked(vertex as u32));
    let given: Vec<Region> = checked.collect::<Result<_, _>>()?;
    check_arcs(given.len(), arcs)?;
    let meet = |&[from, to]: &[u32; 2]| given[from as usize].meets(&given[to as usize]);
    if let Some(&arc) = arcs.iter().find(|arc| !meet(arc)) {
        return Err(InputError::Apart { arc });
    }
    let order = order_along(&given.iter().map(Region::anchor).collect::<Vec<_>>(), 0);
    let regions: Box<[Region]> =
        order.iter().map(|&vertex| given[vertex as usize].clone()).collect();
    let anchors = regions.iter().map(Region::anchor).collect();
    let bounds = regions.iter().map(Region::bounds).collect();
    let (view, shapes) = (View::new(&order, arcs), Shapes { regions, anchors, bounds });
    let embedding = Embedding::new(&view, &shapes);
    Ok((view, Regions { shapes, embedding }))
}

/// The graph, and the weight of a range of its vertices, for one question.
pub(crate) struct RegionSearch<'w> {
    pub view: &'w View,
    pub regions: &'w Regions,
    pub workspace: &'w Workspace<'w>,
    pub weight: &'w dyn Fn(Range<u32>) -> u64,
}

impl<'w> RegionSearch<'w> {
    /// Reports every region that `source` reaches.
    pub fn run(&self, source: u32, room: usize, report: &mut dyn FnMut(u32) -> OrStop) -> OrStop {
        let workspace = self.workspace;
        let root = (self.view.bulk(self.view.vertices()) / 2).isqrt().max(1) as usize;
        let mut allowance = FIRST_ALLOWANCE;
        loop {
            if workspace.options.method != Strategy::PatchesAlone {
                match MarkingSearch::new(&self.curves(allowance), workspace, room, report)
                    .run(&[source])
                {
                    Err(Stop::OverAllowance) => {}
                    outcome => return outcome,
                }
            }
            let bytes = allowance.saturating_mul(BYTES_PER_REGION * root);
            let proceed = || workspace.stay_within(bytes);
            let outcome = self.patches(&proceed).and_then(|graph| {
                let _state = workspace.charge_for(&graph);
                let report = &mut |region| report(region).and_then(|()| proceed());
                MarkingSearch::new(&graph, workspace, room, report).run(&[source])
            });
            if outcome != Err(Stop::OverAllowance) {
                return outcome;
            }
            allowance *= 2;
        }
    }

    /// Where the first cut puts each of `regions`.
    pub fn sides(&self, regions: &[u32]) -> OrStop<Vec<Placement>> {
        if self.workspace.options.method != Strategy::PatchesAlone {
            match sides(&self.curves(FIRST_ALLOWANCE), regions) {
                Err(Stop::OverAllowance) => {}
                outcome => return outcome,
            }
        }
        sides(&self.patches(&|| Ok(()))?, regions)
    }

    fn curves(&self, allowance: usize) -> CurveCuts<'w> {
        let Self { view, regions, workspace, weight } = *self;
        CurveCuts { view, shapes: &regions.shapes, workspace, weight, allowance }
    }

    fn patches(&self, proceed: &dyn Fn() -> OrStop) -> OrStop<PatchCuts<'w>> {
        PatchCuts::new(self.view, &self.regions.embedding, self.workspace, self.weight, proceed)
    }
}
