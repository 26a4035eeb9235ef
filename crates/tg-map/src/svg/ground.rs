//! What lies under the sites of a picture: the hills, and the area that is covered.

use std::io;

use tg_geom::sphere::EARTH_RADIUS;

use super::{FEW, MAP_WIDTH, Picture};
use crate::raster::image;

/// Stripes tell the shaded area from land.
const HATCHING: &str = r##"<pattern id="hatching" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M0,0h7v7h-7" fill="#d9c9f2"/><path d="M0,0h1v7h-1" fill="#9a78d6"/></pattern>"##;

/// The pixels of an image to one of the picture, which may be printed.
const DENSITY: f64 = 1.5;

impl Picture<'_> {
    /// The hills and their coverage, bent into the projection of the picture.
    pub(super) fn hills(&mut self) -> io::Result<()> {
        let Some(relief) = self.look.relief else { return Ok(()) };
        let [columns, rows] = [MAP_WIDTH, self.height].map(|side| (side * DENSITY) as usize);
        let place = |at: usize| {
            let x = ((at % columns) as f64 + 0.5) / columns as f64 - 0.5;
            let y = 0.5 - ((at / columns) as f64 + 0.5) / rows as f64;
            let offset = [x * MAP_WIDTH / self.scale, y * self.height / self.scale];
            let is_on_globe = offset[0].hypot(offset[1]) < 2.0 * EARTH_RADIUS;
            if is_on_globe { self.scene.surface.unproject(offset) } else { [f64::NAN; 2] }
        };
        let places = Vec::from_iter((0..columns * rows).map(place));
        for (class, raster) in [("hills", Some(&relief.hills)), ("area", self.cover.as_ref())] {
            let Some(raster) = raster else { continue };
            let cells = Vec::from_iter(places.iter().map(|&place| raster.at(place)));
            let (image, height) = (image(columns, &cells, &raster.colours), self.height);
            writeln!(
                self.out,
                r#"<image class="{class}" width="{MAP_WIDTH}" height="{height}" preserveAspectRatio="none" href="{image}"/>"#
            )?;
        }
        Ok(())
    }

    /// An element for the range of a site, without its brackets.
    fn range(&self, site: usize) -> String {
        let (surface, disk) = (&self.scene.surface, &self.scene.disks[site]);
        let ([east, north], span) = (surface.project(disk.place), surface.span(disk.radius));
        let distance = east.hypot(north);
        // The projection bends a disk by at most this part of its radius, while that is small.
        let bend = ((distance + span) / EARTH_RADIUS).powi(2) / 6.0;
        if !surface.is_globe || (bend < 0.1 && bend * span < self.tolerance()) {
            let ([x, y], radius) = (self.pixels[site], span.min(3.0 * self.reach()) * self.scale);
            return format!(r#"circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}""#);
        }
        // A disk that holds the far side of the globe lies between its outline and the rim.
        let rim =
            if distance.hypot(span) > 2.0 * EARTH_RADIUS { self.rim() } else { String::new() };
        let outline = surface.outline(disk.place, disk.radius, self.tolerance());
        let outline = if span < 2.0 * EARTH_RADIUS { self.path(&outline) } else { String::new() };
        format!(r#"path d="{rim}{outline}Z""#)
    }

    /// The area in range of the sites that pass a message on.
    pub(super) fn ranges(&mut self) -> io::Result<()> {
        let scene = self.scene;
        let mut sites = Vec::from_iter(self.look.senders.iter().map(|site| site.index()));
        sites.retain(|&site| {
            scene.sites.has_ranges() && scene.disks[site].radius * self.scale > self.dot
        });
        // Opaque strokes under opaque fills leave only the outline of the union.
        writeln!(self.out, r#"<defs>{HATCHING}<g id="ranges">"#)?;
        for &site in &sites {
            let range = self.range(site);
            writeln!(self.out, "<{range}/>")?;
        }
        writeln!(
            self.out,
            r##"</g></defs><g class="area"><use href="#ranges" class="edge"/><use href="#ranges" class="covered"/></g>"##
        )?;
        if scene.disks.len() <= FEW && !self.shows_all_links() {
            for site in sites {
                let (range, colour) = (self.range(site), self.colour(site));
                writeln!(self.out, r#"<{range} class="ring" stroke="{colour}"/>"#)?;
            }
        }
        Ok(())
    }
}
