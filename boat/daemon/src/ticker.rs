//! The loop of the ticking thread.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;
use std::time::Duration;

use missionc_externals::RegisterPort;
use missionc_vehicles::TICK;
use sd_notify::NotifyState;
use tokio::io::Interest;
use tokio::net::UdpSocket;
use tokio::signal::unix::{SignalKind, signal};
use tokio::time::{Instant, MissedTickBehavior, interval};

use crate::onboard::{Onboard, Request};

/// Seconds between wake-ups, at least. A faster simulation takes several ticks in each.
const SHORTEST_PERIOD: f64 = 0.005;
const WATCHDOG_PERIOD: Duration = Duration::from_secs(2);
/// Datagrams served between two ticks, so that a flood of them costs little.
const MOST_DATAGRAMS: usize = 256;
/// Ticks of neutral before leaving, of which some may be lost on the way.
const PARTING_TICKS: u32 = 6;

pub(crate) struct Ticker {
    pub requests: Receiver<Request>,
    pub shore_heard: Arc<AtomicBool>,
    pub registers: RegisterPort,
    pub speedup: f64,
}

impl Ticker {
    /// Ticks until SIGTERM or SIGINT, and then makes the actuators neutral.
    pub async fn run(self, onboard: &mut Onboard) -> io::Result<()> {
        let (mut terminate, mut interrupt) = (
            signal(SignalKind::terminate())?,
            signal(SignalKind::interrupt())?,
        );
        // A dropped ssh session must not leave the boat without its runtime.
        let _hang_ups_ignored = signal(SignalKind::hangup())?;
        let doorbell = UdpSocket::from_std(self.registers.socket().try_clone()?)?;
        let ticks_at_once = (SHORTEST_PERIOD * self.speedup / TICK).ceil();
        let mut clock = interval(Duration::from_secs_f64(ticks_at_once * TICK / self.speedup));
        // Ticks that were missed have no readings, so there is nothing to catch up on.
        clock.set_missed_tick_behavior(MissedTickBehavior::Skip);
        let (mut fed_at, mut served) = (Instant::now(), 0);
        notify(NotifyState::Ready);
        loop {
            tokio::select! {
                biased;
                _ = terminate.recv() => break,
                _ = interrupt.recv() => break,
                _ = clock.tick() => {
                    self.attend(onboard);
                    (0..ticks_at_once as u32).for_each(|_| onboard.tick());
                    served = 0;
                }
                _ = doorbell.readable(), if served < MOST_DATAGRAMS => {
                    _ = doorbell.try_io(Interest::READABLE, || self.registers.serve(onboard));
                    served += 1;
                }
            }
            if fed_at.elapsed() >= WATCHDOG_PERIOD {
                fed_at = Instant::now();
                notify(NotifyState::Watchdog);
            }
        }
        notify(NotifyState::Stopping);
        onboard.say("shutting down, with the actuators neutral");
        onboard.write_records(false);
        for _ in 0..PARTING_TICKS {
            onboard.let_go();
            tokio::time::sleep(Duration::from_secs_f64(TICK / self.speedup.max(1.0))).await;
        }
        Ok(())
    }

    fn attend(&self, onboard: &mut Onboard) {
        if self.shore_heard.swap(false, Ordering::Relaxed) {
            onboard.handle_shore_heard();
        }
        if let Ok(request) = self.requests.try_recv() {
            onboard.serve(request);
        }
    }
}

/// Without systemd there is nobody to tell.
fn notify(state: NotifyState<'_>) {
    _ = sd_notify::notify(&[state]);
}
