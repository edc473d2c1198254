//! Plain text, in lines of about 100 characters.

use super::layout::Style;

const WIDTH: usize = 100;

pub(super) struct Text;

/// A number that reads back the same, with an exponent only where that is much shorter.
pub(crate) fn number(number: f64) -> String {
    if number == 0.0 || (1e-5..1e12).contains(&number.abs()) {
        format!("{}", number + 0.0)
    } else {
        format!("{number:e}")
    }
}

/// A label that cannot start a new line or steer a terminal.
pub(crate) fn plain(label: &str) -> String {
    // Unicode's line separators, and the marks that reorder the rest of a line.
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let shown = |c: char| if steers(c) { c.escape_default().collect() } else { String::from(c) };
    label.chars().map(shown).collect()
}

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
