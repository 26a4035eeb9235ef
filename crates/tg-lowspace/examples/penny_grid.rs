//! Asks one question on a grid of touching pennies whose rows and columns alternate in direction.

use std::time::Duration;

use tg_lowspace::{Graph, Options, Site};

const SIDE: u32 = 64;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut disks, mut arcs) = (Vec::new(), Vec::new());
    for penny in 0..SIDE * SIDE {
        let (column, row) = (penny % SIDE, penny / SIDE);
        disks.push(Site::new([f64::from(column), f64::from(row)], 0.5));
        for (step, place, street) in [(1, column, row), (SIDE, row, column)] {
            if place + 1 < SIDE {
                let next = penny + step;
                arcs.push(if street % 2 == 0 { [penny, next] } else { [next, penny] });
            }
        }
    }
    let graph = Graph::penny(&disks, &arcs, Graph::DEFAULT_TOLERANCE)?;

    let options = Options::default().with_time_limit(Duration::from_secs(60));
    for to in [SIDE * SIDE - 2, SIDE * SIDE - 1] {
        let answer = graph.reaches(0, to, &options)?;
        println!("0 -> {to}: {}, in {} bytes", answer.reachable, answer.workspace_bytes);
    }
    Ok(())
}
