//! Finds each `eh.pop` that can only be reached with nothing pushed by its function.
//!
//! That is a warning and no error, since such a pop is how a function hides its caller's handler.

use foldhash::HashMap;
use rethrow_core::diagnostic::Diagnostic;

use super::UNBALANCED_POP;
use crate::il::ast::{Block, Function, Instruction, OperandKind};

/// Stands for this many handlers or more, so that a loop that pushes comes to an end here.
const MANY: usize = 16;

pub(super) fn unbalanced_pops(function: &Function) -> Vec<Diagnostic> {
    let blocks: HashMap<&str, &Block> = function
        .blocks
        .iter()
        .map(|block| (block.label.text, block))
        .collect();
    // The most handlers that the function can have pushed when it enters each block.
    let mut most: HashMap<&str, usize> = HashMap::default();
    let entry = function.blocks.first();
    let mut waiting = Vec::from_iter(entry.map(|entry| (entry.label.text, 0)));
    while let Some((label, pushed)) = waiting.pop() {
        let Some(block) = blocks
            .get(label)
            .filter(|_| most.get(label) < Some(&pushed))
        else {
            continue;
        };
        most.insert(label, pushed);
        for (instruction, pushed) in heights(block, pushed) {
            let at_target = match instruction.opcode.text {
                "br" | "cbr" | "switch.i32" => pushed,
                "eh.push" => (pushed + 1).min(MANY),
                "resume.label" => MANY,
                _ => continue,
            };
            waiting.extend(targets(instruction).map(|target| (target, at_target)));
        }
    }
    let reached = function
        .blocks
        .iter()
        .filter_map(|block| Some(heights(block, *most.get(block.label.text)?)));
    let pops = reached
        .flatten()
        .filter(|(instruction, pushed)| instruction.opcode.text == "eh.pop" && *pushed == 0);
    pops.map(|(pop, _)| warning(pop)).collect()
}

/// Each instruction of a block, with how many handlers are pushed before it.
fn heights<'b, 's>(
    block: &'b Block<'s>,
    at_entry: usize,
) -> impl Iterator<Item = (&'b Instruction<'s>, usize)> {
    block.instructions().scan(at_entry, |pushed, instruction| {
        let before = *pushed;
        match instruction.opcode.text {
            "eh.push" if before < MANY => *pushed += 1,
            "eh.pop" if (1..MANY).contains(&before) => *pushed -= 1,
            _ => {}
        }
        Some((instruction, before))
    })
}

fn targets<'s>(instruction: &Instruction<'s>) -> impl Iterator<Item = &'s str> {
    let targets = instruction
        .operands
        .iter()
        .filter_map(|operand| match &operand.kind {
            OperandKind::Case(_, target) => target.as_target(),
            _ => operand.as_target(),
        });
    targets.map(|(label, _)| label.text)
}

fn warning(pop: &Instruction) -> Diagnostic {
    let help = "it hides the caller's handler until this function returns, \
                or does nothing if there is none";
    Diagnostic::warning(pop.span, "this `eh.pop` has no `eh.push` to match it")
        .with_code(UNBALANCED_POP)
        .with_help(help)
}
