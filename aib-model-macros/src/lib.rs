//! The `bilevel!` macro of aib. Use it through `aib_model`, which documents the language.

mod ast;
mod expand;
mod math;
mod parse;
mod tokens;
mod valid;

/// The macro expands to calls of `aib_model::Builder`.
#[proc_macro]
pub fn bilevel(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expansion = parse::model(input.into())
        .and_then(|model| valid::check(&model).map(|()| expand::model(&model)));
    // One error alone is an expression of any type, so the code that uses the model stays quiet.
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}
