//! Containers for a target whose lists keep their length and whose maps never lose a key.

use std::collections::BTreeSet;

use super::flavours::RECORD_KEY;
use super::sites::spread;
use crate::translate::portable::{Expr, Kinds, Node, Op, Program, reachable};

/// Which containers cannot be the target's own. It holds until types are next inferred.
pub struct Layout {
    growing: BTreeSet<usize>,
    shrinking: BTreeSet<usize>,
}

/// What else a target can do only to a list that grows or a map that shrinks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lack {
    /// Telling a list from a map.
    KindTests,
    /// Telling whether two containers are one.
    Identity,
}

impl Layout {
    pub fn of(program: &Program, lack: Lack) -> Self {
        let lists = |expr: &Expr| expr.ty.origins_of(Kinds::LIST).collect::<Vec<_>>();
        let mut growing = BTreeSet::new();
        let mut shrinking = BTreeSet::new();
        program.walk(|expr| match expr.node {
            Node::List => {
                let is_reshaped = |&site: &usize| program.sites[site].reshaped;
                growing.extend(lists(expr).into_iter().filter(is_reshaped));
            }
            Node::Op(Op::Split | Op::Characters | Op::Keys) => growing.extend(lists(expr)),
            Node::Op(Op::Remove) => shrinking.extend(expr.parts[0].ty.origins_of(Kinds::MAP)),
            Node::Op(Op::Identical) if lack == Lack::Identity => {
                for part in &expr.parts {
                    growing.extend(lists(part));
                    shrinking.extend(part.ty.origins_of(Kinds::MAP));
                }
            }
            Node::Op(Op::Copy) => {
                let copied = reachable(&program.sites, &expr.ty);
                let inner = copied
                    .iter()
                    .flat_map(|&site| program.sites[site].items.origins_of(Kinds::LIST));
                growing.extend(inner.chain(lists(expr)));
            }
            Node::Is(kind) if lack == Lack::KindTests && kind.meets(Kinds::CONTAINER) => {
                growing.extend(lists(&expr.parts[0]));
            }
            _ => {}
        });
        spread(program, &mut growing);
        spread(program, &mut shrinking);
        Self { growing, shrinking }
    }

    /// Whether this list has to be one that can change its length.
    pub fn grows(&self, list: &Expr) -> bool {
        let mut sites = list.ty.origins_of(Kinds::LIST);
        sites.any(|site| self.growing.contains(&site))
    }

    /// Whether this map has to be one that can lose a key.
    pub fn shrinks(&self, map: &Expr) -> bool {
        let mut sites = map.ty.origins_of(Kinds::MAP);
        sites.any(|site| self.shrinking.contains(&site))
    }
}

/// Whether a map literal has the key that keeps a copy from making it anew.
pub fn is_record(map: &Expr) -> bool {
    let mut keys = map.parts.iter().step_by(2);
    keys.any(|key| key.as_text() == Some(RECORD_KEY))
}
