//! Why a file or an option was not understood.

/// Why a file, an id or a point was not read. Where an option would settle the matter, the message
/// names it as the `tg` command spells it: `--radius-column` is [`ReadOptions::radius_column`].
///
/// [`ReadOptions::radius_column`]: crate::ReadOptions::radius_column
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The system could not read the file.
    #[error("cannot read {file}")]
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system said.
        source: std::io::Error,
    },
    /// The file as a whole is damaged, ambiguous or past a limit.
    #[error("{file}: {problem}")]
    #[non_exhaustive]
    File {
        /// The file's name.
        file: String,
        /// What is wrong.
        problem: String,
    },
    /// A row is malformed.
    #[error("{file}, {place}: {problem}")]
    #[non_exhaustive]
    Row {
        /// The file's name.
        file: String,
        /// Such as `line 14`, `row 14` or `feature 14`, counted from 1.
        place: String,
        /// What is wrong.
        problem: String,
    },
    /// A cell holds a value that cannot be used.
    #[error("{file}, {place}, column {column}: {} {problem}", quoted(.value))]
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
    },
    /// No site has this id.
    #[error("{} {hint}", quoted(.id))]
    #[non_exhaustive]
    UnknownId {
        /// The id asked for.
        id: String,
        /// The rest of the sentence, with the nearest id that there is.
        hint: String,
    },
    /// The text is not a point in the coordinates of the sites.
    #[error("point {}: {problem}", quoted(.text))]
    #[non_exhaustive]
    Point {
        /// The text given.
        text: String,
        /// What is wrong.
        problem: String,
    },
}

/// Why a piece of text is not a value of an option.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {0}")]
pub struct OptionError(pub(crate) &'static str);

/// Text from a file, made safe for a terminal and cut to a readable length.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::new();
    for letter in text.chars().take(LONGEST) {
        if letter.is_control() { shown.extend(letter.escape_debug()) } else { shown.push(letter) }
    }
    if text.chars().nth(LONGEST).is_some() { shown + "..." } else { shown }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", excerpt(text))
}

/// Such as "1 row" or "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
