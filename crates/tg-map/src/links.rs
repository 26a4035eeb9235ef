//! The links as the page carries them, so that it never has to decide one.
//!
//! Sites are numbered by their slots in the site tree, where the sites in a disk form few runs. A
//! site's row is one line of numbers: the end of its last run, and then each run's distance from the
//! one before it and its length. A number is written five bits to a letter, lowest first, with 32
//! added to all but its last letter. `page/links.js` reads this.

use std::sync::atomic::{AtomicUsize, Ordering};

use tg_base::{parallel, sort};
use tg_io::{SiteId, Sites, with_network};

use crate::scene::Scene;

/// Up to this many links, the page searches them anew at each click without a wait.
pub const MOST_FOR_WHAT_IF: u64 = 1_000_000;
/// To list more links than this would take over 200 MB, and their rows would hardly fit.
const MOST_LINKS: u64 = 50_000_000;
/// Longer rows would slow the loading of the page.
const MOST_BYTES: usize = 4 << 20;
/// The letter for 0. None of the 63 that follow it means anything in HTML.
const ZERO: u8 = b'?';
/// The sites in one parallel task, which may have thousands of links each.
const TASK: usize = 256;

pub struct Rows<'a> {
    /// The site in each slot.
    pub order: &'a [SiteId],
    /// A line for each site, in the order of the file.
    pub text: Vec<u8>,
}

/// The rows of all `count` links, unless they are too long. Those for what-if never are.
pub fn rows(sites: &Sites, count: u64) -> Option<Rows<'_>> {
    if count > MOST_LINKS {
        return None;
    }
    let (order, slots) =
        with_network!(sites.network(), |network| (network.tree().ids(), network.tree().slots()));
    let (links, bytes) = (sites.list_links(), AtomicUsize::new(0));
    let fits = || count <= MOST_FOR_WHAT_IF || bytes.load(Ordering::Relaxed) <= MOST_BYTES;
    let parts = parallel::map((0..sites.len()).step_by(TASK), |first| {
        let (mut text, mut row) = (Vec::new(), Vec::new());
        for site in (first..sites.len().min(first + TASK)).take_while(|_| fits()) {
            row.clear();
            row.extend(links.successors(site as u32).iter().map(|&to| slots[to as usize]));
            row.sort_unstable();
            write_row(&row, &mut text);
        }
        bytes.fetch_add(text.len(), Ordering::Relaxed);
        text
    });
    fits().then(|| Rows { order, text: parts.concat() })
}

/// A letter for each link by radio, in the order of the rows: its whole dB to spare, up to 63.
pub fn margins(scene: &Scene) -> String {
    let sites = scene.sites;
    let has_radios = sites.radio_settings().is_some_and(|settings| settings.frequency.is_some());
    if !has_radios || scene.groups.links.total() > MOST_FOR_WHAT_IF {
        return String::new();
    }
    let slots = with_network!(sites.network(), |network| network.tree().slots());
    let mut letters = String::new();
    for from in (0..sites.len() as u32).map(SiteId::new) {
        let mut row = sites.links_from(from);
        sort::by_key(&mut row, |to| slots[to.index()].into());
        let margins = row.into_iter().map(|to| scene.margin(from, to).unwrap_or(0.0));
        letters.extend(margins.map(|margin| char::from(ZERO + (margin as u8).min(63))));
    }
    letters
}

fn write_row(slots: &[u32], text: &mut Vec<u8>) {
    let mut write = |mut number: u32| {
        while number >= 32 {
            text.push(ZERO + 32 + (number % 32) as u8);
            number /= 32;
        }
        text.push(ZERO + number as u8);
    };
    write(slots.last().map_or(0, |last| last + 1));
    let mut end = 0;
    for run in slots.chunk_by(|a, b| a + 1 == *b) {
        write(run[0] - end);
        write(run.len() as u32);
        end = run[0] + run.len() as u32;
    }
    text.push(b'\n');
}
