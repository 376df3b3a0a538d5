//! How much to send at once, and how long to wait for an answer, as a line turns out.

use std::time::Duration;

/// Bytes of an image, or of a reply, in one frame.
pub(crate) const LONGEST_PIECE: usize = 16 << 10;
const SHORTEST_PIECE: usize = 48;
const FIRST_PIECE: usize = 192;
/// What a frame takes besides its piece, at most.
const OVERHEAD: usize = 80;
/// Seconds to wait beyond the time on the wire.
const LEAST_SLACK: f64 = 0.4;
const MOST_SLACK: f64 = 2.0;

pub(crate) struct Pace {
    pub piece: usize,
    longest: usize,
    seconds_a_byte: f64,
    slack: f64,
}

impl Pace {
    pub fn new(baud: Option<u32>) -> Self {
        // Ten bits carry a byte, and a frame should take no more than half a second.
        let longest = baud.map_or(LONGEST_PIECE, |baud| {
            (baud as usize / 20).clamp(SHORTEST_PIECE, LONGEST_PIECE)
        });
        Self {
            piece: FIRST_PIECE.min(longest),
            longest,
            seconds_a_byte: baud.map_or(0.0, |baud| 10.0 / f64::from(baud.max(1))),
            slack: LEAST_SLACK,
        }
    }

    /// How long to wait after sending so many bytes.
    pub fn wait(&self, sent: usize) -> Duration {
        Duration::from_secs_f64(
            self.slack + (sent + self.piece + OVERHEAD) as f64 * self.seconds_a_byte,
        )
    }

    pub fn on_silence(&mut self) {
        self.piece = (self.piece * 2 / 3).max(SHORTEST_PIECE);
        self.slack = (self.slack * 1.5).min(MOST_SLACK);
    }

    /// An answer has come to a first try, after this long.
    pub fn on_answer(&mut self, took: Duration) {
        let seconds = took.as_secs_f64();
        self.slack = (2.0 * (seconds - self.piece as f64 * self.seconds_a_byte))
            .clamp(LEAST_SLACK, MOST_SLACK);
        if seconds < MOST_SLACK / 2.0 {
            self.piece = (self.piece * 3 / 2).min(self.longest);
        }
    }
}
