//! `aib block`, `aib attack` and `aib generate`.

use serde_json::json;

use crate::{aib, assert_refused, folder, json, read, write};

const KARATE: &str = "block karate.txt --block 3 --seeds 3";

#[test]
fn block_has_the_keys_that_scripts_rely_on_and_attack_reads_them_back() {
    let folder = folder();
    let plan = json(&folder, KARATE);
    let expected = json!({
        "status": "optimal", "value": 17.0, "value_ceiling": 17.0, "objective": null, "bound": 17.0,
        "nodes": 34, "edges": 78, "blocked_edges": [],
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(plan.get(key), Some(value), "{key}"));
    assert!(plan["seeds"][2].is_string());
    write(&folder, "plan.json", &plan.to_string());
    let attack = json(&folder, "attack karate.txt --seeds 3 --blocked plan.json");
    assert_eq!((&attack["value"], &attack["blocked"]), (&plan["value"], &plan["blocked"]));
    let (status, out, errors) = aib(&folder, KARATE);
    assert!(
        status == 0 && out.contains("17 of 34") && errors.contains("34 nodes"),
        "{out}{errors}"
    );
}

#[test]
fn every_method_and_solver_says_only_what_it_proved() {
    let folder = folder();
    for (method, status) in [
        ("milp", "approximate"),
        ("milp --formulation textbook --big-m 34 --log", "approximate"),
        ("pruned --candidates 8 --order wdom", "approximate"),
        ("exact --solver microlp", "optimal"),
        ("search --rounds 1", "feasible"),
        ("degree", "feasible"),
    ] {
        let answer = json(&folder, &format!("{KARATE} --method {method}"));
        assert_eq!(
            (&answer["status"], &answer["value"]),
            (&status.into(), &17.0.into()),
            "{method}"
        );
        assert_eq!(answer["objective"].is_null(), status != "approximate", "{method}");
    }
}

#[test]
fn weights_edges_and_directions_change_the_game() {
    let folder = folder();
    write(&folder, "path.csv", "from,to\nAnn,Bo\nBo,Cy\nCy,Di\n");
    write(&folder, "weights.txt", "Ann 1\nBo 1\nCy 1\nDi 7,5\n");
    let value = |arguments: &str| json(&folder, arguments)["value"].as_f64().unwrap();
    assert_eq!(value("attack path.csv --seeds 1"), 3.0);
    assert_eq!(value("attack path.csv --seeds 1 --directed --relax"), 2.0);
    assert_eq!(value("attack path.csv --seeds 1 --diffusion ic --probability 1"), 4.0);
    assert_eq!(value("block path.csv --seeds 1 --block 1 --weights weights.txt"), 3.0);
    let plan = json(
        &folder,
        "block path.csv --seeds 1 --budget 1 --node-cost 2 --edge-cost 1 --draw plan.svg",
    );
    assert_eq!((&plan["value"], &plan["blocked_edges"]), (&2.0.into(), &json!([["Bo", "Cy"]])));
    assert!(read(&folder, "plan.svg").contains(">Ann</text>"));
}

#[test]
fn the_order_of_lines_changes_nothing_and_a_seed_fixes_the_answer() {
    let folder = folder();
    let (_, edges, _) = aib(&folder, "generate ba --nodes 300 --rng-seed 4");
    write(&folder, "a.txt", &edges);
    write(
        &folder,
        "b.txt",
        &edges.lines().rev().map(|line| format!("{line}\n")).collect::<String>(),
    );
    let flags = "--block 20 --seeds 5 --rounds 1 --rng-seed 9 --threads";
    assert_eq!(
        json(&folder, &format!("block a.txt {flags} 1")),
        json(&folder, &format!("block b.txt {flags} 2"))
    );
}

#[test]
fn an_export_is_explained_and_solves_to_the_same_objective() {
    let folder = folder();
    for (formulation, columns, rows) in [("tight", 137, 69), ("textbook", 205, 205)] {
        let export =
            json(&folder, &format!("{KARATE} --formulation {formulation} --export def.lp"));
        assert_eq!((&export["columns"], &export["rows"]), (&columns.into(), &rows.into()));
        assert!((json(&folder, "solve def.lp")["value"].as_f64().unwrap() - 17.0).abs() < 1e-6);
    }
    let (_, _, errors) =
        aib(&folder, &format!("{KARATE} --export dual.tex --stage dualized --explain"));
    assert!(errors.contains("M for `dual_open` (34): 2 to 18"), "{errors}");
    assert!(read(&folder, "dual.tex").ends_with("\\end{document}\n"));
}

#[test]
fn bad_usage_and_input_name_their_cause() {
    let folder = folder();
    write(&folder, "torn.txt", "1 2\n2 3\n4\n5 6\n");
    write(&folder, "strangers.txt", "1\n99\n");
    for (arguments, cause) in [
        ("block absent.txt --block 1 --seeds 1", "cannot read absent.txt"),
        ("block torn.txt --block 1 --seeds 1", "torn.txt:3"),
        ("block karate.txt --block -1 --seeds 1", "whole number of at least 0"),
        ("block karate.txt --budget -1 --seeds 1", "at least 0"),
        ("block karate.txt --budget 2 --edge-cost 0 --seeds 1", "the edge cost"),
        ("block karate.txt --seeds 1", "--block"),
        ("block karate.txt --block 1 --seeds 1 --time-limit NaN", "finite number"),
        ("block karate.txt --block 1 --seeds 1 --method pruned", "--candidates"),
        ("block karate.txt --block 1 --seeds 1 --big-m 5", "--formulation textbook"),
        ("block karate.txt --block 1 --seeds 1 --solver simplex", "highs"),
        ("block karate.txt --block 1 --seeds 1 --export model.doc", ".tex"),
        ("block karate.txt --block 1 --seeds 1 --export absent/def.lp", "absent/def.lp"),
        ("attack karate.txt --seeds 1 --draw plan.png", ".svg"),
        ("attack karate.txt --seeds 1 --blocked strangers.txt", "strangers.txt:2"),
        ("attack karate.txt --seeds 1 --diffusion ic --probability 2", "from 0 to 1"),
        ("generate er --nodes 1000000000000", "must be from 1 to"),
    ] {
        assert_refused(&folder, arguments, cause);
    }
}

#[test]
fn help_version_and_completions() {
    let folder = folder();
    for command in ["block", "attack", "solve", "convert", "generate", "compare", "reproduce"] {
        assert!(
            aib(&folder, &format!("{command} --help")).1.contains(&format!("  aib {command} ")),
            "{command}"
        );
    }
    assert!(aib(&folder, "--version").1.contains("HiGHS 1."));
    assert!(aib(&folder, "completions fish").1.contains("-l time-limit"));
}
