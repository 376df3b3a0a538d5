//! MAVLink frames to and from bytes, by way of the `mavlink` crate.

use std::collections::VecDeque;

use mavlink::{MAVLinkMessageRaw, MAVLinkV2MessageRaw, MavHeader, MavlinkReader, MessageData};

use super::messages::MavMessage;

/// A frame whose checksum is sound.
pub struct Frame(MAVLinkMessageRaw);

impl Frame {
    /// The system and the component that sent it.
    pub fn sender(&self) -> (u32, u8) {
        (self.0.system_id(), self.0.component_id())
    }

    /// Its message, if that is a `D`. Decoding only what is asked for keeps
    /// the dialect's hundreds of other messages out of the binary.
    pub fn message<D: MessageData>(&self) -> Option<D> {
        let is_wanted = self.0.message_id() == D::ID;
        is_wanted.then(|| D::deser(self.0.version(), self.0.payload()).ok())?
    }
}

/// Finds frames of MAVLink 1 and 2 among noise, however the bytes are split.
pub struct Decoder(MavlinkReader<VecDeque<u8>>);

impl Default for Decoder {
    fn default() -> Self {
        Self(MavlinkReader::with_capacity(1024, VecDeque::new()))
    }
}

impl Decoder {
    /// Takes more bytes, and gives the frames that they complete.
    pub fn feed(&mut self, bytes: &[u8]) -> impl Iterator<Item = Frame> {
        self.0.get_mut().extend(bytes);
        std::iter::from_fn(|| self.0.read_any_raw_message::<MavMessage>().ok().map(Frame))
    }
}

/// Writes frames of MAVLink 2, and numbers them.
pub struct Encoder {
    header: MavHeader,
}

impl Encoder {
    /// An encoder for this sender.
    pub fn new(system: u8, component_id: u8) -> Self {
        Self {
            header: MavHeader {
                system_id: system.into(),
                component_id,
                sequence: 0,
            },
        }
    }

    /// The system and the component that it sends as.
    pub fn sender(&self) -> (u32, u8) {
        (self.header.system_id, self.header.component_id)
    }

    /// Sends as another system from now on.
    pub fn set_system(&mut self, system: u8) {
        self.header.system_id = system.into();
    }

    /// Adds a frame to `out`.
    pub fn write(&mut self, out: &mut Vec<u8>, message: &impl MessageData) {
        let mut frame = MAVLinkV2MessageRaw::new();
        frame.serialize_message_data(self.header, message);
        self.header.sequence = self.header.sequence.wrapping_add(1);
        out.extend(frame.raw_bytes());
    }
}
