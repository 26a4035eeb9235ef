//! Why a file or an option was not understood.

use std::fmt;

use crate::message::quoted;
use crate::{Message, message};

/// Why a file, an id or a point was not read. Where an option would settle the matter, the text
/// names it as the `tg` command does: `--radius-column` is `ReadOptions::radius_column`.
/// [`ReadError::message`] lets it be spelled otherwise.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The system could not read the file.
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system said.
        source: std::io::Error,
    },
    /// The file as a whole is damaged, ambiguous or past a limit.
    #[non_exhaustive]
    File {
        /// The file's name.
        file: String,
        /// What is wrong.
        problem: String,
        /// The same, with its options as data.
        typed: Message,
    },
    /// A row is malformed.
    #[non_exhaustive]
    Row {
        /// The file's name.
        file: String,
        /// Such as `line 14`, `row 14` or `feature 14`, counted from 1.
        place: String,
        /// What is wrong.
        problem: String,
        /// The same, with its options as data.
        typed: Message,
    },
    /// A cell holds a value that cannot be used.
    #[non_exhaustive]
    Cell {
        /// The file's name.
        file: String,
        /// Such as `line 14`, `row 14` or `feature 14`, counted from 1.
        place: String,
        /// The column's name, or its number from 1 if it has none.
        column: String,
        /// The cell's text.
        value: String,
        /// What is wrong, as the rest of a sentence about the value.
        problem: String,
        /// The same, with its options as data.
        typed: Message,
    },
    /// No site has this id.
    #[non_exhaustive]
    UnknownId {
        /// The id asked for.
        id: String,
        /// The rest of the sentence, with the nearest id that there is.
        hint: String,
    },
    /// The text is not a point in the coordinates of the sites.
    #[non_exhaustive]
    Point {
        /// The text given.
        text: String,
        /// What is wrong.
        problem: String,
        /// The same, with its options as data.
        typed: Message,
    },
}

impl ReadError {
    /// All that the error displays.
    pub fn message(&self) -> Message {
        match self {
            Self::Io { file, .. } => message!("cannot read {file}"),
            Self::File { file, typed, .. } => message!("{file}: ", *typed),
            Self::Row { file, .. } | Self::Cell { file, .. } => {
                message!("{file}, ", self.within_file())
            }
            Self::UnknownId { id, hint } => message!(quoted(id), " {hint}"),
            Self::Point { text, typed, .. } => message!("point ", quoted(text), ": ", *typed),
        }
    }

    /// Where in its file a row is bad, and how.
    pub(crate) fn within_file(&self) -> Option<Message> {
        match self {
            Self::Row { place, typed, .. } => Some(message!("{place}: ", *typed)),
            Self::Cell { place, column, value, typed, .. } => {
                Some(message!("{place}, column {column}: ", quoted(value), " ", *typed))
            }
            _ => None,
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

/// The error for a file as a whole.
pub fn file_error(file: &str, problem: impl Into<Message>) -> ReadError {
    let typed = problem.into();
    ReadError::File { file: file.to_owned(), problem: typed.to_string(), typed }
}

/// The error for a point that was given as `text`.
pub fn point_error(text: &str, problem: impl Into<Message>) -> ReadError {
    let typed = problem.into();
    ReadError::Point { text: text.to_owned(), problem: typed.to_string(), typed }
}

/// Why a piece of text is not a value of an option.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {0}")]
pub struct OptionError(&'static str);

/// The error for a value that is not `what`.
pub const fn expected(what: &'static str) -> OptionError {
    OptionError(what)
}

/// Any text is a value of an option that takes text.
impl From<std::convert::Infallible> for OptionError {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}
