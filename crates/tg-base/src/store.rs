//! How a structure hands its flat arrays to a saved index, and takes them back in place.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

pub use bytemuck::Pod;

/// A read-only array that is either owned or lies in someone else's memory, such as a mapped file.
/// Take it as a slice once, outside a hot loop.
#[derive(Clone)]
pub enum Array<T> {
    Owned(Vec<T>),
    Shared(Arc<dyn AsRef<[T]> + Send + Sync>),
}

impl<T> Deref for Array<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Owned(items) => items,
            Self::Shared(items) => (**items).as_ref(),
        }
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self::Owned(items)
    }
}

impl<T> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Array({} items)", self.len())
    }
}

/// Takes named arrays to be saved. A name has at most 24 bytes. The sink keeps any I/O error.
pub trait Sink {
    fn put<T: Pod>(&mut self, name: &str, items: &[T]);
}

/// Gives back what a [`Sink`] took, aligned for `T` up to 64 bytes.
pub trait Source {
    /// The array of this name.
    ///
    /// # Errors
    /// If the array is missing or damaged.
    fn get<T: Pod + Send + Sync>(&self, name: &str) -> Result<Array<T>, Damaged>;

    fn has(&self, name: &str) -> bool;

    /// An array that not every index has.
    ///
    /// # Errors
    /// If the array is there and damaged.
    fn optional<T: Pod + Send + Sync>(&self, name: &str) -> Result<Option<Array<T>>, Damaged> {
        self.has(name).then(|| self.get(name)).transpose()
    }
}

/// The named array is missing, or does not fit the others.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("section {0} is missing or damaged")]
pub struct Damaged(pub String);

impl Damaged {
    /// An error about the array `name` unless `sound`.
    ///
    /// # Errors
    /// If `sound` is false.
    pub fn unless(sound: bool, name: &str) -> Result<(), Self> {
        if sound { Ok(()) } else { Err(Self(name.to_owned())) }
    }
}
