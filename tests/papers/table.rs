//! The tables that the manual must hold.

use std::fmt::Write;

use crate::generated_table::{assert_current, table};

/// A table in Markdown, and the figures in it that miss their target.
pub struct Table {
    pub text: String,
    pub misses: Vec<String>,
}

impl Table {
    pub fn new(header: &str) -> Self {
        Self {
            text: table(header, []),
            misses: Vec::new(),
        }
    }

    /// Each figure is ours, the published one, the decimals to show, and the share by which they may differ.
    pub fn row(&mut self, name: &str, figures: &[(f64, f64, usize, f64)]) {
        write!(self.text, "| {name} |").unwrap();
        for &(ours, published, decimals, allowed) in figures {
            let off = ours / published - 1.0;
            let mark = if off.abs() > allowed { ", missed" } else { "" };
            write!(
                self.text,
                " {ours:.decimals$} | {published:.decimals$} | {:+.1} %{mark} |",
                100.0 * off
            )
            .unwrap();
            self.misses
                .extend((off.abs() > allowed).then(|| name.to_owned()));
        }
        self.text.push('\n');
    }

    /// Prints it, and checks that the page has it as it is.
    pub fn publish(&self, page: &str, name: &str) {
        println!("\n{}", self.text);
        assert_current(&format!("vehicles/{page}"), name, &self.text);
    }
}
