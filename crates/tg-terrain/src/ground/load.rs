//! Reading the pages and fetching the tiles that a question wants.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use tg_base::progress::Meter;
use tg_base::{memory, parallel};

use super::layer::Member;
use super::page::{CELLS, Key, Page, SAMPLES, SIDE};
use super::{Ground, Layer, LayerId, Want};
use crate::files::{Reader, Window, voids};
use crate::order::sorted_by;
use crate::{Bounds, Error, Options, Tile};

/// While all pages take less than this, a file that had to be read whole is kept whole, since the
/// next question is likely to want more of it.
const GENEROUS_BYTES: usize = 256 << 20;

/// The rows of pages that one thread reads from a file that can be read in parts.
const BAND: i64 = 4;

static READING: Meter = Meter::new();

/// What one file has of one page.
struct Patch {
    key: Key,
    page: Page,
    /// Fills that count only if nothing else has the place, by their index in the page.
    guesses: Vec<(usize, f32)>,
    filled: u64,
}

impl Ground {
    pub fn load(&mut self, wants: &BTreeSet<Want>, options: &Options) -> Result<(), Error> {
        let mut tiles: BTreeMap<usize, Vec<Tile>> = BTreeMap::new();
        let mut pages: BTreeMap<LayerId, BTreeSet<Key>> = BTreeMap::new();
        for &want in wants {
            match want {
                Want::Tile(part, tile) => tiles.entry(part).or_default().push(tile),
                Want::Page(layer, key) => _ = pages.entry(layer).or_default().insert(key),
            }
        }
        for (part, tiles) in tiles {
            if let Some(error) = tiles.iter().find_map(|tile| self.parts[part].damaged.get(tile)) {
                return Err(error.clone());
            }
            let Some(server) = self.parts[part].server.clone() else { continue };
            for (tile, rasters) in server.tiles(&tiles, &mut self.downloads, options)? {
                self.parts[part].asked.insert(tile, !rasters.is_empty());
                for raster in rasters {
                    self.doubt(&raster);
                    self.parts[part].add(raster);
                }
            }
        }
        pages.into_iter().try_for_each(|(layer, keys)| self.load_pages(layer, keys))
    }

    fn load_pages(&mut self, id: LayerId, mut keys: BTreeSet<Key>) -> Result<(), Error> {
        let layer = self.layer(id);
        let mut room = GENEROUS_BYTES.saturating_sub(self.bytes) / (2 * SAMPLES);
        let mut is_wanted = vec![false; layer.members.len()];
        keys.iter().flat_map(|&key| members_of(layer, key)).for_each(|at| is_wanted[at] = true);
        for (member, _) in layer.members.iter().zip(is_wanted).filter(|&(_, is_wanted)| is_wanted) {
            let size = member.raster.header.size;
            let pages = (size[0] / CELLS) * (size[1] / CELLS);
            if member.raster.is_read_whole() && pages <= room {
                room -= pages;
                keys.extend(pages_within(member).filter(|key| !layer.pages.contains_key(key)));
            }
        }

        // The pages of each job are in the order of their rows, as readers like them.
        let mut jobs: BTreeMap<(usize, i64), Vec<Key>> = BTreeMap::new();
        let mut patches: BTreeMap<Key, Vec<Patch>> = BTreeMap::new();
        for key in sorted_by(&Vec::from_iter(keys), |&[_, row]| row as f64) {
            patches.insert(key, Vec::new());
            for index in members_of(layer, key) {
                let is_whole = layer.members[index].raster.is_read_whole();
                let band = if is_whole { 0 } else { key[1].div_euclid(BAND) };
                jobs.entry((index, band)).or_default().push(key);
            }
        }
        let bytes = 2 * SAMPLES as u64 * jobs.values().map(|keys| keys.len() as u64).sum::<u64>();
        if bytes > GENEROUS_BYTES as u64 && bytes > memory::default_budget() {
            return Err(Error::TooMuchGround { bytes, free: memory::default_budget() });
        }
        let read = READING.map(jobs, |((index, _), keys)| {
            let member = &layer.members[index];
            let mut reader = member.raster.open()?;
            keys.into_iter()
                .map(|key| patch(member, &mut reader, key))
                .collect::<Result<Vec<_>, _>>()
        });
        for of_job in read {
            of_job?.into_iter().for_each(|patch| patches.entry(patch.key).or_default().push(patch));
        }

        for (key, patch) in parallel::map(patches, |(key, patches)| (key, self.join(id, patches))) {
            self.voids_filled += patch.as_ref().map_or(0, |patch| patch.filled);
            self.bytes += patch.as_ref().map_or(0, |patch| patch.page.bytes());
            self.parts[id[0]].layers[id[1]].pages.insert(key, patch.map(|p| Arc::new(p.page)));
        }
        Ok(())
    }

