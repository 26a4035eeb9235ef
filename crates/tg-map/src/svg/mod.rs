//! The picture: a heading, the map and its legend, as SVG.

mod ground;
mod labels;
mod legend;
mod links;

use std::collections::HashSet;
use std::io::{self, Write};

use tg_base::sort;
use tg_geom::sphere::EARTH_RADIUS;
use tg_io::SiteId;

use super::Map;
use super::colouring::Colouring;
use super::grid;
use super::raster::Raster;
use super::relief::Relief;
use super::scene::Scene;
use super::surface::{Disk, Offset, Place};
use super::text::{escaped, shortened};

pub const STYLE: &str = include_str!("picture.css");

const WIDTH: f64 = 960.0;
const MAP_WIDTH: f64 = 730.0;
const MARGIN: f64 = 20.0;
const HEADER: f64 = 72.0;

/// Up to this many sites, each has a ring for its range and a tooltip, and some have labels.
const FEW: usize = 500;
/// Right of and below the map's top left corner.
type Pixel = [f64; 2];

/// What is drawn of a scene.
pub struct Look<'a> {
    pub colouring: Colouring,
    /// The sites whose signal is shaded, and what the legend calls that.
    pub senders: Vec<SiteId>,
    pub area: &'static str,
    pub relief: Option<&'a Relief>,
    /// The sites that are reached, but cannot answer. They get a ring.
    pub mute: Vec<usize>,
    /// The sites that are named before all others but the roots.
    pub named: Vec<usize>,
    /// Where new relays are proposed, in their order.
    pub proposed: Vec<Place>,
}

struct Picture<'a> {
    scene: &'a Scene<'a>,
    look: &'a Look<'a>,
    /// Over terrain, what the senders cover.
    cover: Option<Raster>,
    links: Vec<(SiteId, SiteId)>,
    out: &'a mut dyn Write,
    /// Of the map.
    height: f64,
    /// Pixels to a unit of length.
    scale: f64,
    /// The radius of a site's dot.
    dot: f64,
    pixels: Vec<Pixel>,
}

pub fn write(map: &Map, out: &mut dyn Write) -> io::Result<()> {
    let scene @ Scene { sites, roots, max_hops, .. } = &map.scene;
    let (colouring, area, mut mute) = match (&scene.tree, sites.model().relay_flags()) {
        (Some(tree), _) => {
            (Colouring::by_hops(tree, sites.len()), "Area covered", tree.reached().to_vec())
        }
        (None, Some(_)) => (scene.by_component(), "In range of a relay", Vec::new()),
        (None, None) => (scene.by_component(), "In range of a site", Vec::new()),
    };
    let routes = sites.gateways(roots, *max_hops);
    mute.retain(|&site| !routes.serves(site));
    let look = Look {
        colouring,
        senders: scene.senders(false),
        area,
        relief: map.relief.as_ref().ok().and_then(Option::as_ref),
        mute: mute.iter().map(|site| site.index()).collect(),
        named: Vec::new(),
        proposed: Vec::new(),
    };
    Picture::new(scene, &look, [legend::height(&look).max(340.0), MAP_WIDTH], out).draw()
}

