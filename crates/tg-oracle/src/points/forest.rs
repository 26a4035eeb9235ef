//! The last hops of Kaplan, Mulzer, Roditty and Seiferth (Theorem 4.3): the incoming edges that
//! the point would get in their 2-spanner, found with a power diagram for each cell of the
//! quadforest.
//!
//! A chain of cells with the same sites shares one diagram. Of the O(1) neighbours at a level, only
//! the occupied ones whose largest disk could reach the point are visited.

use hashbrown::HashMap;
use tg_base::parallel;
use tg_geom::plane::{Annuli, Cell, PowerDiagram, QuadNode, Quadforest, Quadtree};
use tg_geom::{Network, SiteId};

use crate::{BuildError, BuildOptions};

/// A site's share of a power diagram with its point location, generously.
const DIAGRAM_BYTES: u64 = 128;

#[derive(Clone, Debug)]
pub(super) struct DiagramForest {
    annuli: Annuli,
    /// `None` if no site has a positive radius.
    forest: Option<Quadforest>,
    /// For each node, if it has a cell within the levels of the forest.
    diagrams: Vec<Option<PowerDiagram>>,
    /// A site of radius 0 on each position that has one. The radius ratio leaves them out.
    listeners: HashMap<[u64; 2], SiteId>,
}

impl DiagramForest {
    /// Builds in O(n log n log Ψ) time and O(n log Ψ) space.
    pub fn new(network: &Network<2>, options: &BuildOptions) -> Result<Self, BuildError> {
        let limit = options.memory_limit();
        let annuli = Annuli::new(2.0).expect("2 is a valid stretch");
        let sites = network.ids().map(|id| (id, network[id]));
        let (senders, listeners): (Vec<_>, Vec<_>) = sites.partition(|(_, site)| site.radius > 0.0);
        let listeners = listeners.iter().map(|(id, site)| (key(&site.position), *id)).collect();
        let forest = Quadforest::new(Quadtree::new(senders), &annuli);
        let diagrams = forest.as_ref().map_or(Ok(Vec::new()), |forest| diagrams(forest, limit))?;
        Ok(Self { annuli, forest, diagrams, listeners })
    }

    /// Appends the O(1) last hops of `point` to `found`, in O(log n log Ψ).
    pub fn last_hops(&self, point: &[f64; 2], found: &mut Vec<SiteId>) {
        found.extend(self.listeners.get(&key(point)));
        let Some(forest) = &self.forest else { return };
        let (tree, lowest) = (forest.tree(), *forest.levels().start());
        let covering = |index: u32| self.diagrams[index as usize].as_ref()?.covering(point);

        let mut neighbours = Vec::new();
        let mut pending: Vec<_> = tree.roots().map(|root| (root, *forest.levels().end())).collect();
        while let Some((index, top)) = pending.pop() {
            let node = tree.node(index);
            if !node.bounds.may_meet(point, node.max_radius) {
                continue;
            }
            let offset = |level| (level, Cell::of(point, level).offset_to(&node.cell(level)));
            let mut cells = (node.level.max(lowest)..=top).rev().map(offset);
            if let Some((level, [x, y])) = cells.find(|cell| self.annuli.is_separated(cell.1)) {
                let distance = (x * x + y * y).to_bits();
                neighbours.push((self.annuli.cones().of([x, y]), level, distance, index));
            } else if node.level <= lowest {
                // The sites of a close cell all link to each other, so any one will do.
                found.extend(covering(index));
            } else {
                pending.extend(node.children().map(|child| (child, top.min(node.level - 1))));
            }
        }
        // In each cone, the first disk by level and then by distance dominates the others.
        neighbours.sort_unstable();
        for cone in neighbours.chunk_by(|a, b| a.0 == b.0) {
            found.extend(cone.iter().find_map(|&(.., index)| covering(index)));
        }
    }

    pub fn bytes(&self) -> usize {
        let tree = self.forest.as_ref().map_or(0, |forest| {
            let tree = forest.tree();
            size_of_val(tree.nodes()) + size_of_val(tree.sites()) + size_of_val(tree.ids())
        });
        let diagrams: usize = self.diagrams.iter().flatten().map(PowerDiagram::bytes).sum();
        tree + diagrams + size_of_val(&self.diagrams[..]) + self.listeners.allocation_size()
    }
}

/// Adding 0 turns -0 into 0.
fn key(position: &[f64; 2]) -> [u64; 2] {
    position.map(|value| (value + 0.0).to_bits())
}

fn diagrams(forest: &Quadforest, limit: u64) -> Result<Vec<Option<PowerDiagram>>, BuildError> {
    let (tree, levels) = (forest.tree(), forest.levels());
    let mut in_forest: Vec<bool> = tree.nodes().iter().map(|n| n.level <= *levels.end()).collect();
    for node in tree.nodes().iter().filter(|node| node.level <= *levels.start()) {
        node.children().for_each(|child| in_forest[child as usize] = false);
    }
    let members = tree.nodes().iter().zip(&in_forest).filter(|(_, in_forest)| **in_forest);
    let copies: u64 = members.map(|(node, _)| node.slots().len() as u64).sum();
    let node_bytes = size_of::<QuadNode>() + size_of::<Option<PowerDiagram>>();
    let estimate = copies * DIAGRAM_BYTES + (tree.nodes().len() * node_bytes) as u64;
    if estimate > limit {
        let instead = "the default way to find last hops";
        return Err(BuildError::Memory { family: "kaplan point", estimate, limit, instead });
    }
    let diagram = |node: &QuadNode| {
        PowerDiagram::from_sites(node.slots().map(|slot| (tree.ids()[slot], tree.sites()[slot])))
    };
    let nodes = tree.nodes().iter().zip(in_forest);
    Ok(parallel::map(nodes, |(node, in_forest)| in_forest.then(|| diagram(node))))
}
