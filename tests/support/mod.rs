//! Running `mlcc`, and the programs that it builds, from tests.

// Each test binary uses a part of this.
#![allow(dead_code)]

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use tempfile::TempDir;

pub const MLCC: &str = env!("CARGO_BIN_EXE_mlcc");

/// Far longer than any test needs: it only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(300);

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// What a finished process did.
#[derive(Debug)]
pub struct Outcome {
    /// The exit code, or minus the signal that ended it.
    pub code: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// The output of a process that must have succeeded.
    #[track_caller]
    pub fn success(&self) -> String {
        assert_eq!(self.code, 0, "{}", self.stderr);
        self.text()
    }

    /// Asserts a compile error whose message holds each of `parts`.
    #[track_caller]
    pub fn fails_with(&self, parts: &[&str]) {
        assert_eq!(self.code, 1, "{}", self.stderr);
        for part in parts {
            assert!(self.stderr.contains(part), "no `{part}` in:\n{}", self.stderr);
        }
    }
}

/// A command that the caller's settings for OCaml and mlcc do not reach.
pub fn command(program: impl AsRef<std::ffi::OsStr>, folder: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).stdin(Stdio::null()).env_remove("MLCC_GC").env_remove("OCAMLRUNPARAM");
    command
}

pub fn finish(command: &mut Command) -> Outcome {
    let [mut stdout, mut stderr] = [(); 2].map(|()| tempfile::tempfile().expect("a temporary file"));
    let share = |file: &File| file.try_clone().expect("a spare descriptor");
    let started = command.stdout(share(&stdout)).stderr(share(&stderr)).spawn();
    let mut child = started.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let (id, (sender, receiver)) = (child.id(), mpsc::channel());
    std::thread::spawn(move || sender.send(child.wait()));
    let Ok(status) = receiver.recv_timeout(PATIENCE) else {
        Command::new("sh").args(["-c", &format!("kill -KILL {id}")]).status().ok();
        panic!("{command:?} did not end");
    };
    let status = status.expect("the child can be waited for");
    let contents = |file: &mut File| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).expect("the output can be read back");
        bytes
    };
    Outcome {
        code: status.code().or(status.signal().map(|signal| -signal)).unwrap_or(-1),
        stdout: contents(&mut stdout),
        stderr: String::from_utf8_lossy(&contents(&mut stderr)).into_owned(),
    }
}

pub fn is_on_path(tool: &str) -> bool {
    std::env::var_os("PATH")
        .is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join(tool).is_file()))
}

/// Every file under `folder`, in order.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.expect("a readable folder").path()).collect();
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// A temporary folder to work in.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new(files: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox(tempfile::tempdir().expect("a temporary folder"));
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a file is in a folder")).expect("a writable sandbox");
        fs::write(path, contents).expect("a writable sandbox");
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The names of all its files.
    pub fn listing(&self) -> Vec<String> {
        let name = |file: &PathBuf| file.strip_prefix(self.root()).unwrap_or(file).display().to_string();
        files_under(self.root()).iter().map(name).collect()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut mlcc = command(MLCC, self.root());
        mlcc.args(arguments);
        mlcc
    }

    pub fn mlcc(&self, arguments: &[&str]) -> Outcome {
        finish(&mut self.command(arguments))
    }

    /// Runs a program that was built here.
    pub fn execute(&self, name: &str) -> Outcome {
        finish(&mut command(self.path(name), self.root()))
    }
}
