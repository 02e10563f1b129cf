//! First-class modules.
//!
//! A package is one block with the run-time members of its signature, submodules included, in order. Its
//! header gives the packing of its types. A functor in it is a closure from package to package, and a
//! class is its constructor.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_ir::{Kind, Operand, Shape};
use mlcc_typeck::signature::{Declaration, Functor, ModuleType, SignatureItem, TypeDecl, ValueKind};
use mlcc_typeck::tree::Namespace;

use super::{Components, Module, ModuleId};
use crate::context::Mono;
use crate::emit::Dest;
use crate::matching::{Packing, PackingKey};
use crate::scope::{Entity, Place, PlaceId, ScopeId, TypeEntity, Value};
use crate::types::{Flavour, Meaning, Source, TyKind};

/// Emits the code in the scope of an unpacked module.
type Opened<'a> = Rc<dyn Fn(&mut Mono<'a>, ModuleId, ScopeId) + 'a>;

#[derive(Default)]
struct Contents {
    fields: Vec<Operand>,
    types: Vec<(Symbol, Flavour)>,
}

/// The state of the walk that makes a module of a package.
struct Reader<'p> {
    block: Option<PlaceId>,
    key: PackingKey,
    /// Without one, the flavours are guessed.
    packing: Option<&'p Packing>,
    next_field: u32,
    /// The kinds of the fields so far.
    kinds: Vec<Kind>,
    contradicted: bool,
}

fn key(ty: &ModuleType) -> PackingKey {
    fn collect(ty: &ModuleType, names: &mut Vec<Symbol>) {
        let ModuleType::Signature(items) = ty else { return };
        for item in items.iter() {
            match &item.kind {
                Declaration::Value(_) | Declaration::Extension(_) => names.push(item.ident.name),
                Declaration::Module(module) => collect(&module.ty, names),
                _ => {}
            }
        }
    }
    let mut names = Vec::new();
    collect(ty, &mut names);
    PackingKey::Package(names)
}

fn dotted(prefix: &str, item: &SignatureItem) -> Symbol {
    Symbol::intern(&format!("{prefix}.{}", item.ident.name))
}

pub(super) fn namespace(item: &SignatureItem) -> Option<Namespace> {
    match item.kind {
        Declaration::Value(_) => Some(Namespace::Value),
        Declaration::Type(_) => Some(Namespace::Type),
        Declaration::Extension(_) => Some(Namespace::Extension),
        Declaration::Module(_) => Some(Namespace::Module),
        Declaration::Class(_) => Some(Namespace::Class),
        Declaration::ModuleType(_) | Declaration::ClassType(_) => None,
    }
}

impl<'a> Mono<'a> {
    /// A scope where the names that a signature declares are the components of a module.
    pub(super) fn signature_scope(
        &mut self,
        items: &[SignatureItem],
        module: ModuleId,
        outside: ScopeId,
    ) -> ScopeId {
        let scope = self.scopes.child(outside);
        for item in items {
            if let Some(namespace) = namespace(item) {
                self.scopes.bind(scope, namespace, item.ident, Entity::Component(module));
            }
        }
        scope
    }

    pub fn pack(&mut self, module: ModuleId, ty: &'a ModuleType, scope: ScopeId) -> Operand {
        let mut contents = Contents::default();
        self.pack_module(module, ty, "", scope, &mut contents);
        if contents.fields.is_empty() {
            contents.fields.push(Operand::Int(0));
        }
        let packing = self.add_packing(key(ty), contents.types.into());
        self.out.alloc(Shape { packing, ..Shape::TUPLE }, &contents.fields)
    }

    fn pack_module(
        &mut self,
        module: ModuleId,
        ty: &'a ModuleType,
        prefix: &str,
        scope: ScopeId,
        into: &mut Contents,
    ) {
        let items = match ty {
            ModuleType::Signature(items) => items,
            ModuleType::Alias(_) => return,
            ModuleType::Functor(functor) => {
                return into.fields.push(self.pack_functor(module, functor, scope));
            }
            ModuleType::Named(_) => return self.unsupported("packing a module of an abstract module type"),
        };
        let scope = self.signature_scope(items, module, scope);
        for item in items.iter() {
            let name = item.ident.name;
            let entity = namespace(item).and_then(|namespace| self.component(module, namespace, name));
            match (&item.kind, entity) {
                (Declaration::Value(declared), _) => {
                    // OCaml gives an external no field, so a coercion may drop it.
                    let is_coerced =
                        |item: &SignatureItem| self.program.coerced_members.contains(&item.ident.name);
                    if matches!(declared.kind, ValueKind::External(_)) && items.iter().any(is_coerced) {
                        self.unsupported("coercing a first-class module whose type has an `external`");
                    }
                    let value = self.expect_value(entity, &name);
                    let maker = move |mono: &mut Self, usage| mono.use_value(value, Some(usage));
                    into.fields.push(self.pack_value(name, Source(declared.ty, scope), maker));
                }
                (Declaration::Class(class), _) => {
                    if let Some(constructor) = class.constructor {
                        let maker = move |mono: &mut Self, usage| mono.class_constructor(entity, usage);
                        into.fields.push(self.pack_value(name, Source(constructor, scope), maker));
                    }
                }
                (Declaration::Extension(_), Some(Entity::Extension(place))) => {
                    into.fields.push(self.read(place))
                }
                (Declaration::Extension(_), _) => {
                    self.expect_value(entity, &name);
                }
                (Declaration::Type(decl), Some(Entity::Type(actual))) => {
                    into.types.push((dotted(prefix, item), self.flavour(actual, decl.params.len())));
                }
                (Declaration::Module(decl), _) => {
                    let inner = self.submodule(module, name);
                    self.pack_module(inner, &decl.ty, dotted(prefix, item).as_str(), scope, into);
                }
                _ => {}
            }
        }
    }

