//! Reach intervals from the laminar tree of the components.

use tg_graph::Digraph;

use super::ranks::{Direction, Ranks};
use super::stabbing::Senders;

struct Component {
    /// The ranks of its leftmost and rightmost site.
    span: [u32; 2],
    /// The sites whose ranges extend farthest to each side: first among its own, in the end among
    /// all that it reaches.
    ends: [u32; 2],
}

/// For each side and rank, the reached site whose range extends farthest to that side.
pub(super) fn reach_ends(ranks: &Ranks) -> [Vec<u32>; 2] {
    let (component_of, mut components) = components(ranks);
    let tree = laminar_tree(&component_of, &components);
    let mut stack = Vec::new();
    for parent in 0..tree.vertex_count() as u32 {
        let siblings = tree.successors(parent).iter().copied();
        extend_ends(ranks, &mut components, siblings.clone(), Direction::Left, &mut stack);
        extend_ends(ranks, &mut components, siblings.rev(), Direction::Right, &mut stack);
    }
    [0, 1].map(|side| component_of.iter().map(|&id| components[id as usize].ends[side]).collect())
}

/// Kosaraju and Sharir's two searches, without listing links.
fn components(ranks: &Ranks) -> (Vec<u32>, Vec<Component>) {
    let mut senders = Senders::new(&ranks.covered);
    let (mut component_of, mut components) = (vec![0; ranks.len()], Vec::new());
    let mut members = Vec::new();
    for root in finishing_order(&ranks.covered).into_iter().rev() {
        senders.take_reaching(root, &mut members);
        if members.is_empty() {
            continue;
        }
        let (mut span, mut ends) = ([root; 2], [root; 2]);
        for &rank in &members {
            component_of[rank as usize] = components.len() as u32;
            span = [span[0].min(rank), span[1].max(rank)];
            ends = [Direction::Left, Direction::Right]
                .map(|to| ranks.farther(ends[to as usize], rank, to));
        }
        components.push(Component { span, ends });
    }
    (component_of, components)
}

/// The ranks in the order in which a depth-first search leaves them.
fn finishing_order(covered: &[[u32; 2]]) -> Vec<u32> {
    let count = covered.len() as u32;
    // An unvisited rank points at itself, a visited one to the right. Lookups halve the paths.
    let mut skips: Vec<u32> = (0..=count).collect();
    let (mut path, mut finished) = (Vec::new(), Vec::with_capacity(covered.len()));
    while finished.len() < covered.len() {
        let [mut next, last] = path.last().map_or([0, count], |&rank| covered[rank as usize]);
        while skips[next as usize] != next {
            skips[next as usize] = skips[skips[next as usize] as usize];
            next = skips[next as usize];
        }
        if next <= last {
            skips[next as usize] = next + 1;
            path.push(next);
        } else {
            finished.extend(path.pop());
        }
    }
    finished
}

/// Each component's children from left to right. Two spans are nested or disjoint (Observation 2).
/// An added last vertex is the root.
fn laminar_tree(component_of: &[u32], components: &[Component]) -> Digraph {
    let root = components.len() as u32;
    let (mut open, mut edges) = (Vec::new(), Vec::with_capacity(components.len()));
    for (rank, &id) in (0..).zip(component_of) {
        let [first, last] = components[id as usize].span;
        if rank == first {
            edges.push((open.last().copied().unwrap_or(root), id));
            open.push(id);
        }
        if rank == last {
            open.pop();
        }
    }
    Digraph::collect(components.len() + 1, edges.iter().copied())
}

/// A component's end is its own or a sibling's (Lemma 2). `siblings` start from `side`, and the
/// stack holds those that no later one has reached (Lemma 3).
fn extend_ends(
    ranks: &Ranks,
    components: &mut [Component],
    siblings: impl Iterator<Item = u32>,
    side: Direction,
    stack: &mut Vec<u32>,
) {
    stack.clear();
    for id in siblings {
        let mut end = components[id as usize].ends[side as usize];
        while let Some(sibling) = stack.pop_if(|&mut sibling| {
            let ([first, last], span) =
                (ranks.covered[end as usize], components[sibling as usize].span);
            if side == Direction::Left { first <= span[1] } else { last >= span[0] }
        }) {
            end = ranks.farther(end, components[sibling as usize].ends[side as usize], side);
        }
        components[id as usize].ends[side as usize] = end;
        stack.push(id);
    }
}
