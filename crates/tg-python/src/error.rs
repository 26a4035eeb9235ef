//! The libraries' errors as Python's exceptions, with keywords for flags.

use std::fmt::Display;
use std::io::{self, ErrorKind};

use pyo3::PyErr;
use pyo3::exceptions::{PyKeyError, PyMemoryError, PyOSError, PyValueError};
use tg_io::{AskError, ReadError};

use crate::spelling::spelled;

/// An exception that is yet to be raised. Making one needs no GIL.
pub struct Refusal(PyErr);

pub type Outcome<T> = Result<T, Refusal>;

pub fn value_error(problem: impl Display) -> Refusal {
    Refusal(PyValueError::new_err(problem.to_string()))
}

/// The subclass of `OSError` that goes with `source`, with its `errno`.
pub fn os_error(action: impl Display, source: &io::Error) -> Refusal {
    // An error that tg has worded itself has lost its number. These are the same on every system.
    let usual = match source.kind() {
        ErrorKind::NotFound => 2,
        ErrorKind::PermissionDenied => 13,
        ErrorKind::AlreadyExists => 17,
        ErrorKind::NotADirectory => 20,
        ErrorKind::IsADirectory => 21,
        ErrorKind::InvalidInput => 22,
        ErrorKind::StorageFull => 28,
        _ => 5,
    };
    let errno = source.raw_os_error().filter(|_| cfg!(unix)).unwrap_or(usual);
    Refusal(PyOSError::new_err((errno, format!("{action}: {source}"))))
}

impl From<Refusal> for PyErr {
    fn from(refusal: Refusal) -> Self {
        refusal.0
    }
}

impl From<PyErr> for Refusal {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<ReadError> for Refusal {
    fn from(error: ReadError) -> Self {
        match &error {
            ReadError::Io { source, .. } => os_error(&error, source),
            ReadError::UnknownId { .. } => Self(PyKeyError::new_err(error.to_string())),
            _ => value_error(spelled(&error.message())),
        }
    }
}

impl From<AskError> for Refusal {
    fn from(error: AskError) -> Self {
        let text = spelled(&error.message());
        match error {
            AskError::Memory { .. } => Self(PyMemoryError::new_err(text)),
            _ => value_error(text),
        }
    }
}
