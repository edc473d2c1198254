//! Seeded mutation fuzzing. `AIB_FUZZ_ROUNDS` asks for a longer run.

use std::panic::{AssertUnwindSafe, catch_unwind};

use aib_model::{Error, Result};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::formats::{GML, GRAPHML, MATRIX, PAJEK};
use super::structured::{DIMACS, GEXF, JSON};
use super::weights_and_defences::net;
use super::*;
use crate::files::{Format, read_defence, read_weights, write_edges, write_weights};
use crate::generate::random_weights;

const PIECES: &str = "\"¦\"\"¦,¦;¦|¦\t¦ ¦\n¦#¦%¦*¦[¦]¦{¦}¦<¦>¦/¦&¦&#1;¦=¦-¦.¦0¦1¦7¦é¦\u{a0}¦\u{feff}¦\u{1b}¦a¦\
                      99999999999999999999¦source¦target¦weight¦label¦node¦graph [¦sep=¦*Matrix\n¦*Vertices";

fn rounds() -> u64 {
    std::env::var("AIB_FUZZ_ROUNDS").map_or(2000, |rounds| rounds.parse().unwrap())
}

fn piece(rng: &mut Pcg64) -> &'static str {
    PIECES.split('¦').collect::<Vec<_>>().choose(rng).unwrap()
}

fn mutated(sample: &str, rng: &mut Pcg64) -> String {
    let mut chars: Vec<char> = sample.chars().collect();
    for _ in 0..rng.random_range(1..5) {
        let start = rng.random_range(0..=chars.len());
        let end = chars.len().min(start + rng.random_range(0..12));
        let (range, new) = match rng.random_range(0..8) {
            0 => (start..chars.len(), Vec::new()),
            1 => (start..end, Vec::new()),
            2 => (start..start, chars[start..end].to_vec()),
            3 => (start..end, piece(rng).chars().collect()),
            _ => (start..start, piece(rng).chars().collect()),
        };
        chars.splice(range, new);
    }
    chars.into_iter().collect()
}

/// No mutant may panic, and a refusal is one line that points into the file.
fn fuzz(samples: &[&str], read: impl Fn(&Text, &mut Pcg64) -> Result<()>) {
    let mut accepted = 0;
    for seed in 0..rounds() {
        let mut rng = Pcg64::seed_from_u64(seed);
        let content = mutated(samples.choose(&mut rng).unwrap(), &mut rng);
        let result = catch_unwind(AssertUnwindSafe(|| read(&text(&*content), &mut rng)));
        match result.unwrap_or_else(|_| panic!("on {content:?}")) {
            Ok(()) => accepted += 1,
            Err(Error::Parse { line, cause, .. }) => {
                let lines = 1..=content.split('\n').count();
                assert!(line.is_none_or(|line| lines.contains(&line)), "{line:?} in {content:?}");
                assert!(!cause.contains(char::is_control), "{cause:?} on {content:?}");
            }
            Err(other) => panic!("{other} on {content:?}"),
        }
    }
    assert!((rounds() / 50..rounds()).contains(&accepted), "{accepted} mutants were accepted");
}

fn assert_round_trip(net: &Network) {
    let parts = |net: &Network| {
        let nodes: Vec<_> = net.nodes().map(|v| (net.label(v).to_owned(), net.weight(v))).collect();
        (nodes, net.edges().collect::<Vec<_>>())
    };
    let net = random_weights(net.clone(), 1);
    let (mut edges, mut weights) = (Vec::new(), Vec::new());
    write_edges(&net, &mut edges).unwrap();
    write_weights(&net, &mut weights).unwrap();
    let (edges, weights) = (text(edges), text(weights));
    let copy = GraphReader::new().with_directed(net.is_directed()).parse(&edges);
    let copy = copy.and_then(|(copy, _)| read_weights(copy, &weights));
    let (copy, _) = copy.unwrap_or_else(|error| panic!("{error} on {edges:?} and {weights:?}"));
    assert_eq!(parts(&copy), parts(&net), "on {edges:?} and {weights:?}");
}

