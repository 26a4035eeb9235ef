//! Cuts a field of sensors with both separators, and prints what each costs.

use std::error::Error;

use tg_separator::{AreaSeparator, CliqueSeparator, Network, Side, Site};

fn main() -> Result<(), Box<dyn Error>> {
    let sensor = |i: u32| Site::new([i % 60, i / 60].map(f64::from), f64::from(1 + i * i % 7));
    let network = Network::new((0..3600).map(sensor))?;

    let by_cliques = CliqueSeparator::of_network(&network);
    let by_area = AreaSeparator::new(&network);
    for (name, sides) in [("clique", by_cliques.sides()), ("area", by_area.sides())] {
        let count = |side: Side| sides.iter().filter(|&&found| found == side).count();
        let [a, b, between] = [Side::A, Side::B, Side::Separator].map(count);
        println!("{name}: {between} sites separate {a} from {b}");
    }
    println!("the clique separator has {} cliques", by_cliques.cliques().len());
    Ok(())
}
