//! Which column of a weather file holds what, and in which unit.

use missionc_input::sheet::{Heading, excerpt};

use super::{Hints, Unclear};

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Time,
    Date,
    Wind(Part),
    Gust,
    Current(Part),
}

/// One of the figures that give a wind or a current.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Speed,
    From,
    Toward,
    East,
    North,
}

/// The project's own headings, which are also the keys of `columns`.
pub(crate) const ROLES: [(&str, Role); 13] = [
    ("time", Role::Time),
    ("date", Role::Date),
    ("wind_speed", Role::Wind(Part::Speed)),
    ("wind_from", Role::Wind(Part::From)),
    ("wind_toward", Role::Wind(Part::Toward)),
    ("wind_east", Role::Wind(Part::East)),
    ("wind_north", Role::Wind(Part::North)),
    ("gust", Role::Gust),
    ("current_speed", Role::Current(Part::Speed)),
    ("current_from", Role::Current(Part::From)),
    ("current_toward", Role::Current(Part::Toward)),
    ("current_east", Role::Current(Part::East)),
    ("current_north", Role::Current(Part::North)),
];

const KNOT: f64 = 1852.0 / 3600.0;
/// Each spelling without its marks, and the m/s that it stands for.
const SPEED_UNITS: [(&[&str], f64); 6] = [
    (
        &[
            "ms",
            "ms1",
            "mps",
            "msec",
            "meterspersecond",
            "metrespersecond",
            "metersecond",
            "meterssecond",
            "metersecond1",
        ],
        1.0,
    ),
    (&["kn", "kt", "kts", "knot", "knots"], KNOT),
    (&["kmh", "kmh1", "kph", "kmhr"], 1.0 / 3.6),
    (&["mph", "mih", "milesperhour"], 0.44704),
    (&["cms", "cms1", "cmsec"], 0.01),
    (&["fts", "fps", "ftsec"], 0.3048),
];

/// The m/s of a unit of speed, however it is spelt.
pub(crate) fn speed_unit(text: &str) -> Option<f64> {
    let plain = text.to_lowercase().replace('¹', "1");
    let bare: String = plain.chars().filter(char::is_ascii_alphanumeric).collect();
    let known = SPEED_UNITS.iter().find(|it| it.0.contains(&bare.as_str()));
    known.map(|&(_, size)| size)
}

/// In brackets, or as the last words of the name.
fn stated_speed_unit(heading: &Heading) -> Option<f64> {
    let endings = (1..heading.words.len()).map(|first| heading.words[first..].concat());
    let mut spellings = std::iter::once(heading.unit.clone()).chain(endings);
    spellings.find_map(|it| speed_unit(&it))
}

fn role(heading: &Heading) -> Option<Role> {
    let (name, has) = (heading.name(), |words: &[&str]| heading.has(words));
    let starts = |words: &[&str]| words.iter().any(|word| name.starts_with(word));
    let is_an_angle = heading.unit.starts_with("deg") || heading.unit.starts_with('°');
    let part = |plain: Part| match () {
        () if has(&["u", "east", "eastward"]) => Some(Part::East),
        () if has(&["v", "north", "northward"]) => Some(Part::North),
        () if has(&["to", "toward", "towards"]) => Some(Part::Toward),
        () if has(&["from"]) || heading.unit.contains("from") => Some(Part::From),
        () if heading.unit.contains("toward") => Some(Part::Toward),
        () if name.contains("dir")
            || has(&["deg", "degree", "degrees", "bearing", "set"])
            || is_an_angle =>
        {
            Some(plain)
        }
        () if ["spe", "spd", "vel", "rate", "drift"]
            .iter()
            .any(|it| name.contains(it)) =>
        {
            Some(Part::Speed)
        }
        () => (heading.words.len() == 1 && has(&["wind", "current"])
            || stated_speed_unit(heading).is_some())
        .then_some(Part::Speed),
    };
    match name.as_str() {
        "wspd" | "ws" | "tws" | "sknt" => Some(Role::Wind(Part::Speed)),
        "wdir" | "wd" | "twd" | "drct" => Some(Role::Wind(Part::From)),
        "u10" => Some(Role::Wind(Part::East)),
        "v10" => Some(Role::Wind(Part::North)),
        "gst" | "wpgt" => Some(Role::Gust),
        "cspd" | "drift" => Some(Role::Current(Part::Speed)),
        "cdir" | "set" => Some(Role::Current(Part::Toward)),
        "uo" => Some(Role::Current(Part::East)),
        "vo" => Some(Role::Current(Part::North)),
        "t" | "ts" | "dt" | "valid" | "when" => Some(Role::Time),
        _ if has(&[
            "wave", "waves", "swell", "chill", "qc", "flag", "quality", "zone", "timezone", "std",
            "apparent",
        ]) =>
        {
            None
        }
        _ if name.contains("gust") => {
            (!name.contains("dir") && !name.contains("time")).then_some(Role::Gust)
        }
        // Meteorology names where a wind comes from, and oceanography where a current goes.
        _ if name.contains("wind") => part(Part::From).map(Role::Wind),
        _ if starts(&["current", "seawater", "stream", "tidalstream"])
            || has(&["current", "cur", "curr", "water"]) =>
        {
            part(Part::Toward).map(Role::Current)
        }
        _ if starts(&["time", "datetime", "elapsed", "validtime"])
            || has(&["time", "timestamp", "datetime", "utc"]) && !has(&["date", "offset"]) =>
        {
            Some(Role::Time)
        }
        _ if has(&["date"]) => Some(Role::Date),
        _ => None,
    }
}

