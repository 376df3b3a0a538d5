//! Reads the pieces of a literal, taking typographic marks for plain ones.

use crate::Unit;
use crate::typography::plain;

pub fn is_hemisphere_letter(c: char) -> bool {
    "NSEWnsew".contains(c)
}

pub fn is_hemisphere(word: &str) -> bool {
    word.len() == 1 && word.starts_with(is_hemisphere_letter)
}

/// The text still to be read.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    pub fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let next = self.0.chars().next().filter(|&c| wanted(plain(c)))?;
        self.0 = &self.0[next.len_utf8()..];
        Some(next)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        let before = self.0.len();
        while self.take_if(&wanted).is_some() {}
        self.0.len() < before
    }

    pub fn skip_spaces(&mut self) -> bool {
        self.take_while(|c| c == ' ')
    }

    pub fn take_after_spaces(&mut self, wanted: char) -> bool {
        self.attempt(|ahead| {
            ahead.skip_spaces();
            ahead.take_if(|c| c == wanted).is_some()
        })
    }

    /// The mark of minutes or of seconds, for which two apostrophes will do.
    pub fn take_mark(&mut self) -> bool {
        let is_prime = self.take_after_spaces('\'');
        if is_prime {
            self.take_if(|c| c == '\'');
        }
        is_prime || self.take_after_spaces('"')
    }

    /// Moves on only if `read` succeeds.
    pub fn attempt(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let mut ahead = *self;
        let succeeded = read(&mut ahead);
        if succeeded {
            *self = ahead;
        }
        succeeded
    }

    pub fn since(&self, start: Self) -> &'a str {
        &start.0[..start.0.len() - self.0.len()]
    }

    pub fn number(&mut self) -> Option<&'a str> {
        let start = *self;
        let digits = |cursor: &mut Self| cursor.take_while(|c| c.is_ascii_digit());
        let has_whole_part = digits(self);
        let has_point = self.attempt(|ahead| {
            // The point of `5.lt.k0` belongs to the operator.
            ahead.take_if(|c| c == '.').is_some()
                && (digits(ahead) || has_whole_part && !ahead.0.starts_with(char::is_alphabetic))
        });
        if !has_whole_part && !has_point {
            return None;
        }
        self.attempt(|ahead| {
            let has_exponent = ahead.take_if(|c| c == 'e' || c == 'E').is_some();
            ahead.0 = ahead.0.strip_prefix(['-', '+']).unwrap_or(ahead.0);
            has_exponent && digits(ahead)
        });
        Some(self.since(start))
    }

    pub fn suffix(&mut self) -> &'a str {
        let mut ahead = *self;
        let spaced = ahead.skip_spaces();
        let start = ahead;
        let word = |cursor: &mut Self| cursor.take_while(|c| c.is_alphanumeric() || c == '_');
        if ahead.take_if(|c| c == '%').is_none() && word(&mut ahead) {
            // `10m/s` is one unit, and `10m/speed` a division.
            ahead.attempt(|more| {
                more.take_if(|c| c == '/').is_some()
                    && word(more)
                    && Unit::named(more.since(start)).is_some()
            });
        }
        let suffix = ahead.since(start);
        if spaced && Unit::named(suffix).is_none() && !is_hemisphere(suffix) {
            return "";
        }
        *self = ahead;
        suffix
    }
}
