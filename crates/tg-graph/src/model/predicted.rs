//! Links that were worked out once from the ground and the radios, each with its quality.

use tg_base::store::{Damaged, Sink, Source};

use crate::Digraph;
use crate::ability::LinkRows;

pub(super) const LINKS: &str = "predicted.links";
const MARGINS: &str = "predicted.margins";
const SIGHT: &str = "predicted.sight";

/// How good a link over terrain is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkQuality {
    /// The dB to spare after the fade margin; `None` where links need only a line of sight.
    pub margin: Option<f32>,
    /// Whether the ray passes above all ground and clutter.
    pub line_of_sight: bool,
}

impl LinkQuality {
    /// A link with this margin in dB, if it has one, and no line of sight.
    pub fn new(margin: Option<f32>) -> Self {
        Self { margin, line_of_sight: false }
    }
}

#[derive(Debug)]
pub(super) struct Predicted {
    pub rows: LinkRows,
    /// For each link in the order of the rows, its margin or NaN, and 1 if it has a line of sight.
    margins: Vec<f32>,
    sight: Vec<u8>,
}

impl Predicted {
    /// `quality` is asked about each link of `rows`, in order.
    pub fn new(rows: LinkRows, quality: &mut dyn FnMut(u32, u32) -> Option<LinkQuality>) -> Self {
        let known = |(from, to)| {
            let quality = quality(from, to).expect("each link has a quality");
            (quality.margin.unwrap_or(f32::NAN), u8::from(quality.line_of_sight))
        };
        let (margins, sight) = rows.outgoing().edges().map(known).unzip();
        Self { rows, margins, sight }
    }

    pub fn quality(&self, from: u32, to: u32) -> Option<LinkQuality> {
        let place = self.rows.place(from, to)?;
        let margin = Some(self.margins[place]).filter(|margin| !margin.is_nan());
        Some(LinkQuality { margin, line_of_sight: self.sight[place] != 0 })
    }

    pub fn save(&self, sink: &mut impl Sink) {
        save_links(LINKS, &self.rows, sink);
        sink.put(MARGINS, &self.margins);
        sink.put(SIGHT, &self.sight);
    }

    pub fn load(source: &impl Source, count: usize) -> Result<Self, Damaged> {
        let rows = load_links(LINKS, source, count)?;
        let (margins, sight) = (source.get(MARGINS)?.to_vec(), source.get(SIGHT)?.to_vec());
        let links = rows.outgoing().edge_count();
        Damaged::unless(margins.len() == links && sight.len() == links, MARGINS)?;
        Ok(Self { rows, margins, sight })
    }
}

pub(super) fn save_links(name: &str, rows: &LinkRows, sink: &mut impl Sink) {
    sink.put(name, &Vec::from_iter(rows.outgoing().edges().map(<[u32; 2]>::from)));
}

/// The links among `count` sites.
pub(super) fn load_links(
    name: &str,
    source: &impl Source,
    count: usize,
) -> Result<LinkRows, Damaged> {
    let pairs = source.get::<[u32; 2]>(name)?;
    Damaged::unless(pairs.as_flattened().iter().all(|&end| (end as usize) < count), name)?;
    Ok(LinkRows::new(&Digraph::collect(count, pairs.iter().map(|&pair| pair.into()))))
}
