//! Effects inside a polymorphic value, as in `let f = (print_string "once"; fun x -> x)`.
//!
//! The value is built once for each instance, but each effect runs in only one of them: the first to reach
//! it keeps the result in a cell, where the others find it. A value for which that is not enough is built
//! only once.

use mlcc_ir::{Kind, Operand, Shape, Tag};
use mlcc_typeck::tree::{
    Argument, Binding, Bindings, Expr, ExprKind, FieldValue, Item, ItemKind, ModuleExpr, ModuleKind, Pattern,
    PatternKind,
};

use crate::context::Mono;
use crate::emit::{Dest, zero};
use crate::matching::for_each_part;
use crate::primitives::is_suspended;
use crate::scope::{Place, ScopeId};

/// Whether evaluating it only allocates.
pub fn is_simple_value(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Value(_) | ExprKind::Constant(_) | ExprKind::Function(_) => true,
        ExprKind::Tuple(parts)
        | ExprKind::Construct(_, parts)
        | ExprKind::List(parts)
        | ExprKind::Array(parts) => parts.iter().all(is_simple_value),
        ExprKind::Variant(_, argument) => argument.as_deref().is_none_or(is_simple_value),
        ExprKind::Record { fields, base: None } => fields.iter().all(|(_, value)| match value {
            FieldValue::Given(stored) => is_simple_value(&stored.expr),
            FieldValue::Kept(_) => true,
        }),
        _ => false,
    }
}

/// Whether a nonexpansive binding makes something with an identity, or matches what may change, so that
/// two evaluations of it could be told apart.
pub fn is_unrepeatable(binding: &Binding) -> bool {
    let mut effects = Effects::default();
    effects.binding(binding);
    effects.unrepeatable
}

/// As [`is_unrepeatable`], for an expression alone.
pub fn has_identity(expr: &Expr) -> bool {
    let mut effects = Effects::default();
    effects.expr(expr);
    effects.unrepeatable
}

#[derive(Default)]
struct Effects<'a> {
    /// The parts of a nonexpansive expression that may have an effect or see one, each with whether its
    /// value is used.
    parts: Vec<(&'a Expr, bool)>,
    unrepeatable: bool,
}

impl<'a> Effects<'a> {
    fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Sequence(steps) => {
                if let Some((last, effects)) = steps.split_last() {
                    self.parts.extend(effects.iter().map(|effect| (effect, false)));
                    self.expr(last);
                }
            }
            ExprKind::If(test, yes, no) => {
                self.parts.push((test, true));
                [yes].into_iter().chain(no).for_each(|branch| self.expr(branch));
            }
            ExprKind::Field(record, field) if field.mutable => {
                self.parts.push((expr, true));
                self.expr(record);
            }
            ExprKind::Let(bindings, body) => {
                self.bindings(bindings);
                self.expr(body);
            }
            ExprKind::LetItem(item, body) => {
                self.item(item);
                self.expr(body);
            }
            ExprKind::Match(matching) => {
                self.expr(&matching.scrutinee);
                matching.cases.iter().for_each(|case| self.pattern(&case.pattern));
                matching
                    .cases
                    .iter()
                    .flat_map(|case| case.guard.iter().chain([&case.body]))
                    .for_each(|e| self.expr(e));
            }
            ExprKind::Apply(function, args) => {
                self.expr(function);
                for arg in args {
                    if let Argument::Given(arg) = arg {
                        self.expr(arg);
                    }
                }
            }
            ExprKind::Record { fields, base } => {
                base.iter().for_each(|base| self.expr(base));
                for (field, value) in fields {
                    self.unrepeatable |= field.mutable;
                    if let FieldValue::Given(stored) = value {
                        self.expr(&stored.expr);
                    }
                }
            }
            ExprKind::Tuple(parts) | ExprKind::Construct(_, parts) | ExprKind::List(parts) => {
                parts.iter().for_each(|part| self.expr(part));
            }
            ExprKind::Variant(_, Some(inner))
            | ExprKind::Field(inner, _)
            | ExprKind::Assert(inner)
            | ExprKind::Coerce(inner) => self.expr(inner),
            ExprKind::Lazy(inner) => self.unrepeatable |= is_suspended(inner),
            ExprKind::Object(_) => self.unrepeatable = true,
            ExprKind::Pack(module, _) => self.module(module),
            _ => {}
        }
    }

    fn bindings(&mut self, bindings: &'a Bindings) {
        bindings.bindings.iter().for_each(|binding| self.binding(binding));
    }

    fn binding(&mut self, binding: &'a Binding) {
        self.expr(&binding.expr);
        self.pattern(&binding.pattern);
    }

    fn pattern(&mut self, pattern: &Pattern) {
        self.unrepeatable |= matches!(&pattern.kind, PatternKind::Array(parts) if !parts.is_empty());
        for_each_part(pattern, |part, field| {
            self.unrepeatable |= field.is_some_and(|field| field.mutable);
            self.pattern(part);
        });
    }

    fn item(&mut self, item: &'a Item) {
        match &item.kind {
            ItemKind::Eval(effect) => self.parts.push((effect, false)),
            ItemKind::Let(bindings) => self.bindings(bindings),
            ItemKind::Module(_, module) | ItemKind::Include { module, .. } => self.module(module),
            ItemKind::RecModules(modules) => modules.iter().for_each(|module| self.module(&module.body)),
            _ => {}
        }
    }

    fn module(&mut self, module: &'a ModuleExpr) {
        match &module.kind {
            ModuleKind::Structure(structure) => structure.items.iter().for_each(|item| self.item(item)),
            ModuleKind::Unpack(package, _) => self.expr(package),
            _ => {}
        }
    }
}

