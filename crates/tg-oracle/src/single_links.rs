//! The links one by one, for the searches that gain nothing from blocks.

use tg_graph::{Digraph, LinkBlocks};

/// The links, and the vertex that sends for each slot. The first vertices are the slots.
/// A site that does not relay sends from a further vertex, which nothing links to.
pub(crate) fn expand(blocks: &LinkBlocks) -> (Digraph, Vec<u32>) {
    let slots = 0..blocks.slots.len() as u32;
    let (mut starts, mut targets) = (vec![0], Vec::with_capacity(blocks.link_count as usize));
    let mut add_row = |slot: u32, sends: bool| {
        for &block in blocks.rows.successors(slot).iter().filter(|_| sends) {
            targets.extend(blocks.slots_of(block).filter(|&to| to != slot));
        }
        starts.push(targets.len());
        starts.len() as u32 - 2
    };
    let relays = |slot: u32| blocks.relays[slot as usize];
    slots.clone().for_each(|slot| _ = add_row(slot, relays(slot)));
    let senders = slots.map(|slot| if relays(slot) { slot } else { add_row(slot, true) }).collect();
    (Digraph::from_rows(starts, targets), senders)
}
