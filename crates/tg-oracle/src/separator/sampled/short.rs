//! Short paths: the nearby grid cells that each site reaches, and that reach it.
//!
//! A site's *level* is its radius rounded down to a power of two, and its cell is in the grid of
//! that diameter. A short path is found through the cell of its largest site. So the search from a
//! cell takes only as many steps as a short path has, and only through sites of at most the cell's
//! level, which keeps it within the paper's neighbourhood. It also leaves out the sites whose paths
//! the sample settles. All paths are the skeleton's; Lemma 4.13 holds for any fixed choice of them.

use std::cmp::Ordering;

use tg_base::parallel::{self, Pool};
use tg_base::sort;
use tg_geom::{Network, SiteId};
use tg_graph::Digraph;
use tg_separator::{mutual_cells, size_class};

/// The cells of one parallel task.
const TASK: usize = 64;

/// For each site, two sorted lists of cells: level by level, and by representative within a level.
pub(super) struct ShortPaths {
    reaches: Digraph,
    reached_by: Digraph,
}

impl ShortPaths {
    /// Whether the lists have a common cell.
    pub fn connects(&self, from: SiteId, to: SiteId) -> bool {
        let (mut a, mut b) =
            (self.reaches.successors(from.get()), self.reached_by.successors(to.get()));
        while let (Some(x), Some(y)) = (a.first(), b.first()) {
            match x.cmp(y) {
                Ordering::Less => a = &a[1..],
                Ordering::Greater => b = &b[1..],
                Ordering::Equal => return true,
            }
        }
        false
    }

    pub fn bytes(&self) -> usize {
        self.reaches.bytes() + self.reached_by.bytes()
    }
}

/// The searches that fill the lists. They can be counted before they are stored.
pub(super) struct Searches {
    /// The skeleton without the settled sites, reversed and as it is.
    graphs: [Digraph; 2],
    levels: Vec<f64>,
    cells: Vec<Vec<u32>>,
    most_sites: usize,
}

impl Searches {
    /// The searches for paths of up to `most_sites` sites, none of them `settled`.
    pub fn new(
        network: &Network<2>,
        skeleton: Digraph,
        settled: Vec<bool>,
        most_sites: usize,
    ) -> Self {
        let is_open = |site: u32| !settled[site as usize];
        let edges = skeleton.edges().filter(|&(from, to)| is_open(from) && is_open(to));
        let graph = Digraph::collect(network.len(), edges);
        let levels: Vec<f64> = network.sites().iter().map(|site| size_class(site.radius)).collect();
        let representatives = mutual_cells(network, |site| size_class(site.radius));
        let cell = |&site: &u32| (levels[site as usize].to_bits(), representatives[site as usize]);
        let mut sites: Vec<u32> = (0..network.len() as u32).filter(|&site| is_open(site)).collect();
        sort::by_key(&mut sites, |site| cell(site).1.into());
        sort::by_key(&mut sites, |site| cell(site).0);
        let cells = sites.chunk_by(|a, b| cell(a) == cell(b)).map(<[_]>::to_vec).collect();
        Self { graphs: [graph.transpose(), graph], levels, cells, most_sites }
    }

    /// The most memory that [`Searches::run`] takes: both lists, and one of them by cell.
    pub fn peak_bytes(&self) -> f64 {
        let [a, b] = self
            .graphs
            .each_ref()
            .map(|graph| self.each(graph, <[u32]>::len).iter().sum::<usize>());
        (a + b + a.max(b)) as f64 * size_of::<u32>() as f64
    }

    pub fn run(&self) -> ShortPaths {
        let [reaches, reached_by] = self.graphs.each_ref().map(|graph| {
            let found = self.each(graph, <[u32]>::to_vec);
            let by_cell = found.iter().zip(0..);
            let entries =
                by_cell.flat_map(|(sites, cell)| sites.iter().map(move |&site| (site, cell)));
            Digraph::collect(self.levels.len(), entries)
        });
        ShortPaths { reaches, reached_by }
    }

    /// `report` of the sites that the search from each cell finds in `graph`.
    fn each<T: Send>(&self, graph: &Digraph, report: fn(&[u32]) -> T) -> Vec<T> {
        let scratch = || (vec![false; self.levels.len()], Vec::new());
        let search = |(seen, found): &mut (Vec<bool>, Vec<u32>), cell: &Vec<u32>| {
            let level = self.levels[cell[0] as usize];
            found.clone_from(cell);
            cell.iter().for_each(|&site| seen[site as usize] = true);
            let (mut done, mut sites_on_path) = (0, 1);
            while done < found.len() && sites_on_path < self.most_sites {
                let frontier = done..found.len();
                (done, sites_on_path) = (frontier.end, sites_on_path + 1);
                for index in frontier {
                    for &next in graph.successors(found[index]) {
                        if self.levels[next as usize] <= level && !seen[next as usize] {
                            seen[next as usize] = true;
                            found.push(next);
                        }
                    }
                }
            }
            found.iter().for_each(|&site| seen[site as usize] = false);
            report(found)
        };
        let pool = Pool::default();
        let of_task = |cells: &[Vec<u32>]| {
            pool.with(scratch, |own| Vec::from_iter(cells.iter().map(|cell| search(own, cell))))
        };
        parallel::map(self.cells.chunks(TASK), of_task).into_iter().flatten().collect()
    }
}
