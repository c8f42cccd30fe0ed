//! The flags that limit a run.

use std::time::Duration;

use rethrow_core::exception::Limit;
use rethrow_core::vm::{DEFAULT_DEPTH, Limits};

use super::system::SystemHost;

#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// Stop when more than N calls are open
    #[arg(long, value_name = "N", default_value_t = DEFAULT_DEPTH)]
    max_depth: usize,

    /// Stop after N steps: calls, passes of a loop, and work in the library
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Stop when the script holds more than SIZE bytes, such as 64M or 1.5G
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_memory: Option<usize>,

    /// Stop after SECONDS, such as 10 or 0.5
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,

    /// Give the script no files, no imports and no environment variables
    #[arg(long)]
    pub sandbox: bool,
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        Limits {
            depth: self.max_depth,
            steps: self.max_steps,
            memory: self.max_memory,
            time: self.timeout,
        }
    }

    pub fn system_host(&self) -> SystemHost {
        SystemHost::new(self.sandbox)
    }
}

/// Which flag a limit comes from.
pub fn advice(limit: Limit) -> &'static str {
    match limit {
        Limit::Depth(_) => "if the recursion is meant to go this deep, raise `--max-depth`",
        Limit::Steps(_) => "`--max-steps` sets this limit",
        Limit::Memory(_) => "`--max-memory` sets this limit",
        Limit::Time(_) => "`--timeout` sets this limit",
        Limit::Request(_) | Limit::ImportCycle => "no flag raises this limit",
    }
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, or of K, M or G, such as 64M";
    let number = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[number.len()..].to_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 10,
        "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        _ => return Err(EXPECTED),
    };
    match number.trim().parse::<f64>() {
        Ok(count) if count >= 0.0 => Ok((count * f64::from(1 << shift)) as usize),
        _ => Err(EXPECTED),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|it| Duration::try_from_secs_f64(it).ok());
    duration.ok_or("expected a number of seconds, such as 10 or 0.5")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_a_unit_in_any_case() {
        assert_eq!(parse_size("1000"), Ok(1000));
        assert_eq!(parse_size("64M"), Ok(64 << 20));
        assert_eq!(parse_size("1.5 gib"), Ok(3 << 29));
        for wrong in ["", "M", "-1", "64X", "inf"] {
            assert!(parse_size(wrong).is_err(), "{wrong}");
        }
    }
}
