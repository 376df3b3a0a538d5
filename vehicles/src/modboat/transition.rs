//! Gets every tail from where it is to where the next swing begins.
//!
//! Each tail turns one of two ways, and each constraint joins two neighbours. So this is 2-SAT.

use std::f64::consts::TAU;

use missionc_geometry::{Point, wrap_angle};

use super::Stroke;
use super::field::Setting;
use super::stroke::Swing;
use super::tail::facing;

/// Strokes for `swings` or for their negatives, whichever turns the tails less, if either can be reached.
pub(super) fn to_swings(
    pose: &[f64],
    swings: &[Swing],
    setting: Setting<'_>,
) -> Option<Vec<Stroke>> {
    let travel = |strokes: &Vec<Stroke>| strokes.iter().map(|it| it.turn.abs()).sum::<f64>();
    let in_phase = |sign: f64| {
        let stroke = |(swing, angle): (&Swing, &f64)| {
            let (centre, amplitude) = (swing.centreline(), sign * swing.amplitude());
            Stroke {
                centre,
                amplitude,
                turn: wrap_angle(centre + amplitude - angle),
            }
        };
        choose_ways(swings.iter().zip(pose).map(stroke).collect(), setting)
    };
    // Where still tails point makes no difference, and turning them would rock the hull.
    if swings.iter().all(|swing| swing.level == 0) {
        return Some(pose.iter().map(|&angle| turned(angle, 0.0)).collect());
    }
    let solutions = [1.0, -1.0].into_iter().filter_map(in_phase);
    solutions.min_by(|a, b| travel(a).total_cmp(&travel(b)))
}

/// The last resort: turns aft those tails that can, and swings none.
///
/// It starts from every tail staying put, and each change is checked against the rest, so it cannot collide.
pub(super) fn gather(pose: &[f64], setting: Setting<'_>) -> Vec<Stroke> {
    let mut strokes: Vec<_> = pose.iter().map(|&angle| turned(angle, 0.0)).collect();
    // A tail that was blocked may be free once those after it have moved.
    for (boat, &angle) in pose.iter().enumerate().chain(pose.iter().enumerate().rev()) {
        let short = wrap_angle(Swing::AFT.centreline() - angle);
        let is_free = |&own: &Stroke| {
            setting.lattice.neighbours(boat).all(|(other, side)| {
                (strokes.get(other)).is_some_and(|&other| may_turn(own, other, side, setting))
            })
        };
        let mut ways = [short, long_way(short), short / 2.0]
            .map(|turn| turned(angle, turn))
            .into_iter();
        if let (Some(way), Some(stroke)) = (ways.find(is_free), strokes.get_mut(boat)) {
            *stroke = way;
        }
    }
    strokes
}

fn turned(angle: f64, turn: f64) -> Stroke {
    Stroke {
        centre: wrap_angle(angle + turn),
        amplitude: 0.0,
        turn,
    }
}

fn long_way(turn: f64) -> f64 {
    turn - TAU.copysign(turn)
}

fn may_turn(own: Stroke, other: Stroke, side: u8, setting: Setting<'_>) -> bool {
    let start = facing(own.start(), other.start(), side);
    (setting.table.region).allows(start, Point::new(own.turn, other.turn))
}

/// Takes strokes that each turn the short way, and sends round the long way those that must.
fn choose_ways(short: Vec<Stroke>, setting: Setting<'_>) -> Option<Vec<Stroke>> {
    let stroke = |boat: usize, is_long: bool| {
        let stroke = *short.get(boat)?;
        let turn = if is_long {
            long_way(stroke.turn)
        } else {
            stroke.turn
        };
        Some(Stroke { turn, ..stroke })
    };
    let is_allowed = |boat, is_long, other, is_other_long, side| {
        let strokes = stroke(boat, is_long).zip(stroke(other, is_other_long));
        strokes.is_some_and(|(own, other)| may_turn(own, other, side, setting))
    };
    let mut choices = Choices(vec![None; short.len()]);
    // Those with the most to lose by the long way choose first.
    let mut order: Vec<_> = short.iter().map(|it| it.turn.abs()).zip(0..).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, boat) in order {
        let is_settled = [false, true].into_iter().any(|is_long| {
            choices.assume(boat, is_long, |boat, is_long, forced| {
                for (other, side) in setting.lattice.neighbours(boat) {
                    let barred = [false, true].into_iter();
                    let barred = barred.filter(|&way| !is_allowed(boat, is_long, other, way, side));
                    forced.extend(barred.map(|way| (other, !way)));
                }
            })
        });
        is_settled.then_some(())?;
    }
    let ways = choices.0.into_iter().enumerate();
    ways.map(|(boat, is_long)| stroke(boat, is_long?)).collect()
}

/// A partial answer to a 2-SAT problem.
///
/// A choice whose consequences agree with each other never needs to be undone. That is Even,
/// Itai and Shamir's method, which unlike strongly connected components can prefer one value.
struct Choices(Vec<Option<bool>>);

impl Choices {
    /// Makes a choice and all that it `implies`, or changes nothing if those contradict each other.
    fn assume(
        &mut self,
        variable: usize,
        value: bool,
        implies: impl Fn(usize, bool, &mut Vec<(usize, bool)>),
    ) -> bool {
        let (mut forced, mut made) = (vec![(variable, value)], Vec::new());
        while let Some((variable, value)) = forced.pop() {
            match self.0.get_mut(variable) {
                Some(choice @ None) => {
                    *choice = Some(value);
                    made.push(variable);
                    implies(variable, value, &mut forced);
                }
                Some(Some(chosen)) if *chosen == value => {}
                _ => {
                    for variable in made {
                        self.0.get_mut(variable).map(Option::take);
                    }
                    return false;
                }
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Lattice;
    use crate::modboat::table::Table;
    use crate::modboat::{Model, Raft};

    #[test]
    fn it_finds_ways_exactly_when_trying_them_all_does() {
        let lattice = &Lattice::new(&["###", "###", "###"]).unwrap();
        let setting = Setting {
            raft: &Raft::usual(lattice),
            lattice,
            table: &Table::of(Model::default().tail()),
        };
        let is_safe = |strokes: &[Stroke]| {
            (lattice.pairs()).all(|(a, b, side)| may_turn(strokes[a], strokes[b], side, setting))
        };
        let mut solvable = 0;
        for case in 0..300 {
            let scattered =
                |boat: u32, seed: f64| wrap_angle(f64::from(case * 9 + boat).powi(2) * seed);
            let stroke = |boat| Stroke {
                centre: scattered(boat, 0.731),
                amplitude: 0.0,
                turn: scattered(boat, 1.377),
            };
            let short: Vec<_> = (0..9).map(stroke).collect();
            let exists = (0..512).any(|longs| {
                let mut strokes = short.clone();
                for boat in (0..9).filter(|boat| longs >> boat & 1 == 1) {
                    strokes[boat].turn = long_way(strokes[boat].turn);
                }
                is_safe(&strokes)
            });
            let found = choose_ways(short.clone(), setting);
            assert_eq!(found.as_deref().map(is_safe), exists.then_some(true));
            assert!(!is_safe(&short) || found == Some(short));
            solvable += u32::from(exists);
        }
        assert!((30..270).contains(&solvable), "{solvable}");
    }
}
