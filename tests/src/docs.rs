//! The manual's pages, whose Rust code runs as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    gallery: "docs/gallery.md",
    general_methods: "docs/general-methods.md",
    language: "docs/language.md",
    tutorial: "docs/tutorial.md",
}
