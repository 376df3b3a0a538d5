//! What the last runtime has left in the folder, and why any of it is not taken up.

use std::io;

use missionc_config::BoatFile;
use missionc_formats::checkpoint::Checkpoint;
use missionc_runtime::Executive;

use super::{Logs, Mission, Slots, StateDir};

const NOT_RESUMED: &str = "so no run was resumed; `start` runs the mission from its beginning";

pub(crate) struct StoredRun {
    pub mission: Option<Mission>,
    pub checkpoint: Option<Checkpoint>,
    pub warnings: Vec<String>,
}

impl StoredRun {
    /// Nothing that is wrong in the folder stops the runtime, since the operator must be able to reach it.
    pub fn load(
        folder: &StateDir,
        slots: &mut Slots,
        record: Result<Option<Vec<u8>>, String>,
        logs: &Logs,
        boat: &BoatFile,
    ) -> Self {
        let mut warnings = Vec::new();
        let mission = match folder.read_image() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                if slots.exist() || !logs.files().is_empty() {
                    Err("its image is gone from the state folder; `upload` it again".to_owned())
                } else {
                    Ok(None)
                }
            }
            image => image
                .map_err(|error| error.to_string())
                .and_then(|image| Mission::verify(image, &boat.vehicle))
                .map(Some),
        };
        let mission = mission.unwrap_or_else(|reason| {
            warnings.push(format!("the stored mission was not loaded: {reason}"));
            None
        });
        // Every upload writes a checkpoint, so an image has one unless it was lost.
        if mission.is_some() && record == Ok(None) {
            warnings.push(format!("the checkpoint is missing or empty, {NOT_RESUMED}"));
        }
        let bytes = record.clone().ok().flatten().unwrap_or_default();
        let usable = |bytes: Vec<u8>| {
            let checkpoint = Checkpoint::from_bytes(&bytes).map_err(|error| error.to_string())?;
            if let Some(mission) = mission
                .as_ref()
                .filter(|it| it.hash.0 == checkpoint.mission)
            {
                let restored = Executive::rejoin(
                    mission.plan.clone(),
                    boat.level(),
                    &checkpoint.progress,
                    None,
                );
                restored.map_err(|error| format!("cannot be restored ({error})"))?;
            }
            Ok(checkpoint)
        };
        let checkpoint = record
            .and_then(|record| record.map(usable).transpose())
            .unwrap_or_else(|reason| {
                let kept = match slots.set_aside() {
                    Ok(folder) => format!("it is kept in {}", folder.display()),
                    Err(error) => {
                        format!("it cannot be set aside ({error}), so no new one is written")
                    }
                };
                warnings.push(format!("the checkpoint was not used: it {reason}; {kept}"));
                None
            });
        let mut stored = Self {
            mission,
            checkpoint,
            warnings,
        };
        stored.vouch_for_checkpoint(slots, &bytes);
        stored
    }

    /// A folder that takes no checkpoint now may not have taken a `stop` either.
    fn vouch_for_checkpoint(&mut self, slots: &mut Slots, record: &[u8]) {
        let (Some(mission), Some(checkpoint)) = (&self.mission, &mut self.checkpoint) else {
            return;
        };
        if checkpoint.mission != mission.hash.0 {
            self.warnings.push(format!(
                "the checkpoint is of another mission, {NOT_RESUMED}"
            ));
        } else if !checkpoint.progress.is_idle
            && let Err(error) = slots.write_both(record)
        {
            Executive::hold_as_unstored(&mut checkpoint.progress);
            self.warnings.push(format!(
                "the checkpoint could not be written at start-up ({error}), so the mission did not go on by itself"
            ));
        }
    }
}
