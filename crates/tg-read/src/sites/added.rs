//! Sites that are added to others: the options that fit their file, their ids and their marks.

use std::borrow::Cow;
use std::collections::HashSet;

use tg_geom::SiteId;

use super::source::is_plan;
use super::{Antenna, Antennas, Marks, SiteRows};
use crate::NoticeKind::{Guess, Remark};
use crate::ids::IdRun;
use crate::kept::CellRun;
use crate::message::{counted, quoted};
use crate::options::{Circumstances, Host};
use crate::table::{TextTable, find_column};
use crate::{Columns, Ids, Notice, ReadOptions, flag, message};

/// Goes before an id that is taken, or is only a row number.
const PREFIX: &str = "added-";

/// The options of a site file, for a file that is added to sites like `host` with these `marks`.
pub fn options_for_added(options: &ReadOptions, host: Host, marks: &Marks) -> ReadOptions {
    let names =
        |columns: &Option<Columns>| columns.as_ref().map_or(Vec::new(), |all| all.names().to_vec());
    ReadOptions {
        add: Vec::new(),
        keep: names(&marks.kept),
        label: names(&marks.label).pop(),
        position_unit: options.position_unit.or(host.unit.filter(|_| host.is_flat)),
        circumstances: Circumstances {
            is_second_file: true,
            added_to: Some(host),
            keeps_queries: false,
            ..options.circumstances.clone()
        },
        ..options.clone()
    }
}

/// `options`, without what does not fit the table of a second file.
pub(super) fn fitted<'a>(options: &'a ReadOptions, table: &mut TextTable) -> Cow<'a, ReadOptions> {
    if !options.circumstances.is_second_file {
        return Cow::Borrowed(options);
    }
    let mut own = options.clone();
    let lacks = |name: &String| find_column(&table.titles, name).is_none();
    // Those of the site file may be absent here, but not those that were named for this one.
    let asked = [&options.query_lon, &options.query_lat, &options.query_x, &options.query_y];
    let ReadOptions { id, x, y, z, lon, lat, radius_column, label, .. } = &mut own;
    for name in [id, x, y, z, lon, lat, radius_column, label] {
        if !(table.document.is_query && asked.contains(&&*name)) {
            name.take_if(|name| lacks(name));
        }
    }
    let Some(host) = options.circumstances.added_to else { return Cow::Owned(own) };
    own.keep.retain(|name| !lacks(name));
    if !is_plan(&table.titles) {
        return Cow::Owned(own);
    }
    // A plan has tg's own names and units, and its radii are those that it was made for.
    let has_heights = !lacks(&"height".into());
    if own.scale_radius.is_some() {
        table.notice(
            Remark,
            message!(
                "the radii of a plan are final, so ",
                flag::SCALE_RADIUS,
                " leaves them alone"
            ),
        );
    }
    let named = |name: &str| find_column(&table.titles, name).map(|_| name.to_owned());
    let flat = |name: &str| named(name).filter(|_| host.is_flat);
    let round = |name: &str| named(name).filter(|_| !host.is_flat);
    let by_name = |given: Option<String>| given.filter(|given| given.parse::<usize>().is_err());
    Cow::Owned(ReadOptions {
        id: named("id"),
        x: flat("x"),
        y: flat("y"),
        z: flat("z"),
        lon: round("longitude"),
        lat: round("latitude"),
        planar: host.is_flat,
        crs: None,
        radius_column: named("radius"),
        position_unit: host.unit.filter(|_| host.is_flat),
        unit: host.unit,
        decimal: None,
        filters: Vec::new(),
        radius: None,
        radius_for_rows: Vec::new(),
        set_radius: None,
        set_radius_for_rows: Vec::new(),
        scale_radius: None,
        max_radius: None,
        height_column: if has_heights { named("height") } else { by_name(own.height_column) },
        power_column: by_name(own.power_column),
        gain_column: by_name(own.gain_column).filter(|given| given != "gain"),
        sensitivity_column: by_name(own.sensitivity_column),
        ..own
    })
}

/// `ids`, and then those of `added`, made to differ from them. `added` gets a notice if one had to change.
pub fn with_added_ids(ids: &Ids, added: &mut SiteRows) -> Ids {
    let are_named = added.columns.iter().any(|column| column.0 == "id");
    let (mut run, mut made, mut changed) = (IdRun::default(), HashSet::new(), Vec::new());
    for site in (0..added.ids.len() as u32).map(SiteId::new) {
        let own = added.ids.get(site).unwrap_or_default();
        let is_taken = |id: &str| {
            let is_others = id != own && added.ids.find(id).is_some();
            ids.find(id).is_some() || ids.was_left_out(id) || is_others || made.contains(id)
        };
        let mut id = if are_named { own.to_string() } else { format!("{PREFIX}{own}") };
        while is_taken(&id) {
            id.insert_str(0, PREFIX);
        }
        run.push(id.as_bytes());
        if id != own {
            changed.extend(are_named.then(|| [quoted(&own), quoted(&id)]));
            made.insert(id);
        }
    }
    if let Some([old, new]) = changed.first() {
        let sites = counted(changed.len(), "added site");
        let guess =
            format!("{sites} had the id of another site, and got a new one: {old} is now {new}");
        added.notices.push(Notice::new(Guess, guess).about(&added.file));
    }
    ids.followed_by(run)
}

impl Marks {
    /// Puts the marks of `added` sites after these, which are of `own` sites. `ids` are those of all.
    pub fn append(&mut self, own: usize, added: Self, ids: &Ids) {
        let count = ids.len() - own;
        let join = |ours: &mut Option<Vec<bool>>, theirs: Option<Vec<bool>>, usual: bool| {
            if ours.is_some() || theirs.is_some() {
                ours.get_or_insert_with(|| vec![usual; own])
                    .extend(theirs.unwrap_or(vec![usual; count]));
            }
        };
        join(&mut self.used, added.used, true);
        join(&mut self.no_relay, added.no_relay, false);
        join(&mut self.roots, added.roots, false);
        self.radii = None;
        let id =
            |row: usize| ids.get(SiteId::new((own + row) as u32)).unwrap_or_default().into_owned();
        self.kept =
            self.kept.take().map(|kept| stacked(&kept, added.kept, count, &|_| String::new()));
        self.label = self.label.take().map(|label| stacked(&label, added.label, count, &id));
        if let Some(theirs) = added.antennas {
            let blank = || Antennas { each: vec![Antenna::default(); own], ..Antennas::default() };
            let ours = self.antennas.get_or_insert_with(blank);
            ours.each.extend(theirs.each);
            for (ours, theirs) in ours.columns.iter_mut().zip(theirs.columns) {
                *ours = ours.take().or(theirs);
            }
        }
        self.unmatched.retain(|(selector, _)| !added.matched.contains(selector));
    }
}

/// `upper`, and below it `count` rows from the columns of `lower` with the same names, or else from `absent`.
fn stacked(
    upper: &Columns,
    lower: Option<Columns>,
    count: usize,
    absent: &dyn Fn(usize) -> String,
) -> Columns {
    let (lower, mut run) = (lower.unwrap_or_default(), CellRun::default());
    for row in 0..upper.rows() {
        (0..upper.names().len()).for_each(|column| run.push(upper.cell(row, column)));
    }
    let sources = Vec::from_iter(upper.names().iter().map(|name| find_column(lower.names(), name)));
    for row in 0..count {
        for source in &sources {
            match source {
                Some(column) => run.push(lower.cell(row, *column)),
                None => run.push(absent(row).as_bytes()),
            }
        }
    }
    Columns::join(upper.names().to_vec(), vec![run])
}
