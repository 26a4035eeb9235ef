//! JSON values that are parsed one level at a time, so that numbers keep the digits that they have.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::input::records::Value;

pub(super) fn is_object(value: &RawValue) -> bool {
    value.get().starts_with('{')
}

pub(super) fn is_array(value: &RawValue) -> bool {
    value.get().starts_with('[')
}

pub(super) fn cell(value: &RawValue) -> Value<'_> {
    match value.get().starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
        true => Value::Number(value.get().into()),
        false => Value::Text(scalar(value)),
    }
}

pub(in crate::input) fn array(value: &RawValue) -> Option<Vec<&RawValue>> {
    is_array(value).then(|| serde_json::from_str(value.get()).ok())?
}

/// A string's text, nothing for null, and any other value as it is written.
pub(in crate::input) fn scalar(value: &RawValue) -> Cow<'_, str> {
    let raw = value.get();
    match raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(text) if !text.contains('\\') => text.into(),
        Some(text) => serde_json::from_str::<String>(raw).map_or(text.into(), Cow::Owned),
        None if raw == "null" => "".into(),
        None => raw.into(),
    }
}

/// An object's members, in their order and not yet parsed.
#[derive(Default)]
pub(in crate::input) struct Object<'a>(pub Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'a> Object<'a> {
    /// Any other value has no members.
    pub fn of(value: &'a RawValue) -> Self {
        is_object(value)
            .then(|| serde_json::from_str(value.get()).ok())
            .flatten()
            .unwrap_or_default()
    }

    pub fn get(&self, name: &str) -> Option<&'a RawValue> {
        self.0.iter().find(|member| member.0.eq_ignore_ascii_case(name)).map(|member| member.1)
    }
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = members.next_entry()? {
            self.0.push((scalar(name), value));
        }
        Ok(self)
    }
}
