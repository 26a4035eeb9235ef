//! One path from the side: the ground, the ray and its Fresnel zone, as SVG.

use tg_io::{Profile, Unit, rounded_length};

use crate::svg::STYLE;
use crate::text::{escaped, round_step, shortened, tidy};

const SIZE: [f64; 2] = [960.0, 470.0];
/// The left, top, right and bottom edge of the plot.
const PLOT: [f64; 4] = [72.0, 84.0, 930.0, 396.0];
/// A longer profile is drawn by the highest point of each run.
const MOST_POINTS: usize = 2000;
const SHAPES: &str = ".land{fill:#c9b790;stroke:#86734a}.clutter{fill:#7fb27a;opacity:.7}\
    .zone{fill:#3d8bd9;fill-opacity:.18;stroke:#3d8bd9;stroke-dasharray:4 4}\
    .ray{stroke:#1f6fc0;stroke-width:2}.blocked{stroke:#d1383d}.mast{stroke:#777;stroke-width:3}\
    .worst{fill:none;stroke:#d1383d;stroke-width:2}";

/// The picture of a path between two ends with these names. The ground is bent by the curve of the
/// Earth, so that the ray is straight.
///
/// ```
/// let mut options = tg_io::ReadOptions::default();
/// options.radio = vec!["meshtastic-longfast".parse()?];
/// let sites = tg_io::Sites::parse("plain.csv", b"lon,lat\n8,47\n8,47.05\n", &options)?;
/// let picture = tg_map::profile_svg(&sites.profile(0.into(), 1.into())?, ["mast", "barn"]);
/// assert!(picture.contains("mast to barn"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn profile_svg(profile: &Profile, names: [&str; 2]) -> String {
    let ([width, height], [from, to]) = (SIZE, names.map(|name| escaped(&shortened(name, 35))));
    let (plot, verdict) = (Plot::new(profile), verdict(profile));
    let (axes, shapes, key) = (plot.axes(), plot.shapes(), key(profile));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">
<title>{from} to {to}: {verdict}</title>
<style>
{STYLE}{SHAPES}</style>
<rect class="paper" width="{width}" height="{height}" rx="12"/>
<text class="title" x="20" y="36">{from} to {to}</text>
<text class="subtitle" x="20" y="57">{verdict}</text>
{axes}{shapes}<text class="subtitle" x="20" y="{}">{key}</text>
</svg>
"#,
        height - 20.0
    )
}

fn metres(length: f64) -> String {
    rounded_length(length, Some(Unit::Metre))
}

fn verdict(profile: &Profile) -> String {
    let path = &profile.path;
    let sight = if path.line_of_sight { "line of sight" } else { "no line of sight" };
    let budget = path.loss.zip(path.margin).map(|(loss, margin)| match margin >= 0.0 {
        true => format!(", loss {loss:.1} dB, {margin:.1} dB to spare after the fade margin"),
        false => format!(", loss {loss:.1} dB, {:.1} dB short of a link", -margin),
    });
    format!("{}, {sight}{}", metres(path.length), budget.unwrap_or_default())
}

fn key(profile: &Profile) -> String {
    let worst = profile.worst.map(|at| {
        let (point, clearance) = (&profile.points[at], profile.clearance(&profile.points[at]));
        let side = if clearance < 0.0 { "below" } else { "above" };
        format!(
            "At the ring, {} along, the ray is {:.1} m {side} it. ",
            metres(point.distance),
            clearance.abs()
        )
    });
    let zone = if profile.path.loss.is_some() { "The first Fresnel zone is dashed." } else { "" };
    format!("The ground includes the curve of the Earth. {}{zone}", worst.unwrap_or_default())
}

struct Plot<'a> {
    profile: &'a Profile,
    /// The distance, the height of the ground and that of the clutter.
    points: Vec<[f64; 3]>,
    length: f64,
    heights: [f64; 2],
}

