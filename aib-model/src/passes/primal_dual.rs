//! One mixed-integer model for a game in which the leader only sets the prices of [routes](Routes).
//!
//! Every response stays feasible, and the leader's favourite among the best ones is a path. So each
//! arc with a price has a binary `b`, and the path is a shortest one exactly if it costs no more
//! than some potentials prove:
//!
//! ```text
//! potential[head] - potential[tail] <= cost(x) on every arc,    sum of cost(x) b <= potential[sink]
//! ```
//!
//! **Prices.** Each part of a shortest path is one too. So an arc is used only while it costs no
//! more than the way around it at the highest prices, whether that way runs from the source or its
//! tail, and to its head or the sink. That bounds `x` where `b = 1`, which is the M of `x b`, and
//! drops the arcs that no price makes worthwhile.
//!
//! **Prices without a limit.** Above all those bounds, no best response pays `x`. The follower's
//! cost is continuous in `x`, so the same response is still a best one at the largest bound. If
//! nothing else wants `x` high, that bound is its limit.
//!
//! This is the model of Labbé, Marcotte and Savard (1998) for tolls.

use super::bound::Proof;
use super::explain::Constant;
use crate::lists::Lists;
use crate::model::names::{Members, Name};
use crate::model::program::{Head, Objective};
use crate::model::range::Range;
use crate::model::term::{NONE, Term};
use crate::structure::Facts;
use crate::structure::graph::{ROOT, without_noise};
use crate::structure::routes::{Route, Routes};
use crate::{Bilevel, Domain, Milp, Player, Program, Var};

/// Ways from tails are searched only while arcs times priced arcs stay below this.
const MOST_WORK: usize = 4_000_000;

/// The model. Its first columns are the leader's.
pub(super) struct PrimalDual {
    pub milp: Milp,
    /// The game's column behind each of those.
    pub leader: Vec<u32>,
    pub constants: Vec<Constant>,
    /// The binaries that say whether an arc is used, each with the game's column.
    pub arcs: Vec<(usize, usize)>,
}

/// A route, with what its distances prove.
struct Survey<'a> {
    route: &'a Route,
    /// By node, its least and its greatest distance from the source.
    distances: Vec<Range>,
    /// By arc, by how much it may exceed its least cost and still be used. Below 0 it never is.
    slacks: Vec<f64>,
}

impl<'a> Survey<'a> {
    fn of(route: &'a Route) -> Self {
        let ends: [fn(Range) -> f64; 2] = [|cost| cost.lower, |cost| cost.upper];
        let [near, far] = ends.map(|end| route.distances(route.source, false, end));
        let [least, most] = ends.map(|end| route.distances(route.sink, true, end));
        let is_priced = |at: usize| route.costs[at].lower < route.costs[at].upper;
        let arcs = &route.graph.arcs;
        let is_small =
            arcs.len() * (0..arcs.len()).filter(|&at| is_priced(at)).count() <= MOST_WORK;
        let slack = |at: usize| {
            let (tail, head) = (arcs[at].tail, arcs[at].head);
            if near[tail].is_infinite() || least[head].is_infinite() {
                return f64::NEG_INFINITY;
            }
            let mut way = (far[route.sink] - near[tail] - least[head]).min(far[head] - near[tail]);
            way = way.min(most[tail] - least[head]);
            if way >= route.costs[at].lower && is_priced(at) && is_small && tail != route.source {
                way = way.min(route.distances(tail, false, ends[1])[head]);
            }
            let size = near[tail].abs() + least[head].abs() + route.costs[at].lower.abs();
            without_noise(way - route.costs[at].lower, size)
        };
        let slacks = (0..arcs.len()).map(slack).collect();
        let distances =
            near.iter().zip(far).map(|(&lower, upper)| Range { lower, upper }).collect();
        Self { route, distances, slacks }
    }

    /// The most that the leader's variable in `price` can be while the arc is used.
    fn limit(&self, game: &Bilevel, at: usize, price: &Term) -> f64 {
        let range = game.range(price.factor as usize);
        if price.coef > 0.0 {
            range.upper.min(range.lower + self.slacks[at] / price.coef)
        } else {
            range.upper
        }
    }
}

