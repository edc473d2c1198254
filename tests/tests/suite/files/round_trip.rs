//! Writing and then reading gives the same model, bit for bit.

use std::collections::HashSet;

use aib_model::Player::{Follower, Leader};
use aib_model::files::{Format, Instance, Writer, aux_path};
use aib_model::{Bilevel, Builder, Domain, Expr, Milp, Sense};

use super::random::{Maker, Numbers};
use super::samples::LOGIC_LP;
use super::{describe, describe_follower, game, milp, parse, single};

const FORMATS: [Format; 2] = [Format::Lp, Format::Mps];

#[test]
fn random_models_come_back_bit_for_bit() {
    for seed in 0..600 {
        let model = Maker::new(seed, Numbers::Wild).milp();
        let names = model.names_in_files();
        assert_eq!(names.iter().collect::<HashSet<_>>().len(), model.vars().len());
        for writer in FORMATS.map(Writer::new) {
            let text = writer.text(&model);
            assert!(text.is_ascii() && text.lines().all(|line| line.len() <= 255), "{text}");
            let read =
                parse("model", &text, None).unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!(read.warnings, [""; 0], "{text}");
            let back = single(read);
            assert_eq!(describe(&back, false), describe(&model, false), "{text}");
            assert_eq!(back.vars().map(|var| back.var_name(var)).collect::<Vec<_>>(), names);
            assert_eq!(writer.text(&back), text);
        }
    }
}

#[test]
fn random_games_come_back_bit_for_bit() {
    let folder = tempfile::tempdir().unwrap();
    for (seed, name) in (0..120).zip(["g.mps", "g.lp", "my game.MPS.gz"].iter().cycle()) {
        let declared =
            Maker::new(seed, Numbers::Wild).builder(&[Leader, Follower]).build().unwrap();
        let path = folder.path().join(name);
        declared.write(&path).unwrap();
        let back = Bilevel::read(&path, aux_path(&path)).unwrap();
        assert_eq!(describe_follower(&back, false), describe_follower(&declared, false));
        // The instance alone holds the leader's objective and everybody's rows.
        let whole = describe(&Milp::read(&path).unwrap(), false);
        for row in declared.rows() {
            assert_eq!(back.limits(row), declared.limits(row), "seed {seed}");
        }
        assert!(declared.vars().all(|var| back.domain(var) == declared.domain(var)));
        game(Instance::read(aux_path(&path), None).unwrap()).write(&path).unwrap();
        assert_eq!(describe(&Milp::read(&path).unwrap(), false), whole);
    }
}

#[test]
fn indicators_and_sets_come_back() {
    let model = milp(LOGIC_LP);
    for writer in FORMATS.map(Writer::new) {
        assert_eq!(describe(&milp(&writer.text(&model)), true), describe(&model, true));
    }
}

#[test]
fn both_formats_read_well() {
    let [lp, mps] = FORMATS.map(|format| Writer::new(format).text(&milp(LOGIC_LP)));
    insta::assert_snapshot!("logic_lp", lp);
    insta::assert_snapshot!("logic_mps", mps);
}

#[test]
fn a_file_names_its_format() {
    let (folder, model) = (tempfile::tempdir().unwrap(), milp(LOGIC_LP));
    model.write(folder.path().join("m.LP.gz")).unwrap();
    assert!(std::fs::read(folder.path().join("m.LP.gz")).unwrap().starts_with(&[0x1f, 0x8b]));
    let error = model.write(folder.path().join("m.gz")).unwrap_err();
    assert!(error.to_string().contains("end its name in .lp, .mps"), "{error}");
}

/// `max (5 - 5 block) take`, or with `linear` `max 5 take + 2 block + 1`.
fn blocking_game(linear: bool) -> Bilevel {
    let mut builder = Builder::new();
    let block = builder.var(Leader, "block", Domain::BINARY);
    let take = builder.var(Follower, "take", Domain::BINARY);
    let mut gain = Expr::from_iter([(5.0, take)]);
    if linear {
        gain.add(2.0, block).add_constant(1.0);
    } else {
        gain.add_product(-5.0, block, take);
    }
    builder.objective(Follower, Sense::Maximize, &gain);
    builder.build().unwrap()
}

#[test]
fn a_game_with_a_product_is_refused_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let error = blocking_game(false).write(folder.path().join("g.mps")).unwrap_err().to_string();
    assert!(error.contains("the follower's objective holds the product `block * take`"), "{error}");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn the_leader_keeps_what_the_follower_cannot_change() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("g.mps");
    Writer::new(Format::Mps).with_minimizing(true).write_game(&blocking_game(true), &path).unwrap();
    assert!(
        describe(&Milp::read(&path).unwrap(), true).starts_with("Minimize +2 block +5 take +1\n")
    );
    assert_eq!(
        std::fs::read_to_string(aux_path(&path)).unwrap(),
        "@NUMVARS\n1\n@NUMCONSTRS\n0\n@VARSBEGIN\ntake -5\n@VARSEND\n@CONSTRSBEGIN\n@CONSTRSEND\n@MPS\ng.mps\n"
    );
}
