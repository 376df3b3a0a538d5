//! The Modboats' planner, judged by a geometry of the tails that shares no code with it.

use std::f64::consts::{PI, TAU};

use missionc_geometry::{Bearing, Point, wrap_angle};
use missionc_vehicles::modboat::{Cycle, Planner, Raft, Resort, Stroke, Wrench};
use missionc_vehicles::{Actuators, Commands, Conditions, Lattice, Launch, vehicle_named};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

#[path = "../../tests/support/generated_table.rs"]
mod generated_table;

const RADIUS: f64 = 0.0762;
const REACH: f64 = 0.015;
const HALF_ANGLE: f64 = 0.62;
/// Looks in a cycle: one every 4 ms, in which no tail moves more than 0.05 rad.
const LOOKS: u32 = 500;

/// Whether tails at these angles overlap, with the second boat one width along the `x` axis.
/// Every point of a 1 mm grid over the water that both can reach is tried.
fn overlap(first: f64, second: f64) -> bool {
    let holds = |offset: Point, angle: f64| {
        let off_tip = wrap_angle(libm::atan2(offset.y, offset.x) - angle).abs();
        off_tip <= HALF_ANGLE && offset.length() <= RADIUS + REACH * (1.0 - off_tip / HALF_ANGLE)
    };
    let (other, farthest) = (Point::X * 2.0 * RADIUS, RADIUS + REACH);
    let grid =
        (61..=91).flat_map(|x| (-51..=51).map(move |y| Point::new(x.into(), y.into()) / 1000.0));
    wrap_angle(first).abs() < 1.25
        && wrap_angle(second - PI).abs() < 1.25
        && grid
            .filter(|point| point.length().max(point.distance(other)) <= farthest)
            .any(|point| holds(point, first) && holds(point - other, second))
}

/// [`overlap`] at every 0.02 rad. A pair of angles counts as colliding if any corner of its cell does.
struct Chart(Vec<bool>);

impl Chart {
    fn new() -> Self {
        let angle = |step: i32| f64::from(step - 64) * 0.02;
        Self(
            (0..129 * 129)
                .map(|cell| overlap(angle(cell / 129), angle(cell % 129) + PI))
                .collect(),
        )
    }

    fn collides(&self, first: f64, second: f64) -> bool {
        let [row, column] = [first, second - PI].map(|angle| wrap_angle(angle) / 0.02 + 64.0);
        let corner = |step: usize| self.0[row as usize * 129 + column as usize + step];
        [row, column].iter().all(|it| (0.0..128.0).contains(it))
            && [0, 1, 129, 130].into_iter().any(corner)
    }

    fn touches(&self, lattice: &Lattice, angles: &[f64]) -> bool {
        lattice.pairs().any(|(first, second, _)| {
            let toward = lattice.sites()[second] - lattice.sites()[first];
            let toward = if toward.x > 0.5 { 0.0 } else { -PI / 2.0 };
            self.collides(angles[first] - toward, angles[second] - toward)
        })
    }

    fn is_clear(&self, lattice: &Lattice, strokes: Vec<Stroke>) -> bool {
        let cycle = Cycle { number: 1, strokes };
        let at = |look| {
            cycle
                .angles(2.0 * f64::from(look) / f64::from(LOOKS))
                .collect::<Vec<_>>()
        };
        !(0..=LOOKS).any(|look| self.touches(lattice, &at(look)))
    }
}

fn random_lattice(random: &mut Pcg64Mcg) -> Lattice {
    loop {
        let [width, length] = [(); 2].map(|()| random.random_range(1..=6));
        let mut site = |_| if random.random_bool(0.75) { '#' } else { '.' };
        let rows: Vec<String> = (0..length)
            .map(|_| (0..width).map(&mut site).collect())
            .collect();
        if let Ok(lattice) = Lattice::new(&rows) {
            return lattice;
        }
    }
}

/// Any direction, with shares of the most force and the most torque that add up to at most 1.
fn random_request(raft: &Raft, random: &mut Pcg64Mcg) -> Wrench {
    let (force, torque) = raft.capacity();
    let (size, turning): (f64, f64) = (random.random(), random.random_range(-1.0..1.0));
    let direction = Bearing::default()
        .turned(random.random_range(0.0..TAU))
        .unit();
    (direction * force * (1.0 - turning.abs())).extend(torque * turning) * size
}

fn plan(
    wanted: Wrench,
    pose: &mut Vec<f64>,
    raft: &Raft,
    lattice: &Lattice,
) -> (Vec<Stroke>, Resort) {
    let (strokes, resort) = Planner::at_once(wanted, pose, raft, lattice);
    assert!(
        strokes
            .iter()
            .zip(&*pose)
            .all(|(it, angle)| wrap_angle(it.start() - angle).abs() < 1e-9)
    );
    *pose = strokes.iter().map(|stroke| stroke.end()).collect();
    (strokes, resort)
}

fn publish(name: &str, header: &str, row: String) {
    let table = generated_table::table(header, [row]);
    println!("{table}");
    generated_table::assert_current("vehicles/modboat", name, &table);
}

