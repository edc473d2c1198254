//! One formula of bounded size, in the part of LaTeX that MathJax and KaTeX both set.

use super::latex::Latex;
use super::layout::Style;
use crate::words::plain;

/// A longer line keeps this many pieces of its start, and this many of its end.
const FIRST_PIECES: usize = 7;
const LAST_PIECES: usize = 2;
const LONGEST_NAME: usize = 40;

pub(super) struct Notebook;

/// Any text, in math mode: the two renderers disagree on escapes within `\text`.
fn escaped(text: &str) -> String {
    let shown = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => c.into(),
        ' ' | '_' | '{' | '}' | '#' | '%' | '&' | '$' => format!("\\{c}"),
        '\\' => "{\\backslash}".into(),
        '^' => "{\\wedge}".into(),
        '~' => "{\\sim}".into(),
        '<' | '>' | '|' => format!("{{{c}}}"),
        _ => format!("\\text{{{c}}}"),
    };
    let text = plain(text);
    let cut = text.chars().nth(LONGEST_NAME).map(|_| "{\\ldots}".into());
    text.chars().take(LONGEST_NAME).map(shown).chain(cut).collect()
}

impl Style for Notebook {
    const START: &str = "$$\\begin{array}{ll}\n";
    const END: &str = "\\end{array}$$";
    const AT_MOST: &str = "\\le";
    const AT_LEAST: &str = "\\ge";
    const EQUALS: &str = "=";
    const COLON: &str = "{:}";
    const PLUS: &str = "+ ";
    const MINUS: &str = "- ";
    const GAP: &str = "\\,";
    const TIMES: &str = "\\cdot ";
    const MOST_ALIKE: usize = 6;
    const MOST_LINES: usize = 30;

    fn name(name: &str) -> String {
        match name.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
            Some((stem, index)) => {
                format!("\\mathit{{{}}}_{{\\mathrm{{{}}}}}", escaped(stem), escaped(index))
            }
            None => format!("\\mathit{{{}}}", escaped(name)),
        }
    }

    fn number(value: f64) -> String {
        Latex::number(value)
    }

    fn words(words: &str) -> String {
        format!("\\;\\text{{{words}}}\\;")
    }

    fn heading(title: &str) -> String {
        format!("\\textbf{{{title}}} \\\\\n")
    }

    fn line(label: &str, pieces: &[String], nested: bool) -> String {
        let indent = if nested { "\\quad " } else { "" };
        let body = if pieces.len() > FIRST_PIECES + LAST_PIECES + 1 {
            let (first, last) = (&pieces[..FIRST_PIECES], &pieces[pieces.len() - LAST_PIECES..]);
            format!("{} \\;\\cdots\\; {}", first.join(" "), last.join(" "))
        } else {
            pieces.join(" ")
        };
        format!("{indent}{label} & {body} \\\\\n")
    }
}
