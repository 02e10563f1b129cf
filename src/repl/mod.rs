//! `mlcc repl`: checks each phrase, interprets it, and prints what it defines.

mod directive;
mod input;
mod layout;
mod literal;
mod value;

use std::cell::RefCell;
use std::path::PathBuf;
use std::process::ExitCode;
use std::rc::Rc;

use mlcc_frontend::{Diagnostic, FileId, Span, ast, parse_phrases};
use mlcc_interp::{Datum, Interpreter, Shape, Stop};
use mlcc_typeck::session::Session;
use mlcc_typeck::toplevel::{Answer, Phrase, Toplevel};
use mlcc_typeck::tree::Namespace;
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
    toplevel: Rc<RefCell<Toplevel>>,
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
    let toplevel = Toplevel::new(Session::new(Box::new(project), args.language.session_options()));
    let toplevel = Rc::new(RefCell::new(toplevel.map_err(|error| pipeline.report(&error))?));
    let mut input = Input::open(toplevel.clone()).map_err(|error| pipeline.fail(error))?;
    let (interpreter, limits) = (Interpreter::new(&["mlcc".into()]), Limits { depth: 100, length: 300 });
    let mut repl = Repl { pipeline, toplevel, interpreter, initialised: 0, limits, open_files: 0 };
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

    fn run_items(&mut self, items: &[ast::StructureItem]) -> Flow {
        let (phrase, diagnostics) = self.toplevel.borrow_mut().check(items);
        for diagnostic in diagnostics {
            self.pipeline.report(&diagnostic);
        }
        let Some(phrase) = phrase else { return Flow::Failed };
        let outcome = self.execute(&phrase);
        self.interpreter.flush();
        match outcome {
            Ok(result) => {
                self.answer(&phrase, result);
                Flow::Done
            }
            Err(stop) => {
                self.explain(stop);
                self.toplevel.borrow_mut().forget(phrase);
                Flow::Failed
            }
        }
    }

    /// Gives the value of a phrase that is an expression.
    fn execute(&mut self, phrase: &Phrase) -> Result<Option<Datum>, Stop> {
        let (units, sources) = (self.toplevel.borrow_mut().units(), &self.pipeline.sources);
        // A unit whose initialisation fails is tried again with the next phrase that mentions it.
        for unit in &units[self.initialised..] {
            self.interpreter.load(unit, sources)?;
            self.initialised += 1;
        }
        match phrase.expression() {
            Some(expr) => self.interpreter.evaluate(expr, sources).map(Some),
            None => self.interpreter.define(&phrase.structure, sources).map(|()| None),
        }
    }

    fn value(&self, value: &Datum, ty: TypeId) -> Doc {
        Printer::new(&mut self.toplevel.borrow_mut(), &self.interpreter, self.limits).print(value, ty)
    }

    fn answer(&mut self, phrase: &Phrase, result: Option<Datum>) {
        let answers = self.toplevel.borrow_mut().answers(phrase);
        for Answer { text, value } in answers {
            let doc = match (value, &result) {
                (Some((None, ty)), Some(result)) => Doc::Group(
                    0,
                    vec![text.into(), Doc::Break, "=".into(), Doc::Break, self.value(result, ty)],
                ),
                (Some((Some(ident), ty)), _) => {
                    match self.interpreter.lookup(Namespace::Value, &ident.into()) {
                        Some(value) => {
                            Doc::Group(2, vec![text.into(), " =".into(), Doc::Break, self.value(&value, ty)])
                        }
                        None => format!("{text} = <fun>").into(),
                    }
                }
                _ => text.into(),
            };
            self.say(&doc.render());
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
                    let toplevel = &mut self.toplevel.borrow_mut();
                    let shown =
                        Printer::new(toplevel, &self.interpreter, self.limits).print_exception(&exception);
                    self.say(
                        &Doc::Group(0, vec!["Exception:".into(), Doc::Break, shown, ".".into()]).render(),
                    );
                }
            },
        }
    }
}
