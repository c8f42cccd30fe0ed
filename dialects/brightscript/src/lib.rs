//! BrightScript.
