//! Generates expressions. Most have the type that is asked for, and the rest make errors.

use crate::program::Generator;

const DEEPEST: usize = 3;
/// One expression in so many has the wrong type.
const MISTAKES: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Integer,
    Boolean,
    String,
    /// Of integers.
    Array,
    /// With integers under `x` and `y`, and an array under `list`.
    Map,
}

impl Type {
    pub const ALL: [Self; 5] = [
        Self::Integer,
        Self::Boolean,
        Self::String,
        Self::Array,
        Self::Map,
    ];

    fn templates(self) -> &'static [&'static str] {
        match self {
            Self::Integer => INTEGERS,
            Self::Boolean => BOOLEANS,
            Self::String => STRINGS,
            Self::Array => ARRAYS,
            Self::Map => MAPS,
        }
    }
}

// In a template, `@` and a letter is a hole: a capital for an operand of that type (`T` is the
// template's own), and `i`ndex, `k`ey, `o`perator, `r`elation, function `n`umber or `v`ariable.

const ANY: &[&str] = &[
    "say(@T)",
    "(if (@B) { @T } else { @T })",
    "(@T ?? @T)",
    "(switch (@I) { 0 | 1 => @T, 2 if (@B) => @T, 30..900 => @T, _ => @T })",
];

const INTEGERS: &[&str] = &[
    "(@I @o @I)",
    "(@I @o @I @o @I)",
    "(@I @o @I)",
    "(@I ** @i)",
    "(@I << @i)",
    "-(@I)",
    "abs(@I)",
    "max(@I, @I)",
    // In the crate, the bare constant would stay read-only inside an array that it is pushed to.
    "(global::K + 0)",
    "f@n(@I, @I)",
    "f@n(@I, @I)",
    "Fn(\"f@n\").call(@I, @I)",
    "@A.m@n(@I)",
    "@M.list.m@n(@I)",
    "@A[@i]",
    "@A.len",
    "@A.pop()",
    "@S.len()",
    "@M.x",
    "@M?.z?.y",
    "@M[@k]",
    "@M.list[@i]",
    "parse_int(@S)",
    "@A.reduce(|sum, n| sum @o n, 1)",
    "call(|n| n @o @v, @i + 0)",
    "(loop { try { break @I; } catch { break -1; } })",
];

const BOOLEANS: &[&str] = &[
    "(@I @r @I)",
    "(@I @r @I)",
    "(@S @r @S)",
    "(@A == @A)",
    "(@M != @M)",
    "(@B && @B)",
    "(@B || @B)",
    "!(@B)",
    "(@I in @A)",
    "(@k !in @M)",
    "@A.some(|n| n @r @v)",
];

const STRINGS: &[&str] = &[
    "(@S + @I)",
    "(@I + @S)",
    "`${@I}:${@A}`",
    "type_of(@I)",
    "@M.to_json()",
    "@S.sub_string(@i, 2)",
    "(\"\" + @S[@i])",
    "(\"\" + @i * 0.1)",
];

const ARRAYS: &[&str] = &[
    "[@I, @I]",
    "(@A + [@I])",
    "@M.list",
    "@A.map(|n| n @o @v)",
    "@A.map(|n, i| f@n(n, i))",
    "@A.filter(|n| 6 / n @r @v)",
    "@A.map(|n| { try { return 6 / n; } catch { throw [n]; } })",
];

const MAPS: &[&str] = &["#{ x: @I, y: 0, list: @A }", "(@M + #{ z: @I })"];

impl Generator {
    pub fn expression(&mut self, kind: Type) -> String {
        let depth = self.rng.usize(..=DEEPEST);
        self.nested(kind, depth)
    }

    pub fn variable(&mut self, kind: Type) -> Option<String> {
        let fitting: Vec<_> = self
            .variables
            .iter()
            .filter(|(_, it)| *it == kind)
            .collect();
        self.rng.choice(fitting).map(|(name, _)| name.clone())
    }

    pub fn literal(&mut self, kind: Type) -> String {
        match kind {
            Type::Integer if self.rng.usize(..40) == 0 => {
                self.pick(&[i64::MAX, i64::MIN + 1, 1 << 40]).to_string()
            }
            Type::Integer => self.rng.i64(-2..10).to_string(),
            Type::Boolean => self.rng.bool().to_string(),
            Type::String => self
                .pick(&["\"\"", "\"x\"", "\"12\"", "\"né b\""])
                .to_owned(),
            Type::Array => {
                let items = (0..self.rng.usize(..=3)).map(|_| self.literal(Type::Integer));
                format!("[{}]", items.collect::<Vec<_>>().join(", "))
            }
            Type::Map => {
                let (x, list) = (self.literal(Type::Integer), self.literal(Type::Array));
                format!("#{{ y: 2, x: {x}, list: {list} }}")
            }
        }
    }

    pub fn index(&mut self) -> String {
        let index = self.rng.i64(-2..=2);
        match self.rng.usize(..6) {
            0 => format!("say({index})"),
            1 => self.variable(Type::Integer).unwrap_or(index.to_string()),
            _ => index.to_string(),
        }
    }

    pub fn key(&mut self) -> String {
        self.pick(&["\"x\"", "\"y\"", "\"z\"", "say(\"x\")"])
            .to_owned()
    }

    fn nested(&mut self, kind: Type, depth: usize) -> String {
        if self.rng.usize(..MISTAKES) == 0 {
            return self.mistake(kind);
        }
        let Some(depth) = depth.checked_sub(1) else {
            let variable = self.variable(kind).filter(|_| self.rng.usize(..3) > 0);
            return variable.unwrap_or_else(|| self.literal(kind));
        };
        let choices = if self.rng.usize(..6) == 0 {
            ANY
        } else {
            kind.templates()
        };
        let mut pieces = self.pick(choices).split('@');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            text += &self.fill(hole, kind, depth);
            text += rest;
        }
        text
    }

    fn mistake(&mut self, wanted: Type) -> String {
        let kind = self.pick(&Type::ALL);
        match self.rng.usize(..8) {
            0 => "missing".to_owned(),
            1 => "missing(1)".to_owned(),
            2 => "say(())".to_owned(),
            // As a condition, the crate would name a captured variable's type by its Rust path.
            _ if wanted == Type::Boolean => format!("say({})", self.literal(kind)),
            _ => self
                .variable(kind)
                .unwrap_or_else(|| format!("say({})", self.literal(kind))),
        }
    }

    fn fill(&mut self, hole: &str, kind: Type, depth: usize) -> String {
        match hole {
            "T" => self.nested(kind, depth),
            "I" => self.nested(Type::Integer, depth),
            "B" => self.nested(Type::Boolean, depth),
            "S" => self.nested(Type::String, depth),
            "A" => self.nested(Type::Array, depth),
            "M" => self.nested(Type::Map, depth),
            "i" => self.index(),
            "k" => self.key(),
            "o" => self
                .pick(&["+", "-", "*", "+", "-", "/", "%", "&", "|", "^"])
                .to_owned(),
            "r" => self.pick(&["==", "!=", "<", "<=", ">", ">="]).to_owned(),
            "n" => self
                .rng
                .choice(0..self.functions)
                .map_or("x".to_owned(), |it| it.to_string()),
            "v" => self.variable(Type::Integer).unwrap_or("1".to_owned()),
            _ => unreachable!("no template has the hole `{hole}`"),
        }
    }
}
