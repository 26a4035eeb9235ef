//! The dominator tree of a digraph under one virtual root, in O(m log n).
//!
//! u *dominates* v when every path from the roots to v passes through u. The method is Semi-NCA
//! (Georgiadis, Tarjan and Werneck, 2006), with jump pointers for its climbs.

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

/// The dominator tree, on the numbers of a [`DepthFirst`].
pub(super) struct Dominators {
    pub parents: Vec<u32>,
    /// An ancestor of each, chosen so that a climb takes O(log n) steps (Myers, 1983).
    jumps: Vec<u32>,
    pub sizes: Vec<u32>,
    /// Each number's *rank* in a preorder of this tree, so that a subtree is a range of ranks.
    pub ranks: Vec<u32>,
}

impl Dominators {
    pub fn new(search: &DepthFirst) -> Self {
        let semis = search.semidominators();
        let (parents, jumps, mut depths) = (vec![TOP], vec![TOP], vec![0u32]);
        let mut tree = Self { parents, jumps, sizes: Vec::new(), ranks: vec![0; semis.len()] };
        for (&semi, &found_from) in semis.iter().zip(&search.parents).skip(1) {
            let parent = tree.climb(found_from, |above| above <= semi) as usize;
            let jump = tree.jumps[parent] as usize;
            let next = tree.jumps[jump];
            let is_even = depths[parent] - depths[jump] == depths[jump] - depths[next as usize];
            tree.parents.push(parent as u32);
            tree.jumps.push(if is_even { next } else { parent as u32 });
            depths.push(depths[parent] + 1);
        }
        tree.sizes = subtree_sizes(&tree.parents);
        let mut free = vec![1; semis.len()];
        for (number, &parent) in tree.parents.iter().enumerate().skip(1) {
            tree.ranks[number] = free[parent as usize];
            free[parent as usize] += tree.sizes[number];
            free[number] = tree.ranks[number] + 1;
        }
        tree
    }

    /// The first of `number` and its ancestors to pass `test`, which all above that one pass too.
    pub fn climb(&self, mut number: u32, test: impl Fn(u32) -> bool) -> u32 {
        while !test(number) {
            let jump = self.jumps[number as usize];
            number = if test(jump) { self.parents[number as usize] } else { jump };
        }
        number
    }

    /// The ranks of `number` and of all that it dominates.
    pub fn subtree(&self, number: u32) -> std::ops::Range<u32> {
        let rank = self.ranks[number as usize];
        rank..rank + self.sizes[number as usize]
    }
}