    fn pack_value(
        &mut self,
        name: Symbol,
        declared: Source,
        maker: impl Fn(&mut Self, Source) -> Operand + 'a,
    ) -> Operand {
        let variables = self.variables_of(declared.0);
        if !variables.is_empty() {
            if self.boxed() && self.expanded_order(&[declared.0], declared.1, &variables).is_empty() {
                // Another spelling of the signature may read it as a plain member.
                self.require_instance(name, declared);
            }
            return self.bundle(name, declared, Rc::new(maker));
        }
        self.note_spelling(name, &[declared.0], &[], declared.1);
        let (value, kind) = (maker(self, declared), self.kind_of(declared.0, declared.1));
        self.out.coerce(value, kind)
    }

    fn flavour(&mut self, entity: TypeEntity<'a>, arity: usize) -> Flavour {
        let args: Vec<_> =
            (0..arity as u32).map(|i| Meaning::Concrete(self.tys.intern(TyKind::Param(i)))).collect();
        let ty = self.apply_type(entity, &args);
        match self.tys.get(ty) {
            &TyKind::Param(index) if !self.boxed() => Flavour::Param(index),
            _ => Flavour::Kind(self.kind(ty).layout()),
        }
    }

    fn pack_functor(&mut self, functor: ModuleId, ty: &'a Functor, outside: ScopeId) -> Operand {
        self.lambda(&[Kind::Value], Kind::Value, move |mono, args| {
            let scope = mono.scopes.child(outside);
            let argument = ty.param.as_ref().map(|param| {
                let argument = mono.unpack_by_guess(Some(Place::Operand(args[0])), &param.ty, scope);
                param.ident.into_iter().for_each(|ident| mono.scopes.bind_module(scope, ident, argument));
                argument
            });
            let result = mono.apply_functor(functor, argument, scope, true);
            let result = mono.pack(result, &ty.result, scope);
            mono.out.give(result, Dest::Return);
        })
    }

    pub(super) fn apply_packed(
        &mut self,
        closure: Option<Place>,
        ty: &'a Functor,
        home: ScopeId,
        argument: Option<ModuleId>,
        site: ScopeId,
    ) -> ModuleId {
        let scope = self.scopes.child(home);
        let param = ty.param.as_ref().zip(argument);
        if let Some((param, argument)) = param {
            param.ident.into_iter().for_each(|ident| self.scopes.bind_module(scope, ident, argument));
        }
        let result = closure.map(|closure| {
            let package =
                param.map_or(Operand::Int(0), |(param, argument)| self.pack(argument, &param.ty, scope));
            let closure = self.read(closure);
            let result = self.out.apply(closure, &[package], Kind::Value, None);
            self.keep(result, "package", site)
        });
        self.unpack_by_guess(result, &ty.result, scope)
    }

