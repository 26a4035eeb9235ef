//! The dominator tree of a digraph under one virtual root, in O(m log n).
//!
//! u *dominates* v when every path from the roots to v passes through u. The method is Semi-NCA
//! (Georgiadis, Tarjan and Werneck, 2006), with jump pointers for its climbs.

use std::ops::Range;

use tg_graph::Digraph;

/// The number of the virtual root. As the number of a vertex, it means that no root reaches that.
pub(super) const TOP: u32 = 0;

/// A depth-first search. It *numbers* the vertices from 1 in the order in which it finds them.
pub(super) struct DepthFirst<'a> {
    incoming: &'a Digraph,
    pub numbers: Vec<u32>,
    /// The vertex of each number.
    pub vertices: Vec<u32>,
    pub parents: Vec<u32>,
    roots: &'a [u32],
}

impl<'a> DepthFirst<'a> {
    pub fn new(outgoing: &Digraph, incoming: &'a Digraph, roots: &'a [u32]) -> Self {
        let mut numbers = vec![TOP; outgoing.vertex_count()];
        let (mut vertices, mut parents) = (vec![u32::MAX], vec![TOP]);
        let mut path = vec![(TOP, roots)];
        while let Some((parent, rest)) = path.pop() {
            let Some(at) = rest.iter().position(|&next| numbers[next as usize] == TOP) else {
                continue;
            };
            let (vertex, number) = (rest[at], vertices.len() as u32);
            numbers[vertex as usize] = number;
            vertices.push(vertex);
            parents.push(parent);
            path.extend([(parent, &rest[at + 1..]), (number, outgoing.successors(vertex))]);
        }
        Self { incoming, numbers, vertices, parents, roots }
    }

    /// The numbers with an edge into `number`, without the virtual root.
    pub fn senders(&self, number: usize) -> impl Iterator<Item = u32> + Clone {
        let vertices = self.incoming.successors(self.vertices[number]).iter();
        vertices.map(|&vertex| self.numbers[vertex as usize]).filter(|&number| number != TOP)
    }

    /// For each number, the least one with a path to it through higher numbers only.
    fn semidominators(&self) -> Vec<u32> {
        let mut semis = self.parents.clone();
        self.roots.iter().for_each(|&root| semis[self.numbers[root as usize] as usize] = TOP);
        // An ancestor of each finished number, and the least semidominator on the way up to it.
        let mut shortcuts = Vec::from_iter(self.parents.iter().map(|&parent| (parent, TOP)));
        for number in (1..semis.len()).rev() {
            let mut least = semis[number];
            for mut sender in self.senders(number) {
                least = least.min(sender);
                while sender as usize > number {
                    let (mut above, mut semi) = shortcuts[sender as usize];
                    if above as usize > number {
                        let further = shortcuts[above as usize];
                        (above, semi) = (further.0, semi.min(further.1));
                        shortcuts[sender as usize] = (above, semi);
                    }
                    (sender, least) = (above, least.min(semi));
                }
            }
            (semis[number], shortcuts[number].1) = (least, least);
        }
        semis
    }
}

/// The number of vertices in each subtree of a forest in which parents come before their children.
pub(super) fn subtree_sizes(parents: &[u32]) -> Vec<u32> {
    let mut sizes = vec![1; parents.len()];
    (1..parents.len()).rev().for_each(|child| sizes[parents[child] as usize] += sizes[child]);
    sizes
}

/// A tree of numbers under [`TOP`], in which parents come before their children.
pub(super) struct Dominators {
    pub parents: Vec<u32>,
    /// An ancestor of each, chosen so that a climb takes O(log n) steps (Myers, 1983).
    jumps: Vec<u32>,
    depths: Vec<u32>,
    pub sizes: Vec<u32>,
    /// Each number's *rank* in a preorder of this tree, so that a subtree is a range of ranks.
    pub ranks: Vec<u32>,
}

impl Dominators {
    /// [`TOP`] alone.
    pub fn top() -> Self {
        Self {
            parents: vec![TOP],
            jumps: vec![TOP],
            depths: vec![0],
            sizes: vec![1],
            ranks: vec![0],
        }
    }

