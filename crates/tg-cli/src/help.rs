//! The layout of help. `-h` fits a screen or two, and `--help` has everything.

use clap::{Arg, Command};

use crate::settings::HEADINGS;

/// Longer lines are hard to read, however wide the terminal.
const WIDTH: usize = 100;

/// Of the options that all commands share for their sites, those that `-h` shows.
const EVERYDAY: [&str; 9] =
    ["radius", "radio", "terrain", "where", "without", "two-way", "no-relay", "links", "keep"];
/// Options that change how an answer is found, and not what it is.
const TUNING: [&str; 3] = ["oracle", "max-memory", "last-hops"];
const HEADING: &str = "Sites (--help has more, such as columns, units and sheets)";

/// Lays out `tg` for `--help` if `is_long`, and otherwise for `-h`.
pub fn lay_out(tg: Command, is_long: bool) -> Command {
    let shorten = |option: Arg| match option.get_help_heading() {
        Some(heading) if HEADINGS.iter().any(|shared| shared.1 == heading) && !is_long => {
            let is_everyday = option.get_long().is_some_and(|name| EVERYDAY.contains(&name));
            // Beside a longer name, clap would put each explanation on a line of its own.
            let option = match option.get_value_names() {
                Some([name]) if name == "COLUMN=VALUE" => option.value_name("COL=VALUE"),
                Some([name]) if name == "PATH|URL|aws" => option.value_name("PATH|aws"),
                _ => option,
            };
            option.hide_short_help(!is_everyday).help_heading(HEADING)
        }
        _ if !is_long && option.get_long().is_some_and(|name| TUNING.contains(&name)) => {
            option.hide_short_help(true)
        }
        _ => option,
    };
    tg.max_term_width(WIDTH).mut_subcommands(|command| command.mut_args(shorten))
}
