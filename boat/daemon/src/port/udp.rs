//! A UDP address, which may be ours to listen on or the other end's to call.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::sync::OnceLock;

use tokio::net::{UdpSocket, lookup_host};

pub(super) struct Datagrams {
    socket: UdpSocket,
    /// When listening, the first to speak.
    peer: OnceLock<SocketAddr>,
}

impl Datagrams {
    /// Listens if the address is this computer's and free. Once it has been found to be
    /// another's it stays so, or we would take it from a peer that is restarting.
    pub async fn open(host: &str, port: u16, calls_out: &mut bool) -> io::Result<Self> {
        let address = lookup_host((host, port))
            .await?
            .next()
            .ok_or(io::ErrorKind::NotFound)?;
        if !*calls_out && let Ok(socket) = UdpSocket::bind(address).await {
            return Ok(Self {
                socket,
                peer: OnceLock::new(),
            });
        }
        *calls_out = !address.ip().is_unspecified();
        let local: IpAddr = match address.ip() {
            ip if ip.is_unspecified() => return Err(io::ErrorKind::AddrInUse.into()),
            ip if ip.is_loopback() => ip,
            IpAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
            IpAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
        };
        Ok(Self {
            socket: UdpSocket::bind((local, 0)).await?,
            peer: address.into(),
        })
    }

    pub async fn receive(&self) -> io::Result<Vec<u8>> {
        loop {
            let mut bytes = Vec::with_capacity(2048);
            let (_, sender) = self.socket.recv_buf_from(&mut bytes).await?;
            if *self.peer.get_or_init(|| sender) == sender {
                return Ok(bytes);
            }
        }
    }

    pub async fn send(&self, bytes: &[u8]) -> io::Result<()> {
        match self.peer.get() {
            Some(peer) => self.socket.send_to(bytes, peer).await.map(drop),
            None => Ok(()),
        }
    }
}
