//! How long the Modboats' planner takes, as the lattice grows.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::time::Instant;

use missionc_geometry::Bearing;
use missionc_vehicles::modboat::{Planner, Raft, Resort};
use missionc_vehicles::{Lattice, LatticeError};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

const CYCLES: usize = 500;

fn main() -> Result<(), LatticeError> {
    let (started, smallest) = (Instant::now(), Lattice::new(&["###"])?);
    Planner::new(Default::default(), &Raft::usual(&smallest), &smallest);
    println!(
        "The Modboats' table takes {:.0} ms, once.\n",
        milliseconds(started)
    );
    println!(
        "| Lattice | Mean cycle, ms | A boat, µs | Slowest cycle, ms | Slowest tick, ms | Median error | Transitions found |"
    );
    for side in [2, 4, 8, 10, 16, 32] {
        tails(side, &Lattice::new(&vec!["#".repeat(side); side])?);
    }
    Ok(())
}

fn milliseconds(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1000.0
}

/// Plans for random requests as guidance does: the first tick begins the search, and the last finishes it.
fn tails(side: usize, lattice: &Lattice) {
    let (raft, random) = (Raft::usual(lattice), &mut Pcg64Mcg::seed_from_u64(0));
    let (mut pose, (force, torque)) = (vec![-FRAC_PI_2; lattice.boats()], raft.capacity());
    let (mut total, mut slowest, mut slowest_tick, mut found, mut errors) =
        (0.0, 0.0_f64, 0.0_f64, 0, Vec::new());
    for _ in 0..CYCLES {
        let (size, turning): (f64, f64) = (random.random(), random.random_range(-1.0..1.0));
        let direction = Bearing::default()
            .turned(random.random_range(0.0..TAU))
            .unit();
        let wanted = (direction * force * (1.0 - turning.abs())).extend(torque * turning) * size;
        let (started, mut tick) = (Instant::now(), Instant::now());
        let mut planner = Planner::new(wanted, &raft, lattice);
        for _ in 1..Planner::ticks(lattice) {
            planner.advance(&raft, lattice);
            (slowest_tick, tick) = (slowest_tick.max(milliseconds(tick)), Instant::now());
        }
        planner.advance(&raft, lattice);
        let (strokes, resort) = planner.finish(&pose, &raft, lattice);
        (slowest_tick, slowest) = (
            slowest_tick.max(milliseconds(tick)),
            slowest.max(milliseconds(started)),
        );
        total += milliseconds(started);
        found += usize::from(resort == Resort::Best);
        errors.push(
            ((raft.wrench(&strokes) - wanted) * raft.weights()).length()
                / (wanted * raft.weights()).length(),
        );
        pose = strokes.iter().map(|stroke| stroke.end()).collect();
    }
    errors.sort_by(f64::total_cmp);
    let mean = total / CYCLES as f64;
    println!(
        "| {side} × {side} | {mean:.2} | {:.1} | {slowest:.2} | {slowest_tick:.2} | {:.1} % | {:.1} % |",
        1000.0 * mean / lattice.boats() as f64,
        100.0 * errors[CYCLES / 2],
        100.0 * found as f64 / CYCLES as f64
    );
}
