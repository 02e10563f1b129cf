//! What names mean at the toplevel, for tools that do their own inference.

use std::rc::Rc;

use mlcc_frontend::Diagnostic;
use mlcc_frontend::ast::LongName;

use super::Session;
use crate::path::Path;
use crate::signature::{Constructor, Field, TypeDecl, Value};

/// Each needs the toplevel to be open: see [`Session::scope`]. Lists have the newest meaning first.
impl Session {
    pub fn value_named(&mut self, name: &LongName) -> Result<(Path, Value), Diagnostic> {
        self.checker.lookup_value(&name.value, name.span)
    }

    pub fn type_named(&mut self, name: &LongName) -> Result<(Path, Rc<TypeDecl>), Diagnostic> {
        self.checker.lookup_type(&name.value, name.span)
    }

    pub fn constructors_named(&mut self, name: &LongName) -> Result<Vec<Rc<Constructor>>, Diagnostic> {
        self.checker.lookup_constructors(&name.value, name.span)
    }

    pub fn fields_named(&mut self, name: &LongName) -> Result<Vec<Rc<Field>>, Diagnostic> {
        self.checker.lookup_fields(&name.value, name.span)
    }
}
