//! Places in copy-on-write values, which are changed from the variable at their root.

use super::access::NilExit;
use super::function::Compiler;
use super::variables::Home;
use crate::bytecode::{Hint, Instruction, Reg, Source};
use crate::stack;
use crate::tree::{BinaryOp, Expr, ExprKind};

/// A place whose keys have been evaluated: the `At` instructions, each with its node.
pub(super) struct Place<'e> {
    parts: Vec<(Instruction, &'e Expr)>,
}

/// A part of a place that was read to see whether it is nil. The next such test goes on from it.
#[derive(Clone, Copy)]
struct Probe {
    register: Reg,
    /// How many parts of the place lead to it.
    length: usize,
}

impl Place<'_> {
    pub fn mentions(&self, register: Reg) -> bool {
        self.parts.iter().any(|(part, _)| match *part {
            Instruction::AtRegister { root } => root == register,
            Instruction::AtIndex { key } => key == register,
            _ => false,
        })
    }

    fn root_register(&self) -> Option<Reg> {
        match self.parts[0].0 {
            Instruction::AtRegister { root } => Some(root),
            _ => None,
        }
    }
}

fn index_key(link: &Expr) -> Option<&Expr> {
    match &link.kind {
        ExprKind::Index(access) => Some(&access.key),
        _ => None,
    }
}

/// Whether evaluating a key surely changes nothing.
fn is_inert(key: &Expr) -> bool {
    stack::grow(|| match &key.kind {
        ExprKind::Constant(_) | ExprKind::Variable(_) => true,
        ExprKind::Unary(_, operand) => is_inert(operand),
        ExprKind::Binary(_, left, right) => is_inert(left) && is_inert(right),
        _ => false,
    })
}

