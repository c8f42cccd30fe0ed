//! The error numbers, with their names and standard messages.

pub(crate) const SYNTAX: u8 = 0x02;
pub(crate) const BAD_PARAMETER: u8 = 0x08;
pub(crate) const LABEL_NOT_FOUND: u8 = 0x0E;
pub(crate) const OUT_OF_BOUNDS: u8 = 0x10;
pub(crate) const DIVIDE_BY_ZERO: u8 = 0x14;
pub(crate) const TYPE_MISMATCH: u8 = 0x18;
pub(crate) const BAD_SHIFT: u8 = 0x1E;
pub(crate) const OUT_OF_RANGE: u8 = 0x22;
pub(crate) const BAD_FORMAT: u8 = 0x24;
pub(crate) const BAD_THROW: u8 = 0x26;
pub(crate) const USER: u8 = 0x28;
pub(crate) const INTERNAL_LIMIT: u8 = 0xAE;
pub(crate) const LOAD_FAILED: u8 = 0xB9;
pub(crate) const STACK_OVERFLOW: u8 = 0xDF;
pub(crate) const NOT_A_FUNCTION: u8 = 0xE0;
pub(crate) const BAD_TARGET: u8 = 0xE4;
pub(crate) const NOT_AN_ARRAY: u8 = 0xE7;
pub(crate) const NON_NUMERIC_INDEX: u8 = 0xE8;
pub(crate) const UNINITIALIZED: u8 = 0xE9;
pub(crate) const DOT_ON_INVALID: u8 = 0xEC;
pub(crate) const ARGUMENT_COUNT: u8 = 0xF1;
pub(crate) const NO_SUCH_METHOD: u8 = 0xF4;
pub(crate) const COMPONENT_ARGUMENT_COUNT: u8 = 0xF5;
pub(crate) const STOP: u8 = 0xF7;
pub(crate) const INTERNAL: u8 = 0xFE;

const PREFIX: &str = "err_";

/// The number of a constant such as `err_div_zero`, given in lower case.
pub(crate) fn named(constant: &str) -> Option<u8> {
    let wanted = constant.strip_prefix(PREFIX).filter(|it| !it.is_empty())?;
    let (number, ..) = ERRORS.iter().find(|(_, name, _)| *name == wanted)?;
    Some(*number)
}

/// Every constant, in lower case.
pub(crate) fn constants() -> impl Iterator<Item = (String, u8)> {
    let named = ERRORS.iter().filter(|(_, name, _)| !name.is_empty());
    named.map(|(number, name, _)| (format!("{PREFIX}{name}"), *number))
}

pub(crate) fn message(wanted: i64) -> &'static str {
    match ERRORS.binary_search_by_key(&wanted, |(number, ..)| i64::from(*number)) {
        Ok(found) if !ERRORS[found].2.is_empty() => ERRORS[found].2,
        _ => "UNKNOWN ERROR",
    }
}

