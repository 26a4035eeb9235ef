//! The saved index: the sites of a file with their oracles, ready to use as they lie.

use std::path::Path;
use std::{fmt, fs, io};

use tg_base::store::{Damaged, Source};
use tg_geom::SiteId;
use tg_oracle::{ApproximateHops, HopLabels, LabelOracle};

use tg_read::Ids;
use tg_read::container::Container;
use tg_read::error::file_error;
use tg_read::input::{Input, is_index};

use crate::ReadError;

/// The sections that an index may require: those whose absence from a reader would change an answer.
const KNOWN: &[&str] =
    &["model.two_way", "model.relays", "model.links", tg_graph::LinkModel::PREDICTED_SECTION];

/// A saved index, opened. Opening reads and checks every byte and builds nothing, so a first answer
/// takes milliseconds. [`Sites::read`](crate::Sites::read) takes an index too, and gives it as [`Sites::index`](crate::Sites::index).
///
/// Once it is open, nothing that happens to the file changes it.
///
/// ```
/// use tg_io::{Index, OutputFile, Sites};
/// use tg_oracle::ReachOracle;
///
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("farm.tgi");
/// let sites = Sites::parse("farm.csv", b"id,x,y,r\nmast,0,0,5\nbarn,3,4,1\n", &Default::default())?;
/// let mut file = OutputFile::create(&path)?;
/// Index::write(&mut file, &sites, None)?;
/// file.commit()?;
///
/// let index = Index::open(&path)?;
/// assert!(index.labels().reaches(index.find("mast")?, index.find("barn")?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Index {
    pub(crate) container: Container,
    pub(crate) ids: Ids,
    labels: LabelOracle,
    hops: Option<ApproximateHops>,
    hop_labels: Option<HopLabels>,
}

impl Index {
    /// Whether `path` is a regular file that begins as an index does.
    pub fn is_at(path: impl AsRef<Path>) -> bool {
        let mut start = [0; 4];
        let read = |mut file: fs::File| io::Read::read_exact(&mut file, &mut start);
        path.as_ref().is_file() && fs::File::open(path).and_then(read).is_ok() && is_index(&start)
    }

    /// Opens an index.
    ///
    /// # Errors
    /// If the file cannot be read, or is no index, truncated, altered or of a newer format.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::of(Input::open(path.as_ref())?)
    }

    pub(crate) fn of(input: Input) -> Result<Self, ReadError> {
        let file = input.name.clone();
        let container =
            Container::check(input, KNOWN).map_err(|problem| file_error(&file, problem))?;
        let load = || {
            let (ids, labels) = (Ids::load(&container)?, LabelOracle::load(&container)?);
            let hops = container
                .has("hops.epsilon")
                .then(|| ApproximateHops::load(&container))
                .transpose()?;
            let hop_labels = HopLabels::load(&container, ids.len())?;
            Ok(Self { container: container.clone(), ids, labels, hops, hop_labels })
        };
        load().map_err(|damage| damaged(&container, &damage))
    }

    /// The site with this id, as [`Sites::find`](crate::Sites::find) gives it. It builds no table, so it is the quicker
    /// for a few ids and the slower for many.
    ///
    /// # Errors
    /// If no site has this id.
    pub fn find(&self, id: &str) -> Result<SiteId, ReadError> {
        self.ids.scan(id).map_or_else(|| self.ids.require(id), Ok)
    }

    /// The reachability oracle, under the link model that the index was built with.
    pub fn labels(&self) -> &LabelOracle {
        &self.labels
    }

    /// The hop oracle, if one was saved.
    pub fn hops(&self) -> Option<&ApproximateHops> {
        self.hops.as_ref()
    }

    /// The oracle of exact hops, if one was saved.
    pub fn hop_labels(&self) -> Option<&HopLabels> {
        self.hop_labels.as_ref()
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index").field("file", &self.container.input.name).finish_non_exhaustive()
    }
}

pub(crate) fn damaged(container: &Container, damage: &Damaged) -> ReadError {
    let problem = format!("the index is not valid: {damage}");
    file_error(&container.input.name, problem)
}
