//! Numbers and labels as they appear in text for people.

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
