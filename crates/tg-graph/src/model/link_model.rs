//! What counts as a link, and which sites pass messages on.
//!
//! Only this file knows the kinds of link model. It tells all other code their [abilities](crate::ability).

// A wildcard would answer for a new kind as if it were one of these.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

use std::sync::Arc;

use tg_base::store::{Damaged, Sink, Source};
use tg_geom::SiteId;

use super::predicted::{self, LinkQuality, Predicted, load_links, save_links};
use crate::Digraph;
use crate::ability::{CoveredRegion, LinkRows, NewLinks, Radii, SiteLinks};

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
    kind: Kind,
    two_way: bool,
    relays: Relays,
}

/// What decides a link.
#[derive(Clone, Debug, Default)]
enum Kind {
    #[default]
    Disks,
    Listed(Arc<LinkRows>),
    Predicted(Arc<Predicted>),
}

/// Which sites pass messages on.
#[derive(Clone, Debug, Default)]
enum Relays {
    /// All do, in a network of any size.
    #[default]
    Any,
    /// A list of this length said that all do.
    All(usize),
    /// Those with a flag, which some lack.
    Flagged(Arc<[bool]>),
}

impl LinkModel {
    /// p links to q when q lies in p's closed disk.
    pub const fn disks() -> Self {
        Self { kind: Kind::Disks, two_way: false, relays: Relays::Any }
    }

    /// The edges of `links`, whose vertices are the numbers of the sites, replace the disks. Loops
    /// and repeated edges are dropped.
    pub fn listed(links: &Digraph) -> Self {
        Self { kind: Kind::Listed(Arc::new(LinkRows::new(links))), ..Self::disks() }
    }

    /// This model, where a link counts only if the link back exists too.
    #[must_use]
    pub fn with_two_way(self) -> Self {
        let kind = match self.kind {
            Kind::Disks => Kind::Disks,
            Kind::Listed(rows) => Kind::Listed(Arc::new(rows.two_way())),
            Kind::Predicted(all) => {
                Kind::Predicted(Arc::new(Predicted::new(all.rows.two_way(), &mut |from, to| {
                    all.quality(from, to)
                })))
            }
        };
        Self { kind, two_way: true, ..self }
    }

    /// This model, where only some sites relay: `relays` says so for each site, in order.
    #[must_use]
    pub fn with_relays(self, relays: impl IntoIterator<Item = bool>) -> Self {
        Self { relays: Relays::new(relays.into_iter().collect()), ..self }
    }

    /// Whether these are one-way disks that all relay, which is what spanners, separators and the
    /// published oracles are about.
    pub fn is_plain(&self) -> bool {
        match self.kind {
            Kind::Disks => !self.two_way && self.relay_flags().is_none(),
            Kind::Listed(_) | Kind::Predicted(_) => false,
        }
    }

    /// Whether a link counts only if the link back exists too.
    pub fn is_two_way(&self) -> bool {
        self.two_way
    }

    /// The links that replace the disks, with each row in increasing order.
    pub fn listed_links(&self) -> Option<&Digraph> {
        match self.site_links() {
            SiteLinks::Disks => None,
            SiteLinks::Rows(rows) => Some(rows.outgoing()),
        }
    }

    /// The margin and the line of sight of a link over terrain. There is none for two sites that are
    /// not linked, nor under another model.
    pub fn quality(&self, from: SiteId, to: SiteId) -> Option<LinkQuality> {
        match &self.kind {
            Kind::Disks | Kind::Listed(_) => None,
            Kind::Predicted(all) if from.index() >= all.rows.outgoing().vertex_count() => None,
            Kind::Predicted(all) => all.quality(from.get(), to.get()),
        }
    }

    /// Whether a path may pass through `site`.
    #[inline]
    pub fn relays(&self, site: SiteId) -> bool {
        self.relay_flags().is_none_or(|flags| flags.get(site.index()) == Some(&true))
    }

    /// A number of sites that this model is about, if one is not `count`.
    pub(super) fn other_site_count(&self, count: usize) -> Option<usize> {
        let Self { kind, two_way: _, relays } = self;
        let of_links = match kind {
            Kind::Disks => count,
            Kind::Listed(rows) => rows.outgoing().vertex_count(),
            Kind::Predicted(all) => all.rows.outgoing().vertex_count(),
        };
        let of_relays = match relays {
            Relays::Any => count,
            Relays::All(len) => *len,
            Relays::Flagged(flags) => flags.len(),
        };
        [of_links, of_relays].into_iter().find(|&own| own != count)
    }
}

impl Relays {
    fn new(flags: Vec<bool>) -> Self {
        if flags.contains(&false) { Self::Flagged(flags.into()) } else { Self::All(flags.len()) }
    }
}

const TWO_WAY: &str = "model.two_way";
const RELAYS: &str = "model.relays";
const LINKS: &str = "model.links";

/// For the other tg crates.
#[doc(hidden)]
impl LinkModel {
    /// The section of an index without which a reader would take the model for disks.
    pub const PREDICTED_SECTION: &'static str = predicted::LINKS;

