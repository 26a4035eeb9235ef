//! One row of a result table.

use tg_geom::SiteId;

use super::Format;
use super::text::{push_csv_text, push_json_text, push_number};
use crate::{Point, Sites};

/// Takes the cells of a row, in the order of the table's columns, and its shape for GeoJSON.
/// Cells past the last column are dropped, and missing ones are empty.
pub struct Row<'a> {
    sites: Option<&'a Sites>,
    format: Format,
    /// What goes before each cell: a comma, and in JSON the column's name.
    openers: &'a [Vec<u8>],
    column: usize,
    shape: Shape,
    pub(super) out: Vec<u8>,
}

/// In the user's coordinates.
#[derive(Clone, Copy)]
enum Shape {
    None,
    Point([f64; 3]),
    Line([[f64; 3]; 2]),
}

impl<'a> Row<'a> {
    pub(super) fn new(
        sites: Option<&'a Sites>,
        format: Format,
        openers: &'a [Vec<u8>],
        out: Vec<u8>,
    ) -> Self {
        Self { sites, format, openers, column: 0, shape: Shape::None, out }
    }

    #[inline]
    fn cell(&mut self, write: impl FnOnce(&mut Vec<u8>, bool)) -> &mut Self {
        if let Some(opener) = self.openers.get(self.column) {
            match opener[..] {
                [] => {}
                [comma] => self.out.push(comma),
                _ => self.out.extend_from_slice(opener),
            }
            write(&mut self.out, self.format == Format::Csv);
            self.column += 1;
        }
        self
    }

    /// A site's id, which is text in every format.
    #[inline]
    pub fn site(&mut self, site: SiteId) -> &mut Self {
        let Some(sites) = self.sites else {
            return self.text(itoa::Buffer::new().format(site.get()));
        };
        self.cell(|out, is_csv| {
            sites.ids().with(site, |id, is_digits| match is_csv {
                true if is_digits => out.extend_from_slice(id),
                true => push_csv_text(out, id),
                false => push_json_text(out, id),
            });
        })
    }

