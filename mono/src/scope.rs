//! What identifiers and type variables mean while code is specialised.
//!
//! Identifiers are unique, so nothing is ever shadowed. A new scope is needed only where the same source is
//! lowered more than once: an instance, a functor application, a branch for some existential kinds.

use mlcc_frontend::Symbol;
use mlcc_ir::{GlobalId, Kind, Operand};
use mlcc_typeck::path::Ident;
use mlcc_typeck::signature::TypeDecl;
use mlcc_typeck::tree::{External, Namespace};
use mlcc_typeck::types::TypeId;
use rustc_hash::FxHashMap;

use crate::lower::{DefinitionId, Scheme};
use crate::modules::{ForwardId, ModuleId};
use crate::objects::BodyId;
use crate::types::{Flavour, Meaning, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(u32);

#[derive(Clone, Copy)]
pub struct Scope {
    parent: Option<ScopeId>,
    /// Whether its code runs once, outside any function, so that its values are global.
    pub top: bool,
    pub library: bool,
    /// The path of the enclosing module, for the names of symbols.
    pub module: Symbol,
    /// The innermost polymorphic instance, and the size of its largest type argument.
    pub instance: Option<(DefinitionId, u32)>,
}

/// Where a run-time value is kept.
#[derive(Clone, Copy)]
pub enum Place {
    Operand(Operand),
    Global(GlobalId),
    /// A field of the block in another place.
    Field(PlaceId, u32, Kind),
}

#[derive(Clone, Copy)]
pub struct PlaceId(u32);

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Plain(Place),
    /// Generalised by the relaxed value restriction: the same bits at every type.
    Relaxed(Place),
    /// Polymorphic, but evaluated once with its variables `Opaque`, so of no use at a raw kind.
    Shared(Place, Scheme<'a>),
    /// The identifier that a definition binds, with its type. Instances are made on demand.
    Defined(DefinitionId, Ident, TypeId),
    External(&'a External),
    /// A polymorphic field or package member of this name and type.
    Bundle(Place, Symbol, Source),
    /// A member of a recursive module that may not be initialised yet.
    Forward(ForwardId),
    This(Operand, BodyId),
}

#[derive(Clone, Copy)]
pub enum TypeEntity<'a> {
    Declared(Symbol, &'a TypeDecl, ScopeId),
    /// An existential, or a type with a local equation.
    Local(Meaning),
    /// An abstract type of a first-class module.
    Hidden(Flavour),
}

#[derive(Clone, Copy)]
pub enum Entity<'a> {
    Value(Value<'a>),
    Type(TypeEntity<'a>),
    Module(ModuleId),
    Extension(Place),
    Class(DefinitionId),
    /// An instance variable: its index in the object.
    Slot(u32, Kind),
    /// The methods that `inherit ... as` gives a name to.
    Ancestor(BodyId),
    /// What an `include` binds: the component of this name, which is looked up only when it is needed.
    Component(ModuleId),
}

pub struct Scopes<'a> {
    scopes: Vec<Scope>,
    entities: FxHashMap<(ScopeId, u32, Namespace), Entity<'a>>,
    variables: FxHashMap<(ScopeId, TypeId), Meaning>,
    places: Vec<Place>,
}

impl<'a> Scopes<'a> {
    /// Holds the compilation units.
    pub const ROOT: ScopeId = ScopeId(0);

    pub fn new() -> Scopes<'a> {
        let root = Scope { parent: None, top: true, library: true, module: "".into(), instance: None };
        Scopes {
            scopes: vec![root],
            entities: FxHashMap::default(),
            variables: FxHashMap::default(),
            places: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.scopes.len()
    }

    /// A scope inside `parent` whose values are local.
    pub fn child(&mut self, parent: ScopeId) -> ScopeId {
        self.scopes.push(Scope { parent: Some(parent), top: false, ..self[parent] });
        ScopeId(self.scopes.len() as u32 - 1)
    }

    /// A scope inside `parent` whose code runs where that of `site` does.
    pub fn child_at(&mut self, parent: ScopeId, site: ScopeId) -> ScopeId {
        let scope = self.child(parent);
        self[scope].top = self[site].top;
        scope
    }

    /// A scope for the bindings inside an expression.
    pub fn local(&mut self, scope: ScopeId) -> ScopeId {
        if self[scope].top { self.child(scope) } else { scope }
    }

    /// The scope and those around it, innermost first.
    pub fn chain(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self[scope].parent)
    }

    pub fn bind(&mut self, scope: ScopeId, namespace: Namespace, ident: Ident, entity: Entity<'a>) {
        self.entities.insert((scope, ident.stamp(), namespace), entity);
    }

    pub fn bind_value(&mut self, scope: ScopeId, ident: Ident, value: Value<'a>) {
        self.bind(scope, Namespace::Value, ident, Entity::Value(value));
    }

    pub fn bind_operand(&mut self, scope: ScopeId, ident: Ident, operand: Operand) {
        self.bind_value(scope, ident, Value::Plain(Place::Operand(operand)));
    }

    pub fn bind_type(&mut self, scope: ScopeId, ident: Ident, entity: TypeEntity<'a>) {
        self.bind(scope, Namespace::Type, ident, Entity::Type(entity));
    }

    pub fn bind_module(&mut self, scope: ScopeId, ident: Ident, module: ModuleId) {
        self.bind(scope, Namespace::Module, ident, Entity::Module(module));
    }

    pub fn find(&self, scope: ScopeId, namespace: Namespace, ident: Ident) -> Option<Entity<'a>> {
        let scope = if ident.is_unit() { Scopes::ROOT } else { scope };
        self.chain(scope).find_map(|scope| self.entities.get(&(scope, ident.stamp(), namespace)).copied())
    }

    pub fn bind_variable(&mut self, scope: ScopeId, variable: TypeId, meaning: Meaning) {
        self.variables.insert((scope, variable), meaning);
    }

    pub fn variable(&self, scope: ScopeId, variable: TypeId) -> Option<Meaning> {
        self.chain(scope).find_map(|scope| self.variables.get(&(scope, variable)).copied())
    }

    pub fn keep(&mut self, place: Place) -> PlaceId {
        self.places.push(place);
        PlaceId(self.places.len() as u32 - 1)
    }

    pub fn place(&self, id: PlaceId) -> Place {
        self.places[id.0 as usize]
    }
}

impl std::ops::Index<ScopeId> for Scopes<'_> {
    type Output = Scope;
    fn index(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope.0 as usize]
    }
}

impl std::ops::IndexMut<ScopeId> for Scopes<'_> {
    fn index_mut(&mut self, scope: ScopeId) -> &mut Scope {
        &mut self.scopes[scope.0 as usize]
    }
}
