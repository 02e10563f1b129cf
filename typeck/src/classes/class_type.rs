//! Class type expressions.

use mlcc_frontend::ast::{self, ClassTypeFieldKind as Field, ClassTypeKind as Syntax};

use super::Definition;
use super::class_expr::named;
use crate::checker::{Checked, Checker};
use crate::infer::{Policy, unsupported_extension};
use crate::predef::Predef;
use crate::signature::{ClassSignature, ClassType, InstanceVariable, Method};
use crate::types::Label;

impl Checker {
    pub(super) fn class_type(
        &mut self,
        syntax: &ast::ClassType,
        definition: Definition,
    ) -> Checked<ClassType> {
        match &syntax.kind {
            Syntax::Constr(name, args) => {
                let (_, class) = self.lookup_class_type(&name.value, name.span)?;
                let (params, ty) =
                    self.applied_class(name, &class.path, (&class.params, &class.ty), args, definition)?;
                Ok(named(&class.path, &params, ty))
            }
            Syntax::Signature(body) => {
                let mut signature = self.class_signature(body, definition)?;
                self.complete(&mut signature, definition.is_virtual, syntax.span)?;
                Ok(ClassType::Signature(signature))
            }
            Syntax::Arrow(label, param, rest) => {
                let mut param = self.type_expression(param, Policy::Open)?;
                if matches!(label, Label::Optional(_)) {
                    param = self.predef_type(Predef::Option, &[param]);
                }
                Ok(ClassType::Arrow(*label, param, Box::new(self.class_type(rest, definition)?)))
            }
            Syntax::Open(open, body) => self.scoped(|c| {
                c.open_path(&open.module.value, open.module.span)?;
                c.class_type(body, definition)
            }),
            Syntax::Extension(extension) => Err(unsupported_extension(extension)),
        }
    }

    fn class_signature(
        &mut self,
        syntax: &ast::ClassSignature,
        definition: Definition,
    ) -> Checked<ClassSignature> {
        let mut signature = self.new_signature(definition);
        let this = self.type_expression(&syntax.this, Policy::Open)?;
        self.unify(this, signature.self_type).map_err(|mismatch| {
            self.mismatch_error(syntax.this.span, "this cannot be the type of self", &mismatch)
        })?;
        // A public method is general in the variables that nothing else in the class type names.
        let mut public = Vec::new();
        for field in &syntax.fields {
            match &field.kind {
                Field::Inherit(parent) => {
                    let parent = self.class_type(parent, Definition { is_virtual: true, ..definition })?;
                    self.inherit(&mut signature, &parent, field.span)?;
                }
                Field::Value { name, mutable, is_virtual, ty } => {
                    let ty = self.type_expression(ty, Policy::Open)?;
                    // Unlike a class, a class type may redeclare a variable in any way.
                    let is_virtual = *is_virtual
                        && signature.variables.get(&name.value).is_none_or(|known| known.is_virtual);
                    signature
                        .variables
                        .insert(name.value, InstanceVariable { mutable: *mutable, is_virtual, ty });
                }
                Field::Method { name, private: false, is_virtual, ty } => {
                    public.push((name, *is_virtual, ty))
                }
                Field::Method { name, private: true, is_virtual, ty } => {
                    let method =
                        Method { private: true, is_virtual: *is_virtual, ty: self.written_polytype(ty)? };
                    self.add_method(&mut signature, name.value, method, field.span)?;
                }
                Field::Constraint(left, right) => self.class_constraint(left, right, field.span)?,
                Field::Attribute(_) => {}
                Field::Extension(extension) => return Err(unsupported_extension(extension)),
            }
        }
        for (name, is_virtual, ty) in public {
            let method = Method { private: false, is_virtual, ty: self.method_type(ty)? };
            self.add_method(&mut signature, name.value, method, name.span)?;
        }
        Ok(signature)
    }
}
