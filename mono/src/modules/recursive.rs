//! Recursive modules.
//!
//! Inside the group, a module whose turn has not ended is seen through its signature. A use of one of its
//! values goes through a cell, which raises `Undefined_recursive_module` until the module is initialised.
//! Where no code runs during the group's initialisation, nobody could tell, and the use is direct.

use std::rc::Rc;

use mlcc_frontend::{Span, Symbol};
use mlcc_ir::{Kind, Operand, Shape, Tag};
use mlcc_typeck::signature::{Declaration, ModuleType, SignatureItem};
use mlcc_typeck::tree::{Namespace, RecModule};
use mlcc_typeck::types::{Type, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::package::namespace;
use super::{Module, ModuleId};
use crate::context::Mono;
use crate::emit::{Dest, Hole};
use crate::scope::{Entity, Place, ScopeId, TypeEntity, Value};
use crate::types::{Head, Meaning, Source, Ty};

/// A cell holds what a call runs, and what any other use gets. At first the one raises, and the other
/// defers to the one. Both then become the module's value.
const CALLEE: u32 = 0;
const VALUE: u32 = 1;

#[derive(Clone, Copy)]
pub struct ForwardId(usize);

/// A recursive module or one of its submodules, as its group sees it.
pub(super) struct View<'a> {
    knot: usize,
    /// The names that lead to it from the recursive module.
    path: Vec<Symbol>,
    items: &'a [SignatureItem],
    scope: ScopeId,
}

struct Knot {
    span: Span,
    /// The scope that the group is in.
    scope: ScopeId,
    dry: ModuleId,
    /// The module, and the place just after its initialisation.
    real: Option<(ModuleId, Hole)>,
    /// The place before the group's initialisation.
    start: Option<Hole>,
    direct: bool,
}

struct Forward {
    knot: usize,
    path: Vec<Symbol>,
    name: Symbol,
    /// A class stands for the function behind `new`.
    is_class: bool,
    ty: Source,
    /// The cell of each instance.
    cells: FxHashMap<Vec<Ty>, Place>,
}

#[derive(Default)]
pub(super) struct Knots<'a> {
    knots: Vec<Knot>,
    forwards: Vec<Forward>,
    components: FxHashMap<(ModuleId, Namespace, Symbol), Entity<'a>>,
    /// The types that are being looked up in a body, which may itself be defined by its own module.
    pending: FxHashSet<(ModuleId, Symbol)>,
}

impl<'a> Mono<'a> {
    pub(super) fn recursive_modules(&mut self, modules: &'a [RecModule], scope: ScopeId, real: bool) {
        let first = self.modules.knots.knots.len();
        let mut inside = self.scopes.child_at(scope, scope);
        for (knot, module) in (first..).zip(modules) {
            let dry = self.add_module(Module::Dry(&module.body, inside));
            let start = real.then(|| self.out.hole());
            let span = module.body.span;
            self.modules.knots.knots.push(Knot { span, scope, dry, real: None, start, direct: false });
            let view = self.view(knot, Vec::new(), &module.ty, inside).unwrap_or(dry);
            self.scopes.bind_module(inside, module.ident, view);
            self.scopes.bind_module(scope, module.ident, view);
        }
        if !real {
            return;
        }
        let calls = self.out.calls;
        for (knot, module) in (first..).zip(modules) {
            let named = self.module_scope(module.ident.name, inside);
            let made = self.module_expr(&module.body, named, true);
            self.modules.knots.knots[knot].real = Some((made, self.out.hole()));
            inside = self.scopes.child_at(inside, scope);
            self.scopes.bind_module(inside, module.ident, made);
            self.scopes.bind_module(scope, module.ident, made);
        }
        let direct = self.scopes[scope].top && self.out.calls == calls;
        self.modules.knots.knots[first..first + modules.len()]
            .iter_mut()
            .for_each(|knot| knot.direct = direct);
    }

