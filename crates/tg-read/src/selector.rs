//! Choosing rows by the value in a column.

use std::fmt;
use std::str::FromStr;

use unicode_normalization::UnicodeNormalization;

use crate::OptionError;
use crate::error::expected;

/// The rows that have a value in a column: `role=router`, `role=router,gateway` for either value, or
/// `role!=client` for all other rows. Letter case does not count, and `role=` is the empty cell.
///
/// ```
/// # use tg_read as tg_io;
/// let selector: tg_io::Selector = "role != Client, sensor".parse()?;
/// assert!(selector.matches("router") && !selector.matches("CLIENT"));
/// # Ok::<(), tg_io::OptionError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    column: String,
    pub(crate) is_negated: bool,
    typed: String,
    /// Folded: each part between commas, and last the whole, since a value may hold a comma.
    values: Vec<String>,
}

fn folded(text: &str) -> String {
    text.trim().to_lowercase().replace('\u{a0}', " ").nfc().collect()
}

impl Selector {
    /// The column, by its name or its number from 1.
    pub fn column(&self) -> &str {
        &self.column
    }

    /// Whether a row with this cell in the column is chosen.
    pub fn matches(&self, cell: &str) -> bool {
        self.value_of(cell.trim()).is_some() != self.is_negated
    }

    /// The number of the value that `cell` is, whether or not the choice is negated.
    pub(crate) fn value_of(&self, cell: &str) -> Option<usize> {
        if cell.is_ascii() {
            return self.values.iter().position(|value| value.eq_ignore_ascii_case(cell));
        }
        let cell = folded(cell);
        self.values.iter().position(|value| *value == cell)
    }

    /// Its values as they were typed, with their commas.
    pub(crate) fn typed(&self) -> &str {
        &self.typed
    }
}

impl FromStr for Selector {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        let error = expected("COLUMN=VALUE or COLUMN!=VALUE, such as role=router,gateway");
        let Some((left, right)) = text.split_once('=') else { return Err(error) };
        let column = left.strip_suffix('!').unwrap_or(left).trim().to_owned();
        // `range>=5` is no column called `range>`.
        if column.is_empty() || column.ends_with(['<', '>']) {
            return Err(error);
        }
        let typed = right.strip_prefix('=').unwrap_or(right).trim().to_owned();
        let values = typed.split(',').chain([typed.as_str()]).map(folded).collect();
        Ok(Self { column, is_negated: left.ends_with('!'), typed, values })
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}={}", self.column, if self.is_negated { "!" } else { "" }, self.typed)
    }
}

/// A value for all rows, as in `2m`, or for those of a [`Selector`], as in `25m@role=router`. Make one
/// with [`str::parse`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ForRows<T> {
    /// The value.
    pub value: T,
    /// The rows that it is for, unless that is all.
    pub rows: Option<Selector>,
}

impl<T: FromStr<Err: Into<OptionError>>> FromStr for ForRows<T> {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        let (value, rows) = match text.split_once('@') {
            Some((value, rows)) => (value, Some(rows.parse()?)),
            None => (text, None),
        };
        Ok(Self { value: value.trim().parse().map_err(Into::into)?, rows })
    }
}
