//! What the user should be told of work that went through.

use std::fmt;

use crate::{Message, message};

/// Something that the user should be told, and that stopped nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// What it is about.
    pub kind: NoticeKind,
    /// The file that it is about, if any.
    pub file: Option<String>,
    /// What happened, and which option would change it.
    pub message: Message,
}

/// What a [`Notice`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoticeKind {
    /// The input left a choice open, and tg made it.
    Guess,
    /// Some of the input was not used.
    LeftOut,
    /// The input was taken as it stands, but may not be what was meant.
    Doubt,
    /// What an option did, or how a result came about.
    Remark,
}

impl Notice {
    /// A notice about no file.
    pub fn new(kind: NoticeKind, message: impl Into<Message>) -> Self {
        Self { kind, file: None, message: message.into() }
    }

    /// This notice, about a file.
    #[must_use]
    pub fn about(self, file: &str) -> Self {
        Self { file: Some(file.to_owned()), ..self }
    }

    /// The message after the name of the file, as the notice displays.
    pub fn whole(&self) -> Message {
        message!(self.file.as_ref().map(|file| format!("{file}: ")), self.message)
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.whole().fmt(f)
    }
}
