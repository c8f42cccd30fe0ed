//! The primitive operations.
//!
//! None of them throws. Each is defined only for the operands that its line describes, and a
//! prelude checks for the rest first. An operand may be of any flavour of its kind. Integers have
//! 64 bits and are not expected to overflow; positions count characters or items, from 0.

use super::Kinds;

/// What an operation does besides giving a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Computes,
    /// Looks inside the containers among its operands.
    Inspects,
    /// Changes the container that is this operand.
    Changes(usize),
    Prints,
    Ends,
}

macro_rules! operations {
    ($($(#[$doc:meta])* $op:ident $name:literal $action:expr, $result:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($(#[$doc])* $op,)*
        }

        impl Op {
            /// A prelude writes it with `@` in front.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$op => $name,)*
                }
            }

            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$op),)*
                    _ => None,
                }
            }

            pub fn action(self) -> Action {
                use Action::*;
                match self {
                    $(Self::$op => $action,)*
                }
            }

            /// What it may give, whatever its operands are.
            pub fn result(self) -> Kinds {
                match self {
                    $(Self::$op => Kinds::$result,)*
                }
            }
        }
    };
}

operations! {
    /// Two integers, or two floats. So too the next two.
    Add "add" Computes, NUMBER;
    Subtract "subtract" Computes, NUMBER;
    Multiply "multiply" Computes, NUMBER;
    Negate "negate" Computes, NUMBER;
    Abs "abs" Computes, NUMBER;
    /// Two floats, by IEEE: a zero divisor gives an infinity or NaN.
    Divide "divide" Computes, FLOAT;
    /// Two integers, the second not zero. Toward zero.
    Quotient "quotient" Computes, INT;
    /// Two integers, the second not zero. With the sign of the first.
    Remainder "remainder" Computes, INT;
    /// Two floats, as C's `fmod`.
    FloatRemainder "float_remainder" Computes, FLOAT;
    /// Two floats. This and the next eight are as in C.
    Power "power" Computes, FLOAT;
    Floor "floor" Computes, FLOAT;
    Sqrt "sqrt" Computes, FLOAT;
    Sin "sin" Computes, FLOAT;
    Cos "cos" Computes, FLOAT;
    Tan "tan" Computes, FLOAT;
    Atan "atan" Computes, FLOAT;
    Exp "exp" Computes, FLOAT;
    Log "log" Computes, FLOAT;
    IsNan "is_nan" Computes, BOOL;
    /// An integer or a float.
    ToFloat "float" Computes, FLOAT;
    /// A float whose whole part fits an integer. Toward zero.
    Truncate "truncate" Computes, INT;
    BitAnd "bit_and" Computes, INT;
    BitOr "bit_or" Computes, INT;
    BitXor "bit_xor" Computes, INT;
    /// By 0 to 63. Bits that leave at the top are lost.
    ShiftLeft "shift_left" Computes, INT;
    /// By 0 to 63, keeping the sign.
    ShiftRight "shift_right" Computes, INT;

    Not "not" Computes, BOOL;
    /// Values of different kinds are unequal. Never an integer with a float, nor two containers.
    Equal "equal" Computes, BOOL;
    NotEqual "not_equal" Computes, BOOL;
    /// Two integers, two floats by IEEE, or two strings by code point. So too the next three.
    Less "less" Computes, BOOL;
    LessOrEqual "less_or_equal" Computes, BOOL;
    Greater "greater" Computes, BOOL;
    GreaterOrEqual "greater_or_equal" Computes, BOOL;
    /// Whether two containers are the same one.
    Identical "identical" Computes, BOOL;

    /// Any number of strings.
    Concat "concat" Computes, STR;
    IntText "int_text" Computes, STR;
    /// `true` or `false`.
    BoolText "bool_text" Computes, STR;
    /// The shortest digits that read back, without an exponent or `.0`; `-0`, `inf`, `NaN`.
    FloatText "float_text" Computes, STR;
    /// `(finite float, digits)`, as C's `%.*g`.
    Significant "significant" Computes, STR;
    /// An optional minus sign and digits, which fit.
    ParseInt "parse_int" Computes, INT;
    /// An optional minus sign, digits, and an optional fraction and exponent.
    ParseFloat "parse_float" Computes, FLOAT;
    Length "length" Computes, INT;
    /// In UTF-8.
    ByteLength "byte_length" Computes, INT;
    /// `(text, start, count)`, neither negative. It stops at the end of the text.
    Slice "slice" Computes, STR;
    /// `(text, start)`, likewise.
    SliceFrom "slice_from" Computes, STR;
    /// `(text, part, start)`, with a part that is not empty and a start that is not negative. Gives
    /// -1 if there is none.
    Find "find" Computes, INT;
    /// `(text, part)`. Every text contains, starts and ends with an empty part.
    Contains "contains" Computes, BOOL;
    StartsWith "starts_with" Computes, BOOL;
    EndsWith "ends_with" Computes, BOOL;
    Upper "upper" Computes, STR;
    Lower "lower" Computes, STR;
    /// Of white space, at both ends.
    Trim "trim" Computes, STR;
    /// `(text, old, new)`, everywhere. `old` is not empty.
    Replace "replace" Computes, STR;
    /// `(text, count)`. Empty for a count below 1.
    Repeat "repeat" Computes, STR;
    /// The code point of the first character of a text that has one.
    Code "code" Computes, INT;
    /// The text of a valid code point.
    Character "character" Computes, STR;
    /// `(text, separator)`, which is not empty. Empty pieces are kept.
    Split "split" Computes, LIST;
    /// A list of strings of one character.
    Characters "characters" Computes, LIST;
    /// `(list of strings, separator)`
    Join "join" Inspects, STR;

    /// `(count, value)`, where the count is not negative and the value is no container.
    Filled "filled" Computes, LIST;
    Count "count" Inspects, INT;
    /// `(list, position)`, which is in range.
    Item "item" Inspects, ANY;
    /// `(list, any integer)`
    ItemOrNil "item_or_nil" Inspects, ANY;
    /// `(value, list, position)`, which is in range.
    SetItem "set_item" Changes(1), NIL;
    /// `(list, value)`
    Push "push" Changes(0), NIL;
    Unshift "unshift" Changes(0), NIL;
    /// Takes the last item, or gives nil.
    Pop "pop" Changes(0), ANY;
    /// Takes the first item, or gives nil.
    Shift "shift" Changes(0), ANY;
    /// `(list, position)`, which is in range.
    RemoveAt "remove_at" Changes(0), NIL;
    /// `(list, another list)`
    Append "append" Changes(0), NIL;
    Reverse "reverse" Changes(0), NIL;
    /// A list or a map.
    Clear "clear" Changes(0), NIL;

    /// Of a map. Its keys are strings, symbols or integers, and match only their own kind.
    Size "size" Inspects, INT;
    /// `(map, key)`
    Has "has" Inspects, BOOL;
    /// `(map, key)`, which it has.
    Entry "entry" Inspects, ANY;
    /// `(map, key)`. Nil if it is absent.
    Lookup "lookup" Inspects, ANY;
    /// `(value, map, key)`
    SetEntry "set_entry" Changes(1), NIL;
    /// `(map, key)`, which may be absent.
    Remove "remove" Changes(0), NIL;
    /// A new list, in the order of first insertion.
    Keys "keys" Inspects, LIST;
    /// A new list of string keys, by code point.
    SortedKeys "sorted_keys" Inspects, LIST;
    /// Any value, with all the containers in it but records made anew.
    Copy "copy" Inspects, ANY;

    /// A string, with no line end added.
    Write "write" Prints, NIL;
    /// How many characters have been printed since the last line end. No writer meets it.
    Column "column" Prints, INT;
    /// Ends the script successfully. No handler sees it.
    Exit "exit" Ends, NONE;
    /// `(message)`: ends the script as a failure. No handler sees it.
    Abort "abort" Ends, NONE;

    /// `(condition)`, which is not evaluated: true if inference shows that it always holds. It lets
    /// a prelude offer a shorter form of the same behaviour. No writer meets it or those after it.
    Proved "proved" Computes, BOOL;
    /// Whether inference shows that a float has no fraction.
    KnownWhole "known_whole" Computes, BOOL;
    /// Whether inference shows that a string is ASCII.
    KnownAscii "known_ascii" Computes, BOOL;
    /// Whether inference shows that a string, or each key of a map, is ASCII with no capital.
    KnownLower "known_lower" Computes, BOOL;
    /// Whether inference knows the very value.
    KnownConstant "known_constant" Computes, BOOL;
    /// Whether inference shows that a value is or holds no container that is ever changed.
    KnownFrozen "known_frozen" Computes, BOOL;
    /// Whether inference shows that no container in a value holds itself.
    KnownAcyclic "known_acyclic" Computes, BOOL;
    /// Whether inference shows that a value has not been through `Mark`.
    KnownUnmarked "known_unmarked" Computes, BOOL;
    /// The value itself.
    Mark "mark" Computes, ANY;
    /// How many parameters a function value has.
    Arity "arity" Computes, INT;
}

