//! Bytecode as text, for `dump`.

use std::fmt;

use super::{
    Const, GlobalSlot, Image, Instruction, Operands, Reg, RegionKind, Routine, Test, Unit,
};
use crate::value::Value;

/// Each function of a program: its instructions, its checkpoints and its table of handlers.
pub fn listing(image: &Image, unit: &Unit) -> String {
    let routines = unit.functions().iter().map(|closure| &*closure.routine);
    let listings: Vec<String> = routines
        .map(|routine| Listing { image, routine }.to_string())
        .collect();
    listings.join("\n")
}

struct Listing<'a> {
    image: &'a Image,
    routine: &'a Routine,
}

impl fmt::Display for Reg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "r{}", self.index())
    }
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Routine {
            name,
            parameters,
            registers,
            ..
        } = self.routine;
        let name = name.escape_debug();
        writeln!(
            f,
            "function {name} (parameters: {parameters}, registers: {registers})"
        )?;
        let mut checkpoint = None;
        for (pc, instruction) in (0..).zip(&self.routine.code) {
            let here = self.routine.site(pc).checkpoint;
            if here != checkpoint
                && let Some(landmark) = self.routine.landmark(pc)
            {
                writeln!(f, "  {} @ #{}", landmark.block, landmark.index)?;
            }
            checkpoint = here;
            write!(f, "{pc:6}  {}", self.operation(instruction))?;
            if let Some(jump) = instruction.clone().jump_mut() {
                write!(f, " -> {}", self.target(jump.from(pc)))?;
            }
            writeln!(f)?;
        }
        self.write_handlers(f)
    }
}

