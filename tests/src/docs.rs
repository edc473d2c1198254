//! The manual's pages, whose Rust code runs as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {
        #[cfg(test)]
        const PAGES: &[&str] = &[$($path),*];
        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../../", $path))]
            mod $name {}
        )*
    };
}

pages! {
    readme: "README.md",
    gallery: "docs/gallery.md",
    language: "docs/language.md",
    methods: "docs/methods.md",
    passes: "docs/passes.md",
    three_levels: "docs/three-levels.md",
    tutorial: "docs/tutorial.md",
}

#[test]
fn every_page_with_rust_code_is_listed() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs")).unwrap() {
        let path = entry.unwrap().path();
        if std::fs::read_to_string(&path).is_ok_and(|text| text.contains("```rust")) {
            assert!(PAGES.iter().any(|page| path.ends_with(page)), "add {path:?} to the list");
        }
    }
}
