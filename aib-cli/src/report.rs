//! What a command prints: a few lines for people, or one JSON object.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use aib_model::Status;
pub use aib_model::words::rounded;
use aib_model::words::{plain, steers};
use serde_json::{Map, Value};

use crate::failure::{Failure, Result};
use crate::stderr;

/// People see this many items of a list.
const SHOWN: usize = 40;

/// Both forms of one report, filled in together.
#[derive(Default)]
pub struct Report {
    lines: Vec<(String, String)>,
    object: Map<String, Value>,
}

impl Report {
    /// Adds a key that only JSON has.
    pub fn key(&mut self, key: &str, value: impl Into<Value>) -> &mut Self {
        self.object.insert(key.into(), value.into());
        self
    }

    /// Adds a line that only people see.
    pub fn line(&mut self, label: &str, text: impl Display) -> &mut Self {
        self.lines.push((label.into(), text.to_string()));
        self
    }

    pub fn word(&mut self, key: &str, word: &str) -> &mut Self {
        self.key(key, word).line(key, word)
    }

    pub fn status(&mut self, status: Status) -> &mut Self {
        let meaning = match status {
            Status::Optimal | Status::Infeasible | Status::Unbounded => "proved",
            Status::Approximate => "the optimum of a relaxed, pruned or assumed model",
            Status::Feasible => "not proved best",
            _ => "stopped with no answer",
        };
        self.key("status", status.to_string()).line("status", format!("{status} ({meaning})"))
    }

    /// Adds a number, which is null in JSON and left out for people if there is none.
    pub fn number(&mut self, key: &str, value: Option<f64>) -> &mut Self {
        if let Some(value) = value {
            self.line(key, rounded(value));
        }
        self.key(key, value)
    }

    /// Adds a list for people.
    pub fn list(&mut self, label: &str, items: &[String]) -> &mut Self {
        let text = match items.len() {
            0 => "none".into(),
            1..=SHOWN => items.join(", "),
            count => {
                format!("{}, ... ({count} in all; --json lists them)", items[..SHOWN].join(", "))
            }
        };
        self.line(label, text)
    }

    /// Shows warnings on standard error. JSON has them after all earlier ones.
    pub fn warnings(&mut self, warnings: &[String]) -> &mut Self {
        warnings.iter().for_each(stderr::warn);
        self
    }

    /// Prints the report. The exit status is 1 if its status is `unknown`.
    pub fn print(&self, json: bool) -> Result<ExitCode> {
        let width = self.lines.iter().map(|line| line.0.len()).max().unwrap_or(0);
        print(|out| {
            if json {
                let mut object = self.object.clone();
                object.insert("warnings".into(), stderr::warnings().into());
                return writeln!(out, "{}", inert(&object.into()));
            }
            self.lines
                .iter()
                .try_for_each(|(label, text)| writeln!(out, "{label:width$}  {}", plain(text)))
        })?;
        let is_unknown = self.object.get("status").is_some_and(|status| status == "unknown");
        Ok(if is_unknown { ExitCode::FAILURE } else { ExitCode::SUCCESS })
    }
}

/// Writes to standard output, where `println!` would panic on a closed pipe or a full disk.
pub fn print(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::new(crate::stdout::own());
    fill(&mut out).and_then(|()| out.flush()).map_err(Failure::Output)
}

/// JSON with exact strings, in which no character can steer a terminal.
fn inert(json: &Value) -> String {
    let mut text = String::new();
    for c in json.to_string().chars() {
        // Such characters stand only within strings, and all have four digits.
        if steers(c) { text += &format!("\\u{:04x}", u32::from(c)) } else { text.push(c) }
    }
    text
}

/// JSON text from the library, whose API has no types of `serde_json`.
pub fn parsed(json: &str) -> Value {
    serde_json::from_str(json).expect("the library writes valid JSON")
}
