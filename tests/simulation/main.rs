//! Whole missions, compiled and sailed in virtual time.

mod biwako8;
mod coverage;
mod every_vehicle;
mod harness;
mod holding;
mod huauv;
mod language;
mod links;
mod log_pages;
mod logs;
mod modboat;
mod monitors;
mod places;
mod promise;
mod restarts;
mod rig;
mod rover;
mod safe_water;
mod sailing;
mod scale;
mod scans;
mod scenarios;
mod stalls;
mod steering;
mod supervisor;
mod waters;
