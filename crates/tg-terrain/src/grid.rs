//! Values on a grid in degrees, and their GeoTIFF.

use std::io::{self, Cursor, Write};
use std::sync::Arc;

use tiff::encoder::colortype::{ColorType, Gray32Float, GrayI16};
use tiff::encoder::{Compression, TiffEncoder, TiffValue};
use tiff::tags::Tag;

use crate::{Bounds, Error};

/// What a written file has for NaN. Not every program takes NaN itself.
const NO_DATA: i16 = -9999;

/// The tag of GDAL's own notes, such as the unit of the values.
pub(crate) const GDAL_METADATA: Tag = Tag::Unknown(42112);

/// Adding this leaves a small number, rounded, in the low bits. Unlike a cast, it is vector code.
pub(crate) const ROUNDER: f32 = 12_582_912.0;

/// Whether a sample fits in 16 bits, and is not their mark for a void.
pub(crate) fn is_whole(sample: f32) -> bool {
    (sample.abs() <= 32767.0) & ((sample + ROUNDER) - ROUNDER == sample)
}

/// Cells of equal size in degrees, each with the value at its centre or NaN. As a
/// [`Source`](crate::Source), the values are metres above the sea and NaN is a void.
#[derive(Clone)]
pub struct Grid {
    bounds: Bounds,
    columns: usize,
    values: Arc<Vec<f32>>,
}

impl std::fmt::Debug for Grid {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Grid of {} by {} in {:?}", self.columns, self.rows(), self.bounds)
    }
}

impl Grid {
    /// The grid whose cells fill `bounds`, with `values` in rows from north to south, and each row
    /// from west to east.
    ///
    /// # Errors
    /// If the values do not fill whole rows, or the bounds are empty or off the globe.
    pub fn new(bounds: Bounds, columns: usize, values: Vec<f32>) -> Result<Self, Error> {
        if values.is_empty() || !values.len().is_multiple_of(columns) {
            let count = values.len();
            return Err(Error::mismatch(format!("{count} values do not fill rows of {columns}")));
        }
        // Samples on the poles, or on both edges of the globe, have cells that reach beyond.
        let Bounds { west, south, east, north } = bounds;
        let half = (north - south) / (values.len() / columns) as f64 / 2.0 + 1e-9;
        let width = (east - west) * (1.0 - 1.0 / columns as f64);
        let is_on_globe = west.abs() <= 361.0 && south + half >= -90.0 && north - half <= 90.0;
        if !(is_on_globe && east > west && width <= 360.000_001 && north > south) {
            return Err(Error::mismatch(format!(
                "longitudes {west} to {east} and latitudes {south} to {north} are no box in degrees"
            )));
        }
        Ok(Self { bounds, columns, values: Arc::new(values) })
    }

    /// The outer edges of the cells.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The cells from west to east.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The cells from north to south.
    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// The values, in the order that [`Grid::new`] takes.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The width and the height of a cell, in degrees.
    pub(crate) fn cell(&self) -> [f64; 2] {
        let Bounds { west, south, east, north } = self.bounds;
        [(east - west) / self.columns as f64, (north - south) / self.rows() as f64]
    }

    /// Writes the grid as elevations in a compressed GeoTIFF: of 16 bits if all are whole metres,
    /// else of 32. The same grid gives the same bytes.
    ///
    /// # Errors
    /// If `out` fails, or the file would pass 4 GB.
    pub fn write_geotiff(&self, out: &mut dyn Write) -> io::Result<()> {
        if !self.values.iter().all(|&value| value.is_nan() || is_whole(value)) {
            return self.write_floats("m", out);
        }
        let whole = self.values.iter().map(|&v| if v.is_nan() { NO_DATA } else { v as i16 });
        out.write_all(&self.encode::<GrayI16>(&Vec::from_iter(whole), "m")?)
    }

    pub(crate) fn write_floats(&self, unit: &str, out: &mut dyn Write) -> io::Result<()> {
        let values = self.values.iter().map(|&v| if v.is_nan() { NO_DATA.into() } else { v });
        out.write_all(&self.encode::<Gray32Float>(&Vec::from_iter(values), unit)?)
    }

    fn encode<Kind: ColorType>(&self, values: &[Kind::Inner], unit: &str) -> io::Result<Vec<u8>>
    where
        [Kind::Inner]: TiffValue,
    {
        // Longitude and latitude on WGS 84, with samples that stand for areas.
        let keys: [u16; 16] = [1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 1, 2048, 0, 1, 4326];
        let corner = [0.0, 0.0, 0.0, self.bounds.west, self.bounds.north, 0.0];
        let [width, height] = self.cell();
        let notes = format!(
            "<GDALMetadata><Item name=\"UNITTYPE\" sample=\"0\" role=\"unittype\">{unit}</Item>\
             </GDALMetadata>"
        );
        let mut file = Cursor::new(Vec::new());
        let mut write = || {
            // Unlike deflate, LZW gives the same bytes whichever library does it.
            let mut encoder = TiffEncoder::new(&mut file)?.with_compression(Compression::Lzw);
            let size = [self.columns.try_into()?, self.rows().try_into()?];
            let mut image = encoder.new_image::<Kind>(size[0], size[1])?;
            let tags = image.encoder();
            tags.write_tag(Tag::ModelPixelScaleTag, &[width, height, 0.0][..])?;
            tags.write_tag(Tag::ModelTiepointTag, &corner[..])?;
            tags.write_tag(Tag::GeoKeyDirectoryTag, &keys[..])?;
            tags.write_tag(GDAL_METADATA, notes.as_str())?;
            tags.write_tag(Tag::GdalNodata, NO_DATA.to_string().as_str())?;
            image.write_data(values)
        };
        write().map_err(io::Error::other)?;
        Ok(file.into_inner())
    }
}
