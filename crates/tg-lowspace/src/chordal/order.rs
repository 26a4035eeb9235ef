//! Loading: a perfect elimination order, or a chordless cycle if there is none.

use std::collections::VecDeque;

use crate::InputError;
use crate::view::View;

/// A perfect elimination order in which the elimination tree is in postorder. A vertex's parent in
/// that tree is its first later neighbour.
pub(super) fn elimination_order(
    vertices: usize,
    arcs: &[[u32; 2]],
) -> Result<Vec<u32>, InputError> {
    let given: Vec<u32> = (0..vertices as u32).collect();
    let mut order = maximum_cardinality_search(&View::new(&given, arcs));
    order.reverse();
    let view = View::new(&order, arcs);

    let is_simplicial = |vertex| is_clique(&view, later_neighbours(&view, vertex)).is_ok();
    if let Some(vertex) = view.vertices().rev().find(|&vertex| !is_simplicial(vertex)) {
        let cycle = chordless_cycle(&view, vertex).iter().map(|&v| order[v as usize]).collect();
        return Err(InputError::ChordlessCycle { cycle });
    }

    // The roots hang from an extra vertex after the last.
    let parent = |vertex| later_neighbours(&view, vertex).first().map_or(vertices, |&p| p as usize);
    let mut sizes = vec![1; vertices + 1];
    view.vertices().for_each(|vertex| sizes[parent(vertex)] += sizes[vertex as usize]);
    let (mut free_end, mut postorder) = (vec![vertices; vertices + 1], given);
    for vertex in view.vertices().rev() {
        let place = free_end[parent(vertex)] - 1;
        free_end[parent(vertex)] -= sizes[vertex as usize];
        free_end[vertex as usize] = place;
        postorder[place] = order[vertex as usize];
    }
    Ok(postorder)
}

pub(super) fn later_neighbours(view: &View, vertex: u32) -> &[u32] {
    let neighbours = view.neighbours(vertex);
    &neighbours[neighbours.partition_point(|&other| other < vertex)..]
}

/// Visits next a vertex with the most visited neighbours (Tarjan and Yannakakis).
fn maximum_cardinality_search(view: &View) -> Vec<u32> {
    let vertices = view.vertices().len();
    let (mut counts, mut visited) = (vec![0; vertices], vec![false; vertices]);
    let (mut buckets, mut order) = (vec![view.vertices().collect::<Vec<u32>>()], Vec::new());
    while let Some(fullest) = buckets.last_mut() {
        let Some(vertex) = fullest.pop() else {
            buckets.pop();
            continue;
        };
        if std::mem::replace(&mut visited[vertex as usize], true) {
            continue;
        }
        order.push(vertex);
        for &other in view.neighbours(vertex).iter().filter(|&&other| !visited[other as usize]) {
            counts[other as usize] += 1;
            let count = counts[other as usize];
            buckets.resize_with(buckets.len().max(count + 1), Vec::new);
            buckets[count].push(other);
        }
    }
    order
}

/// Checks sorted vertices, the first of which has a clique for its later neighbours. The error is
/// a pair that is not joined.
fn is_clique(view: &View, vertices: &[u32]) -> Result<(), [u32; 2]> {
    let Some((&first, rest)) = vertices.split_first() else { return Ok(()) };
    rest.iter()
        .find(|&&other| !view.joined(first, other))
        .map_or(Ok(()), |&other| Err([first, other]))
}

/// The vertices after `apex` induce a chordal graph, and with `apex` they do not. So some component
/// of those that are not joined to `apex` connects two of its neighbours that are not joined.
fn chordless_cycle(view: &View, apex: u32) -> Vec<u32> {
    let is_far = |vertex: u32| vertex > apex && !view.joined(apex, vertex);
    let mut seen = vec![false; view.vertices().len()];
    for start in view.vertices().filter(|&vertex| is_far(vertex)) {
        let (mut stack, mut contacts) = (vec![start], Vec::new());
        while let Some(vertex) = stack.pop() {
            if !is_far(vertex) {
                contacts.push(vertex);
            } else if !std::mem::replace(&mut seen[vertex as usize], true) {
                stack.extend(view.neighbours(vertex).iter().filter(|&&other| other > apex));
            }
        }
        contacts.sort_unstable();
        contacts.dedup();
        if let Err([from, to]) = is_clique(view, &contacts) {
            let mut cycle = shortest_path(view, from, to, is_far);
            cycle.push(apex);
            return cycle;
        }
    }
    unreachable!("maximum cardinality search fails only where there is a chordless cycle")
}

/// A shortest path whose inner vertices are all `allowed`, from its end back to its start.
fn shortest_path(view: &View, from: u32, to: u32, allowed: impl Fn(u32) -> bool) -> Vec<u32> {
    let mut previous = vec![None; view.vertices().len()];
    let mut queue = VecDeque::from([from]);
    while let Some(vertex) = queue.pop_front() {
        for &other in view.neighbours(vertex) {
            if previous[other as usize].is_none() && (other == to || allowed(other)) {
                previous[other as usize] = Some(vertex);
                queue.push_back(other);
            }
        }
    }
    std::iter::successors(Some(to), |&vertex| previous[vertex as usize]).collect()
}
