//! Reads the auxiliary file of MibS and BOBILib, in its three dialects and any mix of them.

use super::field::{self, finite, is_blank, quoted};
use crate::files::Text;
use crate::{Result, Sense};

/// A value with the line that it stands in.
pub(super) type At<T> = (usize, T);

/// A column or a row. A legacy key may give its index in place of its name.
#[derive(Clone, Copy)]
pub(super) struct Reference<'a> {
    pub line: usize,
    pub word: &'a str,
    pub legacy: bool,
}

/// What an auxiliary file says, before it is held against the instance.
#[derive(Default)]
pub(super) struct Auxiliary<'a> {
    pub columns: Vec<Reference<'a>>,
    /// One for each column.
    pub coefs: Vec<f64>,
    pub rows: Vec<Reference<'a>>,
    pub sense: Option<At<Sense>>,
    pub costs: Vec<f64>,
    pub budget: Option<At<f64>>,
    pub instance: Option<At<&'a str>>,
    /// The lines that were skipped.
    pub unknown: Vec<At<&'a str>>,
    column_count: Option<At<usize>>,
    row_count: Option<At<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Key {
    ColumnCount,
    RowCount,
    Column,
    Row,
    Coef,
    Sense,
    Cost,
    Budget,
    Name,
    Instance,
    Open(List),
    Close,
}

#[derive(Clone, Copy, PartialEq)]
enum List {
    Columns,
    Rows,
}

