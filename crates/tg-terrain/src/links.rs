//! All links within a set of stations, or between two sets.

use tg_base::parallel;
use tg_geom::SiteId;

use crate::end::{NEVER, OddLengths, notices};
use crate::pairs::{Found, Link, Pairs};
use crate::{Error, Notice, Settings, Stations, Terrain};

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
        let pairs = Pairs::new(&ground, &ends, sources, targets, settings)?;
        let (found, needs) =
            self.settle(&mut ground, pairs.jobs(), &|ground, jobs| pairs.attempt(ground, jobs))?;
        pairs.refuse_too_many()?;
        needs.refuse_missing()?;
        let mut lengths = OddLengths::default();
        found.iter().for_each(|found| lengths.add(found.lengths));
        let notices = notices(&ground, &ends[first], lengths, settings);
        Ok(Links { rows: in_order(found, ends.len()), step: pairs.rule.step, notices })
    }
}

/// Parts the links of two lists, of which the first has `count` stations.
fn part(Links { rows: mut forward, step, notices }: Links, count: usize) -> LinksBetween {
    let mut backward = forward.split_off(forward.partition_point(|link| link.from.index() < count));
    forward.iter_mut().for_each(|link| link.to = SiteId::new(link.to.get() - count as u32));
    backward.iter_mut().for_each(|link| link.from = SiteId::new(link.from.get() - count as u32));
    LinksBetween { forward, backward, step, notices }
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
