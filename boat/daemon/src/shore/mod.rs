//! The boat's end of the shore link. Nothing here runs on the ticking thread.

mod listen;
mod service;

pub(crate) use listen::Listeners;
pub(crate) use service::Service;
