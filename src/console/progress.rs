//! A line on the terminal that says that a long command is still at work.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

/// How long a command is silent before the line appears.
const PATIENCE: Duration = Duration::from_millis(1500);
const TICK: Duration = Duration::from_millis(125);
const SPINNER: [char; 6] = ['⠋', '⠙', '⠸', '⠴', '⠦', '⠇'];

pub struct Progress {
    /// When the running command began.
    began: Option<Instant>,
    /// When something was last written, unless that left a line unfinished.
    quiet_since: Option<Instant>,
    showing: bool,
}

static PROGRESS: Mutex<Progress> = Mutex::new(Progress { began: None, quiet_since: None, showing: false });

fn state() -> MutexGuard<'static, Progress> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Progress {
    fn clear(&mut self) {
        if std::mem::take(&mut self.showing) {
            let _ = io::stderr().write_all(b"\r\x1b[K");
        }
    }

    fn draw(&mut self) {
        let Some(began) = self.began.filter(|_| self.quiet_since.is_some_and(|since| since.elapsed() > PATIENCE))
        else {
            return;
        };
        let elapsed = began.elapsed();
        let spinner = SPINNER[(elapsed.as_millis() / TICK.as_millis()) as usize % SPINNER.len()];
        let _ = io::stderr()
            .write_all(format!("\r{spinner} working, {} s (Ctrl-C stops it)\x1b[K", elapsed.as_secs()).as_bytes());
        self.showing = true;
    }
}

/// Clears the line before `text` is written, and keeps it away for as long as the result is held.
pub fn before_writing(text: &str) -> MutexGuard<'static, Progress> {
    let mut progress = state();
    progress.clear();
    if !text.is_empty() {
        progress.quiet_since = text.ends_with('\n').then(Instant::now);
    }
    progress
}

/// Runs `work`, showing progress if standard error is a terminal.
pub fn during<T>(work: impl FnOnce() -> T) -> T {
    static WATCHER: Once = Once::new();
    if !io::stderr().is_terminal() || std::env::var("TERM").is_ok_and(|term| term == "dumb") {
        return work();
    }
    WATCHER.call_once(|| {
        let _ = std::thread::Builder::new().spawn(|| {
            loop {
                std::thread::sleep(TICK);
                state().draw();
            }
        });
    });
    *state() = Progress { began: Some(Instant::now()), quiet_since: Some(Instant::now()), showing: false };
    let outcome = work();
    before_writing("").began = None;
    outcome
}

/// Whether the last thing written ended its line. The prompt would overwrite an unfinished one.
pub fn at_line_start() -> bool {
    state().quiet_since.replace(Instant::now()).is_some()
}