    /// The dominator tree, on the numbers of `search`.
    pub fn new(search: &DepthFirst) -> Self {
        let mut tree = Self::top();
        for (&semi, &found_from) in search.semidominators().iter().zip(&search.parents).skip(1) {
            tree.push(tree.climb(found_from, |above| above <= semi));
        }
        tree.rank();
        tree
    }

    /// Gives the next numbers to leaves under these parents. It takes a pass over the whole tree.
    pub fn extend(&mut self, parents: &[u32]) {
        parents.iter().for_each(|&parent| self.push(parent));
        self.rank();
    }

    fn push(&mut self, parent: u32) {
        let jump = self.jumps[parent as usize];
        let next = self.jumps[jump as usize];
        let [own, above, further] = [parent, jump, next].map(|number| self.depths[number as usize]);
        self.parents.push(parent);
        self.jumps.push(if own - above == above - further { next } else { parent });
        self.depths.push(own + 1);
    }

    fn rank(&mut self) {
        self.sizes = subtree_sizes(&self.parents);
        self.ranks.resize(self.parents.len(), 0);
        let mut free = vec![1; self.parents.len()];
        for (number, &parent) in self.parents.iter().enumerate().skip(1) {
            self.ranks[number] = free[parent as usize];
            free[parent as usize] += self.sizes[number];
            free[number] = self.ranks[number] + 1;
        }
    }

    /// The lowest common ancestor of `number` and `so_far`, if there is one so far.
    pub fn meet(&self, so_far: Option<u32>, number: u32) -> u32 {
        let rank = self.ranks[number as usize];
        self.climb(so_far.unwrap_or(number), |above| self.subtree(above).contains(&rank))
    }

    /// The first of `number` and its ancestors to pass `test`, which all above that one pass too.
    fn climb(&self, mut number: u32, test: impl Fn(u32) -> bool) -> u32 {
        while !test(number) {
            let jump = self.jumps[number as usize];
            number = if test(jump) { self.parents[number as usize] } else { jump };
        }
        number
    }

    /// The ranks of `number` and of all that it dominates.
    pub fn subtree(&self, number: u32) -> Range<u32> {
        let rank = self.ranks[number as usize];
        rank..rank + self.sizes[number as usize]
    }
}

/// For each item, how many others lie below it in both of two trees, in which it has these `subtrees`.
/// With its two ranks each item is a point, and two subtrees are a rectangle; one sweep with a Fenwick
/// tree counts all of those. No rank is above `most`.
pub(super) fn below_in_both(subtrees: &[[Range<u32>; 2]], most: usize) -> Vec<u32> {
    // No item has the rank of the top, so 0 marks a column without a point.
    let (mut rows, mut sides) = (vec![0; most + 1], Vec::new());
    for (item, [across, along]) in (0u32..).zip(subtrees) {
        rows[across.start as usize] = along.start as usize;
        if across.len() > 1 && along.len() > 1 {
            sides.extend([(across.start + 1, item), (across.end, item)]);
        }
    }
    sides.sort_unstable();
    let (mut shared, mut sums, mut column) = (vec![0; subtrees.len()], vec![0u32; most + 1], 1);
    for (side, item) in sides {
        while column < side as usize {
            let places =
                std::iter::successors(Some(rows[column]), |at| Some(at + (at & at.wrapping_neg())));
            places.take_while(|at| (1..=most).contains(at)).for_each(|at| sums[at] += 1);
            column += 1;
        }
        let up_to = |row: u32| {
            let places = std::iter::successors(Some(row), |at| Some(at & at.wrapping_sub(1)));
            places.take_while(|&at| at > 0).map(|at| sums[at as usize]).sum::<u32>()
        };
        // The left side comes first, and the right side takes its count off.
        let (along, count) = (&subtrees[item as usize][1], &mut shared[item as usize]);
        *count = up_to(along.end - 1) - up_to(along.start) - *count;
    }
    shared
}
