//! Finding a column of a table by its name, and saying why there is none.

use super::{Match, Name, Role, TextTable};
use crate::input::guessed_encoding;
use crate::message::{Flag, counted, excerpt, quoted};
use crate::{Message, ReadError, limits, message};

impl TextTable<'_> {
    /// What messages call a column.
    pub fn title(&self, column: usize) -> String {
        match self.titles[column].as_str() {
            "" => (column + 1).to_string(),
            title => excerpt(title),
        }
    }

    /// What the user would type after an option to name a column.
    pub fn argument(&self, column: usize) -> String {
        let title = &self.titles[column];
        let is_plain = |letter: char| letter.is_alphanumeric() || "_.".contains(letter);
        match title.chars().find(|&letter| !is_plain(letter) && letter != ' ') {
            _ if title.is_empty() || find_column(&self.titles, title) != Some(column) => {
                (column + 1).to_string()
            }
            Some(_) => (column + 1).to_string(),
            None if title.contains(' ') => quoted(title),
            None => excerpt(title),
        }
    }

    /// The column that the user gave by name or number after `flag`.
    pub fn given_column(&self, given: &str, flag: Flag) -> Result<usize, ReadError> {
        find_column(&self.titles, given).ok_or_else(|| self.lacks_given(given, flag))
    }

    pub fn lacks_given(&self, given: &str, flag: Flag) -> ReadError {
        self.lacks(message!("column ", quoted(given), " for ", flag), None)
    }

    /// How well the best name suits `role`.
    pub fn best_match(&self, role: Role) -> Option<Match> {
        self.names.iter().filter_map(|name| name.matches(role)).min()
    }

    /// The one column whose name suits `role` best.
    pub fn named_column(&self, role: Role) -> Result<Option<usize>, ReadError> {
        self.best_of(&Vec::from_iter(0..self.names.len()), role)
    }

    /// [`TextTable::named_column`] among some columns.
    pub fn best_of(&self, columns: &[usize], role: Role) -> Result<Option<usize>, ReadError> {
        let rank = |&column: &usize| Some((self.names[column].matches(role)?, column));
        let mut ranked = Vec::from_iter(columns.iter().filter_map(rank));
        ranked.sort_unstable();
        match ranked[..] {
            [first, second, ..] if first.0 == second.0 => {
                Err(self.ambiguous([first.1, second.1], role))
            }
            _ => Ok(ranked.first().map(|best| best.1)),
        }
    }

    pub fn lacks_named(&self, role: Role) -> ReadError {
        // No option names the z of a point.
        let advice = (role != Role::Z).then(|| message!("name it with ", role.flag()));
        self.lacks(format!("column named {}", role.label()).into(), advice)
    }

    /// The error for two columns that suit `role` equally well.
    pub fn ambiguous(&self, columns: [usize; 2], role: Role) -> ReadError {
        let label = role.label();
        let [first, second] =
            columns.map(|at| format!("{} ({})", at + 1, quoted(&self.titles[at])));
        let fix = message!("choose with ", role.flag());
        self.document
            .error(message!("columns {first} and {second} could both be the {label}; ", fix))
    }

    /// The error for a missing column, with those that there are.
    pub fn lacks(&self, what: Message, advice: Option<Message>) -> ReadError {
        const SHOWN: usize = 20;
        let titles: Vec<String> =
            self.titles.iter().take(SHOWN).map(|title| quoted(title)).collect();
        let more = if self.titles.len() > SHOWN { ", ..." } else { "" };
        let found = match self.has_header {
            true => format!("the columns are {}{more}", titles.join(", ")),
            false => format!("it has {} and no header", counted(self.titles.len(), "column")),
        };
        let advice = advice.map(|advice| message!("; ", advice));
        let limit =
            format!("; a header is looked for only in the first {} lines", limits::HEADER_LINES);
        let limit = if self.gave_up { limit.as_str() } else { "" };
        let is_garbled = self.titles.iter().any(|title| !title.is_ascii());
        let guessed = guessed_encoding();
        let may_be_cause = is_garbled && self.document.notices.contains(&guessed);
        let guess = may_be_cause.then(|| message!("; ", guessed.message));
        self.document.error(message!("there is no ", what, " ({found})", advice, "{limit}", guess))
    }
}

/// The column that the user means by `given`: a title, a number from 1, or a title spelled otherwise.
pub(crate) fn find_column(titles: &[String], given: &str) -> Option<usize> {
    let name = Name::new(given);
    let names = || titles.iter().map(|title| Name::new(title));
    let number = given.parse().ok().filter(|number| (1..=titles.len()).contains(number));
    (titles.iter().position(|title| title == given))
        .or(number.map(|number: usize| number - 1))
        .or_else(|| {
            titles.iter().position(|title| !title.is_empty() && title.eq_ignore_ascii_case(given))
        })
        .or_else(|| names().position(|other| name.resembles(&other) && name.unit == other.unit))
        .or_else(|| names().position(|other| name.resembles(&other)))
}
