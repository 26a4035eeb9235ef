//! `tg planarize`

use anyhow::Result;
use tg_io::{AnyNetwork, SiteId, Sites, Table};
use tg_planar::{PlanarError, Planarization};

use crate::input::SiteArgs;
use crate::output::OutputArgs;
use crate::progress;

/// List the arcs of a plane graph in which the same sites reach each other
///
/// Writes from,to,x1,y1,x2,y2. No two arcs cross: where links did, there is a new vertex, with an id
/// that no site has. Of sites on one spot, the largest has the arcs, and arcs of length 0 join it to
/// the others. The largest radius must be less than sqrt(3) times the smallest.
#[derive(clap::Args)]
#[command(after_help = "Example:
  tg planarize sensors.csv -o plane.geojson")]
pub struct Args {
    #[command(flatten)]
    sites: SiteArgs,

    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let sites = self.sites.read_for(&self.output)?;
        sites.require_plain("a plane graph")?;
        let AnyNetwork::Plane(network) = sites.network() else {
            return Err(sites.not_planar("a plane graph", None).into());
        };
        let plane = progress::stage("resolving the crossings", || Planarization::new(network));
        let plane = plane.map_err(|error| match error {
            PlanarError::RadiusRatio { ratio, smallest, largest, .. } => {
                let advice = "tg spanner and --oracle labels take any ratio";
                sites
                    .ratio_too_large("a plane graph", ratio, [smallest, largest], advice.into())
                    .into()
            }
            _ => anyhow::Error::from(error),
        })?;
        // Each end is a vertex, with the site that it stands for.
        let end = |vertex: u32| (vertex, plane.site_at(vertex));
        let mut arcs: Vec<_> =
            plane.graph().arcs().map(|(from, to)| [end(from), end(to)]).collect();
        let mut first_crossing = 0;
        for (site, vertex) in network.ids().filter_map(|site| Some((site, plane.vertex_of(site)?)))
        {
            let own = (vertex, Some(site));
            if own == end(vertex) {
                first_crossing += 1
            } else {
                arcs.extend([[own, end(vertex)], [end(vertex), own]])
            }
        }
        let prefix = unused_prefix(&sites);
        let table = Table::new(&["from", "to", "x1", "y1", "x2", "y2"]).of(&sites);
        self.output.write_table(table, arcs.len(), |at, row| {
            for (vertex, site) in arcs[at] {
                match site {
                    Some(site) => row.site(site),
                    None => row.text(&format!("{prefix}{}", vertex - first_crossing)),
                };
            }
            let [from, to] = arcs[at].map(|(vertex, _)| plane.positions()[vertex as usize]);
            for [x, y, _] in [from, to].map(|position| sites.frame().coordinates(&position)) {
                row.number(x).number(y);
            }
            row.along(&from, &to);
        })
    }
}

/// `crossing-`, with more dashes than follow that word in any id.
fn unused_prefix(sites: &Sites) -> String {
    let dashes = |site: u32| {
        let id = sites.ids().get(SiteId::new(site))?;
        Some(id.strip_prefix("crossing")?.bytes().take_while(|&byte| byte == b'-').count())
    };
    let most = (0..sites.len() as u32).filter_map(dashes).max().unwrap_or(0);
    format!("crossing{}", "-".repeat(most + 1))
}
