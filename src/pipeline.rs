//! The phases in order, from files to an executable. Each reports its own errors.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Instant;

use mlcc_frontend::{Diagnostic, Severity, SourceMap, Span};
use mlcc_typeck::session::{self, Session, UnitKey};
use mlcc_typeck::tree;

use crate::options::{Input, Language, Native};
use crate::progress::{Spinner, timing};
use crate::project::Project;
use crate::report::{self, Failed};

const MOST_DIAGNOSTICS: usize = 100;

/// What the checked units are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Check,
    Infer,
    Execute,
}

pub struct Pipeline {
    pub sources: Rc<SourceMap>,
    language: Language,
    started: Instant,
    /// The C files of the command line and of dune stanzas.
    linker_files: Vec<PathBuf>,
    /// The `-l` flags of dune stanzas.
    linker_libraries: Vec<String>,
}

impl Language {
    pub fn session_options(&self) -> session::Options {
        session::Options {
            rectypes: self.rectypes,
            constructor_functions: self.constructor_functions,
            warnings: self.warnings.clone(),
            ..session::Options::default()
        }
    }
}

impl Native {
    fn codegen_options(&self) -> mlcc_codegen::Options {
        mlcc_codegen::Options {
            optimize: self.level > 0,
            verify: self.verify,
            debug_info: self.debug_info,
            target_cpu: self.target_cpu,
        }
    }
}

impl Pipeline {
    pub fn new(language: &Language) -> Pipeline {
        Pipeline {
            sources: Rc::default(),
            language: language.clone(),
            started: Instant::now(),
            linker_files: Vec::new(),
            linker_libraries: Vec::new(),
        }
    }

    pub fn report(&self, diagnostic: &Diagnostic) -> Failed {
        report::write_stderr(&report::render(diagnostic, &self.sources, self.language.error_format));
        Failed
    }

    /// Reports up to [`MOST_DIAGNOSTICS`] errors and as many warnings.
    fn report_all(&self, diagnostics: &[Diagnostic]) {
        let (mut errors, mut warnings) = (0, 0);
        for diagnostic in diagnostics {
            let count = if diagnostic.severity == Severity::Error { &mut errors } else { &mut warnings };
            *count += 1;
            if *count <= MOST_DIAGNOSTICS {
                self.report(diagnostic);
            }
        }
        for (count, severity, kind) in
            [(warnings, Severity::Warning, "warnings"), (errors, Severity::Error, "errors")]
        {
            if count > MOST_DIAGNOSTICS {
                let message = format!("only the first {MOST_DIAGNOSTICS} of {count} {kind} are shown");
                let mut summary = Diagnostic::error(Span::NONE, message);
                summary.severity = severity;
                self.report(&summary);
            }
        }
    }

    /// Reports an error that has no place in the source.
    pub fn fail(&self, message: impl ToString) -> Failed {
        self.report(&Diagnostic::error(Span::NONE, message.to_string()))
    }

    fn bug(&self, phase: &str, fault: &str) -> Failed {
        let error = Diagnostic::error(Span::NONE, format!("{phase} made ill-formed code: {fault}"));
        self.report(&error.with_note("this is a compiler bug"))
    }

    fn phase<T>(&self, name: &str, activity: &'static str, work: impl FnOnce() -> T) -> T {
        let (spinner, started) = (Spinner::start(activity, self.started), Instant::now());
        let result = work();
        drop(spinner);
        if self.language.timings {
            report::write_stderr(&timing(name, started.elapsed()));
        }
        result
    }

    /// Ends `--timings`.
    pub fn finish(&self) {
        if self.language.timings {
            report::write_stderr(&timing("total", self.started.elapsed()));
        }
    }

