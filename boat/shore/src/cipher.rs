//! The Noise handshake and session, from the `snow` crate.
//!
//! Each session has keys of its own, drawn by both ends, so nothing recorded
//! from one is any use in another. Within one, nonces may only rise.

use serde::Serialize;
use serde::de::DeserializeOwned;
use snow::{Builder, HandshakeState, StatelessTransportState};

use crate::Key;
use crate::message::{Sealed, decode, encode};

const PATTERN: &str = "Noise_NNpsk0_25519_ChaChaPoly_BLAKE2s";
const PROLOGUE: &[u8] = b"missionc shore link 1";
const TAG_BYTES: usize = 16;
const HANDSHAKE_BYTES: usize = 32 + TAG_BYTES;

fn builder(key: &Key) -> Option<Builder<'_>> {
    Builder::new(PATTERN.parse().ok()?)
        .psk(0, &key.0)
        .ok()?
        .prologue(PROLOGUE)
        .ok()
}

fn next_message(state: &mut HandshakeState) -> Option<Vec<u8>> {
    let mut message = vec![0; HANDSHAKE_BYTES];
    state.write_message(&[], &mut message).ok().map(|_| message)
}

/// The shore's half of a handshake, while it waits for the other.
pub(crate) struct Greeting(Option<HandshakeState>);

impl Greeting {
    pub fn new(key: &Key) -> Option<(Self, Vec<u8>)> {
        let mut state = builder(key)?.build_initiator().ok()?;
        let hello = next_message(&mut state)?;
        Some((Self(Some(state)), hello))
    }

    /// A welcome that does not fit leaves the greeting as it was.
    pub fn complete(&mut self, welcome: &[u8]) -> Option<Cipher> {
        self.0.as_mut()?.read_message(welcome, &mut []).ok()?;
        Cipher::new(self.0.take()?)
    }
}

pub(crate) struct Cipher {
    state: StatelessTransportState,
    next_sent: u64,
    least_received: u64,
}

impl Cipher {
    fn new(handshake: HandshakeState) -> Option<Self> {
        let state = handshake.into_stateless_transport_mode().ok()?;
        Some(Self {
            state,
            next_sent: 0,
            least_received: 0,
        })
    }

    /// The boat's end of a session and its welcome, if the hello was made with this key.
    pub fn welcome(key: &Key, hello: &[u8]) -> Option<(Self, Vec<u8>)> {
        let mut state = builder(key)?.build_responder().ok()?;
        state.read_message(hello, &mut []).ok()?;
        let welcome = next_message(&mut state)?;
        Some((Self::new(state)?, welcome))
    }

    pub fn seal(&mut self, value: &impl Serialize) -> Option<Sealed> {
        let (plain, nonce) = (encode(value), self.next_sent);
        self.next_sent = nonce.checked_add(1)?;
        let mut bytes = vec![0; plain.len() + TAG_BYTES];
        self.state.write_message(nonce, &plain, &mut bytes).ok()?;
        Some(Sealed { nonce, bytes })
    }

    /// Nothing, for what is forged, repeated, or older than what has been seen.
    pub fn open<T: DeserializeOwned>(&mut self, Sealed { nonce, bytes }: &Sealed) -> Option<T> {
        (*nonce >= self.least_received).then_some(())?;
        let mut plain = vec![0; bytes.len()];
        let length = self.state.read_message(*nonce, bytes, &mut plain).ok()?;
        self.least_received = nonce.checked_add(1)?;
        decode(plain.get(..length)?)
    }
}
