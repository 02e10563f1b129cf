//! Links a program with the runtime, through the system's C compiler.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use crate::{Error, LinkOptions};

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/mlcc_runtime.o"));

/// Links an object file from [`crate::compile`] with `$CC`, or `cc`. On failure `output` is left as it was.
pub fn link(object: &[u8], output: &Path, options: &LinkOptions) -> Result<(), Error> {
    let unwritable =
        |error: io::Error| Error(format!("cannot write `{}`: {}", output.display(), cause(&error)));
    // Beside the output, so that a rename puts the executable in place. A device is written to instead.
    let is_device = fs::metadata(output).is_ok_and(|found| !found.is_file() && !found.is_dir());
    let beside = output.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let place = if is_device { env::temp_dir() } else { beside.to_owned() };
    let scratch = tempfile::Builder::new().prefix(".mlcc-").tempdir_in(place).map_err(unwritable)?;
    let [program, runtime, executable] =
        ["program.o", "runtime.o", "program"].map(|name| scratch.path().join(name));
    fs::write(&program, object).and_then(|()| fs::write(&runtime, RUNTIME)).map_err(unwritable)?;

    let mut command = compiler();
    if options.inputs.is_empty() && options.libraries.is_empty() && !options.static_link && has_gold() {
        command.args(["-fuse-ld=gold", "-fno-use-linker-plugin"]);
    }
    command.arg("-o").args([&executable, &program, &runtime]).args(&options.inputs);
    command.args(["-O2", "-no-pie", "-static-libgcc", "-Wl,--as-needed"]);
    command
        .arg(if options.debug_info { "-g" } else { "-Wl,--strip-debug" })
        .args(options.static_link.then_some("-static"));
    for directory in &options.library_dirs {
        command.arg("-L").arg(directory);
    }
    command.args(options.libraries.iter().map(|library| format!("-l{library}"))).arg("-lm");
    run(&mut command)?;
    if is_device {
        fs::read(&executable).and_then(|bytes| fs::write(output, bytes)).map_err(unwritable)
    } else {
        fs::rename(&executable, output).map_err(unwritable)
    }
}

/// Whether the default compiler can use gold, which links a small program in two thirds of GNU ld's time.
fn has_gold() -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let has_gcc = |directory: &Path| {
        fs::canonicalize(directory.join("cc")).is_ok_and(|cc| cc.to_string_lossy().contains("gcc"))
    };
    env::var_os("CC").is_none()
        && env::split_paths(&path)
            .find(|directory| directory.join("cc").exists())
            .is_some_and(|directory| has_gcc(&directory) && directory.join("ld.gold").exists())
}

/// As for `make`, `CC` may hold options after the program's name.
fn compiler() -> Command {
    let setting = env::var_os("CC").unwrap_or_default();
    let words: Vec<OsString> = match setting.to_str() {
        Some(text) if !Path::new(text).is_file() => text.split_whitespace().map(OsString::from).collect(),
        _ => vec![setting],
    };
    let mut command = Command::new(words.first().map_or("cc".as_ref(), OsString::as_os_str));
    command.args(words.iter().skip(1));
    command
}

/// The system's words for `error`. A temporary file's error would name that file, not the output.
fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or directory".to_owned(),
        kind => kind.to_string(),
    }
}

fn run(command: &mut Command) -> Result<(), Error> {
    let name = command.get_program().display().to_string();
    let outcome = command.output().map_err(|error| {
        Error(format!(
            "cannot run `{name}`: {}; mlcc links with a C compiler, `cc` or the one in `CC`",
            cause(&error)
        ))
    })?;
    if outcome.status.success() {
        return Ok(());
    }
    let complaint = String::from_utf8_lossy(&outcome.stderr);
    Err(Error(format!("`{name}` could not link the program ({})\n{}", outcome.status, complaint.trim_end())))
}
