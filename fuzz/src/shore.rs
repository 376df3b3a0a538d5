//! The shore link: frames from a stranger, and requests and replies from one who has the key.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use missionc_formats::frame::{Deframer, frame};
use missionc_shore::{
    Client, Hash, Inbox, Key, LONGEST_FRAME, Line, Reply, Request, Responder, Step, Stored, Terms,
};

use crate::Target;

const IMAGE: &[u8] = &[7; 300];

/// What the input holds: payloads to put on the line both ways, requests, and the boat's replies.
type Script = (Vec<Vec<u8>>, Vec<Request>, Vec<Reply>);

/// An upload is stored only with its hash, and no stranger's frame is served.
pub const SHORE: Target = Target {
    seeds: || {
        let (hash, terms) = (Hash::of(IMAGE), Terms::default());
        let requests = vec![
            Request::Offer {
                hash,
                size: 300,
                terms,
            },
            Request::Chunk {
                tag: hash.0[..4].try_into().unwrap(),
                offset: 0,
                bytes: IMAGE.to_vec(),
            },
            Request::Commit { hash, terms },
        ];
        let stored = Reply::Stored(Stored {
            hash,
            warnings: Vec::new(),
            not_started: None,
        });
        let replies = vec![
            Reply::Have(0),
            Reply::Have(300),
            stored,
            Reply::Logs(Vec::new()),
            Reply::Log(vec![1; 40]),
        ];
        let hello = [&[0, 1, 48][..], &[9; 48]].concat();
        let scripts: [Script; 2] = [
            (vec![hello], requests, Vec::new()),
            (Vec::new(), Vec::new(), replies),
        ];
        scripts
            .iter()
            .map(|it| postcard::to_allocvec(it).unwrap())
            .collect()
    },
    run: |bytes| {
        let key = Key::from_file(&[b'a'; 64]).unwrap();
        let mut responder = Responder::new(key.clone());
        let script = postcard::from_bytes::<Script>(bytes);
        let is_script = script.is_ok();
        let (noise, requests, replies) = script.unwrap_or_default();
        for payload in Deframer::new(LONGEST_FRAME)
            .feed(bytes)
            .iter()
            .chain(&noise)
        {
            let step = responder.handle(payload, Duration::ZERO);
            assert!(!matches!(step, Some(Step::Serve(_))));
        }
        let boat = Boat {
            responder,
            inbox: Inbox::default(),
            noise,
            replies: replies.into(),
            sent: Vec::new(),
            now: Duration::ZERO,
        };
        let Ok(mut client) = Client::connect(boat, &key) else {
            return false;
        };
        requests
            .iter()
            .for_each(|request| drop(client.command(request)));
        if let Ok(stored) = client.upload(IMAGE, Terms::default(), &mut |_| {}) {
            assert_eq!(stored.hash, Hash::of(IMAGE));
        }
        _ = (client.log_files(), client.read_log(1, 0), client.status());
        is_script
    },
};

struct Boat {
    responder: Responder,
    inbox: Inbox,
    noise: Vec<Vec<u8>>,
    /// Given in place of the true ones, while they last.
    replies: VecDeque<Reply>,
    sent: Vec<u8>,
    now: Duration,
}

impl Boat {
    fn serve(&mut self, request: Request) -> Reply {
        match request {
            Request::Offer { hash, size, .. } => self.inbox.offer(hash, size),
            Request::Chunk { tag, offset, bytes } => self.inbox.chunk(tag, offset, &bytes),
            Request::Commit { hash, .. } => {
                self.inbox.take(hash).map_or_else(Reply::Refused, |image| {
                    assert_eq!(Hash::of(&image), hash);
                    Reply::Done(Vec::new())
                })
            }
            _ => Reply::Done(Vec::new()),
        }
    }
}

impl Line for Boat {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.sent
            .extend(self.noise.pop().iter().flat_map(|payload| frame(payload)));
        for payload in Deframer::new(LONGEST_FRAME).feed(bytes) {
            let answer = match self.responder.handle(&payload, self.now) {
                Some(Step::Send(frame)) => Some(frame),
                Some(Step::Serve(request)) => {
                    let reply = self.serve(request);
                    self.responder
                        .answer(&self.replies.pop_front().unwrap_or(reply))
                }
                None => None,
            };
            self.sent.extend(answer.unwrap_or_default());
        }
        Ok(())
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        if self.sent.is_empty() {
            self.now += wait;
        }
        Ok(std::mem::take(&mut self.sent))
    }

    fn now(&self) -> Duration {
        self.now
    }

    fn baud(&self) -> Option<u32> {
        None
    }
}
