//! Which column holds what: by the header, or else by what the cells look like.

use missionc_input::Axis;
use missionc_input::sheet::{Heading, Row};

use super::cell::{degrees, halves, is_coordinate};

const LATITUDE: [&str; 8] = [
    "lat",
    "latitude",
    "latitud",
    "latitudine",
    "breite",
    "breitengrad",
    "latdd",
    "latdeg",
];
const LONGITUDE: [&str; 11] = [
    "lon",
    "long",
    "lng",
    "longitude",
    "longitud",
    "longitudine",
    "länge",
    "laenge",
    "längengrad",
    "londd",
    "londeg",
];
const BOTH: [&str; 9] = [
    "position",
    "coordinates",
    "coordinate",
    "coords",
    "location",
    "gps",
    "latlon",
    "latlng",
    "latlong",
];
const NAME: [&str; 12] = [
    "name", "station", "waypoint", "site", "wpt", "wp", "point", "nom", "nome", "nombre", "title",
    "id",
];
const LABEL: [&str; 9] = [
    "label",
    "description",
    "desc",
    "comment",
    "comments",
    "note",
    "notes",
    "remark",
    "remarks",
];

/// Where a row has one coordinate.
#[derive(Clone, Default)]
pub(super) struct Part {
    pub column: usize,
    /// Which half, of a cell that holds both.
    pub half: Option<usize>,
    /// Those of minutes and then seconds.
    pub finer: Vec<usize>,
    /// The letter that the heading gives every value.
    pub hemisphere: Option<char>,
}

#[derive(Default)]
pub(super) struct Columns {
    pub parts: [Part; 2],
    /// Whether the first part is known to be the latitude.
    pub is_ordered: bool,
    pub name: Option<usize>,
    pub label: Option<usize>,
    /// Empty if there is no header.
    pub headings: Vec<Heading>,
}

impl Columns {
    pub fn of_header(row: &Row) -> Result<Option<Self>, String> {
        let headings: Vec<_> = row.cells.iter().map(|it| Heading::new(it)).collect();
        // A title is longer than a heading, and a row of data has a position.
        let with = |words: &[&str]| {
            Vec::from_iter(
                (0..headings.len())
                    .filter(|&it| headings[it].has(words) && headings[it].words.len() <= 5),
            )
        };
        let exactly = |name: &str| Vec::from_iter(headings.iter().position(|it| it.name() == name));
        let whole = |column, half| Part {
            column,
            half: Some(half),
            ..Part::default()
        };
        let (lat, lon) = (with(&LATITUDE), with(&LONGITUDE));
        let (parts, is_ordered) = match (
            &lat[..],
            &lon[..],
            &exactly("x")[..],
            &exactly("y")[..],
            &with(&BOTH)[..],
        ) {
            _ if Self::of_data(row).is_some() => return Ok(None),
            ([a], [b], ..) | ([], [], [], [], [a @ b]) if a == b && headings.len() > 1 => {
                ([whole(*a, 0), whole(*a, 1)], false)
            }
            ([a, ..], [b, ..], ..) if a != b => {
                ([part(&lat, &headings)?, part(&lon, &headings)?], true)
            }
            (_, _, [x], [y], _) => (
                [
                    part(&[*x.min(y)], &headings)?,
                    part(&[*x.max(y)], &headings)?,
                ],
                false,
            ),
            _ => return Ok(None),
        };
        let is_free = |column: &usize| {
            parts
                .iter()
                .all(|it| it.column != *column && !it.finer.contains(column))
        };
        let first = |names: &[&str]| {
            names
                .iter()
                .find_map(|name| with(&[name]).into_iter().find(is_free))
        };
        let (name, label) = (first(&NAME), first(&LABEL));
        Ok(Some(Self {
            name: name.or(label),
            label: label.filter(|_| name.is_some()),
            parts,
            is_ordered,
            headings,
        }))
    }

