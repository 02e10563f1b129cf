//! The commands that start with `#`.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use mlcc_frontend::ast::{DirectiveArgument, Name};
use mlcc_frontend::{Diagnostic, Span};

use super::{Flow, Repl};
use crate::project::read_source;

/// How deep `#use` may nest.
const USE_LIMIT: usize = 64;

/// Each directive, its argument and its job.
pub const NAMES: &[(&str, &str, &str)] = &[
    ("help", "", "list the directives"),
    ("print_depth", "N", "show values down to this depth"),
    ("print_length", "N", "show at most this many parts of a value"),
    ("quit", "", "leave"),
    ("show", "NAME", "print what a value, type, constructor, module or class is"),
    ("use", "\"FILE\"", "run the phrases of a file, up to the first that fails"),
];

impl Repl {
    pub(super) fn directive(&mut self, name: Name, argument: Option<(&DirectiveArgument, Span)>) -> Flow {
        use DirectiveArgument as A;
        match (name.value.as_str(), argument) {
            ("quit", None) => return Flow::Quit,
            ("help", None) => {
                for (name, argument, job) in NAMES {
                    self.say(&format!("{:<17}{job}", format!("#{name} {argument}")));
                }
            }
            ("print_depth", Some((&A::Int(n @ 0..=10_000), _))) => self.limits.depth = n as usize,
            ("print_length", Some((&A::Int(n @ 0..), _))) => self.limits.length = n as usize,
            ("use", Some((A::String(file), span))) => {
                return self.use_file(Path::new(OsStr::from_bytes(file)), span);
            }
            ("show", Some((A::Ident(shown), span))) => {
                let meanings = self.session.borrow_mut().describe(shown);
                if meanings.is_empty() {
                    return self.fail(&Diagnostic::error(span, format!("nothing is named `{shown}`")));
                }
                meanings.iter().for_each(|text| self.say(text));
            }
            (other, _) => {
                let error = match NAMES.iter().find(|(name, ..)| *name == other) {
                    Some((_, "", _)) => Diagnostic::error(name.span, format!("`#{other}` takes no argument")),
                    Some((_, argument, _)) => {
                        Diagnostic::error(name.span, format!("expected `#{other} {argument}`"))
                    }
                    None => Diagnostic::error(name.span, format!("unknown directive `#{other}`"))
                        .with_help("`#help;;` lists the directives"),
                };
                return self.fail(&error);
            }
        }
        Flow::Done
    }

    pub(super) fn use_file(&mut self, path: &Path, span: Span) -> Flow {
        if self.open_files == USE_LIMIT {
            return self
                .fail(&Diagnostic::error(span, format!("`#use` is nested more than {USE_LIMIT} deep")));
        }
        match read_source(&self.pipeline.sources, path) {
            Ok(file) => {
                self.open_files += 1;
                let flow = self.run_source(file);
                self.open_files -= 1;
                flow
            }
            Err(error) => self.fail(&Diagnostic::error(span, error.message.clone())),
        }
    }
}
