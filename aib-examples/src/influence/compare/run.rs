//! Computes the rows of a comparison, and nothing twice.

use std::time::{Duration, Instant};

use aib_model::{Options, Progress, Result, Solver, Status};

use super::clock::{Clock, Step};
use super::{Comparison, Row, distinct};
use crate::influence::attack::meets;
use crate::influence::defender::Choice;
use crate::influence::{
    Attack, Attacker, Budget, Defence, Defender, Diffusion, Network, Ranking, Strategy,
};

/// Sampling for seeds ends early, to keep time for what follows, so a step that used this much of
/// its time may have been cut short.
const PRESSED: f64 = 0.4;

/// What a step found.
#[derive(Clone)]
struct Timed<T> {
    found: T,
    time: Duration,
    is_cut_short: bool,
}

struct Run<'a> {
    comparison: &'a Comparison,
    net: &'a Network,
    solver: &'a dyn Solver,
    options: &'a Options,
    clock: Clock<'a>,
    /// Strategies often agree, and then one attack serves them all.
    attacks: Vec<(Attacker, Defence, Timed<Attack>)>,
    rows: Vec<Row>,
}

pub(super) fn rows(
    comparison: &Comparison,
    net: &Network,
    solver: &dyn Solver,
    options: &Options,
) -> Result<Vec<Row>> {
    let Comparison { budgets, strategies, attackers, .. } = comparison;
    let mut clock = Clock::new(options, comparison.step_limit);
    clock.expect(Step::Attack, comparison.row_count());
    let mut tasks = Vec::new();
    for &strategy in strategies {
        for view in distinct(attackers.iter().map(|attacker| view(strategy, attacker))) {
            match strategy {
                Strategy::Baseline(_) => clock.expect(Step::Rank, 1),
                _ => clock.expect(Step::Plan, budgets.len()),
            }
            tasks.push((strategy, view));
        }
    }
    // The time that the baselines leave goes to the strategies that can use it.
    tasks.sort_by_key(|(strategy, _)| !matches!(strategy, Strategy::Baseline(_)));

    let (attacks, rows) = (Vec::new(), Vec::new());
    let mut run = Run { comparison, net, solver, options, clock, attacks, rows };
    if comparison.has_reference {
        let found = Choice::new(Defence::default(), Strategy::Auto);
        let nothing = Timed { found, time: Duration::ZERO, is_cut_short: false };
        run.add_rows(None, Budget::nodes(0), &nothing)?;
    }
    for (strategy, view) in tasks {
        match strategy {
            Strategy::Baseline(ranking) => run.rank(ranking, view)?,
            _ => budgets.iter().try_for_each(|&budget| run.plan(strategy, budget, view))?,
        }
    }
    Ok(run.rows)
}

/// All that a strategy knows of an attacker. Attackers with one view meet one defence.
fn view(strategy: Strategy, attacker: &Attacker) -> Attacker {
    let of_ranking = |ranking| match ranking {
        Ranking::Greedy => *attacker,
        Ranking::Influence | Ranking::Im => Attacker { seeds: 0, ..*attacker },
        Ranking::Degree
        | Ranking::Betweenness
        | Ranking::PageRank
        | Ranking::WDom
        | Ranking::Random => Attacker::new(0),
    };
    match strategy {
        Strategy::Baseline(ranking) => of_ranking(ranking),
        Strategy::Pruned { ranking, .. } => {
            Attacker { seeds: attacker.seeds, ..of_ranking(ranking) }
        }
        _ => Attacker::new(attacker.seeds),
    }
}

