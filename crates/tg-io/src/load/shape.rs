//! The last stage, which is the same for a file, an index and arrays: leaving sites out, flattening
//! the globe, and choosing the link model.

use std::path::Path;

use tg_geom::{Network, SiteId};
use tg_graph::{Digraph, LinkModel};
use tg_read::NoticeKind::{Doubt, LeftOut, Remark};
use tg_read::error::file_error;
use tg_read::input::Input;
use tg_read::message::{counted, join};
use tg_read::options::for_links;
use tg_read::queries::{doubt_of_one_way, read_links};
use tg_read::{Clues, Marks, Projection, kept, message};

use crate::{
    AnyNetwork, Frame, Message, Notice, NoticeKind, ReadError, ReadOptions, Sites, flag,
    plausibility, with_network,
};

/// Sites before the options have shaped them.
pub(super) struct Draft {
    /// What messages call the file.
    pub file: String,
    pub sites: Sites,
    /// Whether the network holds longitudes, latitudes and metres, which are yet to be projected.
    pub in_degrees: bool,
    /// With an entry for each site.
    pub marks: Marks,
    pub clues: Option<Clues>,
    /// Whether the sites had links before their radii were changed.
    pub has_new_radii: bool,
}

impl Draft {
    pub fn finish(mut self, options: &ReadOptions) -> Result<Sites, ReadError> {
        for notice in std::mem::take(&mut self.marks.notices) {
            self.notice(notice.kind, notice.message);
        }
        for path in &options.add {
            self.add(&Input::open(path)?, options)?;
        }
        if let Some((_, why)) = self.marks.unmatched.drain(..).next() {
            return Err(why);
        }
        self.leave_out(options)?;
        if self.in_degrees {
            self.project()?;
        }
        self.choose_model(options)?;
        if let Some(flags) = &self.marks.roots {
            let roots = (0..).zip(flags).filter(|root| *root.1);
            self.sites.roots = roots.map(|(site, _)| SiteId::new(site)).collect();
            if self.sites.roots.is_empty() {
                return Err(self.error(message!(
                    "every site that ",
                    flag::ROOT,
                    " matches was left out"
                )));
            }
        }
        let doubts = plausibility::doubts(&self.sites, self.clues.as_ref(), options);
        doubts.into_iter().for_each(|doubt| self.notice(Doubt, doubt));
        let Self { mut sites, marks, .. } = self;
        sites.kept = marks.kept.unwrap_or(sites.kept);
        sites.label = marks.label.or(sites.label);
        Ok(sites)
    }

    pub fn notice(&mut self, kind: NoticeKind, message: impl Into<Message>) {
        self.sites.provenance.tell([Notice::new(kind, message).about(&self.file)]);
    }

    pub fn error(&self, problem: impl Into<Message>) -> ReadError {
        file_error(&self.file, problem)
    }

    fn leave_out(&mut self, options: &ReadOptions) -> Result<(), ReadError> {
        let used = self.marks.used.take();
        if used.is_none() && options.without.is_empty() && !options.skip_unplaced {
            return Ok(());
        }
        let mut stays = used.unwrap_or_else(|| vec![true; self.sites.len()]);
        for id in &options.without {
            if !self.sites.ids.0.is_gone(id) {
                let site = self.sites.find(id);
                let site = site.map_err(|why| self.error(message!(flag::WITHOUT, " {why}")))?;
                stays[site.index()] = false;
            }
        }
        if options.skip_unplaced && self.sites.frame.has_positions() {
            let mut count = 0;
            for (stays, is_unplaced) in stays.iter_mut().zip(self.sites.unplaced(self.in_degrees)) {
                (*stays, count) =
                    (*stays && !is_unplaced, count + usize::from(*stays && is_unplaced));
            }
            if count > 0 {
                self.notice(
                    LeftOut,
                    format!(
                        "left out {} at or near 0,0, or with a stray 0",
                        counted(count, "site")
                    ),
                );
            }
        }
        if !stays.contains(&false) {
            return Ok(());
        }
        let rows = Vec::from_iter((0..stays.len()).filter(|&site| stays[site]));
        if rows.is_empty() {
            let flags = [
                (!options.filters.is_empty(), flag::WHERE),
                (!options.without.is_empty(), flag::WITHOUT),
                (options.skip_unplaced, flag::SKIP_UNPLACED),
            ];
            let flags = join(flags.iter().filter(|flag| flag.0).map(|flag| flag.1), " and ");
            return Err(self.error(message!("no site is left after ", flags)));
        }
        self.marks = std::mem::take(&mut self.marks).of_rows(&rows);
        keep_only(&mut self.sites, &stays, &rows);
        Ok(())
    }

