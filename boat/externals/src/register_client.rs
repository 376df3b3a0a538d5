//! Puts one question to the register port.

use std::io;
use std::net::{SocketAddr, UdpSocket};
use std::time::Duration;

const TRIES: usize = 3;
const WAIT: Duration = Duration::from_secs(1);

/// Gives the port's answer to `question`, or its reason for refusing.
///
/// # Errors
/// When the port does not answer.
pub fn ask_register_port(port: SocketAddr, question: &str) -> io::Result<Result<String, String>> {
    let answer = exchange(port, question)?;
    Ok(answer
        .strip_prefix("error: ")
        .map_or(Ok(answer.clone()), |reason| Err(reason.to_owned())))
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
            Ok(length) => {
                return Ok(
                    String::from_utf8_lossy(buffer.get(..length).unwrap_or_default()).into_owned(),
                );
            }
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("it does not answer"))
}
