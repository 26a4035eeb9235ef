//! The input of `tg lowspace`: a file of arcs, and perhaps one of shapes.

use std::path::Path;

use tg_geom::Site;
use tg_read::error::file_error;
use tg_read::input::{Corners, Input};
use tg_read::message::quoted;
use tg_read::queries::{ids_in_links, read_links};
use tg_read::{Ids, message};

use crate::{AnyNetwork, Message, Notice, ReadError, ReadOptions, Sites, flag};

/// The part of the plane that a vertex stands for.
#[derive(Clone, Debug)]
pub enum Shape {
    /// A closed disk.
    Disk(Site<2>),
    /// The corners of one ring.
    Polygon(Vec<[f64; 2]>),
}

/// A directed graph whose vertices have the user's ids.
#[derive(Clone, Debug)]
pub struct GraphFiles {
    /// The ids of the shapes, or without shapes those in the arcs.
    pub ids: Ids,
    /// The tail and the head of each arc.
    pub arcs: Vec<[u32; 2]>,
    /// The shape of each vertex, scaled as the reader scales decimals.
    pub shapes: Vec<Shape>,
    /// What the user should be told.
    pub notices: Vec<Notice>,
}

impl GraphFiles {
    /// Reads arcs as `from,to`, and shapes as a planar site file or as GeoJSON with polygons.
    ///
    /// # Errors
    /// If a file cannot be read, lacks a column, or has a bad row or an unknown id.
    pub fn read(
        arcs: &Path,
        shapes: Option<&Path>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let shapes = shapes.map(|path| read_shapes(path, options)).transpose()?;
        let (input, mut options) = (Input::open(arcs)?, options.clone());
        options.sheet = None;
        let mut graph = match shapes {
            Some(graph) => graph,
            None => {
                let (arcs, shapes, notices) = Default::default();
                Self { ids: ids_in_links(&input, &options)?, arcs, shapes, notices }
            }
        };
        let pairs = read_links(&input, &graph.ids, &options)?;
        graph.arcs = pairs.rows.iter().map(|(from, to)| [from.get(), to.get()]).collect();
        graph.notices.extend(pairs.notices);
        Ok(graph)
    }
}

fn read_shapes(path: &Path, options: &ReadOptions) -> Result<GraphFiles, ReadError> {
    let input = Input::open(path)?;
    let error = |problem: Message| file_error(&input.name, problem);
    let disks = |sites: &Sites| match sites.network() {
        AnyNetwork::Plane(network) => Ok(network.sites().to_vec()),
        _ if sites.frame().is_geographic() => Err(error(message!(
            "shapes lie in the plane; pass ",
            flag::PROJECT,
            ", or ",
            flag::PLANAR,
            " if these are x and y"
        ))),
        _ => Err(error("shapes lie in the plane, with the columns id, x, y and radius".into())),
    };
    let Some(corners) = Corners::read(input.bytes()).map_err(|why| error(why.into()))? else {
        let sites = Sites::parse(&input.name, input.bytes(), options)?;
        let shapes = disks(&sites)?.into_iter().map(Shape::Disk).collect();
        return Ok(GraphFiles {
            ids: sites.ids.0,
            arcs: Vec::new(),
            shapes,
            notices: sites.provenance.typed_notices,
        });
    };
    // As one table, all corners get one scale, so shapes that touch as typed still touch.
    let rows =
        disks(&Sites::parse(&input.name, corners.table.as_bytes(), &ReadOptions::default())?)?;
    let mut rest: &[Site<2>] = &rows;
    let shape = |&count: &usize| {
        let own = rest.split_off(..count.max(1)).unwrap_or_default();
        match (count, own) {
            (0, &[disk]) => Shape::Disk(disk),
            _ => Shape::Polygon(own.iter().map(|corner| corner.position).collect()),
        }
    };
    let shapes: Vec<Shape> = corners.counts.iter().map(shape).collect();
    let ids = corners.ids.map_or(Ids::counting(shapes.len()), |ids| {
        Ids::listing(ids.iter().map(|id| id.trim().as_bytes()))
    });
    if let Some(&(second, first)) = ids.repeats().first() {
        let id = quoted(&ids.get(first).unwrap_or_default());
        let [first, second] = [first, second].map(|shape| shape.index() + 1);
        return Err(error(message!("features {first} and {second} have the id {id}")));
    }
    Ok(GraphFiles { ids, arcs: Vec::new(), shapes, notices: Vec::new() })
}
