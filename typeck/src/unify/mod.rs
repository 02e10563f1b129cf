//! Operations on types that know nothing of the syntax: unification, levels, expansion and comparison.

mod compare;
mod equations;
mod expand;
mod levels;
mod nondep;
mod occurs;
mod poly;
mod rows;
mod solve;
mod subtype;

use mlcc_frontend::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::checker::Checker;
use crate::path::Path;
use crate::predef::Predef;
use crate::tree::Refinement;
use crate::types::{Args, Copies, Flag, GENERIC, Label, Level, ObjectField, Snapshot, Type, TypeId};

pub(crate) use rows::{SELF_MARKER, tag_hash};

/// The greatest depth of two types that can be compared.
const MAX_NESTING: u32 = 50_000;

/// The state of the operation in progress.
#[derive(Default)]
pub(crate) struct Unifier {
    /// How many operations are nested.
    depth: u32,
    /// How many pairs of types are being compared, one inside another.
    nesting: u32,
    /// How many checks of an abbreviation's constraints are nested.
    constraint_depth: u32,
    /// The expansions made during this operation, by path and privacy. Reusing them keeps the unfolding
    /// of a recursive abbreviation finite.
    expansions: FxHashMap<(Path, bool), Vec<expand::Remembered>>,
    /// For a structure merged into an abbreviation during this operation, that abbreviation's expansion.
    renamed: FxHashMap<TypeId, TypeId>,
    /// The polytypes that have been entered, innermost last.
    binders: Vec<poly::Binders>,
    /// Present while a GADT constructor is being matched.
    matching: Option<Matching>,
    /// Whether cyclic types are allowed although the user did not ask for them.
    pub(crate) allow_cycles: bool,
    /// A table kept between instantiations for its memory.
    spare: Copies,
}

struct Matching {
    /// The scope of the new equations and abstract types.
    scope: Level,
    may_add_equations: bool,
    assume_injective: bool,
    /// Pairs taken to be equal, since no structure is merged while matching.
    assumed: FxHashSet<(TypeId, TypeId)>,
    learnt: Refinement,
}

/// Which of two compared types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    First,
    Second,
}

/// Why two types cannot be made equal.
#[derive(Clone, Debug)]
pub(crate) enum Reason {
    Clash,
    /// A variable would contain itself.
    Occurs(TypeId, TypeId),
    /// A type or module type would be used outside its scope.
    Escape(Path),
    /// A type that is only known through an equation would leave the equation's scope.
    Ambiguous(TypeId),
    UniversalEscape(TypeId),
    SelfEscape,
    TooDeep,
    MissingMethod(Side, Symbol),
    MissingTags(Side, Vec<Symbol>),
    FixedRow(Side),
    NoCommonTag,
    TagArguments(Symbol),
    SameHash(Symbol, Symbol),
}

#[derive(Debug)]
pub(crate) struct Mismatch {
    pub(crate) reason: Reason,
    /// The pairs of types being compared, innermost first.
    pub(crate) trace: Vec<(TypeId, TypeId)>,
}

pub(crate) type Unified<T = ()> = Result<T, Box<Mismatch>>;

fn fail<T>(reason: Reason) -> Unified<T> {
    Err(Box::new(Mismatch { reason, trace: Vec::new() }))
}

impl Checker {
    pub(crate) fn new_var(&mut self) -> TypeId {
        self.types.add(self.level, Type::Var(None))
    }

    pub(crate) fn new_type(&mut self, ty: Type) -> TypeId {
        self.types.add(self.level, ty)
    }

    pub(crate) fn generic(&mut self, ty: Type) -> TypeId {
        self.types.add(GENERIC, ty)
    }

    pub(crate) fn predef_type(&mut self, name: Predef, args: &[TypeId]) -> TypeId {
        self.new_type(Type::Constr(name.path(), Args::from_slice(args)))
    }

    pub(crate) fn arrow(&mut self, param: TypeId, result: TypeId) -> TypeId {
        self.new_type(Type::Arrow(Label::None, param, result, Flag::YES))
    }

