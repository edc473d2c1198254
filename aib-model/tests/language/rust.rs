//! The macro among the rest of Rust: data of every shape, generics, `?` and other macros.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::num::ParseIntError;

use aib_model::{Key, Milp, Vars, bilevel};
use petgraph::graph::UnGraph;
use petgraph::visit::EdgeRef;

/// The objective and the rows as they print, without the domains.
#[track_caller]
fn reads(milp: &Milp, expected: &[&str]) {
    let text = milp.to_string();
    assert_eq!(text.lines().take(1 + milp.rows().len()).collect::<Vec<_>>(), expected);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Shift {
    Day,
    Night,
}

/// Not `Clone`, so that the macro may only borrow it.
struct Worker {
    name: String,
    wage: f32,
}

struct Plant {
    workers: Vec<Worker>,
    shifts: [Shift; 2],
    need: HashMap<Shift, u8>,
}

impl Plant {
    const NIGHT_BONUS: u32 = 2;

    fn roster(&self) -> aib_model::Result<(Milp, Vars<(String, Shift)>)> {
        let m = bilevel! {
            var works[Worker { name, .. } in &self.workers, shift in self.shifts]: binary;
            minimize sum(
                (w.wage + match shift { Shift::Day => 0, Shift::Night => Self::NIGHT_BONUS })
                    * works[w.name, shift]
                for w in &self.workers for shift in self.shifts
            );
            staffed[shift in self.shifts]:
                sum(works[&w.name, shift] for w in &self.workers) >= self.need[&shift];
            rested: works["Ann", Shift::Night] == 0;
        }?;
        Ok((m.model, m.works))
    }
}

#[test]
fn structs_enums_and_fields_of_self_are_data() {
    let (milp, works) = Plant {
        workers: vec![Worker { name: "Ann".into(), wage: 1.5 }],
        shifts: [Shift::Day, Shift::Night],
        need: HashMap::from([(Shift::Day, 1), (Shift::Night, 0)]),
    }
    .roster()
    .unwrap();
    reads(
        &milp,
        &[
            "minimize 1.5 works[Ann,Day] + 3.5 works[Ann,Night]",
            "staffed[Day]: works[Ann,Day] >= 1",
            "staffed[Night]: works[Ann,Night] >= 0",
            "rested: works[Ann,Night] == 0",
        ],
    );
    assert_eq!(milp.var_name(works[("Ann", Shift::Night)]), "works[Ann,Night]");
}

#[test]
fn maps_and_sets_give_indices_and_coefficients() {
    let stock = BTreeMap::from([("nut".to_string(), 4_u64), ("bolt".into(), 9)]);
    let links = BTreeMap::from([(("nut", "bolt"), 0.5)]);
    let (banned, price) = (BTreeSet::from(["nut"]), HashMap::from([("bolt", 3)]));
    let m = bilevel! {
        var sell[(part, _most) in &stock]: 0..=_most;
        var pair[link in links.keys()]: binary;
        maximize sum(
            p * sell[part] for part in stock.keys() if let Some(p) = price.get(part.as_str())
        );
        ban[part in &banned]: sell[part] == 0;
        both[((a, b), _share) in &links]: pair[a, b] <= _share * sell[b];
    }
    .unwrap();
    reads(
        &m,
        &[
            "maximize 3 sell[bolt]",
            "ban[nut]: sell[nut] == 0",
            "both[nut,bolt]: -0.5 sell[bolt] + pair[nut,bolt] <= 0",
        ],
    );
    assert_eq!(m.domain(m.sell["bolt"]).upper, 9.0);
}

#[test]
fn a_tuple_is_one_index_or_several() {
    let edges = vec![(1_u8, 2_u8)];
    let m = bilevel! {
        var x[e in &edges]: integer ..;
        var y[(u, v) in &edges]: integer ..=4;
        var z[e in &edges, t in 0..1]: 1..;
        whole[e in &edges]: x[e] + y[e] - z[e, 0] <= 1;
        parts[(u, v) in &edges]: x[u, v] + y[u, v] <= z[(u, v), 0] + if *u > 1 { 5 } - -1 * 1;
    }
    .unwrap();
    let row = "[1,2]: x[1,2] + y[1,2] - z[1,2,0] <= 1";
    reads(&m, &["minimize 0", &format!("whole{row}"), &format!("parts{row}")]);
}

#[test]
fn petgraph_ids_are_indices() {
    let graph = UnGraph::<(), u16>::from_edges([(0, 1, 7), (1, 2, 8)]);
    let m = bilevel! {
        var take[e in graph.edge_indices()]: binary;
        maximize sum(e.weight() * take[e.id()] for e in graph.edge_references());
        once[v in graph.node_indices() if graph.edges(v).count() > 1]:
            sum(take[e.id()] for e in graph.edges(v)) <= 1;
    }
    .unwrap();
    reads(&m, &["maximize 7 take[0] + 8 take[1]", "once[1]: take[0] + take[1] <= 1"]);
}

#[test]
fn iterator_adaptors_and_closures_work_in_loops_and_coefficients() {
    let (weights, next): (Vec<f64>, Vec<usize>) = (vec![2.0, 4.0], vec![1, 0]);
    let square = |i: usize| weights[i] * weights[i];
    let m = bilevel! {
        var x[(i, _w) in weights.iter().enumerate()]: 0..=_w;
        maximize sum(w * x[i] for (w, i) in weights.iter().zip(&next));
        ring[i in 0..2]: square(i) * x[next[i]] <= weights.iter().map(|x| x + 1.0).sum::<f64>();
        steps: sum(x[pair[0]] - x[pair[1]] for pair in next.windows(2)) >= -(7 % 4);
        listed: sum(weights[(i + 1) % 2] * x[i] for i in [0, 1] for _ in 0..2) <= 1 / 2;
    }
    .unwrap();
    reads(
        &m,
        &[
            "maximize 4 x[0] + 2 x[1]",
            "ring[0]: 4 x[1] <= 8",
            "ring[1]: 16 x[0] <= 8",
            "steps: -x[0] + x[1] >= -3",
            "listed: 8 x[0] + 4 x[1] <= 0.5",
        ],
    );
}

#[test]
fn a_question_mark_leaves_the_users_function() {
    fn capped(text: &str) -> Result<Milp, ParseIntError> {
        Ok(bilevel! { var x: free; cap: x <= text.parse::<u8>()?; }.unwrap().model)
    }
    reads(&capped("7").unwrap(), &["minimize 0", "cap: x <= 7"]);
    assert!(capped("seven").is_err());
}

#[test]
fn indices_and_coefficients_may_be_generic() {
    fn best<K: Key, W: Copy + Into<f64>>(items: &[(K, W)]) -> (Milp, Vars<K>) {
        let m = bilevel! {
            var x[(key, _) in items]: binary;
            maximize sum(worth * x[key] for (key, worth) in items);
            first: x[items[0].0] <= items[0].1;
        }
        .unwrap();
        (m.model, m.x)
    }
    let (milp, x) = best(&[('a', 2_u8), ('b', 3)]);
    reads(&milp, &["maximize 2 x[a] + 3 x[b]", "first: x[a] <= 2"]);
    assert_eq!(milp.var_name(x['b']), "x[b]");
}

#[test]
fn other_macros_can_fill_in_a_model() {
    macro_rules! sized {
        ($x:ident in $set:expr, $domain:expr, $coef:expr, $($name:ident: $row:expr),*) => {
            bilevel! {
                var $x[i in $set]: $domain;
                maximize sum($coef * $x[i] for i in $set);
                $($name: $row;)*
            }
        };
    }
    let set = 0..2;
    let m = sized!(y in set, 0..=5, 1 + 2, order: y[0] <= y[1], cap: 2 * y[1] == 3).unwrap();
    reads(&m, &["maximize 3 y[0] + 3 y[1]", "order: y[0] - y[1] <= 0", "cap: 2 y[1] == 3"]);
    assert_eq!(m.domain(m.y[1]).upper, 5.0);
}

#[test]
fn families_and_whole_models_may_be_empty() {
    let none: &[u8] = &[];
    let m = bilevel! {
        var x[i in none]: binary;
        each[i in none]: x[i] <= 1;
        all: sum(x[i] for i in none) <= 1;
    }
    .unwrap();
    assert!(m.x.is_empty() && m.each.is_empty());
    assert_eq!(m.to_string(), "minimize 0\nall: 0 <= 1\n");
    assert_eq!(bilevel! {}.unwrap().vars().len(), 0);
}

#[test]
fn the_users_names_meet_neither_the_expansions_nor_the_keywords() {
    struct Declared(u8);
    let (builder, expr, scale, key, total, family, row, cost) = (1, 2, 3, 4, 5, 6, 7, 8);
    let m = bilevel! {
        var r#in[i in key..total]: integer cost..;
        var M: binary;
        minimize cost * M + Declared(9).0;
        var: scale * r#in[key] >= sum(builder + expr for _ in family..row);
        minimize: M <= cost;
    }
    .unwrap();
    reads(&m, &["minimize 8 M + 9", "var: 3 in[4] >= 3", "minimize: M <= 8"]);
}
