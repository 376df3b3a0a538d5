//! The profile that a fit gives.

use missionc_vehicles::{Parameter, profile_file};

use crate::{Error, Estimate, Recording, fit};

/// A recording's coefficients, sorted into those that it determines and those that it does not.
pub struct FittedProfile {
    /// The profile file, unless no coefficient is determined.
    pub text: Option<String>,
    /// Each coefficient that is determined, as `key = value`.
    pub values: Vec<String>,
    /// A sentence for each that is not.
    pub warnings: Vec<String>,
}

impl FittedProfile {
    /// Fits the recording.
    ///
    /// # Errors
    /// As [`fit`].
    pub fn of(recording: &Recording) -> Result<Self, Error> {
        let (found, missed): (Vec<_>, Vec<_>) = fit(recording)?
            .into_iter()
            .partition(|it| it.is_determined());
        let warning = |it: &Estimate| {
            format!(
                "the log cannot determine {}, which is left as it was; that needs more {}, or less noise",
                it.key, it.needs
            )
        };
        let warnings: Vec<_> = missed.iter().map(warning).collect();
        let fitted = recording.vehicle.with(
            &found
                .iter()
                .map(|it| (it.key, it.value))
                .collect::<Vec<_>>(),
        );
        let changes = profile_file::changes(&fitted);
        let comment = |parameter: &Parameter| match found.iter().find(|it| it.key == parameter.key)
        {
            Some(estimate) => Some(format!(
                "fitted, to within {:.1} %",
                (1000.0 * estimate.doubt).ceil() / 10.0
            )),
            None => changes.contains(parameter).then(|| "as it was".to_owned()),
        };
        let notes: String = warnings
            .iter()
            .map(|warning| format!("# Note: {warning}.\n"))
            .collect();
        Ok(Self {
            text: (!found.is_empty()).then(|| profile_file::write(&fitted, comment) + &notes),
            values: found
                .iter()
                .map(|it| format!("{} = {}", it.key, it.value))
                .collect(),
            warnings,
        })
    }
}
