//! Running ocamllex, ocamlyacc and menhir, always into a temporary folder.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

use mlcc_frontend::{Diagnostic, FileId, SourceMap, Span};
use tempfile::TempDir;

use super::folder;
use super::load::{read_source, read_text};
use crate::report::cause;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tool {
    Ocamllex,
    Ocamlyacc,
    Menhir,
    /// ocamlyacc, or menhir if that is missing or refuses the grammar.
    AnyParser,
}

#[derive(Clone)]
pub(super) struct Generator {
    pub tool: Tool,
    /// One grammar, or several for menhir to merge.
    pub inputs: Vec<PathBuf>,
    pub flags: Vec<String>,
}

pub(super) struct Generated {
    pub interface: Option<FileId>,
    pub implementation: FileId,
}

/// Gives the signature of a file, in the scope of the module being generated.
type Infer<'a> = &'a dyn Fn(&Path) -> Result<String, Diagnostic>;

pub fn temporary_folder() -> Result<TempDir, Diagnostic> {
    tempfile::Builder::new().prefix("mlcc-").tempdir().map_err(|error| {
        let message =
            format!("cannot make a folder in `{}`: {}", std::env::temp_dir().display(), cause(&error));
        Diagnostic::error(Span::NONE, message).with_help("set TMPDIR to a folder that can be written")
    })
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    fs::write(path, bytes).map_err(|error| {
        Diagnostic::error(Span::NONE, format!("cannot write `{}`: {}", path.display(), cause(&error)))
    })
}

impl Generator {
    pub fn new(tool: Tool, input: PathBuf) -> Generator {
        Generator { tool, inputs: vec![input], flags: Vec::new() }
    }

    pub fn run(&self, sources: &SourceMap, infer: Infer<'_>) -> Result<Generated, Diagnostic> {
        let scratch = temporary_folder()?;
        let run = Run::prepare(self, scratch.path(), sources)?;
        let output = run.base.with_extension("ml");
        match self.tool {
            Tool::Ocamllex => run.tool("ocamllex", &["-q".as_ref(), "-o".as_ref(), output.as_ref()])?,
            Tool::Ocamlyacc => run.ocamlyacc()?,
            Tool::Menhir => run.menhir(infer)?,
            Tool::AnyParser => run.ocamlyacc().or_else(|first| match run.menhir(infer) {
                Err(second) if second.span.is_none() => Err(first),
                outcome => outcome,
            })?,
        }
        let interface = run.base.with_extension("mli");
        Ok(Generated {
            interface: interface.exists().then(|| run.collect(&interface)).transpose()?,
            implementation: run.collect(&output)?,
        })
    }
}

/// One use of a generator.
struct Run<'a> {
    generator: &'a Generator,
    sources: &'a SourceMap,
    /// Each grammar's text, and its copy for the tool: they know no byte-order marks.
    grammars: Vec<(FileId, PathBuf)>,
    /// The outputs' path, without an extension.
    base: PathBuf,
}

