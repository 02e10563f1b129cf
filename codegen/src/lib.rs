//! IR to executables: Cranelift writes an object file, and `cc` links it with the embedded runtime.
#![forbid(unsafe_code)]

mod convention;
mod data;
mod dwarf;
mod layouts;
mod link;
mod lower;
mod machine;
mod object;
mod plan;
mod polish;
mod stubs;
mod target;

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use mlcc_ir::Program;

pub use link::link;
use plan::Plan;
use target::Target;

/// How to generate code.
#[derive(Clone, Debug)]
pub struct Options {
    /// Whether to spend compile time on faster code.
    pub optimize: bool,
    /// Whether to run Cranelift's verifier.
    pub verify: bool,
    /// Whether to write DWARF tables and to record backtraces.
    pub debug_info: bool,
    pub target_cpu: TargetCpu,
}

impl Default for Options {
    fn default() -> Options {
        Options { optimize: true, verify: false, debug_info: false, target_cpu: TargetCpu::Native }
    }
}

/// The processors that an executable has to run on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TargetCpu {
    #[default]
    Native,
    Baseline,
    V2,
    V3,
}

impl TargetCpu {
    /// The spellings that [`FromStr`] accepts.
    pub const NAMES: [&'static str; 4] = ["native", "x86-64", "x86-64-v2", "x86-64-v3"];
}

impl FromStr for TargetCpu {
    type Err = String;

    fn from_str(name: &str) -> Result<TargetCpu, String> {
        let all = [TargetCpu::Native, TargetCpu::Baseline, TargetCpu::V2, TargetCpu::V3];
        let found = TargetCpu::NAMES.iter().position(|&known| known == name);
        found.map(|at| all[at]).ok_or_else(|| format!("expected one of {}", TargetCpu::NAMES.join(", ")))
    }
}

/// What goes to `cc` besides the program.
#[derive(Clone, Debug, Default)]
pub struct LinkOptions {
    /// `.c`, `.o` and `.a` files.
    pub inputs: Vec<PathBuf>,
    /// The arguments of `-l`.
    pub libraries: Vec<String>,
    /// The arguments of `-L`.
    pub library_dirs: Vec<PathBuf>,
    /// Whether to use no shared libraries.
    pub static_link: bool,
    /// Whether debugging tables are kept, and made for C sources.
    pub debug_info: bool,
}

/// Why there is no executable. The text is a whole message for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    fn internal(what: impl fmt::Display) -> Error {
        Error(format!("code generation failed, which is a bug in mlcc: {what}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// The bytes of the program's object file.
pub fn compile(program: &Program, options: &Options) -> Result<Vec<u8>, Error> {
    let target = Target::new(options)?;
    let plan = Plan::new(program, options)?;
    let code = machine::compile(&plan, &target)?;
    object::write(&plan, &target, &code)
}

/// The program as Cranelift IR, in text.
pub fn clif(program: &Program, options: &Options) -> Result<String, Error> {
    let plan = Plan::new(program, options)?;
    let texts = plan.function_ids().map(|id| {
        let mut function = cranelift_codegen::ir::Function::new();
        lower::lower(&plan, id, &mut function);
        format!("; {}\n{function}\n", plan.function(id).name)
    });
    Ok(texts.collect())
}
