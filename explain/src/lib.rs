//! `mlcc explain`: three small inference algorithms that show their work, typing derivations, and
//! big-step evaluation, for the core of OCaml.
//!
//! The compiler's checker only says what the library's names and the declared types are. Nothing
//! here is used to compile a program.

#![forbid(unsafe_code)]

mod algorithm;
mod derivation;
mod evaluate;
mod names;
mod term;
mod trace;
mod translate;
mod types;

use mlcc_frontend::{Diagnostic, SourceMap, ast};
use mlcc_typeck::session::Session;

use crate::names::Names;
use crate::term::{Item, Program};
use crate::trace::Trace;
use crate::translate::Translator;
use crate::types::Assumption;

type Result<T> = std::result::Result<T, Diagnostic>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    W,
    J,
    Constraints,
}

/// Which variables a `let` generalises when its right side is not a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generalize {
    /// All (Milner).
    Always,
    /// None (Wright).
    Value,
    /// Those that occur only covariantly (Garrigue).
    Relaxed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    ByValue,
    ByName,
}

/// What to show of a well-typed subject. An ill-typed one always shows the algorithm's steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Steps,
    Derivation,
    Latex,
    /// Of an expression only.
    Evaluation(Strategy),
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub algorithm: Algorithm,
    pub generalize: Generalize,
    pub view: View,
}

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Expression(&'a ast::Expr),
    File(&'a [ast::StructureItem]),
}

/// What to print, and the error that cut it short.
pub struct Explanation {
    pub text: String,
    pub error: Option<Diagnostic>,
}

/// Explains `subject` in the toplevel scope of `session`, to which a file adds its types.
pub fn explain(
    session: &mut Session,
    sources: &SourceMap,
    subject: Subject,
    options: Options,
) -> Explanation {
    let mut text = String::new();
    let error = write(session, sources, subject, options, &mut text).err();
    Explanation { text, error }
}

fn write(
    session: &mut Session,
    sources: &SourceMap,
    subject: Subject,
    options: Options,
    text: &mut String,
) -> Result<()> {
    let mut translator = Translator::new(session, sources)?;
    let program = translator.program(subject)?;
    let mut trace = Trace::default();
    let inferred = match options.algorithm {
        Algorithm::W => algorithm::w::infer(&program, options.generalize, &mut trace),
        Algorithm::J => {
            algorithm::j::infer(&program, options.generalize, &mut trace).map(|(defined, _)| defined)
        }
        Algorithm::Constraints => algorithm::solve::infer(&program, options.generalize, &mut trace),
    };
    if inferred.is_err() || options.view == View::Steps {
        text.push_str(&trace.text);
    }
    let mut summary = signature(&program, &inferred?);
    match options.view {
        View::Steps => {}
        View::Derivation | View::Latex => {
            let theorems = derivation::derive(&program, options.generalize)?;
            let print = if options.view == View::Latex { derivation::latex } else { derivation::plain };
            text.push_str(&print(&theorems));
        }
        View::Evaluation(strategy) => {
            let value = evaluate::run(&program, &mut translator, strategy, text)?;
            summary = format!("{} = {value}\n", summary.trim_end());
        }
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text.push_str(&trace.soundness_note());
    text.push_str(&summary);
    Ok(())
}

/// What OCaml prints for the program, given the names that each definition binds.
fn signature(program: &Program, defined: &[Vec<Assumption>]) -> String {
    let mut weak = Vec::new();
    let mut later = defined.iter();
    let mut text = String::new();
    for item in &program.items {
        match item {
            Item::Declaration(declaration) => text += &format!("{declaration}\n"),
            Item::Definition(_) => {
                for (name, scheme) in later.next().into_iter().flatten() {
                    if !later.clone().flatten().any(|(other, _)| other == name) {
                        let subject = match program.is_expression {
                            true => "-".to_owned(),
                            false => format!("val {}", term::show_name(*name)),
                        };
                        text += &format!("{subject} : {}\n", Names::ocaml(scheme, &mut weak));
                    }
                }
            }
        }
    }
    text
}
