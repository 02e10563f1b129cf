//! `val` and `external`: what each external name stands for.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol, ast};

use super::has_attribute;
use crate::checker::{Checked, Checker};
use crate::path::{Ident, Path};
use crate::predef::Predef;
use crate::primitive::{CFunction, CType, Primitive};
use crate::signature::{Declaration, ExternalDecl, Recursion, SignatureItem, Value, ValueKind};
use crate::tree::{self, Argument, Expr, ExprKind, ItemKind, Pattern, PatternKind};
use crate::types::{Flag, Label, Type, TypeId};

/// The written parameter types, then the result type.
fn written_parts(mut ty: &ast::Type) -> Vec<&ast::Type> {
    let mut parts = Vec::new();
    loop {
        match &ty.kind {
            ast::TypeKind::Poly(_, body) => ty = body,
            ast::TypeKind::Arrow(_, param, result) => {
                parts.push(&**param);
                ty = result;
            }
            _ => break,
        }
    }
    parts.push(ty);
    parts
}

impl Checker {
    /// Checks a `val` or an `external`, and adds it to the environment.
    pub(crate) fn value_description(&mut self, source: &ast::ValueDescription) -> Checked<SignatureItem> {
        let ty = self.type_scheme(&source.ty)?;
        let kind = match source.primitive.is_empty() {
            true => ValueKind::Regular,
            false => ValueKind::External(Rc::new(self.external(source, ty)?)),
        };
        let kind = Declaration::Value(Value { ty, kind, span: source.name.span });
        let item = SignatureItem { ident: Ident::new(source.name.value), kind, recursion: Recursion::Not };
        self.env.add_item(&item);
        Ok(item)
    }

    fn external(&mut self, source: &ast::ValueDescription, ty: TypeId) -> Checked<ExternalDecl> {
        let (name, arity) = (&source.primitive[0], written_parts(&source.ty).len() - 1);
        let primitive = if name.starts_with('%') {
            Primitive::from_name(name)
                .unwrap_or_else(|| Primitive::Unsupported(format!("the primitive `{name}`")))
        } else if arity == 0 {
            return Err(Diagnostic::error(source.ty.span, "an external must have a function type"));
        } else {
            self.c_function(source, ty)?.map(Primitive::C).unwrap_or_else(|| {
                Primitive::Unsupported(format!(
                    "the C function `{name}`, which takes OCaml's `value`s (only a function whose arguments and \
                     result are all `[@unboxed]`, `[@untagged]` or `unit` can be called)"
                ))
            })
        };
        if let Some(wanted) = primitive.arity().filter(|&wanted| wanted != arity) {
            let message =
                format!("the primitive `{name}` takes {wanted} arguments, but this type has {arity}");
            return Err(Diagnostic::error(source.ty.span, message));
        }
        let mut attributes = vec!["unboxed", "untagged", "noalloc"];
        attributes.retain(|name| has_attribute(&source.attributes, name));
        Ok(ExternalDecl { names: source.primitive.clone(), attributes, arity, primitive })
    }

    /// The first `count` parameter types of a function type, then what remains.
    fn split_arrows(&mut self, mut ty: TypeId, count: usize) -> Option<Vec<TypeId>> {
        let mut parts = Vec::new();
        for _ in 0..count {
            let head = self.expand_head(ty);
            let &Type::Arrow(_, param, result, _) = self.types.get(head) else { return None };
            parts.push(param);
            ty = result;
        }
        parts.push(ty);
        Some(parts)
    }

    /// The C function to call, if it needs nothing of OCaml's runtime.
    fn c_function(&mut self, source: &ast::ValueDescription, ty: TypeId) -> Checked<Option<CFunction>> {
        let written = written_parts(&source.ty);
        let Some(types) = self.split_arrows(ty, written.len() - 1) else { return Ok(None) };
        let mut names = source.primitive.iter().filter(|name| *name != "noalloc");
        let (byte, native, floats) = (names.next(), names.next(), names.any(|name| name == "float"));
        let mut crossing = Vec::new();
        for (written, ty) in written.into_iter().zip(types) {
            let marked =
                |name| has_attribute(&written.attributes, name) || has_attribute(&source.attributes, name);
            let head = self.expand_head_opt(ty);
            let predefined = match self.types.get(head) {
                Type::Constr(path, _) => Predef::of(path),
                _ => None,
            };
            let refuse = |what| Err(Diagnostic::error(written.span, what));
            crossing.push(match predefined {
                _ if marked("untagged") && !self.has_immediate_values(ty) => {
                    return refuse("only `int` and other immediate types can be untagged");
                }
                _ if marked("untagged") => Some(CType::Long),
                Some(Predef::Float) if marked("unboxed") || floats => Some(CType::Double),
                Some(Predef::Int32) if marked("unboxed") => Some(CType::Int32),
                Some(Predef::Int64) if marked("unboxed") => Some(CType::Int64),
                Some(Predef::Nativeint) if marked("unboxed") => Some(CType::Native),
                _ if marked("unboxed") => {
                    return refuse("only `float`, `int32`, `int64` and `nativeint` can be unboxed");
                }
                Some(Predef::Unit) => Some(CType::Void),
                _ => None,
            });
        }
        let raw = crossing.iter().any(|ty| ty.is_some_and(|ty| ty != CType::Void));
        if raw && native.is_none() {
            let message =
                "an external with `[@unboxed]` or `[@untagged]` needs a second name, for native code";
            return Err(Diagnostic::error(source.span, message));
        }
        let Some(symbol) = native.or(byte).filter(|symbol| !symbol.starts_with("caml_")) else {
            return Ok(None);
        };
        let Some(mut params) = crossing.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        Ok(params.pop().map(|result| CFunction { symbol: symbol.clone(), params, result }))
    }

