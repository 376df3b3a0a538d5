//! The shore's commands.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::os::unix::fs::PermissionsExt;
use std::time::{Duration, Instant};

use missionc_compiler::compile;
use missionc_shore::{Client, ClientError, Hash, Key, Line, Terms};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use serde_json::json;

use super::harness::{Boat, warns_of};
use crate::workdir::SITE;

const FOR_EVER: &str = "@initial { while (true) { goto(buoy); goto(dock); inccounter(c0); } }";

/// A connection that is cut after so many bytes have been sent.
struct CutLine(TcpStream, usize, Instant);

impl Line for CutLine {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(&bytes[..bytes.len().min(self.1)])?;
        self.1 = self.1.saturating_sub(bytes.len());
        if self.1 == 0 {
            Err(io::ErrorKind::BrokenPipe.into())
        } else {
            Ok(())
        }
    }

    fn receive(&mut self, _: Duration) -> io::Result<Vec<u8>> {
        let mut buffer = [0; 4096];
        match self.0.read(&mut buffer)? {
            0 => Err(io::ErrorKind::UnexpectedEof.into()),
            length => Ok(buffer[..length].to_vec()),
        }
    }

    fn now(&self) -> Duration {
        self.2.elapsed()
    }

    fn baud(&self) -> Option<u32> {
        None
    }
}

fn dial(boat: &Boat) -> TcpStream {
    TcpStream::connect(boat.address.trim_start_matches("tcp:")).unwrap()
}

fn upload(stream: TcpStream, key: &[u8], image: &[u8], cut: usize) -> Result<Hash, ClientError> {
    let mut client = Client::connect(
        CutLine(stream, cut, Instant::now()),
        &Key::from_file(key).unwrap(),
    )?;
    Ok(client.upload(image, Terms::default(), &mut drop)?.hash)
}

/// A different image for each number, of two chunks.
fn image(number: usize) -> Vec<u8> {
    let label = "x".repeat(120);
    let source = format!(
        "vehicle(lutra); {SITE} defindwpt(far, dock, 50, 0, \"{label}{number:04}\"); @initial {{ goto(far); goto(buoy); }}"
    );
    compile(&source, None).mission.unwrap().to_image()
}

/// The mission that the boat names, which must be the one on its disk.
fn whole_mission(boat: &Boat) -> Hash {
    // Only a commit that is still on its way can make them differ.
    super::harness::wait_for("the stored image", || {
        let hash = Hash::of(&boat.read("state/mission.mbc"));
        (boat.status()["mission"] == hash.to_string()).then_some(hash)
    })
}

#[test]
fn a_mission_goes_through_every_state_and_each_refusal_says_why() {
    let boat = Boat::simulated("", 200);
    boat.mission(FOR_EVER);
    assert_eq!(
        (&boat.status()["state"], &boat.status()["mission"]),
        (&json!("idle"), &json!(null))
    );
    boat.is_refused("start", "no mission is on board");
    boat.run("build m.mission");
    let hash = Hash::of(&boat.read("m.mbc")).to_string();
    assert!(boat.tell("upload m.mbc").out.contains(&hash));
    boat.is_refused("pause", "no mission is running");
    assert_eq!(boat.tell("start").out, "running\n");
    boat.is_refused("start", "under way already");
    boat.is_refused("upload m.mission --start", "`--replace`");
    boat.status_when(|status| status["registers"]["c0"].as_i64() > Some(0));
    assert_eq!(boat.tell("pause").out, "paused, keeping station\n");
    assert_eq!(boat.status()["time_s"], boat.status()["time_s"]);
    assert_eq!(boat.tell("resume").out, "running\n");
    boat.tell("stop");
    let stopped = boat.status();
    assert_eq!(
        (
            &stopped["state"],
            &stopped["mission"],
            &stopped["arrivals"][0]
        ),
        (&json!("idle"), &json!(hash), &json!("buoy"))
    );
    boat.tell("start");
    assert!(
        boat.tell("upload m.mission --replace --strip")
            .err
            .contains("drifts until `start`")
    );
    assert_ne!(boat.reach("idle")["mission"], hash);
    assert!(
        boat.tell("status")
            .out
            .contains("Position    41.1500000, -8.7000000, heading 90°")
    );
}

#[test]
fn the_boat_checks_the_image_its_vehicle_and_its_programs_and_keeps_what_it_had() {
    let boat = Boat::simulated("", 100);
    let before = upload(dial(&boat), &boat.read("boat.key"), &image(0), usize::MAX).unwrap();
    boat.program("winch", "");
    boat.write("bin/notes", "");
    for (command, reason) in [
        ("wnich", "did you mean `winch`?"),
        ("notes", "chmod +x"),
        ("/bin/sh", "is a path"),
        ("../bin/winch", "is a path"),
    ] {
        boat.mission(&format!(
            "@initial {{ external(\"{command}\", 1); goto(buoy); }}"
        ));
        boat.is_refused("upload m.mission", reason);
    }
    boat.mission(FOR_EVER);
    boat.is_refused(
        "upload m.mission --vehicle sailboat",
        "this boat is a lutra",
    );
    let mut damaged = image(1);
    damaged[20] ^= 1;
    let refusal = upload(dial(&boat), &boat.read("boat.key"), &damaged, usize::MAX).unwrap_err();
    assert!(refusal.to_string().contains("checksum"), "{refusal}");
    assert_eq!(whole_mission(&boat), before);
}

