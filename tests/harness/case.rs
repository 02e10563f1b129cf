//! One case: a program, and the files beside it that say what mlcc must make of it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::signature;
use crate::support::{self, MLCC, Outcome, Sandbox, finish};

pub type Verdict = Result<(), String>;

/// Set this variable to rewrite the `.stderr` snapshots.
const BLESS: &str = "MLCC_BLESS";

/// The folders whose cases are also boxed, and are optimised when widened. Both are slow.
const LAYOUT_AREAS: [&str; 3] = ["core/", "advanced/", "mono/"];

/// A way to run a program. All must give the same output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Optimised, then run both plainly and under a stressed collector.
    Compiled,
    Unoptimized,
    /// With the smallest budget, so that every type argument is widened.
    Widened,
    /// With every float and 64-bit integer boxed, as in the fallback of specialisation.
    Boxed,
    Interpreted,
}

impl Mode {
    pub const ALL: [Mode; 5] =
        [Mode::Compiled, Mode::Unoptimized, Mode::Widened, Mode::Boxed, Mode::Interpreted];

    pub fn name(self) -> &'static str {
        match self {
            Mode::Compiled => "compiled",
            Mode::Unoptimized => "O0",
            Mode::Widened => "widened",
            Mode::Boxed => "boxed",
            Mode::Interpreted => "interpreted",
        }
    }
}

#[derive(Clone)]
pub struct Case {
    pub name: String,
    /// The path of its files, without an extension.
    stem: PathBuf,
}

impl Case {
    pub fn all_under(folder: &Path) -> Vec<Case> {
        let is_expectation = |file: &PathBuf| {
            file.extension()
                .is_some_and(|kind| ["out", "sig", "err", "stderr"].iter().any(|known| kind == *known))
        };
        let stems: BTreeSet<_> = support::files_under(folder)
            .into_iter()
            .filter(is_expectation)
            .map(|file| file.with_extension(""))
            .collect();
        let base = if folder.ends_with("cases") { folder } else { support::repository() };
        let name = |stem: &Path| stem.strip_prefix(base).unwrap_or(stem).display().to_string();
        stems.into_iter().map(|stem| Case { name: name(&stem), stem }).collect()
    }

    fn file(&self, extension: &str) -> PathBuf {
        self.stem.with_added_extension(extension)
    }

    pub fn has(&self, extension: &str) -> bool {
        self.file(extension).exists()
    }

    fn text(&self, extension: &str) -> String {
        fs::read_to_string(self.file(extension)).unwrap_or_default()
    }

    /// Whether `NAME.skip` leaves `mode` out. Cases about the runtime are too heavy for some modes.
    fn skips(&self, mode: &str) -> bool {
        let heavy = self.name.starts_with("runtime/") && matches!(mode, "interpreted" | "stress");
        heavy || self.text("skip").lines().any(|line| line.split(':').next() == Some(mode))
    }

    pub fn runs_in(&self, mode: Mode) -> bool {
        !self.skips(mode.name()) && (self.bears_on_layout() || mode != Mode::Boxed)
    }

    fn bears_on_layout(&self) -> bool {
        LAYOUT_AREAS.iter().any(|area| self.name.starts_with(area))
    }

