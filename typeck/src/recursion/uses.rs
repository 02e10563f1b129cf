//! Finds how an expression uses each variable. A scope is walked before what it binds, so that a
//! definition is used the way its name is.

use mlcc_frontend::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::is_unboxed;
use crate::checker::Checker;
use crate::path::{Ident, Path};
use crate::signature::{ModuleType, Representation, Tag};
use crate::tree::*;
use crate::types::{Type, TypeId};

/// From the least demanding to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Ignore,
    /// Under a function or a `lazy`.
    Delay,
    /// Stored in a block, or bound to a name.
    Guard,
    Return,
    /// Inspected or applied.
    Dereference,
}

use Mode::*;

impl Mode {
    /// The mode of a use in `inner` mode within something used in this one.
    fn then(self, inner: Mode) -> Mode {
        match (self, inner) {
            (Ignore, _) | (_, Ignore) => Ignore,
            (Dereference | Delay, _) | (Guard, Return) => self,
            (Guard | Return, _) => inner,
        }
    }
}

/// The names of a pattern that looks into nothing.
pub fn bound_by(pattern: &Pattern) -> Vec<Ident> {
    match &pattern.kind {
        PatternKind::Var(ident) | PatternKind::Unpack(ident, _) => vec![*ident],
        PatternKind::Alias(inner, ident) => [bound_by(inner), vec![*ident]].concat(),
        PatternKind::Or(left, _) => bound_by(left),
        _ => Vec::new(),
    }
}

fn inspects(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Any | PatternKind::Var(_) | PatternKind::Unpack(..) | PatternKind::Exception(_) => false,
        PatternKind::Alias(inner, _) => inspects(inner),
        PatternKind::Or(left, right) => inspects(left) || inspects(right),
        _ => true,
    }
}

fn components(ty: &ModuleType) -> Vec<Symbol> {
    let ModuleType::Signature(items) = ty else { return Vec::new() };
    items.iter().map(|item| item.ident.name).collect()
}

pub struct Uses<'a> {
    checker: &'a mut Checker,
    modes: FxHashMap<Ident, (Mode, Span)>,
    /// Each module that is packed by name, with the components that the package shows.
    packed: Vec<(Ident, Vec<Symbol>)>,
}

