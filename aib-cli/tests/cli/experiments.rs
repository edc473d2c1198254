//! `aib compare` and `aib reproduce`, as a user runs them.

use crate::{aib, folder, json, read};

#[test]
fn compare_gives_one_answer_as_a_table_json_csv_and_a_chart() {
    let folder = folder();
    let command = "compare karate.txt --block 3 --seeds 3 --methods exact,degree";
    let answer = json(&folder, &format!("{command} --csv rows.csv --svg chart.svg"));
    let exact = &answer["rows"][1];
    assert_eq!((&exact["method"], &exact["status"]), (&"exact".into(), &"optimal".into()));
    assert_eq!((&exact["value"], &answer["nodes"]), (&17.0.into(), &34.into()));
    assert!(read(&folder, "rows.csv").contains("\nexact,,,3,3,domination,,optimal,17,17,"));
    assert!(read(&folder, "chart.svg").contains(">exact</text>"));
    let (_, table, _) = aib(&folder, command);
    assert!(table.lines().any(|line| line.split_whitespace().eq(["exact", "17"])), "{table}");
}

#[test]
fn compare_crosses_its_lists() {
    let lists = "--block 1,2 --seeds 1,2 --diffusion ic,lt --probability 0.2 --samples 20";
    let methods = "--method pruned,random --candidates 3,4";
    let answer = json(&folder(), &format!("compare karate.txt {lists} {methods}"));
    let rows = answer["rows"].as_array().unwrap();
    assert_eq!(rows.len(), 2 * 2 * (1 + 3 * 2));
    assert!(rows.iter().all(|row| (row["diffusion"] == "ic") == (row["probability"] == 0.2)));
}

#[test]
fn compare_without_time_says_what_is_missing_and_writes_no_file() {
    let folder = folder();
    let command = "compare karate.txt --block 2 --seeds 2 --time-limit 0 --csv rows.csv";
    let (status, out, errors) = aib(&folder, command);
    assert!(status == 1 && out.is_empty() && errors.contains("10 of 10 rows are missing"));
    assert!(!folder.path().join("rows.csv").exists());
}

#[test]
fn bad_usage_has_status_2_and_names_its_cause() {
    let folder = folder();
    for (arguments, cause) in [
        ("compare karate.txt --seeds 2 --block 2,-1", "at least 0"),
        ("compare karate.txt --seeds 2 --block 2 --method pruned", "--candidates"),
        ("compare karate.txt --seeds 2 --block 2 --probability 0.5", "--diffusion ic"),
        ("compare karate.txt --seeds 2 --budget 2 --method cg", "nodes only"),
        ("compare karate.txt --seeds 2 --block 2 --csv karate.txt", "is an input"),
        ("reproduce table1", "--data"),
        ("reproduce table1 --data .", "KONECT"),
        ("reproduce table9", "table1"),
        ("reproduce cg --shard 0/2", "count from 1"),
        ("reproduce cg --shard 2", "I/N"),
        ("reproduce cg --out karate.txt", "cannot write"),
    ] {
        let (status, _, errors) = aib(&folder, arguments);
        assert!(status == 2 && errors.contains(cause), "{arguments}: {status}, {errors}");
    }
}

#[test]
fn reproduce_lists_runs_a_shard_and_resumes() {
    let folder = folder();
    assert!(aib(&folder, "reproduce --list").1.contains("Figure 5"));
    for computed in [1, 0] {
        let answer = json(&folder, "reproduce cg --shard 1/1000");
        let cg = &answer["experiments"][0];
        assert_eq!((&cg["done"], &cg["computed"]), (&1.into(), &computed.into()));
        assert_eq!(cg["rows"][0]["nodes"], 15);
    }
    assert!(folder.path().join("results/cg.csv").is_file());
}
