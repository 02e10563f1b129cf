//! Modules are evaluated at compile time: a structure is a table of names, and a functor is expanded at
//! each application. Signatures play no part, so abstraction costs nothing.
//!
//! A module can also be evaluated "dry", for its types alone and with no code. That gives a meaning to
//! `F(X).t`, and to the types of a module whose turn has not come.

mod package;
mod program;
mod recursive;
mod structure;

use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_typeck::path::{Ident, Path};
use mlcc_typeck::signature::Functor;
use mlcc_typeck::tree::{ModuleExpr, ModuleKind, Namespace, Structure};
use rustc_hash::FxHashMap;

use crate::context::Mono;
use crate::scope::{Entity, Place, ScopeId};
pub use recursive::ForwardId;
use recursive::{Knots, View};
pub use structure::unpacked;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ModuleId(u32);

type Components<'a> = FxHashMap<(Namespace, Symbol), Entity<'a>>;

#[derive(Clone)]
enum Module<'a> {
    Structure(Rc<Components<'a>>),
    Functor(Option<Ident>, &'a ModuleExpr, ScopeId),
    /// A functor out of a package: a closure from package to package, if there is code.
    Packed(Option<Place>, &'a Functor, ScopeId),
    /// A recursive module, seen from inside its group.
    Forward(Rc<View<'a>>),
    /// The next four become `Same` when they are first needed.
    Alias(&'a Path, ScopeId),
    Dry(&'a ModuleExpr, ScopeId),
    DryUnit(&'a Structure, ScopeId),
    /// One that is being worked out, or that does not exist.
    Missing,
    Same(ModuleId),
}

#[derive(Default)]
pub struct Modules<'a> {
    all: Vec<Module<'a>>,
    applications: FxHashMap<(ModuleId, ModuleId), ModuleId>,
    knots: Knots<'a>,
    parts: program::Parts,
    static_extensions: i64,
}

impl<'a> Mono<'a> {
    fn add_module(&mut self, module: Module<'a>) -> ModuleId {
        self.modules.all.push(module);
        ModuleId(self.modules.all.len() as u32 - 1)
    }

    fn forced(&mut self, id: ModuleId) -> (ModuleId, Module<'a>) {
        let pending = self.modules.all[id.0 as usize].clone();
        if !matches!(pending, Module::Alias(..) | Module::Dry(..) | Module::DryUnit(..) | Module::Same(_)) {
            return (id, pending);
        }
        self.modules.all[id.0 as usize] = Module::Missing;
        let target = match pending {
            Module::Alias(path, scope) => self.module_path(path, scope),
            Module::Dry(expr, scope) => {
                let scope = self.scopes.child(scope);
                self.module_expr(expr, scope, false)
            }
            Module::DryUnit(structure, scope) => {
                let scope = self.scopes.child(scope);
                self.structure(structure, scope, false)
            }
            Module::Same(target) => target,
            _ => id,
        };
        let (target, module) = self.forced(target);
        // An alias is followed afresh each time: its target may be dry now and real later.
        let again = matches!(pending, Module::Alias(..)) || matches!(module, Module::Missing);
        self.modules.all[id.0 as usize] = if again { pending } else { Module::Same(target) };
        (target, module)
    }

    fn component(&mut self, module: ModuleId, namespace: Namespace, name: Symbol) -> Option<Entity<'a>> {
        let entity = match self.forced(module) {
            (_, Module::Structure(components)) => *components.get(&(namespace, name))?,
            (id, Module::Forward(view)) => self.forward_component(id, &view, namespace, name)?,
            _ => return None,
        };
        self.follow(entity, namespace, name)
    }

    fn follow(&mut self, entity: Entity<'a>, namespace: Namespace, name: Symbol) -> Option<Entity<'a>> {
        match entity {
            Entity::Component(module) => self.component(module, namespace, name),
            _ => Some(entity),
        }
    }

    fn submodule(&mut self, module: ModuleId, name: Symbol) -> ModuleId {
        match self.component(module, Namespace::Module, name) {
            Some(Entity::Module(module)) => module,
            _ => self.add_module(Module::Missing),
        }
    }

    pub fn resolve(&mut self, namespace: Namespace, path: &Path, scope: ScopeId) -> Option<Entity<'a>> {
        match path {
            Path::Ident(ident) => {
                let entity = self.scopes.find(scope, namespace, *ident)?;
                self.follow(entity, namespace, ident.name)
            }
            Path::Dot(parent, name) => {
                let parent = self.module_path(parent, scope);
                self.component(parent, namespace, *name)
            }
            Path::Apply(functor, argument) => {
                let (functor, argument) =
                    (self.module_path(functor, scope), self.module_path(argument, scope));
                let key = (self.forced(functor).0, self.forced(argument).0);
                if let Some(&result) = self.modules.applications.get(&key) {
                    return Some(Entity::Module(result));
                }
                let result = self.apply_functor(functor, Some(argument), scope, false);
                self.modules.applications.insert(key, result);
                Some(Entity::Module(result))
            }
        }
    }

    fn module_path(&mut self, path: &Path, scope: ScopeId) -> ModuleId {
        match self.resolve(Namespace::Module, path, scope) {
            Some(Entity::Module(module)) => module,
            _ => self.add_module(Module::Missing),
        }
    }

    /// Evaluates a module, and emits the code of its initialisation if it is `real`.
    pub fn module_expr(&mut self, expr: &'a ModuleExpr, scope: ScopeId, real: bool) -> ModuleId {
        match &expr.kind {
            ModuleKind::Path(path) => self.add_module(Module::Alias(path, scope)),
            ModuleKind::Structure(structure) => self.structure(structure, scope, real),
            ModuleKind::Functor(param, body) => self.add_module(Module::Functor(*param, body, scope)),
            ModuleKind::Apply(functor, argument) => {
                let argument = argument.as_ref().map(|argument| self.module_expr(argument, scope, real));
                let functor = self.module_expr(functor, scope, real);
                self.note_origin(expr.span, scope);
                self.apply_functor(functor, argument, scope, real)
            }
            ModuleKind::Unpack(package, ty) => {
                let package = real.then(|| self.expr(package, scope));
                self.note_origin(expr.span, scope);
                let place = package.map(|package| self.keep(package, "package", scope));
                self.unpack_by_guess(place, ty, scope)
            }
        }
    }

    fn apply_functor(
        &mut self,
        functor: ModuleId,
        argument: Option<ModuleId>,
        site: ScopeId,
        real: bool,
    ) -> ModuleId {
        match self.forced(functor).1 {
            _ if self.stopped() => self.add_module(Module::Missing),
            Module::Functor(param, body, home) => {
                let scope = self.scopes.child_at(home, site);
                self.scopes[scope].module = self.scopes[site].module;
                if let (Some(param), Some(argument)) = (param, argument) {
                    self.scopes.bind_module(scope, param, argument);
                }
                self.module_expr(body, scope, real)
            }
            Module::Packed(closure, ty, home) => {
                self.apply_packed(closure.filter(|_| real), ty, home, argument, site)
            }
            _ => self.add_module(Module::Missing),
        }
    }
}
