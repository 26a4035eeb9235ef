//! Reading a site file: settling what the whole file decides, which is the decimal mark, the scale
//! and the column of ids. The first chunk gives a guess, and a wrong guess costs one more pass.

use std::collections::HashSet;

use tg_geom::{Network, Site, SiteId};

use super::columns::{self, Column, Columns};
use super::numbers::{Guesses, NumberReader};
use super::rows::{Findings, Pass, Plan};
use super::{AnyNetwork, Provenance, Sites};
use crate::error::{counted, quoted};
use crate::frame::Scale;
use crate::ids::IdRun;
use crate::input::Origin;
use crate::number::Ratio;
use crate::projection::Projection;
use crate::sheet::{BadRow, Chunk, Name, Problem, Role, Sheet, Wanted, cell};
use crate::{Frame, Ids, ReadError, ReadOptions, Unit, limits};

/// How the work is done, which must not change its result.
#[derive(Clone, Copy)]
pub(super) struct Method {
    pub chunk_bytes: usize,
    pub uses_fast_path: bool,
}

pub(super) fn load(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
    method: Method,
) -> Result<Sites, ReadError> {
    let roles = columns::roles();
    let given = roles.iter().filter_map(|&role| columns::given(options, role)).collect();
    let mut sheet = Sheet::open(name, bytes, &Wanted { roles: &roles, given }, options)?;
    let columns = Columns::find(&mut sheet, options)?;
    columns::drop_totals_row(&mut sheet, &columns);

    let (reader, mut guesses) =
        (NumberReader::new(options.decimal, columns.unit), Guesses::default());
    let radius_unit = options.unit.zip(columns.unit);
    let ratio = radius_unit.and_then(|(from, to)| Ratio::between(from, to));
    let default_radius = options.radius.map(|radius| reader.convert(radius.0, ratio, &mut guesses));
    let default_radius = default_radius
        .transpose()
        .map_err(|fault| sheet.document.error(format!("--radius {fault}")))?;
    let id = columns::column(&sheet, Role::Id, options)?.map(|column| column.index);
    let plan = Plan {
        columns,
        reader,
        id,
        needs_ids: id.is_some(),
        default_radius,
        shift: 0,
        skips_bad_rows: options.skip_bad_rows,
        uses_fast_path: method.uses_fast_path,
    };
    let chunks = sheet.chunks(method.chunk_bytes)?;
    let lines: usize = chunks.iter().map(|chunk| chunk.lines).sum();
    limits::check_memory(lines * size_of::<Site<3>>()).map_err(|why| sheet.document.error(why))?;
    let load = Load { sheet, plan, chunks, guesses, options };
    match (load.plan.columns.is_geographic(), load.plan.columns.position.len()) {
        (true, _) if options.project => load.finish(AnyNetwork::Plane),
        (false, 1) => load.finish(AnyNetwork::Line),
        (false, 2) => load.finish(AnyNetwork::Plane),
        _ => load.finish(AnyNetwork::Space),
    }
}

struct Load<'a> {
    sheet: Sheet<'a>,
    plan: Plan,
    chunks: Vec<Chunk>,
    guesses: Guesses,
    options: &'a ReadOptions,
}

