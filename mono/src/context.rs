//! The state of one attempt at specialisation, and the worklist that drives it.

use std::collections::VecDeque;

use mlcc_frontend::{Diagnostic, SourceMap, Span};
use mlcc_ir::Location;
use mlcc_typeck::tree;
use mlcc_typeck::types::Types;
use rustc_hash::FxHashMap;

use crate::emit::Builder;
use crate::lower::{Bundles, Definitions};
use crate::matching::{Guesses, Matches, Packings};
use crate::modules::Modules;
use crate::objects::Objects;
use crate::primitives::Generated;
use crate::report::Report;
use crate::scope::Scopes;
use crate::types::{Evaluation, Spellings, TyTable};
use crate::{Options, Output};

/// Instances of one definition that get whole types, unless the user says otherwise.
const DEFAULT_BUDGET: usize = 100;

/// How many variables and scopes a program may expand into, besides [`SIZE_PER_BYTE`] for its source.
const MAX_SIZE: usize = 2_000_000;
const SIZE_PER_BYTE: usize = 10;

/// What earlier attempts found out.
#[derive(Default)]
pub struct Attempt {
    /// Where and why every value is of kind `Value`, if it is.
    pub boxed: Option<(Span, &'static str)>,
    pub hints: Guesses,
    pub number: u32,
}

impl Attempt {
    pub fn first(options: &Options) -> Attempt {
        Attempt { boxed: options.boxed.then_some((Span::NONE, "it was asked for")), ..Attempt::default() }
    }
}

pub enum Stop {
    Error(Diagnostic),
    Retry(Attempt),
}

type Task<'a> = Box<dyn FnOnce(&mut Mono<'a>) + 'a>;

pub struct Mono<'a> {
    pub program: tree::Program<'a>,
    pub types: &'a Types,
    pub sources: &'a SourceMap,
    pub budget: usize,
    pub attempt: Attempt,
    pub tys: TyTable<'a>,
    pub evaluation: Evaluation,
    pub scopes: Scopes<'a>,
    pub modules: Modules<'a>,
    pub definitions: Definitions<'a>,
    pub bundles: Bundles<'a>,
    pub packings: Packings<'a>,
    pub spellings: Spellings,
    pub matches: Matches<'a>,
    pub objects: Objects<'a>,
    pub generated: Generated,
    pub report: Option<Report>,
    pub out: Builder,
    /// The place in the user's code that led to the code being lowered, which may be the library's.
    pub origin: Span,
    files: FxHashMap<&'a str, u32>,
    max_size: usize,
    /// Each with the origin and the [`Packings::repeats`] of the code that asked for it.
    tasks: VecDeque<(Span, u32, Task<'a>)>,
    stop: Option<Stop>,
}

impl<'a> Mono<'a> {
    pub fn new(
        program: tree::Program<'a>,
        sources: &'a SourceMap,
        options: &Options,
        attempt: Attempt,
    ) -> Mono<'a> {
        Mono {
            program,
            types: program.types,
            sources,
            budget: options.budget.unwrap_or(DEFAULT_BUDGET),
            attempt,
            tys: TyTable::new(),
            evaluation: Evaluation::default(),
            scopes: Scopes::new(),
            modules: Modules::default(),
            definitions: Definitions::default(),
            bundles: Bundles::default(),
            packings: Packings::default(),
            spellings: Spellings::default(),
            matches: Matches::default(),
            objects: Objects::default(),
            generated: Generated::default(),
            report: options.report.then(Report::default),
            out: Builder::default(),
            origin: Span::NONE,
            files: FxHashMap::default(),
            max_size: MAX_SIZE + SIZE_PER_BYTE * sources.files().map(|file| file.text().len()).sum::<usize>(),
            tasks: VecDeque::new(),
            stop: None,
        }
    }

    pub fn run(mut self) -> Result<Output, Stop> {
        let entry = self.top_level();
        self.run_tasks();
        self.stub_unread_bundles();
        self.run_tasks();
        self.check_guesses();
        self.check_casts();
        self.check_plain_calls();
        if let Some(stop) = self.stop.take() {
            return Err(stop);
        }
        self.close_bundles();
        let report = self.render_report();
        let stack_overflow = self.predefined_exception("Stack_overflow");
        let mut files: Vec<_> = self.files.into_iter().collect();
        files.sort_by_key(|&(_, index)| index);
        let files = files.into_iter().map(|(name, _)| name.to_owned()).collect();
        Ok(Output { program: self.out.finish(entry, stack_overflow, files), report })
    }

    fn run_tasks(&mut self) {
        while self.stop.is_none()
            && let Some((origin, repeats, task)) = self.tasks.pop_front()
        {
            self.origin = origin;
            self.set_repeats(repeats);
            task(self);
        }
    }

    pub fn later(&mut self, task: impl FnOnce(&mut Mono<'a>) + 'a) {
        self.tasks.push_back((self.origin, self.packings.repeats, Box::new(task)));
    }

    pub fn boxed(&self) -> bool {
        self.attempt.boxed.is_some()
    }

    /// Whether this attempt is over. Functors and local functions can multiply a program without bound.
    pub fn stopped(&mut self) -> bool {
        if self.out.size() + self.scopes.count() > self.max_size {
            self.unsupported("a program whose functors and nested functions expand to this much code");
        }
        self.stop.is_some()
    }

    /// Gives up on unboxed numbers: the program is specialised again, with one kind for everything.
    pub fn fall_back(&mut self, reason: &'static str) {
        if !self.boxed() {
            self.retry(Attempt { boxed: Some((self.origin, reason)), ..Attempt::default() });
        }
    }

    pub fn retry(&mut self, attempt: Attempt) {
        self.stop.get_or_insert(Stop::Retry(attempt));
    }

    pub fn unsupported(&mut self, what: &str) {
        let error = Diagnostic::error(self.origin, format!("{what} is not supported"));
        self.stop.get_or_insert(Stop::Error(error));
    }

    pub fn location(&mut self, span: Span) -> Location {
        if span.is_none() {
            return Location::default();
        }
        let position = self.sources.start(span);
        let next = self.files.len() as u32;
        Location { file: *self.files.entry(position.file).or_insert(next), line: position.line }
    }
}
