//! Keeps outputs from replacing inputs, or each other.

use std::io;
use std::path::{Path, PathBuf};

use aib_model::Error;

use crate::failure::{Result, usage};

/// Fails before any work is done if an output would lose a file, or has no folder.
pub fn check<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let mut taken: Vec<_> = inputs.into_iter().map(|path| (path, "is an input")).collect();
    if taken.iter().filter(|(path, _)| path.as_os_str() == "-").count() > 1 {
        return usage("only one file can come from standard input");
    }
    for output in outputs {
        let place = resolve(output).map_err(|cause| Error::write(output, cause))?;
        let is_same = |other: &Path| match other.as_os_str() == "-" {
            true => resolve(Path::new("/dev/stdin")).is_ok_and(|other| other == place),
            false => resolve(other).is_ok_and(|other| other == place),
        };
        let is_device = place.exists() && !place.is_file();
        if let Some((_, role)) = taken.iter().find(|(other, _)| !is_device && is_same(other)) {
            return usage(format!(
                "{} {role}, so it is not overwritten; choose another name",
                output.display()
            ));
        }
        taken.push((output, "is already an output"));
    }
    Ok(())
}

/// The path without links and dots, whether or not the file exists.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|cause| {
        let absolute = std::path::absolute(path)?;
        match (absolute.parent(), absolute.file_name()) {
            (Some(folder), Some(name)) => Ok(folder.canonicalize()?.join(name)),
            _ => Err(cause),
        }
    })
}
