//! Named arrays in one checksummed file. docs/saved-index.md gives the layout.

use std::io::{self, Write};
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use tg_base::parallel;
use tg_base::store::{Array, Damaged, Pod, Sink, Source};

use crate::input::{INDEX as MAGIC, Input, is_index};
use crate::message::quoted;

/// The newest version. It has the section [`REQUIRED`], which earlier readers would skip.
const VERSION: u32 = 3;
/// An index that requires no section is written as this version, so that tg 0.2.0 opens it too.
const VERSION_WITHOUT_REQUIRED: u32 = 2;
/// The names of the sections without which a reader would answer wrongly, each padded as in the table.
const REQUIRED: &str = "required";
const ALIGNMENT: usize = 64;
/// The bytes under one checksum. Blocks let all threads check at once.
const BLOCK: usize = 1 << 20;
const NAME: usize = 24;
const ENTRY: usize = NAME + 16;

/// Arrays are used where they lie, so the machine's byte order must be the file's.
const WRONG_ENDIAN: Option<&str> = if cfg!(target_endian = "big") {
    Some("a saved index needs a little-endian machine")
} else {
    None
};

/// Writes the sections one after another, and then their table and the checksums.
pub struct Writer<'a> {
    out: &'a mut dyn Write,
    /// The first error. Nothing is written after it.
    status: io::Result<()>,
    written: usize,
    table: Vec<u8>,
    checksums: Vec<u32>,
}

impl<'a> Writer<'a> {
    /// A reader that does not know all of the `required` sections will refuse the file.
    pub fn new(out: &'a mut dyn Write, required: &[&str]) -> Self {
        let status = WRONG_ENDIAN.map_or(Ok(()), |why| Err(io::Error::other(why)));
        let mut writer = Self { out, status, written: 0, table: Vec::new(), checksums: Vec::new() };
        writer.append(MAGIC);
        let version = if required.is_empty() { VERSION_WITHOUT_REQUIRED } else { VERSION };
        writer.append(&version.to_le_bytes());
        if !required.is_empty() {
            writer.put(REQUIRED, &Vec::from_iter(required.iter().map(|name| padded(name))));
        }
        writer
    }

    fn append(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() && self.status.is_ok() {
            let (part, rest) = bytes.split_at(bytes.len().min(BLOCK - self.written % BLOCK));
            let begun = self.checksums.pop_if(|_| !self.written.is_multiple_of(BLOCK));
            let mut checksum = crc32fast::Hasher::new_with_initial(begun.unwrap_or(0));
            checksum.update(part);
            self.checksums.push(checksum.finalize());
            self.status = self.out.write_all(part);
            (self.written, bytes) = (self.written + part.len(), rest);
        }
    }

    /// Ends the file.
    ///
    /// # Errors
    /// If any write has failed.
    pub fn finish(mut self) -> io::Result<()> {
        let (table_start, table) = (self.written, std::mem::take(&mut self.table));
        self.append(&table);
        self.status?;
        let mut tail: Vec<u8> = self.checksums.iter().flat_map(|sum| sum.to_le_bytes()).collect();
        tail.extend(
            [table_start, self.written].into_iter().flat_map(|at| (at as u64).to_le_bytes()),
        );
        tail.extend(crc32fast::hash(&tail).to_le_bytes());
        tail.extend(MAGIC);
        self.out.write_all(&tail)?;
        self.out.flush()
    }
}

impl Sink for Writer<'_> {
    fn put<T: Pod>(&mut self, name: &str, items: &[T]) {
        self.append(&[0; ALIGNMENT][..self.written.next_multiple_of(ALIGNMENT) - self.written]);
        self.table.extend(padded(name));
        self.table.extend(
            [self.written, size_of_val(items)].into_iter().flat_map(|n| (n as u64).to_le_bytes()),
        );
        self.append(bytemuck::cast_slice(items));
    }
}

fn padded(name: &str) -> [u8; NAME] {
    std::array::from_fn(|at| name.as_bytes().get(at).copied().unwrap_or(0))
}

fn offset(bytes: &[u8]) -> Option<usize> {
    u64::from_le_bytes(*bytes.first_chunk()?).try_into().ok()
}

/// A file whose every byte has passed its checksum.
#[derive(Clone)]
pub struct Container {
    /// The file.
    pub input: Arc<Input>,
    table: Range<usize>,
}

