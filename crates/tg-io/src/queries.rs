//! Files of questions about a network: pairs of sites, and points.

use std::path::Path;

use tg_base::parallel;
use tg_geom::SiteId;
use tg_read::NoticeKind::Remark;
use tg_read::error::{file_error, point_error};
use tg_read::input::Input;
use tg_read::message::counted;
use tg_read::queries::{self, Axes, Known, QueryRows};

use crate::{Columns, Notice, Point, ReadError, ReadOptions, Sites};

/// The rows of a query file, in order.
///
/// ```
/// let text = b"id,x,y,range\nmast,0,0,0.5\nbarn,0.3,0.4,0.1\n";
/// let sites = tg_io::Sites::parse("farm.csv", text, &Default::default())?;
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("pairs.csv");
/// std::fs::write(&path, "from,to\nmast,barn\nbarn,mast\n")?;
/// let pairs = sites.read_pairs(&path, &Default::default())?;
/// assert_eq!(sites.reaches(&pairs.rows, &Default::default())?, [true, false]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Queries<T> {
    /// The site that each question starts from, and what it asks about.
    pub rows: Vec<(SiteId, T)>,
    /// The file's columns among [`ReadOptions::keep`], with a row for each question.
    pub kept: Columns,
    /// What the user should be told about how the file was read.
    pub notices: Vec<String>,
    /// The same, as data.
    pub typed_notices: Vec<Notice>,
}

/// The points of a file that names no senders, in order.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("homes.csv");
/// std::fs::write(&path, "address,x,y\n1 Mill Lane,3,4\n")?;
/// let mut sites = tg_io::Sites::parse("mast.csv", b"x,y,r\n0,0,5\n", &Default::default())?;
/// let homes = sites.read_places(&path, &Default::default())?;
/// assert_eq!(homes.points[0].coordinates(), [3.0, 4.0, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Places {
    /// The point of each row.
    pub points: Vec<Point>,
    /// The file's columns among [`ReadOptions::keep`], with a row for each point.
    pub kept: Columns,
    /// What the user should be told about how the file was read.
    pub notices: Vec<String>,
    /// The same, as data.
    pub typed_notices: Vec<Notice>,
}

impl<T> Queries<T> {
    fn new(rows: Vec<(SiteId, T)>, kept: Columns, typed_notices: Vec<Notice>) -> Self {
        let notices = typed_notices.iter().map(Notice::to_string).collect();
        Self { rows, kept, notices, typed_notices }
    }
}

impl Sites {
    /// Reads a table with the columns `from` and `to`, in any format that a site file can have.
    /// Of the options, only `encoding`, `sheet`, `decimal`, `skip_bad_rows`, `keep` and those for the columns of
    /// query files apply, and for points `crs`.
    ///
    /// # Errors
    /// If the file cannot be read, lacks a column, or has a bad row or an unknown id. A column to keep
    /// must be in the file or among [`Sites::kept`].
    pub fn read_pairs(
        &self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Queries<SiteId>, ReadError> {
        let read = queries::read_pairs(&Input::open(path.as_ref())?, self.known(), options)?;
        Ok(Queries::new(read.rows, read.kept, read.notices))
    }

    /// Reads a table with the column `from` and coordinates of the kind that the sites have.
    /// The options apply as in [`Sites::read_pairs`], and the points as in [`Sites::parse_point`].
    ///
    /// # Errors
    /// If the file cannot be read, lacks a column, or has a bad row or an unknown id.
    pub fn read_points(
        &mut self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Queries<Point>, ReadError> {
        self.points_in(path.as_ref(), true, options)
    }

    /// [`Sites::read_points`] for a table without the column `from`.
    ///
    /// # Errors
    /// If the file cannot be read, lacks a column, or has a bad row.
    pub fn read_places(
        &mut self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Places, ReadError> {
        let Queries { rows, kept, notices, typed_notices } =
            self.points_in(path.as_ref(), false, options)?;
        Ok(Places {
            points: rows.into_iter().map(|row| row.1).collect(),
            kept,
            notices,
            typed_notices,
        })
    }

    fn points_in(
        &mut self,
        path: &Path,
        has_senders: bool,
        options: &ReadOptions,
    ) -> Result<Queries<Point>, ReadError> {
        let QueryRows { file, rows, kept, mut notices, .. } = queries::read_points(
            &Input::open(path)?,
            self.known(),
            self.axes(),
            has_senders,
            options,
        )?;
        let rounded = self.make_room(rows.iter().map(|row| &row.1));
        if rounded > 0 {
            let points = counted(rounded, "point");
            let remark = format!(
                "{points} had too many digits to be taken as typed, so the nearest f64 was used"
            );
            notices.push(Notice::new(Remark, remark).about(&file));
        }
        let rows = parallel::map(rows.chunks(parallel::GRAIN), |rows| {
            rows.iter().map(|(from, typed)| Ok((*from, self.point(typed)?))).collect()
        });
        let rows = rows.into_iter().collect::<Result<Vec<Vec<_>>, String>>();
        Ok(Queries::new(rows.map_err(|why| file_error(&file, why))?.concat(), kept, notices))
    }

    /// Reads `X,Y`, or as many coordinates as the sites have; `LON,LAT` if they are geographic.
    ///
    /// If the point has more decimals than the sites, the network is scaled up so that the point
    /// too is decided as typed, where that fits below 2^53. No id and no link changes, and earlier
    /// points stay good for every question of [`Sites`]. [`Point`] has an example.
    ///
    /// # Errors
    /// If the text is not a position of the kind that the sites have.
    pub fn parse_point(&mut self, text: &str) -> Result<Point, ReadError> {
        let typed = queries::parse_point(text, self.axes())?;
        self.make_room([&typed].into_iter());
        self.point(&typed).map_err(|why| point_error(text, why))
    }

    fn known(&self) -> Known<'_> {
        Known { ids: &self.ids.0, kept: &self.kept }
    }

    fn axes(&self) -> Axes {
        let frame = self.frame();
        Axes { names: frame.axes(), is_geographic: frame.is_geographic(), unit: frame.unit() }
    }
}
