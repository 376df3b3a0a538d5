//! The shore's end of the link to a boat, for the command line and the editor alike.

mod line;
pub mod status_text;

use std::io::{self, Write};
use std::time::{Duration, Instant};

use missionc_input::Address;
use missionc_shore::{BoatState, Client, ClientError, Key, Request, Status, Stored, Terms};

use line::BoatLine;

/// How long a boat that has been told to go may take to get a fix and arm, before we say that it waits.
const SETTLING: Duration = Duration::from_millis(2500);

/// Why the boat did not do as it was asked.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum StationError {
    #[error("cannot reach the boat at {address}: {error}{advice}")]
    Unreachable {
        address: Address,
        error: ClientError,
        advice: &'static str,
    },
    #[error("the boat refused: {0}")]
    Refused(ClientError),
    #[error(transparent)]
    Write(#[from] io::Error),
}

/// An open link to one boat.
pub struct Station {
    address: Address,
    client: Client<BoatLine>,
}

/// Every method fails when the boat cannot be reached, or refuses.
impl Station {
    /// Opens the line, and greets the boat.
    pub fn connect(address: &Address, key: &Key) -> Result<Self, StationError> {
        let line = BoatLine::open(address).map_err(ClientError::Line);
        let client = line
            .and_then(|line| Client::connect(line, key))
            .map_err(failure(address, ""))?;
        Ok(Self {
            address: address.clone(),
            client,
        })
    }

    /// Sends an image, and tells `progress` how many bytes have arrived.
    pub fn upload(
        &mut self,
        image: &[u8],
        terms: Terms,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Stored, StationError> {
        let advice = "; the boat has one whole mission, and the same command resumes the upload";
        self.client
            .upload(image, terms, progress)
            .map_err(failure(&self.address, advice))
    }

    /// Gives a command, and gives the boat's warnings.
    pub fn command(&mut self, request: &Request) -> Result<Vec<String>, StationError> {
        let advice = "; it may have obeyed, which `status` will show";
        self.client
            .command(request)
            .map_err(failure(&self.address, advice))
    }

    /// The status, and the same as the boat wrote it, with any keys that only a later release knows.
    pub fn status(&mut self) -> Result<(Status, String), StationError> {
        let read =
            |json: String| Ok((Status::from_json(&json).ok_or(ClientError::Nonsense)?, json));
        self.client
            .status()
            .and_then(read)
            .map_err(failure(&self.address, ""))
    }

    /// The status after a command, once the boat has had a moment to stop waiting.
    pub fn settled_status(&mut self) -> Result<Status, StationError> {
        let began = Instant::now();
        loop {
            let (status, _) = self.status()?;
            if status.state != BoatState::Waiting || began.elapsed() > SETTLING {
                return Ok(status);
            }
        }
    }

    /// Writes the log to `out`, and gives its length. `progress` is told the bytes so far, and in all.
    pub fn fetch_log(
        &mut self,
        only_latest_run: bool,
        out: &mut dyn Write,
        progress: &mut dyn FnMut(u64, u64),
    ) -> Result<u64, StationError> {
        let mut files = self
            .client
            .log_files()
            .map_err(failure(&self.address, ""))?;
        let latest = files.last().map(|file| file.run);
        files.retain(|file| !only_latest_run || Some(file.run) == latest);
        let (total, mut fetched) = (files.iter().map(|file| file.size).sum(), 0);
        for file in files {
            let mut offset = 0;
            // What the boat logs meanwhile is left, or a slow radio would never catch up.
            while offset < file.size {
                let mut bytes = self
                    .client
                    .read_log(file.number, offset)
                    .map_err(failure(&self.address, ""))?;
                bytes.truncate(usize::try_from(file.size - offset).unwrap_or(usize::MAX));
                out.write_all(&bytes)?;
                fetched += bytes.len() as u64;
                progress(fetched, total);
                offset = if bytes.is_empty() {
                    file.size
                } else {
                    offset + bytes.len() as u64
                };
            }
        }
        Ok(fetched)
    }
}

/// `advice` is for a boat that is lost part of the way through.
fn failure(address: &Address, advice: &'static str) -> impl FnOnce(ClientError) -> StationError {
    move |error| match error {
        ClientError::Silent | ClientError::Line(_) => StationError::Unreachable {
            address: address.clone(),
            error,
            advice,
        },
        _ => StationError::Refused(error),
    }
}
