//! The stretch of a function's text in which each variable matters.

use std::ops::Range;

use foldhash::HashMap;

use crate::translate::portable::{Expr, Function, VarId};

/// Places are counted in nodes, with the parameters at 0.
pub(super) fn lives(function: &Function) -> HashMap<VarId, Range<usize>> {
    let mut survey = Survey {
        clock: 1,
        lives: function.parameters.iter().map(|&id| (id, 0..1)).collect(),
        loops: Vec::new(),
    };
    survey.visit(&function.body);
    survey.lives
}

struct Survey {
    clock: usize,
    lives: HashMap<VarId, Range<usize>>,
    /// The open loops, outermost first.
    loops: Vec<Loop>,
}

struct Loop {
    start: usize,
    /// What it has from before it, and its own variable. These last through every pass.
    carried: Vec<VarId>,
}

impl Survey {
    fn visit(&mut self, expr: &Expr) {
        let start = self.clock;
        self.clock += 1;
        if let Some(id) = expr.mentioned() {
            let life = self.lives.entry(id).or_insert(start..start);
            life.end = self.clock;
            let earlier = self
                .loops
                .partition_point(|open| open.start + 1 < life.start);
            if let Some(outermost) = self.loops.get_mut(earlier) {
                outermost.carried.push(id);
            }
        }
        let is_loop = expr.node.loop_label().is_some();
        if is_loop {
            self.loops.push(Loop {
                start,
                carried: Vec::new(),
            });
        }
        for part in &expr.parts {
            self.visit(part);
        }
        if let Some(ended) = self.loops.pop_if(|_| is_loop) {
            for id in ended.carried {
                self.lives
                    .entry(id)
                    .and_modify(|life| life.end = self.clock);
            }
        }
    }
}
