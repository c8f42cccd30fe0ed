//! Generates programs: functions, loops, containers, and handlers that are left in every way.
//!
//! Every program ends, since loops are short and a function calls only those before it.

use fastrand::Rng;

use crate::expression::Type;

const DEEPEST_BLOCK: usize = 3;

pub struct Generator {
    pub rng: Rng,
    pub variables: Vec<(String, Type)>,
    /// How many functions, and how many methods, may be called from here.
    pub functions: usize,
    names: usize,
    context: Context,
}

#[derive(Clone, Copy, Default)]
struct Context {
    depth: usize,
    in_function: bool,
    in_loop: bool,
    /// Directly in a handler. Anywhere else the crate treats a bare `throw` against its own book.
    in_handler: bool,
}

pub fn generate(rng: Rng) -> String {
    let mut generator = Generator {
        rng,
        variables: Vec::new(),
        functions: 0,
        names: 0,
        context: Context::default(),
    };
    let mut script = String::from("fn say(x) { print(x); x }\nconst K = 7;\n");
    for _ in 0..generator.rng.usize(0..=3) {
        script += &generator.function();
    }
    script += &generator.top_level();
    script
}

impl Generator {
    pub fn fresh_name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// A function of two integers, and a method of an array.
    fn function(&mut self) -> String {
        let number = self.functions;
        self.context.in_function = true;
        self.variables = vec![("a".into(), Type::Integer), ("b".into(), Type::Integer)];
        let function = self.statements();
        let result = self.expression(Type::Integer);
        self.variables = vec![("a".into(), Type::Integer), ("this".into(), Type::Array)];
        let method = self.statements();
        self.functions += 1;
        format!(
            "fn f{number}(a, b) {{\n{function}{result}\n}}\nfn m{number}(a) {{\n{method}a\n}}\n"
        )
    }

    fn top_level(&mut self) -> String {
        self.context = Context::default();
        self.variables.clear();
        let mut text = String::new();
        for kind in Type::ALL {
            let value = self.literal(kind);
            text += &self.declaration(kind, &value);
        }
        for _ in 0..self.rng.usize(1..=3) {
            text += &format!(
                "try {} catch (e) {{ print(e); }}\n",
                self.block(self.context)
            );
        }
        let names: Vec<_> = self
            .variables
            .iter()
            .map(|(name, _)| name.as_str())
            .collect();
        text += &format!("print([{}]);\n", names.join(", "));
        text + self.statement().as_str()
    }

    fn statements(&mut self) -> String {
        (0..self.rng.usize(1..=3))
            .map(|_| self.statement())
            .collect()
    }

    fn block(&mut self, context: Context) -> String {
        self.block_with(context, &[])
    }

    fn block_with(&mut self, context: Context, variables: &[(String, Type)]) -> String {
        let depth = context.depth + 1;
        let outer = std::mem::replace(&mut self.context, Context { depth, ..context });
        let visible = self.variables.len();
        self.variables.extend_from_slice(variables);
        let statements = self.statements();
        self.variables.truncate(visible);
        self.context = outer;
        format!("{{\n{statements}}}")
    }

    fn statement(&mut self) -> String {
        let kinds = if self.context.depth < DEEPEST_BLOCK {
            16
        } else {
            11
        };
        let kind = self.pick(&Type::ALL);
        match self.rng.usize(..kinds) {
            0 | 1 => {
                let value = self.expression(kind);
                self.declaration(kind, &value)
            }
            2 | 3 => format!("print({});\n", self.expression(kind)),
            4..=7 => self.change() + ";\n",
            8 | 9 => self.jump(),
            10 => self.rarity(),
            11 => {
                let condition = self.expression(Type::Boolean);
                let (then, otherwise) = (self.block(self.context), self.block(self.context));
                format!("if ({condition}) {then} else {otherwise}\n")
            }
            12 => self.repetition(),
            _ => self.attempt(),
        }
    }

    fn declaration(&mut self, kind: Type, value: &str) -> String {
        let name = self.fresh_name();
        self.variables.push((name.clone(), kind));
        format!("let {name} = {value};\n")
    }

