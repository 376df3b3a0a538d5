//! Fuzzes imports.

#![cfg_attr(fuzzing, no_main)]

missionc_fuzz::main!(IMPORT);
