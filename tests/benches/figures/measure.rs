//! Clocks, means and tables.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use aib_influence::Network;
use aib_model::Options;

pub const HAMSTERSTER: &str = "out.petster-friendships-hamster-uniq";

pub fn graph_file(name: &str) -> PathBuf {
    aib_tests::data("graphs").join(name)
}

pub fn graph(name: &str, directed: bool) -> Network {
    aib_tests::influence::read(graph_file(name), directed)
}

pub fn within(seconds: f64) -> Options {
    Options::new().with_time_limit(Duration::from_secs_f64(seconds))
}

/// The result of `work`, and the seconds that it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

/// The most memory that this process has held.
pub fn peak_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok());
    peak.unwrap_or(f64::NAN) / 1000.0
}

pub fn geometric_mean(numbers: &[f64]) -> f64 {
    (numbers.iter().map(|number| number.ln()).sum::<f64>() / numbers.len() as f64).exp()
}

/// Starts a table, whose rows the caller prints.
pub fn table(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// The geometric mean of times that are shifted by 1 s, so that the shortest do not decide it.
pub fn shifted_mean(seconds: &[f64]) -> f64 {
    geometric_mean(&seconds.iter().map(|seconds| seconds + 1.0).collect::<Vec<_>>()) - 1.0
}
