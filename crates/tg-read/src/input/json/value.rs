//! JSON that is known to be valid, taken apart one level at a time. A value is its own text, so numbers keep
//! the digits that they have, and what is not asked for is only skipped.

use std::borrow::Cow;

use super::skip::{nested_end, string_end};
use crate::input::records::Value;

pub(super) fn is_object(value: &str) -> bool {
    value.starts_with('{')
}

pub(super) fn is_array(value: &str) -> bool {
    value.starts_with('[')
}

pub(super) fn cell(value: &str) -> Value<'_> {
    match value.as_bytes() {
        [b'-' | b'0'..=b'9', ..] => Value::Number(value.into()),
        _ => Value::Text(scalar(value)),
    }
}

/// The elements of an array, or the names and the values of an object in turn. Any other value has none.
#[derive(Clone)]
pub(super) struct Parts<'a>(&'a str);

impl<'a> Parts<'a> {
    pub fn of(value: &'a str) -> Self {
        Self(if is_array(value) || is_object(value) { &value[1..] } else { "" })
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let start = self.0.bytes().position(|byte| byte > b' ' && byte != b',' && byte != b':')?;
        let rest = &self.0.as_bytes()[start..];
        let length = match rest[0] {
            b']' | b'}' => return None,
            b'"' => string_end(rest, 1),
            b'[' | b'{' => nested_end(rest)?,
            _ => rest.iter().position(|&byte| byte <= b' ' || b",]}".contains(&byte))?,
        };
        let part;
        (part, self.0) = self.0.get(start..)?.split_at_checked(length)?;
        Some(part)
    }
}

pub(in crate::input) fn array(value: &str) -> Option<Vec<&str>> {
    is_array(value).then(|| Parts::of(value).collect())
}

/// The first element of an array, which takes no look at the others.
pub(super) fn first(value: &str) -> Option<&str> {
    Parts::of(value).next().filter(|_| is_array(value))
}

/// A string's text, nothing for null, and any other value as it is written.
#[inline]
pub(in crate::input) fn scalar(value: &str) -> Cow<'_, str> {
    match value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(text) if !text.as_bytes().contains(&b'\\') => text.into(),
        Some(text) => serde_json::from_str::<String>(value).map_or(text.into(), Cow::Owned),
        None if value == "null" => "".into(),
        None => value.into(),
    }
}

/// An object's members, in their order and not yet parsed.
#[derive(Default)]
pub(in crate::input) struct Object<'a>(pub Vec<(Cow<'a, str>, &'a str)>);

impl<'a> Object<'a> {
    /// Any other value has no members.
    pub fn of(value: &'a str) -> Self {
        if !is_object(value) {
            return Self::default();
        }
        let (mut parts, mut members) = (Parts::of(value), Vec::with_capacity(8));
        while let Some((name, value)) = parts.next().zip(parts.next()) {
            members.push((scalar(name), value));
        }
        Self(members)
    }

    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.0.iter().find(|member| member.0.eq_ignore_ascii_case(name)).map(|member| member.1)
    }

    /// A member that is an object. One that is absent has no members.
    pub fn inner(&self, name: &str) -> Self {
        self.get(name).map(Self::of).unwrap_or_default()
    }

    /// The text of a member, which is empty if it is absent.
    pub fn text(&self, name: &str) -> Cow<'a, str> {
        self.get(name).map(scalar).unwrap_or_default()
    }
}