    /// A chain of fields that ends in `rest`.
    pub(crate) fn field_chain(&mut self, level: Level, fields: &[ObjectField], rest: TypeId) -> TypeId {
        let link = |rest, field: &ObjectField| {
            self.types.add(level, Type::Field(field.name, field.present, field.ty, rest))
        };
        fields.iter().rev().fold(rest, link)
    }

    pub(crate) fn instance(&mut self, ty: TypeId) -> TypeId {
        self.measured_instance(ty).0
    }

    /// An instance, and the number of nodes that it took.
    pub(crate) fn measured_instance(&mut self, ty: TypeId) -> (TypeId, usize) {
        if self.types.level(ty) != GENERIC {
            return (ty, 0);
        }
        let instance = self.types.instance(ty, self.level, &mut self.unifier.spare);
        let size = self.unifier.spare.len();
        // Clearing a table takes as long as it once was large.
        if size > 64 {
            self.unifier.spare = Copies::default();
        }
        self.unifier.spare.clear();
        (instance, size)
    }

    pub(crate) fn instance_with(&mut self, ty: TypeId, copies: &mut Copies) -> TypeId {
        self.types.instance(ty, self.level, copies)
    }

    pub(crate) fn instance_all(&mut self, types: &[TypeId]) -> Vec<TypeId> {
        let mut copies = Copies::default();
        types.iter().map(|&ty| self.instance_with(ty, &mut copies)).collect()
    }

    pub(crate) fn generic_instance(&mut self, ty: TypeId) -> TypeId {
        self.types.instance(ty, GENERIC, &mut Copies::default())
    }

    /// Runs `body` as one operation, within which an abbreviation has a single expansion.
    pub(crate) fn operation<T>(&mut self, body: impl FnOnce(&mut Checker) -> T) -> T {
        self.unifier.depth += 1;
        let result = body(self);
        self.unifier.depth -= 1;
        if self.unifier.depth == 0 && !self.unifier.expansions.is_empty() {
            self.unifier.renamed = FxHashMap::default();
            self.unifier.expansions = FxHashMap::default();
        }
        result
    }

    /// Runs `body` as an operation that has no effect on types if it fails.
    pub(crate) fn attempt<T, E>(&mut self, body: impl FnOnce(&mut Checker) -> Result<T, E>) -> Result<T, E> {
        let snapshot = self.types.snapshot();
        let result = self.operation(body);
        match result {
            Ok(_) => self.types.commit(snapshot),
            Err(_) => self.rollback(snapshot),
        }
        result
    }

    /// Runs `body`, then undoes its effect on types.
    pub(crate) fn hypothetically<T>(&mut self, body: impl FnOnce(&mut Checker) -> T) -> T {
        let snapshot = self.types.snapshot();
        let result = body(self);
        self.rollback(snapshot);
        result
    }

    /// Looks at types without recording that an equation was used to do so.
    pub(crate) fn peek<T>(&mut self, look: impl FnOnce(&mut Checker) -> T) -> T {
        if self.env.has_equations() { self.hypothetically(look) } else { look(self) }
    }

    fn rollback(&mut self, snapshot: Snapshot) {
        self.types.rollback(snapshot);
        self.unifier.expansions.clear();
        self.unifier.renamed.clear();
    }

    /// Runs one step of a comparison. Abbreviations that are still being declared may unfold for ever.
    fn nested<T>(&mut self, body: impl FnOnce(&mut Checker) -> Unified<T>) -> Unified<T> {
        if self.unifier.nesting > MAX_NESTING {
            return fail(Reason::TooDeep);
        }
        self.unifier.nesting += 1;
        let result = body(self);
        self.unifier.nesting -= 1;
        result
    }

    /// Runs `body` outside any polytype or GADT match.
    fn isolated<T>(&mut self, body: impl FnOnce(&mut Checker) -> T) -> T {
        let binders = std::mem::take(&mut self.unifier.binders);
        let matching = self.unifier.matching.take();
        let result = body(self);
        self.unifier.binders = binders;
        self.unifier.matching = matching;
        result
    }

    fn allows_cycles(&self) -> bool {
        self.options.rectypes || self.unifier.allow_cycles
    }
}
