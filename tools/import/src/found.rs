//! What the files hold, in terms that suit every format.

use missionc_geometry::Position;

/// A point with what is said of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spot {
    pub position: Position,
    pub name: String,
    pub label: String,
    /// Metres above the surface.
    pub altitude: f64,
}

impl Spot {
    pub fn at(position: Position) -> Self {
        Self {
            position,
            ..Self::default()
        }
    }

    pub fn named(self, name: impl ToString) -> Self {
        Self {
            name: name.to_string(),
            ..self
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Visit(Spot),
    /// An action as the language writes it, with no text from the file.
    Action(String),
    Scan {
        spacing: f64,
        corners: Vec<Position>,
    },
    /// With no count, for ever.
    Repeat(Option<u32>, Vec<Step>),
    /// Where the file has something that the mission has not.
    Warning(String),
}

pub(crate) struct Route {
    pub name: String,
    pub steps: Vec<Step>,
    /// Whether it was recorded, and so has far more points than it needs.
    pub is_track: bool,
}

/// What a file says that a polygon is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Unknown,
    SafeArea,
    KeepOut,
    Scan(Option<f64>),
}

impl Role {
    /// From the words that `missionc export` writes.
    pub fn named(kind: &str, spacing: Option<f64>) -> Self {
        match kind {
            "safe_area" => Self::SafeArea,
            "keep_out" => Self::KeepOut,
            "scan_area" => Self::Scan(spacing),
            _ => Self::Unknown,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Polygon {
    pub name: String,
    pub role: Role,
    /// No corner of any ring is given twice running.
    pub outer: Vec<Position>,
    pub holes: Vec<Vec<Position>>,
}

#[derive(Default)]
pub(crate) struct Found {
    pub routes: Vec<Route>,
    /// Those that stand alone.
    pub points: Vec<Spot>,
    pub polygons: Vec<Polygon>,
    pub home: Option<Spot>,
    pub warnings: Vec<String>,
}

impl Found {
    pub fn add_line(&mut self, name: &str, spots: Vec<Spot>, is_track: bool) {
        let steps: Vec<_> = spots.into_iter().map(Step::Visit).collect();
        let route = Route {
            name: name.to_owned(),
            steps,
            is_track,
        };
        self.routes
            .extend(Some(route).filter(|it| !it.steps.is_empty()));
    }

    /// The first ring is the outer one.
    pub fn add_polygon(&mut self, name: &str, role: Role, rings: Vec<Vec<Position>>) {
        let mut rings = rings.into_iter().map(|mut ring| {
            ring.dedup_by_key(|it| it.to_e7());
            if matches!(ring[..], [first, .., last] if first.to_e7() == last.to_e7()) {
                ring.pop();
            }
            ring
        });
        match rings.next().filter(|outer| !outer.is_empty()) {
            Some(outer) => self.polygons.push(Polygon {
                name: name.to_owned(),
                role,
                outer,
                holes: rings.collect(),
            }),
            None => self.warn("a polygon with no corners is left out"),
        }
    }

    /// Says it once, however often it is met.
    pub fn warn(&mut self, warning: impl ToString) {
        let warning = warning.to_string();
        if !self
            .warnings
            .iter()
            .rev()
            .take(100)
            .any(|it| *it == warning)
        {
            self.warnings.push(warning);
        }
    }
}

/// A position, if the numbers are one.
pub(crate) fn position(lat: f64, lon: f64) -> Result<Position, String> {
    let position = Position { lat, lon };
    let advice = match (Position { lat: lon, lon: lat }).is_on_globe() {
        true => "they may be the wrong way round",
        false => "they must be degrees on WGS-84, and not a grid's metres",
    };
    (position.is_on_globe().then_some(position))
        .ok_or_else(|| format!("latitude {lat} and longitude {lon} are off the globe; {advice}"))
}