    fn project(&mut self) -> Result<(), ReadError> {
        let AnyNetwork::Plane(network) = &self.sites.network else { return Ok(()) };
        let mut flat = network.sites().to_vec();
        let projection =
            Projection::flatten(&mut flat, self.sites.own_len()).map_err(|why| self.error(why))?;
        self.sites.network =
            AnyNetwork::Plane(Network::new(flat).map_err(|why| self.error(why.to_string()))?);
        self.sites.frame = Frame::projected(projection);
        self.sites.forget_answers();
        self.notice(Remark, projection.to_string());
        Ok(())
    }

    fn choose_model(&mut self, options: &ReadOptions) -> Result<(), ReadError> {
        if options.undirected && options.links.is_none() {
            return Err(self.error(message!(
                flag::UNDIRECTED,
                " is about the file of ",
                flag::LINKS,
                ", and there is none"
            )));
        }
        let adds_two_way = options.two_way && !self.sites.model.is_two_way();
        let predicted = self.predict(options)?;
        if options.links.is_none()
            && predicted.is_none()
            && !adds_two_way
            && self.marks.no_relay.is_none()
        {
            return Ok(());
        }
        let links = match &options.links {
            Some(path) => Some(LinkModel::listed(&self.read_links(path, options)?)),
            None => predicted,
        };
        let old = &self.sites.model;
        let mut model = links.map_or_else(|| old.clone(), |links| links.with_rules_of(old));
        if options.two_way {
            model = model.with_two_way();
        }
        if let Some(marked) = &self.marks.no_relay {
            model = silenced(model, marked);
        }
        self.sites.model = model;
        self.sites.forget_answers();
        Ok(())
    }

    fn read_links(&mut self, path: &Path, options: &ReadOptions) -> Result<Digraph, ReadError> {
        let has_sheets = self.sites.provenance.has_sheets;
        let input = match &options.circumstances.links_text {
            Some(text) => Input::copy(&path.to_string_lossy(), text.as_bytes()),
            None => Input::open(path)?,
        };
        let links = read_links(&input, &self.sites.ids.0, &for_links(options, has_sheets))?;
        let doubt = (!options.undirected && !options.circumstances.is_second_file)
            .then(|| doubt_of_one_way(&links))
            .flatten();
        self.sites.provenance.tell(links.notices.into_iter().chain(doubt));
        let forward = links.rows.iter().map(|(from, to)| (from.get(), to.get()));
        let back = forward.clone().filter(|_| options.undirected).map(|(from, to)| (to, from));
        Ok(Digraph::collect(self.sites.len(), forward.chain(back)))
    }
}

/// `model`, in which the `marked` sites do not relay either.
pub(super) fn silenced(model: LinkModel, marked: &[bool]) -> LinkModel {
    let relays = |(site, &is_marked): (u32, &bool)| !is_marked && model.relays(SiteId::new(site));
    let flags = Vec::from_iter((0..).zip(marked).map(relays));
    model.with_relays(flags)
}

/// Drops the sites that do not stay, from everything that is about them. `rows` lists the others.
fn keep_only(sites: &mut Sites, stays: &[bool], rows: &[usize]) {
    let ids = Vec::from_iter(rows.iter().map(|&row| SiteId::new(row as u32)));
    sites.added = rows.len() - rows.partition_point(|&row| row < sites.own_len());
    with_network!(&mut sites.network, |network| *network = network.subset(ids.iter().copied()));
    sites.model = sites.model.subset(&ids);
    sites.radios = sites.radios.as_ref().map(|radios| radios.subset(rows).into());
    sites.ids.0 = sites.ids.0.only(stays);
    sites.kept = kept::of_rows(&sites.kept, rows);
    sites.forget_answers();
    sites.label = sites.label.as_ref().map(|label| kept::of_rows(label, rows));
    sites.roots = (sites.roots.iter())
        .filter_map(|root| ids.binary_search(root).ok())
        .map(|site| SiteId::new(site as u32))
        .collect();
}
