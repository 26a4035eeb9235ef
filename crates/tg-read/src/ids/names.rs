//! What else the sites are called. A name that only one site has serves where it is no id.

use std::collections::{HashMap, HashSet};
use std::fmt;

use std::sync::{Arc, OnceLock};

use tg_base::parallel;
use tg_geom::SiteId;
use unicode_normalization::UnicodeNormalization;

use super::Ids;
use crate::Columns;

/// Columns of a site file beside its ids, with a row for each site.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    /// The ids, and then each column of names.
    pub names: Columns,
    /// Further columns, which a file of links may mean, and how an option names each.
    pub others: Columns,
    pub arguments: Vec<String>,
}

type Fetch = dyn Fn() -> Labels + Send + Sync;

/// Few runs ask for a name, so nothing is done for them until one does.
pub(super) struct Names {
    fetch: Box<Fetch>,
    /// With the rows that have each name.
    found: OnceLock<(Labels, HashMap<String, Vec<usize>>)>,
}

impl fmt::Debug for Names {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Names").finish_non_exhaustive()
    }
}

impl Names {
    fn found(&self) -> &(Labels, HashMap<String, Vec<usize>>) {
        parallel::get_or_build(&self.found, || {
            let (labels, mut rows) = ((self.fetch)(), HashMap::<String, Vec<usize>>::new());
            for row in 0..labels.names.rows() {
                for cell in (1..labels.names.names().len())
                    .filter_map(|column| labels.names.get(row, column))
                {
                    let listed = cell
                        .starts_with('[')
                        .then(|| serde_json::from_str::<Vec<String>>(cell).ok());
                    for name in listed.flatten().unwrap_or_else(|| vec![cell.to_owned()]) {
                        // Among ids that are numbers, some numbers would be taken as ids and others as names.
                        if !name.bytes().all(|byte| byte.is_ascii_digit()) {
                            let own = rows.entry(name.nfc().collect()).or_default();
                            own.extend((own.last() != Some(&row)).then_some(row));
                        }
                    }
                }
            }
            (labels, rows)
        })
    }
}

impl Ids {
    /// These ids, with the names that `fetch` gives when one is first asked for.
    pub(crate) fn with_names(self, fetch: Box<Fetch>) -> Self {
        Self { names: Some(Arc::new(Names { fetch, found: OnceLock::new() })), ..self }
    }

    pub(crate) fn labels(&self) -> Option<Labels> {
        let names = self.names.as_ref()?;
        Some(names.found.get().map_or_else(|| (names.fetch)(), |found| found.0.clone()))
    }

    /// The ids of the rows with this name, whether they are still sites or not.
    fn owners(&self, name: &str) -> Vec<&str> {
        let Some((labels, rows)) = self.names.as_ref().map(|names| names.found()) else {
            return Vec::new();
        };
        let rows = rows.get(&name.trim().nfc().collect::<String>()).into_iter().flatten();
        rows.filter_map(|&row| labels.names.get(row, 0)).collect()
    }

    /// The sites with this name.
    pub(super) fn called(&self, name: &str) -> Vec<SiteId> {
        self.owners(name).into_iter().filter_map(|id| self.find(id)).collect()
    }

    /// The one site with this name, unless that is the id of a row that was left out.
    pub(crate) fn find_name(&self, name: &str) -> Option<SiteId> {
        if self.was_left_out(name) {
            return None;
        }
        if let [site] = self.called(name)[..] { Some(site) } else { None }
    }

    /// Whether this is the id or the name only of rows that were left out.
    pub fn is_gone(&self, id: &str) -> bool {
        self.find(id).is_none()
            && (self.was_left_out(id)
                || (!self.owners(id).is_empty() && self.called(id).is_empty()))
    }

    /// How an option names a column that has `id`, and could give the ids.
    pub(super) fn column_with(&self, id: &str) -> Option<&str> {
        let Labels { others, arguments, .. } = &self.names.as_ref()?.found().0;
        let could_serve = |&column: &usize| {
            let cells = HashSet::<&str>::from_iter(
                (0..others.rows()).filter_map(|row| others.get(row, column)),
            );
            cells.contains(id) && cells.len() == others.rows() && !cells.contains("")
        };
        (0..arguments.len()).find(could_serve).map(|column| &*arguments[column])
    }
}
