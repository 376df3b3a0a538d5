//! A simulated battery.

use crate::TICK;

const JOULES_A_WATT_HOUR: f64 = 3600.0;

/// A lithium battery, of four cells unless it is told otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Battery {
    cells: u8,
    capacity: f64,
    charge: f64,
    drawn: f64,
    power: f64,
}

impl Battery {
    pub(crate) fn new(watt_hours: f64, percent: f64) -> Self {
        let capacity = watt_hours * JOULES_A_WATT_HOUR;
        Self {
            cells: 4,
            capacity,
            charge: capacity * percent / 100.0,
            drawn: 0.0,
            power: 0.0,
        }
    }

    pub(crate) fn with_cells(self, cells: u8) -> Self {
        Self { cells, ..self }
    }

    /// Runs a `load` and takes a `supply`, both in watts, for one tick.
    pub(crate) fn run(&mut self, load: f64, supply: f64) {
        let available = self.charge + supply * TICK;
        let used = (load * TICK).min(available);
        self.charge = (available - used).min(self.capacity);
        self.drawn += used;
        self.power = used / TICK;
    }

    /// Whether it can drive nothing.
    pub fn is_flat(&self) -> bool {
        self.charge <= 0.0
    }

    /// Per cent of charge left.
    pub fn percent(&self) -> f64 {
        100.0 * self.charge / self.capacity
    }

    /// Volts, falling evenly from 4.2 to 3.3 a cell.
    pub fn voltage(&self) -> f64 {
        f64::from(self.cells) * (3.3 + 0.9 * self.charge / self.capacity)
    }

    /// Joules drawn so far. Solar charge is not taken off.
    pub fn drawn(&self) -> f64 {
        self.drawn
    }

    /// Watts being drawn.
    pub fn power(&self) -> f64 {
        self.power
    }
}
