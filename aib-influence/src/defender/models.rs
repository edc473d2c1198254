//! The strategies that hand the declared game to `aib_model`.

use std::time::Duration;

use aib_model::{Cancel, Method, Options, Progress, Result, Status};

use super::task::{Choice, SMALL, Task};
use super::{Strategy, rounds};
use crate::game::chosen;
use crate::ranking::Ranked;
use crate::search::{Found, search_among};
use crate::{Defence, Game, NodeIndex, Ranking};

/// The part of the time that finds a start, and the most time, or without a deadline the rounds.
const STARTING: f64 = 0.1;
const STARTING_TIME: Duration = Duration::from_secs(3);
const STARTING_ROUNDS: u64 = 2;
/// The solver's part of the rest. What it leaves compares the defences.
const SOLVING: f64 = 0.9;
/// On one thread a search must wait for the solver, and each gets this part of what is left.
const IN_TURN: f64 = 0.75;

pub(super) fn relaxation(task: Task<'_>, options: &Options) -> Result<Choice> {
    def_milp(task, None, Strategy::Milp, options)
}

pub(super) fn pruned(
    task: Task<'_>,
    candidates: usize,
    ranking: Ranking,
    options: &Options,
) -> Result<Choice> {
    let count = candidates.max(task.budget.most_nodes());
    let Ranked { nodes: order, warning } =
        ranking.rank(task.net, count, task.attacker, &options.share(0.5))?;
    let among = &order[..candidates.min(order.len())];
    let mut choice =
        def_milp(task, Some(among), Strategy::Pruned { candidates, ranking }, options)?;
    choice.warnings.extend(warning);
    let Defence { mut nodes, edges } = choice.defence.clone();
    let chosen = nodes.len();
    for v in order {
        if task.budget.affords(nodes.len() + 1, edges.len())
            && nodes[..chosen].binary_search(&v).is_err()
        {
            nodes.push(v);
        }
    }
    let nodes = Defence::new(nodes);
    let open = |v: &NodeIndex| nodes.nodes.binary_search(v).is_err();
    let edges: Vec<_> = edges.into_iter().filter(|(u, v)| open(u) && open(v)).collect();
    let topped_up = nodes.with_edges(edges);
    if topped_up != choice.defence {
        (choice.defence, choice.attack) = (topped_up, None);
    }
    Ok(choice)
}

/// The game in which only `candidates` may be blocked.
pub(super) fn prune(mut game: Game, candidates: &[NodeIndex]) -> Result<Game> {
    let kept = Defence::new(candidates.iter().copied()).nodes;
    let others = game.block.iter().filter(|(v, _)| kept.binary_search(v).is_err());
    game.model = game.model.fix(others.map(|(_, var)| (var, 0.0)))?;
    Ok(game)
}

/// Solves DEF-MILP from a short dual search's best defence among the `candidates`. If that is stopped,
/// the best of the solver's defence, the search's and Degree's is returned.
fn def_milp(
    task: Task<'_>,
    candidates: Option<&[NodeIndex]>,
    strategy: Strategy,
    options: &Options,
) -> Result<Choice> {
    let Task { net, budget, attacker, .. } = task;
    let search = |mut own: Options| -> Result<Vec<Choice>> {
        own.rounds = own.deadline.is_none().then_some(STARTING_ROUNDS);
        let found = search_among(net, candidates, budget, attacker.seeds, &own)?;
        let choice =
            |it: Found| Choice { ceiling: it.ceiling, ..Choice::new(it.defence, strategy) };
        Ok(found.into_iter().map(choice).collect())
    };
    let mut choices = search(match options.remaining() {
        Some(time) => options.clone().with_time_limit(time.mul_f64(STARTING).min(STARTING_TIME)),
        None => options.clone(),
    })?;

    options.report(Progress::new("reformulating"));
    let game =
        candidates.map_or_else(|| task.game(), |candidates| prune(task.game()?, candidates))?;
    let model = game.model.reformulate(options.formulation)?;
    let start = task.start.filter(|_| candidates.is_none()).unwrap_or(&choices[0].defence);
    let start = model.map_forward(game.decision(start))?;
    let solve = |part| model.milp().solve(task.solver, &options.share(part).with_start(start));
    // On a large network the solver is often stopped, and a longer search is then ahead of it.
    let threads = options.threads.unwrap_or(usize::MAX).min(rayon::current_num_threads());
    let (mut later, searches_on) = (None, net.node_count() > SMALL && options.deadline.is_some());
    let answer = if searches_on && threads > 1 {
        let cancel = Cancel::new();
        let own =
            options.inner().share(SOLVING).with_threads(threads - 1).with_cancel(cancel.clone());
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| later = Some(search(own)));
            let answer = solve(SOLVING);
            cancel.cancel();
            answer
        })?
    } else {
        solve(if searches_on { IN_TURN } else { SOLVING })?
    };
    let warnings = [model.warnings(), answer.warnings].concat();
    let is_solved = answer.status == Status::Optimal && !model.is_risky();
    if let Some(solution) = &answer.solution {
        let defence = game.defence(&model.map_back(solution));
        let solved =
            Choice { objective: answer.value, is_solved, ..Choice::new(defence, strategy) };
        if answer.status == Status::Optimal {
            return Ok(Choice { warnings, ..solved });
        }
        match choices.iter_mut().find(|choice| choice.defence == solved.defence) {
            Some(same) => same.objective = solved.objective,
            None => choices.insert(1, solved),
        }
    }
    if searches_on {
        let later = later.unwrap_or_else(|| search(options.share(IN_TURN)))?.swap_remove(0);
        choices.insert(usize::from(later.ceiling >= choices[0].ceiling), later);
    }
    choices.insert(1, Choice { strategy, ..task.top(Ranking::Degree, options)? });
    Ok(Choice { warnings, ..task.best_of(choices, options)? })
}

/// `Exact` or `Improve`, from the start or else from Degree.
pub(super) fn generic(task: Task<'_>, strategy: Strategy, options: &Options) -> Result<Choice> {
    let game = task.game()?;
    let start = match task.start {
        Some(start) => start.clone(),
        None => task.top(Ranking::Degree, options)?.defence,
    };
    let method = if strategy == Strategy::Exact { Method::Exact } else { Method::Improve };
    let own = options.clone().with_method(method).with_start(game.decision(&start));
    let answer = match task.is_counted {
        true => rounds::solve(&game, task.solver, &own)?,
        false => game.model.solve(task.solver, &own)?,
    };
    let mut choice = Choice { bound: answer.bound, ..Choice::new(start, strategy) };
    if let Some(solution) = answer.solution.as_ref().filter(|_| answer.value == answer.worst_case) {
        choice.defence = game.defence(solution);
        choice.attack =
            Some(task.best_attack(&choice.defence, chosen(&game.seed, solution), options)?);
    }
    if choice.attack.is_some() || task.is_counted {
        choice.warnings = answer.warnings;
    }
    Ok(choice)
}