    /// Any text.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.cell(|out, is_csv| match is_csv {
            true => push_csv_text(out, text.as_bytes()),
            false => push_json_text(out, text.as_bytes()),
        })
    }

    /// A count; `None` is an empty cell.
    #[inline]
    pub fn count(&mut self, count: impl Into<Option<u64>>) -> &mut Self {
        let Some(count) = count.into() else { return self.empty() };
        self.cell(|out, _| out.extend_from_slice(itoa::Buffer::new().format(count).as_bytes()))
    }

    /// A number, with the fewest digits that give it again. One that is not finite is empty.
    #[inline]
    pub fn number(&mut self, value: f64) -> &mut Self {
        if value.is_finite() { self.cell(|out, _| push_number(out, value)) } else { self.empty() }
    }

    /// `true` or `false`.
    #[inline]
    pub fn truth(&mut self, truth: bool) -> &mut Self {
        self.cell(|out, _| out.extend_from_slice(if truth { b"true" } else { b"false" }))
    }

    /// An empty cell, which is `null` in JSON.
    pub fn empty(&mut self) -> &mut Self {
        self.cell(|out, is_csv| out.extend_from_slice(if is_csv { b"" } else { b"null" }))
    }

    /// The length of a link, as [`Sites::length`] gives it.
    pub fn length(&mut self, from: SiteId, to: SiteId) -> &mut Self {
        self.number(self.sites.and_then(|sites| sites.length(from, to)).unwrap_or(f64::NAN))
    }

    /// A query point: one cell for each of [`Frame::axes`](crate::Frame::axes). GeoJSON shows the
    /// row there.
    pub fn point(&mut self, point: &Point) -> &mut Self {
        self.shape = Shape::Point(point.coordinates());
        point.coordinates()[..self.axes()].iter().fold(self, |row, &value| row.number(value))
    }

    /// In GeoJSON, shows the row as a point at this site.
    #[inline]
    pub fn at_site(&mut self, site: SiteId) -> &mut Self {
        match self.drawn_position(site) {
            Some(position) => self.at(position),
            None => self,
        }
    }

    /// In GeoJSON, shows the row as a line between these sites.
    #[inline]
    pub fn along_link(&mut self, from: SiteId, to: SiteId) -> &mut Self {
        match self.drawn_position(from).zip(self.drawn_position(to)) {
            Some((from, to)) => self.along(from, to),
            None => self,
        }
    }

    /// In GeoJSON, shows the row as a point at this position of the network.
    #[inline]
    pub fn at(&mut self, position: &[f64]) -> &mut Self {
        if self.format == Format::GeoJson {
            self.shape = Shape::Point(self.coordinates(position));
        }
        self
    }

    /// In GeoJSON, shows the row as a line between these positions of the network.
    #[inline]
    pub fn along(&mut self, from: &[f64], to: &[f64]) -> &mut Self {
        if self.format == Format::GeoJson {
            self.shape = Shape::Line([from, to].map(|position| self.coordinates(position)));
        }
        self
    }

    #[inline]
    fn drawn_position(&self, site: SiteId) -> Option<&'a [f64]> {
        self.sites.filter(|_| self.format == Format::GeoJson)?.position(site)
    }

    fn coordinates(&self, position: &[f64]) -> [f64; 3] {
        let unchanged = || std::array::from_fn(|axis| position.get(axis).copied().unwrap_or(0.0));
        self.sites.map_or_else(unchanged, |sites| sites.frame().coordinates(position))
    }

    fn axes(&self) -> usize {
        self.sites.map_or(2, |sites| sites.frame().axes().len())
    }

    /// Appends one whole row, with what parts it from the row before.
    #[inline]
    pub(super) fn write(&mut self, is_first: bool, fill: impl FnOnce(&mut Self)) {
        if self.format != Format::Csv {
            self.out.extend_from_slice(if is_first { b"\n{" } else { b",\n{" });
        }
        if self.format == Format::GeoJson {
            self.out.extend_from_slice(br#""type":"Feature","properties":{"#);
        }
        (self.column, self.shape) = (0, Shape::None);
        fill(self);
        while self.column < self.openers.len() {
            self.empty();
        }
        if self.format == Format::GeoJson {
            self.out.extend_from_slice(br#"},"geometry":"#);
            self.push_geometry();
        }
        self.out.push(if self.format == Format::Csv { b'\n' } else { b'}' });
    }

    fn push_geometry(&mut self) {
        let is_geographic = self.sites.is_some_and(|sites| sites.frame().is_geographic());
        let is_finite = |points: &[[f64; 3]]| points.as_flattened().iter().all(|v| v.is_finite());
        // Each `*` stands for the next position.
        let (form, points) = match self.shape {
            Shape::Point(point) if is_finite(&[point]) => (r#"Point","coordinates":*"#, [point; 4]),
            Shape::Line([from, to]) if is_finite(&[from, to]) => {
                match is_geographic && (from[0] - to[0]).abs() > 180.0 {
                    true => {
                        (r#"MultiLineString","coordinates":[[*,*],[*,*]]"#, cut_at_180(from, to))
                    }
                    false => (r#"LineString","coordinates":[*,*]"#, [from, to, to, to]),
                }
            }
            _ => return self.out.extend_from_slice(b"null"),
        };
        let (axes, mut points) = (self.axes().max(2), points.into_iter());
        self.out.extend_from_slice(br#"{"type":""#);
        for byte in form.bytes() {
            let Some(point) = (byte == b'*').then(|| points.next()).flatten() else {
                self.out.push(byte);
                continue;
            };
            for (axis, &value) in point[..axes].iter().enumerate() {
                self.out.push(if axis == 0 { b'[' } else { b',' });
                push_number(&mut self.out, value);
            }
            self.out.push(b']');
        }
        self.out.push(b'}');
    }
}

/// The two halves of a line across the 180th meridian, which a map would draw the long way round.
fn cut_at_180(from: [f64; 3], to: [f64; 3]) -> [[f64; 3]; 4] {
    let (before, after) = (180.0 - from[0].abs(), 180.0 - to[0].abs());
    let share = if before > 0.0 { before / (before + after) } else { 0.0 };
    let (edge, latitude) = (180f64.copysign(from[0]), from[1] + share * (to[1] - from[1]));
    [from, [edge, latitude, 0.0], [-edge, latitude, 0.0], to]
}
