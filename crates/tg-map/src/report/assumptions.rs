//! What the figures of a report rest on.

use super::layout::{Block, Section};
use super::state::State;
use crate::scene::Scene;
use crate::text::{counted, roughly, shortened};

const MOST_NOTICES: usize = 3;

/// `cell` is that of an area over terrain.
pub fn section(whole: &Scene, state: &State, cell: Option<f64>) -> Section {
    let sites = whole.sites;
    let links = match sites.radio_settings() {
        Some(_) => {
            let lines = sites.radio_lines().into_iter().map(|(label, text)| format!("{label} {text}"));
            format!(
                "The links are predicted, not measured. Single buildings and trees and interference are \
                 left out, so try a link before you build on it. A link is as strong as the dB that it has to spare. The figures rest on: {}.",
                Vec::from_iter(lines).join("; ")
            )
        }
        None if sites.has_ranges() => "A site is taken to reach everything within its range, and nothing \
            beyond. Hills, buildings and interference are left out, so try a link before you build on it."
            .to_owned(),
        None => "The links are those of a list, and each is taken to work.".to_owned(),
    };
    let mut lines = vec![links];
    if sites.model().is_two_way() {
        lines.push("A link counts only if it works both ways.".into());
    }
    if let silent @ 1.. = (0..sites.len()).filter(|&site| !whole.relays(site)).count() {
        lines.push(format!("No message is passed on by {}.", counted(silent, "site")));
    }
    if sites.own_len() < sites.len() {
        lines.push(
            "The added sites are not among those counted as served, safe or left out.".into(),
        );
    }
    match (&state.area, cell) {
        (Ok(_), Some(cell)) => lines.push(format!(
            "The area is where a receiver hears a served site, in cells of {}.{}",
            roughly(cell, "m"),
            if state.is_area_cut {
                " The signal may go on beyond the ground that was searched."
            } else {
                ""
            }
        )),
        (Ok(_), None) => {
            lines.push("The area is what lies in range of a served site that sends on.".into())
        }
        (Err(why), Some(_)) => lines.push(format!("The area is not known: {why}.")),
        (Err(_), None) => {}
    }
    let outsized = sites.outsized_warning().map(|warning| warning.replace('\n', ": "));
    let notices = Vec::from_iter(outsized.as_deref().into_iter().chain(whole.notices()));
    let shown = notices.iter().take(MOST_NOTICES);
    lines.extend(shown.map(|notice| format!("Note: {}.", shortened(notice, 240))));
    if let rest @ 1.. = notices.len().saturating_sub(MOST_NOTICES) {
        lines.push(format!("Reading the file gave {}.", counted(rest, "more note")));
    }
    Section { heading: "Assumptions", blocks: vec![Block::List(lines)] }
}
