//! The fast path for Parquet: a pass that takes its numbers as they are stored, column by column.
//!
//! The plan comes from the first rows as text. As the fast path for text does, this only accepts or
//! declines, and must agree with the general reader, which then takes the whole file as text.

use tg_base::parallel;
use tg_geom::{Site, sphere};

use super::{Disks, Findings, Pass, Plan, RADIUS};
use crate::columns::{Column, Form};
use crate::ids::IdRun;
use crate::input::parquet::{BATCH, Id, Number, Parquet, Room, Stretch};
use crate::limits;
use crate::number::{Decimal, Gauge, shifted};

/// No two decimals of up to 15 digits have the same nearest f64.
const UNIQUE_BELOW: f64 = 1e15;
/// Numbers of these sizes are valid in any unit and at any scale.
const USUAL: std::ops::Range<f64> = 1e-19..1e19;
/// Larger ids are not counted, but kept as text.
const COUNTED_BELOW: u64 = 1_000_000_000_000_000_000;

impl Plan {
    /// A pass over all rows of `file`. It gives up if any needs more than its plain numbers and its id.
    pub fn read_stored(&self, file: &Parquet) -> Pass {
        let pass = match self.dimension() {
            1 => self.read_stored_as(Disks::Line, file),
            2 => self.read_stored_as(Disks::Plane, file),
            _ => self.read_stored_as(Disks::Space, file),
        };
        pass.unwrap_or_else(|| {
            let mut findings = Findings::new(self.shift);
            findings.bad.give_up();
            Pass { sites: Disks::default(), ids: Vec::new(), findings }
        })
    }

    fn read_stored_as<const D: usize>(
        &self,
        wrap: fn(Vec<Site<D>>) -> Disks,
        file: &Parquet,
    ) -> Option<Pass> {
        let is_plain = |column: &Column| matches!(column.form, Form::Number | Form::Scaled);
        (self.columns.all().all(is_plain)
            && self.unwanted.is_empty()
            && self.columns.crs.is_none()
            && !self.columns.position.is_empty())
        .then_some(())?;
        limits::check_memory(file.rows.checked_mul(size_of::<Site<D>>())?)
            .ok()
            .filter(|()| file.rows <= limits::ROWS)?;
        let (stretches, room) = (file.stretches(file.rows), file.room());
        let mut sites: Vec<Site<D>> = bytemuck::zeroed_vec(file.rows);
        let parts = parallel::split(&mut sites, stretches.iter().map(|stretch| stretch.rows.len()));
        let results = parallel::map(stretches.iter().zip(parts), |(stretch, sites)| {
            self.read_stretch(file, stretch, &room, &mut |first, place, values| {
                let sites = &mut sites[first..][..values.len()];
                if place < RADIUS {
                    return sites
                        .iter_mut()
                        .zip(values)
                        .for_each(|(site, &value)| site.position[place] = value);
                }
                sites.iter_mut().zip(values).for_each(|(site, &value)| site.radius = value);
                if D == 3 && self.columns.is_geographic() {
                    sphere::embed(sites);
                }
            })
        });
        let (mut findings, mut ids) = (Findings::new(self.shift), Vec::new());
        for result in results {
            let (found, run) = result?;
            findings.append(found);
            ids.push(run);
        }
        Some(Pass { sites: wrap(sites), ids, findings })
    }

    /// `put` gets the first row of a batch, a place among a row's numbers, and those numbers. The radii
    /// come last.
    fn read_stretch(
        &self,
        file: &Parquet,
        stretch: &Stretch,
        room: &std::sync::Arc<Room>,
        put: &mut dyn FnMut(usize, usize, &[f64]),
    ) -> Option<(Findings, IdRun)> {
        let mut leaves = Vec::from_iter(
            self.columns
                .all()
                .map(|column| column.index)
                .chain(self.id)
                .map(|at| file.source(at).0),
        );
        leaves.sort_unstable();
        leaves.dedup();
        let mut readers: Vec<_> =
            leaves.iter().map(|&leaf| file.column(leaf, stretch, room)).collect::<Option<_>>()?;
        let reader_of =
            |column: usize| leaves.partition_point(|&leaf| leaf < file.source(column).0);
        let (mut found, mut ids, mut values) =
            (Findings::new(self.shift), IdRun::default(), vec![0.0; BATCH]);
        for first in (0..stretch.rows.len()).step_by(BATCH) {
            let values = &mut values[..BATCH.min(stretch.rows.len() - first)];
            readers.iter_mut().try_for_each(|reader| reader.read(values.len()).ok())?;
            for (place, column) in self.numbers() {
                let mut converter = Converter::new(self, column, found.gauge);
                let reader = &readers[reader_of(column.index)];
                if !(reader.floats(values) && converter.takes_all(values)) {
                    reader.numbers(values.len(), file.source(column.index).1, |row, number| {
                        converter.convert(number).map(|value| values[row] = value)
                    })?;
                }
                (found.gauge, found.default_radii) =
                    (converter.gauge, found.default_radii + converter.defaults);
                put(first, place, values);
            }
            if self.columns.radius.is_none() {
                let radius = self.radii.apply(self.radii.default.unwrap_or_default());
                values.fill(if self.columns.is_geographic() {
                    radius.to_f64(0)
                } else {
                    found.gauge.convert(radius)
                });
                put(first, RADIUS, values);
            }
            if let Some(column) = self.id {
                readers[reader_of(column)].ids(|id| match id {
                    Id::Whole(number) if number < COUNTED_BELOW && ids.count_on(number) => {}
                    Id::Whole(number) => ids.push(itoa::Buffer::new().format(number).as_bytes()),
                    Id::Text(text) => ids.push(text),
                })?;
            }
            found.sites += values.len();
        }
        Some((found, ids))
    }
}

