//! Names that every reader takes. They are the same in LP, MPS, auxiliary and solution files.
//!
//! Cleaning keeps `~` only before a digit, so no name can equal one of our own in `format`.

use std::fmt::Write;
use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::{HashSet, HashSetExt};

use super::format::UPPER;
use crate::model::names::{Name, Names};
use crate::model::{Program, Sos1};

/// The formats allow 255 characters, but CBC only 100.
const LONGEST: usize = 100 - UPPER.len();

/// Words that some reader takes for a keyword wherever they stand, and the names of our vectors.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "bin", "binaries", "binary", "bnd", "bound", "bounds", "columns", "csection", "delayedrows",
    "end", "endata", "free", "gen", "gencons", "general", "generals", "indicators", "int",
    "integer", "integers", "lazy", "marker", "max", "maximise", "maximize", "maximum", "min",
    "minimise", "minimize", "minimum", "modelcuts", "name", "obj", "objsense", "pwlcon", "pwlnam",
    "pwlobj", "qcmatrix", "qmatrix", "qsection", "quadobj", "ranges", "rhs", "rng", "rows", "s.t.",
    "semi", "semis", "sets", "sos", "st", "st.", "subject", "such", "user", "usercuts",
];

/// Clean and distinct names, in one buffer.
pub(super) struct FileNames {
    text: String,
    spans: Vec<Span>,
}

/// A start and a length in one word, since a large model's spans are read at random.
#[derive(Clone, Copy)]
struct Span(u64);

impl Span {
    fn new(start: usize, length: usize) -> Self {
        Self((start as u64) << 8 | length as u64)
    }

    fn range(self) -> Range<usize> {
        let start = (self.0 >> 8) as usize;
        start..start + usize::from(self.0 as u8)
    }
}

impl FileNames {
    /// The columns' names, and after them the sets', which SCIP must not mistake for columns.
    pub fn of_columns(program: &Program, sets: &[Sos1]) -> Self {
        let columns = program.columns.iter().map(|column| column.name);
        Self::new(&program.names, columns.chain(sets.iter().map(|set| set.name)))
    }

    pub fn of_rows(program: &Program) -> Self {
        Self::new(&program.names, program.heads.iter().map(|head| head.name))
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        &self.text[self.spans[index].range()]
    }

    fn new(names: &Names, list: impl Iterator<Item = Name>) -> Self {
        let count = list.size_hint().0;
        let mut all = Self { text: String::new(), spans: Vec::with_capacity(count) };
        let (mut raw, mut altered) = (String::new(), Vec::with_capacity(count));
        for name in list {
            raw.clear();
            names.write(name, &mut raw);
            let start = all.text.len();
            altered.push(clean(&raw, &mut all.text));
            all.spans.push(Span::new(start, all.text.len() - start));
        }
        for (name, index) in all.replacements(&altered) {
            all.spans[index] = Span::new(all.text.len(), name.len());
            all.text.push_str(&name);
        }
        all
    }

    /// Sorting hashes rules out collisions without a table that outgrows the cache.
    fn may_collide(&self) -> bool {
        let hasher = foldhash::quality::FixedState::default();
        let mut hashes: Vec<u64> =
            (0..self.spans.len()).map(|at| hasher.hash_one(self.get(at))).collect();
        hashes.sort_unstable();
        hashes.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// New names for those that collide. A name that lost nothing in cleaning has the first claim.
    fn replacements(&self, altered: &[bool]) -> Vec<(String, usize)> {
        if !self.may_collide() {
            return Vec::new();
        }
        let mut taken = HashSet::with_capacity(altered.len());
        let those = |state| (0..altered.len()).filter(move |&index| altered[index] == state);
        let late: Vec<usize> =
            those(false).chain(those(true)).filter(|&at| !taken.insert(self.get(at))).collect();
        // No number is used twice, so the new names differ from each other.
        let mut number = 0;
        let mut renamed = |name: &str| loop {
            number += 1;
            let suffix = format!("~{number}");
            let new = format!("{}{suffix}", &name[..name.len().min(LONGEST - suffix.len())]);
            if !taken.contains(new.as_str()) {
                return new;
            }
        };
        late.into_iter().map(|index| (renamed(self.get(index)), index)).collect()
    }
}

/// Appends the legal form of `raw`, and says whether more than its brackets changed.
fn clean(raw: &str, out: &mut String) -> bool {
    let (start, mut altered) = (out.len(), false);
    for (at, c) in raw.char_indices() {
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' => out.push(c),
            '_' | '.' | ',' | '(' | ')' | '{' | '}' | '#' => out.push(c),
            '[' => out.push('('),
            ']' => out.push(')'),
            '~' if raw.as_bytes().get(at + 1).is_some_and(u8::is_ascii_digit) => out.push(c),
            _ if c.is_ascii() => {
                out.push('_');
                altered = true;
            }
            _ => {
                write!(out, "{{{:x}}}", u32::from(c)).expect("writing to a string succeeds");
                altered = true;
            }
        }
    }
    if misleads(&out[start..]) {
        out.insert(start, '_');
        altered = true;
    }
    altered |= out.len() > start + LONGEST;
    out.truncate(start + LONGEST);
    altered
}

/// Whether a reader could take `name` for a number, an exponent, a comment or a keyword.
fn misleads(name: &str) -> bool {
    let starts = |word: &str| name.get(..3).is_some_and(|head| head.eq_ignore_ascii_case(word));
    match name.as_bytes() {
        [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9' | b'e' | b'E', ..] | [b'S', b'1' | b'2'] => true,
        // HiGHS reads `inflow` as infinity times `low`.
        _ if starts("inf") || starts("nan") => true,
        [b'a'..=b'z' | b'A'..=b'Z', .., b'a'..=b'z' | b'A'..=b'Z' | b'.'] => {
            RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name))
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => false,
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::names::Members;

    fn cleaned(raw: &[&str]) -> Vec<String> {
        let mut names = Names::default();
        let list: Vec<Name> = raw.iter().map(|&raw| names.add(raw, Members::Single)).collect();
        let all = FileNames::new(&names, list.into_iter());
        (0..raw.len()).map(|index| all.get(index).into()).collect()
    }

    #[test]
    fn names_stay_readable() {
        assert_eq!(
            cleaned(&["flow[a,7]", "Zoë", "7up", "e12", "edge", "End", "inflow", "", "x~upper"]),
            ["flow(a,7)", "Zo{eb}", "_7up", "_e12", "edge", "_End", "_inflow", "_", "x_upper"]
        );
    }

    #[test]
    fn a_name_that_was_legal_survives_a_collision() {
        assert_eq!(cleaned(&["a b", "a_b", "a_b~1", "a-b"]), ["a_b~2", "a_b", "a_b~1", "a_b~3"]);
    }

    #[test]
    fn long_names_that_differ_late_stay_apart() {
        let names = cleaned(&[&"x".repeat(300), &"x".repeat(301)]);
        assert_eq!(names, ["x".repeat(LONGEST), "x".repeat(LONGEST - 2) + "~1"]);
    }
}
