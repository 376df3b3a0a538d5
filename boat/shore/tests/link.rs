//! The two ends, joined by a line that loses, repeats and delays frames in virtual time.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use missionc_formats::frame::Deframer;
use missionc_shore::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

const BAUD: u32 = 9600;

fn key(digit: char) -> Key {
    Key::from_file(digit.to_string().repeat(64).as_bytes()).unwrap()
}

fn image(length: usize) -> Vec<u8> {
    (0..length).map(|index| (index * 7 % 251) as u8).collect()
}

/// A boat, and a record of all that has reached it.
struct Boat {
    responder: Responder,
    inbox: Inbox,
    stored: Vec<Vec<u8>>,
    starts: u32,
    heard: Vec<Vec<u8>>,
    now: Duration,
}

impl Boat {
    fn new() -> RefCell<Self> {
        let (responder, inbox) = (Responder::new(key('a')), Inbox::default());
        RefCell::new(Self {
            responder,
            inbox,
            stored: Vec::new(),
            starts: 0,
            heard: Vec::new(),
            now: Duration::ZERO,
        })
    }

    fn hear(&mut self, frame: &[u8]) -> Option<Vec<u8>> {
        self.heard.push(frame.to_vec());
        let payload = Deframer::new(LONGEST_FRAME).feed(frame).pop()?;
        let reply = match self.responder.handle(&payload, self.now)? {
            Step::Send(frame) => return Some(frame),
            Step::Serve(Request::Offer { hash, size, .. }) => self.inbox.offer(hash, size),
            Step::Serve(Request::Chunk { tag, offset, bytes }) => {
                self.inbox.chunk(tag, offset, &bytes)
            }
            Step::Serve(Request::Commit { hash, .. }) => {
                self.inbox.take(hash).map_or_else(Reply::Refused, |image| {
                    self.stored.push(image);
                    Reply::Stored(Stored {
                        hash,
                        warnings: Vec::new(),
                        not_started: None,
                    })
                })
            }
            Step::Serve(Request::Start) => {
                self.starts += 1;
                Reply::Done(Vec::new())
            }
            Step::Serve(_) => Reply::Status("x".repeat(3000)),
        };
        self.responder.answer(&reply)
    }
}

struct Radio<'a> {
    boat: &'a RefCell<Boat>,
    random: Pcg64Mcg,
    /// The share of frames that are lost each way, and after which an old one turns up again.
    loss: f64,
    echo: f64,
    /// Frames to carry before the line goes dead.
    frames_left: usize,
    answers: Vec<Vec<u8>>,
    on_the_way: VecDeque<Vec<u8>>,
}

impl<'a> Radio<'a> {
    fn new(boat: &'a RefCell<Boat>, seed: u64) -> Self {
        let random = Pcg64Mcg::seed_from_u64(seed);
        Self {
            boat,
            random,
            loss: 0.0,
            echo: 0.0,
            frames_left: usize::MAX,
            answers: Vec::new(),
            on_the_way: VecDeque::new(),
        }
    }

    fn carry(&mut self, bytes: &[u8]) -> bool {
        self.boat.borrow_mut().now +=
            Duration::from_secs_f64(bytes.len() as f64 * 10.0 / f64::from(BAUD));
        !self.random.random_bool(self.loss)
    }

    fn any_of(&mut self, frames: &[Vec<u8>]) -> Option<Vec<u8>> {
        let is_echoed = !frames.is_empty() && self.random.random_bool(self.echo);
        is_echoed.then(|| frames[self.random.random_range(0..frames.len())].clone())
    }
}

impl Line for Radio<'_> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.frames_left = self
            .frames_left
            .checked_sub(1)
            .ok_or(io::ErrorKind::BrokenPipe)?;
        let (heard, answers) = (self.boat.borrow().heard.clone(), self.answers.clone());
        let (old_call, old_answer) = (self.any_of(&heard), self.any_of(&answers));
        self.on_the_way.extend(old_answer);
        let arrived = self.carry(bytes).then(|| bytes.to_vec());
        for frame in old_call.into_iter().chain(arrived) {
            let answer = self.boat.borrow_mut().hear(&frame);
            self.answers.extend(answer.clone());
            let arrived = answer.filter(|answer| self.carry(answer));
            self.on_the_way.extend(arrived);
        }
        Ok(())
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        if self.on_the_way.is_empty() {
            self.boat.borrow_mut().now += wait;
        }
        Ok(self.on_the_way.pop_front().unwrap_or_default())
    }

    fn now(&self) -> Duration {
        self.boat.borrow().now
    }

    fn baud(&self) -> Option<u32> {
        Some(BAUD)
    }
}

