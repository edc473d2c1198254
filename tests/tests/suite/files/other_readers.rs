//! HiGHS, SCIP, GLPK and CBC read our files with their own readers, and we read their solutions.

use std::path::Path;
use std::process::Command;

use aib_model::files::{Format, Verdict, Writer};
use aib_model::{Milp, Options, Result, Sense};

use super::random::{Maker, Numbers};
use super::samples::LOGIC_LP;
use super::{assert_close, milp};

/// Solves a model file, writes a solution file, and returns the optimum.
type SolveFile = fn(&Path, Option<&Path>) -> Result<Option<f64>>;

/// Takes the place of a backend that this build lacks.
#[allow(dead_code)]
struct Highs;
#[allow(dead_code)]
type Scip = Highs;

#[allow(dead_code)]
impl Highs {
    fn solve_file(_: &Path, _: Option<&Path>) -> Result<Option<f64>> {
        unreachable!("only the solvers of this build are asked")
    }
}

fn linked_readers() -> Vec<(&'static str, SolveFile)> {
    // The backends that exist shadow the stand-ins.
    use aib_backends::*;
    let all: [(_, SolveFile); 2] = [("highs", Highs::solve_file), ("scip", Scip::solve_file)];
    all.into_iter().filter(|(name, _)| by_name(name).is_ok()).collect()
}

fn run(program: &str, arguments: &[&str], folder: &Path) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).output();
    let output = output.unwrap_or_else(|_| panic!("the tests need `{program}`: run `make test`"));
    let log = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{log}");
    log
}

/// Writes each of some random models in both formats, and hands `check` the model, the file's
/// folder and name, and the file's optimum. As the docs advise, MPS is negated if `minimize`.
fn for_exports(count: u64, minimize: bool, check: impl Fn(&Milp, &Path, &str, Option<f64>)) {
    let (folder, solver) = (tempfile::tempdir().unwrap(), aib_tests::solvers().remove(0));
    let mut feasible = 0;
    for seed in 0..count {
        let model = Maker::new(seed, Numbers::Tame).milp();
        let optimum = model.solve(&*solver, &Options::new()).unwrap().value;
        feasible += u64::from(optimum.is_some());
        for (format, name) in [(Format::Lp, "m.lp"), (Format::Mps, "m.mps")] {
            let negated = minimize && format == Format::Mps && model.sense() == Sense::Maximize;
            Writer::new(format)
                .with_minimizing(negated)
                .write(&model, folder.path().join(name))
                .unwrap();
            check(
                &model,
                folder.path(),
                name,
                optimum.map(|value| if negated { -value } else { value }),
            );
        }
    }
    assert!(feasible > count / 2);
}

fn context(who: &str, file: &Path) -> String {
    format!("{who} on\n{}", std::fs::read_to_string(file).unwrap())
}

/// The solution file must hold a feasible point exactly if there is an optimum, and attain it.
fn assert_solution(model: &Milp, file: &Path, optimum: Option<f64>, context: &str) {
    let context = format!("{context}\n{}", std::fs::read_to_string(file).unwrap());
    let read = model.read_solution(file).unwrap_or_else(|error| panic!("{error}: {context}"));
    let verdict = if optimum.is_some() { Verdict::Feasible } else { Verdict::ReportedInfeasible };
    assert_eq!(read.verdict, verdict, "{context}");
    assert_close(read.objective.map(f64::abs), optimum.map(f64::abs), &context);
}

#[test]
fn highs_and_scip_agree_and_their_solutions_map_back() {
    for_exports(100, false, |model, folder, name, optimum| {
        let (file, solution) = (folder.join(name), folder.join("m.sol"));
        for (who, solve) in linked_readers() {
            let context = context(who, &file);
            let found = solve(&file, Some(&solution)).unwrap_or_else(|e| panic!("{e}: {context}"));
            assert_close(found, optimum, &context);
            assert_solution(model, &solution, optimum, &context);
        }
    });
}

#[test]
fn scip_reads_indicators_and_sets() {
    let (folder, model) = (tempfile::tempdir().unwrap(), milp(LOGIC_LP));
    for (who, solve) in linked_readers().into_iter().filter(|reader| reader.0 == "scip") {
        for name in ["m.lp", "m.mps"] {
            let (file, solution) = (folder.path().join(name), folder.path().join("m.sol"));
            model.write(&file).unwrap();
            assert_close(solve(&file, Some(&solution)).unwrap(), Some(19.0), name);
            assert_solution(&model, &solution, Some(19.0), &context(who, &file));
        }
    }
}

#[test]
fn glpk_agrees() {
    for_exports(60, true, |_, folder, name, optimum| {
        let flag = if name == "m.lp" { "--lp" } else { "--freemps" };
        let log = run("glpsol", &[flag, name, "--write", "m.sol"], folder);
        let solution = std::fs::read_to_string(folder.join("m.sol")).unwrap();
        let value =
            solution.lines().find(|line| line.starts_with("s ")).unwrap().rsplit(' ').next();
        let found = solution.contains("OPTIMAL").then(|| value.unwrap().parse().unwrap());
        assert_close(found, optimum, &context(&log, &folder.join(name)));
    });
}

#[test]
fn cbc_agrees_and_its_solutions_map_back() {
    for_exports(60, true, |model, folder, name, optimum| {
        // The preprocessing of CBC 2.10.8 cuts off the optimum of some of these models.
        let log = run("cbc", &[name, "preprocess", "off", "solve", "solution", "m.sol"], folder);
        assert_solution(model, &folder.join("m.sol"), optimum, &context(&log, &folder.join(name)));
        std::fs::remove_file(folder.join("m.sol")).unwrap();
    });
}
