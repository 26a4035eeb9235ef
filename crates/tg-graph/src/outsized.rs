//! Finds ranges that dwarf the rest, which in real lists are often errors.

use tg_base::parallel::{self, GRAIN};
use tg_base::sort::{self, float_key};
use tg_geom::{Network, SiteId};

/// The median and the cut are taken from this many evenly spaced sites.
const SAMPLE: usize = 4096;

/// A few sites whose disks make up most of the area of all disks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outsized {
    /// How many there are.
    pub count: usize,
    /// Their share of the summed areas, above one half.
    pub share: f64,
    /// The site with the largest radius.
    pub largest: SiteId,
    /// The median of the radii above 0.
    pub median: f64,
}

impl Outsized {
    /// Outsized are the sites with more than ten times the median radius, but no more than the
    /// largest twentieth, or three. On a line, length stands for area. O(n).
    #[inline(never)]
    pub fn find<const D: usize>(network: &Network<D>) -> Option<Self> {
        let spaced = network.sites().iter().step_by((network.len() / SAMPLE) | 1);
        let mut radii: Vec<f64> = spaced.map(|site| site.radius).filter(|&r| r > 0.0).collect();
        sort::by_key(&mut radii, |&radius| !float_key(radius));
        let median = *radii.get(radii.len() / 2)?;
        let cut = radii.get((radii.len() / 20).max(3)).map_or(0.0, |&r| r).max(10.0 * median);
        let root = network.tree().nodes().first().filter(|root| root.max_radius > cut)?;

        let parts = parallel::map(network.sites().chunks(2 * GRAIN), |sites| {
            sites.iter().fold((0, 0.0, 0.0), |(count, outsized, all), site| {
                let area = if D == 1 { site.radius } else { site.radius * site.radius };
                let is_outsized = site.radius > cut;
                (
                    count + usize::from(is_outsized),
                    outsized + if is_outsized { area } else { 0.0 },
                    all + area,
                )
            })
        });
        let (count, outsized, all) =
            parts.into_iter().reduce(|a, b| (a.0 + b.0, a.1 + b.1, a.2 + b.2))?;
        let (share, largest) = (outsized / all, network.tree().ids()[root.lead as usize]);
        (share > 0.5).then_some(Self { count, share, largest, median })
    }
}

#[cfg(test)]
mod tests {
    use tg_geom::{Network, SiteId};
    use tg_workload::Workload;

    use super::Outsized;

    #[test]
    fn only_a_few_ranges_that_dwarf_the_rest_are_outsized() {
        for workload in [Workload::Critical, Workload::Dense, Workload::Beacons] {
            assert_eq!(Outsized::find(&workload.network(20_000, 1)), None);
        }
        let mut sites = Workload::Critical.sites(20_000, 1);
        sites[7].radius = 20e3;
        assert_eq!(Outsized::find(&Network::new(sites.clone()).unwrap()), None);
        sites[11].radius = 800e3;
        let found = Outsized::find(&Network::new(sites).unwrap()).unwrap();
        assert_eq!((found.count, found.largest), (2, SiteId::new(11)));
        assert!((0.95..0.97).contains(&found.share));
    }
}
