//! A map whose copies share all that they have in common.
//!
//! Inference copies what it knows at every branch, and compares the copies where the branches
//! meet. Here both cost only as much as the branches have changed.

use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub(super) struct Trie<V> {
    root: Link<V>,
}

type Link<V> = Option<Rc<Entry<V>>>;

/// The way to an entry is spelled by the low bits of its key.
#[derive(Clone, Debug)]
struct Entry<V> {
    key: usize,
    value: V,
    children: [Link<V>; 2],
}

impl<V: Clone + PartialEq> Trie<V> {
    pub fn get(&self, key: usize) -> Option<&V> {
        let mut entry = self.root.as_ref()?;
        let mut way = key;
        while entry.key != key {
            entry = entry.children[way & 1].as_ref()?;
            way >>= 1;
        }
        Some(&entry.value)
    }

    pub fn insert(&mut self, key: usize, value: V) {
        let mut link = &mut self.root;
        let mut way = key;
        while let Some(shared) = link {
            let entry = Rc::make_mut(shared);
            if entry.key == key {
                entry.value = value;
                return;
            }
            link = &mut entry.children[way & 1];
            way >>= 1;
        }
        *link = Some(Rc::new(Entry {
            key,
            value,
            children: [None, None],
        }));
    }

    /// Every key at which the two differ, and perhaps some others.
    pub fn differences(&self, other: &Self) -> Vec<usize> {
        let mut keys = Vec::new();
        compare(self.root.as_deref(), other.root.as_deref(), &mut keys);
        keys
    }
}

fn compare<V: PartialEq>(left: Option<&Entry<V>>, right: Option<&Entry<V>>, keys: &mut Vec<usize>) {
    match (left, right) {
        (None, None) => return,
        (Some(left), Some(right)) if std::ptr::eq(left, right) => return,
        (Some(left), Some(right)) if left.key == right.key => {
            if left.value != right.value {
                keys.push(left.key);
            }
        }
        _ => keys.extend(left.into_iter().chain(right).map(|entry| entry.key)),
    }
    for side in 0..2 {
        let [left, right] = [left, right].map(|entry| entry?.children[side].as_deref());
        compare(left, right, keys);
    }
}

#[cfg(test)]
mod tests {
    use super::Trie;

    fn squares(keys: impl Iterator<Item = usize>) -> Trie<usize> {
        let mut trie = Trie::default();
        for key in keys {
            trie.insert(key, key * key);
        }
        trie
    }

    #[test]
    fn a_copy_differs_only_where_it_is_changed() {
        let original = squares(0..1000);
        let mut copy = original.clone();
        copy.insert(500, 1);
        copy.insert(2000, 2);
        let mut keys = original.differences(&copy);
        keys.sort();
        assert_eq!(keys, [500, 2000]);
        assert_eq!(original.get(500), Some(&250_000));
        assert_eq!(original.get(2000), None);
        assert_eq!(copy.get(500), Some(&1));
    }

    #[test]
    fn differences_are_found_whatever_the_order_of_insertion() {
        let keys = squares(0..100).differences(&squares((10..110).rev()));
        assert!((0..10).chain(100..110).all(|key| keys.contains(&key)));
    }
}
