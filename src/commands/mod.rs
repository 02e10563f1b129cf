//! The command line. Each subcommand has a file, with its flags and a `run` function.

mod build;
mod check;
mod completions;
mod explain;
mod infer;
mod interp;
mod manual;
mod run;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::options::Language;
use crate::pipeline::Pipeline;
use crate::{difftest, repl};

/// A whole-program native compiler for OCaml 5.3
#[derive(Parser)]
#[command(name = "mlcc", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  mlcc run main.ml -- input.txt    Build a program and run it
  mlcc build bin/main.ml -o tool   Build a program, or a dune executable
  mlcc infer main.ml               See its types";

#[derive(Subcommand)]
enum Command {
    /// Compile a program to an executable
    Build(build::Args),
    /// Compile a program in a temporary folder, and run it
    Run(run::Args),
    /// Run a program in the reference interpreter
    Interp(interp::Args),
    /// Report errors and warnings, and build nothing
    Check(check::Args),
    /// Print the signature of a file
    Infer(infer::Args),
    /// Show how types are inferred, step by step
    Explain(explain::Args),
    /// Evaluate phrases one at a time
    Repl(repl::Args),
    /// Serve an editor, with the Language Server Protocol
    Lsp(crate::lsp::Args),
    /// Compare a program's behaviour across the interpreter and the compiler's modes
    Difftest(difftest::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
    /// Print the manual page, in roff
    Manual,
}

impl Cli {
    pub fn run(self) -> ExitCode {
        let outcome = match self.command {
            Command::Build(args) => build::run(&args),
            Command::Run(args) => run::run(&args),
            Command::Interp(args) => interp::run(&args),
            Command::Check(args) => check::run(&args),
            Command::Infer(args) => infer::run(&args),
            Command::Explain(args) => explain::run(&args),
            Command::Repl(args) => repl::run(&args),
            Command::Lsp(args) => Ok(crate::lsp::run(&args)),
            Command::Difftest(args) => match difftest::run(&args) {
                Ok(agreed) => Ok(if agreed { ExitCode::SUCCESS } else { ExitCode::FAILURE }),
                Err(error) => Err(Pipeline::new(&Language::default()).fail(error)),
            },
            Command::Completions(args) => completions::run(&args),
            Command::Manual => manual::run(),
        };
        outcome.unwrap_or(ExitCode::FAILURE)
    }
}
