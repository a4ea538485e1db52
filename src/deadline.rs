//! A time after which work stops.

use std::time::Duration;
#[cfg(not(javascript))]
use std::time::Instant;

#[cfg(javascript)]
use crate::host::Instant;

/// Reading the clock costs more than a step, so it is read once in this many. Small jobs never read it.
const STEPS_PER_READING: usize = 1 << 16;

/// By default it never passes, and reads no clock.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Deadline {
    at: Option<Instant>,
    since_reading: usize,
}

impl Deadline {
    pub fn after(time: Duration) -> Deadline {
        Deadline { at: Instant::now().checked_add(time), since_reading: 0 }
    }

    /// Counts `steps` more. Once it is `true`, it stays so.
    pub fn has_passed(&mut self, steps: usize) -> bool {
        self.since_reading = self.since_reading.saturating_add(steps);
        if self.since_reading >= STEPS_PER_READING && self.at.is_none_or(|at| Instant::now() < at) {
            self.since_reading = 0;
        }
        self.since_reading >= STEPS_PER_READING
    }
}
