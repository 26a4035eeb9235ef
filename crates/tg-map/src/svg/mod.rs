//! The picture: a heading, the map and its legend, as SVG.

mod labels;
mod legend;

use std::collections::{BTreeSet, HashSet};
use std::io::{self, Write};

use tg_base::sort;
use tg_geom::sphere::EARTH_RADIUS;

use super::colouring::Colouring;
use super::grid;
use super::scene::Scene;
use super::surface::{Disk, Offset};
use super::text::{escaped, shortened};

pub const STYLE: &str = include_str!("picture.css");

/// Stripes tell the shaded area from land.
const HATCHING: &str = r##"<pattern id="hatching" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M0,0h7v7h-7" fill="#d9c9f2"/><path d="M0,0h1v7h-1" fill="#9a78d6"/></pattern>"##;

const WIDTH: f64 = 960.0;
const MAP_WIDTH: f64 = 730.0;
const MARGIN: f64 = 20.0;
const HEADER: f64 = 72.0;

/// Up to this many sites, each has a ring for its range and a tooltip, and some have labels.
const FEW: usize = 500;
/// Up to this many sites, the links of a search are drawn.
const SEVERAL: usize = 5000;
/// Up to this many links, all are drawn, unless there is a search to show.
const FEW_LINKS: u64 = 3000;

/// Right of and below the map's top left corner.
type Pixel = [f64; 2];

struct Picture<'a> {
    scene: &'a Scene<'a>,
    colouring: &'a Colouring,
    out: &'a mut dyn Write,
    /// Of the map.
    height: f64,
    /// Pixels to a unit of length.
    scale: f64,
    /// The radius of a site's dot.
    dot: f64,
    pixels: Vec<Pixel>,
}

pub fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let [half_width, half_height] = scene.extent.map(|half| half * 1.07);
    let colouring = &match &scene.tree {
        Some(tree) => Colouring::by_hops(tree, scene.disks.len()),
        None => scene.by_component(),
    };
    let least = legend::height(colouring).max(340.0);
    let height = (MAP_WIDTH * half_height / half_width).clamp(least, MAP_WIDTH).round();
    let scale = (MAP_WIDTH / half_width).min(height / half_height) / 2.0;
    let dot = (18.0 / (scene.disks.len() as f64).powf(0.27)).clamp(1.0, 4.2);
    let mut picture = Picture { scene, colouring, out, height, scale, dot, pixels: Vec::new() };
    let pixel = |disk: &Disk| picture.pixel(scene.surface.project(disk.place));
    picture.pixels = scene.disks.iter().map(pixel).collect();
    picture.draw()
}

