//! Collecting ids a chunk at a time, and joining the chunks.

use std::sync::OnceLock;

use tg_base::parallel;

use super::{Form, Ids};

/// The ids of one chunk. They are only counted for as long as they go up by one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct IdRun {
    first: u64,
    counted: u64,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

/// The value of an id that is written as that number would be, so not of `007`.
#[inline]
pub(super) fn whole_number(id: &[u8]) -> Option<u64> {
    if !matches!(id, [b'0'] | [b'1'..=b'9', ..]) || id.len() > 18 {
        return None;
    }
    let push =
        |sum: u64, byte: &u8| byte.is_ascii_digit().then(|| 10 * sum + u64::from(byte - b'0'));
    id.iter().try_fold(0, push)
}

impl IdRun {
    #[inline]
    pub fn push(&mut self, id: &[u8]) {
        if self.ends.is_empty() {
            if whole_number(id).is_some_and(|number| self.count_on(number)) {
                return;
            }
            self.spell_out();
        }
        self.bytes.extend_from_slice(id);
        self.ends.push(self.bytes.len());
    }

    /// Takes the id `number` if it continues the count.
    #[inline(always)]
    pub fn count_on(&mut self, number: u64) -> bool {
        if self.counted == 0 {
            self.first = number;
        }
        let continues = self.ends.is_empty() && number == self.first + self.counted;
        self.counted += u64::from(continues);
        continues
    }

    #[cold]
    fn spell_out(&mut self) {
        for number in self.first..self.first + std::mem::take(&mut self.counted) {
            self.bytes.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
            self.ends.push(self.bytes.len());
        }
    }

    fn len(&self) -> usize {
        self.counted as usize + self.ends.len()
    }

    pub fn join(mut runs: Vec<Self>) -> Ids {
        runs.retain(|run| run.len() > 0);
        let count = runs.iter().map(Self::len).sum();
        let first = runs.first().map_or(0, |run| run.first);
        let follows = |next: u64, run: &Self| {
            (run.ends.is_empty() && run.first == next).then_some(next + run.counted)
        };
        if runs.iter().try_fold(first, follows).is_some() {
            return Ids::new(count, Form::Counting { first });
        }
        parallel::map(&mut runs, Self::spell_out);
        let mut bytes = vec![0; runs.iter().map(|run| run.bytes.len()).sum()];
        let mut bounds = vec![0; count + 1];
        let lengths: Vec<usize> = runs.iter().map(|run| run.bytes.len()).collect();
        let places = parallel::split(&mut bytes, lengths.iter().copied()).into_iter();
        let places = places.zip(parallel::split(&mut bounds[1..], runs.iter().map(Self::len)));
        let jobs = runs.into_iter().zip(parallel::prefix_sums(lengths.into_iter())).zip(places);
        parallel::map(jobs, |((run, start), (bytes, bounds))| {
            bytes.copy_from_slice(&run.bytes);
            bounds.iter_mut().zip(run.ends).for_each(|(bound, end)| *bound = (start + end) as u64);
        });
        let (bytes, bounds, index) = (bytes.into(), bounds.into(), OnceLock::new());
        Ids::new(count, Form::Text { bytes, bounds, index })
    }
}
