//! `cargo bench [-- NAME...]`: mlcc beside `ocamlopt -O3`. A name is a measure, a program of
//! `benches/programs`, or a large input; with none, everything runs. `docs/development.md` has more.

mod building;
mod chart;
mod editor;
mod inputs;
mod process;
mod scaling;
mod speed;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Measure = fn(&Bench) -> Result<()>;

const MEASURES: [(&str, Measure); 7] = [
    ("speed", |bench| speed::run(bench, &[])),
    ("build", building::time),
    ("size", building::size),
    ("scaling", scaling::building),
    ("inference", scaling::inference),
    ("large", |bench| scaling::large_inputs(bench, &[])),
    ("editor", editor::run),
];

const GETTING_OCAML: &str = "\
ocamlopt is not on the PATH. The peer is OCaml 5.3 with flambda; with opam:
    opam switch create 5.3.0-flambda ocaml-variants.5.3.0+options ocaml-option-flambda
    eval $(opam env --switch=5.3.0-flambda)";

/// What all the measures share.
struct Bench {
    mlcc: PathBuf,
    programs: PathBuf,
    /// How many times each side runs.
    runs: usize,
    scratch: tempfile::TempDir,
}

impl Bench {
    fn new() -> Result<Bench> {
        Ok(Bench {
            mlcc: env::var_os("MLCC").map_or(env!("CARGO_BIN_EXE_mlcc").into(), PathBuf::from),
            programs: Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs"),
            runs: env::var("MLCC_BENCH_RUNS").map_or(Ok(5), |runs| runs.parse())?.max(1),
            scratch: tempfile::tempdir()?,
        })
    }

    fn program_names(&self) -> Result<Vec<String>> {
        let files = fs::read_dir(&self.programs)?.collect::<std::io::Result<Vec<_>>>()?;
        let mut names: Vec<_> = files
            .iter()
            .filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".ml")?.to_owned()))
            .collect();
        names.sort();
        Ok(names)
    }

    fn program(&self, name: &str) -> Result<String> {
        Ok(fs::read_to_string(self.programs.join(format!("{name}.ml")))?)
    }

    /// A fresh folder that holds `source` as `main.ml`.
    fn folder(&self, source: &str) -> Result<PathBuf> {
        let folder = tempfile::tempdir_in(&self.scratch)?.keep();
        fs::write(folder.join("main.ml"), source)?;
        Ok(folder)
    }

    fn mlcc(&self, folder: &Path, arguments: &[&str]) -> Command {
        process::command(&self.mlcc, folder, arguments)
    }

    /// Builds `ours`.
    fn our_build(&self, folder: &Path) -> Command {
        self.mlcc(folder, &["build", "-w", "-a", "main.ml", "-o", "ours"])
    }

    /// Builds `theirs`.
    fn their_build(&self, folder: &Path) -> Command {
        process::command("ocamlopt", folder, &["-O3", "-w", "-a", "main.ml", "-o", "theirs"])
    }
}

/// Names the peer, which must be installed.
fn peer() -> Result<String> {
    let config = Command::new("ocamlopt").arg("-config").output().map_err(|_| GETTING_OCAML)?;
    let config = String::from_utf8_lossy(&config.stdout);
    let value = |key| config.lines().find_map(|line| line.strip_prefix(key)).unwrap_or_default();
    let flambda =
        if value("flambda: ") == "true" { "with flambda" } else { "WITHOUT flambda, so -O3 does nothing" };
    Ok(format!("OCaml {} {flambda}", value("version: ")))
}

fn run(names: &[String]) -> Result<()> {
    let bench = Bench::new()?;
    let known_programs = bench.program_names()?;
    let select = |is_known: &dyn Fn(&String) -> bool| {
        names.iter().filter(|name| is_known(name)).cloned().collect::<Vec<_>>()
    };
    let programs = select(&|name| known_programs.contains(name));
    let large = select(&|name| inputs::LARGE.iter().any(|input| input.name == name));
    let measures = select(&|name| MEASURES.iter().any(|measure| measure.0 == name));
    if let Some(name) =
        names.iter().find(|name| ![&programs, &large, &measures].iter().any(|known| known.contains(name)))
    {
        let measures = MEASURES.map(|measure| measure.0).join(", ");
        return Err(format!("`{name}` is not a program, a large input or one of: {measures}").into());
    }
    if !programs.is_empty() {
        speed::run(&bench, &programs)?;
    }
    if !large.is_empty() {
        scaling::large_inputs(&bench, &large)?;
    }
    let chosen =
        MEASURES.iter().filter(|measure| names.is_empty() || measures.iter().any(|name| name == measure.0));
    chosen.into_iter().try_for_each(|(_, measure)| measure(&bench))
}

fn main() -> ExitCode {
    // `cargo test --all-targets` starts this too, without the flag.
    if !env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let names: Vec<_> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match run(&names) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
