//! `let`, and the instances of what it defines, which are made when something first uses them.

use mlcc_frontend::Symbol;
use mlcc_typeck::path::Ident;
use mlcc_typeck::tree::{Binding, Bindings, Class, ExprKind, External, Function, PatternKind};
use mlcc_typeck::types::TypeId;
use rustc_hash::FxHashMap;

use super::Lambda;
use super::effects::{is_simple_value, is_unrepeatable};
use crate::context::Mono;
use crate::emit::{Hole, Known};
use crate::matching::{Binder, Sharing, binders};
use crate::scope::{Place, ScopeId, Value};
use crate::types::{Source, Ty, TyTable};

/// How many instances by kinds alone one definition may have before the whole program is boxed instead.
const MAX_KIND_INSTANCES: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct DefinitionId(u32);

#[derive(Clone, Copy)]
pub struct Scheme<'a> {
    pub variables: &'a [TypeId],
    pub ty: Source,
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    Function(&'a Binding, &'a Function),
    Value(&'a Binding),
    Class(&'a Class),
}

#[derive(Clone, Copy)]
pub enum Instance {
    Function(Known),
    /// The scope that binds the variables of the pattern.
    Bindings(ScopeId),
}

/// Why a type argument was replaced by its kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Widening {
    Size,
    Recursion,
    Count,
}

struct Definition<'a> {
    name: Symbol,
    body: Body<'a>,
    variables: &'a [TypeId],
    scope: ScopeId,
    /// Where instances go. A function of the top level needs no place.
    hole: Option<Hole>,
    /// Shared by the members of a `let rec`.
    group: Option<u32>,
    instances: FxHashMap<Vec<Ty>, Instance>,
}

#[derive(Default)]
pub struct Definitions<'a> {
    all: Vec<Definition<'a>>,
    /// For a part of a polymorphic value that must run once for all instances, the cell of its result.
    pub(super) cells: FxHashMap<(ScopeId, *const ()), Place>,
    /// The function for each external that is used as a value, by the types of its arguments and result.
    pub(super) externals: FxHashMap<(*const External, Vec<Ty>), Known>,
}

impl<'a> Definitions<'a> {
    fn get(&mut self, id: DefinitionId) -> &mut Definition<'a> {
        &mut self.all[id.0 as usize]
    }

    pub fn is_function(&self, id: DefinitionId) -> bool {
        !matches!(self.all[id.0 as usize].body, Body::Value(_))
    }

    pub fn source(&self, id: DefinitionId) -> (Body<'a>, ScopeId) {
        (self.all[id.0 as usize].body, self.all[id.0 as usize].scope)
    }
}

impl<'a> Mono<'a> {
    pub fn bindings(&mut self, bindings: &'a Bindings, scope: ScopeId) {
        if bindings.recursive {
            return self.recursive_bindings(&bindings.bindings, scope);
        }
        for binding in &bindings.bindings {
            self.binding(binding, scope);
        }
    }

    fn binding(&mut self, binding: &'a Binding, scope: ScopeId) {
        let Binding { pattern, expr, generality, .. } = binding;
        match (&pattern.kind, &expr.kind) {
            (&PatternKind::Var(ident), ExprKind::Function(function)) => {
                let hole = self.function_hole(scope);
                return self.define_function(ident, binding, function, hole, None, scope);
            }
            (&PatternKind::Var(ident), ExprKind::Value(path)) => {
                self.note_origin(expr.span, scope);
                let value = self.value(path, scope);
                // What a recursive module's value is depends on when it is read.
                let timed = matches!(value, Value::Forward(_)) && !self.scopes[scope].library;
                if !timed || !generality.variables.is_empty() {
                    return self.scopes.bind_value(scope, ident, value);
                }
            }
            _ => {}
        }
        let binders = binders(pattern);
        let polymorphic = !generality.variables.is_empty() && !binders.is_empty();
        let on_demand = self.scopes[scope].library && self.scopes[scope].top && !binders.is_empty();
        if !on_demand && (!polymorphic || generality.expansive) {
            return self.evaluate_binding(binding, scope);
        }
        if !on_demand && is_unrepeatable(binding) {
            self.mark(binding.span, scope);
            let (value, sharing) = (self.typed_expr(expr, scope), Sharing::Over(&generality.variables));
            return self.destructure(value, pattern, pattern.span, scope, Some(sharing));
        }
        let variables = if generality.expansive { &[] } else { generality.variables.as_slice() };
        let has_effects = !variables.is_empty() && !is_simple_value(expr);
        if has_effects {
            self.share_effects(expr, scope);
        }
        let hole = Some(self.out.hole());
        let name = binders[0].0.name;
        let id = self.add_definition(name, Body::Value(binding), variables, hole, None, scope);
        for (ident, Binder { ty, .. }) in binders {
            self.scopes.bind_value(scope, ident, Value::Defined(id, ident, ty));
        }
        if !on_demand && (has_effects || !matches!(pattern.kind, PatternKind::Var(_))) {
            self.instance(id, expr.ty, None);
        }
    }

    fn evaluate_binding(&mut self, binding: &'a Binding, scope: ScopeId) {
        let Binding { pattern, expr, generality, .. } = binding;
        let relaxed = generality.expansive && !generality.variables.is_empty();
        self.mark(binding.span, scope);
        let value = self.typed_expr(expr, scope);
        self.destructure(value, pattern, pattern.span, scope, relaxed.then_some(Sharing::Relaxed));
    }

