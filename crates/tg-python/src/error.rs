//! The libraries' errors as Python's exceptions, with keywords for flags.

use std::fmt::Display;
use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyKeyError, PyMemoryError, PyValueError};
use tg_io::{AskError, ReadError};

use crate::spelling::spelled;

/// An exception that is yet to be raised. Making one needs no GIL.
pub struct Refusal(PyErr);

pub type Outcome<T> = Result<T, Refusal>;

pub fn value_error(problem: impl Display) -> Refusal {
    Refusal(PyValueError::new_err(problem.to_string()))
}

/// The subclass of `OSError` that goes with `source`.
pub fn os_error(action: impl Display, source: &io::Error) -> Refusal {
    Refusal(io::Error::new(source.kind(), format!("{action}: {source}")).into())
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
