//! `mlcc infer`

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
    let (session, roots) = pipeline.check(&args.input, Purpose::Infer)?;
    for root in roots {
        pipeline.print(session.signature_text(root).as_bytes())?;
    }
    pipeline.finish();
    Ok(ExitCode::SUCCESS)
}