impl Compiler<'_> {
    /// Evaluates the keys, which stay as they are while `later` are evaluated.
    pub fn place<'e>(&mut self, target: &'e Expr, later: &[Expr], exit: &mut NilExit) -> Place<'e> {
        let mut links = Vec::new();
        let mut root = target;
        loop {
            let (object, is_optional) = match &root.kind {
                ExprKind::Index(access) => (&access.object, Some(access.optional)),
                ExprKind::Field(access) => (&access.object, Some(access.optional)),
                ExprKind::OptionalChain(chain) => (&**chain, None),
                _ => break,
            };
            links.extend(is_optional.map(|is_optional| (root, is_optional)));
            root = object;
        }
        let mut place = Place {
            parts: vec![(self.root_of_place(root), root)],
        };
        let mut probe = None;
        while let Some((link, is_optional)) = links.pop() {
            if is_optional {
                self.probe(&place, &mut probe, exit);
            }
            // A key may run code that changes the place, which must then be read afresh.
            if index_key(link).is_some_and(|key| !is_inert(key)) {
                self.forget_probe(&mut probe);
            }
            let part = match &link.kind {
                ExprKind::Field(access) => Instruction::AtField {
                    hint: Hint::default(),
                    key: self.constant(&access.key),
                },
                ExprKind::Index(access) => {
                    let later_keys = links
                        .iter()
                        .map(|(link, _)| index_key(link).unwrap_or(root));
                    let key = self.lasting_value(&access.key, later_keys.chain(later));
                    Instruction::AtIndex {
                        key: self.apart_from_root(&place, key),
                    }
                }
                _ => unreachable!("only indexes and fields were gathered"),
            };
            place.parts.push((part, link));
        }
        self.forget_probe(&mut probe);
        place
    }

    fn root_of_place(&mut self, root: &Expr) -> Instruction {
        let ExprKind::Variable(var) = root.kind else {
            return Instruction::AtRegister {
                root: self.fresh_value(root),
            };
        };
        match self.home(var) {
            Home::Register(register) => {
                self.at(root).check_set(var, register);
                Instruction::AtRegister { root: register }
            }
            Home::Cell(cell) => Instruction::AtCell {
                cell,
                name: self.name_of(var),
            },
            Home::Global(slot) => Instruction::AtGlobal { slot },
        }
    }

    /// The root leaves its register while it is changed, so a key or value must have its own.
    pub fn apart_from_root(&mut self, place: &Place, register: Reg) -> Reg {
        if place.root_register() != Some(register) {
            return register;
        }
        let copy = self.frame.temporary();
        self.copy(copy, register);
        copy
    }

    pub fn skip_if_place_is_nil(&mut self, place: &Place, exit: &mut NilExit) {
        let mut probe = None;
        self.probe(place, &mut probe, exit);
        self.forget_probe(&mut probe);
    }

    fn probe(&mut self, place: &Place, probe: &mut Option<Probe>, exit: &mut NilExit) {
        let Probe { register, length } = probe.get_or_insert_with(|| Probe {
            register: self.frame.temporary(),
            length: 0,
        });
        self.read_parts(&place.parts[*length..], *register);
        self.skip_if_nil(true, *register, exit);
        *length = place.parts.len();
    }

    /// What it holds would otherwise seem to be shared.
    fn forget_probe(&mut self, probe: &mut Option<Probe>) {
        if let Some(Probe { register, .. }) = probe.take() {
            self.emit(Instruction::LoadNil { dst: register });
        }
    }

    pub fn read_place(&mut self, place: &Place, dst: Reg) {
        self.read_parts(&place.parts, dst);
    }

    /// Each link applies to what is in `dst`.
    fn read_parts(&mut self, parts: &[(Instruction, &Expr)], dst: Reg) {
        let (object, spends_object) = (dst, false);
        for (part, expr) in parts {
            self.at(expr).emit(match part.clone() {
                Instruction::AtRegister { root } => Instruction::Copy { dst, src: root },
                Instruction::AtCell { cell, name } => Instruction::GetCell { dst, cell, name },
                Instruction::AtGlobal { slot } => Instruction::GetGlobal { dst, slot },
                Instruction::AtIndex { key } => Instruction::GetIndex {
                    spends_object,
                    dst,
                    object,
                    key,
                },
                Instruction::AtField { hint, key } => Instruction::GetField {
                    spends_object,
                    hint,
                    dst,
                    object,
                    key,
                },
                _ => unreachable!("a place is made of `At` instructions"),
            });
        }
    }

    /// `place op= R[src]`, as the node `assignment`.
    pub fn store(&mut self, assignment: &Expr, place: &Place, op: Option<BinaryOp>, src: Reg) {
        let source = if self.frame.is_temporary(src) {
            Source::Spent
        } else {
            Source::Kept
        };
        if let (None, Some(object), [_, (link, expr)]) =
            (op, place.root_register(), &place.parts[..])
        {
            self.at(expr).site.store = assignment.focus;
            return self.emit(match link.clone() {
                Instruction::AtIndex { key } => Instruction::SetIndex {
                    source,
                    object,
                    key,
                    src,
                },
                Instruction::AtField { hint, key } => Instruction::SetField {
                    source,
                    hint,
                    object,
                    key,
                    src,
                },
                _ => unreachable!("a link follows the root"),
            });
        }
        let length = place.parts.len() as u32;
        self.at(assignment)
            .emit(Instruction::Store { op, src, length });
        for (part, expr) in &place.parts {
            self.at(expr).site.store = assignment.focus;
            self.emit(part.clone());
        }
    }

    /// Lends the place to `dst`, and gives the instruction that ends the loan.
    pub fn lend(&mut self, place: &Place, dst: Reg) -> Instruction {
        if let (Some(root), [_]) = (place.root_register(), &place.parts[..]) {
            self.emit(Instruction::Move { dst, src: root });
            return Instruction::MoveBack {
                dst: root,
                src: dst,
            };
        }
        let length = place.parts.len() as u32;
        self.emit(Instruction::Lend { dst, length });
        for (part, expr) in &place.parts {
            self.at(expr).emit(part.clone());
        }
        Instruction::Restore { src: dst, length }
    }
}
