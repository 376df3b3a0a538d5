//! The UDP port through which programs read and write registers.

use std::io;
use std::net::{SocketAddr, UdpSocket};

use missionc_input::nearest;
use missionc_runtime::Executive;
use missionc_vm::{Register, RegisterFile, StatusRegister};

/// Where a program finds the port's address.
pub const REGISTERS_VARIABLE: &str = "MISSION_REGISTERS";

/// What the port serves.
pub trait Registers {
    /// The registers.
    fn file(&self) -> &RegisterFile;

    /// Writes one, and says whether it was a general register.
    fn write(&mut self, register: Register, value: i32) -> bool;
}

impl Registers for Executive {
    fn file(&self) -> &RegisterFile {
        self.registers()
    }

    fn write(&mut self, register: Register, value: i32) -> bool {
        self.set_general(register, value)
    }
}

/// A port that never blocks.
pub struct RegisterPort(UdpSocket);

impl RegisterPort {
    /// Opens it.
    ///
    /// # Errors
    /// When the address is taken, or could be reached from another computer.
    pub fn bind(address: SocketAddr) -> io::Result<Self> {
        if !address.ip().is_loopback() {
            return Err(io::Error::other(
                "the register port has no key, so it must be on loopback",
            ));
        }
        let socket = UdpSocket::bind(address)?;
        socket.set_nonblocking(true)?;
        Ok(Self(socket))
    }

    /// Its socket, for the address and to wait on.
    pub fn socket(&self) -> &UdpSocket {
        &self.0
    }

    /// Answers one datagram.
    ///
    /// # Errors
    /// `WouldBlock` when none waits.
    pub fn serve(&self, registers: &mut dyn Registers) -> io::Result<()> {
        let mut buffer = [0; 128];
        let (length, sender) = self.0.recv_from(&mut buffer)?;
        // One that fills the buffer may have been cut short.
        let text = buffer
            .get(..length)
            .filter(|_| length < buffer.len())
            .unwrap_or_default();
        let reply = answer(&String::from_utf8_lossy(text), registers)
            .unwrap_or_else(|reason| format!("error: {reason}"));
        // A program need not stay for its answer.
        _ = self.0.send_to(reply.as_bytes(), sender);
        Ok(())
    }
}

fn answer(text: &str, registers: &mut dyn Registers) -> Result<String, String> {
    match text
        .to_ascii_lowercase()
        .split_whitespace()
        .collect::<Vec<_>>()[..]
    {
        ["get", name] => {
            let (register, file) = (register(name)?, registers.file());
            // A name gives the amount in its unit, and a number the raw count.
            let scale = StatusRegister::named(name).map_or(1, |status| status.scale);
            Ok((f64::from(file.read(register)) / f64::from(scale)).to_string())
        }
        ["set", name, value] => {
            let register = register(name)?;
            let value = value
                .parse()
                .map_err(|_| "a register holds a whole number of 32 bits")?;
            let is_written = registers.write(register, value);
            is_written
                .then(|| "ok".to_owned())
                .ok_or("only the general registers, g0 to g63, can be set".to_owned())
        }
        _ => Err("send `get REGISTER` or `set REGISTER VALUE`".to_owned()),
    }
}

fn register(name: &str) -> Result<Register, String> {
    Register::named(name)
        .or(StatusRegister::named(name).map(|status| status.register))
        .ok_or_else(|| {
            let meant = nearest(
                name,
                StatusRegister::all().map(|status| status.channel.name()),
            );
            format!(
                "there is no such register{}",
                meant.map_or(String::new(), |meant| format!("; did you mean `{meant}`?"))
            )
        })
}
