//! The order of a printed model's lines, and of the signs within them.

use super::{Section, Sheet};
use crate::model::names::Name;
use crate::model::term::Term;
use crate::{Domain, Level, Row, Sense};

/// How the pieces of a model are spelled.
pub(super) trait Style {
    const START: &str;
    const END: &str;
    const AT_MOST: &str;
    const AT_LEAST: &str;
    const EQUALS: &str;
    const COLON: &str;
    const PLUS: &str;
    const MINUS: &str;
    /// What stands between a coefficient and its variable.
    const GAP: &str;
    /// What stands between the two variables of a product.
    const TIMES: &str;
    /// The most lines of one family that are shown.
    const MOST_ALIKE: usize = usize::MAX;
    /// The most lines of one kind, such as rows, that are shown in a section.
    const MOST_LINES: usize = usize::MAX;

    fn name(name: &str) -> String;
    fn number(number: f64) -> String;
    fn words(words: &str) -> String;
    fn heading(title: &str) -> String;
    /// A line whose `pieces` may be broken between, such as a row after its name.
    fn line(label: &str, pieces: &[String], nested: bool) -> String;
}

pub(super) fn set<S: Style>(sheet: &Sheet<'_>) -> String {
    let mut out = String::from(S::START);
    for section in &sheet.sections {
        let nested = sheet.game.is_some();
        out.extend(nested.then(|| S::heading(section.level.word())));
        out.extend(
            lines::<S>(sheet, section).map(|(label, pieces)| S::line(&label, &pieces, nested)),
        );
    }
    if !sheet.findings.is_empty() {
        out += &S::heading("some optimal dual has");
    }
    let findings = sheet.findings.iter().map(|it| (sheet.program.columns[it.0].name, it));
    let findings = within_limits::<S, _>(findings, |dual, &(_, range, reason)| {
        let mut pieces = vec![name::<S>(sheet, dual)];
        between::<S>(range.lower, range.upper, &mut pieces);
        pieces.push(S::words(&format!("({reason})")));
        (String::new(), pieces)
    });
    out.extend(findings.map(|(label, pieces)| S::line(&label, &pieces, true)));
    out + S::END
}

/// A label and the pieces after it.
type Line = (String, Vec<String>);

enum Entry<T> {
    Shown(Name, T),
    LeftOut(usize),
}

/// A line for each of the named items. A stretch beyond the style's limits is only counted.
fn within_limits<S: Style, T>(
    items: impl Iterator<Item = (Name, T)>,
    line: impl Fn(Name, T) -> Line,
) -> impl Iterator<Item = Line> {
    let (mut by_family, mut shown) = (foldhash::HashMap::<u32, usize>::default(), 0);
    let mut entries = Vec::new();
    for (name, item) in items {
        let alike = by_family.entry(name.family).or_default();
        *alike += 1;
        if *alike <= S::MOST_ALIKE && shown < S::MOST_LINES {
            shown += 1;
            entries.push(Entry::Shown(name, item));
        } else if let Some(Entry::LeftOut(count)) = entries.last_mut() {
            *count += 1;
        } else {
            entries.push(Entry::LeftOut(1));
        }
    }
    entries.into_iter().map(move |entry| match entry {
        Entry::Shown(name, item) => line(name, item),
        Entry::LeftOut(count) => (String::new(), vec![S::words(&format!("and {count} more"))]),
    })
}

fn lines<'a, S: Style>(sheet: &'a Sheet<'a>, section: &'a Section) -> impl Iterator<Item = Line> {
    let objective = &section.objective;
    let verb = if objective.sense == Sense::Minimize { "minimize" } else { "maximize" };
    let shared = section.shares.map(S::words).into_iter().collect();
    let goal = (S::words(verb), added::<S>(sheet, shared, &objective.terms, objective.constant));
    let rows = sheet.program.heads.iter().enumerate().map(|(at, head)| (head.name, at));
    let rows = rows.filter(|&(_, at)| sheet.row_level(at) == section.level);
    let rows = within_limits::<S, _>(rows, |_, at| row::<S>(sheet, at));
    let sets = sheet.milp.iter().flat_map(|milp| &milp.sets).map(|set| (set.name, set));
    let sets = within_limits::<S, _>(sets, |label, set| {
        let names = set.columns.iter().map(|&column| sheet.program.columns[column].name);
        let pieces =
            [S::words("at most one is not zero of")].into_iter().chain(listed::<S>(sheet, names));
        (name::<S>(sheet, label) + S::COLON, pieces.collect())
    });
    let columns = sheet.runs(section.level).into_iter().map(|run| (run[0].name, run));
    let columns = within_limits::<S, _>(columns, |_, run| {
        let mut pieces = listed::<S>(sheet, run.iter().map(|column| column.name));
        let Domain { lower, upper, integer } = run[0].domain;
        let kind = match (integer, lower.is_finite() || upper.is_finite()) {
            _ if run[0].domain.is_binary() => return (S::words("binary"), pieces),
            (true, _) => "integer",
            (false, true) => "continuous",
            (false, false) => "free",
        };
        between::<S>(lower, upper, &mut pieces);
        (S::words(kind), pieces)
    });
    let duals = sheet.game.into_iter().filter(|_| section.level == Level::Leader);
    let duals = duals.flat_map(|game| game.duals.iter());
    let duals = duals.map(|(var, row)| (sheet.program.columns[var.index()].name, row));
    let duals = within_limits::<S, _>(duals, |label, row| {
        let row = name::<S>(sheet, sheet.program.heads[row.index()].name);
        (name::<S>(sheet, label) + S::COLON, vec![S::words("dual of"), row])
    });
    [goal].into_iter().chain(rows).chain(sets).chain(columns).chain(duals)
}

