//! A follower's range `l <= a x <= u` that a writer took apart.
//!
//! The auxiliary file names the row as its author knows it. What the writer added would fall to
//! the leader, and the game would be another: with the slack the leader picks `a x` itself, and
//! with the second row the follower ignores one limit.
//!
//! | writer | the range `r` becomes |
//! |---|---|
//! | Gurobi, CPLEX | an equation `r` with a bounded slack `Rgr` |
//! | Pyomo | the rows `r_l_r_` and `r_u_r_` |
//! | HiGHS | the rows `rlo` and `rup` |
//! | Xpress | the row `r`, and one without a name |
//! | ours | the rows `r` and `r~upper` |
//!
//! A slack is joined if it is continuous, and has no cost and no other row. Two rows are joined if
//! their terms are equal.

use std::cell::LazyCell;

use super::draft::{Draft, DraftRow};
use super::field::likewise;
use crate::Player::{Follower, Leader};
use crate::files::format::UPPER;
use crate::lists::Lists;
use crate::model::term::Term;

/// What stands before and after a range's name, in the names of its lower and its upper half.
type Affixes = [(&'static str, &'static str); 2];
const PYOMO: Affixes = [("r_l_", "_"), ("r_u_", "_")];
const HIGHS: Affixes = [("", "lo"), ("", "up")];
const OURS: Affixes = [("", ""), ("", UPPER)];

/// The row whose slack has this name, if it is a slack's name.
pub(super) fn row_of_slack(column: &str) -> Option<&str> {
    column.strip_prefix("MPS_").unwrap_or(column).strip_prefix("Rg")
}

/// The name of the first of two rows that stand in the place of the row `name`.
pub(super) fn lower_half(draft: &Draft, name: &str) -> Option<String> {
    if draft.rows.contains_key(name) {
        return None;
    }
    [PYOMO, HIGHS].into_iter().find_map(|affixes| {
        let [lower, upper] = affixes.map(|(before, after)| format!("{before}{name}{after}"));
        let at = draft.rows.get_index_of(&lower)?;
        (draft.rows.get_index_of(&upper)? == at + 1).then_some(lower)
    })
}

/// Gives the follower the other half of each range of which it has one. `named` are the lower
/// halves of those that the auxiliary file names whole.
pub(super) fn join_halves(draft: &mut Draft, named: &[String]) {
    for at in named.iter().filter_map(|name| draft.rows.get_index_of(name)).collect::<Vec<_>>() {
        draft.rows[at + 1].player = Follower;
    }
    let (certain, doubtful): (Vec<_>, Vec<_>) =
        parted_halves(draft).into_iter().partition(|halves| halves.is_certain);
    certain.iter().for_each(|halves| draft.rows[halves.leaders].player = Follower);
    warn(draft, &certain, "so it is read as the follower's too");
    warn(draft, &doubtful, "but stays the leader's, since the auxiliary file does not name it");
}

/// Two rows that look like one range, and have different players.
struct Halves {
    followers: usize,
    leaders: usize,
    /// Whether only a writer would have put them so.
    is_certain: bool,
}

fn parted_halves(draft: &Draft) -> Vec<Halves> {
    let terms = LazyCell::new(|| Lists::group(draft.rows.len(), || draft.entries.iter().copied()));
    let (by_highs, by_xpress) = (is_signed(draft, "by HiGHS"), is_signed(draft, "FICO Xpress"));
    let mut found = Vec::new();
    let neighbours = draft.rows.iter().zip(draft.rows.iter().skip(1));
    for (at, ((first_name, first), (second_name, second))) in neighbours.enumerate() {
        if first.player == second.player || !are_opposed(first, second) {
            continue;
        }
        let are_named = |affixes| {
            stem(first_name, affixes, 0).is_some_and(|r| stem(second_name, affixes, 1) == Some(r))
        };
        // People name rows as HiGHS does too, and leave names out as Xpress does.
        let is_certain = if are_named(OURS) || are_named(PYOMO) {
            true
        } else if are_named(HIGHS) {
            by_highs
        } else if second.unnamed && !first.unnamed {
            by_xpress
        } else {
            continue;
        };
        if terms.get(at) == terms.get(at + 1) {
            let (followers, leaders) =
                if first.player == Follower { (at, at + 1) } else { (at + 1, at) };
            found.push(Halves { followers, leaders, is_certain });
        }
    }
    found
}

