//! The `rethrow` command.

mod allocator;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: rethrow::Metered<allocator::Tiered> = rethrow::Metered(allocator::Tiered);

fn main() -> ExitCode {
    rethrow::main()
}