impl Uses<'_> {
    pub fn new(checker: &mut Checker) -> Uses<'_> {
        Uses { checker, modes: FxHashMap::default(), packed: Vec::new() }
    }

    /// A use of one of the names that is more demanding than `allowed`.
    pub fn beyond(&self, allowed: Mode, names: &[Ident]) -> Option<(Symbol, Mode, Span)> {
        let uses =
            names.iter().filter_map(|name| self.modes.get(name).map(|&(mode, span)| (name.name, mode, span)));
        uses.into_iter().find(|&(_, mode, _)| mode > allowed)
    }

    fn of(&self, ident: Ident) -> Mode {
        self.modes.get(&ident).map_or(Ignore, |&(mode, _)| mode)
    }

    fn path(&mut self, path: &Path, mode: Mode, span: Span) {
        let mode = if path.as_ident().is_some() { mode } else { mode.then(Dereference) };
        if mode > self.of(path.head()) {
            self.modes.insert(path.head(), (mode, span));
        }
    }

    /// How the value that a pattern is matched against is used.
    fn pattern(&self, pattern: &Pattern) -> Mode {
        if inspects(pattern) {
            return Dereference;
        }
        bound_by(pattern).into_iter().map(|ident| self.of(ident)).fold(Guard, Mode::max)
    }

    fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>, mode: Mode) {
        exprs.into_iter().for_each(|expr| self.expr(expr, mode));
    }

    pub fn expr(&mut self, expr: &Expr, mode: Mode) {
        use ExprKind as E;
        let (read, stored) = (mode.then(Dereference), mode.then(Guard));
        match &expr.kind {
            E::Constant(_) | E::ShortCircuit { .. } | E::Unreachable | E::Error => {}
            E::SendSuper { .. } | E::InstanceVariable { .. } => {}
            E::Value(path) => self.path(path, mode, expr.span),
            E::New(path) | E::ExtensionConstructor(path) => self.path(path, read, expr.span),
            E::Let(bindings, body) => {
                self.expr(body, mode);
                self.bindings(bindings, mode);
            }
            E::LetItem(item, body) => {
                self.expr(body, mode);
                self.item(item, mode);
            }
            E::Function(function) => self.function(function, mode.then(Delay)),
            E::Apply(function, arguments) => self.application(function, arguments, mode),
            E::Match(matching) => {
                let scrutinee = self.cases(&matching.cases, mode);
                self.expr(&matching.scrutinee, mode.then(scrutinee));
            }
            E::Try(body, cases) => {
                self.cases(cases, mode);
                self.expr(body, mode);
            }
            E::Tuple(items) | E::List(items) => self.all(items, stored),
            E::Variant(_, argument) => self.all(argument.as_deref(), stored),
            E::Construct(used, arguments) => {
                if let Tag::Extension(path) = &used.constructor.tag {
                    self.path(path, read, expr.span);
                }
                self.all(arguments, if used.constructor.tag == Tag::Unboxed { mode } else { stored });
            }
            E::Array(items) => {
                let unboxes = items.first().is_some_and(|item| self.may_be_float(item.ty));
                self.all(items, if unboxes { read } else { stored });
            }
            E::Record { fields, base } => {
                self.all(base.as_deref(), read);
                for (field, value) in fields {
                    let FieldValue::Given(value) = value else { continue };
                    match &field.representation {
                        Representation::Float => self.expr(&value.expr, read),
                        other => self.expr(&value.expr, if is_unboxed(other) { mode } else { stored }),
                    }
                }
            }
            E::Field(inner, _) | E::Assert(inner) | E::Send { object: inner, .. } => self.expr(inner, read),
            E::SetInstanceVariable { value, .. } => self.expr(value, read),
            E::SetField(record, _, value) => self.all([&**record, &value.expr], read),
            E::Override { values, .. } => self.all(values.iter().map(|(_, value)| value), read),
            E::If(condition, yes, no) => {
                self.expr(condition, read);
                self.all(std::iter::once(&**yes).chain(no.as_deref()), mode);
            }
            E::Sequence(steps) => {
                self.all(steps.iter().rev().skip(1), stored);
                self.all(steps.last(), mode);
            }
            E::While(condition, body) => {
                self.expr(condition, read);
                self.expr(body, stored);
            }
            E::For { from, to, body, .. } => {
                self.all([&**from, to], read);
                self.expr(body, stored);
            }
            // A variable under `lazy` is not suspended.
            E::Lazy(inner) if matches!(inner.kind, E::Value(_)) => self.expr(inner, mode),
            E::Lazy(inner) => self.expr(inner, mode.then(Delay)),
            E::Coerce(inner) => self.expr(inner, mode),
            E::Pack(module, ty) => {
                if let ModuleKind::Path(Path::Ident(ident)) = module.kind
                    && mode != Delay
                {
                    self.packed.push((ident, components(ty)));
                }
                self.module(module, mode);
            }
            E::Object(body) => self.class_body(body, read),
        }
    }

    /// OCaml looks at the elements of an array that could hold floats, to unbox them.
    fn may_be_float(&mut self, ty: TypeId) -> bool {
        let ty = self.checker.expand_head_opt(ty);
        match self.checker.types.get(ty).clone() {
            Type::Var(_) | Type::Univar(_) => true,
            Type::Constr(path, _)
                if path.as_ident().is_some_and(|ident| ident.stamp() < crate::path::FIRST_STAMP) =>
            {
                path.last() == "float"
            }
            Type::Constr(path, _) => {
                self.checker.find_type(&path).is_none_or(|decl| decl.is_abstract() && !decl.immediate)
            }
            _ => false,
        }
    }

    fn function(&mut self, function: &Function, mode: Mode) {
        match &function.body {
            FunctionBody::Expr(body) => self.expr(body, mode),
            FunctionBody::Cases { cases, .. } => drop(self.cases(cases, mode)),
        }
        self.all(function.params.iter().filter_map(|param| param.default.as_ref()), mode);
    }

    /// What comes after an omitted argument is only kept, in a closure.
    fn application(&mut self, function: &Expr, arguments: &[Argument], mode: Mode) {
        let kept = matches!(arguments, [Argument::Omitted(_), ..]) || self.checker.is_ref(function);
        let mut inner = if kept { Guard } else { Dereference };
        self.expr(function, mode.then(inner));
        for argument in arguments {
            match argument {
                Argument::Given(expr) => self.expr(expr, mode.then(inner)),
                Argument::Omitted(_) => inner = Guard,
            }
        }
    }

    /// Returns how the cases use the scrutinee.
    fn cases(&mut self, cases: &[Case], mode: Mode) -> Mode {
        let mut scrutinee = Ignore;
        for case in cases {
            self.all(&case.guard, mode.then(Dereference));
            self.expr(&case.body, mode);
            scrutinee = scrutinee.max(self.pattern(&case.pattern));
        }
        scrutinee
    }

    pub fn bindings(&mut self, bindings: &Bindings, mode: Mode) {
        let mut visited = vec![Ignore; bindings.bindings.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (binding, visited) in bindings.bindings.iter().zip(&mut visited) {
                let wanted = mode.then(self.pattern(&binding.pattern));
                if wanted > *visited {
                    *visited = wanted;
                    self.expr(&binding.expr, wanted);
                    changed = bindings.recursive;
                }
            }
        }
    }

    fn item(&mut self, item: &Item, mode: Mode) {
        match &item.kind {
            ItemKind::External(_) | ItemKind::Types(_) => {}
            ItemKind::Eval(expr) => self.expr(expr, mode.then(Guard)),
            ItemKind::Let(bindings) => self.bindings(bindings, mode),
            ItemKind::Extensions(extensions) => {
                for extension in extensions {
                    if let ExtensionKind::Rebind(path) = &extension.kind {
                        self.path(path, mode, item.span);
                    }
                }
            }
            ItemKind::Module(ident, module) => {
                // A package of another signature is a copy.
                let is_copied = matches!(&module.kind, ModuleKind::Unpack(_, ty)
                    if self.packed.iter().any(|(packed, shown)| packed == ident && *shown != components(ty)));
                self.module(
                    module,
                    mode.then(if is_copied { Dereference } else { self.of(*ident).max(Guard) }),
                );
            }
            ItemKind::RecModules(modules) => {
                let inner = modules.iter().map(|module| self.of(module.ident)).fold(Guard, Mode::max);
                modules.iter().for_each(|module| self.module(&module.body, mode.then(inner)));
            }
            ItemKind::Include { module, bound, .. } => {
                let inner = match module.kind {
                    ModuleKind::Structure(_) => {
                        bound.iter().map(|&(_, ident)| self.of(ident)).fold(Guard, Mode::max)
                    }
                    _ => Dereference,
                };
                self.module(module, mode.then(inner));
            }
            ItemKind::Classes(classes) => classes.iter().for_each(|class| self.class(&class.body, mode)),
        }
    }

    fn module(&mut self, module: &ModuleExpr, mode: Mode) {
        match &module.kind {
            ModuleKind::Path(path) => self.path(path, mode, module.span),
            ModuleKind::Structure(structure) => {
                structure.items.iter().rev().for_each(|item| self.item(item, mode))
            }
            ModuleKind::Functor(_, body) => self.module(body, mode.then(Delay)),
            ModuleKind::Apply(functor, argument) => {
                for part in std::iter::once(functor).chain(argument) {
                    self.module(part, mode.then(Dereference));
                }
            }
            ModuleKind::Unpack(package, _) => self.expr(package, mode),
        }
    }

    fn class(&mut self, class: &ClassExpr, mode: Mode) {
        let read = mode.then(Dereference);
        match &class.kind {
            ClassKind::Path { path, .. } => self.path(path, read, class.span),
            ClassKind::Body(body) => self.class_body(body, read),
            ClassKind::Function(param, body) => {
                self.class(body, mode.then(Delay));
                self.all(&param.default, mode.then(Delay));
            }
            ClassKind::Apply(function, arguments) => {
                self.class(function, read);
                for argument in arguments {
                    if let Argument::Given(expr) = argument {
                        self.expr(expr, read);
                    }
                }
            }
            ClassKind::Let(bindings, body) => {
                self.class(body, mode);
                self.bindings(bindings, mode);
            }
            ClassKind::LetItem(item, body) => {
                self.class(body, mode);
                self.item(item, mode);
            }
            ClassKind::Constraint { class, .. } => self.class(class, mode),
        }
    }

    fn class_body(&mut self, body: &ClassBody, mode: Mode) {
        for member in &body.members {
            match member {
                Member::Inherit { class, .. } => self.class(class, mode),
                Member::Variable { value, .. } => self.all(value, mode),
                Member::Method { body, .. } => self.expr(&body.expr, mode),
                Member::Initializer(action) => self.expr(action, mode),
            }
        }
    }
}
