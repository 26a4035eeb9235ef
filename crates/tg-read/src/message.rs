//! What the user is told. An option in a message is data, so each front end can spell it its own way.

use std::fmt;

/// An option that a message can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flag {
    /// As the command has it, without the leading dashes.
    pub name: &'static str,
    /// Whether it takes no value.
    pub is_switch: bool,
}

impl Flag {
    /// An option that takes a value.
    pub const fn named(name: &'static str) -> Self {
        Self { name, is_switch: false }
    }

    /// The option with a value, as the user would type that in a shell.
    pub fn with(self, value: impl ToString) -> Message {
        Message(vec![Part::Flag(self, Some(value.to_string()))])
    }
}

/// An error or a notice in words. It displays with options as the `tg` command has them, and
/// [`Message::spelled`] gives them any other form.
///
/// ```
/// # use tg_read as tg_io;
/// # let error = tg_read::SiteRows::parse("a.csv", b"x,y\n0,0\n", &Default::default()).err().unwrap();
/// let message: tg_io::Message = error.message();
/// assert!(message.to_string().ends_with("name the column with --radius-column"));
/// let in_a_form = message.spelled(&|option| format!("the field \"{}\"", option.name));
/// assert!(in_a_form.ends_with("name the column with the field \"radius-column\""));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Words(String),
    Flag(Flag, Option<String>),
}

/// A place where a [`Message`] names an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention<'a> {
    /// The option as the command has it, without the leading dashes: `radius-column`.
    pub name: &'static str,
    /// The value that goes with it here, in double quotes if a shell needs them.
    pub value: Option<&'a str>,
    /// Whether the option is only on or off.
    pub is_switch: bool,
    /// Whether it comes right after another option, so that it needs a space or a comma before it.
    pub follows_another: bool,
}

impl Message {
    /// This message, with the second of each of these pairs of options in place of the first.
    pub(crate) fn renamed(mut self, pairs: &[(Flag, Flag)]) -> Self {
        for part in &mut self.0 {
            if let Part::Flag(flag, _) = part {
                *flag = pairs.iter().find(|pair| pair.0 == *flag).map_or(*flag, |pair| pair.1);
            }
        }
        self
    }

    /// The text, with what `spell` gives in place of each option.
    pub fn spelled(&self, spell: &dyn Fn(Mention) -> String) -> String {
        let (mut text, mut follows_another) = (String::new(), false);
        for part in &self.0 {
            match part {
                Part::Words(words) => text += words,
                Part::Flag(Flag { name, is_switch }, value) => {
                    let (value, is_switch) = (value.as_deref(), *is_switch);
                    text += &spell(Mention { name, value, is_switch, follows_another });
                }
            }
            follows_another = matches!(part, Part::Flag(..));
        }
        text
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(&|Mention { name, value, follows_another, .. }| {
            let space = if follows_another { " " } else { "" };
            match value {
                Some(value) => format!("{space}--{name} {value}"),
                None => format!("{space}--{name}"),
            }
        }))
    }
}

impl From<String> for Message {
    fn from(words: String) -> Self {
        Self(vec![Part::Words(words)])
    }
}

impl From<&str> for Message {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

/// What [`message!`](crate::message!) joins: words, an option or a message, or an `Option` of one.
pub trait Piece {
    /// Puts this at the end of `message`.
    fn add_to(&self, message: &mut Message);
}

impl Piece for fmt::Arguments<'_> {
    fn add_to(&self, message: &mut Message) {
        message.0.push(Part::Words(self.to_string()));
    }
}

impl Piece for String {
    fn add_to(&self, message: &mut Message) {
        message.0.push(Part::Words(self.clone()));
    }
}

impl Piece for Flag {
    fn add_to(&self, message: &mut Message) {
        message.0.push(Part::Flag(*self, None));
    }
}

impl Piece for Message {
    fn add_to(&self, message: &mut Message) {
        message.0.extend_from_slice(&self.0);
    }
}

impl<T: Piece> Piece for Option<T> {
    fn add_to(&self, message: &mut Message) {
        if let Some(piece) = self {
            piece.add_to(message);
        }
    }
}

/// The pieces, one after another.
pub fn compose(pieces: &[&dyn Piece]) -> Message {
    let mut message = Message::default();
    pieces.iter().for_each(|piece| piece.add_to(&mut message));
    message
}

/// The pieces, with `between` between each two.
pub fn join<P: Piece>(pieces: impl IntoIterator<Item = P>, between: &str) -> Message {
    let mut message = Message::default();
    for (at, piece) in pieces.into_iter().enumerate() {
        (at > 0).then(|| between.to_owned()).add_to(&mut message);
        piece.add_to(&mut message);
    }
    message
}

/// A [`Message`] of [pieces](Piece). A literal is a format string.
#[macro_export]
macro_rules! message {
    (@piece $words:literal) => { format_args!($words) };
    (@piece $piece:expr) => { $piece };
    ($($piece:expr),* $(,)?) => { $crate::message::compose(&[$(&$crate::message!(@piece $piece)),*]) };
}

/// Text from a file, made safe for a terminal and cut to a readable length.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::new();
    for letter in text.chars().take(LONGEST) {
        if letter.is_control() { shown.extend(letter.escape_debug()) } else { shown.push(letter) }
    }
    if text.chars().nth(LONGEST).is_some() { shown + "..." } else { shown }
}

/// An [`excerpt`] in quotes.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", excerpt(text))
}

/// Such as "1 row" or "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
