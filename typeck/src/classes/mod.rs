//! Objects and classes.
//!
//! While a class is checked, the type of self is an open object type. Its private methods are fields
//! whose presence is unsettled, and which are hidden when the class is finished.

mod body;
mod class_expr;
mod class_type;
mod declaration;
mod inclusion;
mod send;

use std::collections::BTreeMap;

use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashSet;

use crate::checker::{Checked, Checker};
use crate::path::{Ident, Path};
use crate::signature::{ClassSignature, ClassType, InstanceVariable, Method};
use crate::types::{Copies, Flag, Level, Type, TypeId};
use crate::unify::SELF_MARKER;

/// The objects and classes that enclose what is being checked.
#[derive(Default)]
pub(crate) struct Objects {
    /// Those whose methods are being checked, innermost last.
    open: Vec<OpenObject>,
    mutable: FxHashSet<Ident>,
    /// The classes being defined, with the places that coerce self to their type.
    self_coercions: Vec<(Path, Vec<Span>)>,
    /// The classes of the current group whose types are not known yet.
    undefined: Vec<Path>,
}

struct OpenObject {
    this: Ident,
    signature: ClassSignature,
    variables: BTreeMap<Symbol, Ident>,
    is_virtual: bool,
}

impl Objects {
    pub(crate) fn is_mutable(&self, variable: Ident) -> bool {
        self.mutable.contains(&variable)
    }
}

/// What all the parts of one class definition share.
#[derive(Clone, Copy)]
struct Definition {
    is_virtual: bool,
    /// The level below which the type of self may not go. An immediate object has none.
    self_scope: Option<Level>,
    /// Outside any parameter, the level of the weak variables of a `let`.
    weak_level: Option<Level>,
}

impl ClassType {
    pub(crate) fn signature(&self) -> &ClassSignature {
        match self {
            ClassType::Named(_, _, ty) | ClassType::Arrow(_, _, ty) => ty.signature(),
            ClassType::Signature(signature) => signature,
        }
    }

    fn signature_mut(&mut self) -> &mut ClassSignature {
        match self {
            ClassType::Named(_, _, ty) | ClassType::Arrow(_, _, ty) => ty.signature_mut(),
            ClassType::Signature(signature) => signature,
        }
    }

    fn unnamed(&self) -> &ClassType {
        match self {
            ClassType::Named(_, _, ty) => ty.unnamed(),
            other => other,
        }
    }

    fn types(&self) -> Vec<TypeId> {
        let mut types = Vec::new();
        self.map(&mut |ty| {
            types.push(ty);
            ty
        });
        types
    }
}

impl Checker {
    fn new_signature(&mut self, definition: Definition) -> ClassSignature {
        let self_row = self.new_var();
        let self_type = self.new_type(Type::Object(self_row, None));
        self.keep_open(self_type, definition);
        ClassSignature { self_type, self_row, variables: BTreeMap::new(), methods: BTreeMap::new() }
    }

    /// Stops the type of self from being closed, and from escaping its class.
    fn keep_open(&mut self, self_type: TypeId, definition: Definition) {
        let Some(scope) = definition.self_scope else { return };
        let private = self.types.new_flag();
        if let Some(marker) = self.method_field(self_type, SELF_MARKER.into(), private) {
            self.types.set_scope(marker, scope);
        }
    }

    fn belongs_to_class(&mut self, object: TypeId) -> bool {
        matches!(self.head(object), Type::Object(fields, _)
            if self.types.methods(fields).methods.iter().any(|field| field.name == SELF_MARKER))
    }

    /// The type of a method, which is added if the object type is open.
    fn method_field(&mut self, object: TypeId, name: Symbol, present: Flag) -> Option<TypeId> {
        let Type::Object(mut fields, _) = self.head(object) else { return None };
        loop {
            match self.head(fields) {
                Type::Field(own, flag, ty, _) if own == name && self.types.flag(flag) != Flag::NO => {
                    self.types.merge_flags(flag, present);
                    return Some(ty);
                }
                Type::Field(_, _, _, rest) => fields = rest,
                Type::Var(_) => break,
                _ => return None,
            }
        }
        let level = self.types.level(fields);
        let [ty, rest] = [(); 2].map(|()| self.types.add(level, Type::Var(None)));
        let field = self.types.add(level, Type::Field(name, present, ty, rest));
        self.types.link(fields, field);
        Some(ty)
    }

