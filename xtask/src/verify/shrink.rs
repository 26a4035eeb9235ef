//! Makes a network on which a check fails small, and writes it as a site file.

use tg_geom::Network;

use super::case::{Case, Check};

/// Drops runs of sites, ever shorter, for as long as `check` still fails. No single site of the
/// result can go.
pub fn shrink<const D: usize>(case: &Case<D>, check: &Check<D>) -> Case<D> {
    let mut smallest = Case::new(case.network.clone(), case.seed);
    let mut run = smallest.network.len().div_ceil(2);
    while run > 0 {
        let (before, mut start) = (smallest.network.len(), 0);
        while start < smallest.network.len() {
            let kept =
                smallest.network.ids().filter(|id| !(start..start + run).contains(&id.index()));
            let smaller = Case::new(smallest.network.subset(kept), case.seed);
            if check.run(&smaller).is_err() { smallest = smaller } else { start += run }
        }
        if run > 1 || smallest.network.len() == before {
            run /= 2;
        }
    }
    smallest
}

/// The network as CSV. Each number has all its digits: the shortest form that names an f64 is a
/// different number to a reader that takes decimals as typed.
pub fn site_file<const D: usize>(network: &Network<D>) -> String {
    let exact = |value: &f64| {
        format!("{value:.200}").trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    let mut text = format!("id,{},radius\n", ["x", "y", "z"][..D].join(","));
    for (id, site) in network.sites().iter().enumerate() {
        let numbers: Vec<String> = site.position.iter().chain([&site.radius]).map(exact).collect();
        text += &format!("{id},{}\n", numbers.join(","));
    }
    text
}
