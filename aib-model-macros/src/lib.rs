//! The `bilevel!` macro. Use it through `aib-model`.
