//! What a plan does, in whole numbers.

use super::Ending;
use super::greedy::Stop;
use super::trial::Trial;

/// One relay of a plan, with the sites or points that it gains and their weight.
pub(super) struct Row {
    pub candidate: u32,
    pub count: u32,
    pub weight: u64,
}

pub(super) struct Outcome {
    pub rows: Vec<Row>,
    pub served_before: usize,
    /// The weight that was met without the plan, and that which was not. Points that were covered are in neither.
    pub met: u64,
    pub open: u64,
    pub stop: Stop,
    pub is_proven: bool,
}

impl Outcome {
    /// Adds the relays of the plan again, one by one. What a plan that is not allowed gains stands on the
    /// row that makes it so.
    pub fn of(trial: &mut Trial<'_>) -> Self {
        let (mesh, plan) = (trial.mesh, trial.plan.clone());
        trial.truncate(0);
        let served_before = mesh.sites().iter().filter(|&&vertex| trial.is_served(vertex)).count();
        let met: u64 = mesh
            .weights
            .iter()
            .zip(&trial.is_met)
            .filter(|(_, is_met)| **is_met)
            .map(|(weight, _)| weight)
            .sum();
        let open = if mesh.rules.covers {
            mesh.of_points.iter().map(|point| point.1).sum()
        } else {
            mesh.own as u64 - met
        };
        let (mut rows, mut counted) = (Vec::new(), 0);
        for candidate in plan {
            trial.add(candidate);
            let now = if trial.score().is_some() { trial.met.len() } else { counted };
            let gained = trial.met[std::mem::replace(&mut counted, now)..now]
                .iter()
                .map(|&vertex| vertex as usize);
            let (count, weight) = (
                gained.clone().map(|at| mesh.counts[at]).sum(),
                gained.map(|at| mesh.weights[at]).sum(),
            );
            rows.push(Row { candidate, count, weight });
        }
        Self { rows, served_before, met, open, stop: (Ending::Count, None), is_proven: false }
    }

    pub fn gained(&self) -> u64 {
        self.rows.iter().map(|row| row.weight).sum()
    }

    /// Whether nothing is left to gain.
    pub fn is_complete(&self) -> bool {
        self.gained() == self.open
    }
}
