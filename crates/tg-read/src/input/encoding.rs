//! From any text encoding to UTF-8.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use tg_base::parallel;

use super::code_pages::Charset;
use crate::NoticeKind::Guess;
use crate::message::quoted;
use crate::{Message, Notice, flag, message};

pub(crate) fn guessed_encoding() -> Notice {
    Notice::new(
        Guess,
        message!(
            "the text is not UTF-8 and was read as Windows-1252; if names look wrong, \
             pass ",
            flag::ENCODING
        ),
    )
}

pub(super) fn named(label: &str) -> Result<Charset, Message> {
    Charset::named(label)
        .ok_or_else(|| message!(flag::ENCODING.with(quoted(label)), " is not a known encoding"))
}

/// Goes by a byte-order mark, then by `label`, then by an XML declaration, then by the bytes themselves.
pub(super) fn decode<'a>(
    bytes: Cow<'a, [u8]>,
    label: Option<&str>,
    notices: &mut Vec<Notice>,
) -> Result<Cow<'a, [u8]>, Message> {
    let named =
        label.or_else(|| super::markup::declared_encoding(&bytes)).map(named).transpose()?;
    let unmarked =
        || named.unwrap_or_else(|| Charset::Web(unmarked_utf16(&bytes).unwrap_or(UTF_8)));
    let marked = Encoding::for_bom(&bytes).map(|(encoding, mark)| (Charset::Web(encoding), mark));
    let (charset, mark) = marked.unwrap_or_else(|| (unmarked(), 0));
    let body = &bytes[mark..];
    if charset != Charset::Web(UTF_8) {
        return match (charset.decode(body), charset) {
            ((_, true), Charset::Web(encoding)) => {
                Err(message!("the text is not valid ", encoding.name().to_owned()))
            }
            ((text, _), _) => Ok(text.into_owned().into_bytes().into()),
        };
    }
    let head = &body[..body.len().min(1024)];
    if head.iter().filter(|&&byte| byte < b'\t').count() > 8.max(head.len() / 50) {
        return Err("the file is not text, nor of any format that tg knows".into());
    }
    if !is_utf8(body) {
        notices.push(guessed_encoding());
        return Ok(repair(body).into());
    }
    Ok(match bytes {
        Cow::Borrowed(bytes) => bytes[mark..].into(),
        Cow::Owned(mut bytes) => {
            bytes.drain(..mark);
            bytes.into()
        }
    })
}

/// A table is mostly ASCII, so in UTF-16 every other byte is mostly 0.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(512)].chunks_exact(2);
    let mostly = |side: usize| {
        2 * pairs.clone().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count()
            > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| mostly(side)).map(|found| found.1)
}

fn is_utf8(bytes: &[u8]) -> bool {
    const PIECE: usize = 1 << 20;
    // A letter has at most three bytes after its first.
    let cut = |piece: usize| {
        let at = (piece * PIECE).min(bytes.len());
        let tail = bytes[at..].iter().take(3).take_while(|&&byte| byte & 0xc0 == 0x80);
        if piece == 0 { 0 } else { at + tail.count() }
    };
    let verdicts = parallel::map(0..bytes.len().div_ceil(PIECE), |piece| {
        let piece = &bytes[cut(piece)..cut(piece + 1)];
        Encoding::utf8_valid_up_to(piece) == piece.len()
    });
    !verdicts.contains(&false)
}

/// Keeps what is valid UTF-8, since files that were edited on two systems have both encodings.
fn repair(bytes: &[u8]) -> Vec<u8> {
    let mut text = String::with_capacity(bytes.len());
    for piece in bytes.utf8_chunks() {
        text.push_str(piece.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(piece.invalid()).0);
    }
    text.into_bytes()
}
