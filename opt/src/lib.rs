//! The optimiser: a schedule of named passes from IR to IR.
#![forbid(unsafe_code)]

use std::time::Duration;

use mlcc_ir::Program;

/// The name of each pass, with a line on what it does.
pub const PASSES: &[(&str, &str)] = &[];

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
    Ok(Report::default())
}
