//! All links within a set of stations, or between two sets.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use tg_base::memory;
use tg_base::parallel::{self, Pool};
use tg_base::progress::Meter;
use tg_geom::tree::SiteTree;
use tg_geom::{Network, Site, SiteId, sphere};

use crate::end::{End, NEVER, OddLengths, notices};
use crate::fast::{Judge, Scratch, Targets};
use crate::ground::{Ground, LayerId, Needs};
use crate::reach::Rivals;
use crate::rule::Rule;
use crate::{Error, Notice, Settings, Stations, Terrain};

/// The sources of one job.
const SOURCES: usize = 16;

/// A box of the tree with no more targets than this is taken whole.
const SMALL_BOX: usize = 128;

static JUDGING: Meter = Meter::new();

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

/// All links within a set of stations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Links {
    /// By sender, and then by receiver.
    pub rows: Vec<Link>,
    /// The step that was used, in metres.
    pub step: f64,
    /// What a user should know.
    pub notices: Vec<Notice>,
}

/// Which links between two sets are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From the first set to the second.
    Forward,
    /// From the second set to the first.
    Backward,
    /// Both, for about the cost of one.
    Both,
}

/// The links between two sets of stations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinksBetween {
    /// From the first set to the second: by sender, and then by receiver.
    pub forward: Vec<Link>,
    /// From the second set to the first, in the same kind of order.
    pub backward: Vec<Link>,
    /// The step that was used, in metres.
    pub step: f64,
    /// What a user should know. Only the stations of the first set are counted or doubted.
    pub notices: Vec<Notice>,
}

impl Terrain {
    /// Every link between two of the stations. With a frequency, p links to q if the margin is at
    /// least 0, and without one if there is a line of sight; and only if q is in p's disk, if any.
    ///
    /// The margins are within 0.01 dB of those of [`Terrain::profile`], and the same on any number
    /// of threads. A pair in range takes some nanoseconds to refuse, and a link O(length / step).
    ///
    /// # Errors
    /// If a number is out of range, or if ground is missing or cannot be read: that under a station,
    /// or on a path that the known ground does not rule out.
    pub fn links<'a>(
        &self,
        stations: impl Into<Stations<'a>>,
        settings: &Settings,
    ) -> Result<Links, Error> {
        self.find_links(&[stations.into()], Direction::Both, settings)
    }

    /// The links between a station of `first` and one of `second`, as [`Terrain::links`] decides
    /// them. Either set may be much the larger.
    ///
    /// # Errors
    /// As for [`Terrain::links`].
    pub fn links_between<'a>(
        &self,
        first: impl Into<Stations<'a>>,
        second: impl Into<Stations<'a>>,
        direction: Direction,
        settings: &Settings,
    ) -> Result<LinksBetween, Error> {
        let lists = [first.into(), second.into()];
        Ok(part(self.find_links(&lists, direction, settings)?, lists[0].list.len()))
    }

    /// The links within one list or between two, whose stations are numbered one after another.
    fn find_links(
        &self,
        lists: &[Stations<'_>],
        direction: Direction,
        settings: &Settings,
    ) -> Result<Links, Error> {
        let mut ground = self.ground();
        let mut ends = self.ends(&mut ground, lists, settings)?;
        let (first, second) = (0..lists[0].list.len(), lists[0].list.len()..ends.len());
        match direction {
            Direction::Forward => ends[second.clone()].iter_mut().for_each(|end| end.send = NEVER),
            Direction::Backward => ends[first.clone()].iter_mut().for_each(|end| end.send = NEVER),
            Direction::Both => {}
        }
        let (sources, targets) = match lists.len() {
            1 => (first.clone(), first.clone()),
            // Targets share vectors, so they should be the many.
            _ if first.len() <= second.len() => (first.clone(), second),
            _ => (second, first.clone()),
        };
        let search = Search::new(&ground, &ends, sources, targets, settings)?;
        let (found, needs) = self
            .settle(&mut ground, search.jobs.len(), &|ground, jobs| search.attempt(ground, jobs))?;
        let links = search.links.load(Ordering::Relaxed);
        if links > search.most_links {
            return Err(Error::TooManyLinks { links: search.most_links });
        }
        needs.refuse_missing()?;
        let mut lengths = OddLengths::default();
        found.iter().for_each(|found| lengths.add(found.lengths));
        let notices = notices(&ground, &ends[first], lengths, settings);
        Ok(Links { rows: in_order(found, ends.len()), step: search.rule.step, notices })
    }
}

