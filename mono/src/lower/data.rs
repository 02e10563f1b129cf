//! Building and reading data: constructors, records, lists, arrays and polymorphic variants.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_ir::{self as ir, Kind, Op, Operand, Shape, Static};
use mlcc_typeck::predef::Predef;
use mlcc_typeck::signature::{Field, Representation, Tag};
use mlcc_typeck::tree::{ConstructorUse, Expr, ExprKind, FieldValue, Stored};
use mlcc_typeck::types::TypeId;

use super::long::is_long;
use crate::context::Mono;
use crate::scope::ScopeId;
use crate::types::{Source, TyKind};

/// An array literal longer than this is copied from static data, or filled in one element at a time.
const LONG_ARRAY: usize = 16;

type Fields = [(Rc<Field>, FieldValue)];

/// The index of a constructor's first argument: an extension's block starts with its identity.
pub fn constructor_offset(tag: &Tag) -> u32 {
    u32::from(matches!(tag, Tag::Extension(_)))
}

/// The number that OCaml gives to a polymorphic variant's tag, which decides its order and its hash.
pub fn variant_hash(tag: Symbol) -> i64 {
    let hash = tag.as_str().bytes().fold(0i32, |hash, byte| hash.wrapping_mul(223).wrapping_add(byte.into()));
    i64::from(hash << 1 >> 1)
}

/// Where a field is in its record's block, unless the record is unboxed.
fn field_index(field: &Field) -> Option<u32> {
    match &field.representation {
        Representation::Unboxed | Representation::Inline(Tag::Unboxed) => None,
        Representation::Inline(tag) => Some(field.index + constructor_offset(tag)),
        Representation::Regular | Representation::Float | Representation::Bigarray => Some(field.index),
    }
}

impl<'a> Mono<'a> {
    pub(super) fn construct(
        &mut self,
        used: &'a ConstructorUse,
        args: &'a [Expr],
        scope: ScopeId,
    ) -> Operand {
        let constructor = &used.constructor;
        let packing = self.pack_constructor(used, scope);
        let (mut fields, mutable) = match args {
            [head, tail] if is_list(used) => return self.cons(head, tail, scope),
            [Expr { kind: ExprKind::Record { fields, base }, .. }] if constructor.inline.is_some() => {
                (self.record_fields(fields, base.as_deref(), scope), is_mutable(fields))
            }
            [record] if constructor.inline.is_some() => return self.expr(record, scope),
            _ => (self.exprs(args, scope), false),
        };
        let tag = match &constructor.tag {
            Tag::Constant(number) => return Operand::Int((*number).into()),
            Tag::Unboxed => return fields[0],
            Tag::Block(number) => *number as u8,
            Tag::Extension(path) if fields.is_empty() => return self.extension(path, scope),
            Tag::Extension(path) => {
                fields.insert(0, self.extension(path, scope));
                0
            }
        };
        self.out.alloc(Shape { tag: ir::Tag::Data(tag), packing, mutable }, &fields)
    }

    /// `head :: tail`, with all the cells that `tail` starts with.
    fn cons(&mut self, head: &'a Expr, mut tail: &'a Expr, scope: ScopeId) -> Operand {
        let mut items = vec![head];
        while let ExprKind::Construct(used, args) = &tail.kind
            && let (true, [head, rest]) = (is_list(used), &args[..])
        {
            items.push(head);
            tail = rest;
        }
        let tail = self.typed_expr(tail, scope);
        self.list(items.iter().copied(), tail, scope)
    }

    pub(super) fn list(
        &mut self,
        items: impl DoubleEndedIterator<Item = &'a Expr> + Clone,
        tail: Operand,
        scope: ScopeId,
    ) -> Operand {
        self.fold_parts(items.rev(), tail, move |mono, tail, _, item| {
            let head = mono.typed_expr(item, scope);
            mono.out.alloc(Shape::TUPLE, &[head, tail])
        })
    }

    pub(super) fn variant(&mut self, tag: Symbol, argument: Option<&'a Expr>, scope: ScopeId) -> Operand {
        let hash = Operand::Int(variant_hash(tag));
        let Some(argument) = argument else { return hash };
        let argument = self.typed_expr(argument, scope);
        self.out.alloc(Shape::TUPLE, &[hash, argument])
    }

    pub(super) fn record(&mut self, fields: &'a Fields, base: Option<&'a Expr>, scope: ScopeId) -> Operand {
        let values = self.record_fields(fields, base, scope);
        let tag = match fields[0].0.representation {
            Representation::Unboxed => return values[0],
            Representation::Float => ir::Tag::FloatRecord,
            Representation::Bigarray => ir::Tag::Bigarray,
            Representation::Regular | Representation::Inline(_) => ir::Tag::Data(0),
        };
        self.out.alloc(Shape { tag, packing: 0, mutable: is_mutable(fields) }, &values)
    }

