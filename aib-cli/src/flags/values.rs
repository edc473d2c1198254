//! Parsers of values whose errors say what is wanted.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

pub fn count(text: &str) -> Result<usize, String> {
    let is_huge = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().or_else(|_| {
        is_huge.then_some(usize::MAX).ok_or("it must be a whole number of at least 0".into())
    })
}

pub fn amount(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or_else(|| "it must be a finite number of at least 0".into())
}

/// An [`amount`] of seconds. One that is too long to count means never.
pub fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

/// Parses any of `all` by its name.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    all: Vec<T>,
    name: fn(&T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(name)).try_map(move |text| {
        all.iter().copied().find(|each| name(each) == text).ok_or("unknown name")
    })
}
