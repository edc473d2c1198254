use std::path::{Path, PathBuf};
use std::process::ExitCode;

use aib_influence::files::read_defence;
use aib_influence::settings::{self, Methods, idle};
use aib_influence::{
    Attacker, Blocking, Budget, Defender, Diffusion, Game, Network, Ranking, Strategy,
};
use aib_model::{Options, Solver, Status};
use clap::{ArgGroup, Args};

use super::outcome;
use crate::failure::Result;
use crate::flags::given::{CASCADES, EFFORT, GAPS, SOLVER};
use crate::flags::{
    AttackerFlags, ExportFlags, Given, GraphFlags, SolvingFlags, amount, count, one_of,
};
use crate::report::Report;
use crate::stderr::warn;
use crate::{endings, paths, session};

const EXAMPLES: &str = "\
Methods:
  auto     exact on a small network, else search and polishing; cascade under ic, wic, lt or --sources;
           30 seconds unless limited otherwise
  cascade  exchanges blocks by their prices in simulated cascades
  exact    the proved optimum, by interdiction cuts
  search   annealing on the attacker's dual, for large networks
  improve  DEF-MILP on a few nodes at a time
  milp     the paper's DEF-MILP, which plans against a relaxed attacker
  pruned   the paper's DEF-MILP on the first --candidates nodes of an --order
  cg       the paper's constraint generation
  replace  GreedyReplace, a baseline for known sources
  The others block the first nodes of a ranking.

Examples:
  aib block friends.csv --block 5 --seeds 3 --draw plan.svg
  aib block enron.txt.gz --block 2000 --seeds 70 --time-limit 60 --json
  aib block friends.csv --block 5 --sources rumour.txt --diffusion ic --edge-probability 3
  aib block friends.csv --budget 6 --node-cost 2 --edge-cost 1 --seeds 3
  aib block friends.csv --block 5 --seeds 3 --export def.lp --explain";

/// Choose whom to block, so that the attacker's best rumour reaches the least
#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(group = ArgGroup::new("means").args(["block", "budget"]).required(true))]
pub struct Block {
    #[command(flatten)]
    graph: GraphFlags,
    /// How many nodes to block
    #[arg(long, value_name = "K_D", value_parser = count)]
    block: Option<usize>,
    /// What may be spent on blocking nodes and edges, in place of --block
    #[arg(long, value_name = "B", value_parser = amount)]
    budget: Option<f64>,
    /// The cost of blocking a node
    #[arg(long, value_name = "C", default_value = "1", value_parser = amount, conflicts_with = "block")]
    node_cost: f64,
    /// The cost of blocking an edge
    #[arg(long, value_name = "C", default_value = "1", value_parser = amount, conflicts_with = "block")]
    edge_cost: f64,
    /// How to choose
    #[arg(long, value_name = "M", default_value = "auto", value_parser = one_of(Strategy::all(0), Strategy::name))]
    method: Strategy,
    /// How many nodes the method pruned considers
    #[arg(long, value_name = "L", value_parser = count)]
    candidates: Option<usize>,
    /// The ranking that orders the candidates [default: degree, or wdom with --weights]
    #[arg(long, value_name = "RANKING", requires = "candidates")]
    #[arg(value_parser = one_of(Ranking::ALL.to_vec(), Ranking::name))]
    order: Option<Ranking>,
    /// A defence to start from: one label per line, or the JSON that `aib block` printed
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Draw the network with its blocked, seeded and reached nodes
    #[arg(long, value_name = "FILE.svg", conflicts_with = "export")]
    draw: Option<PathBuf>,
    #[command(flatten)]
    attacker: AttackerFlags,
    #[command(flatten)]
    model: ExportFlags,
    #[command(flatten)]
    solving: SolvingFlags,
}

impl Block {
    pub fn run(self, given: &Given) -> Result<ExitCode> {
        self.solving.limit_steps();
        let (attacker, solver) = (self.attacker.attacker(given)?, self.solving.solver()?);
        let options = self.solving.options()?.with_formulation(self.model.formulation()?);
        let mut defender = Defender::new(self.budget()?).with_strategy(self.strategy()?);
        endings::check_svg("--draw", self.draw.as_deref())?;
        self.model.check_export(given)?;
        self.warn_of_idle_flags(given, defender.strategy, &attacker);
        let inputs = self
            .graph
            .inputs()
            .chain(&self.start)
            .chain(&self.model.solution)
            .chain(self.attacker.sources());
        paths::check(inputs, self.model.outputs().iter().chain(&self.draw))?;
        let net = self.attacker.read(&self.graph)?;
        if let Some(path) = &self.start {
            defender = defender.with_start(read_defence(&net, &self.graph.text(path)?)?);
        }

        let mut report = Report::default();
        if let Some(path) = &self.model.export {
            session::begin("exporting");
            let game = game(&defender, &net, &attacker, &options)?;
            self.model.export_game(&game.model, path, &mut report)?;
            session::end_steps();
            outcome::add_size(&mut report, &net);
            return report.print(self.solving.json);
        }
        session::begin("building the model");
        let drawing = outcome::start_drawing(&net, self.draw.as_deref())?;
        if let Some(path) = &self.model.solution {
            return self.check_solution(path, (&net, &defender, &attacker), &*solver, options);
        }
        if self.model.explain {
            self.model.reformulate(&game(&defender, &net, &attacker, &options)?.model)?;
        } else {
            idle::in_formulating(&defender, &net, &attacker, &options, &mut given.warner());
        }
        let seed = options.seed;
        let (found, unblocked) = session::watch(options, |options| {
            settings::block(&defender, &net, &attacker, &*solver, options)
        })?;
        let Blocking { defence, attack, .. } = &found;
        outcome::add_value(
            report.status(found.status).word("method", found.strategy.name()),
            &net,
            attack,
        );
        outcome::add_unblocked(&mut report, unblocked, attack);
        report.number("objective", found.objective).number("bound", found.bound);
        outcome::add_nodes(&mut report, &net, defence, attack);
        let status = report.warnings(&found.warnings).print(self.solving.json)?;
        outcome::finish_drawing(drawing, defence, (&attacker, attack), seed).map(|()| status)
    }

