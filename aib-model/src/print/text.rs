//! Plain text, in lines of about 100 characters.

use super::layout::Style;
use crate::words::{number, plain};

const WIDTH: usize = 100;

pub(super) struct Text;

impl Style for Text {
    const START: &str = "";
    const END: &str = "";
    const AT_MOST: &str = "<=";
    const AT_LEAST: &str = ">=";
    const EQUALS: &str = "==";
    const COLON: &str = ":";
    const PLUS: &str = "+ ";
    const MINUS: &str = "- ";
    const GAP: &str = " ";
    const TIMES: &str = " * ";

    fn name(name: &str) -> String {
        plain(name)
    }

    fn number(value: f64) -> String {
        number(value)
    }

    fn words(words: &str) -> String {
        words.into()
    }

    fn heading(title: &str) -> String {
        format!("{title}\n")
    }

    fn line(label: &str, pieces: &[String], nested: bool) -> String {
        let indent = if nested { "  " } else { "" };
        let (mut out, mut start) = (format!("{indent}{label}"), 0);
        for (at, piece) in pieces.iter().enumerate() {
            if at > 0 && out.len() - start + piece.len() >= WIDTH {
                start = out.len() + 1;
                out.extend(["\n    ", indent]);
            } else if at > 0 || !label.is_empty() {
                out.push(' ');
            }
            out += piece;
        }
        out + "\n"
    }
}
