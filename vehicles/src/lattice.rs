//! Which sites of a square grid hold a docked boat.

use missionc_geometry::Point;

/// Why rows of text are no lattice.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum LatticeError {
    #[error("row {row} has {found:?}, and a site is `#` for a boat or `.` for none")]
    Symbol { row: usize, found: char },
    #[error("it takes at least {least} boats to move in every direction, and this lattice has {0}", least = Lattice::FEWEST)]
    TooFew(usize),
    #[error("a lattice has at most {most} boats, and this one has {0}", most = Lattice::MOST)]
    TooMany(usize),
    #[error(
        "the lattice is disconnected: no chain of boats, side by side, joins the first to the one in row {row}, column {column}"
    )]
    Disconnected { row: usize, column: usize },
}

/// A connected set of boats, numbered row by row from the bow and from the port side.
#[derive(Clone, Debug, PartialEq)]
pub struct Lattice {
    rows: Vec<String>,
    sites: Vec<Point>,
    neighbours: Vec<[Option<u16>; 4]>,
}

impl Lattice {
    /// The fewest boats that are holonomic.
    pub const FEWEST: usize = 3;
    /// The most boats.
    pub const MOST: usize = 1024;

    /// Reads rows such as `"##."`, the first foremost.
    ///
    /// # Errors
    /// When they are not one vehicle that can move in every direction.
    pub fn new(rows: &[impl AsRef<str>]) -> Result<Self, LatticeError> {
        let cells = cells(rows)?;
        match cells.len() {
            count @ ..Self::FEWEST => return Err(LatticeError::TooFew(count)),
            count if count > Self::MOST => return Err(LatticeError::TooMany(count)),
            _ => {}
        }
        let boat_at = |cell| Some(cells.binary_search(&cell).ok()? as u16);
        let around = |&(row, column): &(usize, usize)| {
            [
                (row, column + 1),
                (row - 1, column),
                (row, column - 1),
                (row + 1, column),
            ]
            .map(boat_at)
        };
        let site = |&(row, column): &(usize, usize)| Point::new(column as f64, -(row as f64));
        let centre = cells.iter().map(site).sum::<Point>() / cells.len() as f64;
        let lattice = Self {
            rows: rows.iter().map(|row| row.as_ref().to_owned()).collect(),
            sites: cells.iter().map(|cell| site(cell) - centre).collect(),
            neighbours: cells.iter().map(around).collect(),
        };
        match lattice.first_adrift().and_then(|boat| cells.get(boat)) {
            Some(&(row, column)) => Err(LatticeError::Disconnected { row, column }),
            None => Ok(lattice),
        }
    }

    fn first_adrift(&self) -> Option<usize> {
        let (mut is_joined, mut frontier) = (vec![false; self.boats()], vec![0]);
        while let Some(boat) = frontier.pop() {
            if !std::mem::replace(is_joined.get_mut(boat)?, true) {
                frontier.extend(self.neighbours(boat).map(|(other, _)| other));
            }
        }
        is_joined.iter().position(|is_joined| !is_joined)
    }

    /// The rows that it was read from.
    pub fn rows(&self) -> &[String] {
        &self.rows
    }

    /// The number of boats.
    pub fn boats(&self) -> usize {
        self.sites.len()
    }

    /// Each boat's place from the centre of mass, in boat widths to starboard (`x`) and forward (`y`).
    pub fn sites(&self) -> &[Point] {
        &self.sites
    }

    /// How many boats wide (`x`) and long (`y`) it is.
    pub fn extent(&self) -> Point {
        let sites = || self.sites.iter().copied();
        let span = sites().fold(Point::MIN, Point::max) - sites().fold(Point::MAX, Point::min);
        (span + 1.0).round()
    }

    /// The boats beside `boat`, each with its direction in quarter turns anticlockwise from starboard.
    pub fn neighbours(&self, boat: usize) -> impl Iterator<Item = (usize, u8)> + use<> {
        let around = self.neighbours.get(boat).copied().unwrap_or_default();
        (around.into_iter().zip(0..)).filter_map(|(other, side)| Some((other?.into(), side)))
    }

    /// Each two neighbours once, with the direction from the first to the second.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, u8)> {
        (0..self.boats()).flat_map(|boat| {
            let later = self
                .neighbours(boat)
                .filter(move |&(other, _)| other > boat);
            later.map(move |(other, side)| (boat, other, side))
        })
    }
}

/// The row and column of each boat, counted from 1.
fn cells(rows: &[impl AsRef<str>]) -> Result<Vec<(usize, usize)>, LatticeError> {
    let mut cells = Vec::new();
    for (text, row) in rows.iter().zip(1..) {
        for (symbol, column) in text.as_ref().chars().zip(1..) {
            match symbol {
                '#' => cells.push((row, column)),
                '.' | ' ' => {}
                found => return Err(LatticeError::Symbol { row, found }),
            }
        }
    }
    Ok(cells)
}