    /// The patches of a page as one. The first that has a sample counts.
    fn join(&self, id: LayerId, mut patches: Vec<Patch>) -> Option<Patch> {
        if !patches.first()?.page.has_gaps || patches.len() == 1 && patches[0].guesses.is_empty() {
            return Some(patches.swap_remove(0));
        }
        let mut samples = vec![f32::NAN; SAMPLES];
        for patch in &patches {
            for (index, sample) in samples.iter_mut().enumerate().filter(|(_, one)| one.is_nan()) {
                *sample = patch.page.get(index);
            }
        }
        let (key, mut filled) = (patches[0].key, patches.iter().map(|patch| patch.filled).sum());
        let guesses = Vec::from_iter(patches.iter().flat_map(|patch| &patch.guesses));
        // Beyond the rim of a survey, a later source or the sea knows better than a guess.
        let is_had_later = |&&(index, _): &&(usize, f32)| {
            let [column, row] = key.map(|page| (page * CELLS as i64) as f64);
            let at = [column + (index % SIDE) as f64, row + (index / SIDE) as f64];
            let around = self.layer(id).place(at).map(|place| Bounds::around(place, 1.0));
            around.is_some_and(|around| self.may_have(&around, &|other| other > id))
        };
        if !self.is_sea && !guesses.get(guesses.len() / 2).is_some_and(is_had_later) {
            for &(index, value) in guesses {
                if samples[index].is_nan() {
                    samples[index] = value;
                    filled += u64::from(index % SIDE < CELLS && index / SIDE < CELLS);
                }
            }
        }
        Some(Patch { key, page: Page::new(samples), guesses: Vec::new(), filled })
    }
}

/// The files to read for a page. Where one has all of it, those that only share its edge are not.
fn members_of(layer: &Layer, key: Key) -> Vec<usize> {
    let narrowest = |member: &Member| member.window(key).map(|range| range.len()).into_iter().min();
    let widths = Vec::from_iter(layer.members.iter().filter_map(narrowest));
    let least = if widths.contains(&SIDE) { 2 } else { 1 };
    (0..widths.len()).filter(|&index| widths[index] >= least).collect()
}

fn pages_within(member: &Member) -> impl Iterator<Item = Key> {
    let [columns, rows] = [0, 1].map(|axis| {
        let (first, cells) = (member.at[axis], CELLS as i64);
        let last = first + member.raster.header.size[axis] as i64 - 1;
        (first + cells - 1).div_euclid(cells)..last.div_euclid(cells)
    });
    rows.flat_map(move |row| columns.clone().map(move |column| [column, row]))
}

fn patch(member: &Member, reader: &mut Reader<'_>, key: Key) -> Result<Patch, Error> {
    let window: Window = member.window(key);
    let [left, top] = [0, 1].map(|axis| {
        (member.at[axis] + window[axis].start as i64 - key[axis] * CELLS as i64) as usize
    });
    let (width, mut samples) = (window[0].len(), reader.read(&window)?);
    let has_voids = samples.iter().fold(false, |any, sample| any | sample.is_nan());
    if samples.len() < SAMPLES {
        let part = std::mem::replace(&mut samples, vec![f32::NAN; SAMPLES]);
        for (row, part) in part.chunks(width).enumerate() {
            samples[(top + row) * SIDE + left..][..width].copy_from_slice(part);
        }
    }
    let (mut guesses, mut filled) = (Vec::new(), 0);
    for fill in if has_voids { voids::fills(reader, &window)? } else { Vec::new() } {
        let (column, row) = (left + fill.index % width, top + fill.index / width);
        if fill.is_enclosed {
            samples[row * SIDE + column] = fill.value;
            // The last row and column are counted in the next pages.
            filled += u64::from(column < CELLS && row < CELLS);
        } else {
            guesses.push((row * SIDE + column, fill.value));
        }
    }
    Ok(Patch { key, page: Page::new(samples), guesses, filled })
}