impl Container {
    /// `known` are the sections that an index may require of this reader.
    ///
    /// # Errors
    /// If the file is no index, is damaged, or needs a newer reader.
    pub fn check(input: Input, known: &[&str]) -> Result<Self, String> {
        const ADVICE: &str = "build it again from the site file";
        let bytes = input.bytes();
        if let Some(why) = WRONG_ENDIAN {
            return Err(why.to_owned());
        }
        if !is_index(bytes) {
            return Err("it is not a saved index".to_owned());
        }
        let version = bytes.strip_prefix(MAGIC).and_then(|rest| rest.first_chunk());
        if let Some(version) = version.map(|v| u32::from_le_bytes(*v)).filter(|&v| v > VERSION) {
            return Err(format!(
                "the index has format version {version}, newer than the version {VERSION} that \
                 this tg reads; upgrade tg, or {ADVICE}"
            ));
        }
        let Some((table, checksums)) = read_tail(bytes) else {
            return Err(format!("the index is truncated or its end is damaged; {ADVICE}"));
        };
        let is_sound = |(block, sum): (&[u8], &[u8])| crc32fast::hash(block).to_le_bytes() == sum;
        let sound =
            parallel::map(bytes[..table.end].chunks(BLOCK).zip(checksums.chunks(4)), is_sound);
        if let Some(block) = sound.iter().position(|&sound| !sound) {
            let start = block * BLOCK;
            return Err(format!(
                "the index is damaged: the checksum of the block at byte {start} is wrong; {ADVICE}"
            ));
        }
        let container = Self { input: Arc::new(input), table };
        let invalid = |damage: Damaged| format!("the index is not valid: {damage}");
        let required = container.optional::<[u8; NAME]>(REQUIRED).map_err(invalid)?;
        for name in required.as_deref().unwrap_or_default() {
            let name = String::from_utf8_lossy(name);
            let name = name.trim_end_matches('\0');
            if !known.contains(&name) {
                return Err(format!(
                    "the index needs its section {}, which this tg does not know; upgrade tg, or \
                     {ADVICE}",
                    quoted(name)
                ));
            }
            Damaged::unless(container.has(name), name).map_err(invalid)?;
        }
        Ok(container)
    }

    fn find(&self, name: &str) -> Option<Range<usize>> {
        let mut entries = self.input.bytes()[self.table.clone()].chunks_exact(ENTRY);
        let entry = entries.find_map(|entry| entry.strip_prefix(&padded(name)))?;
        let start = offset(entry)?;
        Some(
            start
                ..start.checked_add(offset(&entry[8..])?).filter(|&end| end <= self.table.start)?,
        )
    }
}

/// Where the table of sections is, and the checksums of the blocks.
fn read_tail(bytes: &[u8]) -> Option<(Range<usize>, &[u8])> {
    let (covered, checksum) = bytes.strip_suffix(MAGIC)?.split_last_chunk()?;
    let (before, offsets) = covered.split_last_chunk::<16>()?;
    let table = offset(offsets)?..offset(&offsets[8..])?;
    let checksums = before.get(table.end..)?;
    let fits = table.start <= table.end && checksums.len() == 4 * table.end.div_ceil(BLOCK);
    (fits && crc32fast::hash(&covered[table.end..]).to_le_bytes() == *checksum)
        .then_some((table, checksums))
}

/// An array in the file, known to be aligned and of whole items.
struct Section<T> {
    input: Arc<Input>,
    range: Range<usize>,
    items: PhantomData<T>,
}

impl<T: Pod> AsRef<[T]> for Section<T> {
    fn as_ref(&self) -> &[T] {
        bytemuck::cast_slice(&self.input.bytes()[self.range.clone()])
    }
}

impl Source for Container {
    fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    fn get<T: Pod + Send + Sync>(&self, name: &str) -> Result<Array<T>, Damaged> {
        let range = self.find(name).filter(|range| range.len().is_multiple_of(size_of::<T>()));
        let range = range.ok_or_else(|| Damaged(name.to_owned()))?;
        let bytes = &self.input.bytes()[range.clone()];
        // Those of a large file are aligned; bytes that came through a pipe need not be.
        Ok(if bytemuck::try_cast_slice::<u8, T>(bytes).is_ok() {
            Array::Shared(Arc::new(Section {
                input: self.input.clone(),
                range,
                items: PhantomData,
            }))
        } else {
            Array::Owned(bytemuck::pod_collect_to_vec(bytes))
        })
    }
}

#[test]
fn a_reader_skips_an_unknown_section_unless_it_is_required() {
    let check = |required: &[&str], known: &[&str]| {
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes, required);
        writer.put("novelty", &[7u32]);
        writer.finish().unwrap();
        (bytes[8], Container::check(Input::copy("file", &bytes), known).err())
    };
    assert_eq!(check(&[], &[]), (2, None));
    // The version keeps out the readers that know of no required sections.
    assert_eq!(check(&["novelty"], &["novelty"]), (3, None));
    assert!(check(&["novelty"], &["other"]).1.unwrap().contains("section \"novelty\", which"));
    assert!(check(&["other"], &["other"]).1.unwrap().contains("section other is missing"));
}
