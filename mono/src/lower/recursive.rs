//! `let rec`. Values are allocated first with placeholder fields, and filled in when they are evaluated.

use mlcc_ir::{Kind, Op, Operand};
use mlcc_typeck::path::{Ident, Path};
use mlcc_typeck::primitive::Primitive;
use mlcc_typeck::signature::{Field, Representation, Tag};
use mlcc_typeck::tree::{Argument, Binding, Expr, ExprKind, FieldValue, Namespace, PatternKind};

use super::{Lambda, Scheme, constructor_offset};
use crate::context::Mono;
use crate::emit::{Dest, zero};
use crate::matching::binders;
use crate::scope::{Entity, Place, ScopeId, Value};
use crate::types::Source;

/// What a right-hand side is known to give, before it runs.
enum Size {
    Block(Vec<Kind>),
    Array(Kind, usize),
    /// A function behind some `let`s or effects, with the kinds of its parameters and result.
    Function(Vec<Kind>, Kind),
    /// A constant, or something that does not need the other values of the group.
    Unknown,
}

impl<'a> Mono<'a> {
    pub(super) fn recursive_bindings(&mut self, bindings: &'a [Binding], scope: ScopeId) {
        let (functions, values): (Vec<_>, Vec<_>) =
            bindings.iter().partition(|binding| matches!(binding.expr.kind, ExprKind::Function(_)));
        let sized: Vec<_> = values.into_iter().map(|b| (b, self.size_of_binding(&b.expr, scope))).collect();
        if sized.iter().any(|(_, size)| matches!(size, Size::Unknown)) {
            self.evaluate_unsized(bindings, &sized, scope);
        }
        let mut placeholders = Vec::new();
        for (binding, size) in sized {
            if let Some((value, target)) = self.placeholder(&size, scope) {
                self.bind_recursive(binding, value, scope);
                placeholders.push((binding, size, target));
            }
        }
        let (hole, group) = (self.function_hole(scope), Some(self.out.new_group()));
        for binding in functions {
            if let ExprKind::Function(function) = &binding.expr.kind {
                for (ident, _) in binders(&binding.pattern) {
                    self.define_function(ident, binding, function, hole, group, scope);
                }
            }
        }
        for (binding, size, target) in placeholders {
            let value = self.expr(&binding.expr, scope);
            let target = self.read(target);
            let start = Operand::Int(0);
            match size {
                Size::Block(kinds) => {
                    self.out.effect(Op::Patch { fields: kinds.len() as u32 }, &[target, value])
                }
                Size::Array(kind, length) => self
                    .out
                    .effect(Op::ArrayBlit(kind), &[value, start, target, start, Operand::Int(length as i64)]),
                Size::Function(..) | Size::Unknown => self.out.store(target, 0, value),
            };
        }
    }

