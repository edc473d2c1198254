//! The optimality conditions of a continuous follower, but for complementarity.
//!
//! Write each of its rows and bounds as `a y + b x + slack = limit`, and let it minimize
//! `(c + C x) y`. A response is optimal exactly if there are duals, non-negative on inequalities,
//! with `c + C x + sum of dual * a = 0` and `dual * slack = 0`.
//!
//! Where `b = 0`, strong duality then gives `(C x) y = -c y - sum of dual * limit`, so that a
//! multiple of the follower's products is linear in the leader's objective too.

use crate::model::names::Name;
use crate::model::program::{Head, Objective};
use crate::model::term::{Term, tidy};
use crate::{Bilevel, Domain, Milp, Player, Program, Sense, Var};

/// Two columns of which one must be zero.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub slack: usize,
    pub dual: usize,
}

/// A model to minimize, which keeps the game's columns.
pub(super) struct Conditions {
    pub milp: Milp,
    pub pairs: Vec<Pair>,
}

impl Conditions {
    /// The conditions, or why they are not linear.
    pub fn of(game: &Bilevel) -> Result<Self, String> {
        let mut draft = Draft {
            game,
            program: game.blank(),
            pairs: Vec::new(),
            balance: vec![Vec::new(); game.columns.len()],
            worth: Vec::new(),
            moving: None,
        };
        for (at, column) in game.columns.iter().enumerate() {
            let domain = column.domain.rounded();
            if column.player == Player::Follower && domain.integer && domain.lower < domain.upper {
                return Err(format!("the follower's `{}` is integer", game.var_name(Var::at(at))));
            }
            draft.program.push_column(column.name, domain);
        }
        for (head, terms) in game.each_row() {
            let (terms, constant) = folded(game, terms);
            if let Some(product) = terms.iter().find_map(|term| product(game, term)) {
                return Err(format!("the row `{}` holds {product}", game.names.text(head.name)));
            }
            let limits = Head::new(head.name, head.lower - constant, head.upper - constant);
            if head.player == Player::Follower && game.couples(&terms) {
                draft.dualize(limits, &terms);
            } else {
                draft.program.push_row(limits, terms);
            }
        }
        for column in game.columns_of(Player::Follower) {
            let name = draft.program.names.derive("bound_", game.columns[column].name);
            let range = game.range(column);
            draft.dualize(Head::new(name, range.lower, range.upper), &[Term::new(1.0, column)]);
        }
        draft.finish()
    }
}

struct Draft<'a> {
    game: &'a Bilevel,
    program: Program,
    pairs: Vec<Pair>,
    /// By column, the duals' terms in its row of stationarity.
    balance: Vec<Vec<Term>>,
    /// The dual objective, if no right-hand side moves.
    worth: Vec<Term>,
    /// A row whose right-hand side depends on the leader.
    moving: Option<Name>,
}

