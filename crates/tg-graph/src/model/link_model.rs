//! What counts as a link, and which sites pass messages on.

use std::sync::{Arc, OnceLock};

use tg_base::parallel::get_or_build;
use tg_base::store::{Damaged, Sink, Source};
use tg_geom::SiteId;

use crate::Digraph;

/// What counts as a link, and which sites relay. The default is plain disks, where all sites do.
///
/// A site that does not relay sends and receives, but no path passes through it.
///
/// ```
/// use tg_graph::{LinkModel, SiteId};
///
/// let model = LinkModel::disks().with_two_way().with_relays([true, false]);
/// assert!(model.is_two_way() && !model.relays(SiteId::new(1)));
/// assert_eq!(model.to_string(), "two-way disks with sites that do not relay");
/// ```
#[derive(Clone, Debug, Default)]
pub struct LinkModel {
    two_way: bool,
    listed: Option<Arc<Listed>>,
    relays: Option<Arc<[bool]>>,
}

/// Links in increasing order, without loops and repeats.
#[derive(Debug)]
struct Listed {
    outgoing: Digraph,
    incoming: OnceLock<Digraph>,
}

impl LinkModel {
    /// p links to q when q lies in p's closed disk.
    pub const fn disks() -> Self {
        Self { two_way: false, listed: None, relays: None }
    }

    /// The edges of `links`, whose vertices are the numbers of the sites, replace the disks. Loops
    /// and repeated edges are dropped.
    pub fn listed(links: &Digraph) -> Self {
        // A transpose sorts each row, which puts repeats side by side.
        let sorted = links.transpose();
        let distinct = (0..sorted.vertex_count() as u32).flat_map(|to| {
            let senders = sorted.successors(to).chunk_by(u32::eq).map(|run| run[0]);
            senders.filter(move |&from| from != to).map(move |from| (from, to))
        });
        let outgoing = Digraph::collect(links.vertex_count(), distinct);
        Self {
            listed: Some(Arc::new(Listed { outgoing, incoming: OnceLock::new() })),
            ..Self::disks()
        }
    }

    /// This model, where a link counts only if the link back exists too.
    #[must_use]
    pub fn with_two_way(self) -> Self {
        let listed = self.listed_links().and_then(|links| {
            let has_way_back =
                |&(from, to): &(u32, u32)| links.successors(to).binary_search(&from).is_ok();
            Self::listed(&Digraph::collect(
                links.vertex_count(),
                links.edges().filter(has_way_back),
            ))
            .listed
        });
        Self { two_way: true, listed, ..self }
    }

    /// This model, where only some sites relay: `relays` says so for each site, in order.
    #[must_use]
    pub fn with_relays(self, relays: impl IntoIterator<Item = bool>) -> Self {
        let relays: Arc<[bool]> = relays.into_iter().collect();
        Self { relays: relays.contains(&false).then_some(relays), ..self }
    }

    /// Whether these are one-way disks that all relay, which is what spanners, separators and the
    /// published oracles are about.
    pub fn is_plain(&self) -> bool {
        !self.two_way && self.listed.is_none() && self.relays.is_none()
    }

    /// Whether a link counts only if the link back exists too.
    pub fn is_two_way(&self) -> bool {
        self.two_way
    }

    /// The links that replace the disks, with each row in increasing order.
    pub fn listed_links(&self) -> Option<&Digraph> {
        Some(&self.listed.as_ref()?.outgoing)
    }

    /// [`LinkModel::listed_links`], reversed.
    #[doc(hidden)]
    pub fn listed_links_reversed(&self) -> Option<&Digraph> {
        let listed = self.listed.as_ref()?;
        Some(get_or_build(&listed.incoming, || listed.outgoing.transpose()))
    }

    /// Whether a path may pass through `site`.
    #[inline]
    pub fn relays(&self, site: SiteId) -> bool {
        self.relays.as_ref().is_none_or(|relays| relays.get(site.index()) == Some(&true))
    }

    /// Whether each site relays; `None` if all do.
    #[doc(hidden)]
    pub fn relay_flags(&self) -> Option<&[bool]> {
        self.relays.as_deref()
    }
}

const TWO_WAY: &str = "model.two_way";
const RELAYS: &str = "model.relays";
const LINKS: &str = "model.links";

#[doc(hidden)]
impl LinkModel {
    /// Plain disks write nothing.
    pub fn save(&self, sink: &mut impl Sink) {
        self.two_way.then(|| sink.put::<u8>(TWO_WAY, &[]));
        self.relay_flags().inspect(|flags| sink.put::<u8>(RELAYS, bytemuck::cast_slice(flags)));
        let pairs = |links: &Digraph| Vec::from_iter(links.edges().map(<[u32; 2]>::from));
        self.listed_links().inspect(|links| sink.put(LINKS, &pairs(links)));
    }

    /// The model of `count` sites.
    pub fn load(source: &impl Source, count: usize) -> Result<Self, Damaged> {
        let mut model = Self::disks();
        if let Some(pairs) = source.optional::<[u32; 2]>(LINKS)? {
            Damaged::unless(pairs.as_flattened().iter().all(|&end| (end as usize) < count), LINKS)?;
            model = Self::listed(&Digraph::collect(count, pairs.iter().map(|&pair| pair.into())));
        }
        if let Some(flags) = source.optional::<u8>(RELAYS)? {
            Damaged::unless(flags.len() == count, RELAYS)?;
            model = model.with_relays(flags.iter().map(|&flag| flag != 0));
        }
        Ok(if source.has(TWO_WAY) { model.with_two_way() } else { model })
    }
}

impl std::fmt::Display for LinkModel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let way = if self.two_way { "two-way " } else { "" };
        let links = if self.listed.is_some() { "listed links" } else { "disks" };
        let relays = if self.relays.is_some() { " with sites that do not relay" } else { "" };
        write!(f, "{way}{links}{relays}")
    }
}
