//! Has the lists of the components made, and packs the records.

use tg_base::parallel::{join, tabulate};
use tg_graph::{ComponentId, Components};

use super::direction::Direction;
use super::lists::{Labels, Lists};
use super::priority::{priorities, top_hubs};
use super::{HalfRecord, LabelOracle, Record, contracted, inherited};

/// Makes the outgoing and the incoming lists, given each component's priority as a hub.
pub(super) type MakeLabels = fn(&[Direction<'_>; 2], &[u32]) -> [Labels; 2];

/// Inheriting is several times quicker where it works, and soon gives up where it does not.
pub(super) fn any_method(directions: &[Direction<'_>; 2], priorities: &[u32]) -> [Labels; 2] {
    inherited::labels(directions, priorities)
        .unwrap_or_else(|| contracted::labels(directions.each_ref().map(Direction::side)))
}

pub(super) fn label(components: &Components, method: MakeLabels) -> LabelOracle {
    let reversed = components.reversed_dag();
    let dag = components.dag();
    let priorities = priorities(dag, reversed);
    let top_hubs = top_hubs(&priorities);
    let directions: [Direction<'_>; 2] = join(
        || Direction::new(dag, true, &priorities, &top_hubs),
        || Direction::new(reversed, false, &priorities, &top_hubs),
    )
    .into();
    let packed =
        method(&directions, &priorities).map(|l| (Lists::new(l.words, &l.starts), l.starts));
    let side = |which: usize, vertex: usize| {
        let (direction, (lists, starts)) = (&directions[which], &packed[which]);
        let offset = lists.view().offset(vertex, starts[vertex]);
        let signature = lists.view().list(vertex as u32, offset).signature();
        let (top, farthest) = (direction.top[vertex], direction.farthest[vertex]);
        HalfRecord { top, farthest, best: direction.best[vertex] as u32, signature, offset }
    };
    let records =
        tabulate(components.count(), |v| Record { outgoing: side(0, v), incoming: side(1, v) });
    let [(outgoing, _), (incoming, _)] = packed;
    let copy =
        |of_sites: &[ComponentId]| tabulate(of_sites.len(), |site| of_sites[site].get()).into();
    let (components, arrivals) = (copy(components.of_sites()), components.arrivals().map(copy));
    LabelOracle { components, arrivals, records: records.into(), outgoing, incoming }
}
