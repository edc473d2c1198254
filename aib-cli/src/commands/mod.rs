//! The commands, one to a file.

mod attack;
mod block;
mod compare;
mod convert;
mod generate;
mod outcome;
mod reproduce;
mod solve;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::failure::Result;
use crate::report::print;

const EXAMPLES: &str = "\
Examples:
  aib block friends.csv --block 5 --seeds 3      whom to block, and how much it helps
  aib attack friends.csv --seeds 3               the worst rumour with nobody blocked
  aib compare friends.csv --block 2,5 --seeds 3  defences side by side
  aib solve game.mps game.aux --solver scip      a bilevel instance of MibS or BOBILib

Exit status: 0 with an answer or a proof that there is none, 2 for bad usage or input, 1 otherwise.";

/// Blocks adversarial influence in networks, and solves bilevel instances
#[derive(Parser)]
#[command(name = "aib", version = version(), after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Block(block::Block),
    Attack(attack::Attack),
    Compare(compare::Compare),
    Solve(solve::Solve),
    Convert(convert::Convert),
    Generate(generate::Generate),
    Reproduce(reproduce::Reproduce),
    /// Print the script that completes aib's arguments in a shell
    #[command(after_help = "Example:\n  source <(aib completions bash)")]
    Completions {
        shell: Shell,
    },
}

fn version() -> String {
    let solvers =
        aib_backends::versions().into_iter().map(|(name, version)| format!("\n{name} {version}"));
    env!("CARGO_PKG_VERSION").to_string() + &solvers.collect::<String>()
}

impl Cli {
    pub fn run(self) -> Result<ExitCode> {
        match self.command {
            Command::Block(command) => command.run(),
            Command::Attack(command) => command.run(),
            Command::Compare(command) => command.run(),
            Command::Solve(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Generate(command) => command.run(),
            Command::Reproduce(command) => command.run(),
            Command::Completions { shell } => {
                // The generator panics on a closed pipe, so it writes to memory.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "aib", &mut script);
                print(|out| out.write_all(&script)).map(|()| ExitCode::SUCCESS)
            }
        }
    }
}
