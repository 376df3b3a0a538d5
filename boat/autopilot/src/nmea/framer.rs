//! Finds whole sentences in a stream of bytes.

/// The standard allows 82 bytes; high-precision receivers and transducer lists run longer.
const LONGEST: usize = 256;

/// Skips noise, tag blocks and AIS, and checks checksums.
pub struct Framer {
    needs_checksums: bool,
    /// What has followed the latest `$`, unless that has been used or spoilt.
    pending: Option<String>,
}

impl Framer {
    /// Without checksums a line that was cut short cannot be told from a whole one.
    pub fn new(needs_checksums: bool) -> Self {
        Self {
            needs_checksums,
            pending: None,
        }
    }

    /// Gives `each` the text between `$` and `*` of every sound sentence.
    pub fn feed(&mut self, bytes: &[u8], mut each: impl FnMut(&str)) {
        for &byte in bytes {
            match (byte, &mut self.pending) {
                (b'$', pending) => *pending = Some(String::with_capacity(82)),
                (_, None) => {}
                (b'\r' | b'\n', Some(line)) => {
                    if !self.needs_checksums && !line.contains('*') {
                        each(line);
                    }
                    self.pending = None;
                }
                (b' '..=b'~', Some(line)) if line.len() < LONGEST => {
                    line.push(byte.into());
                    // The checksum ends a sentence, so one whose line end was lost still counts.
                    if let Some((body, given)) = split_checksum(line) {
                        if u8::from_str_radix(given, 16) == Ok(checksum(body)) {
                            each(body);
                        }
                        self.pending = None;
                    }
                }
                _ => self.pending = None,
            }
        }
    }
}

fn split_checksum(line: &str) -> Option<(&str, &str)> {
    let (body, digits) = line.split_at_checked(line.len().checked_sub(2)?)?;
    Some((body.strip_suffix('*')?, digits))
}

pub(super) fn checksum(body: &str) -> u8 {
    body.bytes().fold(0, |sum, byte| sum ^ byte)
}
