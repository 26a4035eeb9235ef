//! Who hears a message from the ridge, after how many hops, and through whom.

use tg_spanner::{Network, NetworkError, Site, SiteId};

fn main() -> Result<(), NetworkError> {
    let stations = [
        ("ridge", Site::new([0.0, 0.0], 5.0)),
        ("farm", Site::new([3.0, 4.0], 3.0)),
        ("school", Site::new([6.0, 4.0], 2.5)),
        ("harbour", Site::new([7.0, 6.0], 0.0)),
        ("island", Site::new([15.0, 9.0], 9.0)),
    ];
    let network = Network::new(stations.map(|(_, site)| site))?;
    let name = |site: SiteId| stations[site.index()].0;

    let tree = tg_spanner::bfs(&network, SiteId::new(0));
    for site in network.ids() {
        match tree.path(site) {
            Some(path) => {
                let names: Vec<&str> = path.into_iter().map(name).collect();
                println!("{}: {} hops, {}", name(site), names.len() - 1, names.join(" -> "));
            }
            None => println!("{}: unreachable", name(site)),
        }
    }
    Ok(())
}