    fn record_fields(&mut self, fields: &'a Fields, base: Option<&'a Expr>, scope: ScopeId) -> Vec<Operand> {
        let base = base.map_or(Operand::Int(0), |base| self.expr(base, scope));
        let value = |(field, value): &'a (Rc<Field>, FieldValue)| match value {
            FieldValue::Kept(ty) => self.load_field(base, field, *ty, scope),
            FieldValue::Given(stored) => self.stored(field, stored, scope),
        };
        let mut values: Vec<_> = fields.iter().rev().map(value).collect();
        values.reverse();
        values
    }

    fn stored(&mut self, field: &'a Field, stored: &'a Stored, scope: ScopeId) -> Operand {
        if self.is_polytype(field.ty) {
            return self.bundle_of(field.name, Source(field.ty, scope), stored, scope);
        }
        self.typed_expr(&stored.expr, scope)
    }

    /// The kind of what a record holds for a field whose type here is `ty`.
    pub(super) fn field_kind(&mut self, field: &Field, ty: TypeId, scope: ScopeId) -> Kind {
        if self.is_polytype(field.ty) { Kind::Value } else { self.kind_of(ty, scope) }
    }

    /// For a polymorphic field, this is its bundle.
    pub fn load_field(&mut self, record: Operand, field: &Field, ty: TypeId, scope: ScopeId) -> Operand {
        let kind = self.field_kind(field, ty, scope);
        // A variable that stands for an unboxed inline record is of kind `Value`, whatever its field.
        let Some(index) = field_index(field) else { return self.out.coerce(record, kind) };
        let varied = matches!(field.representation, Representation::Inline(_));
        self.out.emit(Op::Load { index, mutable: field.mutable, varied }, &[record], kind)
    }

    pub(super) fn field(
        &mut self,
        expr: &'a Expr,
        record: &'a Expr,
        field: &'a Field,
        scope: ScopeId,
    ) -> Operand {
        let record = self.expr(record, scope);
        let load = |mono: &mut Self| mono.load_field(record, field, expr.ty, scope);
        let value = if field.mutable { self.once(expr, scope, load) } else { load(self) };
        if !self.is_polytype(field.ty) {
            return value;
        }
        self.select(value, field.name, Source(field.ty, scope), Some(Source(expr.ty, scope)))
    }

    pub(super) fn set_field(
        &mut self,
        record: &'a Expr,
        field: &'a Field,
        value: &'a Stored,
        scope: ScopeId,
    ) -> Operand {
        let value = self.stored(field, value, scope);
        let record = self.expr(record, scope);
        self.out.store(record, field_index(field).unwrap_or(0), value)
    }

    pub(super) fn array(&mut self, expr: &'a Expr, elements: &'a [Expr], scope: ScopeId) -> Operand {
        let Some(first) = elements.first() else {
            let ty = self.ty(expr.ty, scope);
            let kind =
                if let &TyKind::Array(element) = self.tys.get(ty) { self.kind(element) } else { Kind::Value };
            return self.out.constant(Static::Array(kind, Vec::new()));
        };
        let kind = self.kind_of(first.ty, scope);
        if elements.len() <= LONG_ARRAY {
            let elements = self.exprs(elements, scope);
            return self.out.emit(Op::ArrayOf(kind), &elements, Kind::Value);
        }
        let length = Operand::Int(elements.len() as i64);
        if is_long(elements.iter()) {
            let array = self.out.emit(Op::ArrayCreate(kind), &[length], Kind::Value);
            return self.fold_parts(elements.iter().rev(), array, move |mono, array, position, element| {
                let index = elements.len() - 1 - position;
                let value = mono.typed_expr(element, scope);
                mono.out.effect(Op::ArraySet, &[array, Operand::Int(index as i64), value]);
                array
            });
        }
        let hole = self.out.hole();
        let mut constants = vec![crate::emit::zero(kind); elements.len()];
        let mut array = None;
        for (index, element) in elements.iter().enumerate().rev() {
            let value = self.typed_expr(element, scope);
            if value.var().is_none() {
                constants[index] = value;
                continue;
            }
            let array = *array.get_or_insert_with(|| {
                let saved = self.out.visit(hole);
                let array = self.out.emit(Op::ArrayCreate(kind), &[length], Kind::Value);
                self.out.at = saved;
                array
            });
            self.out.effect(Op::ArraySet, &[array, Operand::Int(index as i64), value]);
        }
        let zeros = constants.iter().all(|&constant| constant == crate::emit::zero(kind));
        let (start, saved) = (Operand::Int(0), self.out.at);
        match array {
            Some(array) if zeros => array,
            Some(array) => {
                let template = self.out.constant(Static::Array(kind, constants));
                self.out.visit(hole);
                self.out.effect(Op::ArrayBlit(kind), &[template, start, array, start, length]);
                self.out.at = saved;
                array
            }
            None => {
                let template = self.out.constant(Static::Array(kind, constants));
                self.out.emit(Op::ArraySub(kind), &[template, start, length], Kind::Value)
            }
        }
    }
}

fn is_list(used: &ConstructorUse) -> bool {
    Predef::of(&used.constructor.type_path) == Some(Predef::List)
}

fn is_mutable(fields: &Fields) -> bool {
    fields.iter().any(|(field, _)| field.mutable)
}
