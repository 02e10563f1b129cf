//! Typed trees to monomorphic IR: functors are expanded, functions and data types are specialised on
//! demand from the entry, and matches become decision trees. `docs/monomorphization.md` gives the rule.
#![forbid(unsafe_code)]

mod context;
mod emit;
mod lower;
mod matching;
mod modules;
mod objects;
mod primitives;
mod report;
mod scope;
mod types;

use mlcc_frontend::{Diagnostic, SourceMap};
use mlcc_typeck::tree;

use context::{Attempt, Mono, Stop};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// How many instances of one definition get whole types before the rest get only kinds.
    pub budget: Option<usize>,
    /// Box every float and 64-bit integer, as the fallback does.
    pub boxed: bool,
    /// Fill in [`Output::report`].
    pub report: bool,
}

pub struct Output {
    pub program: mlcc_ir::Program,
    /// The instances of the user's definitions and data types, as text.
    pub report: String,
}

/// Specialises a whole program.
///
/// An attempt may guess the kinds of some abstract types. If a guess was wrong it starts again with what it
/// learnt, and in the end with everything boxed, where there is one kind and so nothing to guess.
pub fn specialize(
    program: tree::Program,
    sources: &SourceMap,
    options: &Options,
) -> Result<Output, Diagnostic> {
    let mut attempt = Attempt::first(options);
    loop {
        match Mono::new(program, sources, options, attempt).run() {
            Ok(output) => return Ok(output),
            Err(Stop::Error(diagnostic)) => return Err(diagnostic),
            Err(Stop::Retry(next)) => attempt = next,
        }
    }
}
