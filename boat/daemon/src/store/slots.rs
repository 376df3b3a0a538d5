//! Two files that take checkpoints in turn.
//!
//! Each is written in place, which needs no room on a full disk and spares the
//! card its folder updates. A write that is cut off spoils only the older one.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use missionc_formats::checkpoint::{read_slot, slot_frame};

/// Enough for any mission but a scan of thousands of lines, for which the file grows.
const SLOT_BYTES: usize = 32 << 10;

pub(crate) struct Slots {
    folder: PathBuf,
    /// The number of the latest record, whose parity is its slot.
    latest: u64,
    /// Set when the slots hold a checkpoint that could be neither used nor set aside.
    is_write_protected: bool,
}

impl Slots {
    /// The slots and their latest record. `Err` means that one was written and none can be read.
    pub fn open(folder: &Path) -> (Self, Result<Option<Vec<u8>>, String>) {
        let mut slots = Self {
            folder: folder.to_owned(),
            latest: 0,
            is_write_protected: false,
        };
        let files = [0, 1].map(|slot| fs::read(slots.path(slot)).unwrap_or_default());
        let newest = files.iter().filter_map(|bytes| read_slot(bytes)).max();
        slots.latest = newest.as_ref().map_or(0, |&(number, _)| number);
        let is_blank = files.iter().flatten().all(|&byte| byte == 0);
        let record = newest.map(|(_, record)| record);
        (
            slots,
            if record.is_some() || is_blank {
                Ok(record)
            } else {
                Err("is damaged".to_owned())
            },
        )
    }

    /// Moves both slots to a new folder, where nothing overwrites them, and gives that folder.
    /// If they cannot be moved they are kept as they are, and no checkpoint is written.
    pub fn set_aside(&mut self) -> io::Result<PathBuf> {
        self.is_write_protected = true;
        let mut names = (1..u32::MAX).map(|number| self.folder.join(format!("set-aside-{number}")));
        let folder = names
            .find(|path| path.symlink_metadata().is_err())
            .ok_or(io::ErrorKind::AlreadyExists)?;
        fs::create_dir(&folder)?;
        // The checkpoint is of no use without its mission, which the next upload replaces.
        _ = fs::copy(self.folder.join(super::IMAGE), folder.join(super::IMAGE));
        // The older one goes first, so that a power cut cannot leave it to be resumed alone.
        for slot in [self.latest.wrapping_add(1) % 2, self.latest % 2] {
            let path = self.path(slot);
            if let Some(name) = path.file_name().filter(|_| path.exists()) {
                fs::rename(&path, folder.join(name))?;
            }
        }
        super::sync_folder(&folder).and(super::sync_folder(&self.folder))?;
        self.is_write_protected = false;
        Ok(folder)
    }

    pub fn write(&mut self, record: &[u8]) -> io::Result<()> {
        if self.is_write_protected {
            return Err(io::Error::other(
                "its place holds one that could not be set aside",
            ));
        }
        let number = self.latest.wrapping_add(1);
        let mut bytes = slot_frame(number, record);
        let file = File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .open(self.path(number % 2))?;
        let is_new = file.metadata()?.len() < SLOT_BYTES as u64;
        if is_new {
            bytes.resize(bytes.len().max(SLOT_BYTES), 0);
        }
        file.write_all_at(&bytes, 0)?;
        file.sync_data()?;
        if is_new {
            super::sync_folder(&self.folder)?;
        }
        self.latest = number;
        Ok(())
    }

    /// Writes both slots, so that damage to one cannot bring back the past.
    pub fn write_both(&mut self, record: &[u8]) -> io::Result<()> {
        self.write(record)?;
        self.write(record)
    }

    /// Whether either slot has a file, whatever is in it.
    pub fn exist(&self) -> bool {
        [0, 1].iter().any(|&slot| self.path(slot).exists())
    }

    /// Leaves nothing to resume from.
    pub fn erase(&self) -> io::Result<()> {
        for path in [0, 1]
            .map(|slot| self.path(slot))
            .iter()
            .filter(|path| path.is_file() && !self.is_write_protected)
        {
            fs::remove_file(path)?;
        }
        super::sync_folder(&self.folder)
    }

    fn path(&self, slot: u64) -> PathBuf {
        self.folder.join(format!("checkpoint.{slot}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_cut_off_at_any_byte_leaves_the_old_record_or_the_new() {
        let folder = tempfile::tempdir().unwrap();
        let (mut slots, nothing) = Slots::open(folder.path());
        assert_eq!(nothing, Ok(None));
        slots.write(&[1; 300]).unwrap();
        slots.write(b"old").unwrap();
        let before = fs::read(slots.path(1)).unwrap();
        slots.write(&[3; 100]).unwrap();
        let after = fs::read(slots.path(1)).unwrap();
        let read_after = |cut: usize| {
            fs::write(slots.path(1), [&after[..cut], &before[cut..]].concat()).unwrap();
            Slots::open(folder.path()).1.unwrap().unwrap()
        };
        let mut records: Vec<_> = (0..130).map(read_after).collect();
        records.dedup();
        assert_eq!(records, [b"old".to_vec(), vec![3; 100]]);
    }
}
