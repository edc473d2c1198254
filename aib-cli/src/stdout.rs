//! Standard output, kept free of what a native solver prints on its own.

use std::fs::File;
use std::io::{self, Write};
use std::sync::OnceLock;

static RESERVED: OnceLock<File> = OnceLock::new();

/// From now on, only [`own`] reaches standard output, and all else goes to standard error.
/// HiGHS's presolve has a few messages that no option turns off, and they would spoil JSON.
pub fn reserve() {
    #[cfg(unix)]
    if RESERVED.get().is_none()
        && let Ok(copy) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()
        && rustix::stdio::dup2_stdout(io::stderr()).is_ok()
    {
        RESERVED.get_or_init(|| copy.into());
    }
}

pub fn own() -> Box<dyn Write> {
    match RESERVED.get() {
        Some(file) => Box::new(file),
        None => Box::new(io::stdout().lock()),
    }
}
