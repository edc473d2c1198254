//! The indices of a family: how they are stored, found and shown.

use std::any::Any;
use std::fmt::{Debug, Write};
use std::hash::{Hash, Hasher};

use indexmap::IndexSet;

/// A type that can index a family: integers, strings, tuples, graph nodes, your own enums.
///
/// Names show an index as `Debug` does, without quotes and wrappers: `NodeIndex(3)` reads `3`.
pub trait Key: Clone + Debug + Eq + Hash + Send + Sync + 'static {}

impl<K: Clone + Debug + Eq + Hash + Send + Sync + 'static> Key for K {}

/// What can stand for an index of type `K` in a look-up: `K`, `&K`, and `&str` for `String`.
pub trait AsKey<K> {
    /// The index.
    fn into_key(self) -> K;
}

impl<K> AsKey<K> for K {
    fn into_key(self) -> K {
        self
    }
}

impl<K: Clone> AsKey<K> for &K {
    fn into_key(self) -> K {
        self.clone()
    }
}

macro_rules! text_as_key {
    ($([$($generic:ident)?] $from:ty => $to:ty, |$value:pat_param| $key:expr;)*) => {$(
        impl<$($generic)?> AsKey<$to> for $from {
            fn into_key(self) -> $to {
                let $value = self;
                $key
            }
        }
    )*};
}

text_as_key! {
    [] &str => String, |a| a.into();
    [] &&str => String, |&a| a.into();
    [] (&str, &str) => (String, String), |(a, b)| (a.into(), b.into());
    [T] (&str, T) => (String, T), |(a, b)| (a.into(), b);
    [T] (T, &str) => (T, String), |(a, b)| (a, b.into());
}

/// Distinct keys in the order of their arrival.
pub(crate) enum KeySet<K> {
    /// Keys that count up from `first`, as ranges and graph nodes do, need no table.
    Counting {
        first: u64,
        keys: Vec<K>,
    },
    Hashed(IndexSet<K, foldhash::fast::RandomState>),
}

impl<K: Key> KeySet<K> {
    pub fn new() -> Self {
        Self::Counting { first: 0, keys: Vec::new() }
    }

    /// Adds a key, or gives it back if it is there already.
    pub fn insert(&mut self, key: K) -> Result<(), K> {
        match self {
            Self::Counting { first, keys } => {
                let ordinal = ordinal(&key);
                if keys.is_empty() {
                    *first = ordinal;
                }
                if ordinal.wrapping_sub(*first) == keys.len() as u64 {
                    keys.push(key);
                    return Ok(());
                }
                *self = Self::Hashed(std::mem::take(keys).into_iter().collect());
                self.insert(key)
            }
            Self::Hashed(keys) => keys.replace(key).map_or(Ok(()), Err),
        }
    }

    #[inline]
    pub fn position(&self, key: &K) -> Option<usize> {
        match self {
            Self::Counting { first, keys } => {
                let at = ordinal(key).wrapping_sub(*first) as usize;
                (keys.get(at)? == key).then_some(at)
            }
            Self::Hashed(keys) => keys.get_index_of(key),
        }
    }

    pub fn key(&self, position: usize) -> &K {
        match self {
            Self::Counting { keys, .. } => &keys[position],
            Self::Hashed(keys) => &keys[position],
        }
    }
}

/// The last number that a key feeds to a hasher. Equal keys have equal ordinals.
#[inline]
fn ordinal<K: Hash>(key: &K) -> u64 {
    struct Last(u64);
    impl Hasher for Last {
        fn finish(&self) -> u64 {
            self.0
        }
        fn write(&mut self, _: &[u8]) {}
        fn write_u32(&mut self, number: u32) {
            self.0 = number.into();
        }
        fn write_u64(&mut self, number: u64) {
            self.0 = number;
        }
        fn write_usize(&mut self, number: usize) {
            self.0 = number as u64;
        }
    }
    let mut last = Last(0);
    key.hash(&mut last);
    last.0
}

/// Appends a key's `Debug` text without quotes, spaces, wrappers and the parentheses of tuples.
pub(crate) fn write_label<K: Key>(key: &K, out: &mut String) {
    if let Some(text) = (key as &dyn Any).downcast_ref::<String>() {
        return out.push_str(text);
    }
    let mut debug = String::new();
    write!(debug, "{key:?}").expect("writing to a string succeeds");
    let (mut chars, mut word, mut kept) = (debug.chars(), out.len(), Vec::new());
    while let Some(c) = chars.next() {
        match c {
            '"' | '\'' => write_unquoted(&mut chars, c, out),
            '(' => {
                // An enum's variant tells keys apart, so only graph libraries' wrappers go.
                let keep = out.len() > word && !out.ends_with("Index");
                if keep {
                    out.push(c)
                } else {
                    out.truncate(word)
                }
                kept.push(keep);
            }
            ')' if kept.pop() == Some(false) => {}
            ' ' => {}
            _ => out.push(c),
        }
        if !c.is_alphanumeric() {
            word = out.len();
        }
    }
}

/// Undoes the escapes of `Debug`, up to the closing quote.
fn write_unquoted(chars: &mut std::str::Chars<'_>, quote: char, out: &mut String) {
    while let Some(c) = chars.next().filter(|&c| c != quote) {
        out.extend(match (c, if c == '\\' { chars.next() } else { None }) {
            (_, None) => Some(c),
            (_, Some('n')) => Some('\n'),
            (_, Some('r')) => Some('\r'),
            (_, Some('t')) => Some('\t'),
            (_, Some('0')) => Some('\0'),
            (_, Some('u')) => {
                let digits: String = chars.by_ref().skip(1).take_while(|&c| c != '}').collect();
                u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32)
            }
            (_, escaped) => escaped,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn label(key: impl Key) -> String {
        let mut out = String::new();
        write_label(&key, &mut out);
        out
    }

    #[test]
    fn labels_lose_quotes_and_wrappers_but_not_variants() {
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        struct NodeIndex(u32);
        assert_eq!(label((NodeIndex(3), NodeIndex(4))), "3,4");
        assert_eq!(label(("New \"York\" (e\u{301})", 'x', -2)), "New \"York\" (e\u{301}),x,-2");
        assert_eq!(label((Some(1), None::<u8>)), "Some(1),None");
    }

    #[test]
    fn keys_are_found_whether_or_not_they_count_up() {
        for list in [vec![5, 6, 7], vec![5, 6, 2], vec![-1, 0, 1]] {
            let mut keys = KeySet::<i32>::new();
            list.iter().for_each(|&key| keys.insert(key).unwrap());
            assert_eq!(
                list.iter().flat_map(|key| keys.position(key)).collect::<Vec<_>>(),
                [0, 1, 2]
            );
            assert_eq!(keys.position(&9), None);
            assert_eq!(keys.insert(list[1]), Err(list[1]));
        }
    }
}
