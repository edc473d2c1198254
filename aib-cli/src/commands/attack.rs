use std::path::PathBuf;
use std::process::ExitCode;

use aib_influence::files::read_defence;
use aib_influence::settings::idle;
use aib_influence::{Attacker, Budget, Defence, Diffusion, Game};
use clap::Args;

use super::outcome;
use crate::failure::{Result, usage};
use crate::flags::given::{EFFORT, GAPS, SOLVER};
use crate::flags::{AttackerFlags, Given, GraphFlags, SolvingFlags};
use crate::report::Report;
use crate::{endings, models, paths, session};

const EXAMPLES: &str = "\
Examples:
  aib attack friends.csv --seeds 3
  aib block friends.csv --block 5 --seeds 3 --json > plan.json
  aib attack friends.csv --seeds 3 --blocked plan.json --diffusion ic --probability 0.4";

/// Find the attacker's best seeds against a defence
#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Attack {
    #[command(flatten)]
    graph: GraphFlags,
    /// The defence: one label per line, or the JSON that `aib block` printed
    #[arg(long, value_name = "FILE")]
    blocked: Option<PathBuf>,
    /// Let a dominating attacker split its seeds, and report the LP's value
    #[arg(long, conflicts_with = "sources")]
    relax: bool,
    /// Draw the network with its blocked, seeded and reached nodes
    #[arg(long, value_name = "FILE.svg", conflicts_with = "export")]
    draw: Option<PathBuf>,
    /// Write the attacker's model (.lp, .mps, .tex or .txt) and stop without solving
    #[arg(long, value_name = "FILE")]
    export: Option<PathBuf>,
    #[command(flatten)]
    attacker: AttackerFlags,
    #[command(flatten)]
    solving: SolvingFlags,
}

impl Attack {
    pub fn run(self, given: &Given) -> Result<ExitCode> {
        self.solving.limit_steps();
        let attacker = self.attacker.attacker(given)?.with_relaxation(self.relax);
        if (self.relax || self.export.is_some()) && attacker.diffusion != Diffusion::Domination {
            return usage("--relax and --export belong to --diffusion domination");
        }
        let (solver, options) = (self.solving.solver()?, self.solving.options()?);
        endings::check_svg("--draw", self.draw.as_deref())?;
        self.export.as_deref().map_or(Ok(()), endings::check_model)?;
        self.warn_of_idle_flags(given, &attacker);
        paths::check(
            self.graph.inputs().chain(&self.blocked).chain(self.attacker.sources()),
            self.draw.iter().chain(&self.export),
        )?;
        let net = self.attacker.read(&self.graph)?;
        let defence = match &self.blocked {
            Some(path) => read_defence(&net, &self.graph.text(path)?)?,
            None => Defence::default(),
        };
        let mut report = Report::default();
        if let Some(path) = &self.export {
            session::begin("exporting");
            let game = Game::new(&net.without(&defence)?, &Budget::nodes(0), attacker.seeds)?.model;
            let model = if self.relax { game.relax().game() } else { game }.follower_problem([])?;
            models::write_milp(&model, path, false, &mut report)?;
            session::end_steps();
            outcome::add_size(&mut report, &net);
            return report.print(self.solving.json);
        }

        let drawing = outcome::start_drawing(&net, self.draw.as_deref())?;
        let seed = options.seed;
        let attack =
            session::watch(options, |options| attacker.attack(&net, &defence, &*solver, options))?;
        outcome::add_value(report.status(attack.status), &net, &attack);
        report.key("objective", attack.ceiling.map(|_| attack.value)).key("bound", attack.ceiling);
        outcome::add_nodes(&mut report, &net, &defence, &attack);
        let status = report.warnings(&attack.warnings).print(self.solving.json)?;
        outcome::finish_drawing(drawing, &defence, (&attacker, &attack), seed).map(|()| status)
    }

    fn warn_of_idle_flags(&self, given: &Given, attacker: &Attacker) {
        if self.export.is_none() {
            return idle::in_attacking(attacker, &mut given.warner());
        }
        given.idle(&["rounds"], "on an attack");
        given.idle(&[SOLVER, GAPS, EFFORT].concat(), "with --export");
    }
}
