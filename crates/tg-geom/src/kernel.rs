//! The choice of vector instructions at run time.
//!
//! Vector code is written once, generic over [`fearless_simd::Simd`], and entered through
//! `dispatch!(Kernel::current().level(), simd => …)`.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::Level;

/// An instruction set that this machine has.
#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    name: &'static str,
    level: Level,
    rank: usize,
}

static CHOSEN: AtomicUsize = AtomicUsize::new(0);

impl Kernel {
    /// The kernels of this machine, widest first. The last is scalar.
    pub fn available() -> &'static [Self] {
        static AVAILABLE: OnceLock<Vec<Kernel>> = OnceLock::new();
        AVAILABLE.get_or_init(|| {
            let best = Level::new();
            let levels = [
                #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                ("avx512", best.as_avx512().map(Level::Avx512)),
                #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                ("avx2", best.as_avx2().map(Level::Avx2)),
                #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
                ("sse2", best.as_sse2().map(Level::Sse2)),
                #[cfg(target_arch = "aarch64")]
                ("neon", best.as_neon().map(Level::Neon)),
                ("scalar", Some(Level::fallback())),
            ];
            let found = levels.into_iter().filter_map(|(name, level)| Some((name, level?)));
            found.enumerate().map(|(rank, (name, level))| Self { name, level, rank }).collect()
        })
    }

    /// The widest kernel, unless another was chosen.
    #[inline]
    pub fn current() -> Self {
        Self::available()[CHOSEN.load(Ordering::Relaxed)]
    }

    /// Makes this the kernel of the whole process. All kernels give the same results.
    pub fn choose(self) {
        CHOSEN.store(self.rank, Ordering::Relaxed);
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    #[inline]
    pub fn level(self) -> Level {
        self.level
    }
}
