//! The links of a chain: indexes, fields, elements and calls, any of which may be optional.

use super::assembler::Label;
use super::expr::Want;
use super::function::Compiler;
use crate::bytecode::{Hint, Instruction, Reg};
use crate::exception::FaultKind;
use crate::stack;
use crate::tree::{Expr, ExprKind};

fn is_link(expr: &Expr) -> bool {
    use ExprKind::{Call, Element, Field, Index, MethodCall};
    matches!(
        expr.kind,
        Index(_) | Field(_) | Element(..) | Call(_) | MethodCall(_)
    )
}

/// Where the optional links of one node go when they meet nil.
pub(super) struct NilExit {
    /// That of the whole chain, if the node is part of one.
    chain: Option<Label>,
    own: Option<Label>,
    /// What the only optional link found to be nil. It is the result, since it may be a wrapped
    /// nil.
    found: Option<Reg>,
}

impl NilExit {
    pub fn new(chain: Option<Label>) -> Self {
        Self {
            chain,
            own: None,
            found: None,
        }
    }
}

impl Compiler<'_> {
    pub fn optional_chain(&mut self, chain: &Expr, dst: Reg) {
        if !is_link(chain) {
            return self.evaluate(chain, Want::Into(dst));
        }
        let skipped = self.code.label();
        self.link(chain, dst, Some(skipped));
        self.close_nil_exit(
            NilExit {
                chain: None,
                own: Some(skipped),
                found: None,
            },
            Some(dst),
        );
    }

    pub fn link(&mut self, expr: &Expr, dst: Reg, chain: Option<Label>) {
        let mark = self.frame.mark();
        let mut exit = NilExit::new(chain);
        match &expr.kind {
            ExprKind::Index(access) => {
                let object = self.object(&access.object, [&access.key], dst, &exit);
                self.skip_if_nil(access.optional, object, &mut exit);
                let key = self.value(&access.key);
                let spends_object = self.spends(object, dst);
                self.at(expr).emit(Instruction::GetIndex {
                    spends_object,
                    dst,
                    object,
                    key,
                });
            }
            ExprKind::Field(access) => {
                let object = self.object(&access.object, [], dst, &exit);
                self.skip_if_nil(access.optional, object, &mut exit);
                let (key, hint) = (self.constant(&access.key), Hint::default());
                let spends_object = self.spends(object, dst);
                self.at(expr).emit(Instruction::GetField {
                    spends_object,
                    hint,
                    dst,
                    object,
                    key,
                });
            }
            ExprKind::Element(array, subscripts) => {
                let array = self.object(array, subscripts, dst, &exit);
                let (first, count) = self.subscripts(subscripts, None);
                self.at(expr).emit(Instruction::GetElement {
                    count,
                    dst,
                    array,
                    first,
                });
            }
            ExprKind::Call(call) => self.call(expr, call, dst, &mut exit),
            ExprKind::MethodCall(call) => self.method_call(expr, call, dst, &mut exit),
            _ => unreachable!("every other node is compiled before it gets here"),
        }
        self.close_nil_exit(exit, Some(dst));
        self.frame.release(mark);
    }

    /// What a link applies to.
    fn object<'e>(
        &mut self,
        object: &Expr,
        later: impl IntoIterator<Item = &'e Expr>,
        dst: Reg,
        exit: &NilExit,
    ) -> Reg {
        self.unchanged_register(object, later).unwrap_or_else(|| {
            let scratch = self.frame.scratch(dst);
            self.object_into(object, scratch, exit);
            scratch
        })
    }

    pub fn object_into(&mut self, object: &Expr, dst: Reg, exit: &NilExit) {
        match exit.chain {
            Some(_) if is_link(object) => stack::grow(|| self.link(object, dst, exit.chain)),
            _ => self.evaluate(object, Want::Into(dst)),
        }
    }

    /// A temporary that went on holding a container would make it seem shared.
    fn spends(&self, object: Reg, dst: Reg) -> bool {
        self.copies_on_write && object != dst && self.frame.is_temporary(object)
    }

    pub fn subscripts(&mut self, subscripts: &[Expr], later: Option<&Expr>) -> (Reg, u16) {
        if let [only] = subscripts {
            return (self.lasting_value(only, later), 1);
        }
        let first = self.run_of(subscripts);
        let count = u16::try_from(subscripts.len()).unwrap_or_else(|_| {
            let name = self.constant(&"".into());
            self.emit(Instruction::Fail {
                fault: FaultKind::Bounds,
                name,
            });
            0
        });
        (first, count)
    }

    pub fn skip_if_nil(&mut self, is_optional: bool, src: Reg, exit: &mut NilExit) {
        if is_optional {
            exit.found = exit.own.is_none().then_some(src);
            let label = exit
                .chain
                .unwrap_or_else(|| *exit.own.get_or_insert_with(|| self.code.label()));
            self.emit(Instruction::JumpIfNil {
                expected: true,
                src,
                to: label.jump(),
            });
        }
    }

    pub fn close_nil_exit(&mut self, exit: NilExit, dst: Option<Reg>) {
        if let Some(skipped) = exit.own {
            let end = self.code.label();
            self.cold(skipped, end, |it| match exit.found {
                Some(found) => it.give(found, dst.into()),
                None => it.give_nil(dst.into()),
            });
            self.code.bind(end);
        }
    }
}
