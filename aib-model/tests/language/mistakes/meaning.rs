use aib_model::bilevel;

fn main() {
    // What is not linear.
    let _ = bilevel! { var x: binary; var y: binary; both: x * (1 - y) <= 0; };
    let _ = bilevel! { var x: 1..=2; minimize 1 / x; };
    let _ = bilevel! { var x: free; minimize x.abs(); };
    let _ = bilevel! { var x[i in 0..2]: binary; minimize (0..2).map(|i| x[i]).sum(); };

    // The wrong number of indices.
    let _ = bilevel! { var x: binary; maximize x[0]; };
    let _ = bilevel! { var x[i in 0..2]: binary; maximize x; };
    let _ = bilevel! { var x[i in 0..2, j in 0..2]: binary; maximize x[0, 0, 0]; };
    let _ = bilevel! { var x[i in 0..2, j in 0..2]: binary; maximize x[0][0]; };
    let _ = bilevel! { var x[i in 0..2, j in 0..2]: binary; maximize z[0, 0]; };

    // A variable where only data can stand.
    let _ = bilevel! { var x: binary; var y: 0..=x; };
    let _ = bilevel! { var x: binary; var y: free; range: 0 <= y <= x; };
    let _ = bilevel! { var x: binary; maximize if x > 0 { 1 } else { 2 }; };
    let _ = bilevel! { var x[i in 0..2]: binary; maximize sum(1 for i in 0..2 if x[i] > 0); };
    let _ = bilevel! { var n: integer; var x[i in 0..n]: binary; };
    let _ = bilevel! { var n: integer; var x[i in 0..2]: binary; maximize x[n]; };

    // Names.
    let _ = bilevel! { var x: binary; var x: free; };
    let _ = bilevel! { var x: binary; x: x <= 1; };
    let _ = bilevel! { var model: binary; };
    let _ = bilevel! { var i: binary; var x[i in 0..2]: binary; };

    // Objectives and duals.
    let _ = bilevel! { leader { var x: binary; } follower { var y: binary; } };
    let _ = bilevel! { var x: binary; minimize x; maximize x; };
    let _ = bilevel! { leader {} follower { var y: binary; cost y; } };
    let _ = bilevel! { var x: binary; most: x <= 1, dual <= 5; };
}