    fn view(
        &mut self,
        knot: usize,
        path: Vec<Symbol>,
        ty: &'a ModuleType,
        outside: ScopeId,
    ) -> Option<ModuleId> {
        let ModuleType::Signature(items) = ty else { return None };
        let id = self.add_module(Module::Missing);
        let scope = self.signature_scope(items, id, outside);
        self.modules.all[id.0 as usize] = Module::Forward(Rc::new(View { knot, path, items, scope }));
        Some(id)
    }

    fn component_at(
        &mut self,
        root: ModuleId,
        path: &[Symbol],
        namespace: Namespace,
        name: Symbol,
    ) -> Option<Entity<'a>> {
        let module = path.iter().fold(root, |module, &name| self.submodule(module, name));
        self.component(module, namespace, name)
    }

    pub(super) fn forward_component(
        &mut self,
        id: ModuleId,
        view: &View<'a>,
        wanted: Namespace,
        name: Symbol,
    ) -> Option<Entity<'a>> {
        if let Some(&entity) = self.modules.knots.components.get(&(id, wanted, name)) {
            return Some(entity);
        }
        let item =
            view.items.iter().rfind(|item| item.ident.name == name && namespace(item) == Some(wanted))?;
        let Knot { dry, real, scope, .. } = self.modules.knots.knots[view.knot];
        let from_body = |mono: &mut Self, body: ModuleId| {
            if !mono.modules.knots.pending.insert((id, name)) {
                return None;
            }
            let entity = mono.component_at(body, &view.path, wanted, name);
            mono.modules.knots.pending.remove(&(id, name));
            entity
        };
        let entity = match &item.kind {
            Declaration::Type(decl) => {
                let declared = Entity::Type(TypeEntity::Declared(name, decl, view.scope));
                let hidden = decl.manifest.is_none() && decl.is_abstract();
                return Some(hidden.then(|| from_body(self, dry)).flatten().unwrap_or(declared));
            }
            Declaration::Module(decl) => {
                let path = view.path.iter().copied().chain([name]).collect();
                match (&decl.ty, self.view(view.knot, path, &decl.ty, view.scope)) {
                    (_, Some(inner)) => Entity::Module(inner),
                    (ModuleType::Alias(path), _) => {
                        Entity::Module(self.add_module(Module::Alias(path, view.scope)))
                    }
                    _ => return from_body(self, real.map_or(dry, |real| real.0)),
                }
            }
            Declaration::Value(value) => self.add_forward(view, name, false, value.ty),
            // Its constructor is a closure that is made after the code that names it here.
            Declaration::Class(class) if !self.scopes[scope].top => {
                self.add_forward(view, name, true, class.constructor?)
            }
            _ => return from_body(self, real?.0),
        };
        self.modules.knots.components.insert((id, wanted, name), entity);
        Some(entity)
    }

    fn add_forward(&mut self, view: &View<'a>, name: Symbol, is_class: bool, ty: TypeId) -> Entity<'a> {
        let forwards = &mut self.modules.knots.forwards;
        let (path, ty) = (view.path.clone(), Source(ty, view.scope));
        forwards.push(Forward { knot: view.knot, path, name, is_class, ty, cells: FxHashMap::default() });
        Entity::Value(Value::Forward(ForwardId(forwards.len() - 1)))
    }

    /// What a forward reference comes to mean.
    fn target(&mut self, id: ForwardId) -> Option<Entity<'a>> {
        let Forward { knot, ref path, name, is_class, .. } = self.modules.knots.forwards[id.0];
        let (real, _) = self.modules.knots.knots[knot].real?;
        self.component_at(
            real,
            &path.clone(),
            if is_class { Namespace::Class } else { Namespace::Value },
            name,
        )
    }

    fn direct_target(&mut self, id: ForwardId) -> Option<Value<'a>> {
        let direct = self.modules.knots.knots[self.modules.knots.forwards[id.0].knot].direct;
        match self.target(id)? {
            Entity::Value(value @ (Value::Defined(..) | Value::External(_))) if direct => Some(value),
            _ => None,
        }
    }

    pub fn forward_value(&mut self, id: ForwardId, usage: Option<Source>) -> Operand {
        if let Some(value) = self.direct_target(id) {
            return self.use_value(value, usage);
        }
        let cell = self.forward_cell(id, usage);
        let cell = self.read(cell);
        self.out.load_mutable(cell, VALUE, Kind::Value)
    }

    /// The function itself if it can be called directly, and otherwise the closure that its cell holds.
    pub fn forward_callee(&mut self, id: ForwardId, usage: Option<Source>) -> Result<Value<'a>, Operand> {
        self.direct_target(id).ok_or_else(|| {
            let cell = self.forward_cell(id, usage);
            let cell = self.read(cell);
            self.out.load_mutable(cell, CALLEE, Kind::Value)
        })
    }

    fn forward_cell(&mut self, id: ForwardId, usage: Option<Source>) -> Place {
        let Forward { knot, ty, is_class, ref cells, .. } = self.modules.knots.forwards[id.0];
        let (count, variables) = (cells.len(), self.variables_of(ty.0));
        let wanted = self.type_arguments(&variables, ty, usage);
        let (args, _) = self.widen(&wanted, count, None);
        let cells = &self.modules.knots.forwards[id.0].cells;
        if let Some(&known) = cells.get(&wanted).or(cells.get(&args)) {
            return known;
        }
        let instance = Source(ty.0, self.instance_scope(ty.1, &variables, &args));
        let Knot { start: Some(start), span, scope, .. } = self.modules.knots.knots[knot] else {
            self.unsupported("using a value of a module that is only named in a type");
            return Place::Operand(Operand::Int(0));
        };
        let saved = self.out.visit(start);
        let cell = self.undefined_cell(instance, is_class, span, scope);
        self.out.at = saved;
        self.modules.knots.forwards[id.0].cells.insert(args, cell);
        self.later(move |mono| mono.fill_cell(id, cell, instance));
        cell
    }

    fn undefined_cell(&mut self, ty: Source, is_class: bool, span: Span, scope: ScopeId) -> Place {
        let arrow = self.arrow(ty);
        let is_function = is_class || arrow.is_some();
        let param = arrow.map_or(Kind::Int, |(param, _)| self.kind_of(param.0, param.1));
        let result = match (arrow, self.head(Meaning::Source(ty))) {
            (Some((_, result)), _) => self.kind_of(result.0, result.1),
            (None, Head::Node(Source(node, scope))) if !is_class => match self.types.view(node) {
                Type::Constr(_, args) if args.len() == 1 => self.kind_of(args[0], scope),
                _ => Kind::Value,
            },
            _ => Kind::Value,
        };
        let exception = self.located_exception("Undefined_recursive_module", span);
        let raises = self.lambda(&[param], result, move |mono, _| mono.out.raise(exception));
        let undefined = if is_function { raises } else { self.suspension(raises, result) };
        let block = self.out.alloc(Shape::mutable(Tag::Data(0)), &[undefined, Operand::Int(0)]);
        let cell = self.keep(block, "forward", scope);
        let stand_in = if is_function {
            self.forwarder(cell, &[param], result)
        } else {
            let thunk = self.lambda(&[param], result, move |mono, _| {
                let cell = mono.read(cell);
                let lazy = mono.out.load_mutable(cell, CALLEE, Kind::Value);
                let value = mono.force(lazy, result);
                mono.out.give(value, Dest::Return);
            });
            self.suspension(thunk, result)
        };
        self.out.store(block, VALUE, stand_in);
        cell
    }

    fn fill_cell(&mut self, id: ForwardId, cell: Place, instance: Source) {
        let knot = self.modules.knots.forwards[id.0].knot;
        let (Some((module, end)), Some(target)) = (self.modules.knots.knots[knot].real, self.target(id))
        else {
            return;
        };
        // A value that is defined as itself stays undefined.
        if matches!(target, Entity::Value(Value::Forward(other)) if other.0 == id.0) {
            return;
        }
        let rest = self.out.open(end);
        self.modules.knots.knots[knot].real = Some((module, rest));
        let value = match target {
            Entity::Value(value) => self.use_value(value, Some(instance)),
            class => self.class_constructor(Some(class), instance),
        };
        let cell = self.read(cell);
        self.out.store(cell, CALLEE, value);
        self.out.store(cell, VALUE, value);
        self.out.close(rest);
    }
}