impl<'a> Plot<'a> {
    fn new(profile: &'a Profile) -> Self {
        let all = Vec::from_iter(profile.points.iter().map(|point| {
            let ground = point.ground + profile.bulge(point.distance);
            [point.distance, ground, ground + point.clutter]
        }));
        let runs = all.chunks(all.len().div_ceil(MOST_POINTS).max(1));
        let highest = runs.filter_map(|run| run.iter().max_by(|a, b| a[2].total_cmp(&b[2])));
        let points =
            Vec::from_iter(all.first().into_iter().chain(highest).chain(all.last()).copied());
        let (mut low, mut high) = (f64::MAX, f64::MIN);
        for &[distance, ground, clutter] in &points {
            let (ray, zone) =
                (profile.ray(distance), profile.fresnel_radius(distance).unwrap_or(0.0));
            (low, high) = (low.min(ground).min(ray - zone), high.max(clutter).max(ray + zone));
        }
        let room = 0.08 * (high - low).max(10.0);
        Self {
            profile,
            points,
            length: profile.path.length.max(1.0),
            heights: [low - room, high + room],
        }
    }

    fn pixel(&self, distance: f64, height: f64) -> [f64; 2] {
        let ([left, top, right, bottom], [low, high]) = (PLOT, self.heights);
        [
            left + (right - left) * distance / self.length,
            bottom - (bottom - top) * (height - low) / (high - low),
        ]
    }

    fn path(&self, class: &str, points: &mut dyn Iterator<Item = [f64; 2]>) -> String {
        let pixels = points.map(|[distance, height]| self.pixel(distance, height));
        let data = String::from_iter(pixels.map(|[x, y]| format!(" {x:.1},{y:.1}")));
        format!("<path class=\"{class}\" d=\"M{data}\"/>\n")
    }

    fn axes(&self) -> String {
        let ([low, high], mut text) = (self.heights, String::new());
        let multiples = |from: f64, to: f64| {
            let step = round_step((to - from) / 4.0);
            ((from / step).ceil() as i64..=(to / step).floor() as i64)
                .map(move |count| count as f64 * step)
        };
        let label = |[x, y]: [f64; 2], anchor: &str, value: f64, unit: &str| {
            format!(
                "<text class=\"tick\" x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{} {unit}</text>\n",
                tidy(value)
            )
        };
        for height in multiples(low, high) {
            text += &self.path("grid", &mut [[0.0, height], [self.length, height]].into_iter());
            text += &label([PLOT[0] - 8.0, self.pixel(0.0, height)[1] + 4.0], "end", height, "m");
        }
        let (size, unit) = if self.length < 2000.0 { (1.0, "m") } else { (1000.0, "km") };
        for distance in multiples(0.0, self.length) {
            text += &label(
                [self.pixel(distance, low)[0], PLOT[3] + 18.0],
                "middle",
                distance / size,
                unit,
            );
        }
        text
    }

    fn shapes(&self) -> String {
        let (profile, end) = (self.profile, self.profile.path.length);
        let floor = [[end, self.heights[0]], [0.0, self.heights[0]]];
        let layer = |class, at: usize| {
            self.path(
                class,
                &mut self.points.iter().map(|point| [point[0], point[at]]).chain(floor),
            )
        };
        let mut text = layer("clutter", 2) + &layer("land", 1);
        // Equal angles crowd the corners at the ends, where the zone bends most.
        let rim = (0..=120).map(|part| f64::from(part) * std::f64::consts::TAU / 120.0).filter_map(
            |angle| {
                let distance = end * (1.0 - angle.cos()) / 2.0;
                Some([
                    distance,
                    profile.ray(distance) + profile.fresnel_radius(distance)?.copysign(angle.sin()),
                ])
            },
        );
        text.extend(profile.path.loss.map(|_| self.path("zone", &mut rim.clone())));
        let class = if profile.path.line_of_sight { "ray" } else { "ray blocked" };
        text += &self.path(class, &mut [0.0, end].into_iter().map(|at| [at, profile.ray(at)]));
        for &[distance, ground, _] in self.points.first().into_iter().chain(self.points.last()) {
            text += &self.path(
                "mast",
                &mut [[distance, ground], [distance, profile.ray(distance)]].into_iter(),
            );
        }
        if let Some(point) = profile.worst.map(|at| &profile.points[at]) {
            let [x, y] =
                self.pixel(point.distance, profile.ray(point.distance) - profile.clearance(point));
            text += &format!("<circle class=\"worst\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"6\"/>\n");
        }
        text
    }
}
