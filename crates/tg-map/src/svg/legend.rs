//! The legend and the scale bar of a picture.

use std::io;

use tg_geom::sphere::EARTH_RADIUS;

use super::{MAP_WIDTH, MARGIN, Picture, WIDTH, dot_attributes};
use crate::colouring::Colouring;
use crate::text::{grouped, round_step, tidy};

const LEGEND_WIDTH: f64 = WIDTH - MAP_WIDTH - 3.0 * MARGIN;
const FIRST_ROW: usize = 66;
const ROW: usize = 23;

/// The room for the rows of the sites, the three of the area and the links, and the scale bar.
pub fn height(colouring: &Colouring) -> f64 {
    (FIRST_ROW + ROW * (colouring.legend.len() + 5)) as f64
}

impl Picture<'_> {
    pub(super) fn legend(&mut self) -> io::Result<()> {
        let colouring = self.colouring;
        writeln!(
            self.out,
            r#"<text class="heading" y="12">{}</text><text class="heading count" x="{LEGEND_WIDTH}" y="12">Sites</text>"#,
            colouring.heading
        )?;
        for (line, y) in colouring.caption.iter().zip([30, 44]) {
            writeln!(self.out, r#"<text class="caption" y="{y}">{line}</text>"#)?;
        }
        let mut y = FIRST_ROW;
        for entry in &colouring.legend {
            let colours = &colouring.palette[entry.classes.clone()];
            let is_hollow = !colouring.classes.iter().enumerate().any(|(site, &class)| {
                entry.classes.contains(&class.into()) && self.scene.relays(site)
            });
            for (colour, at) in colours.iter().take(3).zip(0..) {
                let x = 7 + 4 * at - 2 * (colours.len().min(3) as i32 - 1);
                let dot = dot_attributes(5.0, is_hollow.then_some(colour));
                writeln!(self.out, r#"<circle cx="{x}" cy="{y}" {dot} fill="{colour}"/>"#)?;
            }
            let (label, count, base) = (&entry.label, grouped(entry.sites), y + 4);
            writeln!(
                self.out,
                r#"<text x="22" y="{base}">{label}</text><text class="count" x="{LEGEND_WIDTH}" y="{base}">{count}</text>"#
            )?;
            y += ROW;
        }
        let mut keys = Vec::new();
        if self.scene.sites.has_ranges() {
            let label = match (&self.scene.tree, self.scene.sites.model().relay_flags()) {
                (Some(_), _) => "Area covered",
                (None, Some(_)) => "In range of a relay",
                (None, None) => "In range of a site",
            };
            let swatch = r#"x="1" y="-6" width="12" height="12" rx="3""#;
            let shapes =
                format!(r#"<rect class="edge" {swatch}/><rect class="covered" {swatch}/>"#);
            keys.push((format!(r#"<g class="area">{shapes}</g>"#), label));
        }
        if self.shows_all_links() {
            for (class, label) in [("two-way", "Two-way link"), ("one-way", "One-way link")] {
                keys.push((format!(r#"<path class="{class} key" d="M0,0h15"/>"#), label));
            }
        }
        keys.iter().zip((y + 6..).step_by(ROW)).try_for_each(|((swatch, label), y)| {
            let text = format!(r#"<text x="22" y="4">{label}</text>"#);
            writeln!(self.out, r#"<g transform="translate(0 {y})">{swatch}{text}</g>"#)
        })
    }

    pub(super) fn scale_bar(&mut self) -> io::Result<()> {
        let length = round_step(LEGEND_WIDTH / self.scale);
        let label = match self.scene.unit() {
            unit if unit == "m" && length >= 1000.0 => format!("{} km", tidy(length / 1000.0)),
            unit => format!("{} {unit}", tidy(length)),
        };
        let is_uneven = self.scene.surface.is_globe && self.reach() > EARTH_RADIUS / 2.0;
        let note = if is_uneven { " at the centre" } else { "" };
        let (y, width) = (self.height - 7.0, length * self.scale);
        writeln!(
            self.out,
            r#"<path class="bar" d="M1,{y}v6h{width:.1}v-6"/><text x="1" y="{}">{}{note}</text>"#,
            y - 6.0,
            label.trim_end()
        )
    }
}
