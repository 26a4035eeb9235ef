//! The links of a picture.

use std::io;

use tg_io::SiteId;

use super::Picture;
use crate::colouring::MARGINS;
use crate::scene::Scene;

/// Up to this many sites, the links of a search are drawn.
const SEVERAL: usize = 5000;
/// Up to this many links, all are drawn, unless there is a search to show.
const FEW_LINKS: u64 = 3000;

impl Picture<'_> {
    pub(super) fn shows_all_links(&self) -> bool {
        let Scene { tree, groups, disks, .. } = self.scene;
        tree.is_none() && disks.len() <= SEVERAL && (1..=FEW_LINKS).contains(&groups.links.total())
    }

    /// The link by which the search reached each site that is not left out, or all links if they are few.
    pub(super) fn chosen_links(&self) -> Vec<(SiteId, SiteId)> {
        let Scene { sites, disks, .. } = self.scene;
        if self.shows_all_links() {
            let all = sites.list_links();
            let all = all.edges().map(|(from, to)| (SiteId::new(from), SiteId::new(to)));
            return all.filter(|&(from, to)| from < to || !sites.has_link(to, from)).collect();
        }
        let count = if disks.len() <= SEVERAL { disks.len() } else { 0 };
        let reached = (0..count).filter(|&site| !self.look.colouring.is_alarming(site));
        let reached = reached.map(|site| SiteId::new(site as u32));
        reached.filter_map(|site| Some((self.scene.parent(site)?, site))).collect()
    }

    pub(super) fn draw_links(&mut self) -> io::Result<()> {
        let scene @ Scene { sites, disks, surface, .. } = self.scene;
        for &(from, to) in &self.links {
            let class = if sites.has_link(to, from) { "two-way" } else { "one-way" };
            let margins = [scene.margin(from, to), scene.margin(to, from)];
            let least = margins.into_iter().flatten().reduce(f32::min);
            let colour = match MARGINS.iter().find(|kind| least >= Some(kind.0)) {
                Some(kind) => Some(kind.2),
                None => scene.tree.as_ref().map(|_| self.colour(to.index())),
            };
            let style = colour.map(|colour| format!(r#" link" style="stroke:{colour}"#));
            let [from, to] = [from, to].map(|site| disks[site.index()].place);
            let path = self.path(&surface.route(from, to, self.tolerance()));
            writeln!(
                self.out,
                r#"<path class="{class}{}" d="{path}"/>"#,
                style.unwrap_or_default()
            )?;
        }
        Ok(())
    }
}
