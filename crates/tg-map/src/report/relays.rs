//! The next relays, and what each would gain.

use tg_geom::sphere::{Azimuthal, arc};
use tg_io::{AskError, NewRelay, NewSites, PlaceOptions};

use super::ReportOptions;
use super::layout::{Block, Section};
use super::state::{State, name, point, square_distance};
use crate::change::{USUAL_HEIGHT, next_relays, usual_radius};
use crate::scene::Scene;
use crate::surface::Place;
use crate::text::{counted, grouped, roughly, shortened, tidy, with_unit};

/// A longer plan is cut.
const MOST_LINES: usize = 8;
const COMPASS: [&str; 8] =
    ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

/// The section, unless no relay is wanted, and where the relays are on the map.
pub fn propose(
    state: &State,
    options: &ReportOptions,
) -> Result<(Option<Section>, Vec<Place>), AskError> {
    let scene @ Scene { sites, roots, .. } = &state.scene;
    let section = |blocks| Some(Section { heading: "The next relays", blocks });
    let only = |text: String| Ok((section(vec![Block::Text(text)]), Vec::new()));
    if options.count == 0 || roots.is_empty() {
        return Ok((None, Vec::new()));
    }
    let ReportOptions { candidates, new_radius, new_height, .. } = *options;
    // What the user has not asked for must not cost them the rest of the report.
    let is_unasked = candidates.is_none() && new_radius.is_none() && new_height.is_none();
    if is_unasked && sites.require_new_links("").is_err() {
        return only(
            "None can be proposed: the links are listed, so those of a new site are not known."
                .into(),
        );
    }
    let new = match candidates {
        Some(_) => NewSites::given(candidates, new_radius, new_height)?,
        None => {
            let height = new_height.or(sites.radio_settings().map(|_| USUAL_HEIGHT));
            let radius = new_radius.or_else(|| usual_radius(sites, roots));
            NewSites::given(None, radius.or(height.is_none().then_some(1.0)), height)?
        }
    };
    let mut rules = PlaceOptions::new(roots, options.count);
    rules.max_hops = scene.max_hops;
    let (placed, goal) = match next_relays(sites, new, &rules) {
        Err(why) if is_unasked => return only(format!("None can be proposed: {why}.")),
        found => found?,
    };
    let range = |radius| format!("a range of {}", with_unit(radius, &scene.unit()));
    let kind = match new {
        NewSites::Disks(radius) => format!("relays with {}", range(radius)),
        NewSites::Masts { height, radius } => {
            let range = radius.map(|radius| format!(" and {}", range(radius)));
            format!("relays with a mast of {}{}", with_unit(height, "m"), range.unwrap_or_default())
        }
        _ => "relays at the candidate places".to_owned(),
    };
    let chain = placed.next_chain.map(|count| format!("the next gain takes a chain of {count}"));
    match (placed.relays.len(), chain) {
        (0, _) if placed.before == placed.total => {
            return only("None is needed: every site is served and safe.".into());
        }
        (0, Some(chain)) => return only(format!("For {kind}, {chain}.")),
        (0, None) => return only(format!("No {kind} were found that get more sites {goal}.")),
        _ => {}
    }
    let gain = counted((placed.after() - placed.before) as usize, "more site");
    let lead = format!("New {kind}, built in this order, would get {gain} {goal}.");
    let line = |relay: &NewRelay| match relay.gain {
        0 => format!("{}: no gain until the next is built.", whereabouts(scene, relay)),
        gain => format!("{}: {} more {goal}.", whereabouts(scene, relay), grouped(gain as usize)),
    };
    let steps = placed.relays.iter().take(MOST_LINES).map(line).collect();
    let mut blocks = vec![Block::Text(lead), Block::Steps(steps)];
    if let rest @ 1.. = placed.relays.len().saturating_sub(MOST_LINES) {
        blocks.push(Block::Text(format!("The map shows {rest} more.")));
    }
    Ok((section(blocks), placed.relays.iter().map(|relay| place_of(scene, relay)).collect()))
}

fn place_of(scene: &Scene, relay: &NewRelay) -> Place {
    let ([x, y, _], frame) = (relay.point.coordinates(), scene.sites.frame());
    if frame.distortion().is_none() {
        return [x, y];
    }
    // With `--project` the map is the plane that keeps distances and directions from its origin.
    let [longitude, latitude, _] = frame.coordinates(&[0.0; 2]);
    let [east, north] =
        Azimuthal::around([longitude, latitude]).equal_area(&Azimuthal::around([x, y]).axes[2]);
    let chord = east.hypot(north).max(f64::MIN_POSITIVE);
    [east, north].map(|part| part / chord * arc(chord))
}

/// By the nearest site, and by coordinates.
fn whereabouts(scene: &Scene, relay: &NewRelay) -> String {
    let (at @ [x, y, z], place) = (relay.point.coordinates(), place_of(scene, relay));
    let coordinates = match scene.sites.frame().is_geographic() {
        true => {
            let [north, east] = [if y < 0.0 { 'S' } else { 'N' }, if x < 0.0 { 'W' } else { 'E' }];
            format!("{:.5}°{north} {:.5}°{east}", y.abs(), x.abs())
        }
        false => {
            Vec::from_iter(at[..scene.dimension()].iter().map(|&value| tidy(value))).join(", ")
        }
    };
    if relay.candidate.is_some() {
        return format!("{} ({coordinates})", shortened(&relay.id, 32));
    }
    let here = point(scene, place, z);
    let squares =
        scene.disks.iter().map(|disk| square_distance(here, point(scene, disk.place, disk.height)));
    let nearest = squares.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |site| site.0);
    let mut around = scene.surface;
    around.centre = scene.disks[nearest].place;
    let ([east, north], nearest) = (around.project(place), name(scene, nearest));
    let eighths = (north.atan2(east) / std::f64::consts::FRAC_PI_4).round().rem_euclid(8.0);
    match east.hypot(north) {
        0.0 => format!("At {nearest} ({coordinates})"),
        length if scene.sites.frame().is_geographic() => {
            format!(
                "A place {} {} of {nearest} ({coordinates})",
                roughly(length, "m"),
                COMPASS[eighths as usize]
            )
        }
        _ => format!("Near {nearest} ({coordinates})"),
    }
}
