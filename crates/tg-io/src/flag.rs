//! The options that messages name: those of reading, and those of single questions.

pub(crate) use tg_read::flag::*;
use tg_read::message::Flag;

pub(crate) const AT: Flag = Flag::named("at");
pub(crate) const BOTH: Flag = Flag::named("both");
pub(crate) const BY: Flag = Flag::named("by");
pub(crate) const CANDIDATES: Flag = Flag::named("candidates");
pub(crate) const CELL: Flag = Flag::named("cell");
pub(crate) const COUNT: Flag = Flag::named("count");
pub(crate) const EPSILON: Flag = Flag::named("epsilon");
pub(crate) const LAST_HOPS: Flag = Flag::named("last-hops");
pub(crate) const MAX_HOPS: Flag = Flag::named("max-hops");
pub(crate) const MAX_MEMORY: Flag = Flag::named("max-memory");
pub(crate) const METHOD: Flag = Flag::named("method");
pub(crate) const NEW_HEIGHT: Flag = Flag::named("new-height");
pub(crate) const NEW_RADIUS: Flag = Flag::named("new-radius");
pub(crate) const ORACLE: Flag = Flag::named("oracle");
pub(crate) const POINTS: Flag = Flag::named("points");
pub(crate) const SURVIVE: Flag = Flag::named("survive");
