//! The public name of a dialect.

use std::fmt;
use std::path::Path;

use rethrow_dialects as inner;

/// A language that scripts are written in. Each is behind the cargo feature of its name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Dialect(pub(super) inner::Dialect);

impl Dialect {
    /// Basil, `.basil`.
    #[cfg(feature = "basil")]
    pub const BASIL: Self = Self(inner::Dialect::Basil(inner::Basil));
    /// BrightScript, `.brs`.
    #[cfg(feature = "brightscript")]
    pub const BRIGHTSCRIPT: Self = Self(inner::Dialect::BrightScript(inner::BrightScript));
    /// Muse, `.muse`.
    #[cfg(feature = "muse")]
    pub const MUSE: Self = Self(inner::Dialect::Muse(inner::Muse));
    /// Rhai, `.rhai`.
    #[cfg(feature = "rhai")]
    pub const RHAI: Self = Self(inner::Dialect::Rhai(inner::Rhai));
    /// Viper BASIC, `.bas`.
    #[cfg(feature = "viper")]
    pub const VIPER: Self = Self(inner::Dialect::Viper(inner::Viper));
    /// Viper IL, `.il`. It is behind the feature `viper`.
    #[cfg(feature = "viper")]
    pub const VIPER_IL: Self = Self(inner::Dialect::ViperIl(inner::ViperIl));

    /// Every dialect of this build.
    pub fn all() -> impl Iterator<Item = Self> {
        inner::Dialect::ALL.iter().copied().map(Self)
    }

    /// The dialect with this [`name`](Self::name), in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        inner::Dialect::from_name(name).map(Self)
    }

    /// The dialect of a file's extension, in any letter case.
    ///
    /// ```
    /// use rethrow::Dialect;
    ///
    /// assert_eq!(Dialect::from_path("MAIN.BRS"), Some(Dialect::BRIGHTSCRIPT));
    /// assert_eq!(Dialect::from_path("notes.txt"), None);
    /// ```
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        inner::Dialect::from_path(path.as_ref()).map(Self)
    }

    /// The name that `--dialect` takes, such as `viper-il`.
    pub fn name(self) -> &'static str {
        self.0.language().name
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
