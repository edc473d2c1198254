//! Handles to variables and rows, alone and in indexed families.

use std::fmt;
use std::ops::Index;
use std::sync::Arc;

use super::key::{AsKey, Key, KeySet, write_label};
use crate::{Error, Result};

/// A variable. It belongs to the model that made it, and to models that keep its handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

/// A row. It belongs to the model that made it, and to models that keep its handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Row(u32);

impl Var {
    /// The variable at a position, for a front end that keeps handles of its own.
    #[doc(hidden)]
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// The variable's position in its model, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Row {
    /// The row at a position, for a front end that keeps handles of its own.
    #[doc(hidden)]
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// The row's position in its model, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Variables indexed by `K`.
pub type Vars<K> = Family<K, Var>;
/// Rows indexed by `K`.
pub type Rows<K> = Family<K, Row>;

/// Variables or rows that share a name. Clones are cheap.
///
/// `family[key]` panics on an index outside the family, as a map does; [`get`](Self::get) does not.
#[derive(Clone)]
pub struct Family<K, H> {
    pub(super) name: Arc<str>,
    pub(super) keys: Arc<KeySet<K>>,
    pub(super) handles: Arc<[H]>,
}

impl<K: Key, H: Copy> Family<K, H> {
    /// The member at `key`.
    pub fn get(&self, key: impl AsKey<K>) -> Result<H> {
        let key = key.into_key();
        let missing = || Error::Model { place: self.name.to_string(), cause: self.missing(&key) };
        self.find(&key).copied().ok_or_else(missing)
    }

    /// The indices with their members, in the order of declaration.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&K, H)> + Clone {
        self.handles.iter().enumerate().map(|(at, &handle)| (self.keys.key(at), handle))
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.handles.len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.handles.is_empty()
    }

    #[inline]
    pub(crate) fn find(&self, key: &K) -> Option<&H> {
        self.keys.position(key).map(|at| &self.handles[at])
    }

    #[cold]
    pub(crate) fn missing(&self, key: &K) -> String {
        let mut label = String::new();
        write_label(key, &mut label);
        format!("`{name}[{label}]` is outside the family `{name}`", name = self.name)
    }
}

impl<K: Key, H: Copy, Q: AsKey<K>> Index<Q> for Family<K, H> {
    type Output = H;

    #[track_caller]
    fn index(&self, key: Q) -> &H {
        let key = key.into_key();
        match self.find(&key) {
            Some(handle) => handle,
            None => panic!("{}", self.missing(&key)),
        }
    }
}

impl<K, H> fmt::Debug for Family<K, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{} members]", self.name, self.handles.len())
    }
}
