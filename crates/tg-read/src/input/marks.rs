//! The bytes by which the binary formats show themselves.

/// Opens and ends a saved index. The high bit and the line ends show a transfer as text.
pub const INDEX: &[u8; 8] = b"\x89TGI\r\n\x1a\n";
pub(super) const SHAPEFILE: &[u8] = b"\0\0\x27\x0a";
pub(super) const ZIP: &[u8] = b"PK\x03\x04";

/// Whether these bytes are an index, or what is left of one.
pub fn is_index(bytes: &[u8]) -> bool {
    bytes.starts_with(&INDEX[..4]) || bytes.ends_with(INDEX)
}

/// A header of text too may begin with the format's letters.
pub(crate) fn is_parquet(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PAR1") && (bytes.ends_with(b"PAR1") || bytes.get(4) == Some(&0x15))
}
