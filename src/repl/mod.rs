//! `mlcc repl`: checks each phrase, interprets it, and prints what it defines.

mod directive;
mod input;
mod layout;
mod literal;
mod value;
mod view;

use std::cell::RefCell;
use std::path::PathBuf;
use std::process::ExitCode;
use std::rc::Rc;

use mlcc_frontend::{Diagnostic, FileId, Span, ast, parse_phrases};
use mlcc_interp::{Datum, Interpreter, Shape, Stop};
use mlcc_typeck::session::{Phrase, Session};
use mlcc_typeck::signature::{Declaration, SignatureItem};
use mlcc_typeck::tree::{Expr, ItemKind, Namespace, PatternKind, Program, Structure};
use mlcc_typeck::types::TypeId;

use crate::options::Language;
use crate::pipeline::Pipeline;
use crate::project::Project;
use crate::report::Failed;
use input::Input;
use layout::Doc;
use value::{Limits, Printer};

/// The file name of what is typed, as in OCaml.
const TYPED_INPUT: &str = "//toplevel//";

#[derive(clap::Args)]
pub struct Args {
    /// Files to run first, as `#use` does
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    language: Language,
}

/// How a phrase ended.
#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Done,
    Failed,
    Quit,
}

struct Repl {
    pipeline: Pipeline,
    /// Shared with completion.
    session: Rc<RefCell<Session>>,
    interpreter: Interpreter,
    /// How many of the linked units have been initialised.
    initialised: usize,
    limits: Limits,
    open_files: usize,
}

