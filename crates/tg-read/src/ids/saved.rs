//! The ids in a saved index.

use std::sync::OnceLock;

use tg_base::store::{Array, Damaged, Sink, Source};
use tg_geom::SiteId;

use super::{Form, Ids, Labels, List};
use crate::Columns;
use crate::kept::{self, CellRun, Sections};

const NAMES: Sections = ["names.names", "names.bytes", "names.bounds"];

/// Stands in place of the first number where the ids are text.
const TEXT: u64 = u64::MAX;

impl Ids {
    /// Writes the sections `ids` and, for text, `ids.bytes` and `ids.bounds`, and those of the names.
    pub fn save(&self, sink: &mut impl Sink) {
        sink.put("ids", &[self.count as u64, self.first().unwrap_or(TEXT)]);
        if let Form::Text { bytes, bounds, .. } = &self.form {
            sink.put("ids.bytes", bytes);
            sink.put("ids.bounds", bounds);
        }
        let Some(Labels { names, .. }) =
            self.labels().filter(|labels| labels.names.names().len() > 1)
        else {
            return;
        };
        // Rows that were left out leave no trace, and sites that were added have no names.
        let mut rows = vec![None; self.count];
        for row in 0..names.rows() {
            self.find(names.get(row, 0).unwrap_or_default())
                .inspect(|site| rows[site.index()] = Some(row));
        }
        let mut run = CellRun::default();
        for row in rows {
            (0..names.names().len())
                .for_each(|column| run.push(row.map_or(&[], |row| names.cell(row, column))));
        }
        kept::save_as(NAMES, &Columns::join(names.names().to_vec(), vec![run]), sink);
    }

    /// Takes back what [`Ids::save`] gave. Text stays in place.
    ///
    /// # Errors
    /// If the sections do not fit together.
    pub fn load(source: &impl Source) -> Result<Self, Damaged> {
        let ids = Self::load_alone(source)?;
        let names = kept::load_as(NAMES, source, ids.count)?;
        Ok(ids.with_names(Box::new(move || Labels { names: names.clone(), ..Labels::default() })))
    }

    fn load_alone(source: &impl Source) -> Result<Self, Damaged> {
        match source.get::<u64>("ids")?[..] {
            [count, TEXT] => {
                let (bytes, bounds): (Array<u8>, Array<u64>) =
                    (source.get("ids.bytes")?, source.get("ids.bounds")?);
                let fits = bounds.last() == Some(&(bytes.len() as u64))
                    && bounds.len() as u64 - 1 == count;
                Damaged::unless(fits && bounds.is_sorted(), "ids.bounds")?;
                Ok(Self::new(count as usize, Form::Text { bytes, bounds, index: OnceLock::new() }))
            }
            [count, first] if count < u64::from(u32::MAX) && first < 1 << 63 => {
                Ok(Self::new(count as usize, Form::Counting { first }))
            }
            _ => Err(Damaged("ids".into())),
        }
    }

    /// Looks for a text id as it is written, without a table.
    pub fn scan(&self, id: &str) -> Option<SiteId> {
        let Form::Text { bytes, bounds, .. } = &self.form else { return None };
        let (list, finder) = (List { bytes, bounds }, memchr::memmem::Finder::new(id));
        let mut site = 0;
        loop {
            let found = bounds[site] + finder.find(&list.bytes[bounds[site] as usize..])? as u64;
            site += list.bounds[site..].partition_point(|&start| start <= found) - 1;
            if site == self.count {
                return None;
            } else if list.get(site) == id.as_bytes() {
                return Some(SiteId::new(site as u32));
            }
            site += 1;
        }
    }
}
