//! How external programs reach the executive.

use missionc_vm::ActionId;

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
}