/// The map alone and its legend as a list, for a page of HTML.
pub fn write_figure(scene: &Scene, look: &Look, out: &mut dyn Write) -> io::Result<()> {
    let mut picture = Picture::new(scene, look, [340.0, 480.0], out);
    // The scale bar goes below the map, where it hides no site.
    let height = picture.height + 30.0;
    writeln!(
        picture.out,
        r#"<svg class="map" viewBox="0 0 {MAP_WIDTH} {height}" role="img" aria-label="A map of the sites"><style>{STYLE}</style>"#
    )?;
    picture.map([0.0; 2])?;
    writeln!(picture.out, r#"<g transform="translate(2 29)">"#)?;
    picture.scale_bar()?;
    writeln!(picture.out, "</g></svg>")?;
    picture.legend_list()
}

impl<'a> Picture<'a> {
    /// The map is as high as its sites need, within these bounds.
    fn new(
        scene: &'a Scene,
        look: &'a Look,
        [least, most]: [f64; 2],
        out: &'a mut dyn Write,
    ) -> Self {
        let offsets = look.proposed.iter().map(|&place| scene.surface.project(place));
        let extent =
            offsets.fold(scene.extent, |[x, y], at| [x.max(at[0].abs()), y.max(at[1].abs())]);
        let [half_width, half_height] = extent.map(|half| half * 1.07);
        let height = (MAP_WIDTH * half_height / half_width).min(most).max(least).round();
        let scale = (MAP_WIDTH / half_width).min(height / half_height) / 2.0;
        let dot = (18.0 / (scene.disks.len() as f64).powf(0.27)).clamp(1.0, 4.2);
        let cover = look.relief.and_then(|relief| relief.cover(scene.sites, &look.senders).ok());
        let (links, pixels) = Default::default();
        let mut picture = Self { scene, look, cover, links, out, height, scale, dot, pixels };
        let pixel = |disk: &Disk| picture.pixel(scene.surface.project(disk.place));
        picture.pixels = scene.disks.iter().map(pixel).collect();
        picture.links = picture.chosen_links();
        picture
    }

    fn draw(&mut self) -> io::Result<()> {
        let whole = HEADER + self.height + MARGIN;
        let title = escaped(&shortened(&self.scene.title, 70));
        let subtitle = escaped(&self.scene.subtitle());

        writeln!(
            self.out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{whole}" viewBox="0 0 {WIDTH} {whole}" role="img">
<title>{title}: {subtitle}</title>
<style>
{STYLE}</style>
<rect class="paper" width="{WIDTH}" height="{whole}" rx="12"/>
<text class="title" x="{MARGIN}" y="36">{title}</text>
<text class="subtitle" x="{MARGIN}" y="57">{subtitle}</text>"#
        )?;
        self.map([MARGIN, HEADER])?;
        writeln!(self.out, r#"<g transform="translate({} {HEADER})">"#, MAP_WIDTH + 2.0 * MARGIN)?;
        self.legend()?;
        self.scale_bar()?;
        writeln!(self.out, "</g>\n</svg>")
    }

    fn map(&mut self, [left, top]: Pixel) -> io::Result<()> {
        let frame = format!(r#"width="{MAP_WIDTH}" height="{}" rx="8""#, self.height);
        writeln!(
            self.out,
            r#"<clipPath id="frame"><rect {frame}/></clipPath>
<g transform="translate({left} {top})" clip-path="url(#frame)">"#
        )?;
        let ground = if self.scene.surface.is_globe && MAP_WIDTH > EARTH_RADIUS * self.scale {
            format!(r#"path d="{}""#, self.rim())
        } else {
            format!("rect {frame}")
        };
        writeln!(self.out, r#"<{ground} class="ground"/>"#)?;
        self.hills()?;
        self.ranges()?;
        self.grid()?;
        self.draw_links()?;
        self.dots()?;
        self.labels()?;
        for (number, &place) in (1..).zip(&self.look.proposed) {
            let [x, y] = self.pixel(self.scene.surface.project(place));
            writeln!(
                self.out,
                r#"<g transform="translate({x:.1} {y:.1})">{}</g>"#,
                proposal(number)
            )?;
        }
        writeln!(self.out, r#"<rect class="frame" {frame}/></g>"#)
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

    fn colour(&self, site: usize) -> &'static str {
        self.look.colouring.palette[usize::from(self.look.colouring.classes[site])]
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

    fn dots(&mut self) -> io::Result<()> {
        let (colouring, disks) = (&self.look.colouring, &self.scene.disks);
        let mut order: Vec<usize> = (0..disks.len()).collect();
        sort::by_key(&mut order, |&site| colouring.classes[site].into());
        let is_few = disks.len() <= FEW;
        if !is_few {
            // One dot for each pixel keeps the file small.
            let mut taken = HashSet::new();
            order.retain(|&site| taken.insert(self.pixels[site].map(|value| value as i32)));
        }
        for [x, y] in
            self.pixels[self.scene.sites.own_len()..].iter().map(|at| at.map(|at| at - 7.0))
        {
            writeln!(
                self.out,
                r#"<rect class="added" x="{x:.1}" y="{y:.1}" width="14" height="14" rx="3"/>"#
            )?;
        }
        let class = if is_few { "sites few" } else { "sites" };
        let is_alike = |&a: &usize, &b: &usize| colouring.classes[a] == colouring.classes[b];
        for sites in order.chunk_by(is_alike).rev() {
            let colour = self.colour(sites[0]);
            writeln!(self.out, r#"<g class="{class}" fill="{colour}">"#)?;
            for &site in sites {
                let ([x, y], is_hollow) = (self.pixels[site], !self.scene.relays(site));
                let size = self.dot * if colouring.is_alarming(site) { 1.35 } else { 1.0 };
                let dot = dot_attributes(size, is_hollow.then_some(colour));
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
        let mut ringed = HashSet::new();
        for [x, y] in self.look.mute.iter().map(|&site| self.pixels[site]) {
            if ringed.insert([x as i32, y as i32]) {
                let radius = 1.5 * self.dot;
                writeln!(
                    self.out,
                    r#"<circle class="mute" cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#
                )?;
            }
        }
        for [x, y] in self.scene.roots.iter().map(|root| self.pixels[root.index()]) {
            writeln!(self.out, r#"<circle class="root" cx="{x:.1}" cy="{y:.1}" r="6.5"/>"#)?;
        }
        Ok(())
    }
}

/// The mark of a relay that is proposed, around the origin.
fn proposal(number: u32) -> String {
    format!(
        r#"<rect class="new" x="-7" y="-7" width="14" height="14" rx="2"/><text class="step" y="4">{number}</text>"#
    )
}

/// The size of a dot. That of a site which does not relay is a ring in its colour.
fn dot_attributes(radius: f64, ring: Option<&str>) -> String {
    let Some(colour) = ring else { return format!(r#"r="{radius:.1}""#) };
    let (radius, width) = (0.7 * radius, 0.4 * radius);
    format!(r#"r="{radius:.1}" class="hollow" stroke="{colour}" stroke-width="{width:.1}""#)
}
