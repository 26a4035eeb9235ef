//! A dBase table, which holds a shapefile's attributes as text in fields of fixed width.
//!
//! The `dbase` crate reads the header and the fields. A cell is then taken as it is written, since the
//! crate would round a `Float` field to 32 bits, and refuse the whole file for one odd date.

use std::borrow::Cow;
use std::io::Cursor;

use dbase::encoding::EncodingRs;
use dbase::{FieldInfo, FieldType, ReaderBuilder};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::guard::unless_panic;
use super::records::Value;

/// The place of the byte that names a language.
const LANGUAGE: usize = 29;

pub(super) struct Dbase<'a> {
    fields: Vec<FieldInfo>,
    rows: &'a [u8],
    row_bytes: usize,
    encoding: Option<&'static Encoding>,
    has_guessed: bool,
}

/// The encoding in a `.cpg` file, such as `UTF-8`, `1251`, `ANSI 1251` or `88592`.
pub(super) fn code_page(cpg: &[u8]) -> Option<&'static Encoding> {
    let name = str::from_utf8(cpg).ok()?.split_whitespace().last()?;
    let label = match name.trim_start_matches(['C', 'P', 'c', 'p']) {
        "65001" => "utf-8".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        number if number.starts_with("8859") => {
            format!("iso-8859-{}", number[4..].trim_start_matches('-'))
        }
        number if number.parse::<u16>().is_ok() => format!("windows-{number}"),
        _ => name.to_owned(),
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

impl<'a> Dbase<'a> {
    pub fn open(bytes: &'a [u8], encoding: Option<&'static Encoding>) -> Result<Self, String> {
        unless_panic(|| Self::parse(bytes, encoding))
            .ok_or_else(|| "the .dbf is damaged or cut short".to_owned())
    }

    /// The format has no mark, so this goes by a version, a month and sizes that add up.
    pub fn is_one(bytes: &[u8]) -> bool {
        matches!(bytes, [0x03 | 0x30 | 0x83 | 0x8b | 0xf5, _, ..=12, ..])
            && Dbase::open(bytes, None).is_ok()
    }

    fn parse(bytes: &'a [u8], encoding: Option<&'static Encoding>) -> Option<Self> {
        // The byte that names a language is often a mere default, so only these few are believed.
        let by_language = match bytes.get(LANGUAGE)? {
            0x13 | 0x7b => "932",
            0x4d | 0x7a => "936",
            0x4e | 0x79 => "949",
            0x4f | 0x78 => "950",
            0x26 | 0x65 => "866",
            0xc8 => "1250",
            0xc9 => "1251",
            0xca => "1254",
            0xcb => "1253",
            _ => "",
        };
        let encoding = encoding.or_else(|| code_page(by_language.as_bytes()));
        let open = |encoding| {
            ReaderBuilder::new()
                .with_encoding(EncodingRs::from(encoding))
                .build(Cursor::new(bytes))
                .ok()
        };
        let is_legible = |reader: &dbase::Reader<_>| {
            reader.fields().iter().all(|field| !field.name().contains('\u{fffd}'))
        };
        let reader =
            open(encoding.unwrap_or(UTF_8)).filter(is_legible).or_else(|| open(WINDOWS_1252))?;
        let (header, fields) = (reader.header(), reader.fields().to_vec());
        // Each row begins with its mark for deletion.
        let row_bytes = 1 + fields.iter().map(|field| usize::from(field.length())).sum::<usize>();
        let rows = bytes
            .get(header.offset_to_first_record.into()..)?
            .get(..row_bytes.checked_mul(header.num_records as usize)?)?;
        fields.iter().all(|field| field.length() > 0).then_some(Self {
            fields,
            rows,
            row_bytes,
            encoding,
            has_guessed: false,
        })
    }

    pub fn len(&self) -> usize {
        self.rows.len() / self.row_bytes
    }

    /// Whether some text was not UTF-8, and no encoding was stated.
    pub fn has_guessed(&self) -> bool {
        self.has_guessed
    }

    fn decode(&mut self, bytes: &'a [u8]) -> Cow<'a, str> {
        let is_guess = self.encoding.is_none() && str::from_utf8(bytes).is_err();
        self.has_guessed |= is_guess;
        let encoding = self.encoding.unwrap_or(if is_guess { WINDOWS_1252 } else { UTF_8 });
        encoding.decode_without_bom_handling(bytes).0
    }

    pub fn push_names(&self, csv: &mut Vec<u8>) {
        self.fields.iter().for_each(|field| Value::Text(field.name().into()).push(csv));
    }

    /// Appends the cells of a row, unless it is marked as deleted, and says whether it did.
    pub fn push_row(&mut self, row: usize, csv: &mut Vec<u8>) -> bool {
        let (mark, mut rest) = self.rows[row * self.row_bytes..].split_at(1);
        for at in 0..if mark == b"*" { 0 } else { self.fields.len() } {
            let cell;
            let (kind, width) = (self.fields[at].field_type(), self.fields[at].length().into());
            (cell, rest) = rest.split_at(width);
            let value = match (kind, cell) {
                (FieldType::Integer, &[a, b, c, d]) => {
                    Value::number(i32::from_le_bytes([a, b, c, d]).to_string())
                }
                (FieldType::Double, _) if width == 8 => {
                    Value::number(bytemuck::pod_read_unaligned::<f64>(cell).to_string())
                }
                // Stars fill a number that is missing.
                (FieldType::Numeric | FieldType::Float, _) => Value::number(
                    shortest(self.decode(cell).trim_matches([' ', '*', '\0'])).to_owned(),
                ),
                _ => Value::Text(self.decode(cell.trim_ascii_end())),
            };
            value.push(csv);
        }
        mark != b"*"
    }
}

/// Drops the zeros that fill a field, so that the id `7.000` is `7`.
fn shortest(number: &str) -> &str {
    match number.contains('.') && !number.contains(['e', 'E']) {
        true => number.trim_end_matches('0').trim_end_matches('.'),
        false => number,
    }
}
