//! Solvers for `aib-model`.