/// Parts the links of two lists, of which the first has `count` stations.
fn part(Links { rows: mut forward, step, notices }: Links, count: usize) -> LinksBetween {
    let mut backward = forward.split_off(forward.partition_point(|link| link.from.index() < count));
    forward.iter_mut().for_each(|link| link.to = SiteId::new(link.to.get() - count as u32));
    backward.iter_mut().for_each(|link| link.from = SiteId::new(link.from.get() - count as u32));
    LinksBetween { forward, backward, step, notices }
}

/// What a job found.
#[derive(Default)]
struct Found {
    links: Vec<Link>,
    lengths: OddLengths,
}

fn in_order(found: Vec<Found>, stations: usize) -> Vec<Link> {
    let mut counts = vec![0; stations];
    found.iter().flat_map(|found| &found.links).for_each(|link| counts[link.from.index()] += 1);
    let Some(&any) = found.iter().find_map(|found| found.links.first()) else { return Vec::new() };
    let mut next = Vec::from_iter(parallel::prefix_sums(counts.iter().copied()));
    let mut rows = vec![any; next[stations]];
    for link in found.into_iter().flat_map(|found| found.links) {
        rows[next[link.from.index()]] = link;
        next[link.from.index()] += 1;
    }
    let mut senders = parallel::split(&mut rows, counts.into_iter());
    parallel::map(senders.chunks_mut(64), |senders| {
        senders.iter_mut().for_each(|links| links.sort_unstable_by_key(|link| link.to));
    });
    rows
}

/// The pairs to judge, in jobs.
struct Search<'a> {
    ends: &'a [End],
    rule: Rule,
    /// For each end, the chord beyond which it sends to nobody.
    reaches: Vec<f64>,
    /// The targets, with those chords for radii.
    network: Network<3>,
    /// The end in each slot of the network's tree.
    slots: Vec<usize>,
    /// Each source with the first slot that it is paired with. Within one set, that is after its own.
    jobs: Vec<(Option<LayerId>, Vec<(usize, usize)>)>,
    links: AtomicUsize,
    most_links: usize,
}

impl<'a> Search<'a> {
    fn new(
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

    fn attempt(&self, ground: &Ground, jobs: &[usize]) -> Vec<(Found, Needs)> {
        let _running = JUDGING.start(jobs.len());
        let places = Vec::from_iter(self.ends.iter().map(|end| end.place));
        let in_slots = Vec::from_iter(self.slots.iter().map(|&end| self.ends[end]));
        let (pool, mut targets, mut results) = (Pool::default(), Targets::default(), Vec::new());
        for jobs in jobs.chunk_by(|&a, &b| self.jobs[a].0 == self.jobs[b].0) {
            let judge = Judge::new(ground, self.jobs[jobs[0]].0, self.rule, &places);
            targets.fill(&judge, &in_slots);
            results.extend(parallel::map(jobs, |&job| {
                let result =
                    pool.with(Box::default, |scratch| self.run(job, &judge, &targets, scratch));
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
        scratch: &mut Box<Scratch>,
    ) -> (Found, Needs) {
        let (mut found, mut needs) = (Found::default(), Needs::default());
        if self.links.load(Ordering::Relaxed) > self.most_links {
            return (found, needs);
        }
        for &(source, first) in &self.jobs[job].1 {
            let disk = Site::new(self.ends[source].position, self.reaches[source]);
            let spans = spans(self.network.tree(), &disk, first);
            judge.judge(&self.ends[source], targets, &spans, scratch, &mut needs);
            for &(slot, verdict) in &scratch.found {
                let target = self.slots[slot as usize];
                let before = found.links.len();
                for [from, to] in [[source, target], [target, source]] {
                    let budget = self.ends[from].budget(&self.ends[to]);
                    if self.rule.links(verdict, budget) {
                        found.links.push(Link {
                            from: SiteId::new(from as u32),
                            to: SiteId::new(to as u32),
                            margin: self.rule.model.map(|_| (budget - verdict.loss) as f32),
                            line_of_sight: verdict.line_of_sight,
                        });
                    }
                }
                found
                    .lengths
                    .count(disk.distance(&self.ends[target].position), found.links.len() - before);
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
