//! What operations do to the sites of containers, and the types that they give.

use foldhash::HashMap;

use crate::translate::portable::{Action, Key, Kinds, Op, Site, Traits, Type, reachable};

/// The script's node that leads to an allocation, and the node that allocates.
type Origin = (usize, usize);

#[derive(Default)]
pub(super) struct Heap {
    pub sites: Vec<Site>,
    pub changed: bool,
    by_origin: HashMap<Origin, usize>,
}

impl Heap {
    fn allocate(&mut self, origin: Origin, shape: Option<Vec<Key>>) -> usize {
        let site = *self.by_origin.entry(origin).or_insert_with(|| {
            self.sites.push(Site::new(shape.clone()));
            self.sites.len() - 1
        });
        if self.sites[site].shape.is_some() && self.sites[site].shape != shape {
            self.sites[site].shape = None;
            self.changed = true;
        }
        site
    }

    fn store(&mut self, site: usize, key: Option<Key>, value: &Type) {
        self.changed |= self.sites[site].store(key, &value.widened());
    }

    fn store_entry(&mut self, site: usize, key: &Type, value: &Type) {
        self.changed |= self.sites[site].keys.join(&key.widened());
        self.store(site, Key::of(key), value);
    }

    fn mark(&mut self, site: usize, flag: fn(&mut Site) -> &mut bool) {
        self.changed |= !std::mem::replace(flag(&mut self.sites[site]), true);
    }

    pub fn list_literal(&mut self, origin: Origin, items: &[Type]) -> Type {
        let position = |index| Key::Int(Kinds::INT, index as i64);
        let site = self.allocate(origin, Some((0..items.len()).map(position).collect()));
        for (index, item) in items.iter().enumerate() {
            self.store(site, Some(position(index)), item);
        }
        Type::originating(Kinds::LIST, site)
    }

    pub fn map_literal(&mut self, origin: Origin, parts: &[Type]) -> Type {
        let site = self.allocate(origin, parts.iter().step_by(2).map(Key::of).collect());
        for entry in parts.chunks(2) {
            self.store_entry(site, &entry[0], &entry[1]);
        }
        Type::originating(Kinds::MAP, site)
    }

    fn list_of(&mut self, origin: Origin, item: &Type) -> Type {
        let site = self.allocate(origin, None);
        self.store(site, None, item);
        Type::originating(Kinds::LIST, site)
    }

    /// The union of something about each site of this kind that a container may come from.
    fn gather(&self, container: &Type, kind: Kinds, part: impl Fn(&Site) -> Type) -> Type {
        let sites = container.origins_of(kind.family());
        sites.map(|site| part(&self.sites[site])).collect()
    }

    pub fn items(&self, list: &Type) -> Type {
        self.gather(list, Kinds::LIST, |site| site.items.clone())
    }

    /// The type of an operation that has to do with containers.
    pub fn apply(&mut self, origin: Origin, op: Op, operands: &[Type]) -> Option<Type> {
        let nil = Type::from(Kinds::NIL);
        if let (Some(container), Some(key)) = (op.container(), op.key()) {
            for site in operands[container].origins_of(Kinds::MAP.family()) {
                self.sites[site].asked.join(&operands[key].widened());
            }
        }
        if let Action::Changes(container) = op.action() {
            self.change(op, &operands[container], operands);
            let taken = matches!(op, Op::Pop | Op::Shift);
            return Some(if taken {
                self.items(&operands[0]).union(&nil)
            } else {
                nil
            });
        }
        let first = operands.first()?;
        let position = operands.get(1).and_then(Key::position);
        let key = operands.get(1).and_then(Key::of);
        let position = position.as_ref();
        let key = key.as_ref();
        let size = |site: &Site| match &site.shape {
            Some(shape) if !site.reshaped => Type::int(shape.len() as i64),
            _ => Type::natural(),
        };
        let or_nil = |present, ty: Type| if present { ty } else { ty.union(&nil) };
        Some(match op {
            Op::Filled => self.list_of(origin, &operands[1]),
            Op::Split => self.list_of(
                origin,
                &Type::with_traits(Kinds::STR, first.traits | Traits::EMPTY),
            ),
            Op::Characters => self.list_of(origin, &Type::with_traits(Kinds::STR, first.traits)),
            Op::Keys | Op::SortedKeys => {
                let keys = self.gather(first, Kinds::MAP, |site| site.keys.clone());
                self.list_of(origin, &keys)
            }
            Op::Copy => first.clone(),
            Op::Count => self.gather(first, Kinds::LIST, size),
            Op::Size => self.gather(first, Kinds::MAP, size),
            Op::Item => self.gather(first, Kinds::LIST, |site| site.item(position)),
            Op::ItemOrNil => self.gather(first, Kinds::LIST, |site| {
                or_nil(site.always_has(position), site.item(position))
            }),
            Op::Entry => self.gather(first, Kinds::MAP, |site| site.at(key)),
            Op::Lookup => self.gather(first, Kinds::MAP, |site| {
                or_nil(site.always_has(key), site.at(key))
            }),
            Op::Has => self.gather(first, Kinds::MAP, |site| {
                let never = site.at(key).is_never().then_some(false);
                Type::truth(if site.always_has(key) {
                    Some(true)
                } else {
                    never
                })
            }),
            Op::KnownLower if first.may_be(Kinds::MAP) => {
                let keys = self.gather(first, Kinds::MAP, |site| site.keys.clone());
                Type::truth(Some(!keys.may_have(Traits::CAPITAL)))
            }
            Op::KnownFrozen => Type::truth(Some(self.is_frozen(first))),
            Op::KnownAcyclic => Type::truth(Some(self.is_acyclic(first))),
            _ => return None,
        })
    }

    fn is_frozen(&self, value: &Type) -> bool {
        let held = reachable(&self.sites, value);
        held.iter().all(|&site| !self.sites[site].changes)
    }

    fn is_acyclic(&self, value: &Type) -> bool {
        // A circle can only be closed by a change.
        let may_close = |&site: &usize| {
            self.sites[site].changes
                && reachable(&self.sites, &self.sites[site].items).contains(&site)
        };
        !reachable(&self.sites, value).iter().any(may_close)
    }

    fn change(&mut self, op: Op, container: &Type, operands: &[Type]) {
        for site in container.sites() {
            self.mark(site, |site| &mut site.changes);
            let keeps_shape = match op {
                Op::SetItem => true,
                Op::SetEntry => self.sites[site].always_has(Key::of(&operands[2]).as_ref()),
                _ => false,
            };
            if !keeps_shape {
                self.mark(site, |site| &mut site.reshaped);
            }
            match op {
                Op::SetItem => self.store(site, Key::position(&operands[2]), &operands[0]),
                Op::SetEntry => self.store_entry(site, &operands[2], &operands[0]),
                Op::Push | Op::Unshift => self.store(site, None, &operands[1]),
                Op::Append => self.store(site, None, &self.items(&operands[1])),
                Op::Reverse => {}
                _ => self.mark(site, |site| &mut site.shrinks),
            }
        }
    }
}
