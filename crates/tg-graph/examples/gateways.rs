//! How many hops each station is from the gateway, with one-way links and with two-way links only.

use tg_graph::{Gateways, Graph, LinkModel, Network, Route, Site, SiteId};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let stations = [
        ("gateway", Site::new([0.0, 0.0], 9.0)),
        ("farm", Site::new([3.0, 4.0], 5.0)),
        ("school", Site::new([6.0, 4.0], 3.0)),
        ("harbour", Site::new([7.0, 5.0], 1.0)),
    ];
    let network = Network::new(stations.map(|(_, site)| site))?;
    let hops = |route: Option<Route>| route.map_or("none".into(), |route| route.hops.to_string());

    for model in [LinkModel::disks(), LinkModel::disks().with_two_way()] {
        println!("{model}:");
        let routes = Gateways::new(Graph::new(&network, &model)?, &[SiteId::new(0)], None);
        for (site, (name, _)) in network.ids().zip(stations) {
            println!("  {name}: up {}, down {}", hops(routes.up(site)), hops(routes.down(site)));
        }
    }
    Ok(())
}
