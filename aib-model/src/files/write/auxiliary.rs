//! Writes the name-based auxiliary file of MibS and BOBILib.

use std::io;

use super::sheet::Sheet;
use super::sink::Sink;
use crate::files::Format;
use crate::model::term::Term;
use crate::{Bilevel, Error, Formulation, Player, Result, Sense, Var};

/// Refuses a game with a product, for which the format has no place.
pub(super) fn check(game: &Bilevel) -> Result<()> {
    let product = |terms: &[Term]| {
        let (factor, column) = terms.iter().find_map(|t| Some((t.factor()?, t.column())))?;
        Some(format!("{} * {}", game.var_name(Var::at(factor)), game.var_name(Var::at(column))))
    };
    let in_row = |row: crate::Row| {
        let found = product(game.row(row.index()))?;
        Some((found, format!("the row `{}`", game.row_name(row))))
    };
    let found = product(&game.follower.terms)
        .map(|found| (found, "the follower's objective".into()))
        .or_else(|| Some((product(&game.objective.terms)?, "the leader's objective".into())))
        .or_else(|| game.rows().find_map(in_row));
    found.map_or(Ok(()), |(product, place)| {
        let advice = match game.reformulate(Formulation::tight().with_indicators()) {
            Ok(_) => "write its reformulation instead",
            Err(_) => "it has no reformulation to write either, so keep the code that states it",
        };
        Err(Error::Unsupported(format!(
            "{place} holds the product `{product}`, and an instance with an auxiliary file holds \
             only linear games; {advice}"
        )))
    })
}

/// `instance` is the name of the file that holds the rows and columns.
pub(super) fn write(
    game: &Bilevel,
    sheet: &Sheet,
    instance: &str,
    out: &mut Sink,
) -> io::Result<()> {
    let columns = game.columns_of(Player::Follower);
    let rows = || sheet.all_sides().filter(|&(row, _)| game.heads[row].player == Player::Follower);
    let (sense, factor) = sheet.direction(game.follower.sense);
    out.text(&format!("@NUMVARS\n{}", columns.clone().count())).end()?;
    out.text(&format!("@NUMCONSTRS\n{}", rows().count())).end()?;
    if sense == Sense::Maximize {
        out.text("@OBJSENSE\nMAX").end()?;
    }
    out.text("@VARSBEGIN").end()?;
    let mut own = game.follower.terms.iter().filter(|term| game.follows(term)).peekable();
    for column in columns {
        let cost = own.next_if(|term| term.column() == column).map_or(0.0, |term| term.coef);
        out.text(sheet.columns.get(column)).number(factor * cost).end()?;
    }
    out.text("@VARSEND\n@CONSTRSBEGIN").end()?;
    for (row, side) in rows() {
        out.text(sheet.rows.get(row)).text(side.suffix).end()?;
    }
    out.text("@CONSTRSEND").end()?;
    out.text(if sheet.writer.format == Format::Lp { "@LP" } else { "@MPS" }).end()?;
    out.text(instance).end()
}
