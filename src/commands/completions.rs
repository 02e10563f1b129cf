//! `mlcc completions`

use std::process::ExitCode;

use clap::CommandFactory;

use crate::options::Language;
use crate::pipeline::Pipeline;
use crate::report::Failed;

#[derive(clap::Args)]
pub struct Args {
    shell: clap_complete::Shell,
}

pub fn run(args: &Args) -> Result<ExitCode, Failed> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut super::Cli::command(), "mlcc", &mut script);
    Pipeline::new(&Language::default()).print(&script).map(|()| ExitCode::SUCCESS)
}
