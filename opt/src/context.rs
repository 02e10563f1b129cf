//! What the passes share: the program, what is known of it, and the wrapper that runs a pass.

use std::fmt::Write;
use std::rc::Rc;
use std::time::{Duration, Instant};

use cranelift_entity::SecondaryMap;
use mlcc_ir::*;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::edit::Edit;
use crate::references::References;
use crate::simplify::Template;
use crate::specialize::Specializations;
use crate::summary::Summary;
use crate::{Options, Report};

/// What is known of a global variable.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Content {
    #[default]
    Unknown,
    Constant(Operand),
    /// An array or a string of this length.
    Length(i64),
}

/// How far the current round of inlining has got with a function.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Progress {
    #[default]
    Waiting,
    Started,
    Finished,
}

/// What is known of a function.
#[derive(Clone, Default)]
pub struct Notes {
    /// Whether it has been simplified at all.
    pub prepared: bool,
    pub progress: Progress,
    /// Whether the inliner has nothing more to do here, unless a callee changes.
    pub settled: bool,
    /// Whether it only adapts its calls for another function, and so is always inlined.
    pub wrapper: bool,
    /// Whether a wrapper only saves time, so that cold code is better without it.
    pub optional: bool,
    /// Whether no loop, recursion or closure leads to it.
    pub rare: bool,
    /// Whether it only runs as the program ends, so that its size is all that matters.
    pub cold: bool,
    /// Whether inlining it has led back to a call of it.
    pub cyclic: bool,
    /// An estimate of the number of direct calls.
    pub calls: u32,
    /// How many instructions and statics make a closure of it.
    pub closures: u32,
    /// The function that it is a specialised copy of.
    pub original: Option<FuncId>,
    pub summary: Summary,
    /// Its body as the inliner reads it.
    pub template: Option<Rc<Template>>,
    references: Option<Rc<References>>,
}

pub struct Context<'a> {
    pub program: &'a mut Program,
    pub options: &'a Options,
    pub globals: SecondaryMap<GlobalId, Content>,
    pub notes: SecondaryMap<FuncId, Notes>,
    /// The reachable functions, as of the last census, callees first where there is no cycle.
    pub live: Vec<FuncId>,
    /// The function for each partial application, by callee and number of arguments given.
    pub partials: FxHashMap<(FuncId, usize), FuncId>,
    pub specializations: Specializations,
    /// Whether recursions that pass on a changing closure wait to be specialised before they become loops.
    pub keeps_recursion: bool,
    /// How much all functions may still grow before inlining is cut back.
    pub room: usize,
    /// Which of the program's files are the library's.
    pub library_files: Vec<bool>,
    interned: FxHashMap<Static, StaticId>,
    report: Report,
    /// The time of the passes that ran inside the current one.
    nested: Duration,
    fault: Option<String>,
}

