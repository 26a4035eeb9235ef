//! Positions for new relays, as candidates that are made up as the plan grows.
//!
//! Before each step, rows of relays are laid across the [`gaps`], and single ones are put on the [`spots`]
//! where rims cross. When the plan is whole, its relays are offered random positions nearby.

mod gaps;
mod pool;
mod space;
mod spots;

pub(super) use space::Space;
use tg_base::progress::Meter;
use tg_base::random::Random;
use tg_geom::Site;

use super::Ending;
use super::best::{Improver, budget};
use super::greedy::Stop;
use super::mesh::{DOWN, Rules, UP};
use super::outcome::Outcome;
use super::route::NONE;
use super::search::Search;
use super::trial::Trial;
use crate::NO_HOPS;
use gaps::{Station, Survey};
use pool::Pool;
use space::{Position, Rim};

/// The longest row of relays that is proposed.
pub(super) const MOST_RELAYS: usize = 100_000;

/// About so many candidates of each kind are made at a time, or an eighth as many as there are sites.
const POOL: usize = 768;
const LARGEST_POOL: usize = 4096;

/// The heaviest spots that no giver reaches get a row of relays of their own.
const BRIDGED_SPOTS: usize = 32;

/// The most rounds of positions nearby, and how many in a row may gain nothing.
const ROUNDS: usize = 12;
const PATIENCE: usize = 2;

/// Runs some work on the empty plan among candidates at these positions.
pub(super) type Among<'a> = dyn Fn(&[Position], &mut dyn FnMut(Trial<'_>)) + 'a;

pub(super) struct Proposer<'a> {
    pub space: Space<'a>,
    pub among: &'a Among<'a>,
    /// The sites, and the points that they do not cover.
    pub sites: &'a [Site<3>],
    pub points: &'a [Position],
}

/// A plan, with all that stands with it.
struct State {
    relays: Vec<Position>,
    outcome: Outcome,
    rules: Rules,
    stations: Vec<Station>,
}

