//! Random programs that are well typed, end, and print what they compute.
//!
//! An expression is generated for a wanted type, from the names in scope. Every recursion counts down,
//! every loop is short, and nothing depends on what OCaml leaves unspecified, the order of evaluation
//! aside.

mod control;
mod definitions;
mod expr;
mod grammar;
mod patterns;
mod prelude;
mod probes;
mod types;

use super::code::Code;
use types::{Declaration, Ty, Variable};

/// Roughly how many steps one definition or statement may take.
const COST_LIMIT: u64 = 4000;

#[derive(Clone, PartialEq)]
enum Label {
    None,
    Named(String),
    Optional(String),
}

/// Something that an expression can use: mostly a name.
#[derive(Clone)]
struct Entry {
    text: String,
    generics: Vec<Variable>,
    ty: Ty,
    /// For a function with labels, one for each parameter. An optional one's type is not an option.
    labels: Vec<Label>,
    /// An estimate of the steps that using it takes.
    cost: u64,
}

struct Generator {
    random: fastrand::Rng,
    library: Vec<Entry>,
    scope: Vec<Entry>,
    rigid: Vec<Variable>,
    declarations: Vec<Declaration>,
    exceptions: Vec<(String, Ty)>,
    /// The last number given to a name or a type variable.
    counter: u32,
    /// How many times the code being generated may run, for one run of its definition.
    repeats: u64,
    /// The estimated steps of the definition so far.
    spent: u64,
    /// How many tests the current pattern has.
    tests: u32,
}

/// One program, as a module that exports nothing.
pub fn program(seed: u64) -> Code {
    let mut generator = Generator {
        random: fastrand::Rng::with_seed(seed),
        library: prelude::entries(),
        scope: Vec::new(),
        rigid: Vec::new(),
        declarations: Vec::new(),
        exceptions: Vec::new(),
        counter: 9,
        repeats: 1,
        spent: 0,
        tests: 0,
    };
    Code::new(format!("module Seed{seed} : sig end = struct\n$end\n"), [generator.items()])
}

/// The whole source file for some programs.
pub fn source(programs: &Code) -> String {
    let text = programs.to_string();
    format!("[@@@warning \"-a\"]\n{}{text}", prelude::needed_by(&text))
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn number(&mut self) -> u32 {
        self.counter += 1;
        self.counter
    }

    fn name(&mut self, prefix: &str) -> String {
        format!("{prefix}{}", self.number())
    }

    fn offer(&mut self, text: impl Into<String>, ty: Ty, cost: u64) {
        self.scope.push(Entry { text: text.into(), generics: Vec::new(), ty, labels: Vec::new(), cost });
    }

    /// Puts a new variable in scope.
    fn bind(&mut self, ty: &Ty) -> String {
        let name = self.name("x");
        self.offer(&name, ty.clone(), 1);
        name
    }

    /// Makes a rigid type variable, and puts its witness in scope.
    fn type_variable(&mut self, data: bool) -> Variable {
        let variable = Variable { id: self.number(), data };
        self.rigid.push(variable);
        self.offer(format!("w{}", variable.id), Ty::Var(variable), 1);
        variable
    }

    /// Forgets afterwards what `body` puts in scope.
    fn scoped<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let (scope, rigid, exceptions) = (self.scope.len(), self.rigid.len(), self.exceptions.len());
        let result = body(self);
        self.scope.truncate(scope);
        self.rigid.truncate(rigid);
        self.exceptions.truncate(exceptions);
        result
    }

    /// A scope for code that runs about `times` times. Also gives what that costs.
    fn repeated<T>(&mut self, times: u64, body: impl FnOnce(&mut Self) -> T) -> (T, u64) {
        let (repeats, spent) = (self.repeats, self.spent);
        self.repeats *= times;
        let result = self.scoped(body);
        self.repeats = repeats;
        (result, 1 + (self.spent - spent) / repeats)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_names_one_program() {
        assert_eq!(source(&program(7)), source(&program(7)));
        assert_ne!(program(7).children[0].to_string(), program(8).children[0].to_string());
    }

    #[test]
    fn a_few_programs_cover_the_language() {
        let text: String = (0..40).map(|seed| program(seed).to_string()).collect();
        let features = [
            "let rec",
            "'a.",
            "(Item : ITEM)",
            "Pack (",
            " when ",
            "exception ",
            "?(",
            "object",
            "<-",
            "lazy",
        ];
        for feature in
            features.into_iter().chain(["Hashtbl.hash", "(order ", "min_int", "nan", "(val ", "while"])
        {
            assert!(text.contains(feature), "{feature}");
        }
    }
}