#[test]
fn no_tails_collide_in_ten_thousand_random_cycles() {
    let (chart, random) = (Chart::new(), &mut Pcg64Mcg::seed_from_u64(0));
    let (mut errors, mut resorts) = (Vec::new(), [0; 3]);
    for _ in 0..500 {
        let lattice = random_lattice(random);
        let (raft, mut pose) = (Raft::usual(&lattice), vec![-PI / 2.0; lattice.boats()]);
        for _ in 0..20 {
            let wanted = random_request(&raft, random);
            let (strokes, resort) = plan(wanted, &mut pose, &raft, &lattice);
            let size = |wrench: Wrench| (wrench * raft.weights()).length();
            errors.push(100.0 * size(raft.wrench(&strokes) - wanted) / size(wanted));
            resorts[resort as usize] += 1;
            assert!(
                chart.is_clear(&lattice, strokes),
                "{:?} {wanted}",
                lattice.rows()
            );
        }
    }
    errors.sort_by(f64::total_cmp);
    let [median, ninetieth, last] = [5000, 9000, 9900].map(|rank| errors[rank]);
    let [_, in_step, gathered] = resorts;
    publish(
        "random cycles",
        "Cycles | Collisions | Median error | 90th percentile | 99th | Parallel tails instead | Turned aft instead",
        format!(
            "10,000 | 0 | {median:.1} % | {ninetieth:.1} % | {last:.0} % | {in_step} | {gathered}"
        ),
    );
    assert!(median < 2.0);
}

#[test]
fn a_transition_nearly_always_exists_for_a_square() {
    let random = &mut Pcg64Mcg::seed_from_u64(1);
    let shares = [2, 3, 4, 5, 10].map(|side| {
        let lattice = Lattice::new(&vec!["#".repeat(side); side]).unwrap();
        let (raft, mut pose) = (Raft::usual(&lattice), vec![-PI / 2.0; lattice.boats()]);
        let mut resort = || plan(random_request(&raft, random), &mut pose, &raft, &lattice).1;
        (0..2000).filter(|_| resort() == Resort::Best).count() as f64 / 20.0
    });
    publish(
        "transitions",
        "2 × 2 | 3 × 3 | 4 × 4 | 5 × 5 | 10 × 10",
        shares.map(|share| format!("{share:.1} %")).join(" | "),
    );
    assert!(shares[..4].iter().all(|&share| share > 99.0));
}

#[test]
fn from_any_angles_the_last_resort_is_safe_and_soon_over() {
    let (chart, random) = (Chart::new(), &mut Pcg64Mcg::seed_from_u64(2));
    let mut gathered = 0;
    for _ in 0..30 {
        let lattice = Lattice::new(&["############"; 12]).unwrap();
        let (raft, mut pose) = (Raft::usual(&lattice), vec![-PI / 2.0; 144]);
        for boat in (0..144).cycle().take(432) {
            let before = std::mem::replace(&mut pose[boat], random.random_range(-PI..PI));
            let near =
                [-0.06, 0.06].map(|shift| pose.iter().map(|it| it + shift).collect::<Vec<_>>());
            if chart.touches(&lattice, &pose) || near.iter().any(|it| chart.touches(&lattice, it)) {
                pose[boat] = before;
            }
        }
        let wanted = random_request(&raft, random);
        let swims = (0..5).any(|_| {
            let (strokes, resort) = plan(wanted, &mut pose, &raft, &lattice);
            assert!(chart.is_clear(&lattice, strokes), "{pose:?}");
            gathered += u32::from(resort == Resort::Gather);
            resort != Resort::Gather
        });
        assert!(swims, "{pose:?}");
    }
    assert!(gathered > 5, "{gathered}");
}

#[test]
fn the_plant_counts_a_collision_and_refuses_a_cycle_that_starts_elsewhere() {
    let swim = |turns: [f64; 3], start: f64| {
        let mut plant = vehicle_named("modboat").unwrap().plant(&Launch {
            position: Point::ZERO,
            altitude: 0.0,
            heading: Bearing::default(),
            battery: 100.0,
            halvings: 0,
        });
        let stroke = |turn: f64| Stroke {
            centre: start + turn,
            amplitude: 0.0,
            turn,
        };
        let cycle = Cycle {
            number: 1,
            strokes: turns.map(stroke).into(),
        };
        let commands = Commands {
            actuators: Actuators::new([1.0]),
            lists: [cycle.to_list()].into_iter().collect(),
        };
        (0..20).for_each(|_| plant.step(&commands, &Conditions::default()));
        (
            plant.truth().collisions,
            wrap_angle(plant.further_outputs()[0] + PI / 2.0).abs() > 1.0,
        )
    };
    assert_eq!(swim([3.0, 3.0, 3.0], -PI / 2.0), (0, true));
    assert_eq!(swim([3.0, -3.0, -3.0], -PI / 2.0), (1, true));
    assert_eq!(swim([3.0, -3.0, -3.0], -1.4), (0, false));
}
