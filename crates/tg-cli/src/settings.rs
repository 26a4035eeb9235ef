//! The options of reading as flags, made from their one table.

use std::ffi::{OsStr, OsString};

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint};
use tg_io::ReadOptions;
use tg_read::flag;
use tg_read::options::{Group, SETTINGS, Setting};

/// The groups that every command with sites has, and their headings in help.
pub const HEADINGS: [(Group, &str); 3] = [
    (Group::Reading, "Reading (a COLUMN is a name, or a number from 1)"),
    (Group::Shaping, "Sites and links (a COLUMN=VALUE may list values with commas, or use !=)"),
    (
        Group::Radio,
        "Radios and terrain (a VALUE@COLUMN=VALUE is for those rows only, as in 25m@role=router)",
    ),
];

/// What the user has said with those flags.
pub struct Settings(pub ReadOptions);

fn shared() -> impl Iterator<Item = (&'static Setting<ReadOptions>, &'static str)> {
    SETTINGS.iter().filter_map(|setting| {
        Some((setting, HEADINGS.iter().find(|(group, _)| *group == setting.group)?.1))
    })
}

fn argument(setting: &'static Setting<ReadOptions>) -> Arg {
    let argument = Arg::new(setting.flag.name).long(setting.flag.name).help(setting.help);
    if setting.flag.is_switch {
        return argument.action(ArgAction::SetTrue);
    }
    // A value is tried here, so that clap words the error as it does any other.
    let tried = |text: OsString| (setting.set)(&mut ReadOptions::default(), &text).map(|()| text);
    let argument = argument
        .value_name(setting.value_name)
        .value_parser(OsStringValueParser::new().try_map(tried))
        .action(if setting.repeats { ArgAction::Append } else { ArgAction::Set });
    match setting.value_name {
        "FILE" => argument.value_hint(ValueHint::FilePath),
        "PATH|URL|aws" => argument.value_hint(ValueHint::AnyPath),
        // Such as -131.5dBm.
        "POWER" | "DB" | "HEIGHT" => argument.allow_hyphen_values(true),
        "COLUMN,..." => argument.value_delimiter(','),
        "LENGTH" | "F" | "ID" => argument.allow_negative_numbers(true),
        _ => argument,
    }
}

impl Args for Settings {
    fn augment_args(command: Command) -> Command {
        let flat = [flag::X, flag::Y, flag::Z, flag::PLANAR].map(|flag| flag.name);
        command.args(shared().map(|(setting, heading)| {
            let argument = argument(setting).help_heading(heading);
            // The reader refuses these too. Here they end the run as bad usage, before any file is read.
            match setting.flag {
                flag::LON | flag::LAT => argument.conflicts_with_all(flat),
                flag::UNDIRECTED => argument.requires(flag::LINKS.name),
                _ => argument,
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Settings {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut settings = Self(ReadOptions::default());
        settings.update_from_arg_matches(matches).map(|()| settings)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for (setting, _) in shared() {
            let values: Vec<&OsStr> = match setting.flag.is_switch {
                true => Vec::from_iter(matches.get_flag(setting.flag.name).then_some("".as_ref())),
                false => matches.get_raw(setting.flag.name).into_iter().flatten().collect(),
            };
            for value in values {
                let invalid = |why| clap::Error::raw(clap::error::ErrorKind::InvalidValue, why);
                (setting.set)(&mut self.0, value).map_err(invalid)?;
            }
        }
        Ok(())
    }
}
