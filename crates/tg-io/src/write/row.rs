//! One row of a result table.

use tg_geom::SiteId;

use super::geometry::Pen;
use super::kept::Key;
use super::kml::Heading;
use super::layout::{Layout, Syntax};
use super::text::{is_hashed_word, push_number};
use super::{rounded_length, screen, xlsx};
use crate::{Point, Sites};

/// Takes the cells of a row, in the order of the table's columns, and its shape for GeoJSON and KML.
/// Cells past the last column are dropped, and missing ones are empty.
pub struct Row<'a> {
    sites: Option<&'a Sites>,
    layout: &'a Layout<'a>,
    column: usize,
    pub(super) out: Vec<u8>,
    pub(super) overflows: bool,
    /// The row's number, where the table knows it, and its first sites: the keys to its kept cells.
    pub(super) number: Option<usize>,
    ends: [Option<SiteId>; 2],
    geometry: Vec<u8>,
    /// That of the site at which the row is drawn.
    radius: Option<f64>,
    /// What KML shows beside the row: its ids.
    heading: Heading,
}

impl<'a> Row<'a> {
    pub(super) fn new(layout: &'a Layout<'a>, out: Vec<u8>) -> Self {
        Self {
            sites: layout.sites,
            layout,
            column: 0,
            out,
            overflows: false,
            number: None,
            ends: [None; 2],
            geometry: Vec::new(),
            radius: None,
            heading: Heading::default(),
        }
    }

    #[inline]
    fn cell(&mut self, write: impl FnOnce(&mut Vec<u8>, Syntax)) -> &mut Self {
        if self.column < self.layout.own {
            self.put(&self.layout.openers[self.column], write);
            self.column += 1;
        }
        self
    }

    #[inline]
    fn put(&mut self, opener: &[u8], write: impl FnOnce(&mut Vec<u8>, Syntax)) {
        push_short(&mut self.out, opener);
        let start = self.out.len();
        write(&mut self.out, self.layout.syntax);
        if self.layout.syntax == Syntax::Kml {
            self.end_kml_cell(start);
        }
    }

    #[inline(never)]
    fn end_kml_cell(&mut self, start: usize) {
        if let Some(column) = self.layout.columns.get(self.column) {
            self.heading.take(column, &self.out[start..]);
        }
        self.out.extend_from_slice(b"</value></Data>");
    }

    #[inline]
    fn numeric(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> &mut Self {
        self.cell(|out, syntax| {
            match syntax {
                Syntax::Xlsx => out.extend_from_slice(b"<c><v>"),
                Syntax::Screen => out.extend_from_slice(screen::NUMBER),
                _ => {}
            }
            write(out);
            if syntax == Syntax::Xlsx {
                out.extend_from_slice(b"</v></c>");
            }
        })
    }

    fn bytes(&mut self, text: &[u8]) -> &mut Self {
        self.overflows |= self.layout.syntax == Syntax::Xlsx && !xlsx::fits(text);
        self.cell(|out, syntax| syntax.push_text(out, text))
    }

    /// A site's id, which is text in every format.
    #[inline]
    pub fn site(&mut self, site: SiteId) -> &mut Self {
        self.ends = match self.ends {
            [None, _] => [Some(site), None],
            [first, second] => [first, second.or(Some(site))],
        };
        let Some(sites) = self.sites else {
            return self.text(itoa::Buffer::new().format(site.get()));
        };
        sites.ids.0.with(site, |id, is_digits| match self.layout.syntax {
            Syntax::Delimited(_)
                if is_digits || (self.layout.has_bare_hashes && is_hashed_word(id)) =>
            {
                _ = self.cell(|out, _| out.extend_from_slice(id))
            }

            _ => _ = self.bytes(id),
        });
        self
    }

    /// Any text.
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.bytes(text.as_bytes())
    }

