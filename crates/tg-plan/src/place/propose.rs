//! Positions for new relays, by a heuristic.
//!
//! Each component that is not served offers its narrowest *gap* to a site that has what it lacks. A gap
//! gets the fewest relays that span it, evenly spaced. Around the best single relays, random positions
//! are tried too, as one of those may join several components. The most gain for each relay wins.

use std::array::from_fn;

use tg_base::parallel::{self, GRAIN};
use tg_base::random::Random;
use tg_base::sort::{self, float_key};
use tg_geom::sphere::EARTH_RADIUS;
use tg_geom::{Site, SiteId, check_coordinate};

use super::gain::{DOWN, Service, UP};
use super::{Relay, Rounding, TASK};
use crate::Surface;
use crate::walk::Subset;

/// Only this many gaps are tried in a step: those with the most sites behind them for each relay.
const MOST_GAPS: usize = 4096;

/// Nor are more relays than this tried in a step, however tiny they are and however many are allowed.
const MOST_RELAYS: usize = 1 << 17;

/// The number of single relays whose surroundings are searched, and of the positions around each.
const SEARCHED: usize = 4;
const SAMPLES: usize = 128;

/// A chain that has less of its length to spare may break when it is rounded, so a longer one is tried too.
const TIGHT: f64 = 1e-3;

/// A gap from a joined site to one that is not served.
#[derive(Clone, Copy)]
struct Gap {
    ends: [SiteId; 2],
    /// How far from each end the nearest relay may stand.
    reaches: [f64; 2],
    /// The length that is left between those two places; at most 0 if one relay will do.
    width: f64,
}

pub(super) struct Proposer<'a, const D: usize> {
    pub range: f64,
    pub surface: Surface,
    pub round: &'a Rounding<'a, D>,
}