/// Sorted by number. The name or the message may be empty.
#[rustfmt::skip]
const ERRORS: &[(u8, &str, &str)] = &[
    (0x00, "nf", "Next Without For."),
    (0x02, "syntax", "Syntax Error."),
    (0x04, "rg", "Return Without Gosub."),
    (0x06, "od", "Out of Data on READ."),
    (0x08, "fc", "Invalid parameter passed to function/array (e.g neg matrix dim or sqr root)."),
    (0x0C, "outofmem", "Out Of Memory."),
    (0x0E, "missing_ln", "Label/Line Not Found."),
    (0x10, "bs", "Array subscript out of bounds."),
    (0x12, "dd", "Attempted to redimension an array."),
    (0x14, "div_zero", "Divide by Zero."),
    (0x18, "tm", "Type Mismatch."),
    (0x1A, "os", "Out of Memory when doing string operation."),
    (0x1C, "stringtolong", "String Too Long."),
    (0x1E, "bitshift_bad", "Invalid Bitwise Shift."),
    (0x20, "cn", "Continue Not Allowed."),
    (0x22, "", "Constant Out Of Range"),
    (0x23, "execution_timeout", "Execution timeout"),
    (0x24, "", "Invalid Format Specifier"),
    (0x26, "bad_throw", "Invalid argument to Throw"),
    (0x28, "user", "User-specified exception"),
    (0x29, "", "Too many task threads"),
    (0x8C, "", "run() is unsupported."),
    (0x8D, "", "Continue For is not inside a For loop"),
    (0x8E, "", "Continue While is not inside a While"),
    (0x8F, "", "Labels are illegal inside a TRY clause."),
    (0x90, "", "eval() is deprecated. You must eliminate usage of eval()."),
    (0x91, "", "Function is not defined in component's namespace"),
    (0x9D, "builtin_function", "Syntax Error. Builtin function call expected."),
    (0x9E, "const_folding", ""),
    (0x9F, "invalid_const_name", ""),
    (0xA0, "var_cannot_be_subname", "Variable name cannot be the same as that of a declared function."),
    (0xA1, "too_many_labels", "Too Many Labels. Internal Label table size exceeded."),
    (0xA2, "ro_not_found", "Class Not Found."),
    (0xA3, "if_too_large", "Interface has too many functions for bytecode."),
    (0xA4, "missing_initilizer", "Assignment initializer missing."),
    (0xA5, "exit_for_not_in_for", "Exit For is not inside a For loop."),
    (0xA6, "nolonger", "Statement type no longer supported."),
    (0xA7, "invalid_type", "Type is Invalid."),
    (0xA8, "fun_must_have_ret_type", "Function must have a return type."),
    (0xA9, "ret_must_have_value", "Return must return a value."),
    (0xAA, "ret_cannot_have_value", "Return can not have a return-value if inside a Sub or Function with Void return type."),
    (0xAB, "foreach_index_tm", "For-Each index variable must be 'dynamic' type."),
    (0xAC, "nomain", "No Main() Found."),
    (0xAD, "sub_defined_twice", "SUB or FUNCTION defined twice."),
    (0xAE, "internal_limit_exceded", "Internal limit size exceeded."),
    (0xAF, "exit_while_not_in_while", "Exit While is not inside a While."),
    (0xB0, "too_many_var", "Variable table size exceeded."),
    (0xB1, "too_many_const", "Constant table size exceeded."),
    (0xB2, "fun_not_expected", "Function not expected here."),
    (0xB3, "untermed_string", "String missing ending quote."),
    (0xB4, "labeltwice", "Label/LineNumber defined more than once."),
    (0xB5, "no_block_end", "A block (such as FOR/NEXT or IF/ENDIF) was not terminated correctly."),
    (0xB6, "for_next_mismatch", "Variable in NEXT does not match correct FOR."),
    (0xB7, "unexpected_eof", "Unexpected End-Of-File."),
    (0xB8, "nomatch", ""),
    (0xB9, "loadfile", "Error loading file."),
    (0xBA, "lnseq", "Classic BASIC style line number is out of sequence."),
    (0xBB, "noln", "Line Number not found where expected."),
    (0xBC, "missing_endif", ""),
    (0xBD, "", "ENDIF Missing."),
    (0xBE, "missing_endwhile", "While Statement is missing a matching EndWhile."),
    (0xBF, "nw", "EndWhile Without While."),
    (0xDE, "", "UNEXPECTED INTERNAL (Exception on stack)"),
    (0xDF, "stack_overflow", "Stack overflow."),
    (0xE0, "notfunopable", "Function Call Operator ( ) attempted on non-function."),
    (0xE1, "unicode_not_supported", "Error: Unicode not supported."),
    (0xE2, "value_return", "Return from non-function."),
    (0xE3, "invalid_num_array_idx", "Invalid number of Array indexes."),
    (0xE4, "invalid_lvalue", "Invalid value for left-side of expression."),
    (0xE5, "must_have_return", "Function does not have a required return."),
    (0xE6, "use_of_uninit_brsubref", "Use of a reference to a function/sub that is not initialized."),
    (0xE7, "arraynotdimmed", "Array operation attempted on variable not DIM'd."),
    (0xE8, "tm2", "Attempt to use a non-numeric array index not allowed."),
    (0xE9, "use_of_uninit_var", "Use of uninitialized variable."),
    (0xEB, "notypeop", "Operation on UnTyped operand(s) attempted."),
    (0xEC, "ro4", "'Dot' Operator attempted with invalid BrightScript Component or interface reference."),
    (0xED, "must_be_static", "Interface function calls from type rotINTERFACE must by static."),
    (0xEE, "notwaitable", "Tried to Wait on an BrightScript Component that does not have MessagePort interface."),
    (0xEF, "notprintable", "Non printable value."),
    (0xF0, "rvig", "Function returns a value that is ignored."),
    (0xF1, "wrong_num_param", "Wrong number of function parameters."),
    (0xF2, "too_many_param", "Too many function parameters (internal limit exceeded)."),
    (0xF3, "ro3", "Interface not a member of BrightScript Component"),
    (0xF4, "ro2", "Member function not found in BrightScript Component or interface."),
    (0xF5, "ro1", "BrightScript Component function call does not have the correct number of parameters."),
    (0xF6, "ro0", "BrightScript Component Class not Found."),
    (0xF7, "stop", "STOP"),
    (0xF8, "break", "BREAK"),
    (0xF9, "stack_under", "Stack Underflow."),
    (0xFA, "missing_parn", "Missing Parentheses"),
    (0xFB, "undefined_op", "Unsupported expression operator."),
    (0xFC, "normal_end", "Normal End."),
    (0xFD, "undefined_opcd", "Undefined Op Code."),
    (0xFE, "internal", "UNEXPECTED INTERNAL."),
    (0xFF, "okay", "OKAY"),
];
