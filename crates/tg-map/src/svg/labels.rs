//! The names beside the sites of a picture.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::io;

use tg_base::sort;

use super::{FEW, MAP_WIDTH, Picture, Pixel};
use crate::text::{escaped, shortened};

const MOST_LABELS: usize = 30;

impl Picture<'_> {
    /// Names the roots and the sites that matter, and then the sites of the longest range where there is room.
    pub(super) fn labels(&mut self) -> io::Result<()> {
        let scene = self.scene;
        let listed = if scene.disks.len() <= FEW { scene.disks.len() } else { 0 };
        let mut order: Vec<usize> = (0..listed).collect();
        sort::by_key(&mut order, |&site| !sort::float_key(scene.disks[site].radius));
        // Each box is its middle and half its size.
        let mut labels: Vec<(Pixel, Pixel)> = Vec::new();
        let named = &self.look.named;

        let mut seen = HashSet::new();
        let first = scene.roots.iter().map(|root| root.index()).chain(named.iter().copied());
        for site in first.chain(order).filter(|&site| seen.insert(site)) {
            let text = shortened(&scene.name(site), 24);
            let ([x, y], half) = (self.pixels[site], [text.chars().count() as f64 * 3.1, 6.0]);
            let aside = half[0] + if scene.is_root(site) { 10.0 } else { 8.0 };
            let hides = |at: Pixel, (other, size): (Pixel, Pixel)| {
                [0, 1].iter().all(|&axis| (at[axis] - other[axis]).abs() < half[axis] + size[axis])
            };
            // A report enlarges these names on a phone.
            let edge = half[0] * if named.contains(&site) { 2.4 } else { 1.0 };
            let is_clear = |&at: &Pixel| {
                (half[0]..MAP_WIDTH - half[0]).contains(&at[0])
                    && (at[0] >= edge || at[0] > x)
                    && (at[0] <= MAP_WIDTH - edge || at[0] < x)
                    && (20.0..self.height - half[1]).contains(&at[1])
                    && !labels.iter().any(|&label| hides(at, label))
            };
            let hidden_dots = |&at: &Pixel| {
                self.pixels[..listed].iter().filter(|&&dot| hides(at, (dot, [5.0; 2]))).count()
            };
            let places = [[x + aside, y], [x - aside, y], [x, y - 14.0], [x, y + 14.0]];
            let best = places.into_iter().filter(is_clear).min_by_key(hidden_dots);
            let best = best
                .filter(|at| scene.is_root(site) || named.contains(&site) || hidden_dots(at) == 0);
            let Some(middle) = best else { continue };
            // The width of the text is a guess, so it is anchored at the end that faces its site.
            let (anchor, x) = match middle[0].total_cmp(&x) {
                Ordering::Greater => ("start", middle[0] - half[0]),
                Ordering::Less => ("end", middle[0] + half[0]),
                Ordering::Equal => ("middle", x),
            };
            let class = match (scene.is_root(site), named.contains(&site)) {
                (true, _) => "name first start",
                (false, true) => "name first",
                (false, false) => "name",
            };
            let (y, text) = (middle[1] + 4.0, escaped(&text));
            writeln!(
                self.out,
                r#"<text class="{class}" text-anchor="{anchor}" x="{x:.1}" y="{y:.1}">{text}</text>"#
            )?;
            labels.push((middle, [half[0] + 16.0, half[1] + 18.0]));
            if labels.len() == MOST_LABELS {
                break;
            }
        }
        Ok(())
    }
}
