//! Messages with keywords where the command has flags.

use pyo3::prelude::*;
use tg_io::{Mention, Message, Notice};

/// A notice: the file that it is about, if any, and its words.
pub type Told = (Option<String>, String);

pub fn keyword(flag: &str) -> String {
    flag.replace('-', "_")
}

pub fn spelled(message: &Message) -> String {
    message.spelled(&as_argument)
}

pub fn told<'a>(notices: impl IntoIterator<Item = &'a Notice>) -> Vec<Told> {
    notices.into_iter().map(|notice| (notice.file.clone(), spelled(&notice.message))).collect()
}

fn as_argument(option: Mention) -> String {
    let (comma, name) = (if option.follows_another { ", " } else { "" }, keyword(option.name));
    match option.value {
        // A point is an argument of its own, and has no keyword.
        Some(point) if name == "at" => format!("[{point}]"),
        Some(value) if value.starts_with('"') || value.parse::<f64>().is_ok_and(f64::is_finite) => {
            format!("{comma}{name}={value}")
        }
        Some(value) => format!("{comma}{name}=\"{value}\""),
        None if option.is_switch => format!("{comma}{name}=True"),
        None => format!("{comma}{name}="),
    }
}

/// Gives a notice as a warning, from the thread of a job. The caller waits without the GIL.
pub fn warn(notice: &Notice) {
    Python::try_attach(|py| {
        let notices = py.import("transmission_graphs._notices");
        let warned = notices.and_then(|notices| notices.call_method1("pass_on", (told([notice]),)));
        _ = warned.map_err(|error| error.write_unraisable(py, None));
    });
}