impl<'a> Run<'a> {
    fn prepare(
        generator: &'a Generator,
        scratch: &Path,
        sources: &'a SourceMap,
    ) -> Result<Run<'a>, Diagnostic> {
        let mut grammars = Vec::new();
        for input in &generator.inputs {
            let (file, copy) =
                (read_source(sources, input)?, scratch.join(input.file_name().unwrap_or_default()));
            write(&copy, sources.file(file).text())?;
            grammars.push((file, copy));
        }
        let base = grammars.last().map_or(scratch.join("parser"), |(_, copy)| copy.with_extension(""));
        Ok(Run { generator, sources, grammars, base })
    }

    fn ocamlyacc(&self) -> Result<(), Diagnostic> {
        self.tool("ocamlyacc", &[])
    }

    /// Menhir needs the type of every rule, and writes a mock program to have them inferred.
    fn menhir(&self, infer: Infer<'_>) -> Result<(), Diagnostic> {
        if self.generator.flags.iter().any(|flag| flag == "--only-tokens") {
            return self.tool("menhir", &["--base".as_ref(), self.base.as_ref()]);
        }
        let (mock, reply) = (self.base.with_extension("mock"), self.base.with_extension("inferred"));
        let step = |flag: &str, file: &Path| {
            self.tool("menhir", &["--base".as_ref(), self.base.as_ref(), flag.as_ref(), file.as_ref()])
        };
        step("--infer-write-query", &mock)?;
        write(&mock, &self.with_real_names(&read_text(&mock)?))?;
        write(&reply, infer(&mock)?.as_bytes())?;
        step("--infer-read-reply", &reply)
    }

    fn tool(&self, name: &str, arguments: &[&OsStr]) -> Result<(), Diagnostic> {
        let grammar = self.generator.inputs.last().map_or(Path::new(""), PathBuf::as_path).display();
        let mut command = Command::new(name);
        command.args(&self.generator.flags).args(arguments).args(self.grammars.iter().map(|(_, copy)| copy));
        let output = command.stdin(Stdio::null()).output().map_err(|error| {
            let why = if error.kind() == io::ErrorKind::NotFound {
                "it is not on the PATH".to_owned()
            } else {
                cause(&error)
            };
            let help = if name == "menhir" {
                "install the package `menhir`"
            } else {
                "it comes with OCaml, in the package `ocaml`"
            };
            Diagnostic::error(Span::NONE, format!("cannot run `{name}`, which `{grammar}` needs: {why}"))
                .with_help(help)
        })?;
        if output.status.success() {
            return Ok(());
        }
        let complaint = self.with_real_names(&[output.stderr, output.stdout].concat());
        Err(self.locate(name, String::from_utf8_lossy(&complaint).trim()))
    }

    /// Turns a tool's `File "f", line 3, character 7: why` into a diagnostic at that place.
    fn locate(&self, tool: &str, complaint: &str) -> Diagnostic {
        let number_after = |text: &str, word: &str| {
            let digits = text.split_once(word)?.1.trim_start_matches(['s', ' ']);
            digits[..digits.find(|digit: char| !digit.is_ascii_digit())?].parse::<usize>().ok()
        };
        let last_report = complaint.rfind("File \"").map_or(complaint, |at| &complaint[at..]);
        let located = self.grammars.iter().find_map(|&(file, _)| {
            let source = self.sources.file(file);
            let (place, why) =
                last_report.strip_prefix(&format!("File \"{}\"", source.name()))?.split_once(':')?;
            let place = format!("{place}:");
            let line = *source.line_starts().get(number_after(&place, "line")?.checked_sub(1)?)? as usize;
            let start = (line + number_after(&place, "character").unwrap_or(0)).min(source.text().len());
            let width = source.text()[start..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
            Some((Span { file, start: start as u32, end: (start + width) as u32 }, why))
        });
        let whole = self.grammars.last().map_or(Span::NONE, |&(file, _)| Span { file, start: 0, end: 0 });
        let (span, why) = located.unwrap_or((whole, complaint));
        let why = why.trim().lines().next().unwrap_or("it failed without a message");
        Diagnostic::error(
            span,
            format!("{tool}: {}", why.trim_start_matches("Error: ").trim_end_matches('.')),
        )
    }

    /// Puts the user's names for the grammars in place of their copies', and removes all other
    /// mention of the temporary folder, so that builds are reproducible.
    fn with_real_names(&self, text: &[u8]) -> Vec<u8> {
        let scratch = format!("{}/", folder::parent(&self.base).display());
        let (mut result, mut rest) = (Vec::with_capacity(text.len()), text);
        while let Some(at) = rest.windows(scratch.len()).position(|window| window == scratch.as_bytes()) {
            result.extend(&rest[..at]);
            rest = &rest[at..];
            let copy =
                self.grammars.iter().find(|(_, copy)| rest.starts_with(copy.as_os_str().as_encoded_bytes()));
            result.extend(copy.map_or("<generated>/", |(file, _)| self.sources.file(*file).name()).bytes());
            rest = &rest[copy.map_or(scratch.len(), |(_, copy)| copy.as_os_str().len())..];
        }
        result.extend(rest);
        result
    }

    fn collect(&self, output: &Path) -> Result<FileId, Diagnostic> {
        let name = format!("<generated>/{}", output.file_name().unwrap_or_default().display());
        Ok(self.sources.add(name, self.with_real_names(&read_text(output)?)))
    }
}