#[test]
fn only_the_key_opens_the_boat_and_a_key_is_never_overwritten() {
    let mut boat = Boat::simulated("", 1);
    let key = boat.read("boat.key");
    assert_eq!(
        fs::metadata(boat.path("boat.key"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );
    assert_eq!(
        (boat.run("keygen -o boat.key").code, boat.read("boat.key")),
        (2, key)
    );
    fs::remove_file(boat.path("boat.key")).unwrap();
    boat.run("keygen -o boat.key");
    boat.is_refused("status", "another key");
    boat.kill();
    assert_eq!(boat.ask("status").code, 2);
}

/// Field failure 15: a failed upload left parts of the previous mission in place.
#[test]
fn an_upload_cut_at_every_byte_leaves_the_old_or_the_new_mission_whole() {
    let boat = Boat::simulated("", 20);
    let key = boat.read("boat.key");
    let mut old = upload(dial(&boat), &key, &image(0), usize::MAX).unwrap();
    let whole = (1..2000).find(|&cut| {
        let is_done = upload(dial(&boat), &key, &image(cut), cut).is_ok();
        let now = whole_mission(&boat);
        assert!(
            now == Hash::of(&image(cut))
                || !is_done && (now == old || now == Hash::of(&image(cut - 1))),
            "{cut}"
        );
        old = now;
        is_done
    });
    assert!(whole > Some(image(0).len()));
}

#[test]
fn so_does_a_kill_in_the_middle_of_one() {
    let (mut boat, mut random) = (Boat::simulated("", 20), Pcg64Mcg::seed_from_u64(1));
    let key = boat.read("boat.key");
    let began = Instant::now();
    let mut old = upload(dial(&boat), &key, &image(0), usize::MAX).unwrap();
    let takes = began.elapsed();
    for number in 1..40 {
        let (stream, key) = (dial(&boat), key.clone());
        let uploading =
            std::thread::spawn(move || upload(stream, &key, &image(number), usize::MAX));
        std::thread::sleep(takes.mul_f64(random.random_range(0.0..1.5)));
        boat.boot();
        let (is_done, now) = (uploading.join().unwrap().is_ok(), whole_mission(&boat));
        assert!(now == Hash::of(&image(number)) || now == old && !is_done);
        old = now;
    }
}

/// Field failure 20: a flipped bit in the stored image.
#[test]
fn a_stored_image_that_has_rotted_is_never_run() {
    let mut boat = Boat::simulated("", 100);
    boat.mission(FOR_EVER);
    boat.tell("upload m.mission --start");
    boat.kill();
    let mut image = boat.read("state/mission.mbc");
    image[9] ^= 4;
    boat.write("state/mission.mbc", image);
    boat.boot();
    let status = boat.status();
    assert!(
        status["state"] == "idle" && status["mission"].is_null() && warns_of(&status, "checksum")
    );
    boat.tell("upload m.mission --start");
}

#[test]
fn clients_that_idle_or_send_garbage_do_not_lock_the_operator_out() {
    let (boat, mut random) = (Boat::simulated("", 200), Pcg64Mcg::seed_from_u64(1));
    boat.mission("@initial { goto(buoy); }");
    let mut crowd: Vec<_> = (0..300).map(|_| dial(&boat)).collect();
    for stream in crowd.iter_mut().step_by(2) {
        // The boat may have hung up on it already.
        _ = stream.write_all(&(0..20_000).map(|_| random.random()).collect::<Vec<u8>>());
    }
    boat.tell("upload m.mission --start");
    assert_eq!(boat.reach("finished")["arrivals"], json!(["buoy"]));
}

/// One end of a radio: the pseudo-terminal's two sides, with a link to the second.
fn radio(boat: &Boat, name: &str) -> (File, File) {
    let ours = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&ours).and_then(|()| unlockpt(&ours)).unwrap();
    let device = ptsname(&ours, Vec::new()).unwrap().into_string().unwrap();
    std::os::unix::fs::symlink(&device, boat.path(name)).unwrap();
    let theirs = rustix::fs::open(
        device,
        rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC,
        rustix::fs::Mode::empty(),
    );
    (ours.into(), theirs.unwrap().into())
}

/// Carries frames at 9600 baud, and loses every fifth.
fn relay(from: &File, to: &File) {
    let (from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
    std::thread::spawn(move || {
        let frames = io::BufRead::split(io::BufReader::new(from), 0).map_while(Result::ok);
        for (number, frame) in frames.filter(|frame| !frame.is_empty()).enumerate() {
            std::thread::sleep(Duration::from_secs_f64(frame.len() as f64 / 960.0));
            if number % 5 != 1 {
                _ = to.write_all(&[&[0], &frame[..], &[0]].concat());
            }
        }
    });
}

#[test]
fn an_upload_gets_through_a_9600_baud_radio_that_loses_a_fifth_of_its_frames() {
    let mut boat = Boat::new(
        "listen = [\"tcp:127.0.0.1:0\", \"serial:aboard:9600\"]",
        "protocol = \"sim\"\nspeedup = 100",
    );
    let (aboard, ashore) = (radio(&boat, "aboard"), radio(&boat, "ashore"));
    relay(&aboard.0, &ashore.0);
    relay(&ashore.0, &aboard.0);
    boat.boot();
    boat.write("m.mbc", image(1));
    let run = boat.run("upload m.mbc --start --to serial:ashore:9600 --key boat.key");
    assert_eq!(run.code, 0, "{}", run.err);
    assert_eq!(
        boat.reach("finished")["mission"],
        Hash::of(&image(1)).to_string()
    );
}
