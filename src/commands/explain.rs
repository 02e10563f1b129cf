//! `mlcc explain`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgGroup, ValueEnum, ValueHint};
use mlcc_explain::{Explanation, Options, Strategy, Subject, View};
use mlcc_frontend::{Diagnostic, parse_expression, parse_implementation};
use mlcc_typeck::session::Session;

use crate::options::{Input, Language};
use crate::pipeline::Pipeline;
use crate::project::{Project, read_source};
use crate::report::Failed;

#[derive(clap::Args)]
#[command(group = ArgGroup::new("subject").required(true).args(["file", "expression"]))]
pub struct Args {
    /// A file of definitions
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Explain an expression instead of a file
    #[arg(short = 'e', value_name = "EXPR", allow_hyphen_values = true)]
    expression: Option<String>,
    /// How to infer types
    #[arg(long, default_value = "j")]
    algorithm: Algorithm,
    /// What a `let` generalises when its right side is not a value
    #[arg(long, value_name = "RULE", default_value = "relaxed")]
    generalize: Generalize,
    /// Print the typing derivation instead of the algorithm's steps
    #[arg(long)]
    derivation: bool,
    /// How to write the derivation
    #[arg(long, default_value = "text", requires = "derivation")]
    format: Format,
    /// Print the big-step evaluation of a pure expression instead
    #[arg(long, value_name = "STRATEGY", conflicts_with_all = ["file", "derivation"])]
    evaluate: Option<Evaluate>,
    /// List the types that each polymorphic definition of the file is specialised to
    #[arg(long, conflicts_with_all = ["expression", "algorithm", "generalize", "derivation", "evaluate"])]
    instances: bool,
    /// With --instances: specialise a definition to at most N whole types
    #[arg(long, value_name = "N", requires = "instances")]
    budget: Option<usize>,
    #[command(flatten)]
    language: Language,
}

#[derive(Clone, Copy, ValueEnum)]
enum Algorithm {
    /// Damas and Milner's, with explicit substitutions
    W,
    /// Milner's, with union-find and levels
    J,
    /// Pottier and Rémy's: generate a constraint, then solve it
    Constraints,
}

#[derive(Clone, Copy, ValueEnum)]
enum Generalize {
    /// Every variable (Milner); unsound with references
    Always,
    /// No variable (Wright)
    Value,
    /// The covariant variables (Garrigue), as OCaml does
    Relaxed,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// An indented tree
    Text,
    /// For the bussproofs package
    Latex,
}

#[derive(Clone, Copy, ValueEnum)]
enum Evaluate {
    /// Arguments and fields are evaluated first
    Value,
    /// They wait until a match or a primitive needs them
    Name,
}

impl Args {
    fn options(&self) -> Options {
        Options {
            algorithm: match self.algorithm {
                Algorithm::W => mlcc_explain::Algorithm::W,
                Algorithm::J => mlcc_explain::Algorithm::J,
                Algorithm::Constraints => mlcc_explain::Algorithm::Constraints,
            },
            generalize: match self.generalize {
                Generalize::Always => mlcc_explain::Generalize::Always,
                Generalize::Value => mlcc_explain::Generalize::Value,
                Generalize::Relaxed => mlcc_explain::Generalize::Relaxed,
            },
            view: match (self.evaluate, self.derivation, self.format) {
                (Some(Evaluate::Value), ..) => View::Evaluation(Strategy::ByValue),
                (Some(Evaluate::Name), ..) => View::Evaluation(Strategy::ByName),
                (None, true, Format::Text) => View::Derivation,
                (None, true, Format::Latex) => View::Latex,
                (None, false, _) => View::Steps,
            },
        }
    }
}

pub fn run(args: &Args) -> Result<ExitCode, Failed> {
    let mut pipeline = Pipeline::new(&args.language);
    let Explanation { text, error } = if args.instances {
        Explanation { text: instances(args, &mut pipeline)?, error: None }
    } else if args.language.rectypes || args.language.constructor_functions {
        return Err(pipeline.fail("explaining inference with a language extension is not supported"));
    } else {
        explain(args, &pipeline).map_err(|error| pipeline.report(&error))?
    };
    pipeline.print(text.as_bytes())?;
    pipeline.finish();
    error.map_or(Ok(ExitCode::SUCCESS), |error| Err(pipeline.report(&error)))
}

fn explain(args: &Args, pipeline: &Pipeline) -> Result<Explanation, Diagnostic> {
    let sources = &pipeline.sources;
    let project = Project::open(sources.clone(), &[], &args.language.include)?;
    let mut session = Session::new(Box::new(project), sources.clone(), args.language.session_options());
    let mut explain =
        |subject: Subject| mlcc_explain::explain(&mut session, sources, subject, args.options());
    Ok(match &args.file {
        Some(file) => explain(Subject::File(&parse_implementation(sources, read_source(sources, file)?)?)),
        None => {
            let text = args.expression.clone().unwrap_or_default().into_bytes();
            explain(Subject::Expression(&parse_expression(sources, sources.add("<expression>", text))?))
        }
    })
}

fn instances(args: &Args, pipeline: &mut Pipeline) -> Result<String, Failed> {
    let input = Input { files: args.file.iter().cloned().collect(), language: args.language.clone() };
    let program = pipeline.typed_program(&input)?;
    let options = mlcc_mono::Options { budget: args.budget, report: true, ..Default::default() };
    let output = mlcc_mono::specialize(program, &pipeline.sources, &options);
    Ok(output.map_err(|error| pipeline.report(&error))?.report)
}
