//! The optimiser: a schedule of named passes from IR to IR.
#![forbid(unsafe_code)]

mod accumulate;
mod anticipate;
mod bounds;
mod census;
mod context;
mod dead_code;
mod edit;
mod flow;
mod hoist;
mod inline;
mod merge;
mod params;
mod peel;
mod prune;
mod range;
mod references;
mod refs;
mod results;
mod return_raises;
mod rotate;
mod schedule;
mod select;
mod simplify;
mod sink;
mod specialize;
mod ssa;
mod statics;
mod summary;
mod tail_loops;
mod thread;
mod tidy;
mod trmc;
mod unbox_args;
mod unbox_joins;
mod unbox_results;
mod unroll;

use std::time::Duration;

use mlcc_ir::Program;

/// The name of each pass, with a line on what it does.
pub const PASSES: &[(&str, &str)] = &[
    (
        "simplify",
        "folds constants and known objects, shares expressions and merges blocks; all but `prune` need it",
    ),
    ("dead-code", "removes unused instructions, parameters and branches"),
    ("statics", "makes static data of what the top level allocates once"),
    ("inline", "inlines calls"),
    ("tail-loops", "turns tail recursion into loops"),
    ("refs", "keeps local mutable blocks in variables"),
    ("thread", "skips tests that a path has already decided"),
    ("unbox-joins", "passes fields around loops and through joins"),
    ("specialize", "copies functions for the closures passed to them"),
    ("closure-flow", "makes calls direct where few closures can reach"),
    ("params", "removes unused and constant parameters"),
    ("unbox-args", "passes fields and captures in registers"),
    ("unbox-results", "returns fields in registers"),
    ("trmc", "turns recursion under a constructor into a loop"),
    ("accumulate", "turns recursion under a sum into a loop"),
    ("return-raises", "returns exceptions to handlers that are near"),
    ("peel", "moves base cases into callers"),
    ("unroll", "inlines small recursive functions into themselves"),
    ("bounds", "removes bounds checks and sign corrections"),
    ("hoist", "moves invariant code out of loops"),
    ("select", "replaces small branches by conditional moves"),
    ("rotate", "moves a loop's test to its end"),
    ("sink", "moves code down to the paths that use it"),
    ("tidy", "skips empty blocks"),
    ("merge", "merges identical functions"),
    ("prune", "removes what is unreachable"),
];

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `-O0`: only remove what is unreachable.
    pub minimal: bool,
    /// The names of passes to skip.
    pub disable: Vec<String>,
    /// The names of passes after which to record the program's text.
    pub dump: Vec<String>,
    /// Whether to check the program after every pass.
    pub verify: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The text that [`Options::dump`] asked for.
    pub dumps: String,
    /// The time spent in each pass.
    pub times: Vec<(&'static str, Duration)>,
}

/// Fails only under [`Options::verify`], with a description of the compiler's bug.
pub fn optimize(program: &mut Program, options: &Options) -> Result<Report, String> {
    if options.verify {
        mlcc_ir::check(program)?;
    }
    let mut context = context::Context::new(program, options);
    schedule::run(&mut context);
    context.finish()
}
