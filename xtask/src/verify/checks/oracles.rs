//! Every family of [`Family::ALL`], the components and the broadcast counts.

use anyhow::{Result, ensure};
use tg_oracle::{BuildError, BuildOptions, Family};
use tg_spanner::{Broadcast, Components};

use crate::verify::case::{Case, Check, Outcome};

pub fn checks<const D: usize>() -> Vec<Check<D>> {
    let family =
        |&family: &Family| Check::new(format!("oracle {family}"), move |c| oracle(c, family));
    let families = Family::ALL.iter().map(family);
    families
        .chain([Check::new("components", components), Check::new("broadcast", broadcast)])
        .collect()
}

fn oracle<const D: usize>(case: &Case<D>, family: Family) -> Result<Outcome> {
    match family.build(&case.network, &BuildOptions::default().with_seed(case.seed)) {
        Ok(oracle) => case.compare(&oracle),
        Err(
            BuildError::Dimension { .. }
            | BuildError::RadiusRatio { .. }
            | BuildError::Memory { .. },
        ) => Ok(Outcome::NotApplicable),
        Err(other) => Err(other.into()),
    }
}

fn components<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let components = Components::new(&case.network);
    for &from in &case.roots {
        for &to in &case.roots {
            let mutual = case.truth.reaches(from, to) && case.truth.reaches(to, from);
            let together = components.of(from) == components.of(to);
            ensure!(together == mutual, "that {from} and {to} share a component is {mutual}");
        }
        for &to in case.roots.iter().take(10) {
            let expected = case.truth.reaches(from, to);
            ensure!(components.reaches(from, to) == expected, "{from} -> {to} is {expected}");
        }
    }
    Ok(Outcome::Agreed)
}

fn broadcast<const D: usize>(case: &Case<D>) -> Result<Outcome> {
    let components = Components::new(&case.network);
    let broadcast = Broadcast::new(&components);
    for &site in &case.roots {
        let found = (broadcast.reaches(site), broadcast.reached_by(site));
        let expected = case.truth.broadcast(site);
        ensure!(found == expected, "site {site} has the counts {expected:?}, not {found:?}");
    }
    Ok(Outcome::Agreed)
}
