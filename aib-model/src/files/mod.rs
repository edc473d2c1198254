//! Model files (LP, MPS, auxiliary and solution files), and the one way in and out for any file.

mod format;
mod names;
mod output;
mod text;
mod write;

pub use format::{Format, aux_path};
pub use output::write_whole;
pub use text::Text;
pub use write::Writer;
