//! Runs the text cases under `tests/cases` and `examples`. `docs/development.md` gives their format.

mod case;
mod signature;
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

use case::{Case, Mode};

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for folder in ["tests/cases", "examples"] {
        for case in Case::all_under(&support::repository().join(folder)) {
            trials.extend(trials_of(&case));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trials_of(case: &Case) -> Vec<Trial> {
    let missing_tool = case.needed_tools().into_iter().find(|tool| !support::is_on_path(tool));
    let trial = |aspect: &str, check: Box<dyn FnOnce(&Case) -> case::Verdict + Send>| {
        let case = case.clone();
        let trial = Trial::test(format!("{}::{aspect}", case.name), move || Ok(check(&case)?));
        match missing_tool {
            Some(tool) => trial.with_kind(format!("needs {tool}")).with_ignored_flag(true),
            None => trial,
        }
    };
    let mut trials = Vec::new();
    if case.has("out") {
        let modes = Mode::ALL.into_iter().filter(|&mode| case.runs_in(mode));
        trials.extend(modes.map(|mode| trial(mode.name(), Box::new(move |case| case.check_output(mode)))));
    }
    if case.has("sig") {
        trials.push(trial("signature", Box::new(Case::check_signature)));
    }
    if case.has("err") {
        trials.push(trial("rejected", Box::new(Case::check_rejection)));
    }
    if case.has("stderr") {
        trials.push(trial("messages", Box::new(Case::check_messages)));
    }
    trials
}
