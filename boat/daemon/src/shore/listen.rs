//! Serves the shore's lines, so that no stranger on one can keep the operator off another.

use std::cell::Cell;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use missionc_formats::frame::Deframer;
use missionc_input::Address;
use missionc_shore::{Key, LONGEST_FRAME, Responder, Standing, Step};
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::net::TcpListener;
use tokio::sync::{mpsc, oneshot};
use tokio::task::{JoinHandle, LocalSet, spawn_local, yield_now};
use tokio::time::{Instant, sleep, timeout};

use super::Service;
use super::service::Call;
use crate::ConfigError;
use crate::console::Console;
use crate::port::{Backoff, open_serial, read_some};

const MOST_CONNECTIONS: usize = 64;
/// A line that is quiet for this long is closed. A radio is then opened again, in case it was reset.
const QUIET: Duration = Duration::from_secs(120);
/// The rest after bytes that came to nothing, which keeps a flood off the processor.
const PENALTY: Duration = Duration::from_millis(10);

enum Listener {
    Tcp(std::net::TcpListener),
    Radio(PathBuf, u32),
}

pub(crate) struct Listeners(Vec<Listener>);

/// What every line shares.
#[derive(Clone)]
struct ShoreServer {
    key: Key,
    calls: mpsc::Sender<Call>,
    /// Set whenever the operator is heard.
    heard: Arc<AtomicBool>,
    console: Console,
}

impl Listeners {
    pub fn bind(addresses: &[Address], console: &Console) -> Result<Self, ConfigError> {
        let bind = |address: &Address| {
            let (listener, bound) = match address {
                Address::Serial(path, baud) => {
                    (Listener::Radio(path.clone(), *baud), address.clone())
                }
                Address::Tcp(host, port) | Address::Udp(host, port) => {
                    let socket = std::net::TcpListener::bind((host.as_str(), *port))?;
                    socket.set_nonblocking(true)?;
                    let bound = Address::Tcp(host.clone(), socket.local_addr()?.port());
                    (Listener::Tcp(socket), bound)
                }
            };
            console.say(format!("listening on {bound}"));
            io::Result::Ok(listener)
        };
        let bound = addresses.iter().map(|address| {
            bind(address)
                .map_err(|error| ConfigError::cannot(format_args!("listen on {address}"), error))
        });
        bound.collect::<Result<_, _>>().map(Self)
    }

    pub fn serve(
        self,
        key: Key,
        service: Service,
        heard: Arc<AtomicBool>,
        console: Console,
    ) -> io::Result<()> {
        let server = ShoreServer {
            key,
            calls: service.spawn()?,
            heard,
            console,
        };
        self.0.into_iter().try_for_each(|listener| {
            let server = server.clone();
            crate::spawn_task("shore", async || match listener {
                Listener::Tcp(socket) => LocalSet::new().run_until(server.accept(socket)).await,
                Listener::Radio(path, baud) => server.keep_radio(path, baud).await,
            })
        })
    }
}

impl ShoreServer {
    async fn accept(self, socket: std::net::TcpListener) {
        let Ok(socket) = TcpListener::from_std(socket) else {
            return self.console.say("error: a shore link cannot be served");
        };
        let mut connections: Vec<(Rc<Cell<Standing>>, JoinHandle<()>)> = Vec::new();
        loop {
            let Ok((stream, _)) = socket.accept().await else {
                sleep(10 * PENALTY).await;
                continue;
            };
            connections.retain(|(_, task)| !task.is_finished());
            // The oldest of those that have shown least makes room.
            let weakest = connections
                .iter()
                .enumerate()
                .min_by_key(|(_, (standing, _))| standing.get());
            if let Some((index, _)) = weakest.filter(|_| connections.len() >= MOST_CONNECTIONS) {
                connections.remove(index).1.abort();
            }
            _ = stream.set_nodelay(true);
            let (standing, server) = (Rc::new(Cell::new(Standing::Stranger)), self.clone());
            connections.push((
                standing.clone(),
                spawn_local(async move { _ = server.converse(stream, &standing).await }),
            ));
            yield_now().await;
        }
    }

    async fn keep_radio(self, path: PathBuf, baud: u32) {
        let (mut backoff, mut said) = (Backoff::new(), None);
        loop {
            let converse = async {
                self.converse(open_serial(&path, baud)?, &Cell::new(Standing::Stranger))
                    .await
            };
            let trouble = converse
                .await
                .err()
                .filter(|error| error.kind() != io::ErrorKind::TimedOut);
            let line = trouble.map(|error| {
                format!(
                    "warning: the radio {}: {error}; trying again",
                    path.display()
                )
            });
            if line != said {
                line.iter().for_each(|line| self.console.say(line));
            }
            said = line;
            backoff.wait().await;
        }
    }

    /// Serves one line until it fails.
    async fn converse(
        &self,
        mut line: impl AsyncRead + AsyncWrite + Unpin,
        standing: &Cell<Standing>,
    ) -> io::Result<()> {
        let (mut deframer, mut responder) = (
            Deframer::new(LONGEST_FRAME),
            Responder::new(self.key.clone()),
        );
        let began = Instant::now();
        loop {
            let bytes = timeout(QUIET, read_some(&mut line)).await??;
            for payload in deframer.feed(&bytes) {
                let step = responder.handle(&payload, began.elapsed());
                standing.set(responder.standing());
                let frame = match step {
                    Some(Step::Send(frame)) => Some(frame),
                    Some(Step::Serve(request)) => {
                        self.heard.store(true, Ordering::Relaxed);
                        let (caller, reply) = oneshot::channel();
                        self.calls
                            .send((request, caller))
                            .await
                            .map_err(io::Error::other)?;
                        responder.answer(&reply.await.map_err(io::Error::other)?)
                    }
                    None => None,
                };
                timeout(QUIET, line.write_all(&frame.unwrap_or_default())).await??;
            }
            if standing.get() < Standing::Operator {
                sleep(PENALTY).await;
            }
        }
    }
}
