//! Finds the best of a one-parameter family of cuts.

use crate::Side;

/// The values of a sweep's parameter at which the cut may meet an object, ends included. Objects
/// with a common point have overlapping spans.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub near: f64,
    pub far: f64,
}

impl Span {
    pub fn side(self, at: f64) -> Side {
        if self.far < at {
            Side::A
        } else if self.near > at {
            Side::B
        } else {
            Side::Separator
        }
    }
}

/// One cut of a sweep.
pub(super) struct Cut {
    pub spans: Vec<Span>,
    pub at: f64,
    pub weight: f64,
    /// The weight, over the objects less the difference between the sides. Lower is better.
    pub price: f64,
}

/// The cheapest cut that leaves at most `most` objects on a side, in O(n log n).
pub(super) fn best_cut(
    spans: Vec<Span>,
    cliques: &[u32],
    most: usize,
    weight_of: &dyn Fn(usize) -> f64,
) -> Option<Cut> {
    let count = spans.len();
    let mut entries: Vec<_> = spans.iter().zip(cliques).map(|(s, &c)| (s.near, c)).collect();
    let mut exits: Vec<_> = spans.iter().zip(cliques).map(|(s, &c)| (s.far.next_up(), c)).collect();
    let order = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    // Outside this window a side is too large, so only the events within it need an order.
    let from = entries.select_nth_unstable_by(count.checked_sub(most + 1)?, order).1.0;
    let until = exits.select_nth_unstable_by(most, order).1.0;
    for events in [&mut entries, &mut exits] {
        events.retain(|event| event.0 < until);
        let mut early = 0;
        for index in 0..events.len() {
            if events[index].0 <= from {
                events.swap(early, index);
                early += 1;
            }
        }
        events[early..].sort_unstable_by(order);
    }

    let growth = |size: u32| {
        weight_of(size as usize + 1) - if size > 0 { weight_of(size as usize) } else { 0.0 }
    };
    let mut sizes = vec![0u32; count];
    let (mut entered, mut left, mut weight) = (0, 0, 0.0);
    let mut best: Option<(f64, f64, f64)> = None;
    let mut at = from;
    while at < until {
        while let Some(&(_, clique)) = entries.get(entered).filter(|event| event.0 <= at) {
            weight += growth(sizes[clique as usize]);
            sizes[clique as usize] += 1;
            entered += 1;
        }
        while let Some(&(_, clique)) = exits.get(left).filter(|event| event.0 <= at) {
            sizes[clique as usize] -= 1;
            weight -= growth(sizes[clique as usize]);
            left += 1;
        }
        // One clique more makes balance decide among the cuts that meet nothing.
        let price = (weight + weight_of(1)) / (count - left.abs_diff(count - entered)) as f64;
        if best.is_none_or(|(_, _, lowest)| price < lowest) {
            best = Some((at, weight, price));
        }
        let next = |event: Option<&(f64, u32)>| event.map_or(until, |event| event.0);
        at = next(entries.get(entered)).min(next(exits.get(left)));
    }
    best.map(|(at, weight, price)| Cut { spans, at, weight, price })
}
