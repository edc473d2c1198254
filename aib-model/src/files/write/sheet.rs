//! A model as both formats show it: with file names, a signed objective and one-sided rows.

use std::collections::BTreeMap;

use crate::Sense;
use crate::files::format::UPPER;
use crate::files::names::FileNames;
use crate::files::{Format, Writer};
use crate::model::program::Head;
use crate::model::{Condition, Program, Sos1};

pub(super) struct Sheet<'a> {
    pub program: &'a Program,
    pub conditions: &'a BTreeMap<usize, Condition>,
    pub sets: &'a [Sos1],
    pub columns: FileNames,
    pub rows: FileNames,
    pub writer: Writer,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    AtLeast,
    AtMost,
    Equal,
}

/// One row of the file.
#[derive(Clone, Copy)]
pub(super) struct Side {
    /// What follows the row's name.
    pub suffix: &'static str,
    pub relation: Relation,
    pub limit: f64,
    /// The distance to the other limit, for the RANGES section.
    pub range: Option<f64>,
}

impl<'a> Sheet<'a> {
    pub fn new(
        writer: Writer,
        program: &'a Program,
        conditions: &'a BTreeMap<usize, Condition>,
        sets: &'a [Sos1],
    ) -> Self {
        let (columns, rows) = (FileNames::of_columns(program, sets), FileNames::of_rows(program));
        Self { program, conditions, sets, columns, rows, writer }
    }

    /// The sense that the file states for an objective, and the factor of its coefficients.
    pub fn direction(&self, sense: Sense) -> (Sense, f64) {
        if self.writer.minimize { (Sense::Minimize, sense.sign()) } else { (sense, 1.0) }
    }

    /// Every column's coefficient in the objective, zeros included.
    pub fn costs(&self) -> impl Iterator<Item = f64> {
        let factor = self.direction(self.program.sense()).1;
        let mut terms = self.program.objective.terms.iter().peekable();
        (0..self.program.columns.len()).map(move |column| {
            terms.next_if(|term| term.column() == column).map_or(0.0, |term| factor * term.coef)
        })
    }

    /// The cost of the constant's column, if the file needs that column.
    pub fn constant(&self) -> Option<f64> {
        let constant = self.program.objective.constant * self.direction(self.program.sense()).1;
        (constant != 0.0 || self.program.columns.is_empty()).then_some(constant)
    }

    pub fn set_name(&self, set: usize) -> &str {
        self.columns.get(self.program.columns.len() + set)
    }

    /// The one or two rows of the file that stand for a row of the model.
    ///
    /// Most LP readers have no ranges. In MPS a range is a difference, which may not be exact.
    pub fn sides(&self, row: usize) -> impl Iterator<Item = Side> + use<> {
        let Head { lower, upper, .. } = self.program.heads[row];
        let side = |relation, limit| Side { suffix: "", relation, limit, range: None };
        let (above, below) = (side(Relation::AtLeast, lower), side(Relation::AtMost, upper));
        let range = upper - lower;
        let ranged = || {
            self.writer.format == Format::Mps
                && (0.0..1e20).contains(&range)
                && !self.conditions.contains_key(&row)
        };
        let (first, second) = if lower == upper {
            (side(Relation::Equal, lower), None)
        } else if upper == f64::INFINITY {
            (above, None)
        } else if lower == f64::NEG_INFINITY {
            (below, None)
        } else if ranged() && lower + range == upper {
            (Side { range: Some(range), ..above }, None)
        } else if ranged() && upper - range == lower {
            (Side { range: Some(range), ..below }, None)
        } else {
            (above, Some(Side { suffix: UPPER, ..below }))
        };
        std::iter::once(first).chain(second)
    }

    /// All rows of the file, each with its row in the model.
    pub fn all_sides(&self) -> impl Iterator<Item = (usize, Side)> {
        (0..self.program.heads.len()).flat_map(|row| self.sides(row).map(move |side| (row, side)))
    }
}
