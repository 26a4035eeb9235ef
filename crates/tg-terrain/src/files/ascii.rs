//! ESRI's ASCII grid, with its reference system in a `.prj` file beside it.

use std::collections::BTreeMap;

use tg_crs::Crs;

use super::{Entry, Header, MOST_AT_ONCE};
use crate::Error;

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let text = text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text);
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// Programs write a decimal comma where that is the custom.
fn number(word: &[u8]) -> Option<f64> {
    let word = str::from_utf8(word).ok()?;
    word.parse().ok().or_else(|| word.replace(',', ".").parse().ok())
}

/// The named numbers before the samples, by their names in lower case.
fn fields(text: &[u8]) -> BTreeMap<String, f64> {
    let (mut words, mut fields) = (words(text), BTreeMap::new());
    while let (Some(name), Some(value)) = (words.next(), words.next().and_then(number)) {
        if number(name).is_some() {
            break;
        }
        fields.insert(String::from_utf8_lossy(name).to_ascii_lowercase(), value);
    }
    fields
}

pub(super) fn header(entry: &Entry) -> Result<Header, Error> {
    let fields = fields(&entry.start(4096)?);
    if !fields.contains_key("ncols") {
        return Err(entry.not_elevations("it does not begin with the ncols of an ASCII grid"));
    }
    let field = |name: &str| {
        fields.get(name).copied().ok_or_else(|| entry.unreadable(format!("it has no {name}")))
    };
    let size = [field("ncols")? as usize, field("nrows")? as usize];
    let width = field("dx").or_else(|_| field("cellsize"))?;
    let height = field("dy").or_else(|_| field("cellsize"))?;
    let west = field("xllcenter").or_else(|_| field("xllcorner").map(|x| x + width / 2.0))?;
    let south = field("yllcenter").or_else(|_| field("yllcorner").map(|y| y + height / 2.0))?;
    if size[0].saturating_mul(size[1]) > MOST_AT_ONCE {
        return Err(entry.too_large());
    }
    // In degrees the size of a cell is rounded, and the rows would add up its error.
    let [width, height] = [width, height].map(crate::ground::tidy_spacing);
    let first = [west, south + height * (size[1] as f64 - 1.0)];
    let mut header = Header::new(first, [width, -height], size);
    header.no_data = field("nodata_value").ok().map(|value| value as f32);
    let crs = match entry.projection()? {
        // ArcInfo's older form, in which SRTM is still handed out.
        Some(text) if text.starts_with("Projection") && text.contains("GEOGRAPHIC") => None,
        Some(text) => Some(
            Crs::from_wkt(&text)
                .map_err(|error| entry.unsupported(error, "gdalwarp -t_srs EPSG:4326"))?,
        ),
        None => None,
    };
    header.place(crs, entry)
}

pub(super) fn samples(entry: &Entry, header: &Header) -> Result<Vec<f32>, Error> {
    let (text, [columns, rows]) = (entry.bytes()?, header.size);
    let mut samples = Vec::new();
    for word in words(&text).skip(2 * fields(&text).len()) {
        let sample = number(word).ok_or_else(|| {
            let word = String::from_utf8_lossy(&word[..word.len().min(20)]);
            entry
                .unreadable(format!("{word:?} in row {} is no number", samples.len() / columns + 1))
        })?;
        samples.push(sample as f32);
    }
    if samples.len() != columns * rows {
        let cut = if samples.len() < columns * rows { "it is cut short: " } else { "" };
        let count = samples.len();
        return Err(entry.unreadable(format!("{cut}it has {count} values for {columns} by {rows}")));
    }
    Ok(samples)
}
