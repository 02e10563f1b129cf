//! The expressions that use objects: method calls, `new`, assignment and copying.

use mlcc_frontend::ast::{self, ExprKind as Syntax, LongIdent};
use mlcc_frontend::{Diagnostic, Span, Symbol};

use crate::checker::{Checked, Checker};
use crate::env::spelling_hint;
use crate::path::{Ident, Path};
use crate::predef::Predef;
use crate::signature::{Method, ValueKind};
use crate::tree::{Expr, ExprKind};
use crate::types::{Args, Cause, Flag, Type, TypeId};

fn no_method(owner: &str, name: ast::Name, known: impl Iterator<Item = Symbol>) -> Diagnostic {
    let mut error = Diagnostic::error(name.span, format!("{owner} has no method `{}`", name.value));
    error.help.extend(spelling_hint(name.value, known));
    error
}

impl Checker {
    pub(crate) fn object_expression(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let span = expr.span;
        match &expr.kind {
            Syntax::Object(body) => self.immediate_object(body, span),
            Syntax::Send(object, name) => self.send(object, *name, span),
            Syntax::New(name) => {
                let (path, class) = self.lookup_class(&name.value, name.span)?;
                let message = format!("the class `{}` is virtual, so it has no instances", name.value);
                let constructor = class.constructor.ok_or_else(|| Diagnostic::error(span, message))?;
                let ty = self.caused_by(span, Cause::Expression, |c| c.instance(constructor));
                Ok(Expr { kind: ExprKind::New(path), ty, span })
            }
            Syntax::SetInstanceVariable(name, value) => self.assign(*name, value, span),
            Syntax::Override(values) => self.copy_of_self(values, span),
            _ => Err(Diagnostic::error(span, "this is not an expression")),
        }
    }

    /// An instance of a method's type. A method of unknown type becomes monomorphic.
    pub(super) fn method_instance(&mut self, declared: TypeId) -> TypeId {
        if self.types.is_var(declared) {
            let level = self.types.level(declared);
            let body = self.types.add(level, Type::Var(None));
            let polytype = self.types.add(level, Type::Poly(body, Args::new()));
            self.types.link(declared, polytype);
        }
        self.instance_poly(declared, false).0
    }

    /// What kind of value an expression names, if it is a plain variable.
    fn variable_kind(&mut self, expr: &ast::Expr) -> Option<(Ident, ValueKind)> {
        let Syntax::Ident(name @ ast::LongName { value: LongIdent::Ident(_), .. }) = &expr.kind else {
            return None;
        };
        let (path, value) = self.lookup_value(&name.value, name.span).ok()?;
        Some((path.as_ident()?, value.kind))
    }

    fn send(&mut self, object: &ast::Expr, name: ast::Name, span: Span) -> Checked<Expr> {
        let (method, kind) = (name.value, self.variable_kind(object));
        if let Some((ancestor, ValueKind::Ancestor { this, methods })) = kind {
            let found = methods.iter().find(|known| known.0 == method);
            let declared =
                found.ok_or_else(|| no_method("the inherited class", name, methods.iter().map(|m| m.0)))?.1;
            let ty = self.method_instance(declared);
            return Ok(Expr { kind: ExprKind::SendSuper { this, ancestor, method, declared }, ty, span });
        }
        let object = self.infer(object);
        let declared = match kind {
            Some((_, ValueKind::This { this })) => self.own_method(this, name)?,
            _ => self.public_method(&object, name, span)?,
        };
        let ty = self.method_instance(declared);
        Ok(Expr { kind: ExprKind::Send { object: Box::new(object), method, declared }, ty, span })
    }

    /// A method of self, which may be private. A virtual class need not have declared it.
    fn own_method(&mut self, this: Ident, name: ast::Name) -> Checked<TypeId> {
        let open = &self.inference.objects.open;
        let depth = open.iter().rposition(|object| object.this == this).unwrap_or_default();
        let mut signature = match open[depth].signature.methods.get(&name.value) {
            Some(method) => return Ok(method.ty),
            None if open[depth].is_virtual => open[depth].signature.clone(),
            None => {
                return Err(no_method("this object", name, open[depth].signature.methods.keys().copied()));
            }
        };
        let method = Method { private: true, is_virtual: true, ty: self.new_var() };
        self.add_method(&mut signature, name.value, method, name.span)?;
        self.inference.objects.open[depth].signature = signature;
        Ok(method.ty)
    }