#[test]
fn edge_lists() {
    let samples = [
        "# a remark\nx y\n1 2\n2 3 0.5\n10\t1\n",
        "Title,,\n\nSource,Target,w\n\"a, b\",c,1\nc,\"d\"\"\",2\n",
        "sep=;\na;b;0,5\nb;c;1\n",
        "a b {'w': 1}\n#c #d\nb c\n",
    ];
    fuzz(&samples, |text, rng| {
        let reader = GraphReader::new().with_directed(rng.random());
        let reader = match rng.random_range(0..8) {
            0 => reader.with_header(rng.random()),
            1 => reader.with_delimiter(*[',', ' ', '\t', '1'].choose(rng).unwrap()),
            2 => reader.with_columns("3", "1"),
            3 => reader.with_columns("w", "source"),
            4 => reader.with_edge_probability(*["3", "w"].choose(rng).unwrap()),
            _ => reader,
        };
        reader.with_format(Format::Edges).parse(text).map(|(net, _)| assert_round_trip(&net))
    });
}

#[test]
fn tables_of_any_layout() {
    let samples = [
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "4\n0 1 1 0\n1 0 0 0\n1 0 0 1\n0 0 1 0\n",
        "4 4\n1 2 3 4\n2 3\n3\n4\n",
        "a: b, c\nb: c\n",
        "4 3\n1 2\n2 3\n3 4\n",
        "index,0,1\n0,a,b\n1,b,c\nTotal,,2\n",
        "\"a\" \"b\"\n\"1\" 1 2\n\"2\" 1 3\n",
        "4 3\n2 3 4\n1\n1\n1\n",
    ];
    fuzz(&samples, |text, rng| {
        let reader = match rng.random_range(0..8) {
            0 => GraphReader::new().with_format(Format::Matrix),
            1 => GraphReader::new().with_format(Format::AdjacencyList),
            2 => GraphReader::new().with_header(rng.random()),
            _ => GraphReader::new(),
        };
        match reader.parse(text) {
            // A mutant may open like a format that takes no header.
            Err(Error::Invalid(_)) => Ok(()),
            read => read.map(|(net, _)| assert_round_trip(&net)),
        }
    });
}

#[test]
fn other_graph_formats() {
    let array = "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n1\n";
    for (format, samples) in [
        (Format::Gml, &[GML][..]),
        (Format::GraphMl, &[GRAPHML]),
        (Format::Pajek, &[PAJEK, "*Vertices 2\n*Matrix\n0 1\n1 0\n"]),
        (Format::MatrixMarket, &[MATRIX, array]),
        (Format::Dimacs, &[DIMACS]),
        (Format::Gexf, &[GEXF]),
        (Format::Json, &[JSON]),
    ] {
        fuzz(samples, |text, rng| {
            let reader = GraphReader::new();
            let reader = if rng.random() { reader.with_format(format) } else { reader };
            let reader = match rng.random_range(0..4) {
                0 => reader.with_edge_probability(*["3", "weight"].choose(rng).unwrap()),
                _ => reader,
            };
            reader.parse(text).map(drop)
        });
    }
}

#[test]
fn weights_and_defences() {
    let net = net();
    let weights = ["Title\nlabel,weight\n7,0.5\n\"Ann Lee\",2\n", "Bo 1,5\nAnn Lee 2\n"];
    fuzz(&weights, |text, _| read_weights(net.clone(), text).map(drop));
    let json = r#"{"blocked": ["Bo", 7], "blocked_edges": [["7", "Bo"]]}"#;
    fuzz(&[json, "node;why\nBo;hub\n7;\n", "Ann Lee\n7\n"], |text, _| {
        read_defence(&net, text)?.mask(&net).map(drop)
    });
}

#[test]
fn any_labels_are_written_so_that_they_read_back() {
    for seed in 0..rounds() {
        let mut rng = Pcg64::seed_from_u64(seed);
        let mut label = || (0..rng.random_range(1..4)).map(|_| piece(&mut rng)).collect::<String>();
        let quoted: Vec<_> = (0..4).map(|_| label().replace('"', "\"\"")).collect();
        let mut end = || quoted.choose(&mut rng).unwrap();
        let rows: Vec<_> = (0..3).map(|_| format!("\"{}\",\"{}\"", end(), end())).collect();
        let reader =
            GraphReader::new().with_format(Format::Csv).with_delimiter(',').with_header(false);
        assert_round_trip(
            &reader.with_directed(seed % 2 == 0).parse(&text(rows.join("\n"))).unwrap().0,
        );
    }
}
