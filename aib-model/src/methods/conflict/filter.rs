//! The deletion filter: a row stays only if the others can be met without it.
//!
//! Rows go in chunks that halve from pass to pass, so that a conflict of `k` among `n` rows takes
//! about `k log n` solves.

use crate::{Error, Options, Result};

/// Shrinks `rows`, which conflict, and says whether the result is proved irreducible.
/// `conflicts` says whether some rows conflict, if it can tell.
pub(super) fn shrink(
    mut rows: Vec<usize>,
    options: &Options,
    mut conflicts: impl FnMut(&[usize]) -> Result<Option<bool>>,
) -> Result<(Vec<usize>, bool)> {
    let mut size = rows.len();
    loop {
        size = size.min(rows.len()).div_ceil(2).max(1);
        let (mut start, mut decided) = (0, true);
        while start < rows.len() {
            if options.should_stop() {
                return Ok((rows, false));
            }
            let end = rows.len().min(start + size);
            let others = [&rows[..start], &rows[end..]].concat();
            // Without some rows a model may be beyond the solver or the method. They stay then.
            let verdict = match conflicts(&others) {
                Err(Error::Solver { .. } | Error::Unsupported(_)) => None,
                verdict => verdict?,
            };
            decided &= verdict.is_some();
            if verdict == Some(true) {
                rows = others;
            } else {
                start = end;
            }
        }
        if size == 1 {
            return Ok((rows, decided));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_rows_among_a_hundred_thousand_take_few_solves() {
        let (culprits, mut solves) = ([17, 51_234, 99_999], 0);
        let found = shrink((0..100_000).collect(), &Options::new(), |rows| {
            solves += 1;
            Ok(Some(culprits.iter().all(|row| rows.binary_search(row).is_ok())))
        });
        assert_eq!(found.unwrap(), (culprits.to_vec(), true));
        assert!(solves <= 2 * 3 * 17, "{solves} solves");
    }

    #[test]
    fn a_row_stays_where_the_solver_cannot_tell() {
        let verdict = |rows: &[usize]| Ok(rows.contains(&2).then(|| rows.contains(&0)));
        let found = shrink(vec![0, 1, 2, 3], &Options::new(), verdict);
        assert_eq!(found.unwrap(), (vec![0, 2], false));
    }
}
