//! Images of the ground, which a page and a picture carry as text.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use serde_json::{Value, json};
use tg_terrain::Bounds;

use crate::surface::Place;

/// Cells of equal size in degrees, by rows from the north.
#[derive(Clone)]
pub struct Raster {
    pub bounds: Bounds,
    pub columns: usize,
    /// Each is the number of a colour, counted from 1. A 0 is clear.
    pub cells: Vec<u8>,
    pub colours: Vec<[u8; 3]>,
}

impl Raster {
    pub fn at(&self, [longitude, latitude]: Place) -> u8 {
        let Bounds { west, south, east, north, .. } = self.bounds;
        let right = (longitude - west).rem_euclid(360.0) / (east - west);
        let down = (north - latitude) / (north - south);
        if !((0.0..1.0).contains(&right) && (0.0..1.0).contains(&down)) {
            return 0;
        }
        let row = (down * (self.cells.len() / self.columns) as f64) as usize;
        self.cells[row * self.columns + (right * self.columns as f64) as usize]
    }

    /// The `Raster` of `page/scene.js`.
    pub fn json(&self) -> Value {
        let Bounds { west, south, east, north, .. } = self.bounds;
        let image = image(self.columns, &self.cells, &self.colours);
        json!({ "bounds": [west, south, east, north], "image": image })
    }
}

/// A `data:` address of a PNG image with cells as those of a [`Raster`].
pub fn image(columns: usize, cells: &[u8], colours: &[[u8; 3]]) -> String {
    let [width, height] = [columns, cells.len() / columns].map(|side| (side as u32).to_be_bytes());
    // Eight bits for each index into the palette, and each row after a 0 for "no filter".
    let header = [&width[..], &height, &[8, 3, 0, 0, 0]].concat();
    let rows = Vec::from_iter(cells.chunks(columns).flat_map(|row| [&[0], row])).concat();
    let palette = [&[0; 3], colours.as_flattened()].concat();
    let chunks = [
        (b"IHDR", header),
        (b"PLTE", palette),
        (b"tRNS", vec![0]),
        (b"IDAT", deflated(&rows)),
        (b"IEND", Vec::new()),
    ];
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in chunks {
        let mut sum = Crc::new();
        sum.update(name);
        sum.update(&data);
        let (length, sum) = ((data.len() as u32).to_be_bytes(), sum.sum().to_be_bytes());
        file.extend([&length[..], name, &data, &sum].concat());
    }
    format!("data:image/png;base64,{}", STANDARD.encode(file))
}

/// `bytes` in zlib's format, as base64.
pub fn packed(bytes: &[u8]) -> String {
    STANDARD.encode(deflated(bytes))
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::new(4));
    packer.write_all(bytes).and_then(|()| packer.finish()).expect("it is written to memory")
}

pub fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
