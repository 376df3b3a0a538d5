//! NMEA in and out, against sentences and sums worked by hand.

use missionc_autopilot::nmea::{Coordinates, Framer, decode, write_actuators, write_sentence};
use missionc_autopilot::{Autopilot, Mismatch, Observation, Protocol, Setup};
use missionc_channels::Channel;
use missionc_geometry::Position;
use missionc_vehicles::{Capability, Profile, Readings, default_vehicle};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SAMPLES: [&str; 19] = [
    "GPRMC,120000.00,A,4109.0000,N,00842.0000,W,2.0,90.0,010126,3.0,W,A",
    "GNGGA,120001,4109.0000,N,00842.0000,W,1,08,0.9,5.0,M,50.0,M,,",
    "GPGLL,4109.0000,N,00842.0000,W,120002,A,A",
    "GNGNS,120003,4109.0000,N,00842.0000,W,NANN,10,0.9,5.0,50.0,,,V",
    "GPVTG,90.0,T,93.0,M,2.0,N,3.7,K,A",
    "HEHDT,123.5,T",
    "HETHS,123.5,A",
    "HCHDG,100.0,2.0,W,3.0,E",
    "APHDM,100.0,M",
    "IIVHW,123.5,T,120.5,M,2.0,N,3.7,K",
    "WIMWV,45.0,R,10.0,N,A",
    "IIVWR,45.0,L,10.0,N,5.1,M,18.5,K",
    "IIVWT,45.0,R,10.0,N,5.1,M,18.5,K",
    "WIMWD,270.0,T,273.0,M,10.0,N,5.1,M",
    "SDDPT,4.5,-1.2",
    "SDDBT,10.0,f,3.0,M,1.6,F",
    "IIRSA,-12.5,A,,V",
    "IIXDR,C,C,10.7,C,AIRTEMP,A,7.5,D,HEEL,A,-1.-3,D,TRIM",
    "PMSNS,A,80.5,15.9,12.0,35.0",
];

fn line(body: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_sentence(&mut bytes, body);
    bytes
}

fn said(body: &str) -> Vec<Observation> {
    let mut all = Vec::new();
    decode(body, &mut |observation| all.push(observation));
    all
}

fn link(setup: Setup) -> Autopilot {
    Autopilot::new(default_vehicle().profile(), &setup, None).unwrap()
}

fn plain() -> Autopilot {
    link(Setup::new(Protocol::Nmea, false))
}

fn hear(link: &mut Autopilot, port: usize, bodies: &[&str]) -> Readings {
    bodies
        .iter()
        .for_each(|body| link.handle_bytes(port, &line(body)));
    link.poll_readings()
}

fn assert_near(value: Option<f64>, wanted: f64) {
    assert!(
        value.is_some_and(|value| (value - wanted).abs() < 0.01),
        "{value:?} is not {wanted}"
    );
}

#[test]
fn every_kind_of_position_sentence_gives_the_place() {
    let older = [
        "GPGLL,4109.00,N,842.00,W",
        "LCGLL,4109.00,N,00842.00,W,120000,A",
        "GPRMC,120000,A,4109,N,00842,W,,,999999",
    ];
    for body in SAMPLES[..4].iter().chain(&older) {
        let fix = hear(&mut plain(), 0, &[body]).fix;
        assert_eq!(
            fix.map(|fix| fix.position.to_e7()),
            Some((411_500_000, -87_000_000)),
            "{body}"
        );
    }
    for body in [SAMPLES[4], "GPVTG,90.0,93.0,2.0,3.7"] {
        assert_near(
            hear(&mut plain(), 0, &[body, SAMPLES[1]])
                .fix
                .map(|fix| fix.velocity.x),
            1.029,
        );
    }
}

#[test]
fn what_is_void_estimated_or_out_of_range_says_nothing() {
    for body in [
        "GPRMC,120000,V,4109.0,N,00842.0,W,2.0,90.0,010126,,,N",
        "GPRMC,120000,A,4109.0,N,00842.0,W,2.0,90.0,010126,,,E",
        "GPGGA,120000,4109.0,N,00842.0,W,0,00,,,M,,M,,",
        "GPGGA,120000,4109.0,N,00842.0,W,6,00,,,M,,M,,",
        "GPGGA,120000,0000.0,N,00000.0,E,1,08,,,M,,M,,",
        "GPGLL,9930.0,N,00842.0,W,120000,A",
        "GPGLL,4109.0,N,19900.0,W,120000,A",
        "GPGLL,4169.0,N,00842.0,W,120000,A",
        "GPGLL,41-9.0,N,00842.0,W,120000,A",
        "HEHDT,nan,T",
        "HEHDT,999,T",
        "WIMWV,45.0,R,10.0,N,V",
        "WIMWV,45.0,R,-3,N,A",
        "SDDPT,-4,0",
        "IIRSA,10,V,,V",
        "PMSNS,A,140,-1,,",
        "PGRMC,120000,A,4109.0,N,00842.0,W,2.0,90.0,010126,,,A",
    ] {
        assert_eq!(said(body), [], "{body}");
    }
}

