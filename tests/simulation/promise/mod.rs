//! The supervisor's promise, at the edge of what it claims: stay inside, and get home.

mod cases;
mod faults;
mod study;
