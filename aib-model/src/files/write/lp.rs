//! Writes CPLEX LP.

use std::io;

use super::sheet::{Relation, Sheet};
use super::sink::Sink;
use crate::files::format::{CONSTANT, FILLER};
use crate::{Domain, Sense};

pub(super) fn write(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    objective(sheet, out)?;
    rows(sheet, out)?;
    bounds(sheet, out)?;
    list(sheet, out, "Binaries", |domain| domain == Domain::BINARY)?;
    list(sheet, out, "Generals", |domain| domain.integer && domain != Domain::BINARY)?;
    sets(sheet, out)?;
    out.text("End").end()
}

/// Readers number columns as they meet them, so naming all of them here keeps their order, and
/// keeps those that stand in no row.
fn objective(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    let (sense, factor) = sheet.direction(sheet.program.sense());
    if factor < 0.0 {
        out.text("\\ The objective is negated: the model maximizes.").end()?;
    }
    out.text(if sense == Sense::Maximize { "Maximize" } else { "Minimize" }).end()?;
    out.word("obj:");
    let columns = sheet.costs().enumerate().map(|(column, cost)| (cost, sheet.columns.get(column)));
    sum(out, columns.chain(sheet.constant().map(|constant| (constant, CONSTANT))))?;
    out.end()
}

fn rows(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    let any_column = if sheet.program.columns.is_empty() { CONSTANT } else { sheet.columns.get(0) };
    out.text("Subject To").end()?;
    if sheet.program.heads.is_empty() {
        out.word(FILLER).text(": 0").word(any_column).text(" >= 0").end()?;
    }
    let mut named = Vec::new();
    for (row, side) in sheet.all_sides() {
        out.word(sheet.rows.get(row)).text(side.suffix).text(":");
        if let Some(when) = sheet.conditions.get(&row) {
            out.word(sheet.columns.get(when.column));
            out.word(if when.value { "= 1 ->" } else { "= 0 ->" });
        }
        match sheet.program.row(row) {
            [] => sum(out, [(0.0, any_column)].into_iter())?,
            terms => {
                // Looking all names up first lets their cache misses overlap.
                named
                    .extend(terms.iter().map(|term| (term.coef, sheet.columns.get(term.column()))));
                sum(out, named.drain(..))?;
            }
        }
        out.word(match side.relation {
            Relation::AtLeast => ">=",
            Relation::AtMost => "<=",
            Relation::Equal => "=",
        });
        out.number(side.limit).end()?;
    }
    Ok(())
}

fn sum<'a>(out: &mut Sink, terms: impl Iterator<Item = (f64, &'a str)>) -> io::Result<()> {
    for (at, (coef, name)) in terms.enumerate() {
        out.wrap()?;
        if coef < 0.0 {
            out.text(" -");
        } else if at > 0 {
            out.text(" +");
        }
        if coef.abs() != 1.0 {
            out.number(coef.abs());
        }
        out.word(name);
    }
    Ok(())
}

fn bounds(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    let implied = |domain| domain == Domain::NON_NEGATIVE || domain == Domain::BINARY;
    let domains = sheet.program.columns.iter().map(|column| column.domain).enumerate();
    let stated = domains
        .filter(|&(_, domain)| !implied(domain))
        .map(|(column, domain)| (sheet.columns.get(column), domain))
        .chain(sheet.constant().map(|_| (CONSTANT, Domain::continuous(1.0, 1.0))));
    for (at, (name, Domain { lower, upper, .. })) in stated.enumerate() {
        if at == 0 {
            out.text("Bounds").end()?;
        }
        match (lower.is_finite(), upper.is_finite()) {
            _ if lower == upper => out.word(name).word("=").number(lower),
            (true, true) => out.number(lower).word("<=").word(name).word("<=").number(upper),
            (true, false) => out.number(lower).word("<=").word(name).word("<= +inf"),
            (false, true) => out.word("-inf <=").word(name).word("<=").number(upper),
            (false, false) => out.word(name).word("free"),
        }
        .end()?;
    }
    Ok(())
}

fn list(sheet: &Sheet, out: &mut Sink, title: &str, holds: fn(Domain) -> bool) -> io::Result<()> {
    let columns = &sheet.program.columns;
    let mut members = (0..columns.len()).filter(|&at| holds(columns[at].domain)).peekable();
    if members.peek().is_none() {
        return Ok(());
    }
    out.text(title).end()?;
    for column in members {
        out.wrap()?.word(sheet.columns.get(column));
    }
    out.end()
}

fn sets(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    if !sheet.sets.is_empty() {
        out.text("SOS").end()?;
    }
    for (at, set) in sheet.sets.iter().enumerate() {
        out.word(sheet.set_name(at)).text(": S1::");
        for (weight, &column) in (1_u32..).zip(&set.columns) {
            out.wrap()?.word(sheet.columns.get(column));
            out.text(":").text(itoa::Buffer::new().format(weight));
        }
        out.end()?;
    }
    Ok(())
}
