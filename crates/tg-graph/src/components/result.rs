//! The components of a network under any link model, or of any digraph.

use std::sync::OnceLock;

use tg_base::parallel::{get_or_build, join};
use tg_geom::{Network, SiteId};

use super::of_disks;
use crate::Digraph;

/// The pieces in one task of the search for strong components. Their marks fit a core's own cache.
const WINDOW: usize = 1 << 14;

/// The component of a site that is in none.
const NONE: u32 = u32::MAX;

/// A strong component. Links lead from lower numbers to higher ones; beyond that the numbering may
/// differ between releases.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, bytemuck::Pod, bytemuck::Zeroable,
)]
#[repr(transparent)]
pub struct ComponentId(u32);

impl ComponentId {
    /// The component's vertex in [`Components::dag`].
    #[inline]
    pub const fn get(self) -> u32 {
        self.0
    }

    /// The id as an index into a slice.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The strong components of a network: the largest sets of sites that all reach each other.
///
/// ```
/// use tg_graph::{Components, Network, Site, SiteId};
///
/// let sites = [Site::new([0.0], 1.0), Site::new([1.0], 4.0), Site::new([5.0], 0.0)];
/// let components = Components::new(&Network::new(sites)?);
/// assert_eq!(components.sizes(), [2, 1]);
/// assert!(components.reaches(SiteId::new(0), SiteId::new(2)));
/// # Ok::<(), tg_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Components {
    of_sites: Vec<u32>,
    arrivals: Option<Vec<u32>>,
    sizes: Vec<u32>,
    /// Whether another component links into each.
    is_entered: Vec<bool>,
    /// For each piece, the pieces with an edge into it.
    pub(super) incoming: Digraph,
    of_pieces: Vec<u32>,
    reversed: OnceLock<Digraph>,
    dag: OnceLock<Digraph>,
    members: OnceLock<Digraph>,
}

impl Components {
    /// Finds the components on all threads, in memory linear in the number of sites and in close to
    /// linear time, however many links there are.
    #[inline(never)]
    pub fn new<const D: usize>(network: &Network<D>) -> Self {
        of_disks(network)
    }

    /// The components of any digraph, whose vertices stand for sites, in O(n + m).
    pub fn of_digraph(graph: &Digraph) -> Self {
        let reversed = graph.edges().filter(|(from, to)| from != to).map(|(from, to)| (to, from));
        let incoming = Digraph::collect(graph.vertex_count(), reversed);
        Self::of_pieces(incoming, std::iter::repeat(1), <[u32]>::to_vec)
    }

    /// The components of a graph without loops, whose vertices, the pieces, hold `sizes` sites.
    /// `of_sites` is given the component of each piece.
    pub(crate) fn of_pieces(
        incoming: Digraph,
        sizes: impl Iterator<Item = u32> + Send,
        of_sites: impl FnOnce(&[u32]) -> Vec<u32> + Send,
    ) -> Self {
        let (of_pieces, is_entered) = incoming.strong_components_by_windows(WINDOW);
        let add_up = || {
            let mut totals = vec![0; is_entered.len()];
            of_pieces.iter().zip(sizes).for_each(|(&c, size)| totals[c as usize] += size);
            totals
        };
        let (sizes, of_sites) = join(add_up, || of_sites(&of_pieces));
        let [reversed, dag, members] = Default::default();
        let arrivals = None;
        Self { of_sites, arrivals, sizes, is_entered, incoming, of_pieces, reversed, dag, members }
    }

    /// These components of `sites`, among `count` sites of which the others are in none.
    pub(crate) fn among(mut self, sites: &[SiteId], count: usize) -> Self {
        let own = std::mem::replace(&mut self.of_sites, vec![NONE; count]);
        sites.iter().zip(own).for_each(|(site, component)| self.of_sites[site.index()] = component);
        self
    }

