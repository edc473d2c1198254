//! LaTeX that needs only `amsmath`.
//!
//! Each line is a paragraph of small formulas, which TeX breaks across lines and pages by itself.

use super::layout::Style;
use crate::words::number;

/// TeX holds a whole paragraph in its fixed memory, so a long row becomes several.
const PIECES_PER_PARAGRAPH: usize = 400;
/// A subscript cannot break across lines, so a name with a longer stem or index is set as text.
const LONGEST_UNBROKEN: usize = 32;
const CHARS_PER_PART: usize = 8;
/// The accented letters that LaTeX's default fonts can set.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿČčĚěŘřŠšŽžŒœ";

pub(super) struct Latex;

/// Any text, as typewriter characters that mean nothing to TeX.
fn verbatim(text: &str) -> String {
    let shown = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || ",.-+()[]:/".contains(c) || ACCENTED.contains(c) => {
            c.into()
        }
        ' ' => "\\ ".into(),
        _ if c.is_ascii_graphic() => format!("\\symbol{{{}}}", u32::from(c)),
        _ => format!("<U+{:04X}>", u32::from(c)),
    };
    format!("\\texttt{{{}}}", text.chars().map(shown).collect::<String>())
}

/// Any text, in parts between which a line may break.
fn breakable(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let parts = chars.chunks(CHARS_PER_PART).map(|part| verbatim(&String::from_iter(part)));
    parts.collect::<Vec<_>>().join("\\allowbreak\n")
}

impl Style for Latex {
    const START: &str = "\\documentclass{article}\n\\usepackage{amsmath}\n\
        \\setlength{\\textwidth}{16cm}\n\\setlength{\\oddsidemargin}{0cm}\n\
        \\relpenalty=10000\n\\binoppenalty=5000\n\
        \\begin{document}\n\\raggedright\n\\everypar{\\hangindent=2em}\n\\setlength{\\parskip}{3pt}\n";
    const END: &str = "\\end{document}\n";
    const AT_MOST: &str = "\\le";
    const AT_LEAST: &str = "\\ge";
    const EQUALS: &str = "=";
    const COLON: &str = "{:}\\;";
    const PLUS: &str = "+\\: ";
    const MINUS: &str = "-\\: ";
    const GAP: &str = "\\,";
    const TIMES: &str = "\\cdot ";

    fn name(name: &str) -> String {
        let indexed = name.strip_suffix(']').and_then(|rest| rest.split_once('['));
        let (stem, index) = indexed.filter(|(_, index)| !index.contains(']')).unwrap_or((name, ""));
        let is_word = stem.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !is_word || stem.len().max(index.len()) > LONGEST_UNBROKEN {
            return breakable(name);
        }
        let stem = format!("\\mathit{{{}}}", stem.replace('_', "\\_"));
        if index.is_empty() { stem } else { format!("{stem}{{}}_{{{}}}", verbatim(index)) }
    }

    fn number(value: f64) -> String {
        let text = number(value);
        match text.split_once('e') {
            Some((digits, exponent)) => format!("{digits}\\cdot 10^{{{exponent}}}"),
            None => text,
        }
    }

    fn words(words: &str) -> String {
        format!("\\text{{{words}}}")
    }

    fn heading(title: &str) -> String {
        format!("\\medskip\\textbf{{{title}}}\n\n")
    }

    fn line(label: &str, pieces: &[String], _nested: bool) -> String {
        let mut out = if label.is_empty() { String::new() } else { format!("${label}$\n") };
        for paragraph in pieces.chunks(PIECES_PER_PARAGRAPH) {
            out.extend(paragraph.iter().map(|piece| format!("${piece}$\n")));
            out.push('\n');
        }
        out
    }
}