    /// Links over terrain, whose rows are in increasing order and have no loops. `qualities` has one for
    /// each, in that order.
    pub fn predicted(links: &Digraph, qualities: &mut dyn Iterator<Item = LinkQuality>) -> Self {
        let all = Predicted::new(LinkRows::new(links), &mut |_, _| qualities.next());
        Self { kind: Kind::Predicted(Arc::new(all)), ..Self::disks() }
    }

    #[inline]
    pub fn site_links(&self) -> SiteLinks<'_> {
        match &self.kind {
            Kind::Disks => SiteLinks::Disks,
            Kind::Listed(rows) => SiteLinks::Rows(rows),
            Kind::Predicted(all) => SiteLinks::Rows(&all.rows),
        }
    }

    pub fn new_links(&self) -> NewLinks {
        match self.kind {
            Kind::Disks => NewLinks::BySiteTree,
            Kind::Listed(_) => NewLinks::Refused,
            Kind::Predicted(_) => NewLinks::ByLoss,
        }
    }

    pub fn covered_region(&self) -> CoveredRegion {
        match self.kind {
            Kind::Disks => CoveredRegion::Disks,
            Kind::Listed(_) => CoveredRegion::Refused,
            Kind::Predicted(_) => CoveredRegion::Grid,
        }
    }

    pub fn radii(&self) -> Radii {
        match self.kind {
            Kind::Disks => Radii::DecideLinks,
            Kind::Listed(_) => Radii::Ignored,
            Kind::Predicted(_) => Radii::LimitLinks,
        }
    }

    /// One word for the kind, to print. To decide anything, ask for an ability.
    pub fn kind_name(&self) -> &'static str {
        match self.kind {
            Kind::Disks => "disks",
            Kind::Listed(_) => "listed",
            Kind::Predicted(_) => "predicted",
        }
    }

    /// Whether each site relays; `None` if all do.
    #[inline]
    pub fn relay_flags(&self) -> Option<&[bool]> {
        match &self.relays {
            Relays::Any | Relays::All(_) => None,
            Relays::Flagged(flags) => Some(flags),
        }
    }

    /// The model of these sites alone, which are distinct sites of its network. They are numbered in
    /// this order, as in `Network::subset`.
    #[must_use]
    pub fn subset(&self, sites: &[SiteId]) -> Self {
        let Self { kind, two_way, relays } = self;
        let among =
            |rows: &LinkRows| LinkRows::new(&rows.outgoing().induced(bytemuck::cast_slice(sites)));
        let kind = match kind {
            Kind::Disks => Kind::Disks,
            Kind::Listed(rows) => Kind::Listed(Arc::new(among(rows))),
            Kind::Predicted(all) => {
                let old = |site: u32| sites[site as usize].get();
                let mut quality = |from, to| all.quality(old(from), old(to));
                Kind::Predicted(Arc::new(Predicted::new(among(&all.rows), &mut quality)))
            }
        };
        let relays = match relays {
            Relays::Any => Relays::Any,
            Relays::All(_) => Relays::All(sites.len()),
            Relays::Flagged(flags) => {
                Relays::new(sites.iter().map(|site| flags[site.index()]).collect())
            }
        };
        Self { kind, two_way: *two_way, relays }
    }

    /// These links in place of those of `old`: two-way if either model is, and with the relays of `old`.
    #[must_use]
    pub fn with_rules_of(self, old: &Self) -> Self {
        let Self { kind: _, two_way, relays } = old;
        let model = Self { kind: self.kind, two_way: self.two_way, relays: relays.clone() };
        if *two_way { model.with_two_way() } else { model }
    }

    /// Plain disks write nothing.
    pub fn save(&self, sink: &mut impl Sink) {
        let Self { kind, two_way, relays } = self;
        if *two_way {
            sink.put::<u8>(TWO_WAY, &[]);
        }
        match relays {
            Relays::Any | Relays::All(_) => {}
            Relays::Flagged(flags) => sink.put::<u8>(RELAYS, bytemuck::cast_slice(flags)),
        }
        match kind {
            Kind::Disks => {}
            Kind::Listed(rows) => save_links(LINKS, rows, sink),
            Kind::Predicted(all) => all.save(sink),
        }
    }

    /// The model of `count` sites.
    pub fn load(source: &impl Source, count: usize) -> Result<Self, Damaged> {
        let mut model = Self::disks();
        if source.has(LINKS) {
            model.kind = Kind::Listed(Arc::new(load_links(LINKS, source, count)?));
        } else if source.has(predicted::LINKS) {
            model.kind = Kind::Predicted(Arc::new(Predicted::load(source, count)?));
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
        let links = match self.kind {
            Kind::Disks => "disks",
            Kind::Listed(_) => "listed links",
            Kind::Predicted(_) => "predicted links",
        };
        let relays =
            if self.relay_flags().is_some() { " with sites that do not relay" } else { "" };
        write!(f, "{way}{links}{relays}")
    }
}