impl Op {
    /// Whether it is worth nothing, and so stands alone once a program is flattened.
    pub fn is_statement(self) -> bool {
        Kinds::NIL.contains(self.result())
    }

    /// Whether it asks about what inference knows. False is always a right answer.
    pub(crate) fn is_query(self) -> bool {
        use Op::*;
        matches!(
            self,
            Proved
                | KnownWhole
                | KnownAscii
                | KnownLower
                | KnownConstant
                | KnownFrozen
                | KnownAcyclic
                | KnownUnmarked
        )
    }

    pub fn is_comparison(self) -> bool {
        self.opposite().is_some()
    }

    /// The comparison that holds when this does not, NaN aside.
    pub(crate) fn opposite(self) -> Option<Self> {
        Some(match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::GreaterOrEqual => Self::Less,
            Self::Greater => Self::LessOrEqual,
            Self::LessOrEqual => Self::Greater,
            _ => return None,
        })
    }

    /// Which operand is the container that it works on.
    pub fn container(self) -> Option<usize> {
        match self.action() {
            Action::Inspects => Some(0),
            Action::Changes(operand) => Some(operand),
            _ => None,
        }
    }

    /// Whether it is no operator, so that a target may write it as a method or an index.
    pub fn has_receiver(self) -> bool {
        use Op::*;
        let is_arithmetic = matches!(
            self,
            Add | Subtract | Multiply | Divide | Quotient | Remainder | FloatRemainder
        );
        !(is_arithmetic || self.is_comparison() || self == Concat)
    }

    /// What the container that it works on can be.
    pub fn container_kinds(self) -> Kinds {
        match self {
            Self::Clear | Self::Copy => Kinds::LIST | Kinds::MAP,
            Self::Size | Self::Keys | Self::SortedKeys => Kinds::MAP,
            _ if self.key().is_some() => Kinds::MAP,
            _ => Kinds::LIST,
        }
    }

    /// Which operand is the key of a map.
    pub fn key(self) -> Option<usize> {
        match self {
            Self::Has | Self::Entry | Self::Lookup | Self::Remove => Some(1),
            Self::SetEntry => Some(2),
            _ => None,
        }
    }

    /// Whether it gives a part of its first operand, without removing it.
    pub fn selects(self) -> bool {
        matches!(
            self,
            Self::Item | Self::ItemOrNil | Self::Entry | Self::Lookup
        )
    }
}
