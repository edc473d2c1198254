//! Numbers and labels as they appear in text for people.

/// A number that reads back the same, with an exponent only where that is much shorter.
#[doc(hidden)]
pub fn number(number: f64) -> String {
    if number == 0.0 || (1e-5..1e12).contains(&number.abs()) {
        format!("{}", number + 0.0)
    } else {
        format!("{number:e}")
    }
}

/// About as many digits as a solver gets right.
#[doc(hidden)]
pub fn rounded(value: f64) -> String {
    let digits = if value.abs() < 100.0 { 5 } else { 8 };
    let value: f64 = format!("{value:.digits$e}").parse().unwrap_or(value);
    (value + 0.0).to_string()
}

/// Text that cannot start a new line, steer a terminal or reorder what stands beside it.
/// Characters that could are spelled out, as `\n` or `\u{202e}`.
pub fn plain(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if steers(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// Whether [`plain`] spells `c` out.
pub fn steers(c: char) -> bool {
    let is_reordering = matches!(
        c,
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{206f}'
    );
    // Unicode's line separators, and the two codes that XML cannot hold.
    c.is_control()
        || is_reordering
        || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

/// A [`plain`] label for a list such as `a, b` or `a -> b, c -- d`. It is quoted as in CSV where
/// it could be taken for several labels, for another one or for none.
///
/// ```
/// use aib_model::words::listed;
///
/// assert_eq!(["Ann Lee", "Lee, Bo"].map(listed).join(", "), r#"Ann Lee, "Lee, Bo""#);
/// ```
pub fn listed(label: &str) -> String {
    let is_clear = !label.contains(|c| matches!(c, ',' | '"') || steers(c))
        && !label.split(' ').any(|word| matches!(word, "" | "->" | "--" | "..."))
        && label.trim() == label
        && label != "none";
    if is_clear { label.into() } else { format!("\"{}\"", plain(label).replace('"', "\"\"")) }
}
