use aib_model::bilevel;

fn undeclared_variable() {
    let _ = bilevel! { var x: binary; both: x + y <= 1; };
}

fn wrong_index_type(n: usize) {
    let _ = bilevel! { var x[i in 0..n]: binary; maximize x["first"]; };
}

fn one_index_of_two(n: usize) {
    let _ = bilevel! { var x[i in 0..n, j in 0..n]: binary; maximize x[n]; };
}

fn coefficient_that_is_no_number(price: &str) {
    let _ = bilevel! { var x: binary; maximize price * x; };
}

fn list_that_a_loop_would_use_up(list: Vec<std::sync::Mutex<u8>>) {
    let _ = bilevel! { var x: binary; maximize sum(x for _ in list); };
}

fn main() {}
