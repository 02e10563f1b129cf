//! How the checker finds and reads units without doing any I/O itself.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Symbol, ast};

/// The loader's own number for a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UnitKey(pub u32);

pub struct UnitInfo {
    pub name: Symbol,
    /// What precedes the names of its exceptions, such as `Main` or `Stdlib.Queue`.
    pub printed: String,
    /// For messages.
    pub file: String,
    /// Whether it is part of the standard library.
    pub library: bool,
    pub linking: Linking,
    /// As under `-noassert`.
    pub skips_assertions: bool,
}

/// What decides when a unit is initialised. It always comes after the units that it uses.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Linking {
    /// In a dune library. Those come first, by this number, and the members of each from the last name to the first.
    Archived(usize),
    /// In a dune executable: what it uses goes by name.
    Sorted,
    /// What it uses goes in the order of first use.
    #[default]
    Plain,
}

#[derive(Default)]
pub struct UnitSource {
    pub interface: Option<Rc<ast::Signature>>,
    pub implementation: Option<Rc<ast::Structure>>,
    /// Modules to open after `Stdlib`.
    pub opens: Vec<Symbol>,
    /// The contents of a generated unit, which has neither an interface nor an implementation.
    pub aliases: Vec<(Symbol, UnitKey)>,
}

/// In each method, `from` is the unit that asks, or none for the toplevel.
pub trait Loader {
    /// The unit that a module name means, without reading it.
    fn resolve(&mut self, name: Symbol, from: Option<UnitKey>) -> Option<UnitKey>;

    /// A unit of the standard library, whatever the program's own are named.
    fn resolve_library(&mut self, name: Symbol) -> Option<UnitKey>;

    fn describe(&self, key: UnitKey) -> UnitInfo;

    /// Whether `module M = Unit` is enough to link the unit, as it is without `-no-alias-deps`.
    fn is_linked_by_alias(&self, _: UnitKey) -> bool {
        true
    }

    fn load(&mut self, key: UnitKey) -> Result<UnitSource, Diagnostic>;

    /// A note on where `resolve` looks.
    fn searched(&self, from: Option<UnitKey>) -> Option<String>;

    /// The names that `resolve` knows.
    fn names(&self, from: Option<UnitKey>) -> Vec<Symbol>;
}
