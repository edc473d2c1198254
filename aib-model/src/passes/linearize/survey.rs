//! How a model uses its products, which decides the rows that each one needs.

use indexmap::IndexMap;

use crate::Program;
use crate::model::term::{NONE, Term, by_column};

/// The uses of the product of a column `v` and a binary `x`.
#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    /// Somewhere a smaller product would suit the leader, so it must be held up.
    pub harms: bool,
    /// Somewhere a larger product would suit the leader, so it must be held down.
    pub helps: bool,
    /// It first occurs as a multiple of `(1 - x) v`.
    pub complemented: bool,
}

pub(super) struct Survey {
    /// By column and factor, in order of first use.
    pub products: IndexMap<(u32, u32), Uses, foldhash::fast::RandomState>,
    /// By column, its number of products.
    pub counts: Vec<u32>,
    /// By column, whether it is free of cost at one value of a binary, and only helps its rows.
    pub is_switched: Vec<bool>,
    /// Whether a row holds a product.
    pub in_rows: bool,
}

impl Survey {
    pub fn of(program: &Program) -> Self {
        let (count, products) = (program.columns.len(), program.products().count());
        let mut survey = Self {
            products: IndexMap::with_capacity_and_hasher(products, Default::default()),
            counts: vec![0; count],
            is_switched: vec![false; count],
            in_rows: false,
        };
        let sign = program.sense().sign();
        for run in by_column(&program.objective.terms).filter(|run| run[0].factor != NONE) {
            survey.note(run, sign);
            let cheapest = (program.coef_range(run) * sign).lower;
            let column = run[0].column();
            survey.is_switched[column] = survey.counts[column] == 1 && cheapest == 0.0;
        }
        for (head, terms) in program.each_row() {
            for (sign, _) in head.sides() {
                for term in
                    terms.iter().filter(|term| term.factor != NONE || sign * term.coef > 0.0)
                {
                    survey.is_switched[term.column()] = false;
                }
                if terms.iter().any(|term| term.factor != NONE) {
                    by_column(terms).for_each(|run| survey.note(run, sign));
                    survey.in_rows = true;
                }
            }
        }
        survey
    }

    /// Notes the terms of one column in a sum that is better the smaller `sign` times it is.
    fn note(&mut self, run: &[Term], sign: f64) {
        let plain = run.last().filter(|last| last.factor == NONE).map_or(0.0, |last| last.coef);
        for term in run.iter().filter(|term| term.factor != NONE) {
            let uses = self.products.entry((term.column, term.factor)).or_insert_with(|| {
                self.counts[term.column()] += 1;
                Uses { complemented: plain == -term.coef, ..Uses::default() }
            });
            uses.harms |= sign * term.coef > 0.0;
            uses.helps |= sign * term.coef < 0.0;
        }
    }
}
