//! The secret that shore and boat share.

/// 256 random bits. It has no `Debug`, so that it cannot reach a log.
#[derive(Clone)]
pub struct Key(pub(crate) [u8; 32]);

/// Why there is no key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum KeyError {
    #[error("this is not a key, which is 64 hexadecimal digits; `missionc keygen` makes one")]
    Malformed,
    #[error("the key has format version {0}, and this build reads version 1")]
    Version(u32),
    #[error("the system has no source of random numbers")]
    NoRandomness,
}

impl Key {
    /// A new key.
    ///
    /// # Errors
    /// When the system cannot give random numbers.
    pub fn generate() -> Result<Self, KeyError> {
        let mut bytes = [0; 32];
        getrandom::fill(&mut bytes).map_err(|_| KeyError::NoRandomness)?;
        Ok(Self(bytes))
    }

    /// The key in a file, however an editor or a paste has left it.
    ///
    /// # Errors
    /// When the file holds anything else.
    pub fn from_file(bytes: &[u8]) -> Result<Self, KeyError> {
        let text = missionc_input::decode(bytes).map_err(|_| KeyError::Malformed)?;
        if let Some(version) = later_version(&text) {
            return Err(KeyError::Version(version));
        }
        let mut key = [0; 32];
        let digits: String = text.split_whitespace().collect();
        hex::decode_to_slice(digits, &mut key).map_err(|_| KeyError::Malformed)?;
        Ok(Self(key))
    }

    /// What its file holds.
    pub fn to_file(&self) -> String {
        hex::encode(self.0) + "\n"
    }
}

/// Version 1 is the digits alone. Any later one begins `missionc key VERSION`.
fn later_version(text: &str) -> Option<u32> {
    let rest = text.trim_start().strip_prefix("missionc key")?;
    let version = rest.split_whitespace().next()?.parse().ok();
    version.filter(|&version| version > 1)
}
