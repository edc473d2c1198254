//! Files from the field's collections.

use aib_model::files::{Format, Instance, Writer, aux_path};
use aib_model::{Bilevel, Milp, Options, Status};
use aib_tests::data;

use super::{assert_close, describe, describe_follower, game, milp};

fn table(path: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(data(path)).unwrap();
    let rows = text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect());
    rows.collect()
}

#[test]
#[ignore = "needs the public data"]
fn single_level_files_have_their_published_optima() {
    for row in table("mps/OPTIMA.tsv") {
        let (name, read) = (&row[0], Milp::read(data("mps").join(&row[0])));
        if row[4].contains("SC bound") {
            assert!(read.unwrap_err().to_string().contains("semi-continuous columns"));
            continue;
        }
        let model = read.unwrap();
        for format in [Format::Lp, Format::Mps] {
            let back = milp(&Writer::new(format).text(&model));
            assert!(describe(&back, false) == describe(&model, false), "{name} as {format:?}");
        }
        for solver in aib_tests::solvers() {
            let answer = model.solve(&*solver, &Options::new()).unwrap();
            // It minimizes x subject to `x - 1 >= 2`. HiGHS, the table's source, drops the `- 1`.
            let optimum = if name == "1451.lp" { Some(3.0) } else { row[1].parse().ok() };
            assert_close(answer.value, optimum, name);
            assert_eq!(
                answer.status,
                optimum.map_or(Status::Infeasible, |_| Status::Optimal),
                "{name}"
            );
        }
    }
}

#[test]
#[ignore = "needs the public data"]
fn bilevel_files_read_and_come_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("game.mps");
    for row in table("bilevel/OPTIMA.tsv") {
        let [instance, aux] = [0, 1].map(|at| data("bilevel").join(&row[at]));
        let read = Instance::read(instance, Some(&aux)).unwrap();
        let said = read.warnings.concat();
        assert_eq!(said.contains("not understood"), row[3].contains("misspelt"), "{said}");
        let read = game(read);
        read.write(&path).unwrap();
        let back = Bilevel::read(&path, aux_path(&path)).unwrap();
        assert_eq!(describe_follower(&back, false), describe_follower(&read, false), "{}", row[0]);
    }
}
