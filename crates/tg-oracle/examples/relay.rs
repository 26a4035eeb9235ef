//! A sensor that gets its message out through a relay, and hears nothing back from the far end.

use tg_oracle::{ExactHops, LabelOracle, Network, PointOracle, ReachOracle, Site, SiteId};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let network = Network::new([
        Site::new([0.0, 0.0], 500.0),
        Site::new([300.0, 400.0], 2000.0),
        Site::new([2300.0, 400.0], 100.0),
    ])?;
    let (sensor, gateway) = (SiteId::new(0), SiteId::new(2));

    let oracle = LabelOracle::build(&network);
    println!("sensor reaches gateway: {}", oracle.reaches(sensor, gateway));
    println!("gateway reaches sensor: {}", oracle.reaches(gateway, sensor));
    println!("hops: {:?}", ExactHops::new(&network).hops(sensor, gateway));

    let coverage = PointOracle::new(&network, oracle);
    println!("sensor covers (2400, 400): {}", coverage.reaches(sensor, &[2400.0, 400.0])?);
    Ok(())
}
