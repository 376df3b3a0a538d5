//! The shore's end of a TCP connection or a serial radio.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::thread;
use std::time::{Duration, Instant};

use missionc_input::Address;
use missionc_shore::Line;
use tokio_serial::SerialPort;

const PATIENCE: Duration = Duration::from_secs(10);
const REDIALS: u32 = 20;
const REDIAL_AFTER: Duration = Duration::from_millis(100);

enum Stream {
    Tcp(TcpStream),
    Serial(Box<dyn SerialPort>),
}

pub(crate) struct BoatLine {
    stream: Stream,
    baud: Option<u32>,
    opened_at: Instant,
}

impl BoatLine {
    pub fn open(address: &Address) -> io::Result<Self> {
        let stream = match address {
            Address::Tcp(host, port) => {
                Stream::Tcp(redialling(|| connect(host, *port), thread::sleep)?)
            }
            Address::Serial(path, baud) => {
                Stream::Serial(tokio_serial::new(path.to_string_lossy(), *baud).open()?)
            }
            Address::Udp(..) => {
                return Err(io::Error::other("a shore link is `tcp:` or `serial:`"));
            }
        };
        Ok(Self {
            stream,
            baud: address.baud(),
            opened_at: Instant::now(),
        })
    }
}

/// A `missiond` that has just been started does not listen yet.
fn redialling<T>(
    mut dial: impl FnMut() -> io::Result<T>,
    mut wait: impl FnMut(Duration),
) -> io::Result<T> {
    for _ in 0..REDIALS {
        match dial() {
            Err(error) if error.kind() == ErrorKind::ConnectionRefused => wait(REDIAL_AFTER),
            answer => return answer,
        }
    }
    dial()
}

fn connect(host: &str, port: u16) -> io::Result<TcpStream> {
    let mut result = Err(ErrorKind::NotFound.into());
    for address in (host, port).to_socket_addrs()? {
        result = result.or_else(|_| TcpStream::connect_timeout(&address, PATIENCE));
    }
    let stream = result?;
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(PATIENCE))?;
    Ok(stream)
}

impl Line for BoatLine {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.stream {
            Stream::Tcp(stream) => stream.write_all(bytes),
            Stream::Serial(port) => {
                port.set_timeout(PATIENCE)?;
                port.write_all(bytes)
            }
        }
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        let mut buffer = [0; 8192];
        let read = match &mut self.stream {
            Stream::Tcp(stream) => stream
                .set_read_timeout(Some(wait))
                .and_then(|()| stream.read(&mut buffer)),
            Stream::Serial(port) => {
                port.set_timeout(wait)?;
                port.read(&mut buffer)
            }
        };
        match read {
            Ok(0) => Err(io::Error::other("the connection was closed")),
            Ok(length) => Ok(buffer[..length].to_vec()),
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted
                ) =>
            {
                Ok(Vec::new())
            }
            Err(error) => Err(error),
        }
    }

    fn now(&self) -> Duration {
        self.opened_at.elapsed()
    }

    fn baud(&self) -> Option<u32> {
        self.baud
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_refusal_is_redialled_and_only_for_two_seconds() {
        let call = |error: ErrorKind, failures: usize| {
            let (mut errors, mut waited) = (std::iter::repeat_n(error, failures), Duration::ZERO);
            let dial = || errors.next().map_or(Ok(()), |kind| Err(kind.into()));
            let is_through = redialling(dial, |time| waited += time).is_ok();
            (is_through, waited.as_millis())
        };
        assert_eq!(call(ErrorKind::ConnectionRefused, 3), (true, 300));
        assert_eq!(call(ErrorKind::ConnectionRefused, 99), (false, 2000));
        assert_eq!(call(ErrorKind::TimedOut, 1), (false, 0));
    }
}