    /// Checks the given files and all that they use. Gives the session and the files' units.
    ///
    /// The session is never dropped: that would take time just before the process ends.
    pub fn check(
        &mut self,
        input: &Input,
        purpose: Purpose,
    ) -> Result<(&'static mut Session, Vec<UnitKey>), Failed> {
        let files = input.ocaml_files();
        if files.is_empty() {
            return Err(self.fail("no OCaml file is given"));
        }
        let project = Project::open(self.sources.clone(), &files, &self.language.include);
        let mut project = project.map_err(|error| self.report(&error))?;
        project.seals_main &= purpose != Purpose::Infer;
        self.linker_files = [input.linker_files(), std::mem::take(&mut project.c_files)].concat();
        self.linker_libraries = std::mem::take(&mut project.c_libraries);
        if let Some(missing) = self.linker_files.iter().find(|file| !file.is_file()) {
            return Err(self.fail(format!("cannot read `{}`: there is no such file", missing.display())));
        }
        let (roots, mut options) = (project.roots.clone(), self.language.session_options());
        options.rectypes |= project.rectypes;
        options.allow_weak_variables = purpose == Purpose::Infer;
        let session = Box::leak(Box::new(Session::new(Box::new(project), self.sources.clone(), options)));
        let checked = self.phase("check", "checking types", || match purpose {
            Purpose::Execute => session.check_program(&roots).is_ok(),
            _ => roots.iter().all(|&root| session.check(root).is_ok()),
        });
        self.report_all(&session.take_diagnostics());
        if checked { Ok((session, roots)) } else { Err(Failed) }
    }

    pub fn typed_program(&mut self, input: &Input) -> Result<tree::Program<'static>, Failed> {
        Ok(self.check(input, Purpose::Execute)?.0.program())
    }

    pub fn specialize(&self, program: tree::Program, native: &Native) -> Result<mlcc_ir::Program, Failed> {
        let options = mlcc_mono::Options { budget: native.budget, boxed: native.boxed, ..Default::default() };
        let output =
            self.phase("mono", "specialising", || mlcc_mono::specialize(program, &self.sources, &options));
        let program = output.map_err(|error| self.report(&error))?.program;
        if native.verify {
            mlcc_ir::check(&program).map_err(|fault| self.bug("specialisation", &fault))?;
        }
        Ok(program)
    }

    pub fn optimize(&self, program: &mut mlcc_ir::Program, native: &Native) -> Result<(), Failed> {
        let options = mlcc_opt::Options {
            minimal: native.level == 0,
            disable: native.disable.clone(),
            dump: native.dump.clone(),
            verify: native.verify,
        };
        let outcome = self.phase("opt", "optimising", || mlcc_opt::optimize(program, &options));
        let outcome = outcome.map_err(|fault| self.bug("the optimiser", &fault))?;
        if self.language.timings {
            outcome
                .times
                .iter()
                .for_each(|&(pass, time)| report::write_stderr(&timing(&format!("  {pass}"), time)));
        }
        report::write_stderr(&outcome.dumps);
        Ok(())
    }

    pub fn optimized_program(&mut self, input: &Input, native: &Native) -> Result<mlcc_ir::Program, Failed> {
        let typed = self.typed_program(input)?;
        let mut program = self.specialize(typed, native)?;
        self.optimize(&mut program, native)?;
        Ok(program)
    }

    pub fn clif(&self, program: &mlcc_ir::Program, native: &Native) -> Result<String, Failed> {
        mlcc_codegen::clif(program, &native.codegen_options()).map_err(|error| self.fail(error))
    }

    pub fn object(&self, program: mlcc_ir::Program, native: &Native) -> Result<Vec<u8>, Failed> {
        let object = self.phase("codegen", "generating code", || {
            mlcc_codegen::compile(&program, &native.codegen_options())
        });
        std::mem::forget(program);
        object.map_err(|error| self.fail(error))
    }

    pub fn link(&self, object: &[u8], output: &Path, native: &Native) -> Result<(), Failed> {
        let options = mlcc_codegen::LinkOptions {
            inputs: self.linker_files.clone(),
            libraries: [&native.libraries[..], &self.linker_libraries].concat(),
            library_dirs: native.library_dirs.clone(),
            static_link: native.static_link,
            debug_info: native.debug_info,
        };
        self.phase("link", "linking", || mlcc_codegen::link(object, output, &options))
            .map_err(|error| self.fail(error))
    }

    pub fn temporary_folder(&self) -> Result<tempfile::TempDir, Failed> {
        crate::project::temporary_folder().map_err(|error| self.report(&error))
    }

    /// Writes to standard output. A reader that has gone away is not an error.
    pub fn print(&self, text: &[u8]) -> Result<(), Failed> {
        report::write_stdout(text).map_err(|error| self.report(&error))
    }
}
