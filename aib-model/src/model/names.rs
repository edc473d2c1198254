//! Names, which are two integers until somebody asks for their text.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::key::{Key, KeySet, write_label};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    pub family: u32,
    pub member: u32,
}

/// The indices of a family, without their type.
pub(crate) trait Labels: Any + Send + Sync {
    fn write(&self, member: usize, out: &mut String);
}

impl<K: Key> Labels for KeySet<K> {
    fn write(&self, member: usize, out: &mut String) {
        write_label(self.key(member), out);
    }
}

struct Relabelled<K, F>(Arc<KeySet<K>>, Arc<F>);

impl<K: Key, F: Fn(&K) -> String + Send + Sync + 'static> Labels for Relabelled<K, F> {
    fn write(&self, member: usize, out: &mut String) {
        out.push_str(&self.1(self.0.key(member)));
    }
}

/// What follows a family's stem in its members' names.
#[derive(Clone)]
pub(crate) enum Members {
    /// Nothing: the family has one member.
    Single,
    /// `[label]`.
    Indexed(Arc<dyn Labels>),
    /// The member's number.
    Numbered,
    /// A name that a file gave.
    Listed(Arc<[String]>),
    /// Two names with a dot between them.
    Pairs(Arc<[(Name, Name)]>),
}

#[derive(Clone, Default)]
pub(crate) struct Names {
    families: Vec<(String, Members)>,
    /// By family, the prefixes that it has been given, each with the family that this made.
    derived: Vec<Vec<(&'static str, u32)>>,
}

impl Names {
    /// Adds a family, and returns the name of its first member.
    pub fn add(&mut self, stem: impl Into<String>, members: Members) -> Name {
        self.families.push((stem.into(), members));
        Name { family: self.families.len() as u32 - 1, member: 0 }
    }

    /// Sets the members of a family, and of those that were derived from it.
    pub fn set_members(&mut self, family: u32, members: Members) {
        for (_, derived) in self.derived.get(family as usize).cloned().unwrap_or_default() {
            self.set_members(derived, members.clone());
        }
        self.families[family as usize].1 = members;
    }

    /// `name` with a prefix, such as `dual_cover[7]` from `cover[7]`.
    #[inline]
    pub fn derive(&mut self, prefix: &'static str, name: Name) -> Name {
        let base = name.family as usize;
        self.derived.resize_with(self.derived.len().max(base + 1), Vec::new);
        if let Some(&(_, family)) = self.derived[base].iter().find(|known| known.0 == prefix) {
            return Name { family, ..name };
        }
        let (stem, members) = &self.families[base];
        let family = self.add(format!("{prefix}{stem}"), members.clone()).family;
        self.derived[base].push((prefix, family));
        Name { family, ..name }
    }

    /// The number of families.
    pub fn count(&self) -> usize {
        self.families.len()
    }

    /// Keeps the first `count` families. No name may have been derived since the others came.
    pub fn truncate(&mut self, count: usize) {
        self.families.truncate(count);
    }

    /// What the names of a family start with. It is empty for names from a file.
    pub fn stem(&self, family: u32) -> &str {
        &self.families[family as usize].0
    }

    pub fn write(&self, name: Name, out: &mut String) {
        let (stem, members) = &self.families[name.family as usize];
        let member = name.member as usize;
        out.push_str(stem);
        match members {
            Members::Single => {}
            Members::Indexed(labels) => {
                out.push('[');
                labels.write(member, out);
                out.push(']');
            }
            Members::Numbered => out.push_str(itoa::Buffer::new().format(member)),
            Members::Listed(list) => out.push_str(&list[member]),
            Members::Pairs(pairs) => {
                self.write(pairs[member].0, out);
                out.push('.');
                self.write(pairs[member].1, out);
            }
        }
    }

    pub fn text(&self, name: Name) -> String {
        let mut text = String::new();
        self.write(name, &mut text);
        text
    }

    pub fn relabel<K: Key>(&mut self, label: impl Fn(&K) -> String + Send + Sync + 'static) {
        let label = Arc::new(label);
        for (_, members) in &mut self.families {
            if let Members::Indexed(labels) = members
                && let any = labels.clone() as Arc<dyn Any + Send + Sync>
                && let Ok(keys) = any.downcast::<KeySet<K>>()
            {
                *labels = Arc::new(Relabelled(keys, label.clone()));
            }
        }
    }
}

impl Name {
    /// Another member of the same family.
    pub fn member(self, member: usize) -> Self {
        Self { member: member as u32, ..self }
    }
}

impl fmt::Debug for Names {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.families.iter().map(|(stem, _)| stem)).finish()
    }
}
