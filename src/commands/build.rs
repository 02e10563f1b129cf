//! `mlcc build`

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ValueEnum, ValueHint};

use crate::options::{INSPECTING, Input, Native};
use crate::pipeline::{Pipeline, Purpose};
use crate::report::{Failed, cause};

#[derive(clap::Args)]
pub struct Args {
    /// Where to write [default: the main file's name without .ml, in the current folder]
    #[arg(short, long, value_name = "EXE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    native: Native,
    /// Stop early; text goes to standard output unless -o is given
    #[arg(long, value_name = "STAGE", help_heading = INSPECTING)]
    emit: Option<Stage>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Stage {
    /// The typed tree
    Typed,
    /// The intermediate code, once specialised
    Mono,
    /// The intermediate code, once optimised
    Opt,
    /// Cranelift's input
    Clif,
    /// An object file
    Obj,
}

pub fn run(args: &Args) -> Result<ExitCode, Failed> {
    let mut pipeline = Pipeline::new(&args.input.language);
    let output = args.output_path();
    if let Some(output) = &output {
        protect_sources(output, args, &pipeline)?;
    }
    let bytes = compile(args, &mut pipeline)?;
    if let Some(output) = &output {
        // Only now are all the sources known.
        protect_sources(output, args, &pipeline)?;
    }
    match output {
        None => pipeline.print(&bytes)?,
        Some(output) if args.emit.is_some() => write(&output, &bytes, &pipeline)?,
        Some(output) if is_special(&output) => {
            let folder = pipeline.temporary_folder()?;
            let executable = folder.path().join("program");
            pipeline.link(&bytes, &executable, &args.native)?;
            write(&output, &fs::read(executable).map_err(|error| pipeline.fail(cause(&error)))?, &pipeline)?;
        }
        Some(output) => pipeline.link(&bytes, &output, &args.native)?,
    }
    pipeline.finish();
    Ok(ExitCode::SUCCESS)
}

impl Args {
    /// `None` for standard output.
    fn output_path(&self) -> Option<PathBuf> {
        let stem = PathBuf::from(self.input.main_file().file_stem().unwrap_or("a.out".as_ref()));
        self.output.clone().or(match self.emit {
            None => Some(stem),
            Some(Stage::Obj) => Some(stem.with_added_extension("o")),
            Some(_) => None,
        })
    }
}

/// The text that `--emit` asks for, or else the object file.
fn compile(args: &Args, pipeline: &mut Pipeline) -> Result<Vec<u8>, Failed> {
    let Args { input, native, .. } = args;
    let text = match args.emit {
        Some(Stage::Typed) => crate::outline::of_program(pipeline.check(input, Purpose::Check)?.0),
        Some(Stage::Mono) => {
            let typed = pipeline.typed_program(input)?;
            pipeline.specialize(typed, native)?.to_string()
        }
        Some(Stage::Opt) => pipeline.optimized_program(input, native)?.to_string(),
        Some(Stage::Clif) => {
            let program = pipeline.optimized_program(input, native)?;
            pipeline.clif(&program, native)?
        }
        Some(Stage::Obj) | None => {
            let program = pipeline.optimized_program(input, native)?;
            return pipeline.object(program, native);
        }
    };
    Ok(text.into_bytes())
}

/// Refuses an output that is a folder, is named like a source, or is one under any name.
fn protect_sources(output: &Path, args: &Args, pipeline: &Pipeline) -> Result<(), Failed> {
    let refuse = |why: &str| Err(pipeline.fail(format!("cannot write `{}`: {why}", output.display())));
    if output.is_dir() {
        return refuse("it is a folder; name the output with -o");
    }
    let named_as_source = |path: &Path| {
        let extension = path.extension().and_then(|extension| extension.to_str());
        matches!(extension, Some("ml" | "mli" | "mll" | "mly" | "c" | "h"))
            || (path.exists() && (path.ends_with("dune") || path.ends_with("dune-project")))
    };
    let identity = |path: &Path| {
        fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| (file.dev(), file.ino()))
    };
    let read = pipeline.sources.files().map(|file| Path::new(file.name()));
    let mut sources = args.input.files.iter().map(PathBuf::as_path).chain(read);
    let is_source =
        identity(output).is_some_and(|target| sources.any(|source| identity(source) == Some(target)));
    if is_source
        || named_as_source(output)
        || fs::canonicalize(output).is_ok_and(|real| named_as_source(&real))
    {
        return refuse("that would overwrite a source file; name another output with -o");
    }
    Ok(())
}

/// Whether `path` is a device or a pipe, which must be written to rather than replaced.
fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|file| !file.is_file())
}

/// Writes a whole file, or leaves the earlier one as it was.
fn write(output: &Path, bytes: &[u8], pipeline: &Pipeline) -> Result<(), Failed> {
    let replace = || -> io::Result<()> {
        let folder =
            output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::metadata(folder)?;
        let mut draft =
            tempfile::Builder::new().permissions(fs::Permissions::from_mode(0o666)).tempfile_in(folder)?;
        draft.as_file_mut().write_all(bytes)?;
        draft.persist(output).map(drop).map_err(|error| error.error)
    };
    let written =
        if is_special(output) || output.is_symlink() { fs::write(output, bytes) } else { replace() };
    written.map_err(|error| pipeline.fail(format!("cannot write `{}`: {}", output.display(), cause(&error))))
}