impl Key {
    fn of(word: &str) -> Option<Self> {
        Some(match word.to_ascii_uppercase().as_str() {
            "N" | "@NUMVARS" => Self::ColumnCount,
            "M" | "@NUMCONSTRS" | "@NUMCONSTR" | "@NUMCONSTS" => Self::RowCount,
            "LC" => Self::Column,
            "LR" => Self::Row,
            "LO" => Self::Coef,
            "OS" | "@OBJSENSE" => Self::Sense,
            "IC" => Self::Cost,
            "IB" => Self::Budget,
            "@NAME" => Self::Name,
            "@MPS" | "@LP" => Self::Instance,
            "@VARSBEGIN" => Self::Open(List::Columns),
            "@CONSTRSBEGIN" | "@CONSTRBEGIN" | "@CONSTSBEGIN" => Self::Open(List::Rows),
            "@VARSEND" | "@CONSTRSEND" | "@CONSTREND" | "@CONSTSEND" => Self::Close,
            _ => return None,
        })
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn filled_lines(text: &Text) -> impl Iterator<Item = At<&str>> {
    text.lines().map(|(number, line)| (number, line.trim())).filter(|(_, line)| !is_blank(line))
}

impl<'a> Auxiliary<'a> {
    /// Whether the text starts as an auxiliary file does.
    pub fn recognises(text: &Text) -> bool {
        filled_lines(text).next().is_some_and(|(_, line)| Key::of(first_word(line).0).is_some())
    }

    pub fn read(text: &'a Text) -> Result<Self> {
        let mut file = Self::default();
        // The open list, and the key that still waits for its value.
        let (mut list, mut waiting) = (None, None);
        for (line, mut rest) in filled_lines(text) {
            while !rest.is_empty() {
                let (word, after) = first_word(rest);
                let key = Key::of(word);
                let step = if let Some((_, key)) = waiting.take() {
                    file.value(key, line, rest)
                } else if let Some(list) = list.filter(|&list| file.is_item(list, word, after)) {
                    file.item(list, line, rest).map(|()| "")
                } else if let Some(key) = key {
                    list = if let Key::Open(list) = key { Some(list) } else { None };
                    waiting = (list.is_none() && key != Key::Close).then_some((line, key));
                    Ok(after)
                } else {
                    list = None;
                    file.unknown.push((line, rest));
                    Ok("")
                };
                rest = step.map_err(|cause| text.error(line, cause))?;
            }
        }
        if let Some((line, _)) = waiting {
            return Err(text.error(line, "this key has no value, so the file may be cut short"));
        }
        file.check_counts(text)?;
        Ok(file)
    }

    /// END markers are optional, and a column may be called `N`. So a legacy key with its value
    /// ends a list only once the list is as long as announced.
    fn is_item(&self, list: List, word: &str, after: &str) -> bool {
        let (count, length) = match list {
            List::Columns => (self.column_count, self.columns.len()),
            List::Rows => (self.row_count, self.rows.len()),
        };
        let wanting = count.is_some_and(|(_, count)| length < count);
        match (word.starts_with('@'), Key::of(word)) {
            (true, key) => key.is_none() && wanting,
            (false, Some(_)) => after.is_empty() || (wanting && list == List::Columns),
            (false, None) => true,
        }
    }

    /// Names from fixed MPS may hold spaces, so an item takes its whole line.
    fn item(&mut self, list: List, line: usize, item: &'a str) -> Result<(), String> {
        if list == List::Rows {
            self.rows.push(Reference { line, word: item, legacy: false });
            return Ok(());
        }
        let (name, coef) = item.rsplit_once(char::is_whitespace).ok_or_else(|| {
            format!("expected a column and its coefficient, found {}", quoted(item))
        })?;
        self.columns.push(Reference { line, word: name.trim_end(), legacy: false });
        self.coefs.push(finite(coef)?);
        Ok(())
    }

    /// Takes the value of `key` from the start of `rest`, and returns what is left.
    fn value(&mut self, key: Key, line: usize, rest: &'a str) -> Result<&'a str, String> {
        let (word, after) = first_word(rest);
        let count =
            || word.parse().map_err(|_| format!("expected a count, found {}", quoted(word)));
        match key {
            Key::ColumnCount => settle(&mut self.column_count, line, count()?)?,
            Key::RowCount => settle(&mut self.row_count, line, count()?)?,
            Key::Column => self.columns.push(Reference { line, word, legacy: true }),
            Key::Row => self.rows.push(Reference { line, word, legacy: true }),
            Key::Coef => self.coefs.push(finite(word)?),
            Key::Cost => self.costs.push(finite(word)?),
            Key::Budget => settle(&mut self.budget, line, finite(word)?)?,
            Key::Sense => {
                let sense = match finite(word) {
                    Ok(1.0) => Some(Sense::Minimize),
                    Ok(-1.0) => Some(Sense::Maximize),
                    _ => field::sense(word),
                };
                let wrong = || format!("expected MIN, MAX, 1 or -1, found {}", quoted(word));
                settle(&mut self.sense, line, sense.ok_or_else(wrong)?)?;
            }
            // An instance without a name leaves the line after `@NAME` empty.
            Key::Name if word.starts_with('@') => return Ok(rest),
            Key::Instance => return settle(&mut self.instance, line, rest).map(|()| ""),
            Key::Name | Key::Open(_) | Key::Close => return Ok(""),
        }
        Ok(after)
    }

    /// A count is only ever compared, so an absurd one costs nothing.
    fn check_counts(&self, text: &Text) -> Result<()> {
        let (columns, rows) = ("`@NUMVARS` or `N`", "`@NUMCONSTRS` or `M`");
        for (count, key, found, what) in [
            (self.column_count, columns, self.columns.len(), "columns"),
            (self.row_count, rows, self.rows.len(), "rows"),
            (self.column_count, columns, self.coefs.len(), "objective coefficients"),
        ] {
            let Some((line, count)) = count else {
                return Err(text.error(None, format!("no {key} counts the follower's {what}")));
            };
            if count != found {
                let cause = format!(
                    "the count of the follower's {what} is {count}, but the file lists {found}"
                );
                return Err(text.error(line, cause));
            }
        }
        Ok(())
    }
}

fn settle<T: PartialEq>(slot: &mut Option<At<T>>, line: usize, value: T) -> Result<(), String> {
    match slot {
        Some((first, old)) if *old != value => Err(format!("this contradicts line {first}")),
        _ => {
            slot.get_or_insert((line, value));
            Ok(())
        }
    }
}
