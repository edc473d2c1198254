//! Drops duals that another one can always replace.
//!
//! Two columns of `0..` that each stand only in the same row, with the same sign, do the same work
//! there. Some optimum uses only the one that does it more cheaply.

use std::ops::Range;

use crate::{Domain, Milp};

/// Returns the old position of each column that stays.
pub(super) fn drop_from(milp: &mut Milp, duals: Range<usize>) -> Vec<u32> {
    let count = milp.columns.len();
    let (mut uses, mut costs) = (vec![0_u8; count], vec![0.0; count]);
    for term in milp.each_row().flat_map(|row| row.1) {
        uses[term.column()] = uses[term.column()].saturating_add(1);
    }
    for term in &milp.objective.terms {
        costs[term.column()] = milp.sense().sign() * term.coef;
    }
    let mut stays = vec![true; count];
    for (_, terms) in milp.each_row() {
        let mut cheapest: [Option<(f64, usize)>; 2] = [None, None];
        for term in terms {
            let column = term.column();
            if uses[column] == 1
                && duals.contains(&column)
                && milp.columns[column].domain == Domain::NON_NEGATIVE
            {
                let price = costs[column] / term.coef.abs();
                match &mut cheapest[usize::from(term.coef > 0.0)] {
                    Some((best, _)) if *best <= price => stays[column] = false,
                    slot => {
                        if let Some((_, beaten)) = slot.replace((price, column)) {
                            stays[beaten] = false;
                        }
                    }
                }
            }
        }
    }
    let kept: Vec<u32> = (0..count as u32).filter(|&column| stays[column as usize]).collect();
    let places = milp.program.keep_columns(&kept);
    for condition in milp.conditions.values_mut() {
        condition.column = places[condition.column] as usize;
    }
    kept
}
