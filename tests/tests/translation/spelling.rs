//! How each dialect spells a plan. The scripts need not agree with each other, so a dialect with
//! no FINALLY just runs the cleanup after the handler.
//!
//! In a template, `#` is the step's number, `~` tells apart nested steps of one kind, `^` is the
//! `~` of the enclosing handler, and each `@` takes a block in turn.

use crate::plan::Step;

pub struct Spelling {
    pub dialect: &'static str,
    function: &'static str,
    main: &'static str,
    show: &'static str,
    add: &'static str,
    throw: &'static str,
    index: &'static str,
    call: &'static str,
    above: &'static str,
    repeat: &'static str,
    /// Break, continue and return.
    jumps: [&'static str; 3],
    attempt: &'static str,
    rethrow: &'static str,
}

pub const SPELLINGS: [Spelling; 5] = [
    Spelling {
        dialect: "basil",
        function: "FUNC f#(n)\nLET items = [4, 5, 6]\n@RETURN n\nEND FUNC",
        main: "FOR EACH k IN [0, 1, 3] BEGIN\nTRY\nPRINTLN f#(k)\nCATCH z$\nPRINTLN z$\nEND TRY\nEND NEXT\nPRINTLN f#(2)",
        show: "PRINTLN \"at #: \" + n",
        add: "LET n = n + #",
        throw: "RAISE \"thrown #\"",
        index: "PRINTLN items[n + 1]",
        call: "LET n = f#(n)",
        above: "IF n > # THEN BEGIN\n@END IF",
        repeat: "FOR i~% = 1 TO 2 BEGIN\n@END NEXT",
        jumps: ["BREAK", "CONTINUE", "RETURN n"],
        attempt: "TRY\n@CATCH e~$\nPRINTLN \"caught \" + e~$\n@FINALLY\n@END TRY",
        rethrow: "RAISE",
    },
    Spelling {
        dialect: "brightscript",
        function: "function f#(n)\nitems = [\"a\", \"b\", \"c\"]\n@return n\nend function",
        main: "for each k in [0, 1, 3]\ntry\nprint f#(k)\ncatch z\nprint z.message\nend try\nend for\nprint f#(2)",
        show: "print \"at #:\"; n",
        add: "n += #",
        throw: "throw \"thrown #\"",
        index: "print items[n].len()",
        call: "n = f#(n)",
        above: "if n > # then\n@end if",
        repeat: "for i~ = 1 to 2\n@end for",
        jumps: ["exit for", "continue for", "return n"],
        attempt: "try\n@catch e~\nprint \"caught \"; e~.message; e~.rethrown\n@end try\n@",
        rethrow: "throw e^",
    },
    Spelling {
        dialect: "muse",
        function: "fn f#(start) {\nvar n = start;\nlet items = [4, 5, 6];\n@n\n};",
        main: "for k in [0, 1, 3] { println(try f#(k) catch => it); };\nf#(2)",
        show: "println(\"at #: \", n);",
        add: "n = n + #;",
        throw: "throw #;",
        index: "println(items[n]);",
        call: "n = f#(n);",
        above: "if n > # {\n@};",
        repeat: "for i~ in [1, 2] {\n@};",
        jumps: ["break;", "continue;", "return n;"],
        attempt: "try {\n@} catch e~ if e~ != 3 {\nprintln(\"caught \", e~);\n@};\n@",
        rethrow: "throw e^;",
    },
    Spelling {
        dialect: "rhai",
        function: "fn f#(n) {\nlet items = [4, 5, 6];\n@n\n}",
        main: "for k in [0, 1, 3] { try { print(f#(k)); } catch { print(\"failed\"); } }\nprint(f#(2));",
        show: "print(`at #: ${n}`);",
        add: "n += #;",
        throw: "throw #;",
        index: "print(items[n]);",
        call: "n = f#(n);",
        above: "if n > # {\n@}",
        repeat: "for i~ in 0..2 {\n@}",
        jumps: ["break;", "continue;", "return n;"],
        attempt: "try {\n@} catch (e~) {\nprint(`caught ${e~ == 3}`);\n@}\n@",
        rethrow: "throw;",
    },
    Spelling {
        dialect: "viper",
        function: "FUNCTION F#(N)\nDIM ITEMS(2)\n@RETURN N\nEND FUNCTION",
        main: "ON ERROR GOTO Failed\nFOR K = 0 TO 3\nPRINT F#(K)\nNEXT\nEND\nFailed:\nPRINT \"failed \"; ERR()\nRESUME NEXT",
        show: "PRINT \"at #: \"; N",
        add: "N = N + #",
        throw: "ERROR #",
        index: "PRINT ITEMS(N)",
        call: "N = F#(N)",
        above: "IF N > # THEN\n@END IF",
        repeat: "FOR I~ = 1 TO 2\n@NEXT",
        jumps: ["EXIT FOR", "N = N + 1", "RETURN N"],
        attempt: "ON ERROR GOTO Trap~\n@ON ERROR GOTO 0\nGOTO Done~\nTrap~:\nE~ = ERR()\nPRINT \"caught \"; E~\n\
                  RESUME Handle~\nHandle~:\nON ERROR GOTO 0\n@Done~:\n@",
        rethrow: "ERROR E^",
    },
];

impl Spelling {
    pub fn script(&self, functions: &[Vec<Step>]) -> String {
        let mut speller = Speller {
            spelling: self,
            serial: 0,
            handler: 0,
        };
        let mut script = String::new();
        for (index, body) in functions.iter().enumerate() {
            script += &speller.fill(self.function, index, &[body]);
        }
        script + &speller.fill(self.main, functions.len() - 1, &[])
    }
}

struct Speller<'a> {
    spelling: &'a Spelling,
    serial: usize,
    handler: usize,
}

impl Speller<'_> {
    fn step(&mut self, step: &Step) -> String {
        let spelling = self.spelling;
        match step {
            Step::Show(mark) => self.fill(spelling.show, *mark as usize, &[]),
            Step::Add(amount) => self.fill(spelling.add, *amount as usize, &[]),
            Step::Throw(kind) => self.fill(spelling.throw, *kind as usize, &[]),
            Step::Index => self.fill(spelling.index, 0, &[]),
            Step::Call(function) => self.fill(spelling.call, *function, &[]),
            Step::Above(least, body) => self.fill(spelling.above, *least as usize, &[body]),
            Step::Repeat(body) => self.fill(spelling.repeat, 0, &[body]),
            Step::Break => self.fill(spelling.jumps[0], 0, &[]),
            Step::Continue => self.fill(spelling.jumps[1], 0, &[]),
            Step::Return => self.fill(spelling.jumps[2], 0, &[]),
            Step::Try {
                body,
                handler,
                cleanup,
            } => self.fill(
                spelling.attempt,
                0,
                &[body, handler, cleanup.as_deref().unwrap_or_default()],
            ),
            Step::Rethrow => self.fill(spelling.rethrow, 0, &[]),
        }
    }

    fn fill(&mut self, template: &str, number: usize, blocks: &[&[Step]]) -> String {
        self.serial += 1;
        let (serial, outer) = (self.serial, self.handler);
        let filled = template
            .replace('#', &number.to_string())
            .replace('~', &serial.to_string())
            .replace('^', &outer.to_string());
        let mut text = String::new();
        for (index, piece) in filled.split('@').enumerate() {
            text += piece;
            // Only a handler is ever the second block.
            self.handler = if index == 1 { serial } else { outer };
            for step in blocks.get(index).copied().unwrap_or_default() {
                text += &self.step(step);
            }
        }
        self.handler = outer;
        text + "\n"
    }
}
