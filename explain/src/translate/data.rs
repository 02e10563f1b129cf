//! The shapes of literals, tuples, lists, constructors and records, which terms and patterns share.

use mlcc_frontend::ast::{Constant, LongName};
use mlcc_frontend::{Diagnostic, Span, Symbol};
use mlcc_typeck::signature::{Field, Tag, TypeKind};

use super::library::vars_of;
use super::{Translator, unsupported};
use crate::Result;
use crate::term::{Form, Shape};
use crate::types::Type;

/// A record type, seen from the fields that some syntax names.
pub struct Record {
    pub fields: Vec<Symbol>,
    /// The types of all its fields.
    pub shape: Shape,
    /// The positions of the named fields.
    pub given: Vec<usize>,
    /// Whether one of them is mutable.
    pub mutable: bool,
    pub private: bool,
}

impl Record {
    /// The form and the shape whose parts are the named fields.
    pub fn partial(&self) -> (Form, Shape) {
        let parts = self.given.iter().map(|&index| self.shape.parts[index].clone()).collect();
        let form =
            Form::Record { fields: self.fields.clone(), given: self.given.clone(), mutable: self.mutable };
        (form, Shape { parts, ..self.shape.clone() })
    }
}

pub fn monomorphic(parts: &[&str], result: &str) -> Shape {
    Shape {
        vars: Vec::new(),
        parts: parts.iter().map(|name| Type::constant(name)).collect(),
        result: Type::constant(result),
    }
}

pub fn constant(constant: &Constant, span: Span) -> Result<(Form, Shape)> {
    let name = match constant {
        Constant::Int(_) => "int",
        Constant::Int32(_) => "int32",
        Constant::Int64(_) => "int64",
        Constant::NativeInt(_) => "nativeint",
        Constant::Float(_) => "float",
        Constant::Char(_) => "char",
        Constant::String(_) => "string",
        Constant::Invalid(message) => return Err(Diagnostic::error(span, message)),
    };
    Ok((Form::Constant(constant.clone()), monomorphic(&[], name)))
}

impl Translator<'_> {
    /// A shape with `count` variables, which `build` arranges.
    pub(super) fn shape(
        &mut self,
        count: usize,
        build: impl FnOnce(Vec<Type>) -> (Vec<Type>, Type),
    ) -> Shape {
        let vars: Vec<_> = (0..count).map(|_| self.library.supply.var()).collect();
        let (parts, result) = build(vars.iter().copied().map(Type::Var).collect());
        Shape { vars, parts, result }
    }

    pub(super) fn tuple(&mut self, count: usize) -> (Form, Shape) {
        (Form::Tuple, self.shape(count, |parts| (parts.clone(), Type::builtin("*", parts))))
    }

    pub(super) fn list(&mut self, count: usize, has_tail: bool) -> (Form, Shape) {
        let shape = self.shape(1, |element| {
            let (mut parts, list) = (vec![element[0].clone(); count], Type::builtin("list", element));
            parts.extend(has_tail.then(|| list.clone()));
            (parts, list)
        });
        (Form::List { has_tail }, shape)
    }

    /// The newest constructor of that name. `builds` is false in a pattern.
    pub(super) fn constructor(&mut self, name: &LongName, builds: bool) -> Result<(Form, Shape)> {
        let found = self.library.session.constructors_named(name)?.remove(0);
        if found.gadt && !matches!(found.tag, Tag::Extension(_)) || !found.existentials.is_empty() {
            return Err(unsupported(name.span, "GADTs"));
        } else if found.inline.is_some() {
            return Err(unsupported(name.span, "inline records"));
        } else if found.private && builds {
            return Err(Diagnostic::error(name.span, "this constructor is private"));
        }
        let mut variables = Vec::new();
        let result = self.library.import(found.result, &mut variables, name.span)?;
        let parts = found
            .args
            .iter()
            .map(|&arg| self.library.import(arg, &mut variables, name.span))
            .collect::<Result<Vec<_>>>()?;
        let form = Form::Construct { name: found.name, rank: (!parts.is_empty(), found.index) };
        Ok((form, Shape { vars: vars_of(&variables), parts, result }))
    }

    /// The newest record type that has all these fields; if it can, one that has no others.
    pub(super) fn record(&mut self, names: &[&LongName], whole: bool) -> Result<Record> {
        let qualified = names.iter().find(|name| name.value.to_string().contains('.')).unwrap_or(&names[0]);
        let position = |candidate: &Field, name: &LongName| match &candidate.decl.kind {
            TypeKind::Record(fields, _) => fields.iter().position(|field| field.name == name.value.last()),
            _ => None,
        };
        let mut candidates = self.library.session.fields_named(qualified)?;
        candidates.sort_by_key(|candidate| {
            (
                names.iter().any(|name| position(candidate, name).is_none()),
                whole && candidate.count as usize != names.len(),
            )
        });
        let chosen = candidates.remove(0);
        let TypeKind::Record(fields, _) = &chosen.decl.kind else {
            return Err(unsupported(qualified.span, "this record"));
        };
        let mut given = Vec::new();
        for name in names {
            match position(&chosen, name) {
                Some(index) if !given.contains(&index) => given.push(index),
                Some(_) => return Err(Diagnostic::error(name.span, "this field is given twice")),
                None => {
                    return Err(Diagnostic::error(
                        name.span,
                        format!("the type `{}` has no such field", chosen.type_path),
                    ));
                }
            }
        }
        let mut variables = Vec::new();
        let result = self.library.import(chosen.record, &mut variables, qualified.span)?;
        let parts = fields
            .iter()
            .map(|field| self.library.import(field.ty, &mut variables, qualified.span))
            .collect::<Result<_>>()?;
        Ok(Record {
            shape: Shape { vars: vars_of(&variables), parts, result },
            mutable: given.iter().any(|&index| fields[index].mutable),
            private: chosen.private,
            fields: fields.iter().map(|field| field.name).collect(),
            given,
        })
    }
}

pub fn wrong_arity(span: Span, wanted: usize, given: usize) -> Diagnostic {
    Diagnostic::error(span, format!("this constructor takes {wanted} argument(s), but is given {given}"))
}
