//! The user's names for the sites.

mod hint;
mod index;
mod names;
mod run;
mod saved;

use std::borrow::Cow;
use std::hint::black_box;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use tg_base::parallel::{self, GRAIN};
use tg_base::store::Array;
use tg_geom::SiteId;
use unicode_normalization::UnicodeNormalization;

use index::Index;
pub(crate) use names::Labels;
use names::Names;
pub(crate) use run::IdRun;

use crate::ReadError;

/// The id of each site, as text.
///
/// Ids that count up by one take no memory. Others take their bytes and 16 more a site.
#[derive(Clone, Debug)]
pub struct Ids {
    count: usize,
    form: Form,
    /// The ids of rows that are in the file but are no sites.
    left_out: Option<Arc<Self>>,
    names: Option<Arc<Names>>,
}

#[derive(Clone, Debug)]
enum Form {
    Counting { first: u64 },
    Text { bytes: Array<u8>, bounds: Array<u64>, index: OnceLock<Index> },
}

/// Id `i` is `bytes[bounds[i]..bounds[i + 1]]`.
#[derive(Clone, Copy)]
struct List<'a> {
    bytes: &'a [u8],
    bounds: &'a [u64],
}

impl<'a> List<'a> {
    #[inline]
    fn get(self, index: usize) -> &'a [u8] {
        &self.bytes[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    fn len(self) -> usize {
        self.bounds.len() - 1
    }

    fn blocks(self) -> impl Iterator<Item = Range<usize>> {
        let count = self.len();
        (0..count).step_by(GRAIN).map(move |start| start..count.min(start + GRAIN))
    }
}

impl Ids {
    fn new(count: usize, form: Form) -> Self {
        Self { count, form, left_out: None, names: None }
    }

    /// The ids `0` to `count - 1`.
    pub fn counting(count: usize) -> Self {
        Self::new(count, Form::Counting { first: 0 })
    }

    /// These ids, which may repeat.
    pub fn listing<'a>(ids: impl Iterator<Item = &'a [u8]>) -> Self {
        let mut run = IdRun::default();
        ids.for_each(|id| run.push(id));
        IdRun::join(vec![run])
    }

