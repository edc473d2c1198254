//! A modelling language for bilevel min-max games.

mod error;
pub mod files;
mod options;
mod watch;

pub use error::{Error, Result};
pub use options::Options;
pub use watch::{Cancel, Progress};