fn troubles(link: &Autopilot) -> String {
    link.troubles().collect()
}

fn on_a_bench() -> Autopilot {
    link(Setup {
        allows_simulator: true,
        ..Setup::new(Protocol::Nmea, false)
    })
}

#[test]
fn simulator_mode_is_a_fix_only_on_a_bench_and_manual_input_never() {
    for form in [
        "GPRMC,120000,A,4109.0,N,00842.0,W,2.0,90.0,010126,,,?",
        "GPGGA,120000,4109.0,N,00842.0,W,#,08,,,M,,M,,",
        "GPGLL,4109.0,N,00842.0,W,120000,A,?",
        "GNGNS,120000,4109.0,N,00842.0,W,N?N,10,0.9,5.0,50.0,,",
        "GPVTG,90.0,T,93.0,M,2.0,N,3.7,K,?",
    ] {
        for (mode, quality, name) in [("S", "8", "simulator mode"), ("M", "7", "manual input")] {
            let body = form.replace('?', mode).replace('#', quality);
            // The same receiver's other sentences, before and after, do not show the mode.
            let bodies = [
                "GPGLL,4109.1,N,00842.0,W",
                &body,
                "GPGLL,4109.2,N,00842.0,W",
            ];
            for (mut link, is_believed) in [(plain(), false), (on_a_bench(), mode == "S")] {
                assert_eq!(
                    hear(&mut link, 0, &bodies).fix.is_some(),
                    is_believed,
                    "{body}"
                );
                assert!(troubles(&link).contains(name), "{body}");
            }
        }
    }
    for (mut link, is_believed) in [(plain(), false), (on_a_bench(), true)] {
        assert_eq!(
            hear(&mut link, 0, &["HETHS,12.0,S"]).heading.is_some(),
            is_believed
        );
        assert!(troubles(&link).contains("a compass is in simulator mode"));
    }
}

#[test]
fn simulator_mode_spoils_no_other_port_and_ends_when_it_is_turned_off() {
    let simulated = "GPGGA,,5000.0,N,00100.0,W,8,08,,,M,,M,,";
    // The last `S` is the navigational status "safe".
    let real = "GPRMC,,A,4109.0,N,00842.0,W,2.0,90.0,010126,,,A,S";
    let mut link = link(Setup {
        sensor_ports: 1,
        ..Setup::new(Protocol::Nmea, false)
    });
    link.handle_bytes(0, &line(real));
    assert_near(
        hear(&mut link, 1, &[simulated])
            .fix
            .map(|it| it.position.lat),
        41.15,
    );
    let silent = (0..99).take_while(|_| hear(&mut link, 1, &[real]).fix.is_none());
    assert_eq!(silent.count(), 29);
    assert_eq!(troubles(&link), "");
}

#[test]
fn a_true_heading_is_derived_only_when_the_variation_is_known() {
    let heading = |link: &mut Autopilot, bodies: &[&str]| {
        hear(link, 0, bodies).heading.map(|it| it.degrees())
    };
    // 100 by the compass, less 2 of deviation, plus 3 of variation.
    assert_near(heading(&mut plain(), &[SAMPLES[7]]), 101.0);
    let mut unknown = plain();
    assert_eq!(heading(&mut unknown, &[SAMPLES[8]]), None);
    assert!(
        unknown
            .troubles()
            .any(|trouble| trouble.contains("`variation`"))
    );
    assert_near(heading(&mut unknown, &[SAMPLES[0], SAMPLES[8]]), 97.0);
    assert_near(heading(&mut unknown, &[SAMPLES[5], SAMPLES[8]]), 123.5);
    let mut told = link(Setup {
        variation: Some(-105.0),
        ..Setup::new(Protocol::Nmea, true)
    });
    assert_near(heading(&mut told, &[SAMPLES[0], SAMPLES[8]]), 355.0);
}

