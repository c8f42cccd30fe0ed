//! The dialects that this build has, chosen by name or by extension.

use std::path::Path;

use enum_dispatch::enum_dispatch;
use rethrow_core::language::Language;

/// What every variant of [`Dialect`] answers.
#[enum_dispatch]
trait Definition {
    fn definition(self) -> &'static Language;
}

/// Declares [`Dialect`], with a type for each variant to dispatch to.
macro_rules! dialects {
    ($($variant:ident = $language:path, if $feature:literal;)*) => {
        $(
            #[cfg(feature = $feature)]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct $variant;

            #[cfg(feature = $feature)]
            impl Definition for $variant {
                fn definition(self) -> &'static Language {
                    &$language
                }
            }
        )*

        #[enum_dispatch(Definition)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Dialect {
            $(#[cfg(feature = $feature)] $variant,)*
        }

        impl Dialect {
            pub const ALL: &[Self] = &[$(#[cfg(feature = $feature)] Self::$variant($variant),)*];
        }
    };
}

dialects! {
    Basil = rethrow_basil::LANGUAGE, if "basil";

    BrightScript = rethrow_brightscript::LANGUAGE, if "brightscript";

    Muse = rethrow_muse::LANGUAGE, if "muse";

    Rhai = rethrow_rhai::LANGUAGE, if "rhai";

    Viper = rethrow_viper::LANGUAGE, if "viper";

    ViperIl = rethrow_viper::IL_LANGUAGE, if "viper";
}

impl Dialect {
    pub fn language(self) -> &'static Language {
        self.definition()
    }

    /// The dialect that `--dialect` calls this, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::find(|language| name.eq_ignore_ascii_case(language.name))
    }

    /// The dialect of a file's extension, in any letter case.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::find(|language| extension.eq_ignore_ascii_case(language.extension))
    }

    fn find(is_wanted: impl Fn(&Language) -> bool) -> Option<Self> {
        let mut dialects = Self::ALL.iter().copied();
        dialects.find(|dialect| is_wanted(dialect.language()))
    }
}
