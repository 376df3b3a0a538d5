//! What a row of the table can say.

/// All that the other crates need to know of a channel.
#[derive(Clone, Copy, Debug)]
pub struct ChannelInfo {
    /// Its name in missions, logs and `status`.
    pub name: &'static str,
    /// The symbol of its unit. It is empty for a plain number.
    pub unit: &'static str,
    /// What it measures.
    pub meaning: &'static str,
    /// Where its values come from.
    pub source: Source,
    /// The counts in one unit that a log keeps of a reading.
    pub log_scale: f64,
    /// The status register in which a mission reads it.
    pub register: Option<RegisterInfo>,
    /// The seconds of silence after which a sensor that has spoken raises an alarm.
    pub stale_after: Option<u32>,
    /// How a scenario sets it, if it measures the surroundings and not the vehicle.
    pub scenario: Option<ScenarioKey>,
}

/// Where a channel's values come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// An instrument, whose reading is used as it is. It is dropped unless it lies between these two.
    Sensor(f64, f64),
    /// A reading that has a type of its own, such as a part of a fix. The navigator judges it.
    Navigation,
    /// The navigator, which works it out from readings.
    Estimate,
    /// The runtime, from the mission's progress.
    Runtime,
}

/// A channel's place among the status registers.
#[derive(Clone, Copy, Debug)]
pub struct RegisterInfo {
    /// The `N` of `iN`.
    pub index: u8,
    /// Raw counts in one unit.
    pub scale: i32,
    /// Whether its name gives the raw count too. A mission's numbers are too coarse for a position in degrees.
    pub is_whole: bool,
}

/// A key of a scenario file.
#[derive(Clone, Copy, Debug)]
pub struct ScenarioKey {
    /// The table that it is in.
    pub table: &'static str,
    /// Its name there.
    pub key: &'static str,
    /// What the simulated sensor reads when the scenario does not say.
    pub usual: f64,
}

type Text = &'static str;

const fn row(name: Text, unit: Text, meaning: Text, source: Source) -> ChannelInfo {
    ChannelInfo {
        name,
        unit,
        meaning,
        source,
        log_scale: 1e4,
        register: None,
        stale_after: None,
        scenario: None,
    }
}

pub(crate) const fn sensor(
    name: Text,
    unit: Text,
    least: f64,
    most: f64,
    meaning: Text,
) -> ChannelInfo {
    row(name, unit, meaning, Source::Sensor(least, most))
}

pub(crate) const fn navigation(name: Text, unit: Text, meaning: Text) -> ChannelInfo {
    row(name, unit, meaning, Source::Navigation)
}

pub(crate) const fn estimate(name: Text, unit: Text, meaning: Text) -> ChannelInfo {
    row(name, unit, meaning, Source::Estimate)
}

pub(crate) const fn runtime(name: Text, unit: Text, meaning: Text) -> ChannelInfo {
    row(name, unit, meaning, Source::Runtime)
}

impl ChannelInfo {
    pub(crate) const fn log_scale(self, log_scale: f64) -> Self {
        Self { log_scale, ..self }
    }

    pub(crate) const fn register(self, index: u8, scale: i32) -> Self {
        Self {
            register: Some(RegisterInfo {
                index,
                scale,
                is_whole: false,
            }),
            ..self
        }
    }

    pub(crate) const fn whole_register(self, index: u8, scale: i32) -> Self {
        Self {
            register: Some(RegisterInfo {
                index,
                scale,
                is_whole: true,
            }),
            ..self
        }
    }

    pub(crate) const fn stale_after(self, seconds: u32) -> Self {
        Self {
            stale_after: Some(seconds),
            ..self
        }
    }

    pub(crate) const fn in_scenario(self, table: Text, key: Text, usual: f64) -> Self {
        Self {
            scenario: Some(ScenarioKey { table, key, usual }),
            ..self
        }
    }
}