impl Draft<'_> {
    /// Adds a row of the follower, with its duals.
    fn dualize(&mut self, head: Head, terms: &[Term]) {
        let game = self.game;
        let own = terms.iter().filter(|term| game.follows(term));
        // Scaled rows give duals and slacks of like size, which one tolerance can judge.
        let unit = own.clone().map(|term| term.coef.abs()).fold(0.0, f64::max);
        if own.clone().count() < terms.len() {
            self.moving.get_or_insert(head.name);
        }
        let equality = head.lower == head.upper;
        for (sign, limit) in head.sides().take(if equality { 1 } else { 2 }) {
            let (scale, limit) = (sign / unit, limit / unit);
            let mut column = |prefix, domain| {
                let name = self.program.names.derive(prefix, head.name);
                self.program.push_column(name, domain)
            };
            let dual = column("dual_", if equality { Domain::FREE } else { Domain::NON_NEGATIVE });
            let slack = (!equality).then(|| column("slack_", Domain::NON_NEGATIVE));
            let row = terms.iter().map(|term| term.scaled(scale));
            let row = row.chain(slack.map(|slack| Term::new(1.0, slack)));
            self.program.push_row(Head::new(head.name, limit, limit), row);
            self.pairs.extend(slack.map(|slack| Pair { slack, dual }));
            self.worth.push(Term::new(-limit, dual));
            for term in own.clone() {
                self.balance[term.column()].push(Term::new(term.coef * scale, dual));
            }
        }
    }

    /// Adds stationarity and the leader's objective.
    fn finish(mut self) -> Result<Conditions, String> {
        let game = self.game;
        let mut costs = folded(game, &game.follower.terms).0;
        costs.retain(|term| game.follows(term));
        let unit = costs.iter().map(|term| term.coef.abs()).fold(f64::MIN_POSITIVE, f64::max);
        let scale = game.follower.sense.sign() / unit.min(1.0);
        costs.iter_mut().for_each(|term| term.coef *= scale);
        let mut levels = vec![0.0; game.columns.len()];
        for term in &costs {
            match term.factor() {
                Some(factor) => self.balance[term.column()].push(Term::new(term.coef, factor)),
                None => levels[term.column()] = -term.coef,
            }
        }
        for column in game.columns_of(Player::Follower) {
            let name = self.program.names.derive("stationary_", game.columns[column].name);
            let head = Head::new(name, levels[column], levels[column]);
            self.program.push_row(head, self.balance[column].iter().copied());
        }
        self.program.objective = self.objective(&costs)?;
        Ok(Conditions { milp: Milp::new(self.program), pairs: self.pairs })
    }

    fn objective(&self, costs: &[Term]) -> Result<Objective, String> {
        let game = self.game;
        let is_product = |term: &Term| term.factor().is_some();
        let (terms, constant) = folded(game, &game.objective.terms);
        let (products, mut terms): (Vec<_>, Vec<_>) = terms.into_iter().partition(is_product);
        if let Some(first) = products.first() {
            let (prices, plain): (Vec<Term>, Vec<_>) = costs.iter().copied().partition(is_product);
            let times = prices.first().map_or(0.0, |price| first.coef / price.coef);
            let matches = |(a, b): (&Term, &Term)| {
                (a.column, a.factor) == (b.column, b.factor)
                    && (a.coef - times * b.coef).abs() <= 8.0 * f64::EPSILON * a.coef.abs()
            };
            let holds = format!(
                "the leader's objective holds {}",
                product(game, first).unwrap_or_default()
            );
            if products.len() != prices.len() || !products.iter().zip(&prices).all(matches) {
                return Err(format!("{holds}, and its products are no multiple of the follower's"));
            }
            if let Some(row) = self.moving {
                let row = game.names.text(row);
                return Err(format!("{holds}, and the leader also moves the row `{row}`"));
            }
            terms.extend(self.worth.iter().map(|term| term.scaled(times)));
            terms.extend(plain.iter().map(|term| term.scaled(-times)));
        }
        let sign = game.sense().sign();
        let terms = terms.iter().map(|term| term.scaled(sign)).collect();
        Ok(Objective::new(Sense::Minimize, terms, sign * (game.objective.constant + constant)))
    }
}

/// Tidy terms and a constant, in which the leader's variables that have no choice are numbers.
fn folded(game: &Bilevel, terms: &[Term]) -> (Vec<Term>, f64) {
    let fixed = |column: usize| game.columns[column].domain.fixed();
    let (mut left, mut constant) = (Vec::new(), 0.0);
    for term in terms {
        match (term.factor().and_then(fixed), fixed(term.column())) {
            (Some(value), _) => left.push(Term::new(term.coef * value, term.column())),
            (_, Some(value)) if !game.follows(term) => constant += term.coef * value,
            _ => left.push(*term),
        }
    }
    tidy(&mut left, 0);
    (left, constant)
}

fn product(game: &Bilevel, term: &Term) -> Option<String> {
    let [x, y] = [term.factor()?, term.column()].map(|column| game.var_name(Var::at(column)));
    Some(format!("the product `{x} * {y}`"))
}
