use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::{Compression, write::GzEncoder};

use super::format::ends_in;
use crate::{Error, Result};

/// Writes a file whole or not at all, gzipped if its name ends in `.gz`.
///
/// `fill` writes to a temporary file beside `path`, which takes its place only on success.
/// A device or a pipe cannot be replaced, so it is written directly.
pub fn write_whole(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let path = path.as_ref();
    replace(path, fill).map_err(|cause| Error::Write { path: path.into(), cause })
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let gzip = ends_in(path, "gz");
    let existing = fs::metadata(path).ok();
    // `/dev/stdout` may lead to a plain file, which holds the program's other output too.
    let is_stream = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|it| path.starts_with(it));
    if is_stream || existing.as_ref().is_some_and(|found| !found.is_file()) {
        return fill_file(&File::options().append(true).open(path)?, gzip, fill);
    }
    // Through a symbolic link, replace the file and keep the link.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    // `File::create_new` gives the usual permissions, where tempfile's own are private.
    let draft = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    fill_file(draft.as_file(), gzip, fill)?;
    draft.as_file().sync_data()?;
    draft.persist(&target).map(drop).map_err(|failure| failure.error)
}

fn fill_file(
    file: &File,
    gzip: bool,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    fn buffered(
        out: impl Write,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        fill(&mut out)?;
        out.flush()
    }
    if gzip {
        let mut packer = GzEncoder::new(file, Compression::fast());
        buffered(&mut packer, fill)?;
        packer.try_finish()
    } else {
        buffered(file, fill)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model.lp");
        write_whole(&path, |out| out.write_all(b"old")).unwrap();
        let failure = write_whole(&path, |out| {
            out.write_all(b"new")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(failure.unwrap_err().to_string().contains("model.lp"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
