//! The state folder: the mission, its checkpoint, and the log.

mod checkpoints;
mod logs;

mod slots;
mod stored_run;

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use missionc_runtime::Plan;
use missionc_shore::Hash;
use missionc_vehicles::{Vehicle, vehicle_numbered};
use missionc_vm::Program;

pub(crate) use checkpoints::Checkpoints;
pub(crate) use logs::Logs;

pub(crate) use slots::Slots;
pub(crate) use stored_run::StoredRun;

const IMAGE: &str = "mission.mbc";
/// How long a runtime that has just been killed may take to let go of the folder.
const LOCK_PATIENCE: Duration = Duration::from_secs(2);

/// A verified image for this boat.
#[derive(Clone)]
pub(crate) struct Mission {
    pub hash: Hash,
    pub image: Vec<u8>,
    pub plan: Arc<Plan>,
}

impl Mission {
    pub fn verify(image: Vec<u8>, vehicle: &Vehicle) -> Result<Self, String> {
        let program = Program::load(&image).map_err(|error| error.to_string())?;
        let meant = vehicle_numbered(program.mission().vehicle)
            .map_or("vehicle of a later release", |meant| meant.profile().name);
        let ours = vehicle.profile().name;
        if meant != ours {
            return Err(format!(
                "the mission is for the {meant}, and this boat is a {ours}; write `vehicle({ours});` in it, or give `--vehicle {ours}`"
            ));
        }
        let plan = Plan::new(program, Some(vehicle)).map_err(|error| error.to_string())?;
        Ok(Self {
            hash: Hash::of(&image),
            image,
            plan: Arc::new(plan),
        })
    }
}

/// The folder, locked against other runtimes for as long as this lives.
pub(crate) struct StateDir {
    pub path: PathBuf,
    _lock: File,
}

impl StateDir {
    pub fn open(path: &Path) -> io::Result<Self> {
        fs::create_dir_all(path)?;
        let (lock, began) = (File::open(path)?, Instant::now());
        while let Err(error) = lock.try_lock() {
            match error {
                TryLockError::Error(error) => return Err(error),
                TryLockError::WouldBlock if began.elapsed() < LOCK_PATIENCE => {
                    std::thread::sleep(Duration::from_millis(20))
                }
                TryLockError::WouldBlock => {
                    return Err(io::Error::other("another missiond is using it"));
                }
            }
        }
        Ok(Self {
            path: path.canonicalize()?,
            _lock: lock,
        })
    }

    /// Where external programs run.
    pub fn data(&self) -> PathBuf {
        let folder = self.path.join("data");
        // On a full disk the boat must still sail.
        if fs::create_dir_all(&folder).is_ok() {
            folder
        } else {
            self.path.clone()
        }
    }

    pub fn read_image(&self) -> io::Result<Vec<u8>> {
        fs::read(self.path.join(IMAGE))
    }

    /// Whenever this is cut off, the old image or the new one is there whole.
    pub fn write_image(&self, image: &[u8]) -> io::Result<()> {
        let draft = self.path.join("mission.new");
        let write = || {
            let mut file = File::create(&draft)?;
            file.write_all(image)?;
            file.sync_all()?;
            (fs::read(&draft)? == image)
                .then_some(())
                .ok_or(io::Error::other("it does not read back as it was written"))?;
            fs::rename(&draft, self.path.join(IMAGE))
        };
        write().inspect_err(|_| _ = fs::remove_file(&draft))?;
        // The new image is in place, whether or not this works.
        _ = sync_folder(&self.path);
        Ok(())
    }
}

/// What tells this start of the computer from every other, where the system has such a thing.
pub(crate) fn this_boot() -> Option<&'static str> {
    static BOOT: OnceLock<Option<String>> = OnceLock::new();
    BOOT.get_or_init(|| fs::read_to_string("/proc/sys/kernel/random/boot_id").ok())
        .as_deref()
}

fn sync_folder(folder: &Path) -> io::Result<()> {
    File::open(folder)?.sync_all()
}

/// These locks are held only to move a value, so a holder can leave nothing half done.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