impl<'a> Mono<'a> {
    /// Makes a cell, `[done; result]`, for each effect of an expression that will be evaluated many times.
    pub(super) fn share_effects(&mut self, expr: &'a Expr, scope: ScopeId) {
        let mut effects = Effects::default();
        effects.expr(expr);
        for (effect, used) in effects.parts {
            if self.cell_of(effect, scope).is_none() {
                let kind = if used { self.effect_kind(effect, scope) } else { Kind::Int };
                let cell = self.out.alloc(Shape::mutable(Tag::Data(0)), &[Operand::Int(0), zero(kind)]);
                let cell = self.keep(cell, "once", scope);
                self.definitions.cells.insert((scope, std::ptr::from_ref(effect).cast()), cell);
            }
        }
    }

    fn effect_kind(&mut self, effect: &'a Expr, scope: ScopeId) -> Kind {
        match &effect.kind {
            ExprKind::Field(_, field) if self.is_polytype(field.ty) => Kind::Value,
            _ => self.kind_of(effect.ty, scope),
        }
    }

    fn cell_of(&self, effect: &Expr, scope: ScopeId) -> Option<Place> {
        let cells = &self.definitions.cells;
        let key = |scope| (scope, std::ptr::from_ref(effect).cast());
        if cells.is_empty() {
            None
        } else {
            self.scopes.chain(scope).find_map(|s| cells.get(&key(s)).copied())
        }
    }

    pub(super) fn runs_once(&self, effect: &Expr, scope: ScopeId) -> bool {
        self.cell_of(effect, scope).is_some()
    }

    /// Emits the code of an effect, to run only if no other instance has run it.
    pub fn once(
        &mut self,
        effect: &'a Expr,
        scope: ScopeId,
        code: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let Some(place) = self.cell_of(effect, scope) else { return code(self) };
        let cell = self.read(place);
        let done = self.out.load_mutable(cell, 0, Kind::Int);
        let first = self.out.when(done);
        let again = self.out.at;
        self.out.switch_to(first);
        // Hidden while the code is emitted, as a mutable field that is also a condition would ask twice.
        let key = self.scopes.chain(scope).map(|scope| (scope, std::ptr::from_ref(effect).cast()));
        let key = key.filter(|key| self.definitions.cells.contains_key(key)).last();
        let hidden = key.and_then(|key| self.definitions.cells.remove_entry(&key));
        let value = code(self);
        self.definitions.cells.extend(hidden);
        let kind = if value == Operand::Int(0) { Kind::Value } else { self.out.kind(value) };
        let join = self.out.block(&[kind]);
        self.out.store(cell, 1, value);
        self.out.store(cell, 0, Operand::Int(1));
        self.out.give(value, Dest::Jump(join));
        self.out.at = again;
        let earlier = self.out.load_mutable(cell, 1, kind);
        self.out.give(earlier, Dest::Jump(join));
        self.out.arrive(join)
    }
}
