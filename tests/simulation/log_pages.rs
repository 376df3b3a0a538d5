//! A log's page tells no more than the log knows, and what it tells is true.

use std::io::{self, Cursor};

use missionc_formats::log::{Event, Record};
use missionc_geometry::Point;
use missionc_runs::{LogSetup, Outputs};
use missionc_runtime::State;
use serde_json::Value;

use crate::coverage::{survey, true_coverage};
use crate::harness::Trial;
use crate::logs::rewritten;
use crate::rig::{LINKS, Rig, fault};

const ERRAND: &str = "@initial { goto(1); goto(0); }";

/// A run afloat, with its log in blocks of ten seconds, and its true track.
struct Voyage {
    rig: Rig,
    blocks: Vec<Vec<u8>>,
    track: Vec<Point>,
}

impl Voyage {
    fn new(trial: &Trial) -> Self {
        Self {
            rig: Rig::new(trial, LINKS[2]),
            blocks: Vec::new(),
            track: Vec::new(),
        }
    }

    /// For so many seconds, or until the mission has finished.
    fn sail(mut self, seconds: u32) -> Self {
        for _ in 0..seconds / 10 {
            for _ in 0..100 {
                self.rig.tick();
                self.track.push(self.rig.truth().position);
            }
            self.blocks
                .extend(self.rig.recorder.poll_block().map(|it| it.bytes));
            if self.rig.state() == State::Finished {
                break;
            }
        }
        self
    }

    fn distance(&self) -> f64 {
        self.track.windows(2).map(|it| it[0].distance(it[1])).sum()
    }

    fn page(&self) -> Page {
        let setup = LogSetup {
            path: "boat.log".into(),
            checks_decisions: true,
            run: None,
            source: None,
            scenario: None,
        };
        let outputs = Outputs {
            wants_pictures: true,
            ..Outputs::default()
        };
        let (findings, _) = setup
            .analyse(
                &mut Cursor::new(self.blocks.concat()),
                &mut io::sink(),
                outputs,
            )
            .unwrap();
        Page {
            json: findings.json,
            html: findings.pictures.unwrap().html,
        }
    }
}

struct Page {
    json: Value,
    html: String,
}

impl Page {
    fn between(&self, start: &str, end: &str) -> &str {
        self.html
            .split_once(start)
            .unwrap()
            .1
            .split_once(end)
            .unwrap()
            .0
    }

    fn badge(&self) -> &str {
        self.between("<span class=\"badge\">", "<")
    }

    fn header(&self) -> &str {
        self.between("<header>", "</header>")
    }

    fn metres(&self) -> f64 {
        self.between("<dt>Distance</dt><dd>", " m<")
            .trim_start_matches("at least ")
            .parse()
            .unwrap()
    }

    fn pieces_of_track(&self) -> usize {
        self.between("class=\"track played\" d=\"", "\"")
            .matches('M')
            .count()
    }

