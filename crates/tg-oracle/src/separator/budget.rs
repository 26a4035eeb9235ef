//! Refuses a build before it takes more memory than it may.

use crate::{BuildError, BuildOptions};

/// The memory that one build may take.
pub(crate) struct Budget {
    family: &'static str,
    instead: &'static str,
    limit: u64,
    /// The memory, linear in the sites, that the build works in.
    working: f64,
}

impl Budget {
    /// The budget of a build that works in `working` bytes. If not even those fit, the refusal adds
    /// `typical` for the tables, whose true size cannot be found without them.
    pub fn new(
        (family, instead): (&'static str, &'static str),
        options: &BuildOptions,
        working: f64,
        typical: f64,
    ) -> Result<Self, BuildError> {
        let budget = Self { family, instead, limit: options.memory_limit(), working };
        if budget.allows(0.0) { Ok(budget) } else { Err(budget.refusal(typical)) }
    }

    /// Whether tables of this many bytes fit.
    pub fn allows(&self, bytes: f64) -> bool {
        (self.working + bytes) as u64 <= self.limit
    }

    /// The error for tables of this many bytes.
    pub fn refusal(&self, bytes: f64) -> BuildError {
        let Self { family, instead, limit, working } = *self;
        BuildError::Memory { family, estimate: (working + bytes) as u64, limit, instead }
    }

    pub fn require(&self, bytes: f64) -> Result<(), BuildError> {
        if self.allows(bytes) { Ok(()) } else { Err(self.refusal(bytes)) }
    }
}
