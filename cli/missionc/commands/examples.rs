//! The files that the manual's commands use, for those who have no checkout.

use std::fs;
use std::path::Path;

use crate::failure::{Failure, remark};
use crate::output;

macro_rules! embed {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../../", $path))),)*]
    };
}

/// Named one by one, so that a key or a log that lies beside them never gets into the binary.
const FILES: &[(&str, &str)] = embed![
    "deploy/bin/sound",
    "deploy/boat.toml",
    "deploy/missiond.service",
    "missions/calibration.mission",
    "missions/cast.mission",
    "missions/follow-tag.mission",
    "missions/follow-tag.toml",
    "missions/papers/biwako8-1.toml",
    "missions/papers/biwako8-2.toml",
    "missions/papers/biwako8-3.toml",
    "missions/papers/biwako8-4.toml",
    "missions/papers/biwako8-square.mission",
    "missions/papers/biwako8-station.mission",
    "missions/papers/huauv-cube.mission",
    "missions/papers/huauv-worlds.toml",
    "missions/papers/lutra-1.toml",
    "missions/papers/lutra-2.toml",
    "missions/papers/lutra-3.toml",
    "missions/papers/lutra-4.toml",
    "missions/papers/lutra-5.toml",
    "missions/papers/lutra-6.toml",
    "missions/papers/lutra-7.toml",
    "missions/papers/lutra-circle.mission",
    "missions/papers/lutra-leg.mission",
    "missions/papers/lutra-line.mission",
    "missions/papers/lutra-spin.mission",
    "missions/papers/modboat-1.mission",
    "missions/papers/modboat-2.mission",
    "missions/papers/modboat-3.mission",
    "missions/papers/modboat-4.mission",
    "missions/pier-inspection.mission",
    "missions/pier-inspection.toml",
    "missions/profiles/ring.toml",
    "missions/regatta.mission",
    "missions/reservoir.mission",
    "missions/sampling-survey.mission",
    "missions/sea-breeze.toml",
    "missions/square.mission",
    "missions/tank.mission",
    "missions/tank.toml",
    "missions/tomorrow.csv",
    "missions/tomorrow.toml",
    "missions/virtual-mooring.mission",
];

pub fn examples(folder: &Path) -> Result<(), Failure> {
    let paths: Vec<_> = FILES.iter().map(|(name, _)| folder.join(name)).collect();
    output::require_new(&paths)?;
    for (path, (_, text)) in paths.iter().zip(FILES) {
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|error| Failure::cannot("make", parent, error))?;
        output::save(path, text.as_bytes(), &[])?;
        #[cfg(unix)]
        if text.starts_with("#!") {
            use std::os::unix::fs::PermissionsExt;
            fs::set_permissions(path, fs::Permissions::from_mode(0o755))
                .map_err(|error| Failure::cannot("write", path, error))?;
        }
    }
    remark(format_args!(
        "wrote {} files: missions and scenarios in missions/, and a simulated boat's settings in deploy/. Next:\n  \
        cd {}\n  \
        missionc sim missions/sampling-survey.mission --scenario missions/sea-breeze.toml --report survey.html",
        FILES.len(),
        output::shell_word(folder)
    ));
    Ok(())
}