impl Picture<'_> {
    fn draw(&mut self) -> io::Result<()> {
        let (height, whole) = (self.height, HEADER + self.height + MARGIN);
        let title = escaped(&shortened(&self.scene.title, 70));
        let subtitle = escaped(&self.scene.subtitle());
        let frame = format!(r#"width="{MAP_WIDTH}" height="{height}" rx="8""#);
        writeln!(
            self.out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{whole}" viewBox="0 0 {WIDTH} {whole}" role="img">
<title>{title}: {subtitle}</title>
<style>
{STYLE}</style>
<rect class="paper" width="{WIDTH}" height="{whole}" rx="12"/>
<text class="title" x="{MARGIN}" y="36">{title}</text>
<text class="subtitle" x="{MARGIN}" y="57">{subtitle}</text>
<clipPath id="frame"><rect {frame}/></clipPath>
<g transform="translate({MARGIN} {HEADER})" clip-path="url(#frame)">"#
        )?;
        let ground = if self.scene.surface.is_globe && MAP_WIDTH > EARTH_RADIUS * self.scale {
            format!(r#"path d="{}""#, self.rim())
        } else {
            format!("rect {frame}")
        };
        writeln!(self.out, r#"<{ground} class="ground"/>"#)?;
        self.ranges()?;
        self.grid()?;
        self.links()?;
        self.dots()?;
        self.labels()?;
        writeln!(self.out, r#"<rect class="frame" {frame}/></g>"#)?;
        writeln!(self.out, r#"<g transform="translate({} {HEADER})">"#, MAP_WIDTH + 2.0 * MARGIN)?;
        self.legend()?;
        self.scale_bar()?;
        writeln!(self.out, "</g>\n</svg>")
    }

    fn pixel(&self, [x, y]: Offset) -> Pixel {
        [MAP_WIDTH / 2.0 + x * self.scale, self.height / 2.0 - y * self.scale]
    }

    /// The length that a curve may be off by.
    fn tolerance(&self) -> f64 {
        0.2 / self.scale
    }

    /// The length from the middle of the map to a corner.
    fn reach(&self) -> f64 {
        MAP_WIDTH.hypot(self.height) / 2.0 / self.scale
    }

    fn path(&self, points: &[Offset]) -> String {
        let pixels = points.iter().map(|&point| self.pixel(point));
        pixels.fold("M".to_owned(), |path, [x, y]| path + &format!(" {x:.1},{y:.1}"))
    }

    /// The edge of the globe, anticlockwise.
    fn rim(&self) -> String {
        let ([x, y], radius) = (self.pixel([0.0; 2]), 2.0 * EARTH_RADIUS * self.scale);
        let half_turn = |to: f64| format!("A{radius:.1},{radius:.1} 0 0 0 {to:.1},{y}");
        format!("M{:.1},{y}{}{}Z", x + radius, half_turn(x - radius), half_turn(x + radius))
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
    fn ranges(&mut self) -> io::Result<()> {
        let scene = self.scene;
        let mut sites = Vec::from_iter((0..scene.disks.len()).filter(|&at| scene.is_shaded(at)));
        sites.retain(|&site| scene.disks[site].radius * self.scale > self.dot);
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

    fn colour(&self, site: usize) -> &'static str {
        self.colouring.palette[usize::from(self.colouring.classes[site])]
    }

    fn grid(&mut self) -> io::Result<()> {
        let lines = grid::lines(&self.scene.surface, self.reach(), self.tolerance());
        for line in lines.iter().filter(|line| line.axis < self.scene.dimension()) {
            let path = self.path(&line.points);
            writeln!(self.out, r#"<path class="grid" d="{path}"/>"#)?;
            // The label goes where the line crosses the top edge, or the left one.
            let (along, across) = (line.axis, 1 - line.axis);
            let crossing = line.points.windows(2).find_map(|pair| {
                let [from, to] = [pair[0], pair[1]].map(|point| self.pixel(point));
                let part = from[across] / (from[across] - to[across]);
                let at = from[along] + part * (to[along] - from[along]);
                let room = [40.0..MAP_WIDTH - 50.0, 30.0..self.height];
                ((0.0..=1.0).contains(&part) && room[along].contains(&at)).then_some(at)
            });
            if let Some(at) = crossing {
                let [x, y] = [[at + 4.0, 14.0], [6.0, at - 4.0]][along];
                let label = &line.label;
                writeln!(self.out, r#"<text class="tick" x="{x:.1}" y="{y:.1}">{label}</text>"#)?;
            }
        }
        Ok(())
    }

    fn shows_all_links(&self) -> bool {
        let Scene { tree, groups, disks, .. } = self.scene;
        tree.is_none() && disks.len() <= SEVERAL && (1..=FEW_LINKS).contains(&groups.links.total())
    }

    /// The link by which the search first reached each site, or all links if they are few.
    fn links(&mut self) -> io::Result<()> {
        let Scene { sites, disks, surface, .. } = self.scene;
        let route = |from: usize, to: usize| {
            self.path(&surface.route(disks[from].place, disks[to].place, self.tolerance()))
        };
        let mut elements = Vec::new();
        for site in (0..disks.len()).filter(|_| disks.len() <= SEVERAL) {
            if let Some(parent) = self.scene.parent(site) {
                let (path, colour) = (route(parent, site), self.colour(site));
                elements.push(format!(r#"<path class="link" stroke="{colour}" d="{path}"/>"#));
            }
        }
        let all = self.shows_all_links().then(|| BTreeSet::from_iter(sites.list_links().edges()));
        let all = all.unwrap_or_default();
        for &(from, to) in &all {
            let class = match all.contains(&(to, from)) {
                true if from > to => continue,
                true => "two-way",
                false => "one-way",
            };
            let path = route(from as usize, to as usize);
            elements.push(format!(r#"<path class="{class}" d="{path}"/>"#));
        }
        elements.iter().try_for_each(|element| writeln!(self.out, "{element}"))
    }

    fn dots(&mut self) -> io::Result<()> {
        let (colouring, disks) = (self.colouring, &self.scene.disks);
        let mut order: Vec<usize> = (0..disks.len()).collect();
        sort::by_key(&mut order, |&site| colouring.classes[site].into());
        let is_few = disks.len() <= FEW;
        if !is_few {
            // One dot for each pixel keeps the file small.
            let mut taken = HashSet::new();
            order.retain(|&site| taken.insert(self.pixels[site].map(|value| value as i32)));
        }
        let class = if is_few { "sites few" } else { "sites" };
        let is_alike = |&a: &usize, &b: &usize| colouring.classes[a] == colouring.classes[b];
        for sites in order.chunk_by(is_alike).rev() {
            let colour = self.colour(sites[0]);
            writeln!(self.out, r#"<g class="{class}" fill="{colour}">"#)?;
            for &site in sites {
                let ([x, y], is_hollow) = (self.pixels[site], !self.scene.relays(site));
                let dot = dot_attributes(self.dot, is_hollow.then_some(colour));
                write!(self.out, r#"<circle cx="{x:.1}" cy="{y:.1}" {dot}"#)?;
                if is_few {
                    let name = escaped(&self.scene.name(site));
                    writeln!(self.out, "><title>{name}</title></circle>")
                } else {
                    writeln!(self.out, "/>")
                }?;
            }
            writeln!(self.out, "</g>")?;
        }
        for [x, y] in self.scene.roots.iter().map(|root| self.pixels[root.index()]) {
            writeln!(self.out, r#"<circle class="root" cx="{x:.1}" cy="{y:.1}" r="6.5"/>"#)?;
        }
        Ok(())
    }
}

/// The size of a dot. That of a site which does not relay is a ring in its colour.
fn dot_attributes(radius: f64, ring: Option<&str>) -> String {
    let Some(colour) = ring else { return format!(r#"r="{radius:.1}""#) };
    let (radius, width) = (0.7 * radius, 0.4 * radius);
    format!(r#"r="{radius:.1}" class="hollow" stroke="{colour}" stroke-width="{width:.1}""#)
}
