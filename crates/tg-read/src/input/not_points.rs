//! The features of a file that cannot be sites.

use crate::NoticeKind::LeftOut;
use crate::message::{counted, excerpt};
use crate::{Message, Notice, flag, message};

/// The kinds of other geometries that a message names.
const KINDS_NAMED: usize = 3;

/// The features that have a geometry other than a point.
#[derive(Clone, Debug, Default)]
pub(crate) struct NotPoints {
    count: usize,
    kinds: Vec<String>,
}

impl NotPoints {
    pub(super) fn add(&mut self, kind: &str, count: usize) {
        self.count += count;
        if self.kinds.len() < KINDS_NAMED && !self.kinds.contains(&excerpt(kind)) {
            self.kinds.push(excerpt(kind));
        }
    }

    pub(super) fn append(&mut self, later: Self) {
        later.kinds.iter().for_each(|kind| self.add(kind, 0));
        self.count += later.count;
    }

    /// The notice about them, which is an error if there are no other `rows`.
    pub fn report(&self, rows: usize) -> Result<Option<Notice>, Message> {
        let (features, kinds) = (counted(self.count, "feature"), self.kinds.join(", "));
        let left_out = |message: String| Some(Notice::new(LeftOut, message));
        match self.count {
            0 => Ok(None),
            count if count >= rows => Err(message!(
                "a site is a point, and it has only {features} of other kinds ({kinds}); \
             export their centroids, or name columns of positions with ",
                flag::LON,
                " and ",
                flag::LAT
            )),
            1 => {
                Ok(left_out(format!("{features} is not a point ({kinds}), and so has no position")))
            }
            _ => Ok(left_out(format!(
                "{features} are not points ({kinds}), and so have no position"
            ))),
        }
    }
}
