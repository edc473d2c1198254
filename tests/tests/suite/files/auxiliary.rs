//! What the dialects of the auxiliary file mean.

use std::fs;

use aib_model::files::Instance;
use aib_model::{Bilevel, Milp};

use super::samples::{GAME_MPS, INTERDICTION_AUX, KNAPSACK_LP, LEGACY_AUX, NAMED_AUX};
use super::{describe, describe_follower, game, parse};

#[test]
fn all_spellings_give_the_same_game() {
    for aux in [
        NAMED_AUX,
        LEGACY_AUX,
        &NAMED_AUX.replace("CONSTRS", "CONSTR").replace("\nmoore\n", "\n\n"),
        &NAMED_AUX.replace("\nMAX", " max").replace('\n', " \r\r\n"),
        &LEGACY_AUX.replace('\n', "\t"),
        "N 1\nM 2\nLC y\nLR a\nLR c\nLO 1.5\nOS -1",
        "N 1\nM 2\n@VARSBEGIN\ny 1.5\n@CONSTSBEGIN\na\nc\nOS -1",
    ] {
        let read = parse("m", GAME_MPS, Some(aux)).unwrap();
        assert_eq!(read.warnings, [""; 0]);
        assert_eq!(
            describe_follower(&game(read), true),
            "[1]\nMaximize +1.5 y +0\na: +20 y in -inf..30\nc: -1 y in -inf..15\nx in 0..0\ny in 0..5 integer"
        );
    }
}

#[test]
fn legacy_numbers_are_indices_even_where_names_are_numbers() {
    let instance = GAME_MPS.replace(" x ", " 1 ").replace(" y ", " 2 ");
    let read = game(parse("m", &instance, Some(LEGACY_AUX)).unwrap());
    assert!(describe_follower(&read, true).starts_with("[1]\nMaximize +1.5 2 "));
}

#[test]
fn an_interdiction_file_gains_its_leader() {
    let folder = tempfile::tempdir().unwrap();
    let maximizing = INTERDICTION_AUX.replace("LO -", "LO ").replace("OS 1", "OS -1");
    for aux in [INTERDICTION_AUX, &maximizing] {
        let read = game(parse("m", KNAPSACK_LP, Some(aux)).unwrap());
        assert_eq!(read.follower_problem([]).unwrap().rows().len(), 3);
        read.write(folder.path().join("g.lp")).unwrap();
        assert_eq!(
            describe(&Milp::read(folder.path().join("g.lp")).unwrap(), true),
            "Minimize +3 p +4 q +0\n\
             budget: +5 interdict(p) +6 interdict(q) in -inf..7\n\
             load: +2 p +1 q in -inf..4\n\
             open(p): +2 interdict(p) +1 p in -inf..2\n\
             open(q): +1 interdict(q) +1 q in -inf..1\n\
             interdict(p) in 0..1 integer\ninterdict(q) in 0..1 integer\n\
             p in 0..2 integer\nq in 0..1 integer"
        );
    }
}

#[test]
fn a_misspelt_keyword_is_never_skipped_in_silence() {
    let folder = tempfile::tempdir().unwrap();
    let (instance, aux) = (folder.path().join("moore.mps"), folder.path().join("moore.aux"));
    fs::write(&instance, GAME_MPS).unwrap();
    fs::write(&aux, NAMED_AUX.replace("@OBJSENSE", "@OBJESENSE")).unwrap();
    let said = Instance::read(&instance, Some(&aux)).unwrap().warnings.join("\n");
    assert!(said.contains("moore.aux:5: unknown keyword: `@OBJESENSE`"), "{said}");
    assert!(said.ends_with("so the follower minimizes"), "{said}");
    assert!(Bilevel::read(&instance, &aux).unwrap_err().to_string().contains("`@OBJESENSE`"));
}

#[test]
fn either_file_alone_points_to_the_other() {
    let folder = tempfile::tempdir().unwrap();
    let (instance, aux) = (folder.path().join("moore.mps.gz"), folder.path().join("moore.aux"));
    let fault = || Instance::read(&aux, None).unwrap_err().to_string();
    fs::write(&aux, LEGACY_AUX).unwrap();
    assert!(fault().contains("names no instance"));
    fs::write(&aux, NAMED_AUX).unwrap();
    assert!(fault().ends_with("moore.aux:17: the instance `moore.mps` is not there"));
    super::milp(GAME_MPS).write(&instance).unwrap();
    assert_eq!(Instance::read(&aux, None).unwrap().paths, [instance.clone(), aux]);
    assert!(Instance::read(&instance, None).unwrap().warnings[0].ends_with("moore.aux too"));
}
