//! Evaluates the checker's types in a scope, through abbreviations, signatures and functors.

use mlcc_frontend::Symbol;
use mlcc_ir::Kind;
use mlcc_typeck::path::{Ident, Path};
use mlcc_typeck::predef::Predef;
use mlcc_typeck::signature::{TypeDecl, TypeKind};
use mlcc_typeck::tree::Namespace;
use mlcc_typeck::types::{RowTag, Type, TypeId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Ty, TyKind};
use crate::context::Mono;
use crate::scope::{Entity, ScopeId, TypeEntity};

/// A type of the checker's, with the scope that gives a meaning to its names and variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Source(pub TypeId, pub ScopeId);

/// What a variable stands for. A `Source` keeps all the structure that a `Ty` leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Concrete(Ty),
    Source(Source),
}

/// What a first-class module records of one of its types: enough to find the kind of any application.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flavour {
    Kind(Kind),
    /// As in `type 'a t = 'a`.
    Param(u32),
}

/// A type with every variable and abbreviation at its root expanded.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Concrete(Ty),
    /// A variable that the scope does not bind.
    Free(TypeId),
    /// An existential that the scope does not bind yet.
    Unknown(Ident),
    Node(Source),
}

#[derive(Default)]
pub struct Evaluation {
    memo: FxHashMap<Source, Ty>,
    /// One scope for each application of a declaration, so that cyclic types come back to where they were.
    applications: FxHashMap<(*const TypeDecl, ScopeId, SmallVec<[Meaning; 2]>), ScopeId>,
    /// Whether the current evaluation has met a name that means nothing in its scope.
    stuck: bool,
    depth: u32,
}

/// How deep an evaluation may nest. Only a type with no values, such as a non-regular `[@@unboxed]` one,
/// goes on for ever.
const MAX_DEPTH: u32 = 100_000;