/// Takes the stored numbers of one column to those of the network.
struct Converter<'a> {
    plan: &'a Plan,
    column: &'a Column,
    gauge: Gauge,
    defaults: usize,
    is_radius: bool,
    is_geographic: bool,
    /// Whether a unit or an option changes the numbers.
    is_changed: bool,
    /// Whether a floating-point number is right as it is: on the globe, or once no scale is exact.
    takes_floats: bool,
    /// The decimal places that floating-point numbers are expected to have, and ten to that power.
    places: i32,
    power: f64,
    largest: f64,
}

impl<'a> Converter<'a> {
    fn new(plan: &'a Plan, column: &'a Column, gauge: Gauge) -> Self {
        let is_radius = column.measure == crate::number::Measure::Radius;
        let is_changed = column.ratio.is_some() || (is_radius && plan.radii.changes_radii());
        let is_geographic = plan.columns.is_geographic();
        let is_inexact = gauge.shift == 0 && gauge.candidates().next().is_none();
        // Further powers of ten are no f64.
        let places = gauge.shift.clamp(0, 22);
        Self {
            plan,
            column,
            gauge,
            defaults: 0,
            is_radius,
            is_geographic,
            is_changed,
            takes_floats: !is_changed && (is_geographic || is_inexact),
            places,
            power: shifted(1.0, places),
            largest: if column.is_angle() { column.measure.limit() } else { f64::INFINITY },
        }
    }

    /// Whether [`Converter::convert`] would leave all of `values` as they are, which is the usual case.
    /// The loop has no branch. The bits of a magnitude order as it does, with NaN last.
    fn takes_all(&mut self, values: &[f64]) -> bool {
        /// Adding this to a smaller magnitude rounds it to a whole number.
        const ROUNDS: f64 = (1u64 << 52) as f64;
        let (mut most, mut signs, mut is_tiny, mut has_fraction) = (0, 0, false, false);
        for value in values {
            let size = value.abs();
            (most, signs) = (size.to_bits().max(most), signs | value.to_bits());
            is_tiny |= (size < USUAL.start) & (size != 0.0);
            has_fraction |= size + ROUNDS - ROUNDS != size;
        }
        let most = f64::from_bits(most);
        let is_valid = most < UNIQUE_BELOW
            && most <= self.largest
            && !is_tiny
            && !(self.is_radius && signs >> 63 != 0);
        let is_whole = !self.is_changed && !has_fraction && self.gauge.takes_whole_numbers();
        if is_valid && is_whole && !self.takes_floats {
            self.gauge.largest = self.gauge.largest.max(most);
        }
        is_valid && (self.takes_floats || is_whole)
    }

    #[inline(always)]
    fn convert(&mut self, number: Number) -> Option<f64> {
        let value = match number {
            Number::Float(value) if value != 0.0 && !USUAL.contains(&value.abs()) => return None,
            Number::Float(value) if self.takes_floats => value,
            Number::Float(value) => self.scaled(self.decimal(value)),
            Number::Decimal(number) => self.scaled(number),
            Number::Missing => return self.default_radius(),
        };
        let is_negative = match number {
            Number::Float(value) => value.is_sign_negative(),
            _ => matches!(number, Number::Decimal(Decimal { negative: true, .. })),
        };
        (value.abs() <= self.largest && !(self.is_radius && is_negative)).then_some(value)
    }

    /// The shortest decimal that gives `value`, but for zeros at its end.
    #[inline(always)]
    fn decimal(&self, value: f64) -> Decimal {
        let digits = (value.abs() * self.power + 0.5).min(UNIQUE_BELOW) as i64;
        if (digits as f64) < UNIQUE_BELOW && digits as f64 / self.power == value.abs() {
            return Decimal {
                digits: digits as u64,
                exponent: -self.places,
                negative: value.is_sign_negative(),
                rounded: false,
            };
        }
        Decimal::printed(value)
    }

    #[inline(always)]
    fn scaled(&mut self, mut number: Decimal) -> f64 {
        if self.is_changed {
            number = self.column.ratio.map_or(number, |ratio| ratio.apply(number));
            number = if self.is_radius { self.plan.radii.apply(number) } else { number };
        }
        if self.is_geographic { number.to_f64(0) } else { self.gauge.convert(number) }
    }

    #[cold]
    fn default_radius(&mut self) -> Option<f64> {
        let radius = self.plan.radii.apply(self.plan.radii.default.filter(|_| self.is_radius)?);
        self.defaults += 1;
        Some(if self.is_geographic { radius.to_f64(0) } else { self.gauge.convert(radius) })
    }
}
