//! What shore and boat say to each other. The order of fields and variants is the protocol.

use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// The SHA-256 of an image. It prints in hexadecimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hash(pub [u8; 32]);

impl Hash {
    /// The hash of `image`.
    pub fn of(image: &[u8]) -> Self {
        Self(Sha256::digest(image).into())
    }

    /// Enough of it to tell two uploads' chunks apart.
    pub(crate) fn tag(self) -> [u8; 4] {
        let [a, b, c, d, ..] = self.0;
        [a, b, c, d]
    }
}

impl fmt::Display for Hash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&hex::encode(self.0))
    }
}

/// What an upload may do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Terms {
    /// End a mission that is under way.
    pub replace: bool,
    /// Start the new one.
    pub start: bool,
}

/// What the shore asks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "fields are named for what they hold")]
pub enum Request {
    /// Answered by [`Reply::Status`].
    Status,
    /// Begin a new run of the stored mission.
    Start,
    /// Stop mission time, and keep station.
    Pause,
    /// Go on after a pause or a restart.
    Resume,
    /// End the run.
    Stop,
    /// Begin or resume an upload. Answered by [`Reply::Have`].
    Offer { hash: Hash, size: u32, terms: Terms },
    /// A part of the image. Answered by [`Reply::Have`].
    Chunk {
        tag: [u8; 4],
        offset: u32,
        bytes: Vec<u8>,
    },
    /// Verify and store the image. Answered by [`Reply::Stored`].
    Commit { hash: Hash, terms: Terms },
    /// Answered by [`Reply::Logs`].
    ListLogs,
    /// Answered by [`Reply::Log`].
    ReadLog { number: u64, offset: u64 },
}

/// What the boat answers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply {
    /// Nothing was done, for this reason.
    Refused(String),
    /// It is done, with these warnings.
    Done(Vec<String>),
    /// A [`Status`](crate::Status) as a JSON object, so that keys can be added.
    Status(String),
    /// So many bytes of the image have come.
    Have(u32),
    /// The image is on the disk.
    Stored(Stored),
    /// The log's files, oldest first.
    Logs(Vec<LogFile>),
    /// The next bytes of a file; none if it has ended or gone.
    Log(Vec<u8>),
}

/// The receipt for an upload.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stored {
    /// Of the image as read back from the disk.
    pub hash: Hash,
    /// What the operator should know.
    pub warnings: Vec<String>,
    /// Why it was not started, if that was asked for.
    pub not_started: Option<String>,
}

/// One file of the boat's log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct LogFile {
    /// Counted up from the first.
    pub number: u64,
    /// The run that it is of.
    pub run: u64,
    /// Its bytes.
    pub size: u64,
}

/// A request is carried out once for each `id`, however often it is sent. Its
/// reply is fetched in pages, so that no frame need be long.
#[derive(Serialize, Deserialize)]
pub(crate) struct Call {
    pub id: u32,
    pub offset: u32,
    pub most: u16,
    /// Encoded apart, so that one from a newer release can be refused by name. Empty for a further page.
    pub request: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Page {
    pub id: u32,
    pub offset: u32,
    pub total: u32,
    pub bytes: Vec<u8>,
}

/// What a frame holds.
#[derive(Serialize, Deserialize)]
pub(crate) enum Envelope {
    Hello {
        version: u8,
        handshake: Vec<u8>,
    },
    Welcome(Vec<u8>),
    /// Only a hint, as it cannot be authenticated. It quotes the start of the hello.
    Denied {
        version: u8,
        hello: Vec<u8>,
    },
    Call(Sealed),
    Page(Sealed),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Sealed {
    pub nonce: u64,
    pub bytes: Vec<u8>,
}

pub(crate) const VERSION: u8 = 1;
/// The bytes of a hello that a denial quotes.
pub(crate) const QUOTED: usize = 8;

impl Envelope {
    pub fn to_frame(&self) -> Vec<u8> {
        missionc_formats::frame::frame(&encode(self))
    }
}

pub(crate) fn encode(value: &impl Serialize) -> Vec<u8> {
    // Writing plain data to memory cannot fail.
    postcard::to_allocvec(value).unwrap_or_default()
}

pub(crate) fn decode<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}
