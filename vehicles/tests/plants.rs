//! The plants on their own, against published figures and what a sailor expects.

use missionc_geometry::{Bearing, Point};
use missionc_vehicles::{Actuators, Conditions, Launch, Plant, TrueWind, Truth, vehicle_named};

fn launch(name: &str, heading: f64) -> Box<dyn Plant> {
    vehicle_named(name)
        .expect("a known vehicle")
        .plant(&Launch {
            position: Point::ZERO,
            altitude: 0.0,
            heading: Bearing::from_degrees(heading),
            battery: 50.0,
            halvings: 0,
        })
}

fn northerly(speed: f64) -> Conditions {
    Conditions {
        wind: TrueWind::new(speed, Bearing::default()),
        ..Conditions::default()
    }
}

fn run(plant: &mut dyn Plant, seconds: u32, commands: [f64; 2], conditions: &Conditions) -> Truth {
    (0..seconds * 10).for_each(|_| plant.step(&Actuators::new(commands).into(), conditions));
    plant.truth()
}

/// The best steady speed ahead, over all sheets, with a helmsman holding the heading.
fn best_speed(heading: f64, wind: f64) -> f64 {
    let speed_with = |sheet: f64| {
        let (mut boat, wanted) = (launch("sailboat", heading), Bearing::from_degrees(heading));
        let mut distance = 0.0;
        for tick in 0..900 {
            let truth = boat.truth();
            let headway = truth.velocity.dot(wanted.unit());
            let rudder = 5.0 * truth.heading.turn_to(wanted).to_degrees() * headway.signum();
            boat.step(&Actuators::new([rudder, sheet]).into(), &northerly(wind));
            if truth.heading.turn_to(wanted).abs() > 0.3 {
                return 0.0;
            }
            distance += if tick >= 600 { headway / 10.0 } else { 0.0 };
        }
        distance / 30.0
    };
    (0..=10)
        .map(|step| speed_with(f64::from(step) / 10.0))
        .fold(f64::MIN, f64::max)
}

#[test]
fn the_sailboat_has_a_sailboats_polar() {
    for heading in [0.0, 15.0, 28.0, -28.0] {
        let truth = run(
            &mut *launch("sailboat", heading),
            4,
            [0.0, 1.0],
            &northerly(5.0),
        );
        assert!(
            truth.velocity.dot(truth.heading.unit()) < 0.0,
            "headway at {heading}"
        );
    }
    let [beat, reach, run] = [50.0, 90.0, 180.0].map(|heading| best_speed(heading, 5.0));
    assert!((1.0..2.2).contains(&reach), "{reach}");
    assert!(beat > 0.8 && beat < reach && run < reach, "{beat} {run}");
    assert!(best_speed(90.0, 15.0) < 2.8);
}

/// Field failure: after a missed tack the boat sits head to wind and blows backwards.
#[test]
fn the_sailboat_makes_sternway_in_irons_and_no_way_in_a_calm() {
    let truth = run(
        &mut *launch("sailboat", 0.0),
        20,
        [0.0, 1.0],
        &northerly(5.0),
    );
    assert!(truth.velocity.y < -0.2, "{truth:?}");
    let becalmed = run(
        &mut *launch("sailboat", 90.0),
        60,
        [10.0, 0.5],
        &northerly(0.0),
    );
    assert_eq!(becalmed.position, Point::ZERO);
}

#[test]
fn with_its_sheet_loose_the_sailboat_only_drifts() {
    for heading in [10.0, 90.0, 170.0, 270.0] {
        let truth = run(
            &mut *launch("sailboat", heading),
            600,
            [0.0; 2],
            &northerly(5.0),
        );
        assert!(
            truth.velocity.length() < 0.4 && truth.velocity.y < 0.0,
            "{truth:?}"
        );
    }
}

#[test]
fn the_sun_charges_the_sailboat() {
    let after_an_hour = |sun| {
        let conditions = Conditions {
            sun,
            ..northerly(0.0)
        };
        run(&mut *launch("sailboat", 0.0), 3600, [0.0; 2], &conditions)
            .battery
            .percent()
    };
    // 45 Wh of a 194 Wh battery.
    assert!((after_an_hour(1.0) - after_an_hour(0.0) - 23.2).abs() < 0.1);
    assert!(after_an_hour(0.0) < 50.0);
}

#[test]
fn the_lutra_reaches_its_published_speed_and_turn_rate() {
    let ahead = run(&mut *launch("lutra", 90.0), 20, [1.0, 1.0], &northerly(0.0));
    assert!((ahead.velocity.x - 1.35).abs() < 0.02, "{ahead:?}");
    let mut spinning = launch("lutra", 0.0);
    let before = run(&mut *spinning, 10, [1.0, -1.0], &northerly(0.0)).heading;
    let after = run(&mut *spinning, 1, [1.0, -1.0], &northerly(0.0)).heading;
    assert!((before.turn_to(after) - 0.4).abs() < 0.02);
}

#[test]
fn the_lutra_is_carried_by_the_current_and_stops_when_flat() {
    let conditions = Conditions {
        current: Point::new(0.3, -0.4),
        ..northerly(0.0)
    };
    let flat = run(
        &mut *launch("lutra", 0.0),
        3 * 3600,
        [1.0, 1.0],
        &conditions,
    );
    assert!(flat.battery.is_flat());
    assert!((flat.battery.drawn() - 237.0 * 1800.0).abs() < 1.0);
    assert!(flat.velocity.distance(conditions.current) < 0.01);
}
