//! What the compiler is doing, and how long each phase took.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

/// A build that ends sooner than this prints nothing.
const PATIENCE: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(100);

/// A spinner on standard error, if that is a terminal. It is erased when dropped.
pub struct Spinner(Option<(Sender<()>, JoinHandle<()>)>);

impl Spinner {
    /// Shows `activity` once the build that began at `started` has become slow.
    pub fn start(activity: &'static str, started: Instant) -> Spinner {
        if !std::io::stderr().is_terminal() {
            return Spinner(None);
        }
        let (stop, stopped) = mpsc::channel();
        let spin = move || {
            let (mut bar, mut wait) = (None, PATIENCE.saturating_sub(started.elapsed()));
            while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let message = format!("{activity} ({} s)", started.elapsed().as_secs());
                let bar = bar.get_or_insert_with(ProgressBar::new_spinner);
                bar.set_message(message);
                bar.tick();
                wait = TICK;
            }
            if let Some(bar) = bar {
                bar.finish_and_clear();
            }
        };
        Spinner(thread::Builder::new().spawn(spin).ok().map(|thread| (stop, thread)))
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            thread.join().ok();
        }
    }
}

/// One line of `--timings`.
pub fn timing(name: &str, time: Duration) -> String {
    format!("{name:<24}{:>10.2} ms\n", time.as_secs_f64() * 1000.0)
}
