//! The commands, one to a file.

mod attack;
mod block;
mod compare;
mod convert;
mod generate;
mod outcome;
mod reproduce;
mod solve;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;

use crate::failure::Result;
use crate::flags::Given;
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
struct Cli {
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

/// Parses the arguments and runs their command.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> Result<ExitCode> {
    let matches = Cli::command().get_matches_from(arguments);
    let given = Given::of(&matches);
    match Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command {
        Command::Block(command) => command.run(&given),
        Command::Attack(command) => command.run(&given),
        Command::Compare(command) => command.run(&given),
        Command::Solve(command) => command.run(&given),
        Command::Convert(command) => command.run(&given),
        Command::Generate(command) => command.run(&given),
        Command::Reproduce(command) => command.run(&given),
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "aib", &mut script);
            print(|out| out.write_all(&script)).map(|()| ExitCode::SUCCESS)
        }
    }
}
