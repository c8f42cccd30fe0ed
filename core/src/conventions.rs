//! What `check` must be told about a dialect.

/// The facts that neither the tree nor the dialect's exception `Rules` show.
pub struct Conventions {
    /// The library functions that matter to a check, by their `Native::name`.
    pub natives: &'static [(&'static str, Role)],
    /// Why a value of this shape cannot be thrown as it is.
    pub objection_to_throw: fn(&Shape) -> Option<String>,
    /// How a handler passes its exception on with the backtrace, or what to do for want of that.
    pub rethrow_advice: &'static str,
    /// The fields of a caught value that describe it but hold no backtrace.
    pub descriptive_fields: &'static [&'static str],
    /// Every symbol that a fault can be caught as.
    pub fault_symbols: &'static [&'static str],
    /// The names to suggest for a misspelt call, beside the script's own.
    pub library_names: fn() -> Vec<&'static str>,
    /// Whether the language has a function of this name, though it is not provided here.
    pub is_left_out: fn(&str) -> bool,
    /// `value.name()` calls a function that the lowering can find, unless a map holds one.
    pub methods_are_functions: bool,
    /// The file that marks the folder of a project.
    pub project_marker: Option<&'static str>,
    /// The names of the warnings that the lowering gives.
    pub own_warnings: &'static [&'static str],
}

/// What a call of a library function means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is the dialect's `throw`, of its first argument.
    Throws,
    /// It ends the run.
    Exits,
    /// It gives a description of the exception being handled, without the place.
    Describes,
    /// It writes output and changes nothing else.
    Prints,
    /// It may give something else each time: input, the clock, a random number.
    Varies,
    /// It stores into something that outlasts the call: memory, an array, a file.
    Stores,
    /// The lowering found no function for the name that is its first argument.
    CallsUnknown,
    /// It declares, or asks about, a name that is among its arguments.
    VouchesForName,
    /// It runs code that is not in the tree.
    LoadsCode,
}

/// The kind of value that an expression is sure to give, if it gives any.
#[derive(Debug, PartialEq)]
pub enum Shape<'a> {
    Unknown,
    Nil,
    Boolean,
    /// With its value, if that is known.
    Integer(Option<i64>),
    /// A number of any other type.
    Number,
    Text,
    List,
    /// With those of its entries that are known. Their own entries never are.
    Map(Vec<(&'a str, Shape<'a>)>),
    Function,
}

impl Conventions {
    /// Those of a dialect with nothing to declare.
    pub const PLAIN: Self = Self {
        natives: &[],
        objection_to_throw: |_| None,
        rethrow_advice: "",
        descriptive_fields: &[],
        fault_symbols: &[],
        library_names: Vec::new,
        is_left_out: |_| false,
        methods_are_functions: false,
        project_marker: None,
        own_warnings: &[],
    };
}
