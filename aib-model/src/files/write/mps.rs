//! Writes free MPS.

use std::io;

use super::sheet::{Relation, Sheet, Side};
use super::sink::Sink;
use crate::files::format::{CONSTANT, UPPER};
use crate::{Domain, Player, Sense};

pub(super) fn write(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    let (sense, factor) = sheet.direction(sheet.program.sense());
    if factor < 0.0 {
        out.text("* The objective is negated: the model maximizes.").end()?;
    }
    // Without `FREE`, CBC guesses the layout line by line.
    out.text("NAME aib FREE").end()?;
    if sense == Sense::Maximize {
        out.text("OBJSENSE\n    MAX").end()?;
    }
    rows(sheet, out)?;
    columns(sheet, out)?;
    limits(sheet, out)?;
    bounds(sheet, out)?;
    sets(sheet, out)?;
    indicators(sheet, out)?;
    out.text("ENDATA").end()
}

/// Whether a row can be an `N` row. Readers discard those, so nothing else may refer to it.
fn is_spare(sheet: &Sheet, row: usize, side: Side) -> bool {
    side.limit.is_infinite()
        && sheet.program.heads[row].player == Player::Leader
        && !sheet.conditions.contains_key(&row)
}

fn rows(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    out.text("ROWS\n N obj").end()?;
    for (row, side) in sheet.all_sides() {
        out.word(match side.relation {
            _ if is_spare(sheet, row, side) => "N",
            Relation::AtLeast => "G",
            Relation::AtMost => "L",
            Relation::Equal => "E",
        });
        out.word(sheet.rows.get(row)).text(side.suffix).end()?;
    }
    Ok(())
}

fn columns(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    let marker = |out: &mut Sink, integer: bool| {
        out.word("MARKER 'MARKER'").word(if integer { "'INTORG'" } else { "'INTEND'" }).end()
    };
    let entries = sheet.program.transposed();
    // Entries visit rows in no order, and this table stays in the cache where the rows do not.
    let split: Vec<bool> =
        (0..sheet.program.heads.len()).map(|row| sheet.sides(row).count() > 1).collect();
    let mut integer = false;
    out.text("COLUMNS").end()?;
    for (column, cost) in sheet.costs().enumerate() {
        if sheet.program.columns[column].domain.integer != integer {
            integer = !integer;
            marker(out, integer)?;
        }
        let (name, entries) = (sheet.columns.get(column), entries.get(column));
        if cost != 0.0 || entries.is_empty() {
            out.word(name).word("obj").number(cost).end()?;
        }
        for entry in entries {
            let row = entry.column();
            out.word(name).word(sheet.rows.get(row)).number(entry.coef).end()?;
            if split[row] {
                out.word(name).word(sheet.rows.get(row)).text(UPPER).number(entry.coef).end()?;
            }
        }
    }
    if integer {
        marker(out, false)?;
    }
    sheet.constant().map_or(Ok(()), |cost| out.word(CONSTANT).word("obj").number(cost).end())
}

fn limits(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    out.text("RHS").end()?;
    for (row, side) in sheet.all_sides() {
        if side.limit != 0.0 && !is_spare(sheet, row, side) {
            out.word("RHS").word(sheet.rows.get(row)).text(side.suffix).number(side.limit).end()?;
        }
    }
    let ranges = sheet.all_sides().filter_map(|(row, side)| Some((row, side.range?)));
    for (at, (row, range)) in ranges.enumerate() {
        if at == 0 {
            out.text("RANGES").end()?;
        }
        out.word("RNG").word(sheet.rows.get(row)).number(range).end()?;
    }
    Ok(())
}

/// Both bounds are stated, since readers disagree on what one alone leaves of the other.
fn bounds(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    out.text("BOUNDS").end()?;
    let mut bound = |kind: &str, name: &str, value: Option<f64>| {
        out.word(kind).word("BND").word(name);
        if let Some(value) = value {
            out.number(value);
        }
        out.end()
    };
    for (at, column) in sheet.program.columns.iter().enumerate() {
        let (name, Domain { lower, upper, .. }) = (sheet.columns.get(at), column.domain);
        match (lower.is_finite(), upper.is_finite()) {
            _ if column.domain == Domain::NON_NEGATIVE => {}
            _ if column.domain == Domain::BINARY => bound("BV", name, None)?,
            _ if lower == upper => bound("FX", name, Some(lower))?,
            (false, false) => bound("FR", name, None)?,
            (below, above) => {
                bound(if below { "LO" } else { "MI" }, name, below.then_some(lower))?;
                bound(if above { "UP" } else { "PL" }, name, above.then_some(upper))?;
            }
        }
    }
    sheet.constant().map_or(Ok(()), |_| bound("FX", CONSTANT, Some(1.0)))
}

fn sets(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    if !sheet.sets.is_empty() {
        out.text("SOS").end()?;
    }
    for (at, set) in sheet.sets.iter().enumerate() {
        out.word("S1").word(sheet.set_name(at)).end()?;
        for (weight, &column) in (1_u32..).zip(&set.columns) {
            out.text("   ").word(sheet.columns.get(column)).number(weight.into()).end()?;
        }
    }
    Ok(())
}

fn indicators(sheet: &Sheet, out: &mut Sink) -> io::Result<()> {
    if !sheet.conditions.is_empty() {
        out.text("INDICATORS").end()?;
    }
    for (&row, when) in sheet.conditions {
        for side in sheet.sides(row) {
            out.word("IF").word(sheet.rows.get(row)).text(side.suffix);
            out.word(sheet.columns.get(when.column)).number(f64::from(when.value)).end()?;
        }
    }
    Ok(())
}