    /// The number of ids.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The id of a site.
    pub fn get(&self, site: SiteId) -> Option<Cow<'_, str>> {
        (site.index() < self.count).then(|| match &self.form {
            Form::Counting { first } => (first + u64::from(site.get())).to_string().into(),
            Form::Text { bytes, bounds, .. } => {
                String::from_utf8_lossy(List { bytes, bounds }.get(site.index()))
            }
        })
    }

    /// The site with this id, in O(1) expected. The first call may build a table in O(n).
    /// Accented letters match whether they are written as one character or as two.
    pub fn find(&self, id: &str) -> Option<SiteId> {
        self.find_all(&[id.trim().as_bytes()])[0]
    }

    /// [`Ids::find`], or else the one site with this name. The error suggests an id that resembles this one.
    ///
    /// # Errors
    /// If no site has this id.
    pub fn require(&self, id: &str) -> Result<SiteId, ReadError> {
        let unknown =
            || ReadError::UnknownId { id: id.to_owned(), hint: self.hint(id).to_string() };
        self.find(id).or_else(|| self.find_name(id)).ok_or_else(unknown)
    }

    /// [`Ids::find`] for many ids, whose cache misses then overlap.
    pub(crate) fn find_all(&self, ids: &[impl AsRef<[u8]>]) -> Vec<Option<SiteId>> {
        let Some((list, index)) = self.indexed() else {
            let site = |id: &[u8]| {
                let offset = run::whole_number(id)?.checked_sub(self.first()?)?;
                (offset < self.count as u64).then_some(SiteId::new(offset as u32))
            };
            return ids.iter().map(|id| site(id.as_ref())).collect();
        };
        let mut sites = index.find_all(list, ids);
        for (site, id) in sites.iter_mut().zip(ids).filter(|(site, _)| site.is_none()) {
            let id = String::from_utf8_lossy(id.as_ref()).replace('\u{a0}', " ");
            let forms: [String; 2] = [id.nfc().collect(), id.nfd().collect()];
            *site = index.find_all(list, &forms).into_iter().flatten().next();
        }
        sites
    }

    /// Builds the table now, so that many threads do not each build it.
    pub(crate) fn prepare(&self) {
        self.indexed();
        self.left_out.iter().for_each(|gone| gone.prepare());
    }

    fn indexed(&self) -> Option<(List<'_>, &Index)> {
        let Form::Text { bytes, bounds, index } = &self.form else { return None };
        let list = List { bytes, bounds };
        Some((list, parallel::get_or_build(index, || Index::build(list).0)))
    }

    fn first(&self) -> Option<u64> {
        if let Form::Counting { first } = self.form { Some(first) } else { None }
    }

    /// Reads these ids into the cache together, which is far quicker than missing one at a time.
    pub fn warm(&self, sites: impl Iterator<Item = SiteId> + Clone) {
        if let Form::Text { bytes, bounds, .. } = &self.form {
            let (bytes, bounds) = (&**bytes, &**bounds);
            let starts = sites.filter_map(|site| bounds.get(site.index()).copied());
            black_box(starts.clone().fold(0, u64::wrapping_add));
            black_box(
                starts
                    .filter_map(|start| bytes.get(start as usize))
                    .fold(0, |sum, byte| sum ^ byte),
            );
        }
    }

    /// Hands the id of `site` to `take` without allocating, and says whether it is only digits.
    #[inline]
    pub fn with(&self, site: SiteId, take: impl FnOnce(&[u8], bool)) {
        match &self.form {
            _ if site.index() >= self.count => take(&[], false),
            Form::Counting { first } => {
                take(itoa::Buffer::new().format(first + u64::from(site.get())).as_bytes(), true);
            }
            Form::Text { bytes, bounds, .. } => {
                take(List { bytes, bounds }.get(site.index()), false)
            }
        }
    }

    /// Each site whose id an earlier one has, with the earliest of those, in order.
    pub fn repeats(&self) -> Vec<(SiteId, SiteId)> {
        let Form::Text { bytes, bounds, index } = &self.form else { return Vec::new() };
        let list = List { bytes, bounds };
        // Ids that rise, as `a9` and `a10` do, are distinct without a table.
        let key = |at: usize| (list.get(at).len(), list.get(at));
        let rises =
            |block: Range<usize>| block.skip_while(|&at| at == 0).all(|at| key(at - 1) < key(at));
        if !parallel::map(list.blocks(), rises).contains(&false) {
            return Vec::new();
        }
        let (built, repeats) = Index::build(list);
        _ = index.set(built);
        repeats
    }

    /// The ids of the sites that stay. The others are remembered as left out.
    pub fn only(&self, stays: &[bool]) -> Self {
        let [mut gone, mut kept] = [IdRun::default(), IdRun::default()];
        for (site, &stays) in (0..).zip(stays) {
            self.with(SiteId::new(site), |id, _| if stays { kept.push(id) } else { gone.push(id) });
        }
        self.succeeded_by(vec![kept]).leaving_out(gone)
    }

    /// These ids, and then `more`.
    pub(crate) fn followed_by(&self, more: IdRun) -> Self {
        let mut own = IdRun::default();
        (0..self.count as u32).for_each(|site| self.with(SiteId::new(site), |id, _| own.push(id)));
        self.succeeded_by(vec![own, more])
    }

    /// The ids in `runs`, with all that these know beside their own.
    fn succeeded_by(&self, runs: Vec<IdRun>) -> Self {
        Self { left_out: self.left_out.clone(), names: self.names.clone(), ..IdRun::join(runs) }
    }

    /// These ids, which remember `gone` as left out too.
    pub(crate) fn leaving_out(self, gone: IdRun) -> Self {
        let gone = Self { left_out: self.left_out, ..IdRun::join(vec![gone]) };
        Self { left_out: Some(Arc::new(gone)), ..self }
    }

    /// Whether a row that is no site has this id.
    pub(crate) fn was_left_out(&self, id: &str) -> bool {
        self.left_out.as_ref().is_some_and(|gone| gone.find(id).is_some() || gone.was_left_out(id))
    }
}
