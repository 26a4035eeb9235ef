//! The colour of each site, and the legend that explains it.

use std::ops::Range;

use tg_graph::BfsTree;
use tg_io::SiteId;

use super::groups::Groups;
use super::standing::{STANDINGS, Standing};
use super::text::{counted, grouped};

/// For the largest components. Red and gold are kept for sites that are cut off or reach everyone.
const STRONG: [&str; 8] =
    ["#2563c9", "#ea7317", "#14976b", "#c2409f", "#7c4dcc", "#0fa3c2", "#7d9412", "#8f5430"];
/// Taken in turn by the other components, so that neighbours mostly differ.
const MUTED: [&str; 5] = ["#8fb0d9", "#dfae86", "#8dbf9f", "#d39db4", "#b1a3d6"];
/// From near to far. It grows lighter all the way, so its order also shows in grey.
pub const RAMP: [&str; 8] =
    ["#33209b", "#2c47b5", "#1f6bbf", "#128bb5", "#12a39b", "#3fb473", "#84bd3f", "#c9bd14"];
/// The least margin of each kind of link over terrain in dB, its label and its colour.
pub const MARGINS: [(f32, &str, &str); 3] = [
    (15.0, "Strong link, 15+ dB", "#23395d"),
    (5.0, "Fair link, 5–15 dB", "#0e9488"),
    (0.0, "Weak link, 0–5 dB", "#e08a00"),
];
const ROOT: &str = "#14202e";
const GREY: &str = "#9aa4b1";

/// The label, the note and the colour of each kind of site that shares its component with no other.
const LONE: [(&str, &str, &str); 4] = [
    ("Alone, but heard", "in no larger component", "#55606f"),
    ("Only listens", "links to no site", GREY),
    ("No links", "hears no site, and no site hears it", "#857a70"),
    ("Does not relay", "only sends and receives", "#5d7299"),
];

/// A line of the legend.
pub struct Entry {
    pub label: String,
    /// What the label means; it may be empty.
    pub note: String,
    /// Its part of the palette.
    pub classes: Range<usize>,
    pub sites: usize,
}

#[derive(Default)]
pub struct Colouring {
    pub heading: &'static str,
    /// What the heading means, in two short lines.
    pub caption: [&'static str; 2],
    /// The colour of each class. Earlier classes are drawn over later ones.
    pub palette: Vec<&'static str>,
    /// The class of each site.
    pub classes: Vec<u8>,
    pub legend: Vec<Entry>,
    /// The classes of the sites that are left out, whose dots are larger.
    pub alarming: Range<usize>,
}

impl Colouring {
    /// `landmark` names a site of a component, if sites have names.
    pub fn by_component(groups: &Groups, landmark: &dyn Fn(u32) -> Option<String>) -> Self {
        let large = groups.sizes.partition_point(|&size| size > 1);
        let named = large.min(STRONG.len());
        let caption = ["In a component, every site", "reaches every other."];
        let mut colouring = Self { heading: "Components", caption, ..Self::default() };
        let others = if groups.numbers.contains(&None) { "relay" } else { "site" };
        colouring.add("Reaches everyone", &format!("but no {others} reaches it"), &["#f2b705"]);
        for (number, colour) in (0..).zip(&STRONG[..named]) {
            let around = landmark(number).map(|name| format!("around {name}"));
            let reach = (groups.source == Some(number)).then(|| "reaches everyone".to_owned());
            let note = Vec::from_iter(around.into_iter().chain(reach)).join("; ");
            colouring.add(&format!("Component {number}"), &note, &[colour]);
        }
        colouring.add(&counted(large - named, "other"), "smaller components", &MUTED);
        let lone = colouring.palette.len();
        LONE.iter().for_each(|(label, note, colour)| colouring.add(label, note, &[colour]));
        let (outgoing, incoming) = (groups.links.outgoing(), groups.links.incoming());
        colouring.assign(groups.numbers.iter().enumerate().map(|(site, &number)| {
            match number.map(|number| number as usize) {
                None => lone + 3,
                Some(number) if number < named => 1 + number,
                Some(number) if number < large => 1 + named + (number - named) % MUTED.len(),
                _ if outgoing[site] == 0 => lone + 1 + usize::from(incoming[site] == 0),
                _ if number == groups.source => 0,
                _ => lone,
            }
        }))
    }

    /// In bands of equal width, from a search of `site_count` sites.
    pub fn by_hops(tree: &BfsTree, site_count: usize) -> Self {
        let hops = |site: SiteId| tree.hops(site).map(|hops| hops as usize);
        let most = tree.reached().last().and_then(|&site| hops(site)).unwrap_or(0);
        let width = most.div_ceil(RAMP.len()).max(1);
        let bands = most.div_ceil(width);
        let caption = ["The fewest links that lead", "from the start to a site."];
        let mut colouring = Self { heading: "Hops", caption, ..Self::default() };
        colouring.add("Start", "", &[ROOT]);
        for band in 0..bands {
            let (first, last) = (band * width + 1, most.min((band + 1) * width));
            let from = if first < last { grouped(first) + "–" } else { String::new() };
            let colour = RAMP[band * (RAMP.len() - 1) / (bands - 1).max(1)];
            colouring.add(&(from + &counted(last, "hop")), "", &[colour]);
        }
        colouring.add("Not reached", "", &[STANDINGS[Standing::NoPath as usize].2]);
        colouring.alarming = bands + 1..bands + 2;
        let class = |site| hops(SiteId::new(site)).map_or(bands + 1, |hops| hops.div_ceil(width));
        colouring.assign((0..site_count as u32).map(class))
    }

    pub fn by_standing(standings: &[Standing]) -> Self {
        let mut colouring = Self { alarming: 0..Standing::AtRisk as usize, ..Self::default() };
        STANDINGS.iter().for_each(|(label, note, colour)| colouring.add(label, note, &[colour]));
        colouring.assign(standings.iter().map(|&standing| standing as usize))
    }

    pub fn is_alarming(&self, site: usize) -> bool {
        self.alarming.contains(&self.classes[site].into())
    }

    fn add(&mut self, label: &str, note: &str, colours: &[&'static str]) {
        let first = self.palette.len();
        self.palette.extend(colours);
        let (label, note) = (label.to_owned(), note.to_owned());
        self.legend.push(Entry { label, note, classes: first..self.palette.len(), sites: 0 });
    }

    /// Gives the sites their classes, and drops the legend's lines that no site has.
    fn assign(mut self, classes: impl Iterator<Item = usize>) -> Self {
        let mut counts = vec![0; self.palette.len()];
        let classes = classes.inspect(|&class| counts[class] += 1);
        self.classes = classes.map(|class| class as u8).collect();
        self.legend.retain_mut(|entry| {
            let counts = &counts[entry.classes.clone()];
            entry.sites = counts.iter().sum();
            entry.classes.end -= counts.iter().filter(|&&count| count == 0).count();
            entry.sites > 0
        });
        self
    }
}
