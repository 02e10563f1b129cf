//! `mlcc interp`

use std::ffi::OsString;
use std::process::ExitCode;

use crate::options::Input;
use crate::pipeline::Pipeline;
use crate::report::Failed;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS", help_heading = None)]
    arguments: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<ExitCode, Failed> {
    let mut pipeline = Pipeline::new(&args.input.language);
    if let Some(file) = args.input.linker_files().first() {
        let message = format!(
            "C files such as `{}` are not supported by the interpreter; use `mlcc run`",
            file.display()
        );
        return Err(pipeline.fail(message));
    }
    let program = pipeline.typed_program(&args.input)?;
    pipeline.finish();
    let arguments = [&[args.input.main_file().into()], &args.arguments[..]].concat();
    let code =
        mlcc_interp::run(program, &pipeline.sources, &arguments).map_err(|error| pipeline.report(&error))?;
    Ok(ExitCode::from(code as u8))
}