pub fn run(args: &Args) -> Result<ExitCode, Failed> {
    let pipeline = Pipeline::new(&args.language);
    let project = Project::open(pipeline.sources.clone(), &[], &args.language.include);
    let project = project.map_err(|error| pipeline.report(&error))?;
    let session = Session::new(Box::new(project), pipeline.sources.clone(), args.language.session_options());
    let session = Rc::new(RefCell::new(session));
    let mut input = Input::open(session.clone()).map_err(|error| pipeline.fail(error))?;
    let (interpreter, limits) = (Interpreter::new(&["mlcc".into()]), Limits { depth: 100, length: 300 });
    let mut repl = Repl { pipeline, session, interpreter, initialised: 0, limits, open_files: 0 };
    let linked = repl.session.borrow_mut().link_runtime();
    repl.report_diagnostics();
    linked.map_err(|_| Failed)?;
    mlcc_interp::stop_on_interrupt();
    if let Input::Terminal(_) = input {
        repl.say(concat!(
            "mlcc ",
            env!("CARGO_PKG_VERSION"),
            ". End a phrase with ;; and enter #help;; for help."
        ));
    }
    let mut going = args.files.iter().all(|file| repl.use_file(file, Span::NONE) != Flow::Quit);
    while going && let Some(text) = input.phrase().map_err(|error| repl.pipeline.fail(error))? {
        going = repl.run_source(repl.pipeline.sources.add(TYPED_INPUT, text)) != Flow::Quit;
    }
    // If the library is running, this ends the process.
    Ok(if repl.interpreter.finish().is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

impl Repl {
    fn say(&self, text: &str) {
        // A failure is reported, and the definitions are still of use.
        let _ = self.pipeline.print(format!("{}\n", text.trim_end()).as_bytes());
    }

    fn fail(&self, error: &Diagnostic) -> Flow {
        self.pipeline.report(error);
        Flow::Failed
    }

    /// Runs the phrases of a file, up to the first that fails.
    fn run_source(&mut self, file: FileId) -> Flow {
        let phrases = match parse_phrases(&self.pipeline.sources, file) {
            Ok(phrases) => phrases,
            Err(error) => return self.fail(&error),
        };
        let mut flows = phrases.iter().map(|phrase| match phrase {
            // The definitions of a file before one that fails are kept.
            ast::Phrase::Items(items) if self.open_files > 0 => items
                .chunks(1)
                .map(|item| self.run_items(item))
                .find(|&flow| flow != Flow::Done)
                .unwrap_or(Flow::Done),
            ast::Phrase::Items(items) => self.run_items(items),
            ast::Phrase::Directive { name, argument } => {
                self.directive(*name, argument.as_ref().map(|argument| (&argument.value, argument.span)))
            }
        });
        flows.find(|&flow| flow != Flow::Done).unwrap_or(Flow::Done)
    }

    fn report_diagnostics(&self) {
        for diagnostic in self.session.borrow_mut().take_diagnostics() {
            self.pipeline.report(&diagnostic);
        }
    }

    /// Weak variables that a phrase settles stay settled if it raises, since it may have stored values.
    fn run_items(&mut self, items: &[ast::StructureItem]) -> Flow {
        let scope = self.session.borrow_mut().scope();
        let checked = scope.and_then(|scope| Ok((scope, self.session.borrow_mut().phrase(items)?)));
        self.report_diagnostics();
        let Ok((scope, phrase)) = checked else { return Flow::Failed };
        let outcome = self.execute(&phrase);
        self.interpreter.flush();
        match outcome {
            Ok(Some((result, ty))) => self.show_result(&result, ty),
            Ok(None) => self.show_definitions(&phrase.items),
            Err(stop) => {
                self.explain(stop);
                self.session.borrow_mut().restore(scope);
                return Flow::Failed;
            }
        }
        Flow::Done
    }

    /// Gives the value of a phrase that is an expression.
    fn execute(&mut self, phrase: &Phrase) -> Result<Option<(Datum, TypeId)>, Stop> {
        let (session, sources) = (self.session.borrow(), &self.pipeline.sources);
        let Program { types, units, .. } = session.program();
        for unit in &units[self.initialised..] {
            self.initialised += 1;
            self.interpreter.load(unit, types, sources)?;
        }
        match sole_expression(&phrase.structure) {
            Some(expr) => Ok(Some((self.interpreter.evaluate(expr, types, sources)?, expr.ty))),
            None => self.interpreter.define(&phrase.structure, types, sources).map(|()| None),
        }
    }

    fn value(&self, value: &Datum, ty: TypeId) -> Doc {
        Printer::new(&mut self.session.borrow_mut(), &self.interpreter, self.limits).print(value, ty)
    }

    fn show_result(&self, result: &Datum, ty: TypeId) {
        let scheme = breakable(&self.session.borrow_mut().scheme_text(ty));
        let parts = vec!["- : ".into(), scheme, Doc::Break, "=".into(), Doc::Break, self.value(result, ty)];
        self.say(&Doc::Group(0, parts).render());
    }

    fn show_definitions(&self, items: &[SignatureItem]) {
        let texts = self.session.borrow_mut().items_text(items);
        for (index, text) in texts {
            let SignatureItem { ident, kind, .. } = &items[index];
            match (kind, self.interpreter.lookup(Namespace::Value, &(*ident).into()), text.split_once(" :")) {
                (Declaration::Value(declared), Some(value), Some((name, scheme))) => {
                    let head = Doc::Group(2, vec![format!("{name} :").into(), Doc::Break, breakable(scheme)]);
                    self.say(
                        &Doc::Group(2, vec![head, " =".into(), Doc::Break, self.value(&value, declared.ty)])
                            .render(),
                    );
                }
                _ => self.say(&text),
            }
        }
    }

    fn explain(&self, stop: Stop) {
        match stop {
            Stop::Interrupted => self.say("Interrupted."),
            Stop::Error(error) => drop(self.fail(&error)),
            Stop::Exception(exception) => match exception.shape() {
                Shape::Extension(name) if name == "Stack_overflow" => {
                    self.say("Stack overflow during evaluation (looping recursion?).");
                }
                _ => {
                    let session = &mut self.session.borrow_mut();
                    let shown =
                        Printer::new(session, &self.interpreter, self.limits).print_exception(&exception);
                    self.say(
                        &Doc::Group(0, vec!["Exception:".into(), Doc::Break, shown, ".".into()]).render(),
                    );
                }
            },
        }
    }
}

/// The expression of `e;;` or `let _ = e;;`.
fn sole_expression(structure: &Structure) -> Option<&Expr> {
    let [only] = &structure.items[..] else { return None };
    match &only.kind {
        ItemKind::Eval(expr) => Some(expr),
        ItemKind::Let(bindings) => match &bindings.bindings[..] {
            [binding] if matches!(binding.pattern.kind, PatternKind::Any) => Some(&binding.expr),
            _ => None,
        },
        _ => None,
    }
}

/// A type that may be broken after its outermost arrows and stars.
fn breakable(scheme: &str) -> Doc {
    let (mut parts, mut depth) = (Vec::new(), 0);
    for word in scheme.trim().lines().flat_map(|line| line.trim().split(' ')) {
        let after_operator =
            matches!(parts.last(), Some(Doc::Text(last)) if depth == 0 && (last == "->" || last == "*"));
        if !parts.is_empty() {
            parts.push(if after_operator { Doc::Break } else { " ".into() });
        }
        depth += word.matches(['(', '[']).count() as isize - word.matches([')', ']']).count() as isize;
        parts.push(word.into());
    }
    Doc::Group(0, parts)
}