impl PrimalDual {
    /// The model, or why the game has none.
    pub fn of(facts: &Facts) -> Result<Self, String> {
        let (game, routes) = (&facts.game, facts.routes()?);
        if let Some((head, _)) = game.rows_of(Player::Leader).find(|row| game.couples(row.1)) {
            return Err(format!(
                "the leader's row `{}` holds a variable of the follower",
                game.names.text(head.name)
            ));
        }
        if let Some(gate) = (0..game.columns.len()).find_map(|it| routes.gates.get(it).first()) {
            return Err(format!(
                "the leader stands in `{}`",
                game.names.text(game.heads[gate.row].name)
            ));
        }
        let stakes = Lists::group(game.columns.len(), || {
            game.objective.terms.iter().map(|it| (it.column(), *it))
        });
        routes.routes.iter().try_for_each(|route| check_cycles(game, routes, &stakes, route))?;
        let surveys: Vec<Survey> = routes.routes.iter().map(Survey::of).collect();
        let (mut program, leader, places) = game.leader_part();
        for (column, limit) in useful_limits(game, routes, &surveys) {
            let domain = &mut program.columns[places[column] as usize].domain;
            domain.upper =
                domain.upper.min(if domain.integer { (limit + 1e-9).floor() + 1.0 } else { limit });
        }
        let own = game.objective.terms.iter().filter(|term| !game.follows(term));
        let objective =
            own.map(|term| Term::new(term.coef, places[term.column()] as usize)).collect();
        let products = program.names.add("w_", Members::Single);
        let (pairs, constants) = (Vec::new(), Vec::new());
        let mut draft = Draft {
            game,
            routes,
            stakes,
            program,
            places,
            objective,
            products,
            pairs,
            constants,
            arcs: Vec::new(),
        };
        surveys.iter().try_for_each(|survey| draft.add_route(survey))?;
        let Draft { mut program, objective, pairs, constants, arcs, .. } = draft;
        program.names.set_members(products.family, Members::Pairs(pairs.into()));
        program.objective = Objective::new(game.sense(), objective, game.objective.constant);
        Ok(Self { milp: Milp::new(program), leader, constants, arcs })
    }
}

/// A cycle that is free for the follower must be worth nothing to the leader. That holds if no arc
/// costs less than 0, and the leader's stake in each that may cost 0 is a multiple of its cost.
fn check_cycles(
    game: &Bilevel,
    routes: &Routes,
    stakes: &Lists<Term>,
    route: &Route,
) -> Result<(), String> {
    let is_harmless = |(at, column): (usize, usize)| {
        let (stake, price) = (stakes.get(column), routes.prices.get(column));
        let is_multiple = stake.len() == price.len()
            && stake.iter().zip(price).all(|(a, b)| {
                a.factor == b.factor && a.coef * price[0].coef == b.coef * stake[0].coef
            });
        route.costs[at].lower > 0.0
            || (route.costs[at].lower == 0.0 && (stake.is_empty() || is_multiple))
    };
    let shortened = |at: usize| route.costs[at].lower - 1e-9 * route.costs[at].lower.abs().max(1.0);
    if route.columns().all(is_harmless)
        || route.graph.paths(0..route.graph.nodes.len(), false, shortened).is_some()
    {
        return Ok(());
    }
    let name = game.names.text(game.heads[route.graph.nodes[ROOT].row].name);
    Err(format!("a cycle in the network of `{name}` may cost the follower nothing"))
}

/// The leader's variables that nothing but the follower's payments wants high, each with the value
/// above which nobody pays it.
fn useful_limits(game: &Bilevel, routes: &Routes, surveys: &[Survey]) -> Vec<(usize, f64)> {
    let mut limits: Vec<f64> = (0..game.columns.len()).map(|it| game.range(it).lower).collect();
    let mut is_free: Vec<bool> =
        game.columns.iter().map(|it| it.player == Player::Leader).collect();
    for survey in surveys {
        for (at, column) in survey.route.columns() {
            for price in routes.prices.get(column).iter().filter(|price| price.factor != NONE) {
                let factor = price.factor as usize;
                is_free[factor] &= price.coef > 0.0;
                limits[factor] = limits[factor].max(survey.limit(game, at, price));
            }
        }
    }
    for term in &game.objective.terms {
        match term.factor() {
            Some(factor) => {
                is_free[factor] &=
                    routes.prices.get(term.column()).iter().any(|it| it.factor == term.factor)
            }
            None => is_free[term.column()] &= game.sense().sign() * term.coef > 0.0,
        }
    }
    for (head, terms) in game.leader_only_rows() {
        terms
            .iter()
            .for_each(|it| is_free[it.column()] &= head.sides().all(|side| side.0 * it.coef > 0.0));
    }
    limits
        .into_iter()
        .enumerate()
        .filter(|&(column, limit)| is_free[column] && limit.is_finite())
        .collect()
}

struct Draft<'a> {
    game: &'a Bilevel,
    routes: &'a Routes,
    /// By column, its terms in the leader's objective.
    stakes: Lists<Term>,
    program: Program,
    /// The new column of each of the leader's.
    places: Vec<u32>,
    objective: Vec<Term>,
    /// The family of the products, and the two names of each.
    products: Name,
    pairs: Vec<(Name, Name)>,
    constants: Vec<Constant>,
    arcs: Vec<(usize, usize)>,
}

