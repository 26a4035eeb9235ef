//! Covers sites by *chains*: lists in which each site links to all that follow.

use std::cmp::Reverse;

use tg_base::sort;
use tg_geom::bounds::Bounds;
use tg_geom::cones::cone_of;
use tg_geom::{Network, SiteId, check_coordinate};

/// A chain longer than this takes a site only if its whole box lies in that site's disk.
const MOST_TESTED: usize = 64;

/// Splits `sites` into chains, each by decreasing radius, in O(k log k) for k sites.
///
/// Two disks that hold `point`, with centres less than 60° apart as seen from it, have a link from
/// the larger to the smaller (de Berg, Lemma 3). So the sites that cover `point` make at most 2, 8
/// or 48 chains in one, two or three dimensions. Any other site is a chain by itself, and an id
/// outside the network is left out.
///
/// ```
/// use tg_separator::{Network, Site, SiteId, chains};
///
/// let sites = [Site::new([1.0], 1.0), Site::new([-2.0], 2.0), Site::new([3.0], 3.0)];
/// let network = Network::new(sites)?;
/// let [near, west, far] = [0, 1, 2].map(SiteId::new);
/// assert_eq!(chains(&network, [near, west, far], &[0.0]), [vec![far, near], vec![west]]);
/// # Ok::<(), tg_separator::NetworkError>(())
/// ```
pub fn chains<const D: usize>(
    network: &Network<D>,
    sites: impl IntoIterator<Item = SiteId>,
    point: &[f64; D],
) -> Vec<Vec<SiteId>> {
    let is_usable = point.iter().all(|&x| check_coordinate(x).is_ok());
    let keyed = sites.into_iter().filter_map(|id| {
        let site = network.get(id)?;
        let cone = (is_usable && site.covers(point)).then(|| cone_of(point, &site.position));
        Some((cone, Reverse(site.radius.to_bits()), id))
    });
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_unstable();
    let cones = keyed.chunk_by(|a, b| a.0.is_some() && a.0 == b.0);
    cones.map(|cone| cone.iter().map(|&(_, _, id)| id).collect()).collect()
}

/// Covers `sites` by at most `most` chains, or gives up. Each site, smallest first, goes to the
/// head of the first chain that its disk covers. It takes O(k · `most`) time for k sites, and
/// usually needs far fewer chains than the cones do.
pub(crate) fn first_fit<const D: usize>(
    network: &Network<D>,
    mut sites: Vec<SiteId>,
    most: usize,
) -> Option<Vec<Vec<SiteId>>> {
    sort::by_key_then(&mut sites, |&id| network[id].radius.to_bits(), |a, b| b.cmp(a));
    let (mut boxes, mut chains): (Vec<Bounds<D>>, Vec<Vec<SiteId>>) = (Vec::new(), Vec::new());
    for id in sites {
        let site = &network[id];
        let fits = |(bounds, chain): (&Bounds<D>, &Vec<SiteId>)| {
            bounds.may_meet(&site.position, site.radius)
                && (bounds.surely_inside(&site.position, site.radius)
                    || chain.len() <= MOST_TESTED && chain.iter().all(|&to| network.links(id, to)))
        };
        match boxes.iter().zip(&chains).position(fits) {
            Some(chain) => {
                boxes[chain].include(&site.position);
                chains[chain].push(id);
            }
            None if chains.len() == most => return None,
            None => {
                boxes.push(Bounds::point(site.position));
                chains.push(vec![id]);
            }
        }
    }
    chains.iter_mut().for_each(|chain| chain.reverse());
    Some(chains)
}
