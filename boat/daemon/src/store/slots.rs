//! Two files that take checkpoints in turn.
//!
//! Each is written in place, which needs no room on a full disk and spares the
//! card its folder updates. A write that is cut off spoils only the older one.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use missionc_framing::{Deframer, frame};

/// Enough for any mission but a scan of thousands of lines, for which the file grows.
const SLOT_BYTES: usize = 32 << 10;

pub(crate) struct Slots {
    folder: PathBuf,
    /// The number of the latest record, whose parity is its slot.
    latest: u64,
}

impl Slots {
    /// The slots and their latest record. `Err` means that one was written and none can be read.
    pub fn open(folder: &Path) -> (Self, Result<Option<Vec<u8>>, String>) {
        let mut slots = Self {
            folder: folder.to_owned(),
            latest: 0,
        };
        let files = [0, 1].map(|slot| fs::read(slots.path(slot)).unwrap_or_default());
        let newest = files.iter().filter_map(|bytes| first_record(bytes)).max();
        slots.latest = newest.as_ref().map_or(0, |&(number, _)| number);
        let is_blank = files.iter().flatten().all(|&byte| byte == 0);
        let record = newest.map(|(_, record)| record);
        (
            slots,
            if record.is_some() || is_blank {
                Ok(record)
            } else {
                Err("it is damaged".to_owned())
            },
        )
    }

    pub fn write(&mut self, record: &[u8]) -> io::Result<()> {
        let number = self.latest.wrapping_add(1);
        let mut bytes = frame(&[&number.to_le_bytes(), record].concat());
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

    /// Leaves nothing to resume from.
    pub fn erase(&self) -> io::Result<()> {
        for path in [0, 1]
            .map(|slot| self.path(slot))
            .iter()
            .filter(|path| path.is_file())
        {
            fs::remove_file(path)?;
        }
        super::sync_folder(&self.folder)
    }

    fn path(&self, slot: u64) -> PathBuf {
        self.folder.join(format!("checkpoint.{slot}"))
    }
}

/// What follows the first frame is left over from longer ones.
fn first_record(file: &[u8]) -> Option<(u64, Vec<u8>)> {
    let mut deframer = Deframer::new(file.len());
    let payload = file.iter().find_map(|&byte| deframer.push(byte))?.ok()?;
    let (number, record) = payload.split_first_chunk()?;
    Some((u64::from_le_bytes(*number), record.to_vec()))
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