/// A column that is used.
#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    pub index: usize,
    pub heading: &'a Heading,
}

impl Column<'_> {
    /// The m/s of its numbers. The project's own headings are in m/s unless something says otherwise.
    pub fn speed_unit(self, hints: &Hints) -> Result<f64, Unclear> {
        let heading = self.heading;
        let is_own = ROLES.iter().any(|it| {
            it.0.replace('_', "") == heading.name()
                && (heading.words.len() > 1 || it.1 == Role::Gust)
        });
        let assumed = (is_own && heading.unit.is_empty()).then_some(1.0);
        let size = stated_speed_unit(heading).or(hints.speed_unit).or(assumed);
        size.ok_or_else(|| {
            Unclear::new(
                format!("`{}` has no unit that is known", excerpt(&heading.text)),
                "add `speed_unit = \"kn\"` to [weather], or m/s, km/h, mph, cm/s or ft/s",
            )
        })
    }
}

pub(super) struct Columns<'a> {
    headings: &'a [Heading],
    roles: Vec<Option<Role>>,
}

impl<'a> Columns<'a> {
    fn guessed(headings: &'a [Heading], hints: &Hints) -> Self {
        let role = |heading: &Heading| {
            let named = hints.columns.iter().find(|it| names(&it.1, heading));
            let is_free = |role: &Role| hints.columns.iter().all(|it| it.0 != *role);
            named.map(|it| it.0).or(role(heading).filter(is_free))
        };
        let roles = headings.iter().map(role).collect();
        Self { headings, roles }
    }

    pub fn is_header(headings: &[Heading], hints: &Hints) -> bool {
        let columns = Columns::guessed(headings, hints);
        let mut roles = columns.roles.iter().flatten();
        let is_time = |role: &Role| matches!(role, Role::Time | Role::Date);
        // A title may well mention both, but not in two columns of a few words.
        headings.iter().all(|it| it.words.len() < 12)
            && (roles.clone().any(is_time) || !columns.calendar().is_empty())
            && roles.any(|role| !is_time(role))
    }

    pub fn new(headings: &'a [Heading], hints: &Hints) -> Result<Self, Unclear> {
        let is_missing = |name: &&String| !headings.iter().any(|it| names(name, it));
        match hints.columns.iter().map(|it| &it.1).find(is_missing) {
            Some(name) => Err(Unclear::new(
                format!("there is no column `{name}`"),
                "`columns` takes each heading as the file has it",
            )),
            None => Ok(Self::guessed(headings, hints)),
        }
    }

    fn all(&self) -> impl Iterator<Item = Column<'a>> + use<'a> {
        let numbered = self.headings.iter().enumerate();
        numbered.map(|(index, heading)| Column { index, heading })
    }

    /// The one column that holds `role`.
    pub fn find(&self, role: Role) -> Result<Option<Column<'a>>, Unclear> {
        let mut found = self.all().filter(|it| self.roles[it.index] == Some(role));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                let key = ROLES.iter().find(|it| it.1 == role).map_or("", |it| it.0);
                let [first, second] = [first, second].map(|it| excerpt(&it.heading.text));
                Err(Unclear::new(
                    format!("both `{first}` and `{second}` could be `{key}`"),
                    "choose in [weather], as in `columns = { wind_speed = \"…\" }`",
                ))
            }
            (first, _) => Ok(first),
        }
    }

    /// Year, month, day, hour and perhaps minute, as buoys give them. Or just a count of hours, minutes or seconds.
    pub fn calendar(&self) -> Vec<Column<'a>> {
        const PARTS: [&[&str]; 5] = [
            &["yy", "yyyy", "yr", "year"],
            &["mm", "mo", "month"],
            &["dd", "dy", "day"],
            &["hh", "hr", "hour"],
            &["mm", "mn", "min", "minute"],
        ];
        const COUNTS: [&str; 7] = ["h", "hour", "hours", "min", "minute", "minutes", "seconds"];
        let is_among =
            |it: &Column<'_>, names: &[&str]| names.contains(&it.heading.name().as_str());
        let mut columns = self.all();
        let parts = PARTS
            .iter()
            .map_while(|names| columns.find(|it| is_among(it, names)));
        match parts.collect::<Vec<_>>() {
            parts if parts.len() >= 4 => parts,
            _ => self
                .all()
                .filter(|it| is_among(it, &COUNTS))
                .take(1)
                .collect(),
        }
    }
}

/// Whether a name from the scenario means this heading. It may leave the unit out.
fn names(name: &str, heading: &Heading) -> bool {
    let named = Heading::new(name);
    named.words == heading.words && (named.unit.is_empty() || named.unit == heading.unit)
}
