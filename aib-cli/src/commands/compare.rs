use std::path::PathBuf;
use std::process::ExitCode;

use aib_influence::compare::{Comparison, Results};
use aib_influence::settings::{self, Methods, idle};
use aib_influence::{Budget, Ranking, Strategy};
use aib_model::files::write_whole;
use clap::{ArgGroup, Args};

use super::outcome;
use crate::failure::Result;
use crate::flags::{
    AttackersFlags, Given, GraphFlags, SolvingFlags, amount, count, duration, one_of,
};
use crate::report::{Report, parsed, print};
use crate::{endings, paths, session};

const EXAMPLES: &str = "\
Methods are those of `aib block`. No blocking is always there, as the reference.

Examples:
  aib compare friends.csv --block 2,5 --seeds 3 --chart defences.svg
  aib compare friends.csv --block 5 --seeds 3,6 --diffusion domination,ic,lt --csv rows.csv
  aib compare big.txt --block 400 --seeds 30 --method search,degree --time-limit 60";

/// Set defences side by side, at several budgets and against several attackers
#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(group = ArgGroup::new("means").args(["block", "budget"]).required(true))]
pub struct Compare {
    #[command(flatten)]
    graph: GraphFlags,
    /// How many nodes to block
    #[arg(long, value_name = "K_D,..", value_delimiter = ',', value_parser = count)]
    block: Vec<usize>,
    /// What may be spent on blocking nodes and edges, in place of --block
    #[arg(long, value_name = "B,..", value_delimiter = ',', value_parser = amount)]
    budget: Vec<f64>,
    /// The cost of blocking a node
    #[arg(long, value_name = "C", default_value = "1", value_parser = amount, conflicts_with = "block")]
    node_cost: f64,
    /// The cost of blocking an edge
    #[arg(long, value_name = "C", default_value = "1", value_parser = amount, conflicts_with = "block")]
    edge_cost: f64,
    /// The defences [default: auto, the baselines, and pruned with --candidates]
    #[arg(long, visible_alias = "methods", value_name = "M,..", value_delimiter = ',')]
    #[arg(value_parser = one_of(Strategy::all(0), Strategy::name))]
    method: Vec<Strategy>,
    /// How many nodes the method pruned considers
    #[arg(long, value_name = "L,..", value_delimiter = ',', value_parser = count)]
    candidates: Vec<usize>,
    /// The rankings that order the candidates [default: degree, or wdom with --weights]
    #[arg(long, value_name = "RANKING,..", value_delimiter = ',', requires = "candidates")]
    #[arg(value_parser = one_of(Ranking::ALL.to_vec(), Ranking::name))]
    order: Vec<Ranking>,
    /// The most time for each defence and each attack
    #[arg(long, value_name = "SECONDS", value_parser = amount)]
    step_limit: Option<f64>,
    /// Write the rows as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw influence against budget
    #[arg(long, visible_alias = "svg", value_name = "FILE.svg")]
    chart: Option<PathBuf>,
    #[command(flatten)]
    attackers: AttackersFlags,
    #[command(flatten)]
    solving: SolvingFlags,
}

impl Compare {
    pub fn run(self, given: &Given) -> Result<ExitCode> {
        self.solving.limit_steps();
        let (solver, options) = (self.solving.solver()?, self.solving.options()?);
        settings::check_gap(&self.method, &options)?;
        endings::check_csv(self.csv.as_deref())?;
        endings::check_svg("--chart", self.chart.as_deref())?;
        let (strategies, attackers) = (self.strategies()?, self.attackers.attackers(given)?);
        idle::in_comparing(&strategies, &attackers, &mut given.warner());
        let mut comparison = Comparison::new(self.budgets()?, strategies, attackers);
        if let Some(seconds) = self.step_limit {
            comparison = comparison.with_step_limit(duration(seconds));
        }
        paths::check(
            self.graph.inputs().chain(self.attackers.sources()),
            self.csv.iter().chain(&self.chart),
        )?;
        let net = self.attackers.read(&self.graph)?;
        let results = session::watch(options, |options| comparison.run(&net, &*solver, options))?;

        let mut report = Report::default();
        outcome::add_size(&mut report, &net);
        report.key("rows", parsed(&results.json())).key("missing", results.missing);
        report.warnings(&settings::warnings(&results));
        // Neither a closed pipe nor a full disk may cost the other its rows.
        let written = self.write(&results);
        match self.solving.json {
            true => report.print(true).map(drop)?,
            false if results.rows.is_empty() => (),
            false => print(|out| write!(out, "{results}"))?,
        }
        written
            .map(|()| if results.rows.is_empty() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
    }

    fn write(&self, results: &Results) -> Result<()> {
        if let Some(path) = self.csv.as_ref().filter(|_| !results.rows.is_empty()) {
            write_whole(path, |out| results.write_csv(out))?;
        }
        if let Some(path) = self.chart.as_ref().filter(|_| !results.rows.is_empty()) {
            write_whole(path, |out| out.write_all(results.chart().svg().as_bytes()))?;
        }
        Ok(())
    }

    fn budgets(&self) -> Result<Vec<Budget>> {
        let mixed = |&total| Ok(Budget::nodes_and_edges(total, self.node_cost, self.edge_cost)?);
        let nodes = self.block.iter().map(|&count| Ok(Budget::nodes(count)));
        nodes.chain(self.budget.iter().map(mixed)).collect()
    }

    fn strategies(&self) -> Result<Vec<Strategy>> {
        let methods = Methods {
            named: &self.method,
            candidates: &self.candidates,
            orders: &self.order,
            has_weights: self.graph.has_weights(),
            has_sources: self.attackers.sources().is_some(),
        };
        Ok(methods.strategies()?)
    }
}
