//! The items of a structure.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_ir::{Arith, Kind, Op, Operand, Service, Shape, Tag};
use mlcc_typeck::path::Ident;
use mlcc_typeck::signature::ModuleType;
use mlcc_typeck::tree::{Expr, Extension, ExtensionKind, Item, ItemKind, ModuleKind, Namespace, Structure};

use super::{Module, ModuleId};
use crate::context::Mono;
use crate::emit::Dest;
use crate::matching::binders;
use crate::scope::{Entity, Place, ScopeId, TypeEntity, Value};

/// Exceptions made at run time are numbered from here, after those of the top level.
const FIRST_LOCAL_EXTENSION: i64 = 1 << 24;

type Names = Vec<(Namespace, Ident)>;

/// The package and its type, if the item only names or opens the contents of one.
pub fn unpacked(item: &Item) -> Option<(&Expr, &ModuleType)> {
    let (ItemKind::Module(_, module) | ItemKind::Include { module, .. }) = &item.kind else { return None };
    if let ModuleKind::Unpack(package, ty) = &module.kind { Some((package, ty)) } else { None }
}

impl<'a> Mono<'a> {
    pub(super) fn structure(&mut self, structure: &'a Structure, scope: ScopeId, real: bool) -> ModuleId {
        let mut names = Names::new();
        for item in &structure.items {
            if real && self.scopes[scope].top {
                self.split_top_level();
            }
            self.item(item, scope, real, &mut names);
        }
        let component = |(namespace, ident): (Namespace, Ident)| {
            Some(((namespace, ident.name), self.scopes.find(scope, namespace, ident)?))
        };
        let components = names.into_iter().filter_map(component).collect();
        self.add_module(Module::Structure(Rc::new(components)))
    }

    /// Binds what an item defines, and adds to `names` what it exports.
    pub fn item(&mut self, item: &'a Item, scope: ScopeId, real: bool, names: &mut Names) {
        if real {
            self.note_origin(item.span, scope);
        }
        match &item.kind {
            ItemKind::Types(declarations) => {
                for (ident, decl) in declarations {
                    self.scopes.bind_type(scope, *ident, TypeEntity::Declared(ident.name, decl, scope));
                    names.push((Namespace::Type, *ident));
                }
            }
            ItemKind::Module(ident, expr) => {
                let inside = self.module_scope(ident.name, scope);
                // A weak type variable inside the module may turn out to be one of the module's own types.
                let mut module = self.add_module(Module::Dry(expr, inside));
                self.scopes.bind_module(scope, *ident, module);
                if real {
                    module = self.module_expr(expr, inside, true);
                    self.scopes.bind_module(scope, *ident, module);
                }
                names.push((Namespace::Module, *ident));
            }
            ItemKind::RecModules(modules) => {
                self.recursive_modules(modules, scope, real);
                names.extend(modules.iter().map(|module| (Namespace::Module, module.ident)));
            }
            ItemKind::Include { module, bound, exported } => {
                let inside = self.scopes.child_at(scope, scope);
                let module = self.module_expr(module, inside, real);
                self.bind_components(module, bound, scope);
                names.extend(bound.iter().filter(|_| *exported));
            }
            ItemKind::External(external) => {
                self.scopes.bind_value(scope, external.ident, Value::External(external));
                names.push((Namespace::Value, external.ident));
            }
            _ if !real => {}
            ItemKind::Eval(expr) => {
                self.mark(item.span, scope);
                self.once(expr, scope, |mono| mono.statement(expr, scope));
            }
            ItemKind::Let(bindings) => {
                self.bindings(bindings, scope);
                let bound = bindings.bindings.iter().flat_map(|binding| binders(&binding.pattern));
                names.extend(bound.map(|(ident, _)| (Namespace::Value, ident)));
            }
            ItemKind::Extensions(extensions) => {
                for extension in extensions {
                    self.define_extension(extension, scope);
                    names.push((Namespace::Extension, extension.ident));
                }
            }
            ItemKind::Classes(classes) => {
                self.define_classes(classes, scope);
                names.extend(classes.iter().map(|class| (Namespace::Class, class.ident)));
            }
        }
    }

    pub(super) fn module_scope(&mut self, name: Symbol, outside: ScopeId) -> ScopeId {
        let inside = self.scopes.child_at(outside, outside);
        self.scopes[inside].module = Symbol::intern(&self.qualified(name.as_str(), outside));
        inside
    }

    fn bind_components(&mut self, module: ModuleId, bound: &[(Namespace, Ident)], scope: ScopeId) {
        for &(namespace, ident) in bound {
            self.scopes.bind(scope, namespace, ident, Entity::Component(module));
        }
    }

    fn define_extension(&mut self, extension: &'a Extension, scope: ScopeId) {
        let place = match &extension.kind {
            ExtensionKind::Rebind(path) => {
                let identity = self.extension(path, scope);
                self.keep(identity, extension.ident.name.as_str(), scope)
            }
            ExtensionKind::Fresh { name } if self.scopes[scope].top => {
                let id = self.modules.static_extensions;
                self.modules.static_extensions += 1;
                Place::Operand(Operand::Static(self.static_extension(name, id)))
            }
            ExtensionKind::Fresh { name } => {
                let name = self.out.string(name.as_bytes());
                let id = self.out.emit(Op::Runtime(Service::FreshId), &[], Kind::Int);
                let id =
                    self.out.emit(Op::Int(Arith::Add), &[id, Operand::Int(FIRST_LOCAL_EXTENSION)], Kind::Int);
                Place::Operand(self.out.alloc(Shape::mutable(Tag::Object), &[name, id]))
            }
        };
        self.scopes.bind(scope, Namespace::Extension, extension.ident, Entity::Extension(place));
    }

    /// `let module M = (val package) in body`: the body is lowered for each packing.
    pub fn let_unpack(
        &mut self,
        item: &'a Item,
        package: &'a Expr,
        ty: &'a ModuleType,
        body: &'a Expr,
        scope: ScopeId,
        dest: Dest,
    ) {
        let package = self.expr(package, scope);
        self.note_origin(item.span, scope);
        let then = move |mono: &mut Mono<'a>, module, scope| {
            match &item.kind {
                ItemKind::Module(ident, _) => mono.scopes.bind_module(scope, *ident, module),
                ItemKind::Include { bound, .. } => mono.bind_components(module, bound, scope),
                _ => {}
            }
            mono.expr_to(body, scope, dest);
        };
        self.unpack(package, ty, scope, Rc::new(then));
    }
}