    /// The items that define an external. One of OCaml's own C primitives becomes a call to the library.
    pub(crate) fn external_items(
        &mut self,
        ident: Ident,
        ty: TypeId,
        decl: &ExternalDecl,
        span: Span,
    ) -> Vec<ItemKind> {
        // A `%loc_` primitive is replaced where it is named, but a signature may pass it on as a value.
        if decl.arity == 0
            && let Some(place) = self.location_primitive(decl, ty, span)
        {
            let bindings = vec![crate::infer::monomorphic_binding(ident, place, false)];
            return vec![ItemKind::Let(tree::Bindings { recursive: false, bindings })];
        }
        if let Some((path, scheme)) = self.library_primitive(decl, span)
            && let Some(items) = self.forward(ident, ty, decl.arity, (path, scheme), span)
        {
            return items;
        }
        vec![ItemKind::External(tree::External {
            ident,
            ty,
            arity: decl.arity,
            primitive: decl.primitive.clone(),
        })]
    }

    fn library_primitive(&mut self, decl: &ExternalDecl, span: Span) -> Option<(Path, TypeId)> {
        let name = &decl.names[0];
        let name = name.strip_prefix('%').or(name.starts_with("caml_").then_some(name))?;
        if !matches!(decl.primitive, Primitive::Unsupported(_)) || self.units.in_library() {
            return None;
        }
        let path = self.library_path(&["CamlinternalExternals"], span).ok()?.dot(Symbol::intern(name));
        let scheme = self.find_value(&path)?.ty;
        Some((path, scheme))
    }

    /// `let ident x y = cast (target (cast x) (cast y))`, since the declared types need not be the library's.
    fn forward(
        &mut self,
        ident: Ident,
        ty: TypeId,
        arity: usize,
        target: (Path, TypeId),
        span: Span,
    ) -> Option<Vec<ItemKind>> {
        let cast = Ident::new(Symbol::intern("cast"));
        let (ours, theirs) = self.deeper(|c| (c.instance(ty), c.instance(target.1)));
        let (our_parts, their_parts) = (self.split_arrows(ours, arity)?, self.split_arrows(theirs, arity)?);
        for (&our, &their) in our_parts.iter().zip(&their_parts) {
            let variables = self.free_variables(&[ours]);
            let snapshot = self.types.snapshot();
            // What cannot be unified without narrowing the declared type is left to the cast.
            let unified = self.unify(their, our).is_ok() && variables.iter().all(|&v| self.types.is_var(v));
            if unified && self.free_variables(&[ours]).len() == variables.len() {
                self.types.commit(snapshot);
            } else {
                self.types.rollback(snapshot);
            }
        }
        for variable in self.free_variables(&[theirs]) {
            if !self.occurs_in(variable, ours) {
                let unit = self.predef_type(Predef::Unit, &[]);
                self.types.link(variable, unit);
            }
        }
        self.generalize(ours);
        self.generalize(theirs);
        let (from, to) = (self.generic(Type::Var(None)), self.generic(Type::Var(None)));
        let mut arrow = |from, to| self.generic(Type::Arrow(Label::None, from, to, Flag::YES));
        let cast_type = arrow(from, to);
        let mut convert = |expr: Expr, ty| {
            let function = Expr { kind: ExprKind::Value(cast.into()), ty: arrow(expr.ty, ty), span };
            Expr { kind: ExprKind::Apply(Box::new(function), vec![Argument::Given(expr)]), ty, span }
        };
        let (mut params, mut args) = (Vec::new(), Vec::new());
        for (&ty, &their) in our_parts[..arity].iter().zip(&their_parts) {
            let name = Ident::new(Symbol::intern("x"));
            params.push(tree::Param {
                ty,
                pattern: Pattern { kind: PatternKind::Var(name), ty, span },
                default: None,
            });
            args.push(Argument::Given(convert(Expr { kind: ExprKind::Value(name.into()), ty, span }, their)));
        }
        let mut expr = Expr { kind: ExprKind::Value(target.0), ty: theirs, span };
        if arity > 0 {
            expr = Expr { kind: ExprKind::Apply(Box::new(expr), args), ty: their_parts[arity], span };
        }
        expr = convert(expr, our_parts[arity]);
        if arity > 0 {
            let function = tree::Function { params, body: tree::FunctionBody::Expr(expr) };
            expr = Expr { kind: ExprKind::Function(Box::new(function)), ty: ours, span };
        }
        let binding = tree::Binding {
            pattern: Pattern { kind: PatternKind::Var(ident), ty: ours, span },
            expr,
            generality: tree::Generality { variables: self.free_variables(&[ours]), expansive: arity == 0 },
            inline: tree::Inline::Always,
            span,
        };
        Some(vec![
            ItemKind::External(tree::External {
                ident: cast,
                ty: cast_type,
                arity: 1,
                primitive: Primitive::Identity,
            }),
            ItemKind::Let(tree::Bindings { recursive: false, bindings: vec![binding] }),
        ])
    }
}
