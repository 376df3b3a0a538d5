//! Keeps a port open, on a thread of its own: opening or closing a device can block.

mod backoff;
mod udp;

use std::io;
use std::path::Path;
use std::time::Duration;

use missionc_input::Address;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::sync::mpsc::{self, Receiver, Sender};
use tokio::time::{sleep, timeout};
use tokio_serial::{SerialPortBuilderExt, SerialStream};

pub(crate) use backoff::Backoff;
use udp::Datagrams;

/// A device that says nothing for this long may have been reset under an open port.
const SILENCE: Duration = Duration::from_secs(5);
/// Bytes are left to gather for this long, as a serial port would wake us for every few.
const GATHERING: Duration = Duration::from_millis(15);
const MOST_RECEIVED: usize = 128;
/// Ticks' worth of output. Any more would be out of date before it went.
const MOST_UNSENT: usize = 3;

pub(crate) enum PortEvent {
    Opened,
    Bytes(Vec<u8>),
    Closed(String),
}

/// The ticking thread's end of a port.
pub(crate) struct Port {
    pub address: Address,
    event: Receiver<PortEvent>,
    output: Sender<Vec<u8>>,
}

impl Port {
    /// `must_speak` is false for a device that may only listen.
    pub fn new(address: Address, must_speak: bool) -> io::Result<Self> {
        let ((inbox, event), (output, outbox)) =
            (mpsc::channel(MOST_RECEIVED), mpsc::channel(MOST_UNSENT));
        let silence = if must_speak { SILENCE } else { Duration::MAX };
        let task = PortTask {
            address: address.clone(),
            reader: PortReader { inbox, silence },
            outbox,
            calls_out: false,
        };
        crate::spawn_task("port", || task.keep_open())?;
        Ok(Self {
            address,
            event,
            output,
        })
    }

    pub fn poll_events(&mut self) -> impl Iterator<Item = PortEvent> {
        std::iter::from_fn(|| self.event.try_recv().ok()).take(MOST_RECEIVED)
    }

    /// What a stuck port cannot take is dropped.
    pub fn send(&self, bytes: Vec<u8>) {
        if !bytes.is_empty() {
            _ = self.output.try_send(bytes);
        }
    }
}

pub(crate) fn open_serial(path: &Path, baud: u32) -> io::Result<SerialStream> {
    // The exclusive flag would outlast a crash, and keep us out of a pseudo-terminal.
    Ok(tokio_serial::new(path.to_string_lossy(), baud)
        .exclusive(false)
        .open_native_async()?)
}

struct PortReader {
    inbox: Sender<PortEvent>,
    silence: Duration,
}

impl PortReader {
    /// Passes on what one read gives.
    async fn hear(&self, read: impl Future<Output = io::Result<Vec<u8>>>) -> io::Result<()> {
        let silent = |_| io::Error::other(format!("nothing heard for {} s", SILENCE.as_secs()));
        self.tell(PortEvent::Bytes(
            timeout(self.silence, read).await.map_err(silent)??,
        ))
        .await
    }

    async fn tell(&self, event: PortEvent) -> io::Result<()> {
        self.inbox
            .send(event)
            .await
            .map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

struct PortTask {
    address: Address,
    reader: PortReader,
    outbox: Receiver<Vec<u8>>,
    /// Whether a UDP address has turned out to be the other end's.
    calls_out: bool,
}

impl PortTask {
    async fn keep_open(mut self) {
        let mut backoff = Backoff::new();
        loop {
            let Err(error) = self.connect().await else {
                return;
            };
            if self
                .reader
                .tell(PortEvent::Closed(error.to_string()))
                .await
                .is_err()
            {
                return;
            }
            backoff.wait().await;
        }
    }

    /// Runs until the port fails.
    async fn connect(&mut self) -> io::Result<()> {
        match self.address.clone() {
            Address::Serial(path, baud) => self.pump_stream(open_serial(&path, baud)?).await,
            Address::Tcp(host, port) => {
                let stream = timeout(SILENCE, TcpStream::connect((host, port))).await??;
                stream.set_nodelay(true)?;
                self.pump_stream(stream).await
            }
            Address::Udp(host, port) => {
                let socket = Datagrams::open(&host, port, &mut self.calls_out).await?;
                let receive = async |reader: &PortReader| reader.hear(socket.receive()).await;
                self.pump(receive, async |bytes: &[u8]| socket.send(bytes).await)
                    .await
            }
        }
    }

    async fn pump_stream(&mut self, stream: impl AsyncRead + AsyncWrite) -> io::Result<()> {
        let (mut input, mut writer) = tokio::io::split(stream);
        let receive = async |reader: &PortReader| {
            reader.hear(read_some(&mut input)).await?;
            sleep(GATHERING).await;
            Ok(())
        };
        self.pump(receive, async |bytes: &[u8]| writer.write_all(bytes).await)
            .await
    }

    async fn pump(
        &mut self,
        mut receive: impl AsyncFnMut(&PortReader) -> io::Result<()>,
        mut send: impl AsyncFnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        // What waited for the port to open is out of date.
        while self.outbox.try_recv().is_ok() {}
        self.reader.tell(PortEvent::Opened).await?;
        let reading = async {
            loop {
                receive(&self.reader).await?;
            }
        };
        let writing = async {
            while let Some(bytes) = self.outbox.recv().await {
                send(&bytes).await?;
            }
            Ok(())
        };
        tokio::select! { ended = reading => ended, ended = writing => ended }
    }
}

/// An unplugged device reads as empty at once and for ever, so that is an error here.
pub(crate) async fn read_some(reader: &mut (impl AsyncRead + Unpin)) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(2048);
    match reader.read_buf(&mut bytes).await? {
        0 => Err(io::Error::other("the other end has closed it")),
        _ => Ok(bytes),
    }
}