    fn add_method(
        &mut self,
        signature: &mut ClassSignature,
        name: Symbol,
        method: Method,
        span: Span,
    ) -> Checked<()> {
        let present = if method.private { self.types.new_flag() } else { Flag::YES };
        let field = self.method_field(signature.self_type, name, present);
        if field.is_none() && !method.private {
            return Err(Diagnostic::error(
                span,
                format!("the type of self is closed, and has no method `{name}`"),
            ));
        }
        let known = signature.methods.entry(name).or_insert(method);
        known.private &= method.private;
        known.is_virtual &= method.is_virtual;
        [known.ty].into_iter().chain(field).try_for_each(|earlier| {
            self.unify(method.ty, earlier).map_err(|mismatch| {
                self.mismatch_error(
                    span,
                    format!("the method `{name}` does not have its expected type"),
                    &mismatch,
                )
            })
        })
    }

    fn add_variable(
        &mut self,
        signature: &mut ClassSignature,
        name: Symbol,
        variable: InstanceVariable,
        span: Span,
    ) -> Checked<()> {
        let known = signature.variables.entry(name).or_insert(variable);
        if known.mutable != variable.mutable {
            let was = if known.mutable { "mutable" } else { "immutable" };
            return Err(Diagnostic::error(
                span,
                format!("the instance variable `{name}` is {was}, and must stay so"),
            ));
        }
        known.is_virtual &= variable.is_virtual;
        self.unify(variable.ty, known.ty).map_err(|mismatch| {
            self.mismatch_error(
                span,
                format!("the instance variable `{name}` does not have its expected type"),
                &mismatch,
            )
        })
    }

    fn inherit(&mut self, signature: &mut ClassSignature, parent: &ClassType, span: Span) -> Checked<()> {
        let ClassType::Signature(parent) = parent.unnamed() else {
            return Err(Diagnostic::error(span, "a class must be given all its arguments to be inherited"));
        };
        self.unify(parent.self_type, signature.self_type).map_err(|mismatch| {
            self.mismatch_error(span, "the inherited methods do not fit the type of self", &mismatch)
        })?;
        parent
            .methods
            .iter()
            .try_for_each(|(&name, &method)| self.add_method(signature, name, method, span))?;
        parent
            .variables
            .iter()
            .try_for_each(|(&name, &variable)| self.add_variable(signature, name, variable, span))
    }

    /// Takes in the methods that only the type of self has, and checks that a concrete class has no
    /// virtual member.
    fn complete(&mut self, signature: &mut ClassSignature, is_virtual: bool, span: Span) -> Checked<()> {
        if let Type::Object(fields, _) = self.head(signature.self_type) {
            let row = self.types.methods(fields);
            signature.self_row = row.rest;
            for field in row.methods.iter().filter(|field| field.name != SELF_MARKER) {
                let implicit = Method { private: true, is_virtual: true, ty: field.ty };
                signature.methods.entry(field.name).or_insert(implicit).private &= field.present != Flag::YES;
            }
        }
        let methods = signature.methods.iter().filter(|method| method.1.is_virtual).map(|method| method.0);
        let variables =
            signature.variables.iter().filter(|variable| variable.1.is_virtual).map(|variable| variable.0);
        let undefined: Vec<String> = methods.chain(variables).map(|name| format!("`{name}`")).collect();
        if is_virtual || undefined.is_empty() {
            return Ok(());
        }
        Err(Diagnostic::error(
            span,
            format!("this is not a virtual class, but it does not define {}", undefined.join(", ")),
        ))
    }

    /// Hides the private methods of an object type, and with `finished` the marker of self too.
    fn hide_private_methods(&mut self, object: TypeId, finished: bool) {
        let Type::Object(fields, _) = self.head(object) else { return };
        for field in self.types.methods(fields).methods {
            if finished || field.name != SELF_MARKER {
                self.types.merge_flags(field.present, Flag::NO);
            }
        }
    }

    fn instance_class(&mut self, params: &[TypeId], ty: &ClassType) -> (Vec<TypeId>, ClassType) {
        let mut copies = Copies::default();
        let params = params.iter().map(|&param| self.instance_with(param, &mut copies)).collect();
        (params, ty.map(&mut |ty| self.instance_with(ty, &mut copies)))
    }

    /// The function type from a class's parameters to `result`.
    fn constructor_type(&mut self, ty: &ClassType, result: TypeId) -> TypeId {
        match ty.unnamed() {
            ClassType::Arrow(label, param, rest) => {
                let rest = self.constructor_type(rest, result);
                self.new_type(Type::Arrow(*label, *param, rest, Flag::YES))
            }
            _ => result,
        }
    }
}
