//! The leaves that each leaf is linked with, kept for a deep search.
//!
//! A thin frontier passes through a leaf in several levels, a few sites at a time. With a list, only
//! the first of those visits walks the tree.

use tg_base::with_kernel;
use tg_geom::tree::nearby::{End, Nearby, block_at};
use tg_geom::tree::{Mask, SiteTree};

/// With more contacts than this, a walk of the tree is quicker, as it skips what is used up.
const MOST_CONTACTS: usize = 24;

/// A block with more near leaves has too many contacts for each.
const MOST_VISITS: usize = 400;

const UNKNOWN: u32 = u32::MAX;
const TOO_MANY: u32 = u32::MAX - 1;

/// Another leaf, and the sites of the sending one whose disks meet the box of the receiving one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub leaf: u32,
    pub senders: Mask,
}

#[derive(Clone, Default)]
pub(super) struct Contacts<const D: usize> {
    /// For each leaf, the number of its contacts and the place of the first.
    spans: Vec<[u32; 2]>,
    contacts: Vec<Contact>,
    nearby: Nearby<D>,
}

impl<const D: usize> Contacts<D> {
    /// The contacts of the leaf at `index`, unless it has too many. `end` must always be the same.
    #[inline(always)]
    pub fn of(&mut self, tree: &SiteTree<D>, index: usize, end: End) -> Option<&[Contact]> {
        if self.spans.get(index).is_none_or(|span| span[0] == UNKNOWN) {
            self.list_block(tree, block_at(tree, tree.nodes()[index].start), end);
        }
        let [len, first] = self.spans[index];
        (len != TOO_MANY).then(|| &self.contacts[first as usize..][..len as usize])
    }

    #[inline(never)]
    fn list_block(&mut self, tree: &SiteTree<D>, block: usize, end: End) {
        let (nodes, Self { spans, contacts, nearby }) = (tree.nodes(), self);
        spans.resize(nodes.len(), [UNKNOWN, 0]);
        let has_room = contacts.len() < TOO_MANY as usize;
        let are_few = has_room && nearby.gather(tree, &nodes[block], end, MOST_VISITS);
        with_kernel!(simd => for (index, node) in tree.leaves_below(block) {
            let first = contacts.len();
            if are_few {
                nearby.each(simd, node, end, #[inline(always)] |other| {
                    let (from, to) = if end == End::Sending { (&nodes[other], node) } else { (node, &nodes[other]) };
                    let senders = tree.leaf(from).may_meet(simd, &to.bounds);
                    contacts.push(Contact { leaf: other as u32, senders });
                    contacts.truncate(contacts.len() - usize::from(senders == 0));
                });
            }
            let len = contacts.len() - first;
            spans[index] = [len as u32, first as u32];
            if !are_few || len > MOST_CONTACTS {
                spans[index][0] = TOO_MANY;
                contacts.truncate(first);
            }
        });
    }
}

impl<const D: usize> std::fmt::Debug for Contacts<D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} contacts", self.contacts.len())
    }
}