fn row<S: Style>(sheet: &Sheet<'_>, at: usize) -> Line {
    let head = &sheet.program.heads[at];
    let mut pieces = added::<S>(sheet, Vec::new(), sheet.program.row(at), 0.0);
    between::<S>(head.lower, head.upper, &mut pieces);
    if let Some((var, value)) = sheet.milp.and_then(|milp| milp.condition(Row::at(at))) {
        let switch = name::<S>(sheet, sheet.program.columns[var.index()].name);
        pieces.extend([S::words("if"), format!("{switch} {} {}", S::EQUALS, u8::from(value))]);
    }
    (name::<S>(sheet, head.name) + S::COLON, pieces)
}

/// Puts the finite limits around `pieces`.
fn between<S: Style>(lower: f64, upper: f64, pieces: &mut Vec<String>) {
    let after = |sign: &str, limit: f64| format!("{sign} {}", S::number(limit));
    match (lower.is_finite(), upper.is_finite()) {
        (true, true) if lower == upper => pieces.push(after(S::EQUALS, lower)),
        (true, true) => {
            pieces.insert(0, format!("{} {}", S::number(lower), S::AT_MOST));
            pieces.push(after(S::AT_MOST, upper));
        }
        (true, false) => pieces.push(after(S::AT_LEAST, lower)),
        (false, true) => pieces.push(after(S::AT_MOST, upper)),
        (false, false) => {}
    }
}

/// `pieces` and then a sum. Terms that share a variable are set as one, as in `(1 - block) * reached`.
fn added<S: Style>(
    sheet: &Sheet<'_>,
    mut pieces: Vec<String>,
    terms: &[Term],
    constant: f64,
) -> Vec<String> {
    let column = |column: usize| name::<S>(sheet, sheet.program.columns[column].name);
    for group in terms.chunk_by(|a, b| a.column == b.column) {
        let (var, is_first) = (column(group[0].column()), pieces.is_empty());
        if let [term] = group {
            let factor = term.factor().map_or(String::new(), |factor| column(factor) + S::TIMES);
            pieces.push(signed::<S>(term.coef, &(factor + &var), is_first));
            continue;
        }
        let mut inner: Vec<_> = group.iter().map(|term| (term.factor(), term.coef)).collect();
        inner.sort_by_key(|&(factor, _)| factor);
        let (outer, start) = (inner[0].1.signum(), pieces.len());
        pieces.extend(inner.iter().enumerate().map(|(at, &(factor, coef))| {
            signed::<S>(outer * coef, &factor.map_or(String::new(), column), at == 0)
        }));
        pieces[start] = signed::<S>(outer, &format!("({}", pieces[start]), is_first);
        pieces[start + inner.len() - 1] += &format!("){}{var}", S::TIMES);
        if inner.len() == 2 {
            let both = pieces.split_off(start).join(" ");
            pieces.push(both);
        }
    }
    if constant != 0.0 || pieces.is_empty() {
        pieces.push(signed::<S>(constant, "", pieces.is_empty()));
    }
    pieces
}

/// `coef` times `name` with its sign, which a positive term lacks if it comes first.
fn signed<S: Style>(coef: f64, name: &str, is_first: bool) -> String {
    let sign = [[S::PLUS, S::MINUS], ["", "-"]][usize::from(is_first)][usize::from(coef < 0.0)];
    match (coef.abs(), name.is_empty()) {
        (size, true) => format!("{sign}{}", S::number(size)),
        (1.0, false) => format!("{sign}{name}"),
        (size, false) => format!("{sign}{}{}{name}", S::number(size), S::GAP),
    }
}

fn listed<S: Style>(sheet: &Sheet<'_>, names: impl Iterator<Item = Name>) -> Vec<String> {
    let mut pieces: Vec<String> = names.map(|each| name::<S>(sheet, each) + ",").collect();
    pieces.last_mut().and_then(String::pop);
    pieces
}

fn name<S: Style>(sheet: &Sheet<'_>, name: Name) -> String {
    S::name(&sheet.program.names.text(name))
}
