//! The statements of the language, and what they build.

use std::collections::HashMap;

use aib_model::{Domain, Milp, Row, Sense, bilevel};

const INF: f64 = f64::INFINITY;

/// A row as `(lower, [(coefficient, name)], upper)`.
fn row(milp: &Milp, row: Row) -> (f64, Vec<(f64, String)>, f64) {
    let (lower, upper) = milp.limits(row);
    (lower, milp.terms(row).map(|(coef, var)| (coef, milp.var_name(var))).collect(), upper)
}

fn terms<const N: usize>(terms: [(f64, &str); N]) -> Vec<(f64, String)> {
    terms.map(|(coef, name)| (coef, name.to_string())).into()
}

#[test]
fn domains() {
    let (low, high) = (-2_i8, [3_u64, 4]);
    let m = bilevel! {
        var a: binary;
        var b: integer;
        var c: continuous;
        var d: free;
        var e[i in 0..2]: low..=high[i] / 2;
        var f: integer -1..;
        var g: ..=0.5;
    }
    .unwrap();
    assert_eq!(
        m.vars().map(|var| m.domain(var)).collect::<Vec<_>>(),
        [
            Domain::BINARY,
            Domain::integer(0.0, INF),
            Domain::continuous(0.0, INF),
            Domain::continuous(-INF, INF),
            Domain::continuous(-2.0, 1.5),
            Domain::continuous(-2.0, 2.0),
            Domain::integer(-1.0, INF),
            Domain::continuous(-INF, 0.5),
        ]
    );
}

#[test]
fn coefficients_of_any_numeric_type_mix_without_casts() {
    let (count, rate, price, on) = (3_usize, 0.5_f32, &-4_i64, true);
    let m = bilevel! {
        var x: free;
        var y: free;
        mixed: count * rate * x - (y + 1) / 4 + on >= price * (x - 2 * y) + sum(i for i in 1..=3);
        minimise -x + count - 5;
    }
    .unwrap();
    assert_eq!(row(&m, m.mixed), (5.25, terms([(5.5, "x"), (-8.25, "y")]), INF));
    assert_eq!((m.sense(), m.objective_constant()), (Sense::Minimize, -2.0));
}

#[test]
fn indices_are_strings_tuples_and_references_with_filters() {
    let cities = vec!["Oslo".to_string(), "São Paulo".to_string()];
    let roads = [("Oslo", "São Paulo", 2.5), ("São Paulo", "Oslo", 4.0)];
    let demand = HashMap::from([("Oslo", 7), ("São Paulo", -7)]);
    let days = 0..3;
    let m = bilevel! {
        var open[city in &cities]: binary;
        var flow[&(from, to, _limit) in &roads, day in days if day != 1]: 0..=_limit;
        /// Doc comments are comments.
        balance[city in &cities]: sum(
            if to == city { flow[from, to, day] } else { -flow[from, to, day] }
            for (from, to, _) in roads for day in days if day != 1
        ) == demand[city.as_str()];
        limit[(from, to, most) in &roads]: flow[from, to, 0] <= most * open["Oslo"];
    }
    .unwrap();
    assert_eq!(m.flow.len(), 4);
    let (lower, balance, upper) = row(&m, m.balance["Oslo"]);
    assert_eq!((lower, upper), (7.0, 7.0));
    assert_eq!(
        balance[1..3],
        terms([(-1.0, "flow[Oslo,São Paulo,2]"), (1.0, "flow[São Paulo,Oslo,0]")])
    );
    assert_eq!(m.row_name(m.limit.iter().next().unwrap().1), "limit[Oslo,São Paulo,2.5]");
}

#[test]
fn ranges_go_either_way_and_a_row_may_share_a_name_with_data() {
    let budget = 9;
    let m = bilevel! {
        var x[i in 0..2, j in 0..2]: continuous;
        budget: 1 <= sum(sum(x[i, j] for j in 0..i) for i in 0..2) + 1 <= budget;
        cost: budget >= x[(0, 1)] >= if budget >= 5 { 2 } else { 3 };
    }
    .unwrap();
    assert_eq!(row(&m, m.budget), (0.0, terms([(1.0, "x[1,0]")]), 8.0));
    assert_eq!(row(&m, m.cost), (2.0, terms([(1.0, "x[0,1]")]), 9.0));
}

#[test]
fn leader_variables_stand_in_the_followers_sides_objective_and_matrix() {
    let game = bilevel! {
        leader {
            var x: integer 0..=3;
            cost 2 * x;
        }
        follower {
            var y: continuous;
            maximize (5 - x) * (y + 1);
            room: y * (1 + x) <= 10 - x, dual <= 5;
        }
    }
    .unwrap();
    let against = game.follower_problem([(game.x, 2.0)]).unwrap();
    assert_eq!(row(&against, game.room), (-INF, terms([(3.0, "y")]), 8.0));
    assert_eq!(against.objective_terms().collect::<Vec<_>>(), [(3.0, game.y)]);
    assert_eq!((against.objective_constant(), game.sense()), (3.0, Sense::Minimize));
}

#[test]
fn mistakes_in_the_data_name_family_and_index() {
    let weights = [1.0, f64::NAN];
    let outside = bilevel! { var x[i in 0..2]: binary; next[i in 0..2]: x[i] <= x[i + 1]; };
    let nan = bilevel! { var x[i in 0..2]: binary; fit[i in 0..2]: weights[i] * x[i] <= 1; };
    let twice = bilevel! { var x[i in [4, 4]]: binary; };
    let empty = bilevel! { var x[i in 0..3]: i..=1; };
    assert_eq!(outside.unwrap_err().to_string(), "in `next[1]`: `x[2]` is outside the family `x`");
    assert_eq!(nan.unwrap_err().to_string(), "in `fit[1]`: the coefficient of `x[1]` is NaN");
    assert_eq!(twice.unwrap_err().to_string(), "in `x[4]`: this index comes twice");
    assert!(empty.unwrap_err().to_string().starts_with("in `x[2]`: no number lies between"));
}