    /// These run first. The checker has made sure that they can mention the group only in ways that nobody
    /// can observe, so there it is all zeros.
    fn evaluate_unsized(&mut self, all: &'a [Binding], sized: &[(&'a Binding, Size)], scope: ScopeId) {
        let early = self.scopes.child(scope);
        for (ident, binder) in all.iter().flat_map(|binding| binders(&binding.pattern)) {
            let nothing = zero(self.kind_of(binder.ty, scope));
            self.scopes.bind_operand(early, ident, nothing);
        }
        for (binding, _) in sized.iter().filter(|(_, size)| matches!(size, Size::Unknown)) {
            let value = self.typed_expr(&binding.expr, early);
            self.bind_recursive(binding, value, scope);
        }
    }

    fn bind_recursive(&mut self, binding: &'a Binding, value: Operand, scope: ScopeId) {
        let generality = &binding.generality;
        for (ident, _) in binders(&binding.pattern) {
            let place = self.keep(value, ident.name.as_str(), scope);
            let scheme = Scheme { variables: &generality.variables, ty: Source(binding.expr.ty, scope) };
            let value = match () {
                _ if generality.variables.is_empty() => Value::Plain(place),
                _ if generality.expansive => Value::Relaxed(place),
                _ => Value::Shared(place, scheme),
            };
            self.scopes.bind_value(scope, ident, value);
        }
    }

    /// The value that the group sees, and the object to fill in later.
    fn placeholder(&mut self, size: &Size, scope: ScopeId) -> Option<(Operand, Place)> {
        let object = match size {
            Size::Unknown => return None,
            Size::Block(kinds) => {
                let fields: Vec<_> = kinds.iter().map(|&kind| zero(kind)).collect();
                self.out.emit(Op::Placeholder, &fields, Kind::Value)
            }
            Size::Array(kind, length) => {
                self.out.emit(Op::ArrayCreate(*kind), &[Operand::Int(*length as i64)], Kind::Value)
            }
            Size::Function(..) => self.out.cell(Operand::Int(0)),
        };
        let place = self.keep(object, "rec", scope);
        let &Size::Function(ref params, result) = size else { return Some((object, place)) };
        Some((self.forwarder(place, params, result), place))
    }

    /// A function that calls whatever closure a cell holds by then.
    pub fn forwarder(&mut self, cell: Place, params: &[Kind], result: Kind) -> Operand {
        self.lambda(params, result, move |mono, args| {
            let cell = mono.read(cell);
            let closure = mono.out.load_mutable(cell, 0, Kind::Value);
            mono.out.apply(closure, &args, result, Some(Dest::Return));
        })
    }

    /// A function behind a `let` may be more general than the binding, whose type then gives the kinds.
    fn size_of_binding(&mut self, expr: &'a Expr, scope: ScopeId) -> Size {
        let size = self.size_of(expr, &mut Vec::new(), scope);
        let Size::Function(params, _) = &size else { return size };
        let Some((params, result)) = self.signature(Source(expr.ty, scope), params.len()) else {
            return size;
        };
        let params = params.into_iter().map(|Source(ty, scope)| self.kind_of(ty, scope)).collect();
        Size::Function(params, self.kind_of(result.0, result.1))
    }

    /// `lets` holds the local definitions that have been passed on the way to `expr`.
    fn size_of(&mut self, expr: &'a Expr, lets: &mut Vec<(Ident, &'a Expr)>, scope: ScopeId) -> Size {
        let kinds =
            |mono: &mut Self, parts: &[Expr]| parts.iter().map(|p| mono.kind_of(p.ty, scope)).collect();
        match &expr.kind {
            ExprKind::Let(bindings, body) => {
                for binding in &bindings.bindings {
                    if let PatternKind::Var(ident) = binding.pattern.kind {
                        lets.push((ident, &binding.expr));
                    }
                }
                self.size_of(body, lets, scope)
            }
            ExprKind::Value(Path::Ident(ident)) => match lets.iter().position(|(bound, _)| bound == ident) {
                Some(index) => self.size_of(lets.remove(index).1, lets, scope),
                None => Size::Unknown,
            },
            ExprKind::Sequence(steps) => {
                steps.last().map_or(Size::Unknown, |last| self.size_of(last, lets, scope))
            }
            ExprKind::LetItem(item, body) => {
                let inside = self.scopes.child(scope);
                self.item(item, inside, false, &mut Vec::new());
                self.size_of(body, lets, inside)
            }
            ExprKind::Coerce(body) => self.size_of(body, lets, scope),
            ExprKind::Function(function) => {
                let (params, result) = self.lambda_kinds(&Lambda::new(expr, function), scope);
                Size::Function(params, result)
            }
            ExprKind::Apply(function, args) => self.size_of_application(expr, function, args, scope),
            ExprKind::Tuple(parts) => Size::Block(kinds(self, parts)),
            ExprKind::List(items) if !items.is_empty() => {
                Size::Block(vec![self.kind_of(items[0].ty, scope), Kind::Value])
            }
            ExprKind::Array(items) if !items.is_empty() => {
                Size::Array(self.kind_of(items[0].ty, scope), items.len())
            }
            ExprKind::Variant(_, Some(arg)) => Size::Block(vec![Kind::Int, self.kind_of(arg.ty, scope)]),
            ExprKind::Lazy(body) => Size::Block(vec![Kind::Value, self.kind_of(body.ty, scope)]),
            ExprKind::Construct(_, args) if args.is_empty() => Size::Unknown,
            ExprKind::Construct(used, args) => {
                let constructor = &used.constructor;
                if constructor.tag == Tag::Unboxed || constructor.inline.is_some() {
                    return self.size_of(&args[0], lets, scope);
                }
                let mut fields = vec![Kind::Value; constructor_offset(&constructor.tag) as usize];
                fields.extend::<Vec<Kind>>(kinds(self, args));
                Size::Block(fields)
            }
            ExprKind::Record { fields, .. } => self.size_of_record(fields, lets, scope),
            ExprKind::Pack(_, ty) => self.package_kinds(ty, scope).map_or(Size::Unknown, Size::Block),
            _ => Size::Unknown,
        }
    }

    fn size_of_application(
        &mut self,
        expr: &Expr,
        function: &Expr,
        args: &[Argument],
        scope: ScopeId,
    ) -> Size {
        if args.iter().any(|arg| matches!(arg, Argument::Omitted(_)))
            && let Some((param, result)) = self.arrow(Source(expr.ty, scope))
        {
            return Size::Function(vec![self.kind_of(param.0, param.1)], self.kind_of(result.0, result.1));
        }
        if let (ExprKind::Value(path), [Argument::Given(content)]) = (&function.kind, args)
            && let Some(Entity::Value(Value::External(external))) =
                self.resolve(Namespace::Value, path, scope)
            && external.primitive == Primitive::MakeRef
        {
            return Size::Block(vec![self.kind_of(content.ty, scope)]);
        }
        Size::Unknown
    }

    fn size_of_record(
        &mut self,
        fields: &'a [(std::rc::Rc<Field>, FieldValue)],
        lets: &mut Vec<(Ident, &'a Expr)>,
        scope: ScopeId,
    ) -> Size {
        let mut kinds = match (&fields[0].0.representation, &fields[0].1) {
            (Representation::Unboxed | Representation::Inline(Tag::Unboxed), FieldValue::Given(stored)) => {
                let field = &fields[0].0;
                if self.is_polytype(field.ty) {
                    let reason = "a `let rec` defines an unboxed record with a polymorphic field";
                    self.keep_bare(field.name, Source(field.ty, scope), reason);
                }
                return self.size_of(&stored.expr, lets, scope);
            }
            (Representation::Inline(tag), _) => vec![Kind::Value; constructor_offset(tag) as usize],
            _ => Vec::new(),
        };
        for (field, value) in fields {
            let ty = match value {
                FieldValue::Kept(ty) => *ty,
                FieldValue::Given(stored) => stored.expr.ty,
            };
            kinds.push(self.field_kind(field, ty, scope));
        }
        Size::Block(kinds)
    }
}
