//! The cost of generating the textbook DEF-MILP, against typing the final model by hand.

use std::path::Path;
use std::process::Command;

use aib_influence::files::write_edges;
use aib_influence::{Budget, Game, Network, generate};
use aib_model::Formulation;
use aib_model::files::write_whole;
use aib_model::passes::Reformulation;
use good_lp::{Constraint, Expression, ProblemVariables, SolverModel, constraint, variable};

use crate::measure::{graph, graph_file, peak_megabytes, table, timed};

/// The first argument of a process that measures one graph, so that its memory is its own.
pub const CHILD: &str = "generate-one";
const ENRON: &str = "Email-Enron.txt";
const BLOCKED: usize = 2000;
const SEEDS: usize = 70;

fn derived(net: &Network) -> Reformulation {
    let game = Game::new(net, &Budget::nodes(BLOCKED), SEEDS).unwrap();
    game.model.reformulate(Formulation::textbook()).unwrap()
}

/// A labelled baseline: the paper's final model, with its dual and its M written by hand, as
/// loose variables and constraints.
fn typed(net: &Network) -> (ProblemVariables, Expression, Vec<Constraint>) {
    let (n, mut vars) = (net.node_count(), ProblemVariables::new());
    let (x, lambda) = (vars.add_vector(variable().binary(), n), vars.add(variable().min(0)));
    let [q, alpha, beta, gamma, w] = [(); 5].map(|()| vars.add_vector(variable().min(0), n));
    let objective = SEEDS as f64 * lambda + w.iter().chain(&beta).chain(&gamma).sum::<Expression>();
    let (big_m, mut rows) = (n as f64, Vec::with_capacity(6 * n + 1));
    rows.push(constraint!(x.iter().sum::<Expression>() <= BLOCKED as f64));
    for v in net.nodes() {
        let i = v.index();
        let dominated: Expression = net.audience(v).chain([v]).map(|u| alpha[u.index()]).sum();
        rows.extend([
            constraint!(lambda + q[i] + beta[i] >= dominated),
            constraint!(alpha[i] + gamma[i] + x[i] >= 1),
            constraint!(w[i] + big_m * x[i] <= big_m),
            constraint!(w[i] - big_m * x[i] >= -big_m),
            constraint!(w[i] - q[i] - big_m * x[i] <= 0),
            constraint!(w[i] - q[i] + big_m * x[i] >= 0),
        ]);
    }
    (vars, objective, rows)
}

/// The same as one good_lp problem, for its pure-Rust solver.
fn assembled(net: &Network) -> impl SolverModel {
    let (vars, objective, rows) = typed(net);
    vars.minimise(objective).using(good_lp::microlp).with_all(rows)
}

/// Goes from a graph file to an LP file, and prints the seconds of each step and the peak in MB.
/// A baseline only prints the seconds from the graph to its model.
pub fn child(who: &str, file: &str) {
    let folder = tempfile::tempdir().unwrap();
    let (net, reading) = timed(|| aib_tests::influence::read(file, false));
    match who {
        "typed" => return println!("{}", timed(|| typed(&net)).1),
        "assembled" => return println!("{}", timed(|| assembled(&net)).1),
        _ => {}
    }
    let (model, deriving) = timed(|| derived(&net));
    let (_, writing) = timed(|| model.write(folder.path().join("def.lp")).unwrap());
    println!("{reading} {deriving} {writing} {}", peak_megabytes());
}

/// The numbers that a command prints.
fn numbers(command: &mut Command) -> Vec<f64> {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout)
        .unwrap()
        .split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect()
}

fn in_child(who: &str, file: &Path) -> Vec<f64> {
    numbers(Command::new(std::env::current_exe().unwrap()).args([CHILD, who]).arg(file))
}

/// The least of each number over several runs.
fn least(runs: impl Iterator<Item = Vec<f64>>) -> Vec<f64> {
    runs.reduce(|a, b| a.iter().zip(b).map(|(a, b)| a.min(b)).collect()).unwrap()
}

fn steps(file: &Path) -> Vec<f64> {
    least((0..3).map(|_| in_child("derived", file)))
}

fn python(script: &str) -> Command {
    let mut python = Command::new("python3");
    python.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/figures").join(script));
    python
}

/// What a script prints that goes from Enron's file to an LP file.
fn on_enron(script: &str) -> Vec<f64> {
    let (folder, budgets) = (tempfile::tempdir().unwrap(), [BLOCKED, SEEDS].map(|k| k.to_string()));
    numbers(python(script).arg(graph_file(ENRON)).args(budgets).arg(folder.path().join("def.lp")))
}

pub fn against_hand_written() {
    table(&["Enron", "aib, s", "by hand, s", "ratio"]);
    let net = graph(ENRON, false);
    assert_eq!(derived(&net).milp().rows().len(), typed(&net).2.len());
    let seconds = |(who, step): (&str, usize)| in_child(who, &graph_file(ENRON))[step];
    let times =
        least((0..9).map(|_| [("derived", 1), ("assembled", 0), ("typed", 0)].map(seconds).into()));
    for (what, theirs) in
        [("a good_lp problem", times[1]), ("good_lp's loose constraints", times[2])]
    {
        println!(
            "| graph to model, against {what} | {:.3} | {theirs:.3} | {:.2} |",
            times[0],
            theirs / times[0]
        );
    }

    let steps = steps(&graph_file(ENRON));
    let (ours, theirs) = (steps[..3].iter().sum::<f64>(), on_enron("pyomo_def_milp.py")[0]);
    println!("| file to LP file, against Pyomo | {ours:.3} | {theirs:.1} | {:.0} |", theirs / ours);
    println!("\nPeak memory from file to file: {:.0} MB.", steps[3]);
}

pub fn from_python() {
    table(&["Enron, in Python", "aib, s", "Pyomo, s", "ratio"]);
    let ours = least((0..3).map(|_| on_enron("aib_def_milp.py")));
    let theirs = on_enron("pyomo_def_milp.py");
    for (what, at) in [("graph to LP file", 1), ("file to LP file", 0)] {
        println!("| {what} | {:.2} | {:.1} | {:.0} |", ours[at], theirs[at], theirs[at] / ours[at]);
    }

    table(&["terms", "`sum()`, s", "`+=`, s", "`quicksum`, s"]);
    for terms in ["100000", "1000000"] {
        let seconds = numbers(python("aib_sums.py").arg(terms));
        println!("| {terms} | {:.3} | {:.3} | {:.3} |", seconds[0], seconds[1], seconds[2]);
    }
}

pub fn scaling() {
    table(&[
        "graph",
        "nodes",
        "edges",
        "read, s",
        "derive, s",
        "write, s",
        "in all, s",
        "peak, MB",
    ]);
    let (enron, folder) = (graph(ENRON, false), tempfile::tempdir().unwrap());
    let show = |name: &str, net: &Network, file: &Path| {
        let [read, derive, write, peak] = steps(file)[..] else { panic!("four numbers") };
        let (nodes, edges, all) = (net.node_count(), net.edge_count(), read + derive + write);
        println!(
            "| {name} | {nodes} | {edges} | {read:.3} | {derive:.3} | {write:.3} | {all:.3} | {peak:.0} |"
        );
    };
    show("Enron", &enron, &graph_file(ENRON));
    for n in [enron.node_count(), 10 * enron.node_count(), 1_000_000] {
        let net = generate::barabasi_albert(n, enron.edge_count() / enron.node_count(), 1).unwrap();
        let file = folder.path().join("edges.txt");
        write_whole(&file, |out| write_edges(&net, out)).unwrap();
        show("Barabási–Albert", &net, &file);
    }
}
