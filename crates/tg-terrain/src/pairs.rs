//! The pairs of stations that are in range of each other, judged in jobs.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use tg_base::memory;
use tg_base::parallel::{self, Pool};
use tg_base::progress::Meter;
use tg_geom::tree::SiteTree;
use tg_geom::{Network, Site, SiteId, sphere};

use crate::end::{End, OddLengths};
use crate::fast::{Judge, Scratch, Targets};
use crate::ground::{Ground, LayerId, Needs};
use crate::reach::Rivals;
use crate::rule::Rule;
use crate::{Error, Settings};

/// The sources of one job.
const SOURCES: usize = 32;

/// A box of the tree with no more targets than this is taken whole.
const SMALL_BOX: usize = 128;

static JUDGING: Meter = Meter::new();

/// An end, and the first slot that it is paired with. Within one set, that is after its own.
type Source = (usize, usize);

/// One station reaches another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The sender's place in its list.
    pub from: SiteId,
    /// The receiver's place in its list.
    pub to: SiteId,
    /// The dB to spare after the fade margin, from 0 up; `None` without a frequency.
    pub margin: Option<f32>,
    /// Whether the ray passes above all ground and clutter.
    pub line_of_sight: bool,
}

/// What a job found.
#[derive(Default)]
pub(crate) struct Found {
    pub links: Vec<Link>,
    pub lengths: OddLengths,
}

/// The pairs to judge, in jobs.
pub(crate) struct Pairs<'a> {
    ends: &'a [End],
    pub rule: Rule,
    /// For each end, the chord beyond which it sends to nobody.
    reaches: Vec<f64>,
    /// The targets, with those chords for radii.
    network: Network<3>,
    /// The end in each slot of the network's tree.
    slots: Vec<usize>,
    /// A job's sources stand on one layer.
    jobs: Vec<(Option<LayerId>, Vec<Source>)>,
    links: AtomicUsize,
    most_links: usize,
}

impl<'a> Pairs<'a> {
    pub fn new(
        ground: &Ground,
        ends: &'a [End],
        sources: Range<usize>,
        targets: Range<usize>,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let rivals = Rivals::of(ends, settings);
        let reaches = Vec::from_iter(ends.iter().map(|end| rivals.chord(end)));
        let sites = targets.clone().map(|end| Site::new(ends[end].position, reaches[end]));
        let network = Network::new(sites).map_err(|error| Error::mismatch(error.to_string()))?;
        let slots =
            Vec::from_iter(network.tree().ids().iter().map(|id| targets.start + id.index()));
        let span = tg_geom::bounds::Bounds::of(ends.iter().map(|end| end.position));
        let longest =
            reaches.iter().copied().fold(0.0, f64::max).min(span.diameter_squared().sqrt());
        let rule = Rule::new(ground, settings, sphere::arc(longest))?;

        let paired = match sources == targets {
            true => Vec::from_iter(slots.iter().copied().zip(1..)),
            false => Vec::from_iter(sources.map(|source| (source, 0))),
        };
        let mut by_layer: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for source in paired {
            by_layer.entry(ground.layer_at(ends[source.0].place)).or_default().push(source);
        }
        let mut jobs = Vec::new();
        for (layer, sources) in by_layer {
            let together = if slots.len() > 16 * sources.len() { 1 } else { SOURCES };
            jobs.extend(sources.chunks(together).map(|sources| (layer, sources.to_vec())));
        }
        // They are held twice while they are sorted.
        let most_links = match ends.len() {
            ..1000 => usize::MAX,
            _ => (memory::default_budget() / (2 * size_of::<Link>() as u64)) as usize,
        };
        Ok(Self {
            ends,
            rule,
            reaches,
            network,
            slots,
            jobs,
            links: AtomicUsize::new(0),
            most_links,
        })
    }

    pub fn jobs(&self) -> usize {
        self.jobs.len()
    }

    /// Fails if jobs were left undone because the links outgrew the memory.
    pub fn refuse_too_many(&self) -> Result<(), Error> {
        if self.links.load(Ordering::Relaxed) > self.most_links {
            return Err(Error::TooManyLinks { links: self.most_links });
        }
        Ok(())
    }

    pub fn attempt(&self, ground: &Ground, jobs: &[usize]) -> Vec<(Found, Needs)> {
        let _running = JUDGING.start(jobs.len());
        let places = Vec::from_iter(self.ends.iter().map(|end| end.place));
        let in_slots = Vec::from_iter(self.slots.iter().map(|&end| self.ends[end]));
        let (pool, mut targets, mut results) = (Pool::default(), Targets::default(), Vec::new());
        for jobs in jobs.chunk_by(|&a, &b| self.jobs[a].0 == self.jobs[b].0) {
            let judge = Judge::new(ground, self.jobs[jobs[0]].0, self.rule, &places);
            targets.fill(&judge, &in_slots);
            results.extend(parallel::map(jobs, |&job| {
                let result = pool.with(Box::<Scratch>::default, |scratch| {
                    self.run(job, &judge, &targets, scratch)
                });
                JUDGING.advance(1);
                result
            }));
        }
        results
    }

    fn run(
        &self,
        job: usize,
        judge: &Judge<'_>,
        targets: &Targets,
        scratch: &mut Scratch,
    ) -> (Found, Needs) {
        let (mut found, mut needs) = (Found::default(), Needs::default());
        if self.links.load(Ordering::Relaxed) > self.most_links {
            return (found, needs);
        }
        let sources = &self.jobs[job].1;
        let paired = sources.iter().map(|&(source, first)| {
            let disk = Site::new(self.ends[source].position, self.reaches[source]);
            (&self.ends[source], spans(self.network.tree(), &disk, first).into())
        });
        for (source, slot, verdict) in judge.judge(paired.collect(), targets, scratch, &mut needs) {
            let (source, target) = (sources[source].0, self.slots[slot]);
            for [from, to] in [[source, target], [target, source]] {
                let budget = self.ends[from].budget(&self.ends[to]);
                if self.rule.links(verdict, budget) {
                    found.links.push(Link {
                        from: SiteId::new(from as u32),
                        to: SiteId::new(to as u32),
                        margin: self.rule.model.map(|_| (budget - verdict.loss) as f32),
                        line_of_sight: verdict.line_of_sight,
                    });
                    found.lengths.count(self.ends[from].disk.distance(&self.ends[to].position));
                }
            }
        }
        if needs.wants.is_empty() {
            self.links.fetch_add(found.links.len(), Ordering::Relaxed);
        }
        found.links.shrink_to_fit();
        (found, needs)
    }
}

/// The slots from `first` on whose sites may be in `disk`, or may have its centre in theirs.
fn spans(tree: &SiteTree<3>, disk: &Site<3>, first: usize) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut pending = Vec::from_iter((!tree.nodes().is_empty()).then_some(0));
    while let Some(index) = pending.pop() {
        let (node, slots) = (&tree.nodes()[index], tree.nodes()[index].slots());
        if slots.end <= first
            || !node.bounds.may_meet(&disk.position, disk.radius.max(node.max_radius))
        {
            continue;
        }
        let is_whole =
            slots.len() <= SMALL_BOX || node.bounds.surely_inside(&disk.position, disk.radius);
        match (node.children(index), spans.last_mut()) {
            (Some([low, high]), _) if !is_whole => pending.extend([high, low]),
            (_, Some(last)) if last.end == slots.start => last.end = slots.end,
            _ => spans.push(slots.start.max(first)..slots.end),
        }
    }
    spans
}
