//! `missiond reg`: one question to the register port.

use std::io;
use std::net::{SocketAddr, UdpSocket};
use std::time::Duration;

use missionc_daemon::StartError;

const TRIES: usize = 3;
const WAIT: Duration = Duration::from_secs(1);

pub fn ask(port: SocketAddr, question: &str) -> Result<String, StartError> {
    let unreachable =
        |error| StartError::Unreachable(format!("cannot reach the register port {port}: {error}"));
    let answer = exchange(port, question).map_err(unreachable)?;
    match answer.strip_prefix("error: ") {
        Some(reason) => Err(StartError::Rejected(vec![reason.to_owned()])),
        None => Ok(answer),
    }
}

fn exchange(port: SocketAddr, question: &str) -> io::Result<String> {
    if !port.ip().is_loopback() {
        return Err(io::Error::other("it is only ever on loopback"));
    }
    let socket = UdpSocket::bind((port.ip(), 0))?;
    socket.connect(port)?;
    socket.set_read_timeout(Some(WAIT))?;
    let mut buffer = [0; 256];
    for _ in 0..TRIES {
        socket.send(question.as_bytes())?;
        match socket.recv(&mut buffer) {
            Ok(length) => return Ok(String::from_utf8_lossy(&buffer[..length]).into_owned()),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("it does not answer"))
}
