//! What has been built to answer questions about some sites, and is kept for the next question.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use tg_graph::Components;
use tg_oracle::{ApproximateHops, Family, HopLabels, LabelOracle, ReachOracle};

/// All of it depends on the links alone, so it outlives a change of scale, and no other change.
#[derive(Default)]
pub(crate) struct Built {
    pub components: OnceLock<Components>,
    /// Only where some sites do not relay.
    pub with_endpoints: OnceLock<Components>,
    pub labels: OnceLock<LabelOracle>,
    pub hop_labels: OnceLock<HopLabels>,
    /// By family and seed. The line families hold positions, so they also go by decimal places.
    pub oracle: Latest<(Family, u64, Option<i32>), dyn ReachOracle>,
    pub approximate: Latest<f64, ApproximateHops>,
    was_asked: AtomicBool,
}

impl Built {
    /// Whether these `count` questions are the only one so far, which a search answers sooner than
    /// any oracle is built.
    pub fn is_lone(&self, count: usize) -> bool {
        !self.was_asked.swap(true, Ordering::Relaxed) && count <= 1
    }
}

impl fmt::Debug for Built {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Built").finish_non_exhaustive()
    }
}

/// The value that was last built, with what it was built for.
pub(crate) struct Latest<K, V: ?Sized>(Mutex<Option<(K, Arc<V>)>>);

impl<K, V: ?Sized> Default for Latest<K, V> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<K: PartialEq, V: ?Sized> Latest<K, V> {
    /// The lock is not held during `build`, for the reason given at `parallel::get_or_build`.
    pub fn get_or_build<E>(
        &self,
        key: K,
        build: impl FnOnce() -> Result<Arc<V>, E>,
    ) -> Result<Arc<V>, E> {
        let held = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, value)) = held().as_ref().filter(|held| held.0 == key) {
            return Ok(value.clone());
        }
        // The old one makes room first.
        *held() = None;
        let value = build()?;
        *held() = Some((key, value.clone()));
        Ok(value)
    }
}