    fn public_method(&mut self, object: &Expr, name: ast::Name, span: Span) -> Checked<TypeId> {
        let head = self.expand_head(object.ty);
        if self.types.is_var(head) {
            let level = self.types.level(head);
            let row = self.types.add(level, Type::Var(None));
            let open =
                self.caused_by(span, Cause::Expression, |c| c.types.add(level, Type::Object(row, None)));
            self.types.link(head, open);
        }
        if let Some(declared) = self.method_field(head, name.value, Flag::YES) {
            return Ok(declared);
        }
        let shown = self.show_type(object.ty);
        Err(match *self.types.get(head) {
            Type::Object(fields, _) => {
                no_method("this object", name, self.types.methods(fields).methods.iter().map(|m| m.name))
                    .with_related(object.span, format!("has type `{shown}`"))
            }
            _ => Diagnostic::error(
                object.span,
                format!("this expression has type `{shown}`, which is not an object"),
            ),
        })
    }

    fn assign(&mut self, name: ast::Name, value: &ast::Expr, span: Span) -> Checked<Expr> {
        let (path, variable) = self.lookup_value(&LongIdent::Ident(name.value), name.span)?;
        let error = |problem| Diagnostic::error(name.span, format!("`{}` {problem}", name.value));
        match (path, variable.kind) {
            (Path::Ident(ident), ValueKind::InstanceVariable { this, mutable: true }) => {
                let value = Box::new(self.expect(value, variable.ty));
                let kind = ExprKind::SetInstanceVariable { this, variable: ident, value };
                Ok(Expr { kind, ty: self.predef_type(Predef::Unit, &[]), span })
            }
            (_, ValueKind::InstanceVariable { .. }) => {
                Err(error("is not mutable").with_related(variable.span, "declared here, without `mutable`"))
            }
            (_, ValueKind::Unavailable(why)) => Err(error(why)),
            _ => Err(error("is not an instance variable").with_help("a reference is assigned with `:=`")),
        }
    }

    fn copy_of_self(&mut self, written: &[(ast::Name, ast::Expr)], span: Span) -> Checked<Expr> {
        let Some(object) = self.inference.objects.open.last() else {
            return Err(Diagnostic::error(span, "`{< ... >}` can be used only in methods and initialisers"));
        };
        let (this, ty) = (object.this, object.signature.self_type);
        let mut targets: Vec<(Ident, TypeId)> = Vec::new();
        for (name, _) in written {
            let problem = match object.variables.get(&name.value) {
                None => "is not an instance variable",
                Some(ident) if targets.iter().any(|target| target.0 == *ident) => "is given twice",
                Some(&ident) => {
                    targets.push((ident, object.signature.variables[&name.value].ty));
                    continue;
                }
            };
            return Err(Diagnostic::error(name.span, format!("`{}` {problem}", name.value)));
        }
        let values =
            targets.into_iter().zip(written).map(|((ident, ty), (_, value))| (ident, self.expect(value, ty)));
        Ok(Expr { kind: ExprKind::Override { this, values: values.collect() }, ty, span })
    }

    /// Whether this coerces self to the class being defined, which is checked once the class is known.
    pub(crate) fn defer_self_coercion(&mut self, inner: &Expr, target: TypeId, span: Span) -> bool {
        let (ExprKind::Value(path), Type::Constr(class, _)) = (&inner.kind, self.types.get(target).clone())
        else {
            return false;
        };
        let is_self = self.find_value(path).is_some_and(|value| matches!(value.kind, ValueKind::This { .. }));
        let current = self.inference.objects.self_coercions.last_mut();
        current.filter(|current| is_self && current.0 == class).map(|current| current.1.push(span)).is_some()
    }
}
