//! A set of the sources of one sweep.

pub(super) const WORDS: usize = 8;

/// The sources of one sweep.
pub(super) const SOURCES: usize = 64 * WORDS;

/// A bit for each source.
#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
#[repr(align(64))]
pub(super) struct Bits(pub [u64; WORDS]);

impl Bits {
    pub fn set(&mut self, bit: u32) {
        self.0[bit as usize / 64] |= 1 << (bit % 64);
    }

    #[inline(always)]
    pub fn with(mut self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        for word in 0..WORDS {
            self.0[word] = combine(self.0[word], other.0[word]);
        }
        self
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }
}
