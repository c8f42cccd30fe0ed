//! Viper BASIC and Viper IL.
