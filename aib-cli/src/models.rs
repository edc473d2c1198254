//! Writes models in the format that a file's name asks for, and reports what was written.

use std::fmt::Display;
use std::path::Path;

use aib_model::files::{Format, Writer, aux_path, write_whole};
use aib_model::{Bilevel, Milp, Program};

use crate::failure::{Result, usage};
use crate::report::Report;

pub fn write_milp(milp: &Milp, path: &Path, minimize: bool, report: &mut Report) -> Result<()> {
    describe(milp, path, report);
    match is_for_people(path) {
        true => write_for_people(milp, || milp.latex(), path),
        false => Ok(writer(path, minimize)?.write(milp, path)?),
    }
}

pub fn write_game(game: &Bilevel, path: &Path, minimize: bool, report: &mut Report) -> Result<()> {
    describe(game, path, report);
    if is_for_people(path) {
        return write_for_people(game, || game.latex(), path);
    }
    report.word("aux", &aux_path(path).to_string_lossy());
    Ok(writer(path, minimize)?.write_game(game, path)?)
}

fn writer(path: &Path, minimize: bool) -> Result<Writer> {
    match Format::of(path) {
        Ok(format) => Ok(Writer::new(format).with_minimizing(minimize)),
        Err(error) => usage(format!("{error}, or for people in .tex or .txt")),
    }
}

fn ends_in(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
}

pub fn is_for_people(path: &Path) -> bool {
    ends_in(path, "tex") || ends_in(path, "txt")
}

pub fn write_for_people(text: &dyn Display, latex: impl Fn() -> String, path: &Path) -> Result<()> {
    let text = if ends_in(path, "tex") { latex() } else { text.to_string() };
    Ok(write_whole(path, |out| out.write_all(text.as_bytes()))?)
}

pub fn describe(program: &Program, path: &Path, report: &mut Report) {
    let (columns, rows, nonzeros) =
        (program.vars().len(), program.rows().len(), program.nonzeros());
    report.word("exported", &path.to_string_lossy());
    report.key("columns", columns).key("rows", rows).key("nonzeros", nonzeros);
    report.line("size", format!("{columns} columns, {rows} rows, {nonzeros} nonzeros"));
}
