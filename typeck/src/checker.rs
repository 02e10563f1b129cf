//! The state that every part of the checker shares.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, SourceMap, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::env::Env;
use crate::infer::Inference;
use crate::limits::Effort;
use crate::path::Ident;
use crate::types::{Level, SuspendedTrail, TypeId, Types};
use crate::unify::Unifier;
use crate::units::Units;
use crate::warnings::Warnings;

pub(crate) type Checked<T> = Result<T, Diagnostic>;

/// The level of the top of a compilation unit.
pub(crate) const TOP_LEVEL: Level = 1;

/// What the user may change about the language.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Allows any cyclic type.
    pub rectypes: bool,
    /// Makes a constructor with arguments a curried function too.
    pub constructor_functions: bool,
    /// The warnings that are on at the start of each of the user's units.
    pub warnings: Warnings,
}

pub(crate) struct Checker {
    pub(crate) types: Types,
    pub(crate) env: Env,
    pub(crate) units: Units,
    pub(crate) sources: Rc<SourceMap>,
    pub(crate) options: Options,
    /// Warnings, and the errors that checking went on after.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// See [`crate::tree::Program::newtypes`].
    pub(crate) newtypes: FxHashMap<Ident, TypeId>,
    /// See [`crate::tree::Program::coerced_members`].
    pub(crate) coerced_members: FxHashSet<Symbol>,
    /// See [`crate::tree::Program::retyped_aliases`].
    pub(crate) retyped_aliases: FxHashSet<crate::path::Ident>,
    /// The level of new type variables.
    pub(crate) level: Level,
    /// The warnings that are on here.
    pub(crate) warnings: Warnings,
    pub(crate) effort: Effort,
    pub(crate) unifier: Unifier,
    pub(crate) inference: Inference,
}

/// The state of a unit whose checking waits for another's.
pub(crate) struct Suspended {
    trail: SuspendedTrail,
    level: Level,
    warnings: Warnings,
    unifier: Unifier,
    inference: Inference,
}

impl Checker {
    pub(crate) fn new(types: Types, units: Units, sources: Rc<SourceMap>, options: Options) -> Checker {
        Checker {
            types,
            env: Env::default(),
            units,
            sources,
            warnings: options.warnings,
            options,
            diagnostics: Vec::new(),
            newtypes: FxHashMap::default(),
            coerced_members: FxHashSet::default(),
            retyped_aliases: FxHashSet::default(),
            level: TOP_LEVEL,
            effort: Effort::default(),
            unifier: Unifier::default(),
            inference: Inference::default(),
        }
    }

    /// Sets aside everything but the environment, to check another unit.
    pub(crate) fn suspend(&mut self) -> Suspended {
        Suspended {
            trail: self.types.suspend(),
            level: std::mem::replace(&mut self.level, TOP_LEVEL),
            warnings: std::mem::replace(&mut self.warnings, self.options.warnings),
            unifier: std::mem::take(&mut self.unifier),
            inference: std::mem::take(&mut self.inference),
        }
    }

    pub(crate) fn resume(&mut self, suspended: Suspended) {
        self.types.resume(suspended.trail);
        self.level = suspended.level;
        self.warnings = suspended.warnings;
        self.unifier = suspended.unifier;
        self.inference = suspended.inference;
    }

    /// Runs `body` one level deeper, so that what it makes can be generalised afterwards.
    pub(crate) fn deeper<T>(&mut self, body: impl FnOnce(&mut Checker) -> T) -> T {
        let level = self.level;
        self.level += 1;
        let result = body(self);
        self.level = level;
        result
    }

    /// Raises the level for the rest of the enclosing [`Checker::deeper`], and gives the scope of the
    /// types and modules that are bound next.
    pub(crate) fn create_scope(&mut self) -> Level {
        self.level += 1;
        self.level
    }

    /// Runs `body`, then forgets the names that it bound.
    pub(crate) fn scoped<T>(&mut self, body: impl FnOnce(&mut Checker) -> T) -> T {
        let env = self.env.clone();
        let result = body(self);
        self.env = env;
        result
    }
}
