//! What to say about an id that no site has.

use tg_base::parallel;

use super::{Form, Ids, List};
use crate::message::quoted;
use crate::{Message, flag, message};

/// The letters of an id that are compared, which bounds the time for each.
const COMPARED: usize = 64;
/// A shorter piece of text is part of too many ids to point to one.
const SHORTEST_PART: usize = 3;

impl Ids {
    /// The rest of a sentence about an id that no site has, with one that resembles it.
    pub(crate) fn hint(&self, id: &str) -> Message {
        if self.is_gone(id) {
            return "is the id of a row that was left out".into();
        }
        if let sites @ [first, second, ..] = &self.called(id)[..] {
            let [first, second] =
                [first, second].map(|&site| quoted(&self.get(site).unwrap_or_default()));
            return format!(
                "is the name of {} sites; give an id, such as {first} or {second}",
                sites.len()
            )
            .into();
        }
        if let Some(column) = self.column_with(id) {
            return message!(
                "is not the id of any site, but is in another column of theirs; pass ",
                flag::ID.with(column)
            );
        }
        let advice = match (&self.form, self.count as u64) {
            (_, 0) => "there are no sites".to_owned(),
            (Form::Counting { first }, count) => {
                let last = first + count - 1;
                // `01` and `1.0` are slips for 1, and so is one past the end, but 5000 is none for 9.
                let number = id.trim().parse::<f64>().ok().map(f64::round);
                let near = number.filter(|&n| n + 1.0 >= *first as f64 && n <= (last + 1) as f64);
                let nearest = near.map(|number| (number as u64).clamp(*first, last));
                let guess = nearest.map(|nearest| format!("; did you mean \"{nearest}\"?"));
                format!("the ids are the numbers {first} to {last}{}", guess.unwrap_or_default())
            }
            (Form::Text { bytes, bounds, .. }, _) => match resembling(List { bytes, bounds }, id) {
                Some(other) => format!("did you mean {}?", quoted(&other)),
                None => return "is not the id of any site".into(),
            },
        };
        message!("is not the id of any site; {advice}")
    }
}

/// The nearest id, of those that differ in at most a third of their letters or have `id` as a part.
fn resembling(list: List, id: &str) -> Option<String> {
    let text = |at: usize| String::from_utf8_lossy(list.get(at));
    let folded = |id: &str| id.trim().chars().take(COMPARED).collect::<String>().to_lowercase();
    let wanted = folded(id);
    let length = wanted.chars().count();
    let distance = |at: usize| {
        let other = folded(&text(at));
        let edits = strsim::osa_distance(&wanted, &other);
        let is_slip = 3 * edits <= length.max(other.chars().count());
        let is_part = length >= SHORTEST_PART && other.contains(&wanted);
        let is_padded = other.trim_start_matches('0') == wanted.trim_start_matches('0');
        (is_slip || is_part || is_padded).then_some((!is_padded, edits, at))
    };
    let nearest = parallel::map(list.blocks(), |block| block.filter_map(distance).min());
    nearest.into_iter().flatten().min().map(|(.., at)| text(at).into_owned())
}
