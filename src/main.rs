//! The `mlcc` command: sets up the process, and hands over to a subcommand.

mod commands;
mod difftest;
mod library;
mod lsp;
mod options;
mod outline;
mod pipeline;
mod progress;
mod project;
mod repl;
mod report;

use std::process::ExitCode;
use std::thread;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Every phase recurses over trees as deep as [`mlcc_frontend::NESTING_LIMIT`]. Only the pages
/// that are touched cost memory.
const STACK_SIZE: usize = 1 << 30;
const SMALLEST_STACK_SIZE: usize = 8 << 20;

/// The exit code of a panic, as in other Rust programs.
const BUG: u8 = 101;

fn main() -> ExitCode {
    std::panic::set_hook(Box::new(report::panic));
    let mut size = STACK_SIZE;
    loop {
        // A capped address space refuses the full size, and most programs need far less.
        match thread::Builder::new().stack_size(size).spawn(|| commands::Cli::parse().run()) {
            Ok(compiler) => return compiler.join().unwrap_or(ExitCode::from(BUG)),
            Err(_) if size > SMALLEST_STACK_SIZE => size /= 4,
            Err(error) => {
                eprintln!("error: cannot start the compiler's thread: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
}
