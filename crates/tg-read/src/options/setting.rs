//! An option as data, from which the command and the Python package make theirs.

use std::ffi::OsStr;
use std::path::PathBuf;

use crate::error::expected;
use crate::message::Flag;
use crate::{
    Decibels, DecimalMark, ForRows, Frequency, Length, OptionError, Power, Selector, Sensitivity,
    Unit,
};

/// One of the [`SETTINGS`](super::SETTINGS).
#[derive(Clone, Copy, Debug)]
pub struct Setting<Options> {
    /// Its name.
    pub flag: Flag,
    /// What help calls its value, such as `COLUMN`. A switch has none.
    pub value_name: &'static str,
    /// Whether it takes any number of values.
    pub repeats: bool,
    /// One line on what it does.
    pub help: &'static str,
    /// Where it is offered.
    pub group: Group,
    /// Takes one value. A switch is turned on by any.
    pub set: fn(&mut Options, &OsStr) -> Result<(), OptionError>,
    /// Whether it has a value, or is on.
    pub is_set: fn(&Options) -> bool,
}

/// Where a [`Setting`] is offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// It says how a table is read, and every command has it.
    Reading,
    /// It chooses sites, radii or links, also among sites that are read already.
    Shaping,
    /// It is about radios and terrain, and holds for sites that are read already too.
    Radio,
    /// Only some questions have it.
    Question,
}

/// The type of a field that is set from text.
pub(super) trait Field {
    const IS_SWITCH: bool = false;
    const REPEATS: bool = false;
    fn set(&mut self, text: &OsStr) -> Result<(), OptionError>;
}

impl Field for bool {
    const IS_SWITCH: bool = true;
    fn set(&mut self, _: &OsStr) -> Result<(), OptionError> {
        *self = true;
        Ok(())
    }
}

impl<T: Value> Field for Option<T> {
    fn set(&mut self, text: &OsStr) -> Result<(), OptionError> {
        *self = Some(T::of(text)?);
        Ok(())
    }
}

impl<T: Value> Field for Vec<T> {
    const REPEATS: bool = true;
    fn set(&mut self, text: &OsStr) -> Result<(), OptionError> {
        self.push(T::of(text)?);
        Ok(())
    }
}

/// The fields that one option sets.
pub(super) trait Fields {
    fn take(self, text: &OsStr) -> Result<(), OptionError>;
}

impl<F: Field> Fields for (&mut F,) {
    fn take(self, text: &OsStr) -> Result<(), OptionError> {
        self.0.set(text)
    }
}

impl Fields for (&mut Option<Length>, &mut Vec<ForRows<Length>>) {
    fn take(self, text: &OsStr) -> Result<(), OptionError> {
        match ForRows::of(text)? {
            // The last that matches counts, and this one matches all.
            ForRows { value, rows: None } => (*self.0, *self.1) = (Some(value), Vec::new()),
            for_some => self.1.push(for_some),
        }
        Ok(())
    }
}

/// One value of an option.
pub(super) trait Value: Sized {
    fn of(text: &OsStr) -> Result<Self, OptionError>;
}

impl Value for PathBuf {
    fn of(text: &OsStr) -> Result<Self, OptionError> {
        Ok(text.into())
    }
}

impl Value for String {
    fn of(text: &OsStr) -> Result<Self, OptionError> {
        text.to_str().map(str::to_owned).ok_or(expected("text in UTF-8"))
    }
}

/// The one bare number among the options is a factor.
impl Value for f64 {
    fn of(text: &OsStr) -> Result<Self, OptionError> {
        let factor = String::of(text)?.parse().ok();
        let factor = factor.filter(|factor: &f64| *factor >= 0.0 && factor.is_finite());
        factor.ok_or(expected("a factor of 0 or more, such as 0.8"))
    }
}

macro_rules! parsed_values {
    ($($type:ty),*) => {$(
        impl Value for $type {
            fn of(text: &OsStr) -> Result<Self, OptionError> {
                String::of(text)?.parse()
            }
        }
    )*};
}

parsed_values!(Decibels, DecimalMark, Frequency, Length, Selector, Unit);
parsed_values!(
    ForRows<Decibels>,
    ForRows<Length>,
    ForRows<Power>,
    ForRows<Sensitivity>,
    ForRows<String>
);

/// Makes a struct of options, a constant in `flag` for each, and `SETTINGS`. Each entry is a field, its
/// constant, its flag, what its value is called, its group and its help, which also opens its docs.
/// A second field, after a `+`, holds the values that are for some rows only.
macro_rules! settings {
    (
        $(#[$about:meta])*
        pub struct $options:ident {
            $(
                $(#[$more:meta])*
                $field:ident $(+ $for_rows:ident)?: $type:ty =
                    $constant:ident($name:literal, $value_name:literal, $group:ident, $help:literal),
            )*
        }
    ) => {
        $(#[$about])*
        pub struct $options {
            $(
                #[doc = concat!($help, ".")] $(#[$more])* pub $field: $type,
                $(
                    #[doc = concat!("Values of `", stringify!($field), "` for some rows. The last that matches counts.")]
                    pub $for_rows: Vec<ForRows<Length>>,
                )?
            )*
            /// What the front ends know of a file, and no user says.
            #[doc(hidden)]
            pub circumstances: Circumstances,
        }

        /// Each option, for messages.
        pub mod flag {
            use super::*;
            $(
                #[doc = $help]
                pub const $constant: Flag = Flag { name: $name, is_switch: <$type>::IS_SWITCH };
            )*
        }

        /// Every option, in the order in which help lists them.
        pub const SETTINGS: &[Setting<$options>] = &[$(Setting {
            flag: flag::$constant,
            value_name: $value_name,
            repeats: <$type>::REPEATS || !stringify!($($for_rows)?).is_empty(),
            help: $help,
            group: Group::$group,
            set: |options, text| (&mut options.$field, $(&mut options.$for_rows)?).take(text),
            is_set: |options| options.$field != <$type>::default() $(|| !options.$for_rows.is_empty())?,
        }),*];
    };
}
pub(super) use settings;
