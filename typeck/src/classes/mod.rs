//! Objects and classes.

use mlcc_frontend::{Diagnostic, Span, ast};

use crate::checker::{Checked, Checker};
use crate::path::Ident;
use crate::signature::{ClassType, SignatureItem};
use crate::tree::{Class, Expr};
use crate::types::TypeId;

#[derive(Default)]
pub(crate) struct Objects {
    mutable: Vec<Ident>,
}

impl Objects {
    pub(crate) fn is_mutable(&self, variable: Ident) -> bool {
        self.mutable.contains(&variable)
    }
}

fn unsupported<T>(span: Span) -> Checked<T> {
    Err(Diagnostic::error(span, "objects and classes are not supported"))
}

impl Checker {
    pub(crate) fn object_expression(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        unsupported(expr.span)
    }

    pub(crate) fn defer_self_coercion(&mut self, _: &Expr, _: TypeId, _: Span) -> bool {
        false
    }

    pub(crate) fn class_declarations(
        &mut self,
        classes: &[ast::ClassDeclaration],
    ) -> Checked<(Vec<SignatureItem>, Vec<Class>)> {
        unsupported(classes[0].span)
    }

    pub(crate) fn class_descriptions(
        &mut self,
        classes: &[ast::ClassDescription],
    ) -> Checked<Vec<SignatureItem>> {
        unsupported(classes[0].span)
    }

    pub(crate) fn class_type_declarations(
        &mut self,
        classes: &[ast::ClassDescription],
    ) -> Checked<Vec<SignatureItem>> {
        unsupported(classes[0].span)
    }

    pub(crate) fn match_class_declarations(
        &mut self,
        _: &[TypeId],
        _: &ClassType,
        _: &[TypeId],
        _: &ClassType,
    ) -> Result<(), String> {
        Err("classes are not supported".into())
    }

    pub(crate) fn match_class_types(&mut self, _: &ClassType, _: &ClassType) -> Result<(), String> {
        Err("classes are not supported".into())
    }
}
