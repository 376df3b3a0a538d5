//! Writes results, so that a failure leaves an existing file as it was.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::{Failure, remark};
use crate::replaced;

/// Standard output, for which a reader that has stopped, such as `head`, is no failure.
pub struct StandardOutput;

impl StandardOutput {
    fn outcome<T>(result: io::Result<T>, if_stopped: T) -> io::Result<T> {
        match result {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(if_stopped),
            result => result.map_err(|error| cannot_write(Path::new("standard output"), &error)),
        }
    }
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Self::outcome(io::stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Self::outcome(io::stdout().flush(), ())
    }
}

pub fn print(text: &str) -> Result<(), Failure> {
    StandardOutput
        .write_all(text.as_bytes())
        .and_then(|()| StandardOutput.flush())
        .map_err(Failure::usage)
}

/// Whoever is lent a writer does not know its file, so its errors name that themselves.
fn cannot_write(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("cannot write {}: {error}", path.display()),
    )
}

/// A file that takes its place only when it is complete.
pub struct Output {
    path: PathBuf,
    file: BufWriter<File>,
    /// The draft, and where it goes. A device or a pipe is written directly and has none.
    draft: Option<(TempPath, PathBuf)>,
}

impl Output {
    /// `others` are the files that the command reads or writes besides, which this must not replace.
    pub fn create(path: &Path, others: &[&Path]) -> Result<Self, Failure> {
        let failure = |error: io::Error| Failure::cannot("write", path, error.kind());
        let (file, draft) = if fs::metadata(path).is_ok_and(|found| !found.is_file())
            || path.starts_with("/dev") && !path.starts_with("/dev/shm")
        {
            (
                File::options().append(true).open(path).map_err(failure)?,
                None,
            )
        } else {
            let target = resolved(path);
            if others.iter().any(|other| resolved(other) == target) {
                return Err(Failure::cannot(
                    "write",
                    path,
                    "the command already uses that file",
                ));
            }
            replaced::refuse_key(&target).map_err(|error| Failure::cannot("write", path, error))?;
            let (file, draft) = draft_beside(&target).map_err(failure)?;
            (file, Some((draft, target)))
        };
        Ok(Self {
            path: path.to_owned(),
            file: BufWriter::new(file),
            draft,
        })
    }

    pub fn commit_with(mut self, bytes: &[u8]) -> Result<(), Failure> {
        self.write_all(bytes).map_err(Failure::usage)?;
        self.commit()
    }

    pub fn commit(self) -> Result<(), Failure> {
        let (path, mut backup) = (self.path.clone(), None);
        self.commit_if(|old, new| {
            backup = replaced::back_up(old, new).map_err(|error| {
                io::Error::other(format!("what is there cannot be backed up: {error}"))
            })?;
            Ok(true)
        })?;
        if let Some(backup) = backup {
            remark(format_args!(
                "what was in {} is kept in {}",
                path.display(),
                backup.display()
            ));
        }
        Ok(())
    }

    /// Asks about the old file and the draft at the last moment, when the slow work is done, and says what came of it.
    fn commit_if(
        self,
        may_go: impl FnOnce(&Path, &Path) -> io::Result<bool>,
    ) -> Result<bool, Failure> {
        let commit = || {
            let file = self.file.into_inner()?;
            if let Some((draft, target)) = self.draft {
                file.sync_all()?;
                replaced::refuse_key(&target)?;
                if !may_go(&target, &draft)? {
                    return Ok(false);
                }
                draft.persist(target)?;
            }
            io::Result::Ok(true)
        };
        commit().map_err(|error| Failure::cannot("write", &self.path, error))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file
            .write(bytes)
            .map_err(|error| cannot_write(&self.path, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file
            .flush()
            .map_err(|error| cannot_write(&self.path, &error))
    }
}

/// Writes a whole file.
pub fn save(path: &Path, bytes: &[u8], others: &[&Path]) -> Result<(), Failure> {
    Output::create(path, others)?.commit_with(bytes)
}

/// Rewrites a user's own file if it still holds `old`, and says whether it did.
pub fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<bool, Failure> {
    if fs::metadata(path).is_ok_and(|it| it.permissions().readonly()) {
        return Err(Failure::cannot("write", path, "it is read-only"));
    }
    let mut output = Output::create(path, &[])?;
    output.write_all(new).map_err(Failure::usage)?;
    output.commit_if(|target, _| Ok(fs::read(target).is_ok_and(|now| now == old)))
}

/// Refuses to go on if any of these exists.
pub fn require_new(paths: &[PathBuf]) -> Result<(), Failure> {
    let taken = paths.iter().find(|path| path.symlink_metadata().is_ok());
    taken.map_or(Ok(()), |path| {
        Err(Failure::cannot(
            "write",
            path,
            "it exists; choose another name",
        ))
    })
}

/// A word or a path as it must be typed in a shell.
pub fn shell_word(word: impl AsRef<Path>) -> String {
    let text = word.as_ref().to_string_lossy();
    shlex::try_quote(&text).unwrap_or_default().into_owned()
}

/// Refuses a file name whose extension asks for a format other than the one that can be written.
pub fn require_extension(path: &Path, accepted: &[&str]) -> Result<(), Failure> {
    match path.extension() {
        Some(extension)
            if !accepted
                .iter()
                .any(|known| extension.eq_ignore_ascii_case(known)) =>
        {
            Err(Failure::cannot(
                "write",
                path,
                format_args!(
                    "the format goes by the extension, which must be .{}",
                    accepted.join(" or .")
                ),
            ))
        }
        _ => Ok(()),
    }
}

/// Through any symbolic link, so that the link stays one.
fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path)
        .or_else(|_| std::path::absolute(path))
        .unwrap_or_else(|_| path.to_owned())
}

fn draft_beside(target: &Path) -> io::Result<(File, TempPath)> {
    let folder = target.parent().unwrap_or(Path::new("."));
    // Made by hand, because a temporary file would be readable by its owner alone.
    let draft = tempfile::Builder::new()
        .prefix(".missionc-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(target) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok(draft.into_parts())
}
