//! Writes each bounded integer that multiplies a dual in binary: `x = lower + sum of 2^k b_k`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::model::names::Members;
use crate::model::program::{Head, NONE, Objective, Term};
use crate::{Domain, Error, Program, Result};

/// Beyond this, a solver's integrality tolerance on the highest bit is worth a whole unit.
const MOST_VALUES: f64 = (1 << 20) as f64;

/// The same model, with more columns and rows, in which every factor is binary.
pub(super) fn with_binary_factors(program: &Program) -> Result<Cow<'_, Program>> {
    let all = program.each_row().flat_map(|row| row.1).chain(&program.objective.terms);
    let wide = all.filter_map(Term::factor).filter(|&x| !program.columns[x].domain.is_binary());
    let mut bits: BTreeMap<usize, Vec<Term>> = wide.map(|factor| (factor, Vec::new())).collect();
    if bits.is_empty() {
        return Ok(Cow::Borrowed(program));
    }
    let mut binary = program.blank();
    binary.columns = program.columns.clone();
    for (&factor, bits) in &mut bits {
        let (range, name) =
            (program.range(factor), program.names.text(program.columns[factor].name));
        let width = range.upper - range.lower;
        if !program.columns[factor].domain.integer || width > MOST_VALUES {
            return Err(Error::Unsupported(format!(
                "`{name}` multiplies a dual, which can be linearized only for an integer with at \
                 most {MOST_VALUES} values; give it such a domain, or use an exact method"
            )));
        }
        let first = binary.names.add(format!("{name}.bit"), Members::Numbered);
        for bit in (0..).take_while(|&bit| f64::from(1 << bit) <= width) {
            let column = binary.push_column(first.member(bit), Domain::BINARY);
            bits.push(Term::new(f64::from(1 << bit), column));
        }
    }
    let expand = |terms: &[Term]| {
        let mut expanded = Vec::with_capacity(terms.len());
        for &term in terms {
            let Some((factor, bits)) = term.factor().and_then(|x| bits.get_key_value(&x)) else {
                expanded.push(term);
                continue;
            };
            expanded.push(Term { factor: NONE, ..term.scaled(program.range(*factor).lower) });
            expanded.extend(
                bits.iter().map(|bit| Term { factor: bit.column, ..term.scaled(bit.coef) }),
            );
        }
        expanded
    };
    for (head, terms) in program.each_row() {
        binary.push_row(*head, expand(terms));
    }
    for (&factor, bits) in &bits {
        let lower = program.range(factor).lower;
        let name = binary.names.derive("bits_", program.columns[factor].name);
        let terms = bits.iter().map(|bit| bit.scaled(-1.0)).chain([Term::new(1.0, factor)]);
        binary.push_row(Head::new(name, lower, lower), terms);
    }
    let Objective { sense, terms, constant } = &program.objective;
    binary.objective = Objective::new(*sense, expand(terms), *constant);
    Ok(Cow::Owned(binary))
}
