//! `mlcc run`

use std::ffi::OsString;
use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

use crate::options::{Input, Native};
use crate::pipeline::Pipeline;
use crate::report::{Failed, cause};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    native: Native,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS", help_heading = None)]
    arguments: Vec<OsString>,
}

pub fn run(args: &Args) -> Result<ExitCode, Failed> {
    let mut pipeline = Pipeline::new(&args.input.language);
    let program = pipeline.optimized_program(&args.input, &args.native)?;
    let object = pipeline.object(program, &args.native)?;
    let folder = pipeline.temporary_folder()?;
    let path = folder.path().join(args.input.main_file().file_stem().unwrap_or("program".as_ref()));
    pipeline.link(&object, &path, &args.native)?;
    pipeline.finish();
    // The program replaces this process, so that signals and its exit code need no relaying. It
    // starts from a descriptor, so that its folder can go first.
    let error = match File::open(&path) {
        Ok(executable) => {
            drop(folder);
            let mut command = Command::new(format!("/proc/self/fd/{}", executable.as_raw_fd()));
            command.arg0(args.input.main_file()).args(&args.arguments).exec()
        }
        Err(error) => error,
    };
    let advice = "set TMPDIR to a folder that allows programs to run";
    Err(pipeline.fail(format!("cannot run `{}`: {}; {advice}", path.display(), cause(&error))))
}
