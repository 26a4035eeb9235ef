//! A dBase table, which holds a shapefile's attributes as text in fields of fixed width. A cell is taken as it
//! is written, so a number keeps its digits and an odd date spoils nothing.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;

use super::code_pages::Charset;
use super::records::Value;

/// The size of the header's start, and of the description of each field.
const ENTRY: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;

/// Each code page, with the values of the header's byte for a language that stand for it.
const LANGUAGES: [(u16, &[u8]); 22] = [
    (437, &[1, 9, 11, 13, 15, 17, 21, 24, 25, 27]),
    (850, &[2, 10, 14, 16, 18, 20, 22, 26, 29, 55]),
    (1252, &[3, 87, 88, 89]),
    (10000, &[4]),
    (865, &[8, 23, 102]),
    (932, &[19, 123]),
    (863, &[28, 108]),
    (852, &[31, 34, 35, 64, 100, 135]),
    (860, &[36]),
    (866, &[38, 101]),
    (936, &[77, 122]),
    (949, &[78, 121]),
    (950, &[79, 120]),
    (874, &[80, 124]),
    (861, &[103]),
    (737, &[106, 134]),
    (857, &[107, 136]),
    (1250, &[200]),
    (1251, &[201]),
    (1254, &[202]),
    (1253, &[203]),
    (1257, &[204]),
];

/// Programs write these pages by default, also above text in UTF-8, which is then plain to see.
const DEFAULT_PAGES: [u16; 3] = [437, 850, 1252];

struct Field<'a> {
    name: &'a [u8],
    kind: u8,
    width: usize,
}

pub(super) struct Dbase<'a> {
    fields: Vec<Field<'a>>,
    rows: &'a [u8],
    row_bytes: usize,
    charset: Option<Charset>,
    /// Whether text that is valid UTF-8 is taken as that, whatever `charset` is.
    prefers_utf8: bool,
    has_guessed: bool,
}

impl<'a> Dbase<'a> {
    /// `charset` overrules the one that the header states.
    pub fn open(bytes: &'a [u8], charset: Option<Charset>) -> Result<Self, String> {
        Self::parse(bytes, charset).ok_or_else(|| "the .dbf is damaged or cut short".to_owned())
    }

    /// The format has no mark, so this goes by a version, a month and sizes that add up.
    pub fn is_one(bytes: &[u8]) -> bool {
        matches!(bytes, [0x03 | 0x30 | 0x83 | 0x8b | 0xf5, _, ..=12, ..])
            && Dbase::parse(bytes, None).is_some()
    }

    fn parse(bytes: &'a [u8], charset: Option<Charset>) -> Option<Self> {
        let head: &[u8; ENTRY] = bytes.first_chunk()?;
        let count = u32::from_le_bytes([head[4], head[5], head[6], head[7]]) as usize;
        let [start, row_bytes] =
            [8, 10].map(|at| usize::from(u16::from_le_bytes([head[at], head[at + 1]])));
        let entries = bytes.get(ENTRY..start)?.as_chunks::<ENTRY>().0.iter();
        let entries = entries.take_while(|entry| entry[0] != END_OF_FIELDS);
        // Clipper and FoxPro keep the upper byte of a text's width where a number has its decimals.
        let fields = [256, 0].into_iter().find_map(|upper| {
            let fields = Vec::from_iter(entries.clone().map(|entry| Field {
                name: entry[..11].split(|&byte| byte == 0).next().unwrap_or_default(),
                kind: entry[11],
                width: usize::from(entry[16])
                    + if entry[11] == b'C' { upper * usize::from(entry[17]) } else { 0 },
            }));
            // A row begins with its mark for deletion, and may end in padding.
            (fields.iter().map(|field| field.width).sum::<usize>() < row_bytes).then_some(fields)
        })?;
        fields.iter().all(|field| field.width > 0).then_some(())?;
        let page = LANGUAGES.iter().find(|known| known.1.contains(&head[29])).map(|known| known.0);
        Some(Self {
            fields,
            rows: bytes[start..].get(..row_bytes.checked_mul(count)?)?,
            row_bytes,
            charset: charset.or(page.and_then(Charset::of_page)),
            prefers_utf8: charset.is_none()
                && page.is_none_or(|page| DEFAULT_PAGES.contains(&page)),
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
        match str::from_utf8(bytes) {
            Ok(text) if self.prefers_utf8 || text.is_ascii() => text.into(),
            _ => {
                self.has_guessed |= self.charset.is_none();
                self.charset.unwrap_or(Charset::Web(WINDOWS_1252)).decode(bytes).0
            }
        }
    }

    pub fn push_names(&mut self, csv: &mut Vec<u8>) {
        (0..self.fields.len())
            .for_each(|at| Value::Text(self.decode(self.fields[at].name)).push(csv));
    }

    /// Appends the cells of a row, unless it is marked as deleted, and says whether it did.
    pub fn push_row(&mut self, row: usize, csv: &mut Vec<u8>) -> bool {
        let (mark, mut rest) = self.rows[row * self.row_bytes..].split_at(1);
        for at in 0..if mark == b"*" { 0 } else { self.fields.len() } {
            let cell;
            (cell, rest) = rest.split_at(self.fields[at].width);
            let value = match (self.fields[at].kind, cell) {
                (b'I', &[a, b, c, d]) => {
                    Value::number(i32::from_le_bytes([a, b, c, d]).to_string())
                }
                (b'B', _) if cell.len() == 8 => {
                    Value::number(bytemuck::pod_read_unaligned::<f64>(cell).to_string())
                }
                // Stars fill a number that is missing.
                (b'N' | b'F', _) => Value::number(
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