    fn warn_of_idle_flags(&self, given: &Given, strategy: Strategy, attacker: &Attacker) {
        let has_cascades = attacker.diffusion != Diffusion::Domination;
        let mode = match (&self.model.export, &self.model.solution) {
            (Some(_), _) => "with --export",
            (_, Some(_)) => "with --solution",
            _ => return idle::in_blocking(strategy, attacker, &mut given.warner()),
        };
        given.idle(&["start", "rounds"], mode);
        // These two name the model that is exported.
        if !matches!(strategy, Strategy::Milp | Strategy::Pruned { .. }) {
            given.idle(&["method"], mode);
        }
        if self.model.export.is_none() {
            return;
        }
        given.idle(&[SOLVER, GAPS].concat(), mode);
        match strategy {
            Strategy::Pruned {
                ranking: Ranking::Influence | Ranking::Im | Ranking::Greedy,
                ..
            } if has_cascades => return,
            Strategy::Pruned { ranking: Ranking::Betweenness, .. } => (),
            Strategy::Pruned { ranking: Ranking::PageRank, .. } => given.idle(&["rng-seed"], mode),
            Strategy::Pruned { ranking: Ranking::Random, .. } => given.idle(&["threads"], mode),
            _ => given.idle(EFFORT, mode),
        }
        if has_cascades {
            given.idle(
                &[&["diffusion", "probability", "edge-probability"], CASCADES].concat(),
                mode,
            );
        }
    }

    fn budget(&self) -> Result<Budget> {
        Ok(match self.budget {
            Some(total) => Budget::nodes_and_edges(total, self.node_cost, self.edge_cost)?,
            None => Budget::nodes(self.block.unwrap_or(0)),
        })
    }

    fn strategy(&self) -> Result<Strategy> {
        let methods = Methods {
            named: &[self.method],
            candidates: self.candidates.as_slice(),
            orders: self.order.as_slice(),
            has_weights: self.graph.has_weights(),
            has_sources: self.attacker.sources().is_some(),
        };
        Ok(methods.strategies()?[0])
    }

    fn check_solution(
        &self,
        path: &Path,
        (net, defender, attacker): (&Network, &Defender, &Attacker),
        solver: &dyn Solver,
        options: Options,
    ) -> Result<ExitCode> {
        let game = game(defender, net, attacker, &options)?;
        let model = self.model.reformulate(&game.model)?;
        let seed = options.seed;
        let (answer, outcome) = session::watch(options, |options| -> Result<_> {
            let answer = model.check_solution(path, solver, &options.share(0.5))?;
            let defence = answer.solution.as_ref().map(|solution| game.defence(solution));
            let attack =
                defence.as_ref().map(|defence| attacker.attack(net, defence, solver, options));
            Ok((answer, defence.zip(attack.transpose()?)))
        })?;
        let mut report = Report::default();
        let Some((defence, attack)) = outcome else {
            outcome::add_size(report.status(Status::Unknown).number("value", None), net);
            return report.warnings(&answer.warnings).print(self.solving.json);
        };
        outcome::add_value(report.status(Status::Feasible), net, &attack);
        report.number("objective", answer.objective).number("bound", None);
        outcome::add_nodes(&mut report, net, &defence, &attack);
        let status = report
            .warnings(&answer.warnings)
            .warnings(&attack.warnings)
            .print(self.solving.json)?;
        let drawing = outcome::start_drawing(net, self.draw.as_deref())?;
        outcome::finish_drawing(drawing, &defence, (attacker, &attack), seed).map(|()| status)
    }
}

/// The defender's game. Ranking its candidates leaves half of the time for what follows.
fn game(
    defender: &Defender,
    net: &Network,
    attacker: &Attacker,
    options: &Options,
) -> Result<Game> {
    let game = defender.game(net, attacker, &options.share(0.5))?;
    game.warnings.iter().for_each(warn);
    Ok(game)
}
