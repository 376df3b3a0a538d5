//! The log's files, written on a thread of their own and kept under a cap.
//!
//! Files are numbered, never dated, since a boat's clock may say anything.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use missionc_logbook::Block;
use missionc_shore::LogFile;

use super::lock;

/// The cap is shared among about this many files, of which the oldest goes first.
const SHARES: u64 = 16;
const MOST_FILES: usize = 500;
const MOST_WAITING: usize = 32;
const LONGEST_READ: usize = 15 << 10;

enum Job {
    Append(Block),
    Tell(SyncSender<()>),
}

#[derive(Default)]
struct Health {
    has_lost_a_block: bool,
    trouble: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Logs {
    folder: PathBuf,
    /// The bytes after which a file should end.
    pub file_bytes: u64,
    jobs: SyncSender<Job>,
    health: Arc<Mutex<Health>>,
}

impl Logs {
    pub fn new(folder: PathBuf, cap: u64) -> io::Result<Self> {
        let ((jobs, queue), health) = (
            mpsc::sync_channel(MOST_WAITING),
            Arc::<Mutex<Health>>::default(),
        );
        let mut writer = Writer {
            files: list(&folder),
            folder: folder.clone(),
            cap,
        };
        let reported = health.clone();
        let work = move || {
            for job in queue {
                match job {
                    Job::Tell(waiter) => _ = waiter.send(()),
                    Job::Append(block) => {
                        let failure = writer.append(&block).err();
                        let mut health = lock(&reported);
                        health.has_lost_a_block |= failure.is_some();
                        health.trouble =
                            failure.map(|error| format!("the log cannot be written ({error})"));
                    }
                }
            }
        };
        std::thread::Builder::new().name("log".into()).spawn(work)?;
        Ok(Self {
            folder,
            file_bytes: cap / SHARES,
            jobs,
            health,
        })
    }

    /// Queues a block, and says whether the log is whole since the last call.
    pub fn append(&self, block: Block) -> bool {
        let is_queued = self.jobs.try_send(Job::Append(block)).is_ok();
        !std::mem::take(&mut lock(&self.health).has_lost_a_block) && is_queued
    }

    pub fn trouble(&self) -> Option<String> {
        lock(&self.health).trouble.clone()
    }

    /// Waits for what has been queued. Like those below, it is not for the ticking thread.
    pub fn settle(&self) {
        let (waiter, done) = mpsc::sync_channel(1);
        if self.jobs.try_send(Job::Tell(waiter)).is_ok() {
            _ = done.recv_timeout(Duration::from_secs(3));
        }
    }

    pub fn files(&self) -> Vec<LogFile> {
        list(&self.folder)
    }

    /// A file that has gone meanwhile reads as ended.
    pub fn read(&self, number: u64, offset: u64) -> io::Result<Vec<u8>> {
        let Some(file) = self.files().into_iter().find(|file| file.number == number) else {
            return Ok(Vec::new());
        };
        let mut bytes = vec![0; LONGEST_READ];
        let length = File::open(path(&self.folder, file))?.read_at(&mut bytes, offset)?;
        bytes.truncate(length);
        Ok(bytes)
    }
}

struct Writer {
    folder: PathBuf,
    cap: u64,
    files: Vec<LogFile>,
}

impl Writer {
    fn append(&mut self, block: &Block) -> io::Result<()> {
        let length = block.bytes.len() as u64;
        let last = self.files.last().copied();
        if last.is_none_or(|last| {
            last.run != block.run || block.is_beginning && last.size >= self.cap / SHARES
        }) {
            self.files.push(LogFile {
                number: last.map_or(1, |last| last.number + 1),
                run: block.run,
                size: 0,
            });
        }
        while self.files.iter().map(|file| file.size).sum::<u64>() + length > self.cap
            || self.files.len() > MOST_FILES
        {
            if self.files.len() == 1 {
                return Err(io::Error::other(
                    "`log_megabytes` is too small for this mission",
                ));
            }
            // Someone may have fetched and deleted it.
            _ = fs::remove_file(path(&self.folder, self.files.remove(0)));
        }
        let current = self.files.last_mut().ok_or(io::ErrorKind::NotFound)?;
        fs::create_dir_all(&self.folder)?;
        let mut file = File::options()
            .append(true)
            .create(true)
            .open(path(&self.folder, *current))?;
        let result = file.write_all(&block.bytes);
        current.size = file.metadata()?.len();
        result
    }
}

fn path(folder: &Path, LogFile { number, run, .. }: LogFile) -> PathBuf {
    folder.join(format!("{number:06}-run{run}.log"))
}

fn list(folder: &Path) -> Vec<LogFile> {
    let file = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let (number, run) = name.strip_suffix(".log")?.split_once("-run")?;
        Some(LogFile {
            number: number.parse::<u32>().ok()?.into(),
            run: run.parse::<u32>().ok()?.into(),
            size: entry.metadata().ok()?.len(),
        })
    };
    let mut files: Vec<_> = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(file)
        .collect();
    files.sort();
    files
}
