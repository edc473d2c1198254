//! What surrounds long work: the clock, Ctrl-C and the progress bar.

use std::io::{self, IsTerminal};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use aib_model::{Cancel, Options, Progress};
use indicatif::{ProgressBar, ProgressStyle};

use crate::report::rounded;

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

/// Time limits count from this call.
pub fn start_clock() {
    LazyLock::force(&STARTED);
}

pub fn elapsed() -> Duration {
    STARTED.elapsed()
}

/// Runs `work` so that Ctrl-C stops it with its best answer, and a later Ctrl-C ends the program.
/// On a terminal it shows progress.
pub fn watch<T>(options: Options, work: impl FnOnce(&Options) -> T) -> T {
    let cancel = Cancel::new();
    let options = options.with_cancel(cancel.clone());
    // Without a handler, Ctrl-C still ends the program.
    let mut first = None;
    let _ = ctrlc::set_handler(move || {
        // `timeout` and some job runners send one stop as two signals.
        if first.get_or_insert_with(Instant::now).elapsed() > Duration::from_secs(1) {
            std::process::exit(130);
        }
        cancel.cancel();
    });
    if options.log || !io::stderr().is_terminal() {
        return work(&options);
    }
    let bar = ProgressBar::new_spinner();
    bar.enable_steady_tick(Duration::from_millis(200));
    let shown = bar.clone();
    let result = work(&options.with_progress(move |progress| show(&shown, progress)));
    bar.finish_and_clear();
    result
}

fn show(bar: &ProgressBar, progress: &Progress) {
    let template = match progress.steps {
        Some((done, total)) => {
            bar.set_length(total);
            bar.set_position(done);
            "{spinner} {elapsed} [{bar:24}] {wide_msg}"
        }
        None => "{spinner} {elapsed} {wide_msg}",
    };
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style.progress_chars("=> "));
    }
    let part = |word, number: Option<f64>| {
        number.map_or(String::new(), |n| format!(", {word} {}", rounded(n)))
    };
    bar.set_message(format!(
        "{}{}{}",
        progress.stage,
        part("best", progress.value),
        part("bound", progress.bound)
    ));
}
