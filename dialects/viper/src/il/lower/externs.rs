//! The functions that a module may declare `extern`.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::native::Native;

use super::module::{Callable, Target};
use super::types::Class::{self, Float, Integer, Pointer, String as Str, Void};
use super::types::Type;
use super::{Checked, fail};
use crate::il::ast::Extern;
use crate::il::library::{memory, runtime};
use crate::library::{console, fields, math, strings};

pub(super) struct Runtime {
    pub name: &'static str,
    parameters: &'static [Class],
    result: Class,
    pub native: &'static Native,
}

const fn provide(
    name: &'static str,
    parameters: &'static [Class],
    result: Class,
    native: &'static Native,
) -> Runtime {
    Runtime {
        name,
        parameters,
        result,
        native,
    }
}

#[rustfmt::skip]
pub(super) static RUNTIME: &[Runtime] = &[
    provide("rt_print_str", &[Str], Void, &console::PRINT),
    provide("rt_print_i64", &[Integer], Void, &console::PRINT),
    provide("rt_print_f64", &[Float], Void, &console::PRINT),
    provide("rt_println_i32", &[Integer], Void, &console::PRINT_LINE),
    provide("rt_input_line", &[], Str, &console::INPUT_LINE),
    provide("rt_to_int", &[Str], Integer, &fields::TO_INTEGER),
    provide("rt_to_double", &[Str], Float, &fields::TO_DOUBLE),

    provide("rt_len", &[Str], Integer, &strings::LEN),
    provide("rt_asc", &[Str], Integer, &strings::ASC),
    provide("rt_instr2", &[Str, Str], Integer, &strings::INSTR),
    provide("rt_instr3", &[Integer, Str, Str], Integer, &strings::INSTR),
    provide("rt_str_eq", &[Str, Str], Integer, &runtime::STR_EQ),
    provide("rt_concat", &[Str, Str], Str, &runtime::CONCAT),
    provide("rt_str_empty", &[], Str, &runtime::STR_EMPTY),
    provide("rt_substr", &[Str, Integer, Integer], Str, &runtime::SUBSTR),
    provide("rt_left", &[Str, Integer], Str, &strings::LEFT),
    provide("rt_right", &[Str, Integer], Str, &strings::RIGHT),
    provide("rt_mid2", &[Str, Integer], Str, &strings::MID),
    provide("rt_mid3", &[Str, Integer, Integer], Str, &strings::MID),
    provide("rt_chr", &[Integer], Str, &strings::CHR),
    provide("rt_ucase", &[Str], Str, &strings::UCASE),
    provide("rt_lcase", &[Str], Str, &strings::LCASE),
    provide("rt_trim", &[Str], Str, &strings::TRIM),
    provide("rt_int_to_str", &[Integer], Str, &strings::STR),
    provide("rt_str_i16_alloc", &[Integer], Str, &strings::STR),
    provide("rt_str_i32_alloc", &[Integer], Str, &strings::STR),
    provide("rt_f64_to_str", &[Float], Str, &strings::STR),
    provide("rt_str_d_alloc", &[Float], Str, &strings::STR),
    provide("rt_val", &[Str], Float, &strings::VAL),

    provide("rt_sqrt", &[Float], Float, &math::SQR),
    provide("rt_floor", &[Float], Float, &math::FLOOR),
    provide("rt_int_floor", &[Float], Float, &math::FLOOR),
    provide("rt_ceil", &[Float], Float, &math::CEIL),
    provide("rt_fix_trunc", &[Float], Float, &math::FIX),
    provide("rt_sin", &[Float], Float, &math::SIN),
    provide("rt_cos", &[Float], Float, &math::COS),
    provide("rt_abs_f64", &[Float], Float, &math::ABS),
    provide("rt_abs_i64", &[Integer], Integer, &math::ABS),
    provide("rt_round_even", &[Float, Integer], Float, &math::ROUND),
    provide("rt_pow_f64_chkdom", &[Float, Float], Float, &math::POW),
    provide("rt_rnd", &[], Float, &math::RND),
    provide("rt_randomize_i64", &[Integer], Void, &math::RANDOMIZE),

    provide("rt_alloc", &[Integer], Pointer, &memory::ALLOC),
    provide("rt_arr_i32_new", &[Integer], Pointer, &runtime::ARRAY_NEW),
    provide("rt_arr_i32_len", &[Pointer], Integer, &runtime::ARRAY_LEN),
    provide("rt_arr_i32_get", &[Pointer, Integer], Integer, &runtime::ARRAY_GET),
    provide("rt_arr_i32_set", &[Pointer, Integer, Integer], Void, &runtime::ARRAY_SET),
    provide("rt_arr_i32_resize", &[Pointer, Integer], Pointer, &runtime::ARRAY_RESIZE),
    provide("rt_arr_oob_panic", &[Integer, Integer], Void, &runtime::OUT_OF_BOUNDS),
    provide("rt_trap", &[Str], Void, &runtime::FAIL),
    provide("rt_str_retain_maybe", &[Str], Void, &runtime::NOTHING),
    provide("rt_str_release_maybe", &[Str], Void, &runtime::NOTHING),
    provide("rt_arr_i32_retain", &[Pointer], Void, &runtime::NOTHING),
    provide("rt_arr_i32_release", &[Pointer], Void, &runtime::NOTHING),

    provide("rt_open_err_vstr", &[Str, Integer, Integer], Integer, &runtime::TRY_OPEN),
    provide("rt_close_err", &[Integer], Integer, &runtime::TRY_CLOSE),
    provide("rt_write_ch_err", &[Integer, Str], Integer, &runtime::TRY_WRITE),
    provide("rt_println_ch_err", &[Integer, Str], Integer, &runtime::TRY_WRITE_LINE),
    provide("rt_line_input_ch_err", &[Integer, Pointer], Integer, &runtime::TRY_READ_LINE),
    provide("rt_open_input", &[Str], Integer, &runtime::OPEN_INPUT),
];

pub(super) fn declare(declaration: &Extern, host_functions: &[String]) -> Checked<Callable> {
    let Extern {
        name,
        parameters,
        result,
    } = declaration;
    let parameters = parameters.iter().map(|it| Ok(Type::of_value(*it)?.class));
    let parameters: Vec<Class> = parameters.collect::<Checked<_>>()?;
    let result = Type::named(*result)?.class;
    let target = match RUNTIME.iter().find(|runtime| runtime.name == name.text) {
        Some(runtime) if runtime.parameters == parameters && runtime.result == result => {
            Target::Runtime(runtime)
        }
        Some(runtime) => {
            let error = Diagnostic::error(name.span, runtime.describe());
            return Err(error.with_label("declared otherwise").into());
        }
        None => host_functions
            .iter()
            .position(|it| it == name.text)
            .map_or(Target::Missing, Target::Host),
    };
    let is_opaque = |class: &Class| !matches!(class, Integer | Float | Str | Void);
    if matches!(target, Target::Host(_)) && parameters.iter().chain([&result]).any(is_opaque) {
        let message = "a host function takes and gives only numbers and strings";
        return fail(name.span, message);
    }
    Ok(Callable {
        target,
        parameters,
        result,
        span: name.span,
    })
}

impl Runtime {
    fn describe(&self) -> String {
        let parameters: Vec<String> = self.parameters.iter().map(Class::to_string).collect();
        let parameters = if parameters.is_empty() {
            "nothing".to_owned()
        } else {
            parameters.join(", ")
        };
        format!(
            "`@{}` takes {parameters} and gives {}",
            self.name, self.result
        )
    }
}
