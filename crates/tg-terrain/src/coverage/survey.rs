//! The best margin in each cell, patch by patch.
//!
//! The cells of a patch are the targets of the stations in range, nearest first. Once a cell has a
//! margin it hears that much less, so the sieve refuses every station that would not do better.

use std::sync::{Mutex, PoisonError};

use tg_base::parallel::Pool;
use tg_base::progress::Meter;
use tg_geom::{Network, Site, sphere};

use super::frame::Frame;
use crate::end::{End, NEVER};
use crate::fast::{Judge, Scratch, Targets};
use crate::files::Window;
use crate::ground::{Ground, Needs};
use crate::order::sorted_by;
use crate::place::{DEGREE, east_of};
use crate::rule::Rule;

static SURVEYING: Meter = Meter::new();

pub(super) struct Survey<'a> {
    pub frame: &'a Frame,
    pub ends: &'a [End],
    /// The metres beyond which each station is not heard.
    pub reaches: &'a [f64],
    /// At no place yet.
    pub receiver: End,
    pub rule: Rule,
}

#[derive(Default)]
struct Room {
    scratch: Scratch,
    targets: Targets,
    /// The cells in range that have ground, and the index of each in the grid.
    cells: Vec<End>,
    indices: Vec<usize>,
}

impl Survey<'_> {
    /// Puts the margins of some patches in `values`. Each gives the stations that are heard at the
    /// very rim of their disks.
    pub fn attempt(
        &self,
        ground: &Ground,
        patches: &[Window],
        jobs: &[usize],
        values: &Mutex<Vec<f32>>,
    ) -> Vec<(Vec<usize>, Needs)> {
        let layers = Vec::from_iter(self.ends.iter().map(|end| ground.layer_at(end.place)));
        let corners = [[0.0; 2], self.frame.size.map(|n| n as f64)].map(|at| self.frame.place(at));
        // One for each layer that has a station, with the stations that it is for.
        let mut judges: Vec<(Judge<'_>, Vec<bool>)> = Vec::new();
        for (station, &layer) in layers.iter().enumerate() {
            if !judges.iter().any(|(_, is_its)| is_its[station]) {
                let is_its = layers.iter().map(|&other| other == layer).collect();
                judges.push((Judge::new(ground, layer, self.rule, &corners), is_its));
            }
        }
        // No cell is further from the middle of its patch than this, even at the equator.
        let [width, height] = [0, 1]
            .map(|axis| (corners[1][axis] - corners[0][axis]).abs() / self.frame.size[axis] as f64);
        let spread = (width * patches[0][0].len() as f64 + height * patches[0][1].len() as f64)
            * DEGREE
            / 2.0;
        let wide =
            |(end, reach): (&End, &f64)| Site::new(end.position, sphere::chord(reach + spread));
        let nearby =
            Network::new(self.ends.iter().zip(self.reaches).map(wide)).expect("checked places");

        let pool = Pool::<Box<Room>>::default();
        SURVEYING.map(jobs, |&job| {
            let patch = &patches[job];
            let middle = self
                .position([0, 1].map(|axis| (patch[axis].start + patch[axis].end) as f64 / 2.0))
                .1;
            let stations = Vec::from_iter(nearby.covering(&middle).map(|id| id.index()));
            let stations = sorted_by(&stations, |&at| self.ends[at].disk.distance(&middle));
            let mut needs = Needs::default();
            if stations.is_empty() {
                return (Vec::new(), needs);
            }
            pool.with(Box::default, |room| {
                self.gather(ground, patch, &stations, room, &mut needs);
                if !needs.wants.is_empty() {
                    return (Vec::new(), needs);
                }
                let (best, at_rim) =
                    self.listen(&judges, &stations, height * DEGREE, room, &mut needs);
                let mut values = values.lock().unwrap_or_else(PoisonError::into_inner);
                room.indices.iter().zip(best).for_each(|(&index, margin)| values[index] = margin);
                (at_rim, needs)
            })
        })
    }

    /// The place and the point on the sphere at a column and row.
    fn position(&self, at: [f64; 2]) -> ([f64; 2], [f64; 3]) {
        let [longitude, latitude] = self.frame.place(at);
        let longitude = east_of(-180.0, longitude);
        (
            [longitude, latitude],
            sphere::position(longitude, latitude).expect("cells are on the globe"),
        )
    }

    /// Makes receivers of the cells that some station may reach.
    fn gather(
        &self,
        ground: &Ground,
        [columns, rows]: &Window,
        stations: &[usize],
        room: &mut Room,
        needs: &mut Needs,
    ) {
        room.cells.clear();
        room.indices.clear();
        let disk = |&station: &usize| {
            let End { disk, .. } = self.ends[station];
            Site::new(disk.position, disk.radius.min(self.reaches[station] + 1.0))
        };
        let disks = Vec::from_iter(stations.iter().map(disk));
        for row in rows.clone() {
            for column in columns.clone() {
                let (place, position) = self.position([column as f64 + 0.5, row as f64 + 0.5]);
                if !disks.iter().any(|disk| disk.covers(&position)) {
                    continue;
                }
                if let Some(ground) = needs.height(ground, place) {
                    let disk = Site::new(position, 0.0);
                    room.cells.push(End {
                        place,
                        position,
                        ground,
                        send: NEVER,
                        disk,
                        ..self.receiver
                    });
                    room.indices.push(row * self.frame.size[0] + column);
                }
            }
        }
    }

    /// The best margin of each receiver, and the stations heard within two cells of their rims.
    fn listen(
        &self,
        judges: &[(Judge<'_>, Vec<bool>)],
        stations: &[usize],
        cell: f64,
        Room { scratch, targets, cells, .. }: &mut Room,
        needs: &mut Needs,
    ) -> (Vec<f32>, Vec<usize>) {
        let (mut best, mut at_rim, all) = (vec![f32::NAN; cells.len()], Vec::new(), 0..cells.len());
        for (judge, is_its) in judges {
            let stations = Vec::from_iter(stations.iter().filter(|&&station| is_its[station]));
            if !stations.is_empty() {
                targets.fill(judge, cells);
            }
            for &station in stations {
                let source = &self.ends[station];
                let paired = vec![(source, [all.clone()].into())];
                for (_, index, verdict) in judge.judge(paired, targets, scratch, needs) {
                    let cell_end = &mut cells[index];
                    if !self.rule.links(verdict, source.budget(cell_end)) {
                        continue;
                    }
                    let margin = source.send + self.receiver.hear - verdict.loss;
                    (best[index], cell_end.hear) = match self.rule.model {
                        Some(_) => (margin as f32, self.receiver.hear - margin),
                        None => (1.0, NEVER),
                    };
                    targets.set_hear(index, cell_end.hear);
                    let is_at_rim =
                        source.disk.distance(&cell_end.position) > source.disk.radius - 2.0 * cell;
                    if is_at_rim && at_rim.last() != Some(&station) {
                        at_rim.push(station);
                    }
                }
            }
        }
        (best, at_rim)
    }
}