#[test]
fn winds_keep_their_side_their_unit_and_their_kind() {
    let read = |bodies: &[&str]| hear(&mut plain(), 0, bodies);
    for (body, angle, speed) in [
        (SAMPLES[10], 45.0, 5.144),
        (SAMPLES[11], -45.0, 5.1),
        ("02MWV,270,R,36,K", -90.0, 10.0),
    ] {
        let wind = read(&[body]).wind;
        assert_near(wind.map(|wind| wind.angle().to_degrees()), angle);
        assert_near(wind.map(|wind| wind.speed()), speed);
    }
    let from = |bodies: &[&str]| {
        read(bodies)
            .true_wind
            .and_then(|wind| wind.from())
            .map(|from| from.degrees())
    };
    assert_near(from(&[SAMPLES[13]]), 270.0);
    assert_near(from(&["HEHDT,350,T", "WIMWV,30,T,10,N,A"]), 20.0);
    assert_eq!(
        from(&["WIMWV,30,T,10,N,A"]),
        None,
        "there is no heading to take it from"
    );
}

#[test]
fn water_temperature_is_read_in_celsius_only() {
    assert_eq!(
        said("YXMTW,-1.5,C"),
        [Observation::Sensor(Channel::WaterTemperature, -1.5)]
    );
    for unknown in ["SDMTW,,C", "SDMTW,54.0,F", "SDMTW,999.9,C"] {
        assert_eq!(said(unknown), [], "{unknown}");
    }
}

#[test]
fn depth_rudder_heel_and_battery_are_read() {
    let readings = hear(&mut plain(), 0, &SAMPLES[14..]);
    let expected = [
        (Channel::Roll, 7.5),
        (Channel::Depth, 4.5),
        (Channel::Battery, 80.5),
        (Channel::Voltage, 15.9),
        (Channel::Rudder, -12.5),
        (Channel::Boom, 35.0),
    ];
    for (channel, value) in expected {
        assert_eq!(readings.sensors.get(channel), Some(value), "{channel:?}");
    }
    assert_eq!(readings.sensors.get(Channel::Pitch), None);
    assert_eq!(
        said("SDDPT,4.5,0.5"),
        [Observation::Sensor(Channel::Depth, 5.0)]
    );
    assert_eq!(said("SDDBT,10.0,f,,M,,F"), [Observation::Sounding(3.048)]);
}

/// Field failure 30: a cut-off sentence panicked one parser, and blank fields made another drop good data.
#[test]
fn a_prefix_changes_nothing_and_a_blank_field_costs_only_itself() {
    for body in SAMPLES {
        assert!(!said(body).is_empty(), "{body}");
        let whole = line(body);
        for cut in 0..whole.len() - 2 {
            let mut link = plain();
            link.handle_bytes(0, &[&whole[..cut], b"\r\n"].concat());
            assert_eq!(
                link.poll_readings(),
                Readings::default(),
                "{body} cut at {cut}"
            );
            // Even with a checksum that fits it, a prefix is no danger.
            assert!(
                said(&body[..cut.min(body.len())])
                    .into_iter()
                    .all(Observation::is_plausible)
            );
        }
        for blank in 1..body.split(',').count() {
            let mut fields: Vec<_> = body.split(',').collect();
            fields[blank] = "";
            assert!(said(&fields.join(",")).len() <= said(body).len());
        }
    }
    let sparse = hear(
        &mut plain(),
        0,
        &[
            "GPRMC,,A,4109.0,N,00842.0,W,,,,,,",
            "HCHDG,100.0,,,3.0,E",
            "PMSNS,A,,15.9,,",
            "WIMWV,,R,10,N,A",
        ],
    );
    assert!(
        sparse.fix.is_some()
            && sparse.heading.is_some()
            && sparse.sensors.get(Channel::Voltage).is_some()
    );
    assert_eq!(
        (sparse.sensors.get(Channel::Battery), sparse.wind),
        (None, None)
    );
}

#[test]
fn a_checksum_is_needed_unless_the_owner_says_otherwise() {
    for needs_checksums in [true, false] {
        let mut link = link(Setup {
            needs_checksums,
            ..Setup::new(Protocol::Nmea, false)
        });
        link.handle_bytes(0, b"$HEHDT,10.0,T\r\n$SDDPT,4.5,0*00\r\n");
        let readings = link.poll_readings();
        assert_eq!(
            (
                readings.heading.is_none(),
                readings.sensors.get(Channel::Depth)
            ),
            (needs_checksums, None)
        );
    }
}

/// Field failure 31: expired data that goes on being passed as fresh.
#[test]
fn a_reading_is_given_once_and_a_frozen_receiver_gives_none() {
    let mut link = plain();
    assert!(
        hear(&mut link, 0, &[SAMPLES[0], SAMPLES[5]])
            .heading
            .is_some()
    );
    assert_eq!(link.poll_readings(), Readings::default());
    assert!(hear(&mut link, 0, &[SAMPLES[1]]).fix.is_some());
    assert!((0..100).all(|_| hear(&mut link, 0, &[SAMPLES[1]]).fix.is_none()));
    assert!(hear(&mut link, 0, &[SAMPLES[2]]).fix.is_some());
}