impl<const D: usize> Proposer<'_, D> {
    /// The best chain of at most `left` relays, or else the relays that the narrowest gap takes.
    pub fn best(
        &self,
        service: &Service<'_, D>,
        left: usize,
    ) -> Result<Vec<Relay<D>>, Option<usize>> {
        let (mut gaps, left, mut relays) = (self.gaps(service), left.min(MOST_RELAYS), 0);
        let fewest_beyond =
            gaps.iter().map(|gap| self.relays_for(gap)).filter(|&count| count > left).min();
        gaps.retain(|gap| self.relays_for(gap) <= left);
        let promise = |gap: &Gap| {
            let component = service.components.of_sites()[gap.ends[1].index()];
            f64::from(service.components.sizes()[component.index()]) / self.relays_for(gap) as f64
        };
        sort::by_key(&mut gaps, |gap| float_key(gap.width));
        sort::by_key(&mut gaps, |gap| !float_key(promise(gap)));
        gaps.truncate(MOST_GAPS);
        gaps.retain(|gap| {
            relays += self.relays_for(gap);
            relays <= MOST_RELAYS
        });

        let mut tried = self.try_all(service, &gaps, &|gap| self.chains(service, gap, left));
        let singles = tried.iter().filter(|chain| chain.len() == 1).take(SEARCHED);
        let centres = Vec::from_iter(singles.map(|chain| chain[0].site.position));
        let nearby = self.try_all(service, &centres, &|centre| self.around(centre));
        tried.truncate(1);
        tried.extend(nearby);
        best_first(&mut tried);
        tried.into_iter().next().ok_or(fewest_beyond)
    }

    /// The chains of each item that have a gain, each up to its best relay, and the best chain first.
    fn try_all<T: Sync>(
        &self,
        service: &Service<'_, D>,
        items: &[T],
        chains: &(dyn Fn(&T) -> Vec<Vec<Site<D>>> + Sync),
    ) -> Vec<Vec<Relay<D>>> {
        let of_task = |items: &[T]| {
            let mut trial = service.trial();
            let with_gains = |chain: Vec<Site<D>>| {
                let relay = |(&site, gain)| Relay { site, candidate: None, gain };
                let mut relays = Vec::from_iter(chain.iter().zip(trial.gains(&chain)).map(relay));
                let ends = (1..=relays.len()).rev().filter(|&len| relays[len - 1].gain > 0);
                relays.truncate(
                    ends.max_by(|&a, &b| worth(&relays[..a]).total_cmp(&worth(&relays[..b])))?,
                );
                Some(relays)
            };
            Vec::from_iter(items.iter().flat_map(chains).filter_map(with_gains))
        };
        let mut tried = parallel::map(items.chunks(TASK), of_task).concat();
        best_first(&mut tried);
        tried
    }

    /// The narrowest gap of each component that is not served.
    fn gaps(&self, service: &Service<'_, D>) -> Vec<Gap> {
        let (graph, tree) = (service.graph, service.graph.network().tree());
        let served = Subset::new(tree, &|site| {
            graph.model().relays(site) && service.needs(site) == [false; 2]
        });
        let gap = |&site: &SiteId| {
            let (own, range) = (graph.network()[site], self.range);
            let own_range = self.surface.along(own.radius);
            // The relay has to hear the end that messages come from, and to reach the other.
            let (joined, least, most, reach) = match service.needs(site) {
                _ if site.index() >= service.own => return None,
                [true, true] => (&served, 0.0, range, own_range.min(range)),
                [true, false] => (&service.joined[DOWN], 0.0, f64::INFINITY, range),
                [false, true] => (&service.joined[UP], range, range, own_range),
                [false, false] => return None,
            };
            let end = joined.nearest_rim(
                &own.position,
                [least, most].map(|range| self.surface.radius(range)),
            )?;
            let other = graph.network()[end];
            let reaches = [self.surface.along(other.radius).clamp(least, most), reach];
            let width =
                self.surface.length(&own.position, &other.position) - reaches[0] - reaches[1];
            Some(Gap { ends: [end, site], reaches, width })
        };
        let parts = parallel::map(tree.ids().chunks(GRAIN), |sites| {
            Vec::from_iter(sites.iter().filter_map(gap))
        });
        let mut narrowest: Vec<Option<Gap>> = vec![None; service.components.count()];
        for gap in parts.into_iter().flatten() {
            let known = &mut narrowest[service.components.of_sites()[gap.ends[1].index()].index()];
            *known = known.filter(|known| known.width <= gap.width).or(Some(gap));
        }
        narrowest.into_iter().flatten().collect()
    }

    fn relays_for(&self, gap: &Gap) -> usize {
        ((gap.width / self.range).ceil() as usize).saturating_add(1)
    }

    /// Chains across `gap`, from its joined end on, in which each relay links both ways with the next.
    fn chains(&self, service: &Service<'_, D>, gap: &Gap, left: usize) -> Vec<Vec<Site<D>>> {
        let [from, to] = gap.ends.map(|end| service.graph.network()[end].position);
        let ([first, last], length) = (gap.reaches, self.surface.length(&from, &to));
        let shortest =
            [first, last, self.range].into_iter().filter(|&hop| hop > 0.0).fold(f64::MAX, f64::min);
        let span = |count: usize| first + last + (count - 1) as f64 * self.range;
        let chain = |count: usize| {
            let spare = (1.0 - length / span(count)).max(0.0);
            let relay = |step: usize| {
                let share = (first + step as f64 * self.range) / span(count);
                // Beside a site of radius 0 there is no room at all.
                let is_pinned = (step == 0 && first == 0.0) || (step == count - 1 && last == 0.0);
                let room = if is_pinned { 0.0 } else { spare * shortest / 2.0 };
                self.relay_at(
                    self.between(&from, &to, if share.is_nan() { 0.0 } else { share }),
                    room,
                )
            };
            let chain: Vec<Site<D>> = (0..count).map(relay).collect::<Option<_>>()?;
            chain.windows(2).all(|pair| pair[0].covers(&pair[1].position)).then_some(chain)
        };
        let fewest = self.relays_for(gap);
        let is_tight = length >= (1.0 - TIGHT) * span(fewest);
        (fewest..=left.min(fewest.saturating_add(usize::from(is_tight))))
            .filter_map(chain)
            .collect()
    }

    /// Single relays at seeded positions within range of `centre`, most of them close to it.
    fn around(&self, centre: &[f64; D]) -> Vec<Vec<Site<D>>> {
        let mut random = Random::new(centre[0].to_bits());
        let relay = |_| {
            let spread = self.range * random.uniform(0.1, 1.0);
            let position = centre.map(|value| value + spread * random.uniform(-1.0, 1.0));
            Some(vec![self.relay_at(self.onto_surface(position), spread / SAMPLES as f64)?])
        };
        (0..SAMPLES).filter_map(relay).collect()
    }

    fn relay_at(&self, position: [f64; D], room: f64) -> Option<Site<D>> {
        let is_valid =
            |position: &[f64; D]| position.iter().all(|&value| check_coordinate(value).is_ok());
        let position =
            Some(position).filter(|position| position.iter().all(|value| value.is_finite()))?;
        let position = (self.round)(position, room).filter(is_valid)?;
        Some(Site::new(position, self.surface.radius(self.range)))
    }

    /// The position at this `share` of the shortest way.
    fn between(&self, from: &[f64; D], to: &[f64; D], share: f64) -> [f64; D] {
        let angle = self.surface.length(from, to) / EARTH_RADIUS;
        let weight = |share: f64| match self.surface {
            Surface::Globe if angle > 0.0 => (share * angle).sin() / angle.sin(),
            _ => share,
        };
        from_fn(|axis| weight(1.0 - share) * from[axis] + weight(share) * to[axis])
    }

    fn onto_surface(&self, position: [f64; D]) -> [f64; D] {
        let height = Surface::Flat.length(&position, &[0.0; D]);
        let factor = if self.surface == Surface::Globe { EARTH_RADIUS / height } else { 1.0 };
        position.map(|value| value * factor)
    }
}

/// The gain for each relay.
fn worth<const D: usize>(chain: &[Relay<D>]) -> f64 {
    chain.iter().map(|relay| f64::from(relay.gain)).sum::<f64>() / chain.len() as f64
}

fn best_first<const D: usize>(chains: &mut [Vec<Relay<D>>]) {
    sort::by_key(chains, |chain| !float_key(worth(chain)));
}
