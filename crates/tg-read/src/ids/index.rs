//! A hash table from ids to sites, in two flat arrays whose contents depend on the ids alone.
//!
//! The table is cut into parts that fit a core's cache, which threads fill apart. Each part is
//! probed linearly and is at most half full. A slot holds a site's number plus one, and in the bits
//! left over some of the id's hash, so that a probe seldom has to look at the wrong id.

use tg_base::parallel;
use tg_base::random::mix;
use tg_base::store::Array;
use tg_geom::SiteId;

use super::List;

/// Ids are hashed, and sorted by part, in blocks of this many. A part has about as many.
const BLOCK: usize = 1 << 15;
const MOST_PARTS: usize = 1 << 10;

#[derive(Clone, Debug)]
pub(super) struct Index {
    /// Part `p` is `slots[starts[p]..starts[p + 1]]`.
    starts: Array<u64>,
    slots: Array<u32>,
}

#[inline]
fn hash(id: &[u8]) -> u64 {
    let (words, tail) = id.as_chunks();
    let last = match (id.last_chunk(), tail.first_chunk().zip(tail.last_chunk())) {
        (Some(&last), _) => u64::from_le_bytes(last),
        (_, Some((&low, &high))) => {
            u64::from(u32::from_le_bytes(low)) | u64::from(u32::from_le_bytes(high)) << 32
        }
        _ => tail.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)),
    };
    let absorb = |sum: u64, word: &[u8; 8]| mix(sum ^ u64::from_le_bytes(*word));
    mix(words.iter().fold((id.len() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15), absorb) ^ last)
}

/// Spreads 32 bits of hash over `0..size`, by their upper end.
#[inline]
fn spread(bits: u32, size: usize) -> usize {
    ((u64::from(bits) * size as u64) >> 32) as usize
}

/// The bits of a slot that hold the site.
fn site_mask(count: usize) -> u32 {
    ((count as u64 + 1).next_power_of_two() - 1) as u32
}

/// The first site in `part` that has this hash and passes `is_it`, or else the free slot for it.
#[inline]
fn probe(part: &[u32], bits: u32, mask: u32, is_it: impl Fn(u32) -> bool) -> Result<u32, usize> {
    let mut at = spread(bits, part.len());
    loop {
        match part[at] {
            0 => return Err(at),
            slot if slot & !mask == tag(bits, mask) && is_it((slot & mask) - 1) => {
                return Ok((slot & mask) - 1);
            }
            _ => at = if at + 1 == part.len() { 0 } else { at + 1 },
        }
    }
}

/// The lower end of the hash, which says little about the place.
#[inline]
fn tag(bits: u32, mask: u32) -> u32 {
    bits.wrapping_mul(mask.wrapping_add(1))
}

impl Index {
    /// The table, and each site that repeats an id with the first that has it. O(n) expected.
    pub fn build(list: List) -> (Self, Vec<(SiteId, SiteId)>) {
        let (count, mask) = (list.len(), site_mask(list.len()));
        let parts = count.div_ceil(BLOCK).clamp(1, MOST_PARTS);
        let sort_block = |block: usize| {
            let sites = block * BLOCK..count.min((block + 1) * BLOCK);
            let hashes: Vec<u64> = sites.clone().map(|site| hash(list.get(site))).collect();
            let part_of = |hash: u64| spread((hash >> 32) as u32, parts);
            // Counts go two places up, so that the scatter leaves each start in its own place.
            let mut starts = vec![0; parts + 2];
            hashes.iter().for_each(|&hash| starts[part_of(hash) + 2] += 1);
            (1..starts.len()).for_each(|part| starts[part] += starts[part - 1]);
            let mut entries = vec![(0, 0); hashes.len()];
            for (site, &hash) in sites.zip(&hashes) {
                let next = &mut starts[part_of(hash) + 1];
                entries[*next] = (hash as u32, site as u32);
                *next += 1;
            }
            (starts, entries)
        };
        let blocks = parallel::map(0..count.div_ceil(BLOCK), sort_block);
        let pieces = |part: usize| blocks.iter().map(move |(at, all)| &all[at[part]..at[part + 1]]);

        let mut starts = vec![0];
        for part in 0..parts {
            starts.push(starts[part] + 2 * pieces(part).map(<[_]>::len).sum::<usize>() as u64 + 1);
        }
        let mut slots = vec![0; starts[parts] as usize];

        let sizes = starts.windows(2).map(|ends| (ends[1] - ends[0]) as usize);
        let tables = parallel::split(&mut slots, sizes);
        let fill = |(part, table): (usize, &mut [u32])| {
            let mut repeats = Vec::new();
            // Writing first maps each fresh page once; a read first would map it twice.
            table.fill(0);
            for &(bits, site) in pieces(part).flatten() {
                let is_same = |other: u32| list.get(other as usize) == list.get(site as usize);
                match probe(table, bits, mask, is_same) {
                    Ok(first) => repeats.push((SiteId::new(site), SiteId::new(first))),
                    Err(free) => table[free] = tag(bits, mask) | (site + 1),
                }
            }
            repeats
        };
        let mut repeats = parallel::map(tables.into_iter().enumerate(), fill).concat();
        repeats.sort_unstable();
        (Self { starts: starts.into(), slots: slots.into() }, repeats)
    }

    /// Each step is a loop of its own over a batch, so that its cache misses overlap.
    pub fn find_all(&self, list: List, ids: &[impl AsRef<[u8]>]) -> Vec<Option<SiteId>> {
        let (starts, slots, mask) = (&*self.starts, &*self.slots, site_mask(list.len()));
        let place = |id: &[u8]| {
            let hash = hash(id);
            let part = spread((hash >> 32) as u32, starts.len() - 1);
            (&slots[starts[part] as usize..starts[part + 1] as usize], hash as u32)
        };
        let mut sites = Vec::with_capacity(ids.len());
        for ids in ids.chunks(256) {
            let places: Vec<_> = ids.iter().map(|id| place(id.as_ref())).collect();
            let touch = |&(part, bits): &(&[u32], u32)| part[spread(bits, part.len())];
            std::hint::black_box(places.iter().map(touch).fold(0, u32::wrapping_add));
            let guess = |&(part, bits): &(&[u32], u32)| probe(part, bits, mask, |_| true).ok();
            let guesses: Vec<Option<u32>> = places.iter().map(guess).collect();
            let texts: Vec<_> =
                guesses.iter().map(|&at| at.map(|at| list.get(at as usize))).collect();
            let firsts = texts.iter().filter_map(|&text| text?.first());
            std::hint::black_box(firsts.fold(0, |sum, byte| sum ^ byte));
            for (at, id) in ids.iter().map(AsRef::as_ref).enumerate() {
                let (part, bits) = places[at];
                let search = || probe(part, bits, mask, |site| list.get(site as usize) == id).ok();
                sites.push(
                    if texts[at] == Some(id) { guesses[at] } else { search() }.map(SiteId::new),
                );
            }
        }
        sites
    }
}