impl Listing<'_> {
    fn write_handlers(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut start = 0;
        for run in self.routine.sites.chunk_by(|a, b| a.region == b.region) {
            let end = start + run.len() as u32;
            for (_, region) in self.routine.regions_at(start) {
                let kind = match region.kind {
                    RegionKind::Catch(None) => "catch".to_owned(),
                    RegionKind::Catch(Some(register)) => format!("catch into {register}"),
                    RegionKind::Finally(register) => format!("finally with {register}"),
                    RegionKind::Absorb => "nil".to_owned(),
                    RegionKind::Test => "no match".to_owned(),
                };
                writeln!(f, "  handler {start}..{end}: {kind} -> {}", region.handler)?;
            }
            start = end;
        }
        Ok(())
    }

    fn target(&self, pc: u32) -> String {
        match self.routine.landmark(pc) {
            Some(landmark) if landmark.same == pc => format!("{pc} ({})", landmark.block),
            _ => pc.to_string(),
        }
    }

    fn constant(&self, id: Const) -> String {
        let semantics = self.image.language.semantics;
        match self.image.constant(id) {
            Value::Str(text) => format!("{text:?}"),
            Value::Unset => "unset".to_owned(),
            Value::List(keys) => {
                let keys = keys.items();
                let keys = keys.iter().map(|key| semantics.display(key));
                format!("{:?}", keys.collect::<Vec<_>>())
            }
            other => semantics.display(other).escape_debug().to_string(),
        }
    }

    fn global(&self, slot: GlobalSlot) -> String {
        format!(
            "@{}",
            self.image.globals[slot.0 as usize].name.escape_debug()
        )
    }

    #[rustfmt::skip]
    fn operation(&self, instruction: &Instruction) -> String {
        use Instruction as I;
        let k = |id: &Const| self.constant(*id);
        match instruction {
            I::Copy { dst, src } => format!("copy {dst}, {src}"),
            I::Move { dst, src } => format!("move {dst}, {src}"),
            I::LoadNil { dst } => format!("load {dst}, nil"),
            I::LoadBool { dst, value } => format!("load {dst}, {value}"),
            I::LoadInt { dst, value } => format!("load {dst}, {value}"),
            I::LoadFloat { dst, value } => format!("load {dst}, {value:?}"),
            I::Load { dst, value } => format!("load {dst}, {}", k(value)),
            I::Fill { first, count, value } => format!("fill {}, {}", run(*first, *count), k(value)),
            I::GetGlobal { dst, slot } => format!("global.get {dst}, {}", self.global(*slot)),
            I::SetGlobal { slot, src, .. } => format!("global.set {}, {src}", self.global(*slot)),
            I::CheckSet { src, name, .. } => format!("check.set {src}, {}", k(name)),
            I::CheckWritable => "check.writable".to_owned(),
            I::NewCell { dst, src } => format!("cell.new {dst}, {src}"),
            I::GetCell { dst, cell, .. } => format!("cell.get {dst}, {cell}"),
            I::SetCell { cell, src, .. } => format!("cell.set {cell}, {src}"),
            I::NewClosure { dst, first, routine } => {
                let routine = self.image.routine(*routine);
                format!("closure {dst}, {}, {}", routine.name, run(*first, routine.captures as u32))
            }
            I::NewList { dst, first, count } => format!("list {dst}, {}", run(*first, *count)),
            I::NewMap { dst, first, count } => format!("map {dst}, {}", run(*first, *count)),
            I::NewRecord { dst, first, keys } => format!("record {dst}, {}, {first}..", k(keys)),
            I::Interpolate { dst, first, count } => format!("text {dst}, {}", run(*first, *count)),
            I::Add(_, operands) => binary("add", operands),
            I::AddInt(_, operands) => binary("add", operands),
            I::AddFloat(_, operands) => binary("add.float", operands),
            I::Subtract(_, operands) => binary("subtract", operands),
            I::SubtractInt(_, operands) => binary("subtract", operands),
            I::SubtractFloat(_, operands) => binary("subtract.float", operands),
            I::Multiply(_, operands) => binary("multiply", operands),
            I::MultiplyInt(_, operands) => binary("multiply", operands),
            I::MultiplyFloat(_, operands) => binary("multiply.float", operands),
            I::Divide(_, operands) => binary("divide", operands),
            I::DivideInt(_, operands) => binary("divide", operands),
            I::DivideFloat(_, operands) => binary("divide.float", operands),
            I::Remainder(_, operands) => binary("remainder", operands),
            I::RemainderInt(_, operands) => binary("remainder", operands),
            I::RemainderFloat(_, operands) => binary("remainder.float", operands),
            I::Binary(op, _, operands) => binary(&word(op), operands),
            I::Unary { op, dst, src } => format!("{} {dst}, {src}", word(op)),
            I::Convert { ty, dst, src } => format!("convert.{} {dst}, {src}", word(ty)),
            I::Jump { .. } => "jump".to_owned(),
            I::JumpIf { expected, src, .. } => format!("{} {src}", condition(*expected)),
            I::JumpIfBool { expected, src, .. } => format!("if {src} is {expected}"),
            I::JumpIfNil { expected, src, .. } => format!("{} {src} is nil", condition(*expected)),
            I::JumpIfSet { src, .. } => format!("if {src} is set"),
            I::Branch { test, left, right, .. } => branch(*test, *left, right),
            I::BranchInt { test, left, right, .. } => branch(*test, *left, right),
            I::BranchFloat { test, left, right, .. } => branch(*test, *left, format!("{right:?}")),
            I::Step { step, counter, limit, .. } => format!("step {counter}, {step}, {limit}"),
            I::Iterate { state } => format!("iterate {state}"),
            I::IterateRange { op, state } => format!("iterate.{} {state}", word(op)),
            I::Next { state, item, .. } => format!("next {item}, {state}"),
            I::GetIndex { dst, object, key, .. } => format!("get {dst}, {object}[{key}]"),
            I::GetField { dst, object, key, .. } => format!("get {dst}, {object}.{}", k(key)),
            I::GetElement { count, dst, array, first } => {
                format!("get {dst}, {array}{}", run(*first, u32::from(*count)))
            }
            I::SetIndex { object, key, src, .. } => format!("set {object}[{key}], {src}"),
            I::SetField { object, key, src, .. } => format!("set {object}.{}, {src}", k(key)),
            I::SetElement { count, array, first, src } => {
                format!("set {array}{}, {src}", run(*first, u32::from(*count)))
            }
            I::Store { op: None, src, .. } => format!("store {src}"),
            I::Store { op: Some(op), src, .. } => format!("store.{} {src}", word(op)),
            I::Lend { dst, .. } => format!("lend {dst}"),
            I::Restore { src, .. } => format!("restore {src}"),
            I::MoveBack { dst, src } => format!("restore {dst}, {src}"),
            I::AtRegister { root } => format!("  at {root}"),
            I::AtCell { cell, .. } => format!("  at cell {cell}"),
            I::AtGlobal { slot } => format!("  at {}", self.global(*slot)),
            I::AtIndex { key } => format!("  at [{key}]"),
            I::AtField { key, .. } => format!("  at .{}", k(key)),
            I::Call { dst, base, routine } => {
                let routine = self.image.routine(*routine);
                format!("call {dst}, {}{}", routine.name, run(base.plus(1), routine.parameters as u32))
            }
            I::CallValue { dst, base, count } => format!("call {dst}, {base}{}", run(base.plus(1), *count)),
            I::CallNative { dst, base, site } => {
                let site = &self.image.natives[*site as usize];
                format!("call.native {dst}, {}{}", site.native.name, run(*base, site.arguments as u32))
            }
            I::CallMethod { dst, base, site, .. } => {
                let site = &self.image.methods[*site as usize];
                let arguments = run(base.plus(1), site.arguments as u32);
                format!("call.method {dst}, {base}.{}{arguments}", site.method.name)
            }
            I::Return { src } => format!("return {src}"),
            I::Gosub { .. } => "gosub".to_owned(),
            I::EndSubroutine { .. } => "gosub.return".to_owned(),
            I::Throw { src } => format!("throw {src}"),
            I::ThrowAgain { src, caught, .. } => format!("throw.again {src}, {caught}"),
            I::Rethrow { caught, .. } => format!("rethrow {caught}"),
            I::Propagate { caught } => format!("propagate {caught}"),
            I::Fail { fault, name } => format!("fail.{} {}", word(fault), k(name)),
            I::Receive { dst, caught } => format!("receive {dst}, {caught}"),
            I::Leave { reason, .. } => format!("leave.{}", word(reason)),
            I::EndFinally { pending } => format!("finally.end {pending}"),
            I::TraceCatch { caught } => format!("trace.catch {caught}"),
            I::TraceFinally { pending } => format!("trace.finally {pending}"),
            I::PushHandler { .. } => "eh.push".to_owned(),
            I::PopHandler => "eh.pop".to_owned(),
            I::DropHandlers => "eh.drop".to_owned(),
            I::ResumeSame { token } => resume("same", *token),
            I::ResumeNext { token } => resume("next", *token),
            I::ResumeLabel { token, .. } => resume("label", *token),
        }
    }
}

fn word(name: impl fmt::Debug) -> String {
    format!("{name:?}").to_lowercase()
}

fn run(first: Reg, count: u32) -> String {
    match count {
        0 => "()".to_owned(),
        1 => format!("({first})"),
        _ => format!("({first}..{})", first.plus(count as usize - 1)),
    }
}

fn binary(name: &str, operands: &Operands<impl fmt::Display>) -> String {
    let Operands { dst, left, right } = operands;
    format!("{name} {dst}, {left}, {right}")
}

fn condition(expected: bool) -> &'static str {
    if expected { "if" } else { "unless" }
}

fn branch(test: Test, left: Reg, right: impl fmt::Display) -> String {
    format!(
        "{} {left} {} {right}",
        condition(test.expected),
        test.op.symbol()
    )
}

fn resume(place: &str, token: Option<Reg>) -> String {
    match token {
        Some(token) => format!("resume.{place} {token}"),
        None => format!("resume.{place}"),
    }
}
