//! The shore's end.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use missionc_formats::frame::Deframer;

use crate::cipher::{Cipher, Greeting};
use crate::message::{Call, Envelope, Page, QUOTED, VERSION, decode, encode};
use crate::pace::Pace;
use crate::{Hash, Key, LONGEST_FRAME, LogFile, Reply, Request, Stored, Terms};

/// How long to go on trying without an answer.
const GREETING_PATIENCE: Duration = Duration::from_secs(15);
const CALL_PATIENCE: Duration = Duration::from_secs(40);

/// A stream of bytes that may lose or damage some, with a clock.
pub trait Line {
    /// Sends bytes.
    ///
    /// # Errors
    /// When the line is gone.
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Waits for bytes, and gives none if `wait` runs out.
    ///
    /// # Errors
    /// When the line is gone.
    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>>;

    /// The time since any fixed moment.
    fn now(&self) -> Duration;

    /// Its speed, if it is a serial one.
    fn baud(&self) -> Option<u32>;
}

/// Why a command failed.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ClientError {
    #[error("{0}")]
    Refused(String),
    #[error("it has another key")]
    WrongKey,
    #[error("it speaks version {0} of the link, and this build version {VERSION}")]
    Version(u8),
    #[error("its answer makes no sense to this build")]
    Nonsense,
    #[error("it does not answer")]
    Silent,
    #[error("{0}")]
    Line(#[from] io::Error),
}

/// A line, read as envelopes.
struct Wire<L> {
    line: L,
    deframer: Deframer,
    payloads: VecDeque<Vec<u8>>,
    pace: Pace,
}

impl<L: Line> Wire<L> {
    /// Sends what `make` gives for the present size of a piece, again and again, until `accept` takes an answer.
    fn exchange<S, T>(
        &mut self,
        state: &mut S,
        patience: Duration,
        make: impl Fn(&mut S, usize) -> Option<Envelope>,
        accept: impl Fn(&mut S, Envelope) -> Option<T>,
    ) -> Result<T, ClientError> {
        let began = self.line.now();
        let mut is_first_try = true;
        while self.line.now() - began < patience {
            let frame = make(state, self.pace.piece)
                .ok_or(ClientError::Nonsense)?
                .to_frame();
            let deadline = self.line.now() + self.pace.wait(frame.len());
            self.line.send(&frame)?;
            while let Some(payload) = self.next_payload(deadline)? {
                if let Some(answer) = decode(&payload).and_then(|envelope| accept(state, envelope))
                {
                    if is_first_try {
                        self.pace.on_answer(self.line.now() - began);
                    }
                    return Ok(answer);
                }
            }
            self.pace.on_silence();
            is_first_try = false;
        }
        Err(ClientError::Silent)
    }

    fn next_payload(&mut self, deadline: Duration) -> io::Result<Option<Vec<u8>>> {
        while self.payloads.is_empty() {
            let Some(wait) = deadline
                .checked_sub(self.line.now())
                .filter(|wait| !wait.is_zero())
            else {
                break;
            };
            self.payloads
                .extend(self.deframer.feed(&self.line.receive(wait)?));
        }
        Ok(self.payloads.pop_front())
    }
}

/// A session with a boat.
pub struct Client<L> {
    wire: Wire<L>,
    cipher: Cipher,
    calls: u32,
}

impl<L: Line> Client<L> {
    /// Opens a session.
    ///
    /// # Errors
    /// When the boat does not answer, or has another key.
    pub fn connect(line: L, key: &Key) -> Result<Self, ClientError> {
        let (mut greeting, hello) =
            Greeting::new(key).ok_or(io::Error::other("no source of random numbers"))?;
        let pace = Pace::new(line.baud());
        let mut wire = Wire {
            line,
            deframer: Deframer::new(LONGEST_FRAME),
            payloads: VecDeque::new(),
            pace,
        };
        let make = |_: &mut Greeting, _| {
            Some(Envelope::Hello {
                version: VERSION,
                handshake: hello.clone(),
            })
        };
        let accept = |greeting: &mut Greeting, envelope| match envelope {
            Envelope::Welcome(welcome) => greeting.complete(&welcome).map(Ok),
            Envelope::Denied {
                version,
                hello: quoted,
            } if hello.get(..QUOTED) == Some(&quoted) => Some(Err(if version == VERSION {
                ClientError::WrongKey
            } else {
                ClientError::Version(version)
            })),
            _ => None,
        };
        let cipher = wire.exchange(&mut greeting, GREETING_PATIENCE, make, accept)??;
        Ok(Self {
            wire,
            cipher,
            calls: 0,
        })
    }