fn connect(radio: Radio<'_>) -> Client<Radio<'_>> {
    Client::connect(radio, &key('a')).unwrap()
}

#[test]
fn at_9600_baud_with_a_fifth_of_frames_lost_everything_gets_through_once() {
    let mut seconds = Vec::new();
    for seed in 0..200 {
        let boat = Boat::new();
        let mut client = connect(Radio {
            loss: 0.2,
            ..Radio::new(&boat, seed)
        });
        client
            .upload(&image(1000), Terms::default(), &mut drop)
            .unwrap();
        seconds.push(boat.borrow().now.as_secs_f64());
        client.command(&Request::Start).unwrap();
        assert_eq!(client.status().unwrap().len(), 3000);
        assert_eq!(
            (&boat.borrow().stored, boat.borrow().starts),
            (&vec![image(1000)], 1)
        );
    }
    seconds.sort_by(f64::total_cmp);
    println!(
        "1000 bytes: median {:.1} s, slowest {:.1} s",
        seconds[100], seconds[199]
    );
}

/// Field failure 16: a late duplicate drew a success reply for an unfinished upload.
#[test]
fn repeated_and_late_frames_never_pass_for_success() {
    for seed in 0..50 {
        let boat = Boat::new();
        let stormy = |frames_left| Radio {
            loss: 0.1,
            echo: 0.8,
            frames_left,
            ..Radio::new(&boat, seed)
        };
        let mut client = connect(stormy(usize::MAX));
        client
            .upload(&image(500), Terms::default(), &mut drop)
            .unwrap();
        let unfinished = Client::connect(stormy(4), &key('a'))
            .and_then(|mut client| client.upload(&image(5000), Terms::default(), &mut drop));
        assert!(unfinished.is_err());
        assert_eq!(boat.borrow().stored, [image(500)]);
        let stored = connect(stormy(usize::MAX))
            .upload(&image(5000), Terms::default(), &mut drop)
            .unwrap();
        assert_eq!(
            (stored.hash, &boat.borrow().stored),
            (Hash::of(&image(5000)), &vec![image(500), image(5000)])
        );
    }
}

#[test]
fn an_image_is_given_up_only_whole_and_with_its_hash() {
    let (mut inbox, hash) = (Inbox::default(), Hash::of(&image(100)));
    let tag = hash.0[..4].try_into().unwrap();
    inbox.offer(hash, 100);
    assert_eq!(inbox.chunk(tag, 50, &image(100)[50..]), Reply::Have(0));
    assert_eq!(inbox.chunk(tag, 0, &image(50)), Reply::Have(50));
    assert!(inbox.take(hash).unwrap_err().contains("only 50 of"));
    assert_eq!(inbox.chunk(tag, 50, &[0; 500]), Reply::Have(100));
    assert!(inbox.take(hash).unwrap_err().contains("hash"));
    assert!(matches!(inbox.offer(hash, u32::MAX), Reply::Refused(_)));
}

#[test]
fn a_broken_upload_resumes_where_it_was() {
    let (boat, mut arrived) = (Boat::new(), Vec::new());
    let mut first = connect(Radio {
        frames_left: 8,
        ..Radio::new(&boat, 0)
    });
    assert!(
        first
            .upload(&image(5000), Terms::default(), &mut |bytes| arrived
                .push(bytes))
            .is_err()
    );
    let before = arrived.split_off(0).pop().unwrap();
    connect(Radio::new(&boat, 0))
        .upload(&image(5000), Terms::default(), &mut |bytes| {
            arrived.push(bytes)
        })
        .unwrap();
    assert!(
        before > 1000 && arrived[0] == before,
        "{before} {arrived:?}"
    );
}

#[test]
fn a_recorded_session_cannot_be_played_again() {
    let boat = Boat::new();
    connect(Radio::new(&boat, 0))
        .command(&Request::Start)
        .unwrap();
    let recording = boat.borrow().heard.clone();
    for boat in [boat, Boat::new()] {
        let (mut boat, mut answers) = (boat.into_inner(), 0);
        let before = boat.starts;
        recording
            .iter()
            .for_each(|frame| answers += u32::from(boat.hear(frame).is_some()));
        assert_eq!(
            (boat.starts, answers),
            (before, 1),
            "only the hello is answered"
        );
    }
}

#[test]
fn recorded_hellos_do_not_end_a_session_and_silence_does() {
    let (boat, elsewhere) = (Boat::new(), Boat::new());
    let mut client = connect(Radio::new(&boat, 0));
    client.command(&Request::Start).unwrap();
    (0..20).for_each(|_| drop(connect(Radio::new(&elsewhere, 0))));
    elsewhere
        .borrow()
        .heard
        .iter()
        .for_each(|hello| drop(boat.borrow_mut().hear(hello)));
    client.command(&Request::Start).unwrap();
    boat.borrow_mut().now += Duration::from_secs(61);
    assert!(matches!(
        client.command(&Request::Start),
        Err(ClientError::Silent)
    ));
    assert_eq!(boat.borrow().starts, 2);
}

#[test]
fn another_key_is_told_so_and_gets_nowhere() {
    let boat = Boat::new();
    assert!(matches!(
        Client::connect(Radio::new(&boat, 0), &key('b')),
        Err(ClientError::WrongKey)
    ));
    assert_eq!(boat.borrow().responder.standing(), Standing::Stranger);
}

#[test]
fn a_key_file_may_be_resaved_but_not_shortened() {
    let text = Key::generate().unwrap().to_file();
    let resaved = format!("\u{feff} {}\r\n\r\n", text.trim().to_uppercase());
    assert_eq!(
        Key::from_file(resaved.as_bytes()).map(|key| key.to_file()),
        Ok(text.clone())
    );
    assert!(Key::from_file(&text.as_bytes()[2..]).is_err() && Key::from_file(b"").is_err());
}