impl Run<'_> {
    fn rank(&mut self, ranking: Ranking, view: Attacker) -> Result<()> {
        let Some(own) = self.start(Step::Rank) else { return Ok(()) };
        let budgets = &self.comparison.budgets;
        let most = budgets.iter().map(Budget::most_nodes).max().unwrap_or(0);
        let Timed { found: order, time, is_cut_short } =
            timed(&own, || ranking.order(self.net, most, &view, &own))?;
        let strategy = Strategy::Baseline(ranking);
        for &budget in budgets {
            let defence = Defence::new(order.iter().copied().take(budget.most_nodes()));
            let choice = Timed { found: Choice::new(defence, strategy), time, is_cut_short };
            self.add_rows(Some((strategy, view)), budget, &choice)?;
        }
        Ok(())
    }

    fn plan(&mut self, strategy: Strategy, budget: Budget, view: Attacker) -> Result<()> {
        let Some(own) = self.start(Step::Plan) else { return Ok(()) };
        let defender = Defender::new(budget).with_strategy(strategy);
        let mut choice = timed(&own, || defender.choose(self.net, &view, self.solver, &own))?;
        let Choice { bound, attack, is_solved, .. } = &choice.found;
        choice.is_cut_short = match strategy {
            Strategy::Milp | Strategy::Pruned { .. } => !is_solved,
            Strategy::Exact | Strategy::ConstraintGeneration => {
                bound.zip(attack.as_ref()).is_none_or(|(bound, attack)| {
                    !meets(bound + own.absolute_gap.max(own.gap * attack.value), attack.value)
                })
            }
            // The heuristics are meant to use all their time.
            _ => false,
        };
        self.add_rows(Some((strategy, view)), budget, &choice)
    }

    /// Lets every attacker that the defence is meant for attack it.
    fn add_rows(
        &mut self,
        source: Option<(Strategy, Attacker)>,
        budget: Budget,
        choice: &Timed<Choice>,
    ) -> Result<()> {
        for attacker in &self.comparison.attackers {
            if source.is_some_and(|(strategy, seen)| view(strategy, attacker) != seen) {
                continue;
            }
            // A defence that took all the time may have brought its attack with it.
            let is_known = known_attack(&choice.found, attacker).is_some();
            if self.options.should_stop() && !is_known {
                continue;
            }
            let own = self.clock.start(Step::Attack);
            let attack = self.attack(&choice.found, attacker, &own)?;
            if self.options.cancel.is_cancelled() {
                break;
            }
            let blocking = choice.found.clone().conclude(attacker, attack.found);
            self.rows.push(Row {
                strategy: source.map(|(strategy, _)| strategy),
                budget,
                attacker: *attacker,
                status: if source.is_some() { blocking.status } else { blocking.attack.status },
                defence: blocking.defence,
                attack: blocking.attack,
                objective: blocking.objective,
                bound: blocking.bound,
                is_cut_short: choice.is_cut_short || attack.is_cut_short,
                defence_time: choice.time,
                attack_time: attack.time,
                warnings: blocking.warnings,
            });
            self.report();
        }
        Ok(())
    }

    fn attack(
        &mut self,
        choice: &Choice,
        attacker: &Attacker,
        own: &Options,
    ) -> Result<Timed<Attack>> {
        let known = known_attack(choice, attacker);
        if let Some(found) = known.filter(|attack| is_best(attack)).cloned() {
            return Ok(Timed { found, time: Duration::ZERO, is_cut_short: false });
        }
        let mut earlier = self.attacks.iter();
        if let Some((.., attack)) = earlier.find(|(a, d, _)| a == attacker && *d == choice.defence)
        {
            return Ok(attack.clone());
        }
        let mut attack = timed(own, || {
            if !attacker.dominates() {
                return attacker.attack(self.net, &choice.defence, self.solver, own);
            }
            let left = self.net.without(&choice.defence)?;
            let new = attacker.dominate(&left, choice.ceiling, self.solver, own)?;
            Ok(match known.filter(|known| !is_best(&new) && known.value > new.value) {
                Some(known) => Attack { ceiling: new.ceiling, ..known.clone() },
                None => new,
            })
        })?;
        attack.is_cut_short = match attacker.diffusion {
            Diffusion::Domination => attack.found.status == Status::Feasible,
            _ => attack.is_cut_short,
        };
        self.attacks.push((*attacker, choice.defence.clone(), attack.clone()));
        Ok(attack)
    }

    /// The options of the next step, unless it is time to stop.
    fn start(&mut self, step: Step) -> Option<Options> {
        self.report();
        (!self.options.should_stop()).then(|| self.clock.start(step))
    }

    fn report(&self) {
        let (done, all) = (self.rows.len() as u64, self.comparison.row_count() as u64);
        self.options.report(Progress::new("comparing").with_steps(done, all));
    }
}

/// The attack that came with a choice, if it is one that `attacker` could make.
fn known_attack<'a>(choice: &'a Choice, attacker: &Attacker) -> Option<&'a Attack> {
    choice.attack.as_ref().filter(|_| attacker.dominates())
}

fn is_best(attack: &Attack) -> bool {
    attack.status == Status::Optimal
}

fn timed<T>(options: &Options, work: impl FnOnce() -> Result<T>) -> Result<Timed<T>> {
    let (start, allowed) = (Instant::now(), options.remaining());
    let found = work()?;
    let time = start.elapsed();
    let is_cut_short = allowed.is_some_and(|allowed| time >= allowed.mul_f64(PRESSED));
    Ok(Timed { found, time, is_cut_short })
}
