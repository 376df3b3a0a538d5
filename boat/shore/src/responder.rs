//! The boat's end of one line.

use std::time::Duration;

use crate::cipher::Cipher;
use crate::message::{Call, Envelope, Page, QUOTED, Sealed, VERSION, decode, encode};
use crate::pace::LONGEST_PIECE;
use crate::{Key, Reply, Request};

/// A session that has been quiet for this long is forgotten, so that a command
/// which was held up on its way cannot be delivered later.
const SESSION_LIFE: Duration = Duration::from_secs(60);
/// Of each kind. Anyone can repeat a hello, and that must not end a session in use.
const MOST_SESSIONS: usize = 4;

/// What a line has shown of who is on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// Nothing.
    Stranger,
    /// A hello made with the key, though it may be a recording.
    Greeted,
    /// That they hold the key.
    Operator,
}

/// What to do about a frame.
#[derive(Debug, PartialEq, Eq)]
pub enum Step {
    /// Send this frame.
    Send(Vec<u8>),
    /// Carry this out, and give the reply to [`Responder::answer`] before the next frame.
    Serve(Request),
}

struct Session {
    cipher: Cipher,
    heard_at: Duration,
    /// Until the first call: the hello, and our answer to give again if it is repeated.
    greeting: Option<(Vec<u8>, Vec<u8>)>,
    /// The latest call, and its reply.
    call: Option<Call>,
    reply: Vec<u8>,
}

impl Session {
    fn page(&mut self) -> Option<Vec<u8>> {
        let &Call {
            id, offset, most, ..
        } = self.call.as_ref()?;
        let rest = self.reply.iter().skip(offset as usize);
        let bytes = rest
            .take(usize::from(most).min(LONGEST_PIECE))
            .copied()
            .collect();
        let page = Page {
            id,
            offset,
            total: self.reply.len() as u32,
            bytes,
        };
        Some(Envelope::Page(self.cipher.seal(&page)?).to_frame())
    }
}

/// Authenticates what comes in on a line, and lets each request through once.
pub struct Responder {
    key: Key,
    /// The one last heard from is last.
    sessions: Vec<Session>,
}

impl Responder {
    /// A line on which nothing has been said.
    pub fn new(key: Key) -> Self {
        Self {
            key,
            sessions: Vec::new(),
        }
    }

    /// Takes a frame's payload. `now` never goes back.
    pub fn handle(&mut self, payload: &[u8], now: Duration) -> Option<Step> {
        self.sessions
            .retain(|session| now.saturating_sub(session.heard_at) < SESSION_LIFE);
        match decode(payload)? {
            Envelope::Hello { version, handshake } => {
                Some(Step::Send(self.greet(version, handshake, now)))
            }
            Envelope::Call(sealed) => self.take_call(&sealed, now),
            _ => None,
        }
    }

    /// The frame that begins the reply to the request last served.
    pub fn answer(&mut self, reply: &Reply) -> Option<Vec<u8>> {
        let session = self.sessions.last_mut()?;
        session.reply = encode(reply);
        session.page()
    }

    /// The most that anyone on the line has shown.
    pub fn standing(&self) -> Standing {
        let standing = |session: &Session| {
            if session.greeting.is_some() {
                Standing::Greeted
            } else {
                Standing::Operator
            }
        };
        self.sessions
            .iter()
            .map(standing)
            .max()
            .unwrap_or(Standing::Stranger)
    }

    fn greet(&mut self, version: u8, mut hello: Vec<u8>, now: Duration) -> Vec<u8> {
        let mut greetings = self
            .sessions
            .iter()
            .filter_map(|session| session.greeting.as_ref());
        if let Some((_, welcome)) = greetings.find(|(known, _)| *known == hello) {
            return welcome.clone();
        }
        let Some((cipher, welcome)) =
            Cipher::welcome(&self.key, &hello).filter(|_| version == VERSION)
        else {
            hello.truncate(QUOTED);
            return Envelope::Denied {
                version: VERSION,
                hello,
            }
            .to_frame();
        };
        let welcome = Envelope::Welcome(welcome).to_frame();
        let greeting = Some((hello, welcome.clone()));
        self.keep(Session {
            cipher,
            heard_at: now,
            greeting,
            call: None,
            reply: Vec::new(),
        });
        welcome
    }

    fn take_call(&mut self, sealed: &Sealed, now: Duration) -> Option<Step> {
        let open = |(index, session): (usize, &mut Session)| {
            Some((index, session.cipher.open::<Call>(sealed)?))
        };
        let (index, mut call) = self.sessions.iter_mut().enumerate().find_map(open)?;
        let mut session = self.sessions.remove(index);
        let is_new = session.call.as_ref().is_none_or(|last| call.id > last.id);
        let request = std::mem::take(&mut call.request);
        (session.heard_at, session.greeting, session.call) = (now, None, Some(call));
        self.keep(session);
        match decode(&request) {
            _ if !is_new => self.sessions.last_mut()?.page().map(Step::Send),
            Some(request) => Some(Step::Serve(request)),
            None => self
                .answer(&Reply::Refused(
                    "this boat's missiond is too old for that request".into(),
                ))
                .map(Step::Send),
        }
    }

    fn keep(&mut self, session: Session) {
        let is_alike = |other: &Session| other.greeting.is_some() == session.greeting.is_some();
        if self.sessions.iter().filter(|other| is_alike(other)).count() >= MOST_SESSIONS
            && let Some(oldest) = self.sessions.iter().position(is_alike)
        {
            self.sessions.remove(oldest);
        }
        self.sessions.push(session);
    }
}
