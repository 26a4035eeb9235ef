//! Reachability in a plane digraph of your own: a town in which every street is one-way.

use tg_planar::{PlanarError, PlanarReach, PlaneGraph};

const SIDE: u32 = 100;

fn main() -> Result<(), PlanarError> {
    let corners = 0..SIDE * SIDE;
    let positions: Vec<[f64; 2]> = corners
        .clone()
        .map(|corner| [f64::from(corner % SIDE), f64::from(corner / SIDE)])
        .collect();
    // Streets run east and north, and every seventh northbound one is closed.
    let east = corners.clone().filter(|corner| corner % SIDE > 0).map(|to| (to - 1, to));
    let north = corners.clone().filter(|&to| to >= SIDE && to % 7 > 0).map(|to| (to - SIDE, to));
    let town = PlaneGraph::from_drawing(&positions, &east.chain(north).collect::<Vec<_>>())?;

    let oracle = PlanarReach::build(&town)?;
    let centre = SIDE * SIDE / 2 + SIDE / 2;
    let reached = corners.filter(|&corner| oracle.reaches(centre, corner)).count();
    println!("the centre reaches {reached} of {} corners", town.vertex_count());
    Ok(())
}