    pub fn function_hole(&mut self, scope: ScopeId) -> Option<Hole> {
        (!self.scopes[scope].top).then(|| self.out.hole())
    }

    pub(super) fn define_function(
        &mut self,
        ident: Ident,
        binding: &'a Binding,
        function: &'a Function,
        hole: Option<Hole>,
        group: Option<u32>,
        scope: ScopeId,
    ) {
        let body = Body::Function(binding, function);
        let id = self.add_definition(ident.name, body, &binding.generality.variables, hole, group, scope);
        self.scopes.bind_value(scope, ident, Value::Defined(id, ident, binding.expr.ty));
    }

    pub fn add_definition(
        &mut self,
        name: Symbol,
        body: Body<'a>,
        variables: &'a [TypeId],
        hole: Option<Hole>,
        group: Option<u32>,
        scope: ScopeId,
    ) -> DefinitionId {
        let instances = FxHashMap::default();
        self.definitions.all.push(Definition { name, body, variables, scope, hole, group, instances });
        DefinitionId(self.definitions.all.len() as u32 - 1)
    }

    /// The instance of a definition whose type `scheme` is used as `usage`.
    pub fn instance(&mut self, id: DefinitionId, scheme: TypeId, usage: Option<Source>) -> Instance {
        let &mut Definition { variables, scope, .. } = self.definitions.get(id);
        let wanted = self.type_arguments(variables, Source(scheme, scope), usage);
        if let Some(&instance) = self.definitions.get(id).instances.get(&wanted) {
            return instance;
        }
        let count = self.definitions.get(id).instances.len();
        let recursion = usage.and_then(|Source(_, site)| self.enclosing_instance(id, site));
        let (args, widening) = self.widen(&wanted, count, recursion);
        self.report_instance(id, self.definitions.all[id.0 as usize].name, &wanted, &args, widening);
        match self.definitions.get(id).instances.get(&args) {
            Some(&instance) => instance,
            None => self.new_instance(id, args),
        }
    }

    /// If `site` is inside an instance of the definition or of its group, the size of that instance's
    /// largest argument.
    fn enclosing_instance(&self, id: DefinitionId, site: ScopeId) -> Option<u32> {
        let all = &self.definitions.all;
        let group = all[id.0 as usize].group?;
        let mut instances = self.scopes.chain(site).filter_map(|scope| self.scopes[scope].instance);
        instances.find(|(other, _)| all[other.0 as usize].group == Some(group)).map(|(_, size)| size)
    }

    /// Replaces by its kind each argument that could lead to ever more instances.
    pub fn widen(
        &mut self,
        args: &[Ty],
        count: usize,
        recursion: Option<u32>,
    ) -> (Vec<Ty>, Option<Widening>) {
        if count >= self.budget.saturating_add(MAX_KIND_INSTANCES) {
            self.fall_back("one definition is used at too many combinations of kinds");
        }
        let mut why = None;
        let widen = |&arg: &Ty| {
            let size = self.tys.size(arg);
            let reason = match () {
                _ if count >= self.budget => Widening::Count,
                _ if size > TyTable::MAX_SIZE => Widening::Size,
                _ if recursion.is_some_and(|largest| size > largest) => Widening::Recursion,
                _ => return arg,
            };
            let widened = Ty::of_kind(self.kind(arg));
            why = why.or((widened != arg).then_some(reason));
            widened
        };
        (args.iter().map(widen).collect(), why)
    }

    fn new_instance(&mut self, id: DefinitionId, args: Vec<Ty>) -> Instance {
        let &mut Definition { name, body, variables, scope: home, hole, group, .. } =
            self.definitions.get(id);
        let scope = self.instance_scope(home, variables, &args);
        let largest = args.iter().map(|&arg| self.tys.size(arg)).max();
        self.scopes[scope].instance = Some((id, largest.unwrap_or(TyTable::MAX_SIZE)));
        let mut name = self.qualified(name.as_str(), home);
        if !args.is_empty() {
            name = format!("{name}<{}>", self.tys.show_all(&args));
        }
        let enclose = |mono: &mut Mono<'a>, function: Known| {
            let Some(hole) = hole else { return function };
            let saved = mono.out.visit(hole);
            let function = mono.out.enclose(function, group);
            mono.out.at = saved;
            function
        };
        let instance = match body {
            Body::Function(binding, function) => {
                let lambda = Lambda::new(&binding.expr, function);
                let function = self.declare_lambda(name, &lambda, binding.inline, scope);
                let function = enclose(self, function);
                self.define(function, move |mono, args| mono.lambda_body(lambda, args, scope));
                Instance::Function(function)
            }
            Body::Class(class) => {
                let function = self.declare_constructor(name, class, scope);
                let function = enclose(self, function);
                self.define(function, move |mono, args| mono.constructor_body(class, args, scope));
                Instance::Function(function)
            }
            Body::Value(binding) => {
                self.scopes[scope].top = self.scopes[home].top;
                let hole = hole.expect("a value has a hole");
                let (saved, origin) = (self.out.at, self.origin);
                let rest = self.out.open(hole);
                self.definitions.get(id).hole = Some(rest);
                self.evaluate_binding(binding, scope);
                self.out.close(rest);
                (self.out.at, self.origin) = (saved, origin);
                Instance::Bindings(scope)
            }
        };
        self.definitions.get(id).instances.insert(args, instance);
        instance
    }
}
