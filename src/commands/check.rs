//! `mlcc check`

use std::process::ExitCode;

use crate::options::Input;
use crate::pipeline::{Pipeline, Purpose};
use crate::report::Failed;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
}

pub fn run(args: &Args) -> Result<ExitCode, Failed> {
    let mut pipeline = Pipeline::new(&args.input.language);
    pipeline.check(&args.input, Purpose::Check)?;
    pipeline.finish();
    Ok(ExitCode::SUCCESS)
}
