//! Fuzzes images.

#![cfg_attr(fuzzing, no_main)]

missionc_fuzz::main!(IMAGE);
