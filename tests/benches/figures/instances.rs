//! The field's bilevel instances, each read and solved with no method named.

use aib_model::{Bilevel, Status};
use aib_tests::{data, solvers};

use crate::measure::{table, timed, within};

pub fn run() {
    let names: Vec<String> =
        solvers().iter().map(|solver| format!("{}, s", solver.name())).collect();
    let columns =
        ["instance", "optimum", "method"].into_iter().chain(names.iter().map(String::as_str));
    table(&columns.collect::<Vec<_>>());
    let optima = std::fs::read_to_string(data("bilevel/OPTIMA.tsv")).unwrap();
    for line in optima.lines().skip(1) {
        let [instance, aux, optimum, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            continue;
        };
        if optimum.is_empty() {
            continue;
        }
        let (mut method, mut cells) = (None, Vec::new());
        for solver in solvers() {
            let read = || Bilevel::read(data("bilevel").join(instance), data("bilevel").join(aux));
            let (answer, seconds) = timed(|| read()?.solve(&*solver, &within(60.0)));
            let answer = answer.unwrap();
            // Some optima are published to three decimals.
            let agrees = match (answer.value, optimum.parse::<f64>()) {
                (Some(value), Ok(optimum)) => {
                    answer.status == Status::Optimal && (value - optimum).abs() < 5e-4
                }
                _ => answer.status.to_string() == optimum,
            };
            cells.push(if agrees {
                format!("{seconds:.2}")
            } else {
                format!("MISSED: {} {:?}", answer.status, answer.value)
            });
            method = answer.method;
        }
        let name =
            instance.rsplit('/').next().unwrap().trim_end_matches(".gz").trim_end_matches(".mps");
        println!("| {name} | {optimum} | {} | {} |", method.unwrap(), cells.join(" | "));
    }
}