impl Draft<'_> {
    fn add_route(&mut self, survey: &Survey) -> Result<(), String> {
        let (game, route) = (self.game, survey.route);
        let nodes = &route.graph.nodes;
        let name_of = |node: usize| game.heads[nodes[node].row].name;
        let (mut potentials, mut balances) =
            (vec![None; nodes.len()], vec![Vec::new(); nodes.len()]);
        let mut cost = Vec::new();
        for (at, arc) in route.graph.arcs.iter().enumerate().filter(|it| survey.slacks[it.0] >= 0.0)
        {
            let name = match arc.column {
                Some(column) => game.columns[column].name,
                None => self.program.names.derive("slack_", name_of(arc.tail.max(arc.head))),
            };
            let uses = self.program.names.derive("uses_", name);
            let uses = self.program.push_column(uses, Domain::continuous(0.0, 1.0));
            let (mut limit, mut dual_row) = (0.0, Vec::new());
            for (node, sign) in [(arc.tail, 1.0), (arc.head, -1.0)] {
                balances[node].push(Term::new(sign, uses));
                let potential = self.potential(survey, node, &mut potentials);
                dual_row.extend(potential.map(|potential| Term::new(-sign, potential)));
            }
            let (prices, stakes) = match arc.column {
                Some(column) => (self.routes.prices.get(column), self.stakes.get(column).to_vec()),
                None => Default::default(),
            };
            let mut products = vec![(NONE, uses)];
            for term in prices.iter().chain(&stakes) {
                if products.iter().all(|known| known.0 != term.factor) {
                    let price = prices.iter().find(|price| price.factor == term.factor);
                    let most = price.map_or(f64::INFINITY, |price| survey.limit(game, at, price));
                    products.push((
                        term.factor,
                        self.add_product(name, uses, term.factor as usize, most)?,
                    ));
                }
            }
            self.arcs
                .extend(arc.column.filter(|_| products.len() > 1).map(|column| (uses, column)));
            let linear = |term: &Term| {
                products.iter().find(|it| it.0 == term.factor).map(|it| Term::new(term.coef, it.1))
            };
            self.objective
                .extend(stakes.iter().filter_map(linear).map(|term| term.scaled(route.amount)));
            cost.extend(prices.iter().filter_map(linear));
            for price in prices {
                match price.factor() {
                    Some(factor) => {
                        dual_row.push(Term::new(-price.coef, self.places[factor] as usize))
                    }
                    None => limit += price.coef,
                }
            }
            self.add_row("dual_", name, f64::NEG_INFINITY, dual_row, limit);
        }
        for (node, terms) in balances.into_iter().enumerate().skip(1) {
            let supply = nodes[node].supply / route.amount;
            if !terms.is_empty() || supply != 0.0 {
                self.program.push_row(Head::new(name_of(node), supply, supply), terms);
            }
        }
        cost.extend(potentials[route.sink].map(|potential| Term::new(-1.0, potential)));
        self.add_row("shortest_", name_of(ROOT), f64::NEG_INFINITY, cost, 0.0);
        Ok(())
    }

    /// The column of a node's potential. That of the source is 0, and has none.
    fn potential(
        &mut self,
        survey: &Survey,
        node: usize,
        known: &mut [Option<usize>],
    ) -> Option<usize> {
        if known[node].is_none() && node != survey.route.source {
            let row = self.game.heads[survey.route.graph.nodes[node].row].name;
            let name =
                self.program.names.derive(if node == ROOT { "dual_end_" } else { "dual_" }, row);
            let Range { lower, upper } = survey.distances[node];
            known[node] =
                Some(self.program.push_column(name, Domain::continuous(lower, upper.max(lower))));
        }
        known[node]
    }

    /// Adds `w = x * uses`, where `x` is at most `most` while the arc is used.
    fn add_product(
        &mut self,
        arc: Name,
        uses: usize,
        factor: usize,
        most: f64,
    ) -> Result<usize, String> {
        let x = self.places[factor] as usize;
        let Range { lower, upper } = self.program.range(x);
        if (upper - lower).is_infinite() {
            return Err(format!("nothing limits `{}`", self.game.var_name(Var::at(factor))));
        }
        let most =
            if self.program.columns[x].domain.integer { (most + 1e-9).floor() } else { most };
        let (most, name) =
            (most.clamp(lower, upper.max(lower)), self.products.member(self.pairs.len()));
        self.pairs.push((arc, self.game.columns[factor].name));
        self.program.columns[uses].domain = Domain::BINARY;
        let w = self.program.push_column(name, Domain::continuous(lower.min(0.0), most.max(0.0)));
        let on = |bound: f64| vec![Term::new(1.0, w), Term::new(-bound, uses)];
        let off = |bound: f64| vec![Term::new(1.0, x), Term::new(-1.0, w), Term::new(bound, uses)];
        self.add_row("on_up_", name, f64::NEG_INFINITY, on(most), 0.0);
        if lower != 0.0 {
            self.add_row("on_lo_", name, 0.0, on(lower), f64::INFINITY);
        }
        self.add_row("off_up_", name, f64::NEG_INFINITY, off(upper), upper);
        self.add_row("off_lo_", name, lower, off(lower), f64::INFINITY);
        let (name, range) = (self.game.columns[factor].name, Range { lower, upper: most });
        self.constants.push(Constant { column: w, name, range, proof: Proof::Detour });
        Ok(w)
    }

    fn add_row(
        &mut self,
        prefix: &'static str,
        name: Name,
        lower: f64,
        terms: Vec<Term>,
        upper: f64,
    ) {
        let name = self.program.names.derive(prefix, name);
        self.program.push_row(Head::new(name, lower, upper), terms);
    }
}
