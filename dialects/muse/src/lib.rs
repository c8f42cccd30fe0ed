//! Muse.
