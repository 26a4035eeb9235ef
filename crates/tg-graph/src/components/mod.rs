//! Strong components of plain disks and their DAG, without listing the links.
//!
//! There may be n² links, but few matter: most join sites that are already known to reach each
//! other. So the method first lumps together what is cheaply seen to belong together, then looks only
//! for links between the lumps, and gives that small graph to Tarjan's algorithm.
//!
//! # Terms
//!
//! - A *slot* is a site's place in the order of the site tree, and a *lane* its place in its leaf.
//! - A *piece* is a strong component of the links inside one leaf ([`pieces`]).
//! - A *group* is a set of pieces that are known to reach each other ([`merge`]). A component is one
//!   group or several.
//! - A node's *lead* is its site with the largest radius, or that site's group.
//! - A *blanket* of a node is a site whose disk holds the node's whole box. Its group is then
//!   *settled* there: none of its other sites can add a link ([`senders`]).
//! - A *block* is a subtree of a few leaves, which share one list of leaves that may send into them
//!   ([`sending_leaves`], [`receive`]).
//! - A leaf's *inbox* has the groups that link into it, each with the lanes that it links to ([`inbox`]).
//!
//! # An example
//!
//! Six sites on a line, in leaves of two, where a real leaf has up to 16:
//!
//! ```text
//! site       a   b | c   d | e    f
//! position   0   1 | 2   3 | 10   11
//! radius     1   2 | 9   0 | 1    1
//! ```
//!
//! 1. **Pieces.** Inside the leaves, a and b link both ways, c links to d but not back, and e and f
//!    link both ways. The pieces are ab, c, d and ef.
//! 2. **Merge.** Going up the tree, the leads of two siblings are tested for a link both ways. b and
//!    c have one, so abc is a group. c and e do not. A merge that is missed costs only time.
//! 3. **Links.** Going down the tree, each node is handed the senders that may reach it ([`links`]).
//!    c is a blanket of the last leaf, which gives the one edge abc → ef and settles that group. The
//!    middle leaf gets abc → d once, although b and c both link to d.
//! 4. **Tarjan.** The pieces, with those edges and a cycle through the pieces of each group, have the
//!    components abc, d and ef. Four edges stood for the network's eleven links.

mod buffer;
mod grazing;
mod inbox;
mod links;
mod merge;
mod pieces;
mod receive;
mod result;
mod senders;
mod sending_leaves;
#[cfg(test)]
mod tests;

use tg_base::parallel::scatter;
use tg_geom::Network;

pub use result::{ComponentId, Components};

use merge::Groups;

fn of_disks<const D: usize>(network: &Network<D>) -> Components {
    let tree = network.tree();
    let groups = Groups::new(tree);
    let sizes = groups.pieces.iter().map(|piece| piece.lanes.count_ones());
    Components::of_pieces(links::incoming(tree, &groups), sizes, |of_pieces| {
        scatter(bytemuck::cast_slice(tree.ids()), |slot| of_pieces[groups.of_slot[slot] as usize])
    })
}
