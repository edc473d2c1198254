//! Looking at raw tokens, for the parts of the language that are not Rust.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

pub fn as_group(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// Whether `tokens` starts with the operator `text`.
pub fn starts_with(tokens: &[TokenTree], text: &str) -> bool {
    text.chars().enumerate().all(|(at, c)| {
        matches!(tokens.get(at), Some(TokenTree::Punct(punct))
            if punct.as_char() == c && (at + 1 == text.len() || punct.spacing() == Spacing::Joint))
    })
}

/// Whether `tokens` starts with a colon that is not half of `::`.
pub fn starts_with_colon(tokens: &[TokenTree]) -> bool {
    starts_with(tokens, ":") && !starts_with(tokens, "::")
}

/// The positions of the tokens that lie outside the conditions of `if`.
pub fn outside_conditions(tokens: &[TokenTree]) -> impl Iterator<Item = usize> {
    let mut inside = false;
    (0..tokens.len()).filter(move |&at| {
        let token = &tokens[at];
        inside = is_word(token, "if") || (inside && as_group(token, Delimiter::Brace).is_none());
        !inside
    })
}

/// Opens the invisible group in which `macro_rules!` hands on an `$expr`.
pub fn ungrouped(tokens: &[TokenTree]) -> Vec<TokenTree> {
    match tokens {
        [TokenTree::Group(only)] if only.delimiter() == Delimiter::None => {
            ungrouped(&listed(only.stream()))
        }
        _ => tokens.to_vec(),
    }
}

pub fn listed(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

pub fn error<T>(at: Span, message: impl std::fmt::Display) -> syn::Result<T> {
    Err(syn::Error::new(at, message))
}
