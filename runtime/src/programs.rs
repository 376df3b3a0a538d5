//! How external programs reach the executive.

use missionc_vm::ActionId;

use crate::Executive;

/// Starts and watches external programs. No method may block.
///
/// `words` are the program's name and its arguments.
pub trait Programs {
    /// Starts a program that runs on by itself.
    fn spawn(&mut self, words: &[String]);

    /// Starts a program that `action` waits for.
    fn run(&mut self, action: ActionId, words: &[String]);

    /// The exit code of the program that `action` waits for, once it has one.
    fn exit_code(&mut self, action: ActionId) -> Option<i32>;

    /// Forgets the program that `action` waited for, and stops it if it still runs.
    fn end(&mut self, action: ActionId);

    /// A program that ran on by itself and has failed, once: its words with spaces between, and its exit code.
    fn poll_failure(&mut self) -> Option<(String, i32)> {
        None
    }
}

/// Programs as a driver that has no other business with them keeps them: the dry run.
pub trait HostedPrograms: Programs {
    /// Lets them act before the tick numbered `tick`, reading and writing registers.
    fn advance(&mut self, tick: u64, executive: &mut Executive);

    /// The run is over, and a program that it started last may need a moment yet.
    fn wind_up(&mut self, _executive: &mut Executive) {}

    /// Whether any of them may yet write a register.
    fn may_write_registers(&self) -> bool;

    /// Ends them all as a power cut would, and says whether any ran that no action waited for.
    fn cut_off(&mut self) -> bool;
}
