//! A shore and a boat of different releases must understand each other.

use std::time::Duration;

use missionc_formats::frame::Deframer;
use missionc_shore::*;

#[test]
fn a_released_hello_is_welcomed_with_a_stored_key() {
    let key = Key::from_file(include_bytes!("../../../tests/formats/1/boat.key")).unwrap();
    let hello =
        Deframer::new(LONGEST_FRAME).feed(include_bytes!("../../../tests/formats/1/hello.bin"));
    let mut responder = Responder::new(key);
    responder.handle(&hello[0], Duration::ZERO);
    assert_eq!(responder.standing(), Standing::Greeted);
}

fn bytes(messages: &[impl serde::Serialize]) -> String {
    let each = messages
        .iter()
        .map(|it| hex::encode(postcard::to_allocvec(it).unwrap()));
    each.collect::<Vec<_>>()
        .join(" ")
        .replace(&"ab".repeat(32), "HASH")
}

#[test]
fn every_message_keeps_its_bytes() {
    let (hash, terms) = (
        Hash([0xab; 32]),
        Terms {
            replace: true,
            start: false,
        },
    );
    let requests = [
        Request::Status,
        Request::Start,
        Request::Pause,
        Request::Resume,
        Request::Stop,
        Request::Offer {
            hash,
            size: 300,
            terms,
        },
        Request::Chunk {
            tag: [1, 2, 3, 4],
            offset: 5,
            bytes: vec![6],
        },
        Request::Commit { hash, terms },
        Request::ListLogs,
        Request::ReadLog {
            number: 1,
            offset: 2,
        },
    ];
    assert_eq!(
        bytes(&requests),
        "00 01 02 03 04 05HASHac020100 0601020304050106 07HASH0100 08 090102"
    );
    let replies = [
        Reply::Refused("a".into()),
        Reply::Done(vec!["b".into()]),
        Reply::Status("c".into()),
        Reply::Have(7),
        Reply::Stored(Stored {
            hash,
            warnings: Vec::new(),
            not_started: Some("d".into()),
        }),
        Reply::Logs(vec![LogFile {
            number: 1,
            run: 2,
            size: 3,
        }]),
        Reply::Log(vec![9]),
    ];
    assert_eq!(
        bytes(&replies),
        "000161 01010162 020163 0307 04HASH00010164 0501010203 060109"
    );
}