    /// Takes the second half of the sites as the [arrivals](Components::arrivals) of the first.
    pub(crate) fn with_arrivals(mut self) -> Self {
        self.arrivals = Some(self.of_sites.split_off(self.of_sites.len() / 2));
        self
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// The component of `site`.
    #[inline]
    pub fn of(&self, site: SiteId) -> Option<ComponentId> {
        self.of_sites().get(site.index()).copied().filter(|component| component.0 != NONE)
    }

    /// The component of each site. In [`Graph::relay_components`](crate::Graph::relay_components), a
    /// site that does not relay has the number `u32::MAX` here.
    #[inline]
    pub fn of_sites(&self) -> &[ComponentId] {
        bytemuck::cast_slice(&self.of_sites)
    }

    /// If some sites do not relay, the vertex of the DAG at which messages to each site arrive. For
    /// those sites it is not [`Components::of`], which their own messages leave from.
    #[doc(hidden)]
    pub fn arrivals(&self) -> Option<&[ComponentId]> {
        self.arrivals.as_deref().map(bytemuck::cast_slice)
    }

    /// One site's entry in [`Components::arrivals`], or else its component.
    #[doc(hidden)]
    #[inline]
    pub fn arrival(&self, site: SiteId) -> Option<ComponentId> {
        self.arrivals().map_or(self.of(site), |arrivals| arrivals.get(site.index()).copied())
    }

    /// The sites of `component`, in order. The first call sorts all sites, in O(n).
    ///
    /// ```
    /// use tg_graph::{Components, Network, Site, SiteId};
    ///
    /// let components = Components::new(&Network::new([0.0, 9.0, 1.0].map(|x| Site::new([x], 1.0)))?);
    /// let first = components.of(SiteId::new(0)).unwrap();
    /// assert_eq!(components.members(first), [0, 2].map(SiteId::from));
    /// # Ok::<(), tg_graph::NetworkError>(())
    /// ```
    pub fn members(&self, component: ComponentId) -> &[SiteId] {
        let sites = self.of_sites.iter().copied().zip(0..).filter(|&(of, _)| of != NONE);
        let members = get_or_build(&self.members, || Digraph::collect(self.count(), sites));
        bytemuck::cast_slice(members.successors(component.0))
    }

    /// Every component, in order.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = ComponentId> + Clone + use<> {
        (0..self.count() as u32).map(ComponentId)
    }

    /// The number of sites in each component.
    pub fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// A number for each component that depends on the network alone, and so is the same in every
    /// release: from 0, largest first, and equal ones by their first site. `tg components` prints it.
    pub fn stable_numbers(&self) -> Vec<u32> {
        // Whether a site is the first of its component is a coin toss, so no branch depends on it.
        let (mut is_seen, mut order) = (vec![false; self.count()], vec![0; self.count() + 1]);
        let mut len = 0;
        for &component in self.of_sites.iter().filter(|&&component| component != NONE) {
            order[len] = component;
            len += usize::from(!std::mem::replace(&mut is_seen[component as usize], true));
        }
        // A counting sort, in which `next` is the next number for a component of each size.
        let mut next = vec![0; self.sizes.iter().max().map_or(0, |&most| most as usize + 1)];
        for (&size, is_seen) in self.sizes.iter().zip(is_seen) {
            next[size as usize] += u32::from(is_seen);
        }
        next.iter_mut().rfold(0, |larger, count| larger + std::mem::replace(count, larger));
        let mut numbers = vec![NONE; self.count()];
        for &component in &order[..len] {
            let number = &mut next[self.sizes[component as usize] as usize];
            numbers[component as usize] = std::mem::replace(number, *number + 1);
        }
        numbers
    }

    /// The components that no other links into, in order. A message reaches every site exactly when
    /// it starts in each of them.
    pub fn sources(&self) -> Vec<ComponentId> {
        let components = (0..).map(ComponentId).zip(&self.is_entered);
        components.filter(|&(_, &entered)| !entered).map(|(component, _)| component).collect()
    }

    /// A graph on the components with a path wherever the network has one. Its edges lead from
    /// lower numbers to higher ones. An edge that other edges imply may be left out, so there are
    /// only a few a site. It is built on first use, in O(n).
    pub fn dag(&self) -> &Digraph {
        get_or_build(&self.dag, || self.reversed_dag().transpose())
    }

    /// [`Components::dag`] with its edges reversed.
    #[doc(hidden)]
    pub fn reversed_dag(&self) -> &Digraph {
        get_or_build(&self.reversed, || self.incoming.contract(&self.of_pieces, self.count()))
    }

    /// Whether `from` reaches `to`, by one search in O(n). For many questions build an oracle.
    pub fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        let (Some(from), Some(to)) = (self.of(from), self.arrival(to)) else { return false };
        let mut seen = vec![false; self.of_pieces.len()];
        let mut stack =
            Vec::from_iter(self.of_pieces.iter().position(|&c| c == to.0).map(|p| p as u32));
        while let Some(piece) = stack.pop() {
            let component = self.of_pieces[piece as usize];
            if component == from.0 {
                return true;
            }
            if component > from.0 {
                let earlier = self.incoming.successors(piece).iter();
                stack.extend(earlier.filter(|&&p| !std::mem::replace(&mut seen[p as usize], true)));
            }
        }
        false
    }
}
