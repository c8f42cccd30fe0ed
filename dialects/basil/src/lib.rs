//! Basil.
