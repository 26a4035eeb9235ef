//! The legend and the scale bar of a picture.

use std::io;

use tg_geom::sphere::EARTH_RADIUS;

use super::{Look, MAP_WIDTH, MARGIN, Picture, WIDTH, dot_attributes, proposal};
use crate::colouring::MARGINS;
use crate::raster::hex;
use crate::relief::{COVERED, TINTS};
use crate::text::{grouped, round_step, with_unit};

const LEGEND_WIDTH: f64 = WIDTH - MAP_WIDTH - 3.0 * MARGIN;
const FIRST_ROW: usize = 66;
const ROW: usize = 23;
const SQUARE: &str = r#"x="-6" y="-6" width="12" height="12" rx="3""#;

/// A swatch around the origin, its label, and the number of its sites.
type Key = (String, String, Option<usize>);

/// The room for the rows of the sites, those of the area, the links and the ground, and the scale bar.
pub fn height(look: &Look) -> f64 {
    let others = if look.relief.is_some() { 10 } else { 7 };
    (FIRST_ROW + ROW * (look.colouring.legend.len() + others)) as f64
}

impl Picture<'_> {
    fn keys(&self) -> Vec<Key> {
        let (Look { colouring, mute, relief, .. }, mut keys) = (self.look, Vec::new());
        for entry in &colouring.legend {
            let colours = &colouring.palette[entry.classes.clone()];
            let is_hollow = !colouring.classes.iter().enumerate().any(|(site, &class)| {
                entry.classes.contains(&class.into()) && self.scene.relays(site)
            });
            let dots = colours.iter().take(3).zip(0..).map(|(colour, at)| {
                let x = 4 * at - 2 * (colours.len().min(3) as i32 - 1);
                let dot = dot_attributes(5.0, is_hollow.then_some(colour));
                format!(r#"<circle cx="{x}" {dot} fill="{colour}"/>"#)
            });
            keys.push((dots.collect(), entry.label.clone(), Some(entry.sites)));
        }
        if !mute.is_empty() {
            let ring = r#"<circle class="mute" r="6"/>"#.to_owned();
            keys.push((ring, "Cannot answer".into(), Some(mute.len())));
        }
        let mut add = |swatch: String, label: &str| keys.push((swatch, label.to_owned(), None));
        if self.scene.sites.own_len() < self.scene.sites.len() {
            add(format!(r#"<rect class="added" {SQUARE}/>"#), "Added site");
        }
        if self.scene.sites.has_ranges() {
            let shapes =
                format!(r#"<rect class="edge" {SQUARE}/><rect class="covered" {SQUARE}/>"#);
            add(format!(r#"<g class="area">{shapes}</g>"#), self.look.area);
        } else if self.cover.is_some() {
            add(
                format!(r#"<rect class="area" fill="{}" {SQUARE}/>"#, hex(COVERED)),
                self.look.area,
            );
        }
        if let Some(relief) = relief {
            let [low, high] = TINTS.map(hex);
            let hill =
                format!(r#"<path d="M-6,6L0,-5L6,6" fill="{high}" stroke="{}"/>"#, "#8a7a5c");
            add(format!(r#"<rect fill="{low}" {SQUARE}/>{hill}"#), &relief.label());
        }
        let line = |class: &str, style: &str| {
            format!(r#"<path class="{class} key" style="{style}" d="M-7,0h15"/>"#)
        };
        let has_margins =
            self.links.iter().any(|&(from, to)| self.scene.margin(from, to).is_some());
        if !(self.links.is_empty() || has_margins) {
            add(line("two-way", ""), "Two-way link");
        }
        if self.links.iter().any(|&(from, to)| !self.scene.sites.has_link(to, from)) {
            add(line("one-way", ""), "One-way link");
        }
        if has_margins {
            for (_, label, colour) in MARGINS {
                add(line("two-way", &format!("stroke:{colour}")), label);
            }
        }
        keys
    }

    pub(super) fn legend(&mut self) -> io::Result<()> {
        let colouring = &self.look.colouring;
        writeln!(
            self.out,
            r#"<text class="heading" y="12">{}</text><text class="heading count" x="{LEGEND_WIDTH}" y="12">Sites</text>"#,
            colouring.heading
        )?;
        for (line, y) in colouring.caption.iter().zip([30, 44]) {
            writeln!(self.out, r#"<text class="caption" y="{y}">{line}</text>"#)?;
        }
        for ((swatch, label, count), y) in self.keys().into_iter().zip((FIRST_ROW..).step_by(ROW)) {
            let (count, base) = (count.map(grouped).unwrap_or_default(), y + 4);
            writeln!(
                self.out,
                r#"<g transform="translate(7 {y})">{swatch}</g><text x="22" y="{base}">{label}</text><text class="count" x="{LEGEND_WIDTH}" y="{base}">{count}</text>"#
            )?;
        }
        Ok(())
    }

    /// The legend as HTML, which stays legible where the map is shrunk. The counts are left to the text.
    pub(super) fn legend_list(&mut self) -> io::Result<()> {
        let mut keys = self.keys();
        let root = (r#"<circle class="root" r="6.5"/>"#.into(), "Gateway".into(), None);
        let proposed = self.look.proposed.first().map(|_| (proposal(1), "Next relay".into(), None));
        let sites = self.look.colouring.legend.len();
        keys.splice(sites..sites, [root].into_iter().chain(proposed));
        writeln!(self.out, r#"<ul class="legend">"#)?;
        for (swatch, label, _) in keys {
            writeln!(self.out, r#"<li><svg viewBox="-8 -8 16 16">{swatch}</svg>{label}</li>"#)?;
        }
        writeln!(self.out, "</ul>")
    }

    pub(super) fn scale_bar(&mut self) -> io::Result<()> {
        let length = round_step(LEGEND_WIDTH / self.scale);
        let label = with_unit(length, &self.scene.unit());
        let is_uneven = self.scene.surface.is_globe && self.reach() > EARTH_RADIUS / 2.0;
        let note = if is_uneven { " at the centre" } else { "" };
        let (y, width) = (self.height - 7.0, length * self.scale);
        writeln!(
            self.out,
            r#"<path class="bar" d="M1,{y}v6h{width:.1}v-6"/><text x="1" y="{}">{label}{note}</text>"#,
            y - 6.0
        )
    }
}
