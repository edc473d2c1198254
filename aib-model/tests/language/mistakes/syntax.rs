use aib_model::bilevel;

fn main() {
    // A missing `;` before a variable, a row, an objective and a cost.
    let _ = bilevel! { var x: binary var y: binary; };
    let _ = bilevel! { var x: binary; low: x >= 0 high: x <= 1; };
    let _ = bilevel! { var x: binary maximize x; };
    let _ = bilevel! { leader { var x: binary cost x; } follower { maximize x; } };

    // Signs.
    let _ = bilevel! { var x: free; strict: x < 1; };
    let _ = bilevel! { var x: free; assigned: x = 1; };
    let _ = bilevel! { var x: free; unequal: x != 1; };
    let _ = bilevel! { var x: free; signless: x + 1; };
    let _ = bilevel! { var x: free; mixed: 0 <= x >= 1; };
    let _ = bilevel! { var x: free; unfinished: x <= 1 +; };
    let _ = bilevel! { var x: free; minimize x >= 0; };

    // A row without a name, and a word that the language lacks.
    let _ = bilevel! { var x: free; x <= 1; };
    let _ = bilevel! { var x: free; max x; };

    // Domains.
    let _ = bilevel! { var x; };
    let _ = bilevel! { var x: bool; };
    let _ = bilevel! { var x: integer 0..5; };

    // Indices.
    let _ = bilevel! { var x[0..3]: binary; };
    let _ = bilevel! { var x[_ in 0..3]: binary; };
    let _ = bilevel! { var x[i in 0..3]: binary; maximize sum(x); };

    // Blocks.
    let _ = bilevel! { follower { maximize 1; } leader {} };
    let _ = bilevel! { leader { var x: binary; } };
}