    /// Ends the current block with a branch for each packing, in which `then` has the module.
    pub fn unpack(&mut self, package: Operand, ty: &'a ModuleType, outside: ScopeId, then: Opened<'a>) {
        let opener = move |mono: &mut Mono<'a>, packing: &Packing| {
            let scope = mono.scopes.child(outside);
            let mut reader = mono.reader(Some(Place::Operand(package)), ty, Some(packing));
            let module = mono.read_module(ty, "", scope, &mut reader);
            if !reader.contradicted {
                then(mono, module, scope);
            }
            !reader.contradicted
        };
        self.open_packing(key(ty), package, Rc::new(opener));
    }

    /// The module in a package, where the code that follows cannot be repeated for each packing.
    pub(super) fn unpack_by_guess(
        &mut self,
        package: Option<Place>,
        ty: &'a ModuleType,
        scope: ScopeId,
    ) -> ModuleId {
        let mut reader = self.reader(package, ty, None);
        self.read_module(ty, "", scope, &mut reader)
    }

    /// The kinds of the fields of a package, for a `let rec`.
    pub fn package_kinds(&mut self, ty: &'a ModuleType, scope: ScopeId) -> Option<Vec<Kind>> {
        let mut reader = self.reader(None, ty, None);
        self.read_module(ty, "", scope, &mut reader);
        Some(reader.kinds).filter(|kinds| !kinds.is_empty())
    }

    fn reader<'p>(
        &mut self,
        package: Option<Place>,
        ty: &ModuleType,
        packing: Option<&'p Packing>,
    ) -> Reader<'p> {
        let block = package.map(|package| self.scopes.keep(package));
        Reader { block, key: key(ty), packing, next_field: 0, kinds: Vec::new(), contradicted: false }
    }

    fn read_field(&mut self, kind: Kind, reader: &mut Reader) -> Option<Place> {
        reader.next_field += 1;
        reader.kinds.push(kind);
        Some(Place::Field(reader.block?, reader.next_field - 1, kind))
    }

    fn read_module(
        &mut self,
        ty: &'a ModuleType,
        prefix: &str,
        outside: ScopeId,
        reader: &mut Reader,
    ) -> ModuleId {
        let items = match ty {
            ModuleType::Signature(items) => items,
            ModuleType::Alias(path) => return self.add_module(Module::Alias(path, outside)),
            ModuleType::Named(_) => return self.add_module(Module::Missing),
            ModuleType::Functor(functor) => {
                let closure = self.read_field(Kind::Value, reader);
                return self.add_module(Module::Packed(closure, functor, outside));
            }
        };
        let scope = self.scopes.child(outside);
        for item in items.iter() {
            if let Declaration::Type(decl) = &item.kind {
                let entity = self.read_type(item, decl, prefix, scope, reader);
                self.scopes.bind_type(scope, item.ident, entity);
            }
        }
        let mut components = Components::default();
        for item in items.iter() {
            let entity = match &item.kind {
                Declaration::Type(decl) => {
                    self.check_manifest(dotted(prefix, item), decl, scope, reader);
                    self.scopes.find(scope, Namespace::Type, item.ident)
                }
                Declaration::Value(value) => {
                    self.read_value(item.ident.name, Source(value.ty, scope), reader)
                }
                Declaration::Class(class) => class
                    .constructor
                    .and_then(|ty| self.read_value(item.ident.name, Source(ty, scope), reader)),
                Declaration::Extension(_) => self.read_field(Kind::Value, reader).map(Entity::Extension),
                Declaration::Module(decl) => Some(Entity::Module(self.read_module(
                    &decl.ty,
                    dotted(prefix, item).as_str(),
                    scope,
                    reader,
                ))),
                _ => None,
            };
            if let (Some(namespace), Some(entity)) = (namespace(item), entity) {
                self.scopes.bind(scope, namespace, item.ident, entity);
                components.insert((namespace, item.ident.name), entity);
            }
        }
        self.add_module(Module::Structure(Rc::new(components)))
    }

    fn read_value(&mut self, name: Symbol, declared: Source, reader: &mut Reader) -> Option<Entity<'a>> {
        let polymorphic = !self.variables_of(declared.0).is_empty();
        if !polymorphic {
            self.note_spelling(name, &[declared.0], &[], declared.1);
        }
        let kind = if polymorphic { Kind::Value } else { self.kind_of(declared.0, declared.1) };
        let place = self.read_field(kind, reader)?;
        Some(Entity::Value(if polymorphic {
            Value::Bundle(place, name, declared)
        } else {
            Value::Plain(place)
        }))
    }

    fn read_type(
        &mut self,
        item: &SignatureItem,
        decl: &'a TypeDecl,
        prefix: &str,
        scope: ScopeId,
        reader: &mut Reader,
    ) -> TypeEntity<'a> {
        if decl.manifest.is_some() || !decl.is_abstract() || item.ident.name.as_str().ends_with("#row") {
            return TypeEntity::Declared(item.ident.name, decl, scope);
        }
        let name = dotted(prefix, item);
        let flavour = match reader.packing {
            Some(packing) => packing.iter().find(|(other, _)| *other == name).map(|&(_, flavour)| flavour),
            None => Some(self.guess(&reader.key, name)),
        };
        let fits = |flavour: &Flavour| !matches!(flavour, &Flavour::Param(index) if index as usize >= decl.params.len());
        let flavour = flavour.filter(fits);
        reader.contradicted |= flavour.is_none();
        TypeEntity::Hidden(flavour.unwrap_or(Flavour::Kind(Kind::Value)))
    }

    /// A package whose type has another kind than the signature here says cannot come here.
    fn check_manifest(&mut self, name: Symbol, decl: &TypeDecl, scope: ScopeId, reader: &mut Reader) {
        if let (Some(packing), Some(manifest), true) = (reader.packing, decl.manifest, decl.params.is_empty())
        {
            let expected = Flavour::Kind(self.kind_of(manifest, scope).layout());
            reader.contradicted |=
                packing.iter().any(|&(other, flavour)| other == name && flavour != expected);
        }
    }
}
