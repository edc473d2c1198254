use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

use crate::{Error, Result};

/// The most bytes that a file may hold, after unpacking.
const MAX_BYTES: u64 = 2 << 30;
/// Real graphs and models unpack to 3 to 50 times their size; deflate's own limit is about 1,000.
const MAX_EXPANSION: u64 = 200;
/// Any file may unpack to this size, however well it packs.
const FREE_EXPANSION: u64 = 16 << 20;

/// A text file, unpacked and decoded, with `\n` for every line end.
///
/// Gzip is recognised by content. UTF-8 and UTF-16 are recognised with or without a byte-order
/// mark. Anything else is read as Windows-1252, which [`guessed_encoding`](Self::guessed_encoding)
/// reveals.
#[derive(Clone, Debug)]
pub struct Text {
    path: PathBuf,
    text: String,
    guessed: Option<&'static str>,
}

impl Text {
    /// Reads a file, or standard input if `path` is `-`.
    ///
    /// `encoding` is a label such as `windows-1251`, for a file without a byte-order mark.
    pub fn read(path: impl AsRef<Path>, encoding: Option<&str>) -> Result<Self> {
        let path = path.as_ref();
        let mut bytes = Vec::new();
        let failed = |cause| Error::Read { path: path.into(), cause };
        if path == Path::new("-") {
            io::stdin().take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
            return Self::decode("standard input", bytes, encoding);
        }
        let file = File::open(path).map_err(failed)?;
        if file.metadata().map_err(failed)?.len() > MAX_BYTES {
            return Err(too_large(path));
        }
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
        Self::decode(path, bytes, encoding)
    }

    /// Decodes bytes that are already in memory. `path` names them in errors.
    pub fn decode(
        path: impl AsRef<Path>,
        bytes: impl Into<Vec<u8>>,
        encoding: Option<&str>,
    ) -> Result<Self> {
        let path = path.as_ref();
        let mut bytes = bytes.into();
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = unpack(path, &bytes)?;
        }
        if bytes.len() as u64 > MAX_BYTES {
            return Err(too_large(path));
        }
        let stated = encoding
            .map(|label| {
                Encoding::for_label(label.as_bytes()).ok_or_else(|| {
                    Error::Invalid(format!(
                        "unknown encoding `{label}`; try utf-8, utf-16le or windows-1252"
                    ))
                })
            })
            .transpose()?;
        let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
        let known = marked.or(stated).or_else(|| detect(&bytes));
        let encoding = known.unwrap_or(WINDOWS_1252);
        let (decoded, malformed) = encoding.decode_with_bom_removal(&bytes);
        let text = if decoded.contains('\r') {
            // `\r\r\n` comes from converting a Windows file to Windows line ends once more.
            decoded.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
        } else {
            decoded.into_owned()
        };
        let text =
            Self { path: path.into(), text, guessed: known.is_none().then(|| encoding.name()) };
        if let Some(at) = text.text.find('\0') {
            return Err(text.error(text.line_at(at), "this is binary data, not text"));
        }
        if malformed {
            let at = text.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            return Err(
                text.error(text.line_at(at), format!("this is not valid {}", encoding.name()))
            );
        }
        Ok(text)
    }

    /// The contents.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The file's name, as errors give it.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The lines, each with its number, counted from 1.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        (1..).zip(self.text.lines())
    }

    /// The number of the line that holds the byte at `offset`.
    pub fn line_at(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    /// The code page that was assumed, if the file is not Unicode and none was stated.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.guessed
    }

    /// An error at a line of this file, or with `None` in the file as a whole.
    pub fn error(&self, line: impl Into<Option<usize>>, cause: impl Into<String>) -> Error {
        Error::Parse { path: self.path.clone(), line: line.into(), cause: cause.into() }
    }
}

fn refused(path: &Path, cause: String) -> Error {
    Error::Parse { path: path.into(), line: None, cause }
}

fn too_large(path: &Path) -> Error {
    refused(path, format!("the file is larger than the limit of {} GiB", MAX_BYTES >> 30))
}

fn unpack(path: &Path, packed: &[u8]) -> Result<Vec<u8>> {
    let mut unpacker = MultiGzDecoder::new(packed);
    let mut bytes = Vec::new();
    // The ratio is checked on the part read so far, so that a bomb is refused at its start.
    loop {
        let step = (&mut unpacker).take(1 << 20).read_to_end(&mut bytes);
        let step = step.map_err(|cause| {
            refused(path, format!("the gzip data is damaged or cut short: {cause}"))
        })?;
        let (consumed, produced) =
            ((packed.len() - unpacker.get_ref().len()) as u64, bytes.len() as u64);
        if produced > FREE_EXPANSION.max(MAX_EXPANSION * consumed) {
            let cause = format!(
                "the gzip data expands past the limit of {MAX_EXPANSION} times; unpack it first if it is real"
            );
            return Err(refused(path, cause));
        }
        if step == 0 || produced > MAX_BYTES {
            return Ok(bytes);
        }
    }
}

/// Our formats are mostly ASCII, which in UTF-16 has a zero in every other byte.
fn detect(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 8 + 4 * even => Some(UTF_16LE),
        (even, odd) if even > head.len() / 8 + 4 * odd => Some(UTF_16BE),
        _ => std::str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        packer.write_all(bytes).unwrap();
        packer.finish().unwrap()
    }

    #[test]
    fn encodings_and_line_ends_give_the_same_text() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
        };
        for bytes in [
            "Zoë b\nc d\n".as_bytes().to_vec(),
            "\u{feff}Zoë b\r\nc d\r\r\n".as_bytes().to_vec(),
            b"Zo\xeb b\rc d\r".to_vec(),
            utf16("\u{feff}Zoë b\r\nc d\r\n", u16::to_le_bytes),
            utf16("Zoë b\nc d\n", u16::to_le_bytes),
            utf16("Zoë b\nc d\n", u16::to_be_bytes),
            gzip("Zoë b\nc d\n".as_bytes()),
        ] {
            assert_eq!(Text::decode("f", bytes, None).unwrap().as_str(), "Zoë b\nc d\n");
        }
    }

    #[test]
    fn a_guessed_code_page_is_revealed_and_can_be_overruled() {
        assert_eq!(
            Text::decode("f", *b"\xeb", None).unwrap().guessed_encoding(),
            Some("windows-1252")
        );
        let stated = Text::decode("f", *b"\xeb", Some("windows-1251")).unwrap();
        assert_eq!((stated.as_str(), stated.guessed_encoding()), ("л", None));
    }

    #[test]
    fn bombs_cut_archives_and_binary_data_are_refused() {
        let message = |bytes: Vec<u8>| Text::decode("f", bytes, None).unwrap_err().to_string();
        assert!(message(gzip(&[b' '; 1 << 20]).repeat(10_000)).contains("expands past the limit"));
        assert!(message(gzip(b"1 2\n3 4\n")[..15].to_vec()).contains("cut short"));
        assert_eq!(
            message(b"first line\nsecond\0\0".to_vec()),
            "f:2: this is binary data, not text"
        );
    }
}