    fn change(&mut self) -> String {
        let kind = self.pick(&Type::ALL);
        let Some(name) = self.variable(kind) else {
            return format!("print({})", self.expression(kind));
        };
        let (number, index) = (self.expression(Type::Integer), self.index());
        let sign = self.pick(&["=", "=", "+=", "-=", "*=", "/=", "%="]);
        match (kind, self.rng.usize(..6)) {
            (_, 0) => format!("{name} = {}", self.expression(kind)),
            (Type::Integer, _) => format!("{name} {sign} {number}"),
            (Type::Boolean, _) => format!("{name} |= {}", self.expression(kind)),
            (Type::String, _) => format!("{name} += {number}"),
            (Type::Array, 1) => format!("{name}.push({number})"),
            (Type::Array, 2) => format!("push({name}, {number})"),
            (Type::Array, 3) => format!("{name} += {}", self.literal(kind)),
            (Type::Array, _) => format!("{name}[{index}] {sign} {number}"),
            (Type::Map, 1) => format!("{name}.list.push({number})"),
            (Type::Map, 2) => format!("{name}.list[{index}] {sign} {number}"),
            (Type::Map, 3) => format!("{name}[{}] {sign} {number}", self.key()),
            (Type::Map, _) => format!("{name}.{} {sign} {number}", self.pick(&["x", "y", "z"])),
        }
    }

    fn jump(&mut self) -> String {
        let context = self.context;
        let jump = match self.rng.usize(..7) {
            0 if context.in_loop => "break".to_owned(),
            1 if context.in_loop => "continue".to_owned(),
            2 if context.in_function => format!("return {}", self.expression(Type::Integer)),
            3 | 4 if context.in_handler => "throw".to_owned(),
            // Never `()`, which the crate takes for a rethrow.
            _ if self.rng.bool() => format!("throw [{}]", self.expression(Type::Integer)),
            _ => {
                let kind = self.pick(&Type::ALL);
                format!("throw {}", self.literal(kind))
            }
        };
        if self.rng.usize(..3) == 0 {
            return jump + ";\n";
        }
        format!("if ({}) {{ {jump}; }}\n", self.expression(Type::Boolean))
    }

    fn repetition(&mut self) -> String {
        let context = Context {
            in_loop: true,
            ..self.context
        };
        let (name, count) = (self.fresh_name(), self.rng.usize(..=3));
        let variables = [(name.clone(), Type::Integer)];
        let source = match self.rng.usize(..5) {
            0 => {
                return format!(
                    "let {name} = 0;\nwhile {name} < {count} {{ {name} += 1; {} }}\n",
                    self.block(context)
                );
            }
            1 => {
                let body = self.block(context);
                return format!(
                    "let {name} = 0;\ndo {{ {name} += 1; if {name} > 3 {{ break; }} {body} }} until {name} >= {count};\n"
                );
            }
            2 => self.literal(Type::Array),
            3 => format!("1..={count}"),
            _ => format!("0..{count}"),
        };
        format!(
            "for {name} in {source} {}\n",
            self.block_with(context, &variables)
        )
    }

    fn attempt(&mut self) -> String {
        let body = self.block(Context {
            in_handler: false,
            ..self.context
        });
        let handler = self.block(Context {
            in_handler: true,
            ..self.context
        });
        match self.rng.usize(..4) {
            0 => format!("try {body} catch {handler}\n"),
            1 => format!("try {body} catch (e) {{ {handler} throw e; }}\n"),
            _ => format!("try {body} catch (e) {{ print(e); {handler} }}\n"),
        }
    }

    /// What few scripts do.
    fn rarity(&mut self) -> String {
        let (name, number) = (self.fresh_name(), self.expression(Type::Integer));
        match (self.rng.usize(..3), self.variable(Type::Integer)) {
            (0, Some(variable)) => format!("eval(\"{variable} += 10 / {variable}\");\n"),
            (1, Some(variable)) => {
                self.variables.push((name.clone(), Type::Integer));
                format!("eval(\"let {name} = {variable} - 1;\");\n")
            }
            _ => format!("for {name} in [{number}][0] {{ print({name}); break; }}\n"),
        }
    }
}