    /// Sends a command that is answered by [`Reply::Done`], and gives the warnings.
    ///
    /// # Errors
    /// When the boat refuses, or is lost. Then the command may or may not have been carried out.
    pub fn command(&mut self, request: &Request) -> Result<Vec<String>, ClientError> {
        match self.call(|_| request.clone())? {
            Reply::Done(warnings) => Ok(warnings),
            _ => Err(ClientError::Nonsense),
        }
    }

    /// The boat's status, as JSON.
    ///
    /// # Errors
    /// When the boat is lost.
    pub fn status(&mut self) -> Result<String, ClientError> {
        match self.call(|_| Request::Status)? {
            Reply::Status(json) => Ok(json),
            _ => Err(ClientError::Nonsense),
        }
    }

    /// Sends what the boat lacks of an image, and has it stored. `progress` is told the bytes that have arrived.
    ///
    /// # Errors
    /// When the boat refuses, or is lost. Either way it has one whole mission.
    pub fn upload(
        &mut self,
        image: &[u8],
        terms: Terms,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Stored, ClientError> {
        let (hash, size) = (
            Hash::of(image),
            u32::try_from(image.len()).unwrap_or(u32::MAX),
        );
        let mut reply = self.call(|_| Request::Offer { hash, size, terms })?;
        loop {
            let Reply::Have(offset) = reply else {
                return Err(ClientError::Nonsense);
            };
            progress(offset.into());
            let Some(rest) = image.get(offset as usize..).filter(|rest| !rest.is_empty()) else {
                break;
            };
            let chunk = |piece| Request::Chunk {
                tag: hash.tag(),
                offset,
                bytes: rest.iter().take(piece).copied().collect(),
            };
            reply = self.call(chunk)?;
        }
        match self.call(|_| Request::Commit { hash, terms })? {
            Reply::Stored(stored) if stored.hash == hash => Ok(stored),
            _ => Err(ClientError::Nonsense),
        }
    }

    /// The files of the boat's log, oldest first.
    ///
    /// # Errors
    /// When the boat is lost.
    pub fn log_files(&mut self) -> Result<Vec<LogFile>, ClientError> {
        match self.call(|_| Request::ListLogs)? {
            Reply::Logs(files) => Ok(files),
            _ => Err(ClientError::Nonsense),
        }
    }

    /// The next bytes of one of them; none if it has ended or gone.
    ///
    /// # Errors
    /// When the boat is lost.
    pub fn read_log(&mut self, number: u64, offset: u64) -> Result<Vec<u8>, ClientError> {
        match self.call(|_| Request::ReadLog { number, offset })? {
            Reply::Log(bytes) => Ok(bytes),
            _ => Err(ClientError::Nonsense),
        }
    }

    fn call(&mut self, request: impl Fn(usize) -> Request) -> Result<Reply, ClientError> {
        self.calls += 1;
        let (id, mut reply) = (self.calls, Vec::new());
        loop {
            let offset = reply.len() as u32;
            let make = |cipher: &mut Cipher, piece: usize| {
                let request = if offset == 0 {
                    encode(&request(piece))
                } else {
                    Vec::new()
                };
                cipher
                    .seal(&Call {
                        id,
                        offset,
                        most: piece as u16,
                        request,
                    })
                    .map(Envelope::Call)
            };
            let accept = |cipher: &mut Cipher, envelope| match envelope {
                Envelope::Page(sealed) => cipher
                    .open::<Page>(&sealed)
                    .filter(|page| (page.id, page.offset) == (id, offset)),
                _ => None,
            };
            let page = self
                .wire
                .exchange(&mut self.cipher, CALL_PATIENCE, make, accept)?;
            reply.extend(&page.bytes);
            if reply.len() >= page.total as usize || page.bytes.is_empty() {
                break;
            }
        }
        match decode(&reply).ok_or(ClientError::Nonsense)? {
            Reply::Refused(reason) => Err(ClientError::Refused(reason)),
            reply => Ok(reply),
        }
    }
}
