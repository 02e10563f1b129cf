//! The time and memory that one process takes.

use std::ffi::OsStr;
use std::io::{Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

pub struct Sample {
    /// Wall-clock time.
    pub seconds: f64,
    /// Peak resident memory.
    pub megabytes: f64,
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

pub fn command(program: impl AsRef<OsStr>, folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command
        .current_dir(folder)
        .args(arguments)
        .stdin(Stdio::null())
        .env_remove("OCAMLRUNPARAM")
        .env_remove("MLCC_GC");
    command
}

/// Runs a command, whether it succeeds or not.
pub fn attempt(command: &mut Command) -> Result<Sample> {
    let (mut stdout, mut stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let started = Instant::now();
    let id = command.spawn().map_err(|error| format!("cannot start {command:?}: {error}"))?.id();
    let mut status = 0;
    // SAFETY: zero is a valid `rusage`, and `wait4` writes only through these two pointers.
    let (reaped, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(id as libc::pid_t, &mut status, 0, &mut usage), usage)
    };
    let seconds = started.elapsed().as_secs_f64();
    if reaped < 0 {
        return Err(std::io::Error::last_os_error().into());
    }
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    stdout.rewind().and_then(|()| stdout.read_to_end(&mut output))?;
    stderr.rewind().and_then(|()| stderr.read_to_end(&mut errors))?;
    Ok(Sample {
        seconds,
        megabytes: usage.ru_maxrss as f64 / 1024.0,
        code: libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)),
        stdout: output,
        stderr: String::from_utf8_lossy(&errors).into_owned(),
    })
}

/// Runs a command that must succeed.
pub fn measure(command: &mut Command) -> Result<Sample> {
    let sample = attempt(command)?;
    if sample.code == Some(0) {
        Ok(sample)
    } else {
        Err(format!("{command:?} failed:\n{}", sample.stderr).into())
    }
}

/// Runs the commands in turn, `runs` times, so that a change in the machine's load hits them all
/// alike. Gives each one's run of median time. `check` sees every run.
pub fn alternate<const N: usize>(
    runs: usize,
    mut commands: [Command; N],
    check: impl Fn(&Command, &Sample) -> Result<()>,
) -> Result<[Sample; N]> {
    let mut samples: [Vec<Sample>; N] = std::array::from_fn(|_| Vec::new());
    for _ in 0..runs {
        for (command, samples) in commands.iter_mut().zip(&mut samples) {
            let sample = measure(command)?;
            check(command, &sample)?;
            samples.push(sample);
        }
    }
    Ok(samples.map(|mut samples| {
        samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        samples.swap_remove(runs / 2)
    }))
}

/// The median times of commands whose output does not matter.
pub fn times<const N: usize>(runs: usize, commands: [Command; N]) -> Result<[f64; N]> {
    Ok(alternate(runs, commands, |_, _| Ok(()))?.map(|sample| sample.seconds))
}