#[test]
fn a_separate_sensor_wins_until_it_goes_quiet() {
    let mut link = link(Setup {
        sensor_ports: 1,
        ..Setup::new(Protocol::Nmea, true)
    });
    assert!(hear(&mut link, 1, &["HEHDT,10,T"]).heading.is_some());
    let silent_ticks = (0..100).position(|_| hear(&mut link, 0, &["HEHDT,20,T"]).heading.is_some());
    assert_eq!(silent_ticks, Some(29));
}

#[test]
fn a_receiver_that_gives_no_speed_has_it_taken_from_its_track() {
    let (mut link, mut last) = (plain(), None);
    for second in 0..10 {
        // A thousandth of a minute of latitude is 1.85 m.
        last = hear(
            &mut link,
            0,
            &[&format!(
                "GPGLL,4109.00{second},N,00842.0,W,12000{second},A"
            )],
        )
        .fix;
        (0..9).for_each(|_| _ = link.poll_readings());
    }
    assert_near(last.map(|fix| fix.velocity.y), 1.85);
}

#[test]
fn many_actuators_are_split_into_sentences_of_standard_length() {
    let names: Vec<_> = (0..20).map(|index| format!("tail{index}")).collect();
    let mut bytes = Vec::new();
    write_actuators(&mut bytes, names.iter().map(|name| (name.as_str(), -3.0)));
    let text = String::from_utf8(bytes).unwrap();
    assert!(
        text.split_inclusive('\n')
            .all(|line| line.len() <= 82 && line.starts_with("$PMSNA,tail"))
    );
    assert!(
        names
            .iter()
            .all(|name| text.contains(&format!(",{name},-3.000")))
    );
}

#[test]
fn a_link_that_cannot_work_is_refused() {
    let boat = default_vehicle().profile();
    let slow = |protocol, is_steering| {
        Setup {
            baud: Some(4800),
            ..Setup::new(protocol, is_steering)
        }
        .check(boat)
    };
    assert_eq!(slow(Protocol::Nmea, true), Ok(()));
    assert_eq!(
        slow(Protocol::Nmea, false),
        Err(Mismatch::TooSlow {
            baud: 4800,
            least: 9600
        })
    );
    let diver = Profile {
        name: "diver",
        capabilities: &[Capability::Dives],
        ..Profile::clone(boat)
    };
    assert_eq!(
        Setup::new(Protocol::Nmea, true).check(&diver),
        Err(Mismatch::NoHeight("diver"))
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// Field failure 29: a false start made a parser throw away good frames.
    #[test]
    fn every_intact_sentence_is_found_among_noise(noise in prop::collection::vec(any::<u8>(), 0..400), piece in 1_usize..50) {
        let (mut stream, mut found) = (Vec::new(), Vec::new());
        let fillers: [&[u8]; 4] = [&noise, b"$GPRMC,1200", b"\\s:r3669961,c:1120959341*7F\\", b"!AIVDM,1,1,,A,13aEOK?P00PD2wVMdLDRhgvL289?,0*26\r\n "];
        for (body, filler) in SAMPLES.iter().zip(fillers.iter().cycle()) {
            stream.extend([filler, line(body).trim_ascii_end()].concat());
        }
        let mut framer = Framer::new(true);
        stream.chunks(piece).for_each(|bytes| framer.feed(bytes, |body| found.push(body.to_owned())));
        prop_assert_eq!(found, SAMPLES);
    }

    #[test]
    fn no_field_can_make_a_reading_that_is_out_of_range(index in 1_usize..14, junk in "[-+.0-9eEinfNSWAV]{0,12}|[ -~]{0,8}") {
        for body in SAMPLES {
            let mut fields: Vec<_> = body.split(',').collect();
            let index = index.min(fields.len() - 1);
            fields[index] = &junk;
            let fix = hear(&mut plain(), 0, &[&fields.join(",")]).fix;
            prop_assert!(fix.is_none_or(|fix| fix.position.is_on_globe() && fix.velocity.length() <= 50.0));
        }
    }

    /// Field failures 22 and 24: signs near zero, and seven decimals, survive the wire.
    #[test]
    fn a_position_survives_the_wire_exactly(lat in -900_000_000..=900_000_000, lon in -1_800_000_000..=1_800_000_000) {
        for e7 in [(lat, lon), (lat % 9_000_000, lon % 9_000_000), (lat, 1_799_999_999)] {
            let body = format!("GPGLL,{}", Coordinates(Position::from_e7(e7.0, e7.1)));
            prop_assert_eq!(hear(&mut plain(), 0, &[&body]).fix.map(|fix| fix.position.to_e7()), Some(e7));
        }
    }
}
