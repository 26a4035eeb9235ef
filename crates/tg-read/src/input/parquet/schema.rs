//! The leaves of a Parquet schema, each a column with a dotted name, and its geometry.

use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::schema::types::{ColumnDescriptor, SchemaDescriptor};
use serde_json::value::RawValue;

use crate::input::json::{Object, scalar};
use crate::limits;

/// What a value means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    Truth,
    /// A whole number, divided by this power of ten.
    Decimal(u8),
    Unsigned,
    Half,
    Single,
    Double,
    Date,
    /// With the ticks in a second.
    Timestamp(i64),
    Text,
    Binary,
    Uuid,
    Geometry,
}

pub(super) struct Leaf {
    pub name: String,
    /// Whether a number has 32 bits.
    pub is_narrow: bool,
    pub meaning: Meaning,
    /// The levels above a value that may be missing, and those among them that are lists.
    pub optional: i16,
    pub repeated: i16,
    crs: Option<String>,
}

/// Where the features' positions are.
pub(super) struct Geometry {
    /// One leaf of well-known binary, or those of x and y.
    pub leaves: Vec<usize>,
    pub crs: Option<String>,
    pub lacks_crs: bool,
}

pub(super) fn leaves(schema: &SchemaDescriptor) -> Result<Vec<Leaf>, String> {
    if schema.num_columns() > limits::COLUMNS {
        return Err(format!("it has more than the limit of {} columns", limits::COLUMNS));
    }
    let leaf = |column: &ColumnDescriptor| {
        let (mut path, repeated) = (column.path().parts(), column.max_rep_level());
        if path.len() > limits::DEPTH {
            return Err(format!("its schema is nested more than {} deep", limits::DEPTH));
        }
        // The names inside a list are only a convention.
        while let [outer @ .., last] = path
            && repeated > 0
            && !outer.is_empty()
            && ["list", "element", "item", "array"].contains(&last.as_str())
        {
            path = outer;
        }
        let crs = match column.logical_type_ref() {
            Some(LogicalType::Geometry(about)) => about.crs.clone(),
            Some(LogicalType::Geography(about)) => about.crs.clone(),
            _ => None,
        };
        let (meaning, is_narrow) =
            (meaning(column).ok_or_else(super::damaged)?, column.physical_type() == Type::INT32);
        Ok(Leaf {
            name: path.join("."),
            is_narrow,
            meaning,
            optional: column.max_def_level(),
            repeated,
            crs,
        })
    };
    schema.columns().iter().map(|column| leaf(column)).collect()
}

/// The crate derives the older "converted" type from the logical one, where there is such a type.
fn meaning(column: &ColumnDescriptor) -> Option<Meaning> {
    use ConvertedType::*;
    Some(match (column.physical_type(), column.logical_type_ref(), column.converted_type()) {
        (Type::BOOLEAN, ..) => Meaning::Truth,
        (Type::INT96, ..) => Meaning::Timestamp(1_000_000_000),
        (Type::FLOAT, ..) => Meaning::Single,
        (Type::DOUBLE, ..) => Meaning::Double,
        (_, _, DECIMAL) => Meaning::Decimal(column.type_scale().try_into().ok()?),
        (_, _, DATE) => Meaning::Date,
        (_, Some(LogicalType::Timestamp(time)), _) => Meaning::Timestamp(match time.unit {
            TimeUnit::MILLIS => 1000,
            TimeUnit::MICROS => 1_000_000,
            TimeUnit::NANOS => 1_000_000_000,
        }),
        (_, _, TIMESTAMP_MILLIS) => Meaning::Timestamp(1000),
        (_, _, TIMESTAMP_MICROS) => Meaning::Timestamp(1_000_000),
        (_, _, UINT_8 | UINT_16 | UINT_32 | UINT_64) => Meaning::Unsigned,
        (Type::INT32 | Type::INT64, ..) => Meaning::Decimal(0),
        (_, Some(LogicalType::Float16), _) => Meaning::Half,
        (_, Some(LogicalType::Uuid), _) => Meaning::Uuid,
        (_, Some(LogicalType::Geometry(_) | LogicalType::Geography(_)), _) => Meaning::Geometry,
        (_, _, UTF8 | ENUM | JSON) => Meaning::Text,
        _ => Meaning::Binary,
    })
}

/// The geometry that GeoParquet's metadata names, or else the first column that holds one.
pub(super) fn geometry(leaves: &[Leaf], geo: Option<&str>) -> Result<Option<Geometry>, String> {
    let geo = geo
        .and_then(|geo| serde_json::from_str::<&RawValue>(geo).ok())
        .map(|geo| Object::of(geo.get()))
        .unwrap_or_default();
    let named = |name: &str| leaves.iter().position(|leaf| leaf.name == name && leaf.repeated == 0);
    let Some(name) = geo.get("primary_column").map(scalar) else {
        let is_shape = |leaf: &Leaf| match leaf.meaning {
            Meaning::Binary => {
                ["geometry", "geom", "wkb_geometry", "wkb"].contains(&leaf.name.as_str())
            }
            meaning => meaning == Meaning::Geometry && leaf.repeated == 0,
        };
        return Ok(leaves.iter().position(is_shape).map(|at| Geometry {
            leaves: vec![at],
            crs: leaves[at].crs.clone().filter(|crs| !crs.is_empty()),
            lacks_crs: leaves[at].meaning == Meaning::Binary,
        }));
    };
    let about = geo
        .get("columns")
        .and_then(|all| Object::of(all).get(&name))
        .map(Object::of)
        .unwrap_or_default();
    let binary = named(&name)
        .filter(|&at| matches!(leaves[at].meaning, Meaning::Binary | Meaning::Geometry));
    let apart = || ["x", "y"].iter().map(|axis| named(&format!("{name}.{axis}"))).collect();
    let leaves = binary.map(|at| vec![at]).or_else(apart).ok_or_else(|| {
        let encoding =
            crate::message::quoted(&about.get("encoding").map(scalar).unwrap_or_default());
        format!("a site is a point, and its geometry is stored as {encoding}; export the centroids")
    })?;
    // No system means longitude and latitude, and null means that it is not known.
    let crs = Some(about.text("crs").into_owned()).filter(|crs| !crs.is_empty());
    Ok(Some(Geometry { leaves, crs, lacks_crs: about.get("crs") == Some("null") }))
}
