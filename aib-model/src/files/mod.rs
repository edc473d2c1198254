//! The one way in and the one way out for every file format.

mod output;
mod text;

pub use output::write_whole;
pub use text::Text;
