//! The onboard runtime: the executive in real time, with its ports and its disk.
//!
//! One thread ticks, and does nothing that can block. Each port, the shore link,
//! the checkpoints, the log, the external programs and the console have threads
//! of their own, behind queues of fixed length.

#![cfg(unix)]
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod config;
mod console;
mod onboard;
mod port;
mod shore;
mod startup;
mod store;
mod ticker;
mod vehicle_link;

pub use config::Config;
pub use missionc_config::ConfigError;
pub use startup::run;

/// Runs `work` on a thread and a runtime of its own.
fn spawn_task<F: Future<Output = ()>>(
    name: &str,
    work: impl FnOnce() -> F + Send + 'static,
) -> std::io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let thread = std::thread::Builder::new().name(name.to_owned());
    thread
        .spawn(move || runtime.block_on(async { work().await }))
        .map(drop)
}
