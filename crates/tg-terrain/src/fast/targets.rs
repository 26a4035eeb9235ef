//! Ends in blocks of sixteen, as the sieve reads them.

use super::view::Anchor;
use super::{Judge, LANES};
use crate::end::End;

type Column = [f32; LANES];

#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct Block {
    /// The three coordinates in space, the column and the row. Each is the sum of two f32, so that
    /// the difference between two ends has the full precision of one.
    pub high: [Column; 5],
    pub low: [Column; 5],
    pub slopes: [[Column; 3]; 2],
    pub girth: Column,
    pub top: Column,
    pub floor: Column,
    pub send: Column,
    pub hear: Column,
    /// Rounded well up. It only rules pairs out, and never decides that one is in a disk.
    pub radius: Column,
}

impl Block {
    pub fn set(&mut self, lane: usize, end: &End, anchor: &Anchor) {
        let [x, y, z] = end.position;
        for (axis, value) in [x, y, z, anchor.at[0], anchor.at[1]].into_iter().enumerate() {
            self.high[axis][lane] = value as f32;
            self.low[axis][lane] = (value - f64::from(value as f32)) as f32;
        }
        for (columns, slopes) in self.slopes.iter_mut().zip(anchor.slopes) {
            for (column, slope) in columns.iter_mut().zip(slopes) {
                column[lane] = slope as f32;
            }
        }
        self.girth[lane] = anchor.girth as f32;
        self.top[lane] = end.top() as f32;
        self.floor[lane] = end.floor_with(end) as f32;
        self.send[lane] = end.send as f32;
        self.hear[lane] = end.hear as f32;
        self.radius[lane] = (end.disk.radius * 1.000_01 + 0.1) as f32;
    }
}

/// The ends that paths may lead to. Neighbours in the list should be near each other.
#[derive(Default)]
pub(crate) struct Targets {
    pub(super) ends: Vec<End>,
    pub(super) anchors: Vec<Anchor>,
    pub(super) blocks: Vec<Block>,
}

impl Targets {
    /// Makes these the targets of `judge`.
    pub fn fill(&mut self, judge: &Judge<'_>, ends: &[End]) {
        ends.clone_into(&mut self.ends);
        self.anchors.clear();
        self.anchors.extend(ends.iter().map(|end| judge.view.anchor(end.place, &end.position)));
        self.blocks.resize(ends.len().div_ceil(LANES), Block::default());
        for (index, (end, anchor)) in ends.iter().zip(&self.anchors).enumerate() {
            self.blocks[index / LANES].set(index % LANES, end, anchor);
        }
    }

    /// Changes what a target can hear.
    pub fn set_hear(&mut self, index: usize, hear: f64) {
        self.ends[index].hear = hear;
        self.blocks[index / LANES].hear[index % LANES] = hear as f32;
    }
}