impl Load<'_> {
    fn finish<const D: usize>(
        mut self,
        wrap: fn(Network<D>) -> AnyNetwork,
    ) -> Result<Sites, ReadError> {
        let (mut sites, ids, findings) = self.read_with_ids::<D>();
        findings.bad.report(&mut self.sheet, sites.len(), None)?;
        let (unit, gauge) = (self.plan.columns.unit, findings.gauge);
        let frame = match (self.plan.columns.is_geographic(), D) {
            (false, _) => Frame::flat(D, unit, gauge.is_exact().then(|| Scale::of(&gauge))),
            (true, 3) => Frame::globe(),
            (true, _) => {
                let projection = Projection::flatten(&mut sites);
                let projection = projection.map_err(|why| self.sheet.document.error(why))?;
                self.sheet.notice(projection.to_string());
                Frame::projected(projection)
            }
        };
        let network =
            Network::new(sites).map_err(|why| self.sheet.document.error(why.to_string()))?;
        self.give_notices(&findings);
        self.warn_of_degrees(&network, &frame, &findings);

        let Self { sheet, plan, .. } = self;
        let numeric = plan.columns.all().map(|column| (column.role, column.index));
        let columns = plan.id.map(|column| (Role::Id, column)).into_iter().chain(numeric);
        let provenance = Provenance {
            format: match sheet.document.origin {
                Origin::Text => "text",
                Origin::Workbook(_) => "xlsx",
                Origin::Json { has_geometry: true, .. } => "geojson",
                Origin::Json { .. } => "json",
            },
            columns: columns.map(|(role, at)| (role.label_and_flag().0, sheet.title(at))).collect(),
            skipped_rows: findings.bad.skipped,
            notices: sheet.into_notices(),
        };
        Ok(Sites { network: wrap(network), ids, frame, provenance, index: None })
    }

    /// Reads the first `chunks` chunks, at a decimal mark and a scale that suit them.
    fn read_settled<const D: usize>(&mut self, chunks: usize) -> Pass<D> {
        let Self { sheet, plan, .. } = self;
        let chunks = &self.chunks[..chunks.min(self.chunks.len())];
        let mut pass = plan.read(sheet, chunks);
        // The old sites go first, or the peak would hold both.
        let read_again = |pass: &mut Pass<D>, plan: &Plan| {
            (pass.sites, pass.ids) = (Vec::new(), Vec::new());
            *pass = plan.read(sheet, chunks);
        };
        let columns: Vec<Column> = plan.columns.all().copied().collect();
        if plan.reader.settle_mark(pass.findings.bad.fatal.map(|row| row.problem), sheet, &columns)
        {
            read_again(&mut pass, plan);
        }
        if plan.columns.is_geographic() || pass.findings.bad.fatal.is_some() {
            return pass;
        }
        // If no scale is exact, the last try leaves the nearest f64 of each number.
        for shift in pass.findings.gauge.candidates().chain([0]) {
            if std::mem::replace(&mut plan.shift, shift) != shift {
                read_again(&mut pass, plan);
            }
            if pass.findings.gauge.is_exact() {
                break;
            }
        }
        pass
    }

    fn read_with_ids<const D: usize>(&mut self) -> (Vec<Site<D>>, Ids, Findings) {
        let mut labels = if self.plan.needs_ids { Vec::new() } else { self.labels() };
        let likeliest = labels.first().copied();
        labels.retain(|&column| self.starts_unique(column));
        let mut labels = labels.into_iter();
        self.plan.id = self.plan.id.or(labels.next());
        if self.chunks.len() > 1 {
            self.read_settled::<D>(1);
        }
        loop {
            let Pass { mut sites, ids, mut findings } = self.read_settled(self.chunks.len());
            if let Some(column) = self.plan.id.filter(|_| findings.bad.fatal.is_none()) {
                let mut ids = IdRun::join(ids);
                let repeats = ids.repeats();
                if self.plan.needs_ids {
                    self.drop_repeats(column, &repeats, (&mut sites, &mut ids), &mut findings);
                    return (sites, ids, findings);
                }
                if repeats.is_empty() && !findings.lacks_an_id {
                    let title = quoted(&self.sheet.titles[column]);
                    self.sheet.notice(format!("the ids are from column {title}"));
                    return (sites, ids, findings);
                }
                self.plan.id = labels.next();
                if self.plan.id.is_some() {
                    continue;
                }
            }
            if let Some(column) = likeliest {
                let title = quoted(&self.sheet.titles[column]);
                self.sheet.notice(format!(
                    "column {title} has repeated or empty values, so the ids are row numbers from 0"
                ));
            }
            let rows = sites.len() + findings.skipped.len();
            let ids = match findings.skipped[..] {
                [] => Ids::counting(rows),
                _ => Ids::counting(rows).subset(all_but(rows, findings.skipped.iter().copied())),
            };
            return (sites, ids, findings);
        }
    }

    /// The columns that may name the sites, likeliest first.
    fn labels(&self) -> Vec<usize> {
        let rank = |(column, name): (usize, &Name)| Some((name.as_label()?, column));
        let mut ranked: Vec<_> = self.sheet.names.iter().enumerate().filter_map(rank).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, column)| column).take(8).collect()
    }

    /// A look at the first rows spares most passes over a column that has repeats.
    fn starts_unique(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        let mut ids = self.sheet.rows().take(200).map(|(_, cells)| cell(&cells, column).to_vec());
        self.plan.skips_bad_rows || ids.all(|id| !id.is_empty() && seen.insert(id))
    }

    /// Treats each row that repeats an id as a bad one.
    fn drop_repeats<const D: usize>(
        &self,
        column: usize,
        repeats: &[(SiteId, SiteId)],
        (sites, ids): (&mut Vec<Site<D>>, &mut Ids),
        findings: &mut Findings,
    ) {
        let Findings { bad, skipped, .. } = findings;
        let offset = |site: SiteId| {
            let row = skipped.iter().fold(site.index(), |row, &gap| row + usize::from(gap <= row));
            self.sheet.rows().nth(row).map_or(0, |row| row.0)
        };
        for &(repeat, first) in repeats {
            let [offset, first] =
                [repeat, first].map(|site| if bad.has_room() { offset(site) } else { 0 });
            let row = BadRow { offset, problem: Problem::RepeatedId(column, first) };
            if !bad.note(row, self.plan.skips_bad_rows) {
                return;
            }
        }
        if !repeats.is_empty() {
            let kept = || all_but(sites.len(), repeats.iter().map(|repeat| repeat.0.index()));
            (*ids, *sites) = (ids.subset(kept()), kept().map(|site| sites[site.index()]).collect());
        }
    }

    fn give_notices(&mut self, findings: &Findings) {
        let Self { sheet, plan, options, .. } = self;
        if options.decimal.is_none() {
            let columns: Vec<Column> = plan.columns.all().copied().collect();
            findings.guesses.report(sheet, &plan.reader, &columns);
        }
        if findings.short_rows > 0 {
            let rows = counted(findings.short_rows, "row");
            sheet.notice(format!(
                "{rows} had fewer cells than the header; the last were taken as empty"
            ));
        }
        if (1..findings.sites).contains(&findings.marked_rows) {
            let rows = counted(findings.marked_rows, "row");
            sheet.notice(format!(
                "{rows} began with # and had a site's values, so counted as sites"
            ));
        }
        if let Some(column) = plan.columns.radius.filter(|_| options.radius.is_some()) {
            let (sites, title) =
                (counted(findings.default_radii, "site"), sheet.title(column.index));
            sheet.notice(format!("--radius applied to {sites} with no value in column {title}"));
        }
    }

    /// Degrees under the names x and y would give an answer, and a wrong one.
    fn warn_of_degrees<const D: usize>(
        &mut self,
        network: &Network<D>,
        frame: &Frame,
        found: &Findings,
    ) {
        let Some(network) = network.as_dimension::<2>().filter(|network| network.len() > 1) else {
            return;
        };
        let columns = &self.plan.columns;
        let x = &self.sheet.names[columns.position[0].index];
        if columns.is_geographic() || self.options.position_unit.or(x.unit).is_some() {
            return;
        }
        let scale = frame.decimal_places().map_or(1.0, |places| 10f64.powi(places));
        let [low, high] =
            [network.bounds().low, network.bounds().high].map(|at| at.map(|v| v / scale));
        let [x_reach, y_reach] = [0, 1].map(|axis| high[axis].max(-low[axis]));
        let fits_globe = x_reach.max(y_reach) <= 180.0 && x_reach.min(y_reach) <= 90.0;
        let mut radii: Vec<f64> =
            network.sites().iter().take(1001).map(|site| site.radius).collect();
        radii.sort_by(f64::total_cmp);
        let (typical, extent) =
            (radii[radii.len() / 2] / scale, (high[0] - low[0]).hypot(high[1] - low[1]));
        let says_metres =
            self.guesses.join(found.guesses).metres || columns.unit == Some(Unit::Metre);
        let covers_all =
            typical > extent && (typical >= 20.0 || columns.unit.is_some() || says_metres);
        if x.is_degrees
            || (fits_globe
                && covers_all
                && (scale != 1.0 || typical >= 500.0 || frame.decimal_places().is_none()))
        {
            let [x, y] = [0, 1].map(|axis| self.sheet.title(columns.position[axis].index));
            self.sheet.notice(format!(
                "{x} and {y} look like degrees and the radii like metres; \
                 if they are, pass --lon {x} --lat {y}"
            ));
        }
    }
}

/// The sites below `count` that are not among the rising `gaps`.
fn all_but(count: usize, gaps: impl Iterator<Item = usize>) -> impl Iterator<Item = SiteId> {
    let mut gaps = gaps.peekable();
    (0..count).filter(move |at| gaps.next_if_eq(at).is_none()).map(|at| SiteId::new(at as u32))
}
