//! Where a port or a boat is.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// `serial:PATH:BAUD`, `tcp:HOST:PORT` or `udp:HOST:PORT`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Address {
    /// A device, and its speed in baud.
    Serial(PathBuf, u32),
    /// A host and a port.
    Tcp(String, u16),
    /// A host and a port.
    Udp(String, u16),
}

/// Why text is no address.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum AddressError {
    #[error(
        "an address starts with its kind, as in serial:/dev/ttyUSB0:57600 or tcp:192.168.4.1:7400"
    )]
    Kind,
    #[error("a serial address is serial:PATH:BAUD, as in serial:/dev/ttyUSB0:57600")]
    Serial,
    #[error("a network address is {0}:HOST:PORT, with a port up to 65535")]
    Network(&'static str),
}

impl FromStr for Address {
    type Err = AddressError;

    fn from_str(text: &str) -> Result<Self, AddressError> {
        let (kind, rest) = text.trim().split_once(':').ok_or(AddressError::Kind)?;
        // A device's name may hold colons, and so may an IPv6 address.
        let parts = rest
            .rsplit_once(':')
            .map(|(place, number)| (place.trim(), number.trim()));
        let network = |kind| {
            let (host, port) = parts.unwrap_or_default();
            let host = host.trim_start_matches("//").trim_matches(['[', ']']);
            let port = port.parse().ok().filter(|_| !host.is_empty());
            port.map(|port| (host.to_owned(), port))
                .ok_or(AddressError::Network(kind))
        };
        match kind.trim().to_ascii_lowercase().as_str() {
            "tcp" => network("tcp").map(|(host, port)| Self::Tcp(host, port)),
            "udp" => network("udp").map(|(host, port)| Self::Udp(host, port)),
            "serial" => match parts.map(|(path, baud)| (path, baud.parse())) {
                Some((path, Ok(baud @ 50..))) if !path.is_empty() => {
                    Ok(Self::Serial(path.into(), baud))
                }
                _ => Err(AddressError::Serial),
            },
            _ => Err(AddressError::Kind),
        }
    }
}

impl Address {
    /// The same, with a device's path taken from `folder` if it is relative.
    pub fn relative_to(self, folder: &Path) -> Self {
        match self {
            Self::Serial(path, baud) => Self::Serial(folder.join(path), baud),
            other => other,
        }
    }

    /// The speed of a serial port.
    pub fn baud(&self) -> Option<u32> {
        match self {
            Self::Serial(_, baud) => Some(*baud),
            _ => None,
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, host, port) = match self {
            Self::Serial(path, baud) => return write!(f, "serial:{}:{baud}", path.display()),
            Self::Tcp(host, port) => ("tcp", host, port),
            Self::Udp(host, port) => ("udp", host, port),
        };
        let (open, close) = if host.contains(':') {
            ("[", "]")
        } else {
            ("", "")
        };
        write!(f, "{kind}:{open}{host}{close}:{port}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_print_as_they_are_read() {
        let by_path = "serial:/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0:57600";
        for text in [
            by_path,
            "serial:COM3:9600",
            "tcp:boat.local:7400",
            "udp:[::1]:14550",
        ] {
            assert_eq!(text.parse::<Address>().unwrap().to_string(), text);
        }
        assert_eq!(" TCP://boat:1 ".parse(), Ok(Address::Tcp("boat".into(), 1)));
    }

    #[test]
    fn what_is_missing_is_named() {
        let error = |text: &str| text.parse::<Address>().unwrap_err();
        assert_eq!(error("127.0.0.1:7400"), AddressError::Kind);
        assert_eq!(error("serial:/dev/ttyUSB0"), AddressError::Serial);
        assert_eq!(error("tcp:boat:70000"), AddressError::Network("tcp"));
        assert_eq!(error("udp::14550"), AddressError::Network("udp"));
    }
}