impl<'a> Context<'a> {
    pub fn new(program: &'a mut Program, options: &'a Options) -> Context<'a> {
        Context {
            library_files: program.files.iter().map(|file| file.starts_with("<stdlib>")).collect(),
            program,
            options,
            globals: SecondaryMap::new(),
            notes: SecondaryMap::new(),
            live: Vec::new(),
            partials: FxHashMap::default(),
            specializations: Specializations::default(),
            keeps_recursion: true,
            room: 0,
            interned: FxHashMap::default(),
            report: Report::default(),
            nested: Duration::ZERO,
            fault: None,
        }
    }

    pub fn finish(self) -> Result<Report, String> {
        self.fault.map_or(Ok(self.report), Err)
    }

    /// Static data with no identity.
    pub fn intern(&mut self, data: Static) -> Operand {
        let statics = &mut self.program.statics;
        Operand::Static(*self.interned.entry(data).or_insert_with_key(|data| statics.push(data.clone())))
    }

    /// The function and the captures, if the operand is a static closure.
    pub fn static_closure(&self, operand: Operand) -> Option<(FuncId, &[Operand])> {
        let Operand::Static(id) = operand else { return None };
        let Static::Closure(function, captures) = &self.program.statics[id] else { return None };
        Some((*function, captures))
    }

    /// How a static object would be made.
    pub fn static_object(&self, operand: Operand) -> Option<(Op, &[Operand])> {
        let Operand::Static(id) = operand else { return None };
        match &self.program.statics[id] {
            Static::Block(shape, fields) => Some((Op::Alloc(*shape), fields)),
            Static::Closure(function, captures) => Some((Op::Closure(*function), captures)),
            Static::Array(kind, elements) => Some((Op::ArrayOf(*kind), elements)),
            Static::Bytes(_) => Some((Op::BytesCreate, &[])),
        }
    }

    /// The function that `id` is a specialised copy of, or else itself.
    pub fn original(&self, id: FuncId) -> FuncId {
        self.notes[id].original.unwrap_or(id)
    }

    pub fn add_function(&mut self, function: Function) -> FuncId {
        let id = self.program.functions.push(function);
        crate::summary::update(self, id);
        id
    }

    /// Replaces a body, and has the next round of inlining look at it.
    pub fn replace(&mut self, id: FuncId, function: Function) {
        self.program.functions[id] = function;
        self.touch(id);
    }

    /// Replaces a function by a wrapper, to be inlined, that calls a worker under the next free id.
    pub fn split(&mut self, id: FuncId, wrapper: Function, worker: Function) {
        self.close_to_new_callers();
        self.replace(id, wrapper);
        let worker = self.add_function(worker);
        self.notes[worker].original = self.notes[id].original;
        self.notes[worker].calls = self.notes[id].calls;
        (self.notes[id].wrapper, self.notes[id].optional) = (true, false);
    }

    /// Empties what the last census did not reach, so that it need not follow changes of signature.
    pub fn discard_unreachable(&mut self, statics: &SecondaryMap<StaticId, bool>) {
        let mut live = SecondaryMap::new();
        self.live.iter().for_each(|&id| live[id] = true);
        for (_, function) in self.program.functions.iter_mut().filter(|entry| !live[entry.0]) {
            let kinds = function.param_kinds(Function::ENTRY);
            *function = function.blank();
            function.add_block(&kinds);
        }
        for (_, data) in self.program.statics.iter_mut().filter(|entry| !statics[entry.0]) {
            *data = Static::Bytes(Vec::new());
        }
        self.close_to_new_callers();
        self.forget_statics();
    }

    /// For when code has come to rely on what its present callers pass. A remembered copy or partial application
    /// would otherwise be given to others.
    pub fn close_to_new_callers(&mut self) {
        self.specializations.forget();
        self.partials.clear();
    }

    /// For when static data has changed in place.
    pub fn forget_statics(&mut self) {
        self.interned.clear();
    }

    pub fn touch(&mut self, id: FuncId) {
        self.notes[id].settled = false;
        self.notes[id].template = None;
        self.notes[id].references = None;
    }

    pub fn references(&mut self, id: FuncId) -> Rc<References> {
        let function = &self.program.functions[id];
        self.notes[id].references.get_or_insert_with(|| Rc::new(References::new(function))).clone()
    }

    pub fn enabled(&self, pass: &str) -> bool {
        self.fault.is_none() && !self.options.disable.iter().any(|name| name == pass)
    }

    fn timed<T>(&mut self, pass: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.nested);
        let start = Instant::now();
        let result = work(self);
        let elapsed = start.elapsed();
        let own = elapsed.saturating_sub(std::mem::replace(&mut self.nested, outer + elapsed));
        match self.report.times.iter_mut().find(|entry| entry.0 == pass) {
            Some(entry) => entry.1 += own,
            None => self.report.times.push((pass, own)),
        }
        result
    }

    fn dumps(&self, pass: &str) -> bool {
        self.options.dump.iter().any(|name| name == pass)
    }

    fn record(&mut self, pass: &str, outcome: Result<(), String>) {
        if let (Err(fault), None) = (outcome, &self.fault) {
            self.fault = Some(format!("after the pass `{pass}`: {fault}"));
        }
    }

    /// Runs a pass over the whole program.
    pub fn run(&mut self, pass: &'static str, work: impl FnOnce(&mut Self)) {
        if !self.enabled(pass) {
            return;
        }
        self.timed(pass, work);
        if self.dumps(pass) {
            let _ = writeln!(self.report.dumps, "== after {pass}\n{}", self.program);
        }
        if self.options.verify {
            let program = &*self.program;
            let outcome =
                check(program).and_then(|()| program.functions.values().try_for_each(check_reducible));
            self.record(pass, outcome);
        }
    }

    /// Runs a pass over one function, which is not in the program meanwhile. Tells whether it changed.
    pub fn run_on(
        &mut self,
        pass: &'static str,
        function: &mut Function,
        work: impl FnOnce(&mut Self, &mut Function) -> bool,
    ) -> bool {
        let changed = self.enabled(pass) && self.timed(pass, |context| work(context, function));
        if changed && self.dumps(pass) {
            let _ = writeln!(self.report.dumps, "== after {pass}\nfunction {function}");
        }
        if changed && self.options.verify {
            let outcome = check_function(self.program, function).and_then(|()| check_reducible(function));
            self.record(pass, outcome.map_err(|fault| format!("{fault}\nfunction {function}")));
        }
        changed
    }

    /// Runs a pass over every reachable function, in parallel.
    pub fn run_on_each(&mut self, pass: &'static str, work: fn(&mut Function) -> bool) {
        self.run(pass, |context| {
            let mut live = SecondaryMap::new();
            context.live.iter().for_each(|&id| live[id] = true);
            let functions = context.program.functions.iter_mut().filter(|(id, _)| live[*id]);
            let functions: Vec<_> = functions.collect();
            let apply = |(id, function)| work(function).then_some(id);
            let changed: Vec<_> = match functions.len() < 200 {
                true => functions.into_iter().filter_map(apply).collect(),
                false => functions.into_par_iter().filter_map(apply).collect(),
            };
            changed.into_iter().for_each(|id| context.touch(id));
        });
    }
}

fn check_reducible(function: &Function) -> Result<(), String> {
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    for &block in &cfg.order {
        let mut late =
            cfg.predecessors(block).iter().filter(|&&from| cfg.position(from) >= cfg.position(block));
        if late.any(|&from| !dominators.dominates(block, from)) {
            return Err(format!("in {:?}, the loop through {block} has two entries", function.name));
        }
    }
    Ok(())
}
