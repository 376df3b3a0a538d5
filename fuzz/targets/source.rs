//! Fuzzes missions' text.

#![cfg_attr(fuzzing, no_main)]

missionc_fuzz::main!(SOURCE);
