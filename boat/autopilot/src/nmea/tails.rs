//! The sentences that carry a cycle to docked boats, and their tails' angles back.
//!
//! A large lattice needs several of each. They go round and round, so a lost one is made up for.

use std::sync::Arc;

use missionc_vehicles::{Cycle, Stroke};

use super::own::Thousandths;
use super::{Fields, write_sentence};

/// One kind of sentence. After its name come a number, the first boat, and so many values for each boat.
struct Kind {
    name: &'static str,
    values_each: usize,
    /// As many as fit in 82 bytes.
    boats_each: usize,
    /// The ticks in which all boats get their turn.
    ticks: usize,
}

const STROKES: Kind = Kind {
    name: "PMSNT",
    values_each: 3,
    boats_each: 2,
    ticks: 8,
};
const ANGLES: Kind = Kind {
    name: "PMSNR",
    values_each: 1,
    boats_each: 8,
    ticks: 4,
};
const LONGEST_STROKES: usize = 63;

impl Kind {
    /// Two are little for any line, and take a small lattice in one tick.
    fn sentences_a_tick(&self, boats: usize) -> usize {
        let all = boats.div_ceil(self.boats_each);
        all.div_ceil(self.ticks).max(2).min(all)
    }

    fn write_turn(&self, out: &mut Vec<u8>, number: u16, values: &[f64], turn: usize) {
        let count = self.sentences_a_tick(values.len() / self.values_each);
        let sentences = values
            .chunks(self.values_each * self.boats_each)
            .enumerate();
        let skipped = turn.wrapping_mul(count) % sentences.len().max(1);
        for (index, values) in sentences.cycle().skip(skipped).take(count) {
            let fields: String = values
                .iter()
                .map(|&it| format!(",{}", Thousandths(it)))
                .collect();
            write_sentence(
                out,
                &format!("{},{number},{}{fields}", self.name, index * self.boats_each),
            );
        }
    }
}

/// The bytes a tick that so many boats' cycles take.
pub(crate) fn bytes_a_tick(boats: usize) -> usize {
    STROKES.sentences_a_tick(boats) * LONGEST_STROKES
}

/// Writes the part of `cycle` whose turn it is, so many ticks after the first.
pub fn write_cycle(out: &mut Vec<u8>, cycle: &Cycle, ticks: usize) {
    let values = cycle
        .strokes
        .iter()
        .flat_map(|it| [it.centre, it.amplitude, it.turn]);
    STROKES.write_turn(out, cycle.number, &values.collect::<Vec<_>>(), ticks);
}

/// The same for a report of tails at rest. Its number changes when they have moved.
pub fn write_tails(out: &mut Vec<u8>, number: u16, angles: &[f64], ticks: usize) {
    ANGLES.write_turn(out, number, angles, ticks);
}

/// Gathers the sentences of one number, until every boat's values have come.
pub struct Gatherer {
    boats: usize,
    number: Option<u16>,
    values: Vec<Option<f64>>,
}

impl Gatherer {
    /// For a lattice of so many boats. Use one for each kind of sentence.
    pub fn new(boats: usize) -> Self {
        Self {
            boats,
            number: None,
            values: Vec::new(),
        }
    }

    /// Forgets what has come so far.
    pub fn clear(&mut self) {
        self.number = None;
    }

    /// The cycle that this sentence completes.
    pub fn cycle(&mut self, fields: &Fields<'_>) -> Option<Arc<Cycle>> {
        let (number, values) = self.take(&STROKES, fields)?;
        let stroke = |&[centre, amplitude, turn]: &[f64; 3]| Stroke {
            centre,
            amplitude,
            turn,
        };
        let strokes = values.as_chunks().0.iter().map(stroke).collect();
        Some(Arc::new(Cycle { number, strokes }))
    }

    /// The report of angles that this sentence completes.
    pub fn tails(&mut self, fields: &Fields<'_>) -> Option<Arc<[f64]>> {
        Some(self.take(&ANGLES, fields)?.1.into())
    }

    fn take(&mut self, kind: &Kind, fields: &Fields<'_>) -> Option<(u16, Vec<f64>)> {
        (fields.text(0) == kind.name).then_some(())?;
        let (number, first) = (
            fields.text(1).parse().ok()?,
            fields.text(2).parse::<u16>().ok()?,
        );
        let angle = |index| fields.number(index).filter(|radians| radians.abs() < 7.0);
        let given: Vec<_> = (3..=fields.count()).map(angle).collect();
        if self.number.replace(number) != Some(number) {
            self.values = vec![None; self.boats * kind.values_each];
        }
        let start = usize::from(first) * kind.values_each;
        self.values
            .get_mut(start..start + given.len())?
            .copy_from_slice(&given);
        let whole = self.values.iter().copied().collect::<Option<_>>()?;
        self.clear();
        Some((number, whole))
    }
}