    /// A count; `None` is an empty cell.
    #[inline]
    pub fn count(&mut self, count: impl Into<Option<u64>>) -> &mut Self {
        let Some(count) = count.into() else { return self.empty() };
        self.numeric(|out| out.extend_from_slice(itoa::Buffer::new().format(count).as_bytes()))
    }

    /// A number, with the fewest digits that give it again. One that is not finite is empty.
    #[inline]
    pub fn number(&mut self, value: f64) -> &mut Self {
        if value.is_finite() { self.numeric(|out| push_number(out, value)) } else { self.empty() }
    }

    /// `true` or `false`.
    #[inline]
    pub fn truth(&mut self, truth: bool) -> &mut Self {
        self.cell(|out, syntax| match (syntax, truth) {
            (Syntax::Xlsx, true) => out.extend_from_slice(br#"<c t="b"><v>1</v></c>"#),
            (Syntax::Xlsx, false) => out.extend_from_slice(br#"<c t="b"><v>0</v></c>"#),
            (_, true) => out.extend_from_slice(b"true"),
            (_, false) => out.extend_from_slice(b"false"),
        })
    }

    /// An empty cell, which is `null` in JSON.
    pub fn empty(&mut self) -> &mut Self {
        self.cell(|out, syntax| syntax.push_empty(out))
    }

    /// The length of a link, as [`Sites::length`] gives it.
    pub fn length(&mut self, from: SiteId, to: SiteId) -> &mut Self {
        self.distance(self.sites.and_then(|sites| sites.length(from, to)).unwrap_or(f64::NAN))
    }

    /// A [`number`](Self::number) that is a length in the user's unit, which a terminal shows.
    #[inline]
    pub fn distance(&mut self, distance: f64) -> &mut Self {
        if self.layout.syntax != Syntax::Screen || !distance.is_finite() {
            return self.number(distance);
        }
        let shown = rounded_length(distance, self.sites.and_then(|sites| sites.frame().unit()));
        self.numeric(|out| out.extend_from_slice(shown.as_bytes()))
    }

    /// A loss or a margin: to a thousandth of a dB, and a tenth on a terminal. One below 0 stays so.
    pub fn decibels(&mut self, decibels: Option<f64>) -> &mut Self {
        let Some(exact) = decibels else { return self.empty() };
        let parts = if self.layout.syntax == Syntax::Screen { 10.0 } else { 1000.0 };
        let rounded = (exact * parts).round();
        self.number(if exact < 0.0 { rounded.min(-1.0) } else { rounded } / parts)
    }

    /// A query point: one cell for each of [`Frame::axes`](crate::Frame::axes). GeoJSON and KML show
    /// the row there.
    pub fn point(&mut self, point: &Point) -> &mut Self {
        let coordinates = point.coordinates();
        self.draw(|_, pen| pen.point(coordinates));
        coordinates[..self.axes()].iter().fold(self, |row, &value| row.number(value))
    }

    /// In GeoJSON and KML, shows the row as a point at this site, and adds its `radius` unless the
    /// table has such a column.
    #[inline]
    pub fn at_site(&mut self, site: SiteId) -> &mut Self {
        if let Some(position) = self.drawn_position(site) {
            self.at(position).radius =
                self.sites.and_then(|sites| sites.radius(site)).filter(|radius| radius.is_finite());
        }
        self
    }

    /// In GeoJSON and KML, shows the row as a line between these sites.
    #[inline]
    pub fn along_link(&mut self, from: SiteId, to: SiteId) -> &mut Self {
        match self.drawn_position(from).zip(self.drawn_position(to)) {
            Some((from, to)) => self.along(from, to),
            None => self,
        }
    }

    /// In GeoJSON and KML, shows the row as a point at this position of the network.
    #[inline]
    pub fn at(&mut self, position: &[f64]) -> &mut Self {
        self.draw(|sites, pen| pen.point(coordinates(sites, position)))
    }

    /// In GeoJSON and KML, shows the row as a line between these positions of the network.
    #[inline]
    pub fn along(&mut self, from: &[f64], to: &[f64]) -> &mut Self {
        self.draw(|sites, pen| pen.line(coordinates(sites, from), coordinates(sites, to)))
    }

    /// In GeoJSON and KML, shows the row as polygons in the user's coordinates. Each is its outer
    /// ring and then its holes. Rings are closed and turned as the formats ask, but they are not cut
    /// at the 180th meridian.
    pub fn over(&mut self, polygons: &[Vec<Vec<[f64; 2]>>]) -> &mut Self {
        self.draw(|_, pen| pen.area(polygons))
    }

    #[inline]
    fn draw(&mut self, draw: impl FnOnce(Option<&Sites>, &mut Pen)) -> &mut Self {
        if self.layout.draws {
            let (axes, is_kml) = (self.axes().max(2), self.layout.syntax == Syntax::Kml);
            let is_geographic = self.sites.is_some_and(|sites| sites.frame().is_geographic());
            self.geometry.clear();
            self.radius = None;
            draw(self.sites, &mut Pen { out: &mut self.geometry, is_kml, is_geographic, axes });
        }
        self
    }

    #[inline]
    fn drawn_position(&self, site: SiteId) -> Option<&'a [f64]> {
        self.sites.filter(|_| self.layout.draws)?.position(site)
    }

    fn axes(&self) -> usize {
        self.sites.map_or(2, |sites| sites.frame().axes().len())
    }

    /// Returns where the row starts.
    #[inline]
    pub(super) fn begin(&mut self) -> usize {
        let start = self.out.len();
        push_short(&mut self.out, self.layout.row_start);
        (self.column, self.ends) = (0, [None; 2]);
        start
    }

    #[inline]
    pub(super) fn end(&mut self, start: usize) {
        while self.column < self.layout.own {
            self.empty();
        }
        if !self.layout.kept.is_empty() {
            self.push_kept();
        }
        if self.layout.draws {
            self.end_drawing(start);
        }
        push_short(&mut self.out, self.layout.row_end);
    }

    fn push_kept(&mut self) {
        let mut openers = self.layout.openers[self.layout.own..].iter();
        for &(columns, key) in &self.layout.kept {
            let row = match key {
                Key::Row => self.number,
                Key::Site(end) => self.ends[end].map(SiteId::index),
            };
            for (column, opener) in (0..columns.names().len()).zip(&mut openers) {
                let text = row.and_then(|row| columns.get(row, column)).unwrap_or_default();
                self.overflows |=
                    self.layout.syntax == Syntax::Xlsx && !xlsx::fits(text.as_bytes());
                self.put(opener, |out, syntax| match text {
                    "" => syntax.push_empty(out),
                    _ => syntax.push_text(out, text.as_bytes()),
                });
            }
        }
    }

    fn end_drawing(&mut self, start: usize) {
        if let (Some(radius), Some(opener)) = (self.radius.take(), &self.layout.radius_opener) {
            self.put(opener, |out, _| push_number(out, radius));
        }
        self.out.extend_from_slice(self.layout.row_middle);
        if self.layout.syntax == Syntax::Kml {
            // KML wants these before the cells.
            let site = self.sites.zip(self.ends[0]).and_then(|(sites, site)| sites.ids().get(site));
            self.out.splice(start..start, self.heading.finish(&site.unwrap_or_default()));
        } else if self.geometry.is_empty() {
            self.out.extend_from_slice(b"null");
        }
        self.out.append(&mut self.geometry);
    }
}

/// Spares CSV a call to copy one byte or none.
#[inline]
fn push_short(out: &mut Vec<u8>, bytes: &[u8]) {
    match *bytes {
        [] => {}
        [byte] => out.push(byte),
        _ => out.extend_from_slice(bytes),
    }
}

fn coordinates(sites: Option<&Sites>, position: &[f64]) -> [f64; 3] {
    let unchanged = || std::array::from_fn(|axis| position.get(axis).copied().unwrap_or(0.0));
    sites.map_or_else(unchanged, |sites| sites.frame().coordinates(position))
}