    fn most_power(&self) -> f64 {
        let data: Value = self
            .between("type=\"application/json\">", "</script>")
            .parse()
            .unwrap();
        let steps = data["played"]["power"]["steps"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(Value::as_f64);
        steps
            .fold((0.0, 0.0), |(sum, most), step| {
                (sum + step, f64::max(most, sum + step))
            })
            .1
            / 10.0
    }
}

fn errand(scenario: &str) -> Voyage {
    Voyage::new(&Trial::on_cross("lutra", ERRAND).scenario(scenario))
}

#[test]
fn a_whole_log_gives_the_true_distance_and_coverage() {
    let trial = Trial::new(
        "lutra",
        &survey(180, "@initial { scanarea(20, 0, 1, 2, 3); }"),
    );
    let voyage = Voyage::new(&trial.scenario("[gps]\nsigma = 1.5")).sail(3000);
    let page = voyage.page();
    assert!(
        page.json["ok"] == true && page.json["complete"] == true,
        "{}",
        page.json
    );
    assert_eq!((page.badge(), page.pieces_of_track()), ("OK", 1));
    assert!((page.metres() / voyage.distance() - 1.0).abs() < 0.05);
    let (found, truth) = (
        page.json["coverage"].as_f64().unwrap(),
        true_coverage(&voyage.track, 180, 20.0),
    );
    assert!((found - truth).abs() < 0.03, "{found} for {truth}");
}

#[test]
fn no_distance_is_made_up_while_the_position_is_lost() {
    let voyage = errand(&fault("gps_loss", 40, 600)).sail(2000);
    let page = voyage.page();
    assert!(
        (0.9..1.02).contains(&(page.metres() / voyage.distance())),
        "{}",
        page.metres()
    );
    assert_eq!((page.badge(), page.pieces_of_track()), ("Not known", 2));
    assert!(
        page.header()
            .contains("the position was not known for 0:09:5")
            && page.header().contains("at least")
    );
}

#[test]
fn a_boat_that_drifts_for_over_an_hour_is_not_ok_as_in_a_dry_run() {
    let trial = Trial::on_cross("lutra", ERRAND).scenario(&fault("gps_loss", 40, 9000));
    let voyage = Voyage::new(&trial).sail(3900);
    let page = voyage.page();
    assert!(!trial.summary().is_ok());
    assert_eq!(page.badge(), "Not OK", "{}", page.header());
    assert!(page.metres() <= voyage.distance() + 1.0 && page.json["complete"] == false);
}

#[test]
fn a_restart_breaks_the_track_and_makes_no_peak_of_power() {
    let usual = errand("").sail(2000).page().most_power();
    let mut voyage = errand("").sail(40);
    voyage.rig.crash_for(120);
    let page = voyage.sail(2000).page();
    assert!(
        usual > 5.0 && page.most_power() < 1.5 * usual,
        "{} for {usual}",
        page.most_power()
    );
    assert_eq!(page.pieces_of_track(), 2);
    assert!(
        page.header().contains("restarted 1 time") && page.json["complete"] == true,
        "{}",
        page.header()
    );
}

#[test]
fn a_damaged_or_missing_block_is_not_hidden() {
    type Harm = fn(&mut Vec<Vec<u8>>);
    let harms: [(Harm, usize); 3] = [
        (|blocks| blocks[5][20] ^= 0x55, 2),
        (|blocks| drop(blocks.drain(4..7)), 2),
        (|blocks| blocks.last_mut().unwrap().truncate(30), 1),
    ];
    let usual = errand("").sail(2000).page().most_power();
    for (harm, pieces) in harms {
        let mut voyage = errand("").sail(2000);
        harm(&mut voyage.blocks);
        let page = voyage.page();
        assert!(
            page.json["ok"] == false && page.json["complete"] == false,
            "{}",
            page.json
        );
        assert_eq!(
            (page.badge(), page.pieces_of_track()),
            ("Not known", pieces)
        );
        assert!(page.metres() < voyage.distance() && page.most_power() <= usual);
    }
}

#[test]
fn a_dry_run_that_is_cut_off_is_no_prediction() {
    let page = errand("").sail(60).page();
    assert_eq!(page.badge(), "Safe, but not complete");
    assert_eq!(page.json["omissions"][0]["kind"], "log_ends");
    assert!(
        page.header().contains("cut off") && !page.header().contains("dry run: "),
        "{}",
        page.header()
    );
}

#[test]
fn a_failed_program_is_listed_once_even_from_a_log_that_has_only_its_exit_code() {
    let mut voyage = Voyage::new(&Trial::on_cross(
        "lutra",
        "@initial { external(\"winch\", 1); }",
    ));
    voyage.rig.run_until(State::Finished);
    let blocks = Vec::from_iter(voyage.rig.recorder.poll_block());
    for is_earlier in [false, true] {
        voyage.blocks = rewritten(&blocks, |record| match record {
            Record::Event(Event::ProgramFailed { .. }) if is_earlier => Record::Note(String::new()),
            record => record,
        });
        let summary = voyage.page().json;
        let omissions = summary["omissions"].as_array().unwrap();
        assert!(summary["ok"] == true && omissions.len() == 1, "{summary}");
        assert_eq!(omissions[0]["detail"], "exit code 3 from `winch`");
    }
}