fn warn(draft: &mut Draft, all: &[Halves], verdict: &str) {
    let Some(first) = all.first() else { return };
    let [leaders, followers] = [first.leaders, first.followers]
        .map(|row| draft.rows.get_index(row).map_or("", |(name, _)| name));
    let cause = format!(
        "the row `{leaders}` makes a range with the follower's row `{followers}`, {verdict}{}",
        likewise(all.len() - 1)
    );
    draft.warnings.push(draft.text.error(draft.rows[first.leaders].line, cause).to_string());
}

fn stem(name: &str, affixes: Affixes, half: usize) -> Option<&str> {
    name.strip_prefix(affixes[half].0)?.strip_suffix(affixes[half].1)
}

/// Whether one row has only a lower limit, and the other only an upper one.
fn are_opposed(first: &DraftRow, second: &DraftRow) -> bool {
    let limits = |row: &DraftRow| (row.lower.is_finite(), row.upper.is_finite());
    matches!(
        (limits(first), limits(second)),
        ((true, false), (false, true)) | ((false, true), (true, false))
    )
}

/// Whether the comments at the top of the file name this writer.
fn is_signed(draft: &Draft, writer: &str) -> bool {
    let lines = draft.text.lines().map(|(_, line)| line.trim()).filter(|line| !line.is_empty());
    lines.take_while(|line| line.starts_with('\\')).any(|line| line.contains(writer))
}

/// Turns each equation `a x + c s = b` of the follower's, with its slack `s`, back into a range.
/// As `s` has no cost and no other row, that is `a x` in `b - c [l, u]`. `objective` is the
/// follower's, whose columns are numbered anew with all others.
pub(super) fn fold_slacks(draft: &mut Draft, objective: &mut [Term]) {
    let row_of = |column: usize| {
        let (name, slack) = draft.columns.get_index(column)?;
        let (row, _, head) = draft.rows.get_full(row_of_slack(name)?)?;
        let is_slack = slack.player == Leader && slack.cost == 0.0 && !slack.domain.integer;
        let is_open = slack.domain.lower <= slack.domain.upper;
        (is_slack && is_open && head.player == Follower && head.lower == head.upper).then_some(row)
    };
    let mut rows: Vec<_> = (0..draft.columns.len()).map(row_of).collect();
    let mut coefs = vec![0.0; rows.len()];
    for &(row, term) in draft.entries.iter().filter(|(_, term)| term.coef != 0.0) {
        coefs[term.column()] += term.coef;
        rows[term.column()].take_if(|own| *own != row);
    }
    let (mut folded, mut places) = (Vec::new(), Vec::new());
    for (column, (row, coef)) in rows.into_iter().zip(coefs).enumerate() {
        let Some(row) = row.filter(|_| coef.abs() == 1.0) else {
            places.push(Some(column - folded.len()));
            continue;
        };
        let (slack, row) = (&draft.columns[column], &mut draft.rows[row]);
        let ends = [slack.domain.lower, slack.domain.upper].map(|end| coef * end);
        row.lower -= ends[0].max(ends[1]);
        row.upper -= ends[0].min(ends[1]);
        folded.push((column, slack.upper_line.or(slack.lower_line)));
        places.push(None);
    }
    if folded.is_empty() {
        return;
    }
    draft.warn_of(&folded, "is the slack of a follower's range, and is read as part of that row");
    let renumber = |term: &mut Term| {
        places[term.column()].map(|place| *term = Term::new(term.coef, place)).is_some()
    };
    objective.iter_mut().for_each(|term| _ = renumber(term));
    draft.entries.retain_mut(|(_, term)| renumber(term));
    let mut kept = places.iter().map(Option::is_some);
    draft.columns.retain(|_, _| kept.next() == Some(true));
}