    /// The first two cells running that have decimals or marks, since a row's number has none.
    pub fn of_data(row: &Row) -> Option<Self> {
        let is_precise = |cell: &String| is_coordinate(cell) && cell.parse::<i64>().is_err();
        let side_by_side = row
            .cells
            .windows(2)
            .position(|it| it.iter().all(is_precise));
        let is_pair = matches!(&row.cells[..], [a, b] if is_coordinate(a) && is_coordinate(b));
        let column = side_by_side.or(is_pair.then_some(0))?;
        let parts = [column, column + 1].map(|column| Part {
            column,
            ..Part::default()
        });
        let mut others = (0..row.cells.len()).filter(|it| !(column..column + 2).contains(it));
        let name = others
            .clone()
            .find(|&it| !is_coordinate(&row.cells[it]))
            .or(others.next().filter(|_| column > 0));
        Some(Self {
            parts,
            name,
            ..Self::default()
        })
    }

    /// The headings of the columns that nothing is taken from.
    pub fn unused(&self) -> Vec<&str> {
        let coordinates = self
            .parts
            .iter()
            .flat_map(|it| it.finer.iter().copied().chain([it.column]));
        let used: Vec<_> = coordinates.chain(self.name).chain(self.label).collect();
        let unused = self
            .headings
            .iter()
            .enumerate()
            .filter(|it| !used.contains(&it.0) && !it.1.text.is_empty());
        unused.map(|it| it.1.text.as_str()).collect()
    }
}

fn part(columns: &[usize], headings: &[Heading]) -> Result<Part, String> {
    let says = |column: usize, words: &[&str]| {
        headings[column].has(words) || Heading::new(&headings[column].unit).has(words)
    };
    let finer = [["min", "minutes"], ["sec", "seconds"]]
        .map(|words| columns[1..].iter().copied().find(|&it| says(it, &words)));
    let is_letter =
        |&column: &usize| says(column, &["hemisphere", "hem", "ns", "ew", "ref", "dir"]);
    let finer: Vec<_> = finer.into_iter().flatten().collect();
    if let Some(&other) = columns[1..]
        .iter()
        .find(|it| !finer.contains(it) && !is_letter(it))
    {
        return Err(format!(
            "both `{}` and `{}` could be meant; rename or remove one",
            headings[columns[0]].text, headings[other].text
        ));
    }
    let letters = [('N', "north"), ('S', "south"), ('E', "east"), ('W', "west")];
    let named = Vec::from_iter(
        letters
            .into_iter()
            .filter(|(_, word)| says(columns[0], &[word, &word[..1]])),
    );
    Ok(Part {
        column: columns[0],
        half: None,
        finer,
        hemisphere: named.first().filter(|_| named.len() == 1).map(|it| it.0),
    })
}

impl Part {
    /// Its text, put together from all that the row and the heading say.
    pub fn text(&self, row: &Row) -> Option<String> {
        let cell = row.cell(self.column)?;
        if let Some(half) = self.half {
            return Some(
                if let [both] = halves(cell)[..] {
                    both[half]
                } else {
                    cell.trim()
                }
                .to_owned(),
            )
            .filter(|it| it != cell || half == 0);
        }
        let mut words = vec![cell];
        words.extend(
            self.finer
                .iter()
                .map(|&column| row.cell(column).unwrap_or("0")),
        );
        let next = row.cell(
            self.finer
                .iter()
                .fold(self.column, |last, &it| last.max(it))
                + 1,
        );
        let own = next
            .filter(|it| it.len() == 1 && "NSEW".contains(&it.to_uppercase()))
            .and_then(|it| it.chars().next());
        let is_bare = !cell.contains(char::is_alphabetic)
            && degrees(cell, Axis::Longitude).is_ok_and(f64::is_sign_positive);
        let letter = own
            .or(self.hemisphere)
            .filter(|_| is_bare)
            .map(String::from)
            .unwrap_or_default();
        Some(words.join(" ") + &letter)
    }
}
