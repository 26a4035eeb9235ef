//! Labels in one pass a direction: a component inherits the hubs of its successors that outrank it.
//!
//! The highest component on any path is then in the labels of both ends. Where paths seldom part
//! and meet again, which is the usual case, these labels are as short as pruned ones.

use tg_base::parallel::join;

use super::direction::Direction;
use super::lists::Labels;

/// The pass gives up once it has read this many hubs for each vertex and edge of the DAG.
const PATIENCE: usize = 8;

pub(super) fn labels(directions: &[Direction<'_>; 2], priorities: &[u32]) -> Option<[Labels; 2]> {
    let [outgoing, incoming] = directions;
    let (first, second) = join(
        || inherit(outgoing, &incoming.top, priorities),
        || inherit(incoming, &outgoing.top, priorities),
    );
    Some([first?, second?])
}

fn inherit(direction: &Direction<'_>, opposite_top: &[u16], priorities: &[u32]) -> Option<Labels> {
    let graph = direction.graph;
    let count = graph.vertex_count();
    let mut budget = PATIENCE * (count + graph.edge_count());
    let (mut words, mut starts) = (Vec::with_capacity(4 * count), vec![0; count]);
    let mut last_heir = vec![u32::MAX; count];
    let mut hubs: Vec<u32> = vec![0];
    for vertex in direction.successors_first() {
        let (top, priority) = (direction.top[vertex], priorities[vertex]);
        // A hub with a top hub on the way to it, either end included, would add nothing.
        let is_needed = |hub: usize| top & opposite_top[hub] == 0;
        let mut len = 0;
        for &next in graph.successors(vertex as u32) {
            let start: usize = starts[next as usize];
            let offered: &[u32] = &words[start + 1..][..words[start] as usize];
            budget = budget.checked_sub(offered.len())?;
            if hubs.len() <= len + offered.len() {
                hubs.resize(2 * (len + offered.len()), 0);
            }
            for &hub in offered {
                hubs[len] = hub;
                let hub = hub as usize;
                let is_new = std::mem::replace(&mut last_heir[hub], vertex as u32) != vertex as u32;
                len += usize::from(is_new & (priorities[hub] >= priority) & is_needed(hub));
            }
        }
        hubs[len] = vertex as u32;
        len += usize::from(is_needed(vertex));
        hubs[..len].sort_unstable();
        starts[vertex] = words.len();
        words.push(len as u32);
        words.extend(hubs[..len].iter().copied());
    }
    Some(Labels { words, starts })
}