impl Proposer<'_> {
    /// The positions of up to `count` relays, and what they do. The candidates of the outcome mean nothing.
    pub fn place(&self, count: usize, best: bool) -> (Vec<Position>, Outcome) {
        static PROGRESS: Meter = Meter::new();
        let running = PROGRESS.start(count);
        let (mut state, mut offered, mut work) =
            (self.advance(&[], &Pool::default(), &mut |_| ()), Vec::new(), 0);
        while state.relays.len() < count && !state.outcome.is_complete() {
            let (before, left) = (state.relays.len(), count - state.relays.len());
            let (pool, mut stop) = (self.propose(&state, left, 1), Ok(()));
            state = self.advance(&state.relays, &pool, &mut |search| {
                stop = search.step(left, false);
                work += search.trial.work;
            });
            offered.extend(pool.positions.into_iter().take(LARGEST_POOL));
            if stop.is_err() && self.explain(&mut state, left).is_some() {
                break;
            }
            PROGRESS.advance(state.relays.len() - before);
        }
        drop(running);
        let work = budget(work / state.relays.len().max(1) as u64, self.sites.len());
        state = self.polish(state, count, work / 16);
        if best && count > 0 && !state.outcome.is_complete() {
            offered.truncate(2 * LARGEST_POOL);
            state = self.advance(&state.relays, &Pool::of(offered), &mut |search| {
                _ = Improver::run(search, count, work, true)
            });
            state = self.polish(state, count, work / 4);
        }
        let mut stop = None;
        while stop.is_none() && state.relays.len() < count && !state.outcome.is_complete() {
            let left = count - state.relays.len();
            stop = self.explain(&mut state, left);
        }
        state.outcome.stop = stop.unwrap_or((Ending::Count, None));
        (state.relays, state.outcome)
    }

    /// Tries a step among more candidates, across gaps of any width, and says why if that fails too.
    fn explain(&self, state: &mut State, left: usize) -> Option<Stop> {
        let mut stop = None;
        let pool = self.propose(state, MOST_RELAYS, 2);
        *state =
            self.advance(&state.relays, &pool, &mut |search| stop = search.step(left, true).err());
        let (ending, needed) = stop?;
        let survey = self.survey(state);
        let widths = needed.is_none().then(|| survey.gaps(&survey.givers())).into_iter().flatten();
        match widths.map(|gap| gap.relays).filter(|&relays| relays > MOST_RELAYS).min() {
            Some(relays) => Some((Ending::TooLong, Some(relays))),
            None => Some((ending, needed)),
        }
    }

    /// Moves the relays for as long as that gains.
    fn polish(&self, mut state: State, count: usize, work: u64) -> State {
        let (mut random, mut in_vain) = (Random::new(1), 0);
        for _ in 0..ROUNDS {
            if in_vain == PATIENCE
                || state.outcome.is_complete()
                || !(1..POOL / 4).contains(&state.relays.len())
            {
                break;
            }
            let centres = state.relays.iter().cycle().take(POOL);
            let pool =
                Pool::of(centres.filter_map(|centre| self.space.around(centre, &mut random)));
            let before = state.outcome.gained();
            state = self.advance(&state.relays, &pool, &mut |search| {
                _ = Improver::run(search, count, work, false)
            });
            in_vain = if state.outcome.gained() > before { 0 } else { in_vain + 1 };
        }
        state
    }

    /// What `work` makes of the plan of `relays`, with the further candidates of `pool`.
    fn advance(
        &self,
        relays: &[Position],
        pool: &Pool,
        work: &mut dyn FnMut(&mut Search<'_>),
    ) -> State {
        let (candidates, mut state) = ([relays, &pool.positions].concat(), None);
        let shifted = |row: &Vec<u32>| row.iter().map(|&at| at + relays.len() as u32).collect();
        let rows = Vec::from_iter(pool.rows.iter().map(shifted));
        (self.among)(&candidates, &mut |trial| {
            let mut search = Search::new(trial);
            (search.chains_compete, search.rows) = (true, rows.clone());
            search.trial.go_to(&Vec::from_iter(0..relays.len() as u32));
            work(&mut search);
            let relays =
                Vec::from_iter(search.trial.plan.iter().map(|&at| candidates[at as usize]));
            let (rules, stations) =
                (search.trial.mesh.rules, self.stations(&search.trial, &relays));
            state =
                Some(State { relays, outcome: Outcome::of(&mut search.trial), rules, stations });
        });
        state.expect("the work was run")
    }

    fn stations(&self, trial: &Trial<'_>, relays: &[Position]) -> Vec<Station> {
        let mesh = trial.mesh;
        let station = |position: Position, range: Option<f64>, vertex: u32| {
            let routes =
                [DOWN, UP].map(|way| &trial.routes[way % mesh.rules.ways][vertex as usize]);
            Station {
                position,
                range,
                hops: routes.map(|route| route.hops),
                worst: routes.map(|route| route.worst()),
                relays: trial.relays[vertex as usize],
                vertex,
                relies_on: routes
                    .iter()
                    .map(|route| route.weak_point())
                    .find(|&weak| weak != NONE)
                    .unwrap_or(vertex),
                weight: if trial.is_met[vertex as usize] {
                    0
                } else {
                    mesh.weights[vertex as usize]
                },
            }
        };
        let site = |(site, &vertex): (&Site<3>, _)| {
            station(site.position, Some(self.space.surface.along(site.radius)), vertex)
        };
        let relay = |(&position, &at): (_, &u32)| {
            station(position, Some(self.space.range), mesh.candidates()[at as usize])
        };
        let mut stations = Vec::from_iter(self.sites.iter().zip(mesh.sites()).map(site));
        stations.extend(relays.iter().zip(&trial.plan).map(relay));
        // A point that no candidate covers has no vertex, so each gets a number of its own.
        for ((&position, &(vertex, weight)), number) in
            self.points.iter().zip(&mesh.of_points).zip(mesh.len() as u32..)
        {
            if vertex == NONE || !trial.is_met[vertex as usize] {
                let (hops, worst) = ([NO_HOPS; 2], [NO_HOPS; 2]);
                stations.push(Station {
                    position,
                    range: None,
                    hops,
                    worst,
                    relays: false,
                    vertex: number,
                    relies_on: number,
                    weight,
                });
            }
        }
        stations
    }

    fn survey<'s>(&'s self, state: &'s State) -> Survey<'s> {
        Survey { space: &self.space, rules: state.rules, stations: &state.stations }
    }

    /// Candidates for a step of at most `left` relays, `times` as many as usual. Those with the most room
    /// come first, and so win a tie.
    fn propose(&self, state: &State, left: usize, times: usize) -> Pool {
        // A second relay on one spot helps only if the first may fail.
        let (survey, mut pool, most) =
            (self.survey(state), Pool::default(), 1 + usize::from(state.rules.survives));
        let (givers, size) =
            (survey.givers(), times * (self.sites.len() / 8).clamp(POOL, LARGEST_POOL));
        let mut gaps = survey.gaps(&givers);
        gaps.retain(|gap| gap.relays <= left.min(MOST_RELAYS));
        for gap in &gaps {
            if pool.positions.len() >= size {
                break;
            }
            self.space.bridge(&gap.rims).into_iter().for_each(|row| pool.add(row, most));
        }
        let (joined, apart): (Vec<_>, Vec<_>) =
            spots::spots(&survey, &gaps).into_iter().partition(|spot| spot.is_joined);
        let spots = joined.iter().take(times * POOL / 2).chain(apart.iter().take(times * POOL / 4));
        spots
            .filter_map(|spot| self.space.written_crossing(spot.position))
            .for_each(|spot| pool.add(vec![spot], most));
        for centre in apart
            .iter()
            .take(BRIDGED_SPOTS)
            .filter_map(|spot| self.space.written_crossing(spot.position))
        {
            let gaps = givers.iter().filter_map(|givers| {
                survey.nearest(givers, usize::MAX, Rim { centre, range: 0.0 })
            });
            let near = gaps.filter(|(gap, _)| gap.relays <= left.min(BRIDGED_SPOTS));
            near.flat_map(|(gap, _)| self.space.bridge(&gap.rims))
                .for_each(|row| pool.add(row, most));
        }
        pool
    }
}