    /// The generators that a project's grammars call for.
    pub fn needed_tools(&self) -> Vec<&'static str> {
        let files = if self.stem.is_dir() { support::files_under(&self.stem) } else { Vec::new() };
        let tool = |file: &PathBuf| match file.extension().and_then(|kind| kind.to_str()) {
            Some("mll") => Some("ocamllex"),
            Some("mly") if self.name.contains("menhir") => Some("menhir"),
            Some("mly") => Some("ocamlyacc"),
            _ => None,
        };
        files.iter().filter_map(tool).collect()
    }

    /// `mlcc`, in a copy of the case's sources, with its file and flags. A case is alone there, so
    /// it cannot see its neighbours as modules, and may write files.
    fn mlcc(&self, subcommand: &str) -> (Sandbox, Command) {
        let sandbox = Sandbox::new(&[]);
        let (files, base) = match self.stem.is_dir() {
            true => (support::files_under(&self.stem), self.stem.as_path()),
            false => (
                ["mli", "c", "ml"].map(|kind| self.file(kind)).to_vec(),
                self.stem.parent().unwrap_or(&self.stem),
            ),
        };
        for file in files.iter().filter(|file| file.exists()) {
            sandbox.write(file.strip_prefix(base).unwrap_or(file), fs::read(file).expect("a readable case"));
        }
        let mut command = support::command(MLCC, sandbox.root());
        let flags = self.text("flags");
        let flags: Vec<_> = flags
            .split_whitespace()
            .map(|flag| if flag == "-rectypes" { "--rectypes" } else { flag })
            .collect();
        command.arg(subcommand).args(&flags);
        if !self.stem.is_dir() {
            command.args(sandbox.listing().iter().filter(|name| !name.ends_with(".mli")));
        } else if !flags.iter().any(|flag| flag.ends_with(".ml")) {
            command.arg(if self.stem.join("bin/main.ml").exists() { "bin/main.ml" } else { "main.ml" });
        }
        (sandbox, command)
    }

    pub fn check_output(&self, mode: Mode) -> Verdict {
        let flags: &[&str] = match mode {
            Mode::Interpreted => {
                let (_sandbox, mut interp) = self.mlcc("interp");
                return self.check_run(&mut interp);
            }
            Mode::Compiled => &[],
            Mode::Unoptimized => &["-O0"],
            Mode::Widened if self.bears_on_layout() => &["--budget", "0"],
            Mode::Widened => &["--budget", "0", "-O0"],
            Mode::Boxed => &["--boxed"],
        };
        let (sandbox, mut build) = self.mlcc("build");
        let elsewhere = Sandbox::new(&[]);
        let executable = elsewhere.path("program");
        expect_code(&finish(build.args(flags).args(["--verify", "-o"]).arg(&executable)), 0)?;
        self.check_run(&mut support::command(&executable, sandbox.root()))?;
        if flags.contains(&"-O0") || self.skips("stress") {
            return Ok(());
        }
        let mut stressed = support::command(&executable, sandbox.root());
        self.check_run(stressed.env("MLCC_GC", "stress"))
            .map_err(|fault| format!("under MLCC_GC=stress: {fault}"))
    }

    fn check_run(&self, program: &mut Command) -> Verdict {
        if let Ok(input) = File::open(self.file("in")) {
            program.stdin(input);
        }
        let outcome = finish(program);
        expect_code(&outcome, if self.has("exit") { self.number("exit")? } else { 0 })?;
        compare(&fs::read(self.file("out")).map_err(|error| error.to_string())?, &outcome.stdout)
    }

    fn number(&self, extension: &str) -> Result<i32, String> {
        self.text(extension).trim().parse().map_err(|_| format!("the .{extension} file must hold one number"))
    }

    pub fn check_signature(&self) -> Verdict {
        let (_sandbox, mut infer) = self.mlcc("infer");
        let outcome = finish(&mut infer);
        expect_code(&outcome, 0)?;
        compare(
            signature::canonical(&self.text("sig")).as_bytes(),
            signature::canonical(&outcome.text()).as_bytes(),
        )
    }

    pub fn check_rejection(&self) -> Verdict {
        let (_sandbox, mut check) = self.mlcc("check");
        let outcome = finish(check.args(["--error-format", "short"]));
        expect_code(&outcome, 1)?;
        let first_error = outcome.stderr.lines().find(|line| line.contains(": error"));
        let expected = self.number("err")?;
        match first_error.and_then(|error| error.split(':').nth(1)?.parse::<i32>().ok()) {
            Some(line) if line == expected => Ok(()),
            _ => Err(format!("expected an error at line {expected}, and got:\n{}", outcome.stderr)),
        }
    }

    /// The snapshot is of `mlcc check`, or of `mlcc build` when that finds no error.
    pub fn check_messages(&self) -> Verdict {
        let (_sandbox, mut check) = self.mlcc("check");
        let mut outcome = finish(&mut check);
        if outcome.code == 0 {
            let (_sandbox, mut build) = self.mlcc("build");
            outcome = finish(build.args(["-O0", "--emit", "mono"]));
        }
        expect_code(&outcome, i32::from(outcome.stderr.lines().any(|line| line.starts_with("error"))))?;
        if std::env::var_os(BLESS).is_some() {
            return fs::write(self.file("stderr"), outcome.stderr).map_err(|error| error.to_string());
        }
        compare(self.text("stderr").as_bytes(), outcome.stderr.as_bytes())
            .map_err(|fault| format!("{fault}\n{}\nset {BLESS}=1 to accept this", outcome.stderr))
    }
}

fn expect_code(outcome: &Outcome, expected: i32) -> Verdict {
    if outcome.code == expected {
        return Ok(());
    }
    let stderr: Vec<_> = outcome.stderr.lines().take(40).collect();
    Err(format!("expected exit code {expected}, and got {}:\n{}", outcome.code, stderr.join("\n")))
}

/// Fails with the first line that differs.
fn compare(expected: &[u8], actual: &[u8]) -> Verdict {
    let lines = |text| <[u8]>::split_inclusive(text, |&byte| byte == b'\n').map(Some).chain([None]);
    let Some((index, (expected, actual))) =
        lines(expected).zip(lines(actual)).enumerate().find(|(_, pair)| pair.0 != pair.1)
    else {
        return Ok(());
    };
    let show = |line: Option<&[u8]>| {
        line.map_or("the end".to_owned(), |line| format!("{:?}", String::from_utf8_lossy(line)))
    };
    Err(format!("line {} differs\nexpected {}\n   found {}", index + 1, show(expected), show(actual)))
}
