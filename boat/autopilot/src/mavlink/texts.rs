//! What the autopilot says in words.

use missionc_input::typography::printable;

use super::messages::{MavSeverity, STATUSTEXT_DATA};

const MOST_NOTES: usize = 16;
const LONGEST_TEXT: usize = 200;

#[derive(Default)]
pub(super) struct Texts {
    /// A text that comes in pieces, so far.
    pending: Vec<u8>,
    /// Why it last would not arm.
    pub arming_refusal: Option<String>,
    /// For the console and the log.
    pub notes: Vec<String>,
}

impl Texts {
    pub fn handle(&mut self, piece: &STATUSTEXT_DATA) {
        if piece.chunk_seq == 0 {
            self.pending.clear();
        }
        let length = piece.text.iter().take_while(|&&byte| byte != 0).count();
        self.pending.extend(piece.text.iter().take(length));
        self.pending.truncate(LONGEST_TEXT);
        if piece.id != 0 && length == piece.text.len() {
            return;
        }
        let text = printable(&String::from_utf8_lossy(&self.pending));
        let is_refusal = text.starts_with("Arm:") || text.starts_with("PreArm:");
        // A refusal is repeated at every try.
        let is_repeat = is_refusal && self.arming_refusal.replace(text.clone()).is_some();
        if !is_repeat && piece.severity as u8 <= MavSeverity::MAV_SEVERITY_WARNING as u8 {
            self.note(text);
        }
    }

    pub fn note(&mut self, text: String) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(text);
        }
    }
}
