//! The folder of the only programs that a mission may start.

use std::fs;
use std::path::{Path, PathBuf};

use missionc_input::nearest;
use missionc_runtime::Plan;
use rustix::fs::{Access, access};

/// Why a program cannot be started.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ProgramDirectoryError {
    #[error("the mission runs `{0}`, and boat.toml names no `externals_dir`")]
    NoShelf(String),
    #[error("`{0}` is a path; a mission names a program in the externals folder by its name alone")]
    Path(String),
    #[error("there is no program `{name}` in {}{}", folder.display(), meant.as_ref().map_or(String::new(), |meant| format!("; did you mean `{meant}`?")))]
    Missing {
        name: String,
        folder: PathBuf,
        meant: Option<String>,
    },
    #[error("{} cannot be run; `chmod +x` it", .0.display())]
    NotExecutable(PathBuf),
}

/// The programs that a mission may start: the executable files of one folder.
#[derive(Clone, Debug, Default)]
pub struct ProgramDirectory(Option<PathBuf>);

impl ProgramDirectory {
    /// The programs in `folder`. The default has none.
    pub fn new(folder: &Path) -> Self {
        // Programs run in another working directory.
        Self(Some(
            std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned()),
        ))
    }

    /// The file that a command's first word names.
    ///
    /// # Errors
    /// When it is not one of these programs.
    pub fn find(&self, word: &str) -> Result<PathBuf, ProgramDirectoryError> {
        let name = word.strip_prefix("./").unwrap_or(word);
        let folder = self
            .0
            .as_ref()
            .ok_or_else(|| ProgramDirectoryError::NoShelf(word.to_owned()))?;
        if name.contains('/') {
            return Err(ProgramDirectoryError::Path(word.to_owned()));
        }
        let path = folder.join(name);
        if !path.is_file() {
            let entries = fs::read_dir(folder).into_iter().flatten().flatten();
            let names: Vec<_> = entries
                .filter_map(|entry| entry.file_name().into_string().ok())
                .collect();
            let meant = nearest(
                name,
                names
                    .iter()
                    .map(String::as_str)
                    .filter(|known| *known != name),
            )
            .map(str::to_owned);
            return Err(ProgramDirectoryError::Missing {
                name: name.to_owned(),
                folder: folder.clone(),
                meant,
            });
        }
        match access(&path, Access::EXEC_OK) {
            Ok(()) => Ok(path),
            Err(_) => Err(ProgramDirectoryError::NotExecutable(path)),
        }
    }

    /// Whether it has every program of a mission.
    ///
    /// # Errors
    /// The first that it lacks.
    pub fn check(&self, plan: &Plan) -> Result<(), ProgramDirectoryError> {
        let mut programs = plan.commands().iter().filter_map(|words| words.first());
        programs.try_for_each(|word| self.find(word).map(drop))
    }
}
