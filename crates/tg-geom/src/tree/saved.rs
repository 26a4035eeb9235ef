//! The tree in a saved index: the order of the sites and the shape. The boxes are worked out again,
//! which is quicker than checking them.

use std::array::from_fn;
use std::sync::OnceLock;

use tg_base::parallel::tabulate;
use tg_base::store::{Damaged, Sink, Source};

use super::{LEAF_SIZE, MAX_DEPTH, Node, SiteTree};
use crate::Site;

const ORDER: &str = "tree.order";
const SHAPE: &str = "tree.shape";

impl<const D: usize> SiteTree<D> {
    pub(crate) fn save(&self, sink: &mut impl Sink) {
        let size = |node: &Node<D>| if node.is_leaf() { node.slots().len() as u8 } else { 0 };
        sink.put(ORDER, &self.ids);
        sink.put(SHAPE, &Vec::from_iter(self.nodes.iter().map(size)));
    }

    /// Whatever this accepts is a sound tree of `sites`.
    pub(crate) fn load(
        sites: &[Site<D>],
        whole: bool,
        source: &impl Source,
    ) -> Result<Self, Damaged> {
        let ids = source.get::<u32>(ORDER)?.to_vec();
        let mut is_free = vec![true; sites.len()];
        let take = |&id: &u32| is_free.get_mut(id as usize).is_some_and(std::mem::take);
        Damaged::unless(ids.len() == sites.len() && ids.iter().all(take), ORDER)?;

        // Axis D stands for the radius.
        let column = |axis: usize| {
            tabulate(ids.len() + LEAF_SIZE, |slot| {
                let site = ids.get(slot).map(|&id| &sites[id as usize]);
                site.map_or(0.0, |site| site.position.get(axis).copied().unwrap_or(site.radius))
            })
        };
        let (axes, radii) = (from_fn(column), column(D));
        let tree = Self { nodes: Vec::new(), axes, radii, ids, whole, slots: OnceLock::new() };
        let nodes = tree.nodes_of(&source.get::<u8>(SHAPE)?).ok_or(Damaged(SHAPE.into()))?;
        Ok(Self { nodes, ..tree })
    }

    /// Read backward, a preorder has each node right after its two subtrees.
    fn nodes_of(&self, shape: &[u8]) -> Option<Vec<Node<D>>> {
        let mut nodes: Vec<Node<D>> = bytemuck::zeroed_vec(shape.len());
        let (mut end, mut subtrees) = (self.ids.len(), Vec::new());
        for (index, &size) in shape.iter().enumerate().rev() {
            let mut height = 1;
            nodes[index] = if size == 0 {
                let ((first, low), (second, high)) = (subtrees.pop()?, subtrees.pop()?);
                height += usize::max(low, high);
                Node::parent(&nodes[first], &nodes[second], second - first)
            } else {
                let slots = end.checked_sub(size.into())?..end;
                end = slots.start;
                Node::leaf(slots.start, slots.map(|slot| self.site(slot)))
            };
            subtrees.push(
                (height <= MAX_DEPTH && usize::from(size) <= LEAF_SIZE)
                    .then_some((index, height))?,
            );
        }
        (end == 0 && subtrees.len() <= 1).then_some(nodes)
    }
}
