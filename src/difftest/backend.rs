//! Runs one source file in each of the ways that are compared.

use std::fmt;
use std::fs::{self, File};
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// A build has this many times the limit of a run.
const BUILD_ALLOWANCE: u32 = 6;
/// A run that prints more bytes than this is taken to be endless.
pub const MAX_OUTPUT: u64 = 256 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Backend {
    Interpreter,
    Unoptimised,
    Optimised,
    /// The optimised program, collecting very often.
    Stressed,
    Ocamlopt,
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Backend::Interpreter => "interpreter",
            Backend::Unoptimised => "-O0",
            Backend::Optimised => "optimised",
            Backend::Stressed => "MLCC_GC=stress",
            Backend::Ocamlopt => "ocamlopt",
        })
    }
}

#[derive(Clone, PartialEq, Eq)]
pub enum Outcome {
    /// With the line that reports an uncaught exception.
    Exited {
        output: Vec<u8>,
        code: i32,
        exception: Option<String>,
    },
    Killed {
        signal: i32,
    },
    /// Stopped at the time limit, or `flooded` at [`MAX_OUTPUT`].
    TimedOut {
        flooded: bool,
    },
    /// With what the compiler said.
    NotBuilt(String),
}

/// What every run shares.
pub struct Settings {
    pub mlcc: PathBuf,
    pub limit: Duration,
    pub rectypes: bool,
    /// For `mlcc build`.
    pub build_flags: Vec<String>,
    /// Set by a signal to stop.
    pub interrupted: Arc<AtomicBool>,
}

/// A source file, and a folder for what is built from it.
pub struct Trial<'a> {
    pub(super) settings: &'a Settings,
    pub(super) source: PathBuf,
    pub(super) folder: TempDir,
    /// How the optimised build went, since two back ends use it.
    optimised: Option<Option<Outcome>>,
}

impl<'a> Trial<'a> {
    pub fn of_file(settings: &'a Settings, source: &Path) -> io::Result<Trial<'a>> {
        // The compilers must not take it for a flag.
        let is_dashed = source.as_os_str().as_encoded_bytes().starts_with(b"-");
        let source = if is_dashed { Path::new(".").join(source) } else { source.to_owned() };
        Ok(Trial { settings, source, folder: TempDir::new()?, optimised: None })
    }

    pub fn of_text(settings: &'a Settings, text: &str) -> io::Result<Trial<'a>> {
        let folder = TempDir::new()?;
        let source = folder.path().join("generated.ml");
        fs::write(&source, text)?;
        Ok(Trial { settings, source, folder, optimised: None })
    }

    pub fn run(&mut self, backend: Backend) -> io::Result<Outcome> {
        let name = match backend {
            Backend::Interpreter => return self.interpret(),
            Backend::Unoptimised => "unoptimised",
            Backend::Optimised | Backend::Stressed => "optimised",
            Backend::Ocamlopt => "ocaml",
        };
        let executable = self.folder.path().join(name);
        let failure = match (backend, &self.optimised) {
            (Backend::Ocamlopt, _) => self.build_with_ocamlopt(&executable)?,
            (Backend::Unoptimised, _) => self.build(&executable, &["-O0"])?,
            (_, Some(failure)) => failure.clone(),
            (_, None) => self.optimised.insert(self.build(&executable, &[])?).clone(),
        };
        if let Some(failure) = failure {
            return Ok(failure);
        }
        let mut command = Command::new(executable);
        command.arg0(&self.source);
        if backend == Backend::Stressed {
            command.env("MLCC_GC", "stress");
        } else {
            command.env_remove("MLCC_GC");
        }
        Ok(self.execute(&mut command, self.settings.limit)?.0)
    }

    fn mlcc(&self, subcommand: &str) -> Command {
        let mut command = Command::new(&self.settings.mlcc);
        command.arg(subcommand).args(self.settings.rectypes.then_some("--rectypes")).arg(&self.source);
        command
    }

    fn interpret(&self) -> io::Result<Outcome> {
        let (outcome, _) = self.execute(&mut self.mlcc("interp"), self.settings.limit)?;
        // A compile error has the same code as a program's own `exit 1`.
        if matches!(outcome, Outcome::Exited { code: 1, .. })
            && let Some(failure) = self.compile(&mut self.mlcc("check"))?
        {
            return Ok(failure);
        }
        Ok(outcome)
    }

    fn build(&self, executable: &Path, flags: &[&str]) -> io::Result<Option<Outcome>> {
        let mut command = self.mlcc("build");
        self.compile(
            command.arg("--verify").args(flags).args(&self.settings.build_flags).arg("-o").arg(executable),
        )
    }

    /// Gives an outcome only if the compiler fails.
    pub(super) fn compile(&self, command: &mut Command) -> io::Result<Option<Outcome>> {
        Ok(match self.execute(command, self.settings.limit * BUILD_ALLOWANCE)? {
            (Outcome::Exited { code: 0, .. }, _) => None,
            (outcome @ Outcome::TimedOut { .. }, _) => Some(outcome),
            (Outcome::Killed { signal }, errors) => {
                Some(Outcome::NotBuilt(format!("killed by signal {signal}\n{errors}")))
            }
            (_, errors) => Some(Outcome::NotBuilt(errors)),
        })
    }

    /// Holds the standard output of the last command.
    pub(super) fn output_file(&self) -> PathBuf {
        self.folder.path().join("stdout")
    }

    /// Also returns the standard error. The input is the source's `.in` file, if it has one.
    fn execute(&self, command: &mut Command, limit: Duration) -> io::Result<(Outcome, String)> {
        let (output, errors) = (self.output_file(), self.folder.path().join("stderr"));
        let input = File::open(self.source.with_extension("in")).map_or(Stdio::null(), Stdio::from);
        command
            .env_remove("OCAMLRUNPARAM")
            .stdin(input)
            .stdout(File::create(&output)?)
            .stderr(File::create(&errors)?);
        let mut child = command.spawn().map_err(|error| {
            io::Error::new(error.kind(), format!("cannot run `{}`: {error}", command.get_program().display()))
        })?;
        let start = Instant::now();
        let status = loop {
            let (status, interrupted) =
                (child.try_wait()?, self.settings.interrupted.load(Ordering::Relaxed));
            let flooded = fs::metadata(&output)?.len() + fs::metadata(&errors)?.len() > MAX_OUTPUT;
            if let Some(status) = status.filter(|_| !interrupted && !flooded) {
                break status;
            }
            if interrupted || flooded || start.elapsed() > limit {
                child.kill()?;
                child.wait()?;
                return match interrupted {
                    true => Err(io::Error::new(io::ErrorKind::Interrupted, "interrupted")),
                    false => Ok((Outcome::TimedOut { flooded }, String::new())),
                };
            }
            std::thread::sleep(
                (start.elapsed() / 8).clamp(Duration::from_millis(1), Duration::from_millis(20)),
            );
        };
        let errors = String::from_utf8_lossy(&fs::read(errors)?).into_owned();
        let outcome = match status.code() {
            None => Outcome::Killed { signal: status.signal().unwrap_or_default() },
            Some(code) => {
                let report = errors.rfind("Fatal error: exception ").filter(|_| code == 2);
                let exception = report.and_then(|start| errors[start..].lines().next()).map(str::to_owned);
                Outcome::Exited { output: fs::read(output)?, code, exception }
            }
        };
        Ok((outcome, errors))
    }
}
