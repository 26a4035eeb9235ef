//! The peer of `tg critical`: list the links with kiddo, and run petgraph's dominators on them.

use std::iter::Copied;
use std::slice::Iter;

use anyhow::{Context, Result, bail};
use petgraph::algo::dominators::simple_fast;
use petgraph::visit::{GraphBase, GraphRef, IntoNeighbors, Visitable};
use tg_benches::listing::Listing;
use tg_benches::time;
use tg_graph::Digraph;
use tg_io::{AnyNetwork, Sites};

/// The seconds of the listing and of the whole, and the sum of all counts.
pub fn measure(sites: &Sites, root: &str) -> Result<[f64; 3]> {
    let AnyNetwork::Plane(network) = sites.network() else { bail!("the peer is for the plane") };
    let (listing, listed) = time(|| Listing::new(network.sites()));
    let root = sites.find(root)?.get();
    let root = listing.order.iter().position(|&site| site == root).context("no root")? as u32;
    let (tree, searched) = time(|| simple_fast(PeerGraph(&listing.graph), root));
    // Each site is cut off by each of its strict dominators.
    let above = (0..network.len() as u32).filter_map(|vertex| tree.strict_dominators(vertex));
    Ok([listed, listed + searched, above.map(Iterator::count).sum::<usize>() as f64])
}

/// The listed links as they are, which spares the peer a copy.
#[derive(Clone, Copy)]
struct PeerGraph<'a>(&'a Digraph);

impl GraphBase for PeerGraph<'_> {
    type EdgeId = ();
    type NodeId = u32;
}

impl GraphRef for PeerGraph<'_> {}

impl<'a> IntoNeighbors for PeerGraph<'a> {
    type Neighbors = Copied<Iter<'a, u32>>;

    fn neighbors(self, vertex: u32) -> Self::Neighbors {
        self.0.successors(vertex).iter().copied()
    }
}

/// Whether each vertex was visited.
struct Marks(Vec<bool>);

impl petgraph::visit::VisitMap<u32> for Marks {
    fn visit(&mut self, vertex: u32) -> bool {
        !std::mem::replace(&mut self.0[vertex as usize], true)
    }

    fn is_visited(&self, vertex: &u32) -> bool {
        self.0[*vertex as usize]
    }

    fn unvisit(&mut self, vertex: u32) -> bool {
        std::mem::replace(&mut self.0[vertex as usize], false)
    }
}

impl Visitable for PeerGraph<'_> {
    type Map = Marks;

    fn visit_map(&self) -> Marks {
        Marks(vec![false; self.0.vertex_count()])
    }

    fn reset_map(&self, marks: &mut Marks) {
        marks.0.fill(false);
    }
}
