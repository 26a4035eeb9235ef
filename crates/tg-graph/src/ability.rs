//! What a [`LinkModel`](crate::LinkModel) can do, for the code that has to care.
//!
//! This module is **unstable**. It is for the other tg crates, and may change in any release.
//!
//! The kinds of link model are private. Code asks for the ability that it needs, and matches the
//! answer without a wildcard. A kind that does something in a new way adds a variant here, and the
//! compiler then names each place that must learn that way. So none of these enums is
//! `#[non_exhaustive]`, and none can be compared with `==`.

use std::sync::OnceLock;

use tg_base::parallel::get_or_build;

use crate::Digraph;

/// Where the links between the sites of the network come from.
#[derive(Clone, Copy, Debug)]
pub enum SiteLinks<'a> {
    /// From the site tree, as they are needed. They are one-way or two-way, as the model says.
    Disks,
    /// From rows that were made once. Those of a two-way model have no one-way link left.
    Rows(&'a LinkRows),
}

/// How a point, or a site that is not in the network, is linked with those that are.
#[derive(Clone, Copy, Debug)]
pub enum NewLinks {
    /// By the disks in the site tree.
    BySiteTree,
    /// By the loss over the ground. Whoever made the model has what that takes, and the model does not.
    ByLoss,
    /// The model knows its own sites only.
    Refused,
}

/// What a set of sites covers.
#[derive(Clone, Copy, Debug)]
pub enum CoveredRegion {
    /// The union of their disks.
    Disks,
    /// The cells of a grid at which one is heard.
    Grid,
    /// The model says nothing about the places between its sites.
    Refused,
}

/// What the radii of the sites mean for the links.
#[derive(Clone, Copy, Debug)]
pub enum Radii {
    /// They decide them, so other radii would give other links.
    DecideLinks,
    /// No link is longer, but the ground and the radios decide the rest. A site need have none.
    LimitLinks,
    /// Nothing, and the sites need have none.
    Ignored,
}

/// The links of each site in increasing order, without loops and repeats.
#[derive(Debug)]
pub struct LinkRows {
    outgoing: Digraph,
    incoming: OnceLock<Digraph>,
}

impl LinkRows {
    pub(crate) fn new(links: &Digraph) -> Self {
        // A transpose sorts each row, which puts repeats side by side.
        let sorted = links.transpose();
        let distinct = (0..sorted.vertex_count() as u32).flat_map(|to| {
            let senders = sorted.successors(to).chunk_by(u32::eq).map(|run| run[0]);
            senders.filter(move |&from| from != to).map(move |from| (from, to))
        });
        let outgoing = Digraph::collect(links.vertex_count(), distinct);
        Self { outgoing, incoming: OnceLock::new() }
    }

    /// The links whose link back is here too.
    pub(crate) fn two_way(&self) -> Self {
        let both_ways = self.outgoing.edges().filter(|&(from, to)| self.has(to, from));
        let outgoing = Digraph::collect(self.outgoing.vertex_count(), both_ways);
        Self { outgoing, incoming: OnceLock::new() }
    }

    pub(crate) fn has(&self, from: u32, to: u32) -> bool {
        self.outgoing.successors(from).binary_search(&to).is_ok()
    }

    /// The place of a link among all, which are in the order of the rows.
    pub(crate) fn place(&self, from: u32, to: u32) -> Option<usize> {
        let in_row = self.outgoing.successors(from).binary_search(&to).ok()?;
        Some(self.outgoing.rows().0[from as usize] + in_row)
    }

    /// For each site, those that it links to.
    pub fn outgoing(&self) -> &Digraph {
        &self.outgoing
    }

    /// For each site, those that link to it. They are sorted out on first use.
    pub fn incoming(&self) -> &Digraph {
        get_or_build(&self.incoming, || self.outgoing.transpose())
    }
}
