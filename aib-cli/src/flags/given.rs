//! Warnings for flags that have no effect with the others.

use std::fmt::Display;

pub use aib_influence::settings::idle::{CASCADES, FORMULATION, GAPS, SOLVER};
use clap::ArgMatches;
use clap::parser::ValueSource;

use crate::stderr::warn;

/// The flags that matter only where a solver runs, or our own parallel and random work.
pub const EFFORT: &[&str] = &["threads", "rng-seed"];

/// The flags on the command line, without those that only have their defaults.
pub struct Given(Vec<String>);

impl Given {
    pub fn of(matches: &ArgMatches) -> Self {
        if let Some((_, inner)) = matches.subcommand() {
            return Self::of(inner);
        }
        let ids = matches.ids().map(|id| id.as_str());
        let typed = ids.filter(|id| matches.value_source(id) == Some(ValueSource::CommandLine));
        Self(typed.map(|id| id.replace('_', "-")).collect())
    }

    /// Warns of those `flags` that were given. `when` goes on from "has no effect".
    pub fn idle(&self, flags: &[&str], when: impl Display) {
        for flag in flags.iter().filter(|flag| self.0.iter().any(|name| name == *flag)) {
            warn(format!("--{flag} has no effect {when}"));
        }
    }

    /// [`idle`](Self::idle), as the library's rules call it.
    pub fn warner(&self) -> impl FnMut(&[&str], &str) {
        move |flags, when| self.idle(flags, when)
    }
}
