//! The groups of flags that several subcommands share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use mlcc_codegen::TargetCpu;

use crate::report::ErrorFormat;

/// The files of a program.
#[derive(Args, Clone, Debug, Default)]
pub struct Input {
    /// The main file; or several files, in the order to link them
    ///
    /// The modules that they use are found beside them, under each -I, or through dune files.
    /// .c, .o and .a files go to the C compiler.
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub language: Language,
}

fn is_for_linker(file: &Path) -> bool {
    file.extension().is_some_and(|extension| ["c", "o", "a", "so"].iter().any(|known| extension == *known))
}

impl Input {
    pub fn ocaml_files(&self) -> Vec<PathBuf> {
        self.files.iter().filter(|file| !is_for_linker(file)).cloned().collect()
    }

    pub fn linker_files(&self) -> Vec<PathBuf> {
        self.files.iter().filter(|file| is_for_linker(file)).cloned().collect()
    }

    /// The file that gives the program its name: the last one in OCaml.
    pub fn main_file(&self) -> &Path {
        self.files.iter().rfind(|file| !is_for_linker(file)).map_or(Path::new(""), PathBuf::as_path)
    }
}

/// How source is found, checked and complained about.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Checking")]
pub struct Language {
    /// Also look for modules in DIR
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include: Vec<PathBuf>,
    /// Allow recursive types, as OCaml's -rectypes does
    #[arg(long)]
    pub rectypes: bool,
    /// Let a constructor that lacks its arguments be a function, as in `List.map Some`
    #[arg(long)]
    pub constructor_functions: bool,
    /// Turn warnings on or off, in OCaml's spelling: -w -8, -w +27, -w -a
    #[arg(short = 'w', value_name = "LIST", allow_hyphen_values = true, value_parser = warning_list)]
    pub warnings: Vec<String>,
    /// How to print errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub error_format: ErrorFormat,
    /// Print the time that each phase takes
    #[arg(long)]
    pub timings: bool,
}

fn warning_list(list: &str) -> Result<String, String> {
    mlcc_typeck::session::check_warning_spec(list).map(|()| list.to_owned())
}

/// How a checked program becomes an executable.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Compiling")]
pub struct Native {
    /// -O0 turns the optimiser off; the other levels are all the default
    #[arg(
        short = 'O',
        value_name = "LEVEL",
        default_value_t = 3,
        hide_default_value = true,
        overrides_with = "level"
    )]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=3))]
    pub level: u8,
    /// Write debugging tables, and record backtraces
    #[arg(short = 'g')]
    pub debug_info: bool,
    /// The processors that the executable must run on
    #[arg(long, value_name = "CPU", default_value = "native")]
    #[arg(value_parser = PossibleValuesParser::new(TargetCpu::NAMES).try_map(|name| name.parse::<TargetCpu>()))]
    pub target_cpu: TargetCpu,
    /// Use no shared libraries
    #[arg(long = "static")]
    pub static_link: bool,
    /// Link with a C library
    #[arg(short = 'l', value_name = "NAME")]
    pub libraries: Vec<String>,
    /// Also look for C libraries in DIR
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub library_dirs: Vec<PathBuf>,
    /// Specialise a definition to at most N whole types, and to kinds after that
    #[arg(long, value_name = "N")]
    pub budget: Option<usize>,
    /// Keep every float and 64-bit integer in a box
    #[arg(long)]
    pub boxed: bool,
    /// Check the intermediate code after every phase and pass
    #[arg(long, help_heading = INSPECTING)]
    pub verify: bool,
    /// Print the intermediate code after a pass, on standard error
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = passes(), help_heading = INSPECTING)]
    pub dump: Vec<String>,
    /// Skip a pass
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = passes(), help_heading = INSPECTING)]
    #[arg(hide_possible_values = true)]
    pub disable: Vec<String>,
}

pub const INSPECTING: &str = "Inspecting the compiler";

fn passes() -> PossibleValuesParser {
    PossibleValuesParser::new(mlcc_opt::PASSES.iter().map(|&(name, job)| PossibleValue::new(name).help(job)))
}
