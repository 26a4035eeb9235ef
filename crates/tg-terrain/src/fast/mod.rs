//! The paths from one *source* to many *targets*, with vectors.
//!
//! Bullington's loss over any of a path's points is a lower bound of its diffraction. So the
//! `sieve` takes sixteen pairs at a time, tries a few points of each, and refuses most of them.
//! `measure` takes each of the others, and all its points sixteen at a time. Both follow a path
//! through the lattice of one layer, its `view`, as a cubic. Whatever that cannot do well enough,
//! such as a path over a pole or a margin very near 0, is left to the plain way of [`Rule`].
//!
//! Ground that is not known counts as low as any can. A pair that is refused even so does not need
//! that ground, and it is never loaded.
//!
//! Vectors have sixteen lanes under every kernel, and no fused operations, so all give the same bits.

mod measure;
mod sieve;
mod targets;
mod view;

use std::ops::Range;

use tg_base::with_kernel;

use crate::end::End;
use crate::ground::{Ground, LayerId, Needs};
use crate::rule::{Rule, Verdict};
pub(crate) use targets::Targets;
use view::{Batch, View};

const LANES: usize = 16;

/// Judges the paths of the sources that stand on one layer.
pub(crate) struct Judge<'a> {
    ground: &'a Ground,
    rule: Rule,
    view: View<'a>,
}

/// A thread's room for work.
#[derive(Default)]
pub(crate) struct Scratch {
    queue: sieve::Queue,
    batch: Batch,
    /// The targets that the sieve let through.
    passed: Vec<u32>,
    /// The targets that may be linked with the last source, one way or the other.
    pub found: Vec<(u32, Verdict)>,
}

impl<'a> Judge<'a> {
    /// Paths will stay among `places`, more or less.
    pub fn new(
        ground: &'a Ground,
        layer: Option<LayerId>,
        rule: Rule,
        places: &[[f64; 2]],
    ) -> Self {
        Self { ground, rule, view: View::new(ground, layer, places) }
    }

    /// Judges the paths from `source` to the targets in `spans`, and leaves in `scratch.found` all
    /// that are links. Those that turn on unknown ground go to `needs` instead.
    pub fn judge(
        &self,
        source: &End,
        targets: &Targets,
        spans: &[Range<usize>],
        scratch: &mut Scratch,
        needs: &mut Needs,
    ) {
        let Scratch { queue, batch, passed, found } = scratch;
        let anchor = self.view.anchor(source.place, &source.position);
        let sieve = sieve::Sieve::new(self, source, &anchor, targets);
        passed.clear();
        with_kernel!(simd => sieve.run(simd, spans, queue, batch, passed));
        found.clear();
        for &target in passed.iter() {
            let (end, other) = (&targets.ends[target as usize], &targets.anchors[target as usize]);
            if let Some(verdict) = self.measure([source, end], [&anchor, other], batch, needs) {
                found.push((target, verdict));
            }
        }
    }
}