enum Named<'a> {
    Entity(TypeEntity<'a>),
    Predefined(&'static str),
    Unknown,
}

impl<'a> Mono<'a> {
    pub fn kind(&self, ty: Ty) -> Kind {
        if self.boxed() { Kind::Value } else { self.tys.kind(ty) }
    }

    pub fn kind_of(&mut self, ty: TypeId, scope: ScopeId) -> Kind {
        let ty = self.ty(ty, scope);
        self.kind(ty)
    }

    /// The concrete type. A variable that nothing constrains is `Opaque`: it has no values.
    pub fn ty(&mut self, ty: TypeId, scope: ScopeId) -> Ty {
        let ty = self.evaluate(Source(ty, scope));
        if std::mem::take(&mut self.evaluation.stuck) {
            self.fall_back("a type is used outside the scope of its definition");
        }
        ty
    }

    pub fn concrete(&mut self, meaning: Meaning) -> Ty {
        match meaning {
            Meaning::Concrete(ty) => ty,
            Meaning::Source(Source(ty, scope)) => self.ty(ty, scope),
        }
    }

    fn evaluate_meaning(&mut self, meaning: Meaning) -> Ty {
        match meaning {
            Meaning::Concrete(ty) => ty,
            Meaning::Source(source) => self.evaluate(source),
        }
    }

    fn evaluate(&mut self, Source(id, scope): Source) -> Ty {
        let id = self.types.canonical(id);
        let source = Source(id, scope);
        match self.types.view(id) {
            Type::Arrow(..) => return Ty::FUNCTION,
            Type::Var(_) | Type::Univar(_) => {
                return self.scopes.variable(scope, id).map_or(Ty::OPAQUE, |m| self.evaluate_meaning(m));
            }
            Type::Constr(Path::Ident(ident), args) if args.is_empty() && is_predefined(*ident) => {
                return self.predefined_type(ident.name.as_str(), &[]);
            }
            _ => {}
        }
        if let Some(&ty) = self.evaluation.memo.get(&source) {
            return ty;
        }
        if self.evaluation.depth > MAX_DEPTH {
            return Ty::OPAQUE;
        }
        // A cycle comes back to this entry.
        self.evaluation.memo.insert(source, Ty::OPAQUE);
        let stuck_before = std::mem::take(&mut self.evaluation.stuck);
        self.evaluation.depth += 1;
        let mut ty = self.evaluate_node(source);
        if self.evaluation.stuck && self.types.repr(id) != id {
            // The structure came from an equation that does not hold here, but the node has a name too.
            self.evaluation.stuck = false;
            ty = self.evaluate(Source(self.types.repr(id), scope));
        }
        self.evaluation.depth -= 1;
        if self.evaluation.stuck {
            self.evaluation.memo.remove(&source);
        } else {
            self.evaluation.memo.insert(source, ty);
        }
        self.evaluation.stuck |= stuck_before;
        ty
    }

    fn evaluate_all(&mut self, types: &[TypeId], scope: ScopeId) -> SmallVec<[Ty; 4]> {
        types.iter().map(|&ty| self.evaluate(Source(ty, scope))).collect()
    }

    fn evaluate_node(&mut self, Source(id, scope): Source) -> Ty {
        match self.types.view(id) {
            Type::Tuple(parts) => {
                let parts = self.evaluate_all(parts, scope);
                self.tys.intern(TyKind::Tuple(parts.as_slice().into()))
            }
            Type::Constr(path, args) => self.evaluate_application(path, args, scope),
            Type::Poly(body, variables) if variables.is_empty() => self.evaluate(Source(*body, scope)),
            Type::Variant(row) => {
                let row = self.types.row(row);
                let constant = |(_, tag): &(Symbol, RowTag)| tag.args().is_empty();
                if row.closed && row.tags.iter().all(constant) { Ty::IMMEDIATE } else { Ty::OPAQUE }
            }
            _ => Ty::OPAQUE,
        }
    }

    fn evaluate_application(&mut self, path: &Path, args: &[TypeId], scope: ScopeId) -> Ty {
        match self.named_type(path, scope) {
            Named::Predefined(name) => {
                let args = self.evaluate_all(args, scope);
                self.predefined_type(name, &args)
            }
            Named::Unknown => {
                self.evaluation.stuck = true;
                Ty::OPAQUE
            }
            Named::Entity(entity) => {
                let constrained =
                    matches!(entity, TypeEntity::Declared(_, decl, _) if self.is_constrained(decl));
                let meaning = |&arg: &TypeId| match constrained {
                    true => self.argument(Source(arg, scope)),
                    false => Meaning::Concrete(self.evaluate(Source(arg, scope))),
                };
                let args: SmallVec<[Meaning; 2]> = args.iter().map(meaning).collect();
                self.apply_type(entity, &args)
            }
        }
    }

    pub fn apply_type(&mut self, entity: TypeEntity<'a>, args: &[Meaning]) -> Ty {
        let (name, decl, home) = match entity {
            TypeEntity::Local(meaning) => return self.evaluate_meaning(meaning),
            TypeEntity::Hidden(Flavour::Kind(kind)) => return Ty::of_kind(kind),
            TypeEntity::Hidden(Flavour::Param(index)) => return self.evaluate_meaning(args[index as usize]),
            TypeEntity::Declared(name, decl, home) => (name, decl, home),
        };
        if let Some(manifest) = decl.manifest {
            let inside = self.enter_declaration(decl, home, args);
            return self.evaluate(Source(manifest, inside));
        }
        let (params, content) = match &decl.kind {
            TypeKind::Abstract | TypeKind::Open => return Ty::OPAQUE,
            TypeKind::Record(fields, _) if decl.unboxed => (None, fields[0].ty),
            TypeKind::Variant(all) if decl.unboxed => (all[0].result, all[0].args.types()[0]),
            _ if self.is_constrained(decl) => return Ty::OPAQUE,
            _ => {
                let data = self.tys.declare(name, decl, home);
                let args = args.iter().map(|&arg| self.evaluate_meaning(arg)).collect();
                return self.tys.intern(TyKind::Data(data, args));
            }
        };
        let inside = match params.map(|result| self.types.view(result)) {
            Some(Type::Constr(_, params)) => self.enter(decl, params, home, args),
            _ => self.enter_declaration(decl, home, args),
        };
        let ty = self.evaluate(Source(content, inside));
        // An existential may be raw, so only headers can tell what the content holds.
        let has_existential = params.is_some_and(|result| {
            let visible = self.variables_of(result);
            self.variables_of(content).iter().any(|variable| !visible.contains(variable))
        });
        if has_existential && self.tys.kind(ty) == Kind::Value { Ty::OPAQUE } else { ty }
    }

    pub(super) fn is_constrained(&self, decl: &TypeDecl) -> bool {
        decl.params.iter().any(|&param| !matches!(self.types.view(param), Type::Var(_)))
    }

    /// The scope in which the body of a declaration has these arguments.
    pub(super) fn enter_declaration(&mut self, decl: &TypeDecl, home: ScopeId, args: &[Meaning]) -> ScopeId {
        self.enter(decl, &decl.params, home, args)
    }

    fn enter(&mut self, decl: &TypeDecl, params: &[TypeId], home: ScopeId, args: &[Meaning]) -> ScopeId {
        if args.is_empty() {
            return home;
        }
        let key = (decl as *const TypeDecl, home, SmallVec::from_slice(args));
        if let Some(&scope) = self.evaluation.applications.get(&key) {
            return scope;
        }
        let scope = self.scopes.child(home);
        self.evaluation.applications.insert(key, scope);
        for (&param, &arg) in params.iter().zip(args) {
            let param = self.types.canonical(param);
            if !matches!(self.types.view(param), Type::Var(_)) {
                let variables = self.variables_of(param);
                let found = self.instantiate(&variables, Source(param, home), arg);
                self.bind_meanings(scope, &variables, &found);
            }
            self.scopes.bind_variable(scope, param, arg);
        }
        scope
    }

    /// An argument of a type constructor. One that passes a parameter along is that parameter's meaning.
    fn argument(&self, Source(id, scope): Source) -> Meaning {
        let id = self.types.canonical(id);
        self.scopes.variable(scope, id).unwrap_or(Meaning::Source(Source(id, scope)))
    }

    fn predefined_type(&mut self, name: &'static str, args: &[Ty]) -> Ty {
        let kind = match (name, args) {
            ("int", _) => return Ty::INT,
            ("float", _) => return Ty::FLOAT,
            ("string" | "bytes", _) => return Ty::STRING,
            ("char" | "bool" | "unit", _) => TyKind::Scalar(name),
            ("int32", _) => TyKind::Int32,
            ("int64", _) => TyKind::Int64,
            ("nativeint", _) => TyKind::Native,
            ("floatarray", _) => TyKind::Array(Ty::FLOAT),
            ("list", &[arg]) => TyKind::List(arg),
            ("option", &[arg]) => TyKind::Option(arg),
            ("array", &[arg]) => TyKind::Array(arg),
            _ => return Ty::OPAQUE,
        };
        self.tys.intern(kind)
    }

    fn named_type(&mut self, path: &Path, scope: ScopeId) -> Named<'a> {
        match path {
            Path::Ident(ident) if is_predefined(*ident) => return Named::Predefined(ident.name.as_str()),
            _ if path.is_inline_record() && self.is_constructor_path(path, scope) => {
                return Named::Entity(TypeEntity::Hidden(Flavour::Kind(Kind::Value)));
            }
            _ => {}
        }
        if let Some(Entity::Type(entity)) = self.resolve(Namespace::Type, path, scope) {
            return Named::Entity(entity);
        }
        match path.as_ident().and_then(|ident| self.program.newtypes.get(&ident)) {
            Some(&outside) => Named::Entity(TypeEntity::Local(Meaning::Source(Source(outside, scope)))),
            None => Named::Unknown,
        }
    }

    /// Tells the type of an inline record from an existential that is named after its constructor.
    fn is_constructor_path(&self, path: &Path, scope: ScopeId) -> bool {
        path.as_ident().is_none_or(|ident| self.scopes.find(scope, Namespace::Extension, ident).is_some())
    }

    /// The concrete type that a path names, or `None` for a name that is not bound yet.
    pub fn path_type(&mut self, path: &Path, scope: ScopeId) -> Option<Ty> {
        let ty = self.evaluate_application(path, &[], scope);
        (!std::mem::take(&mut self.evaluation.stuck)).then_some(ty)
    }

    /// The declaration of the variant or record type that a path names.
    pub fn declaration(&mut self, path: &Path, scope: ScopeId) -> Option<&'a TypeDecl> {
        match self.named_type(path, scope) {
            Named::Entity(TypeEntity::Declared(_, decl, _)) => Some(decl),
            _ => None,
        }
    }

    pub fn head(&mut self, mut meaning: Meaning) -> Head {
        for _ in 0..MAX_DEPTH {
            let Source(id, scope) = match meaning {
                Meaning::Concrete(ty) => return Head::Concrete(ty),
                Meaning::Source(source) => source,
            };
            let id = self.types.canonical(id);
            let node = Head::Node(Source(id, scope));
            meaning = match self.types.view(id) {
                Type::Var(_) | Type::Univar(_) => match self.scopes.variable(scope, id) {
                    Some(meaning) => meaning,
                    None => return Head::Free(id),
                },
                Type::Poly(body, _) => Meaning::Source(Source(*body, scope)),
                Type::Constr(path, args) => match self.named_type(path, scope) {
                    Named::Entity(TypeEntity::Local(meaning)) => meaning,
                    Named::Entity(TypeEntity::Hidden(Flavour::Param(index))) => {
                        Meaning::Source(Source(args[index as usize], scope))
                    }
                    Named::Entity(TypeEntity::Declared(_, decl, home)) => {
                        let Some(manifest) = decl.manifest else { return node };
                        let args: SmallVec<[Meaning; 2]> =
                            args.iter().map(|&arg| self.argument(Source(arg, scope))).collect();
                        Meaning::Source(Source(manifest, self.enter_declaration(decl, home, &args)))
                    }
                    Named::Unknown => return path.as_ident().map_or(node, Head::Unknown),
                    _ => return node,
                },
                _ => return node,
            };
        }
        Head::Concrete(Ty::OPAQUE)
    }

    /// The parameter and the result of a function type.
    pub fn arrow(&mut self, source: Source) -> Option<(Source, Source)> {
        let Head::Node(Source(id, scope)) = self.head(Meaning::Source(source)) else { return None };
        let &Type::Arrow(_, param, result, _) = self.types.view(id) else { return None };
        Some((Source(param, scope), Source(result, scope)))
    }

    /// The types of the first `count` parameters of a function type, and of what it then gives.
    pub fn signature(&mut self, mut source: Source, count: usize) -> Option<(Vec<Source>, Source)> {
        let mut params = Vec::with_capacity(count);
        for _ in 0..count {
            let (param, result) = self.arrow(source)?;
            params.push(param);
            source = result;
        }
        Some((params, source))
    }
}

fn is_predefined(ident: Ident) -> bool {
    Predef::of_ident(ident).is_some()
}
