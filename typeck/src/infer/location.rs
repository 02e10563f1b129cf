//! `__LOC__`, `__POS_OF__` and the other primitives whose value is their own place in the source.

use std::rc::Rc;

use mlcc_frontend::{Span, Symbol, ast};

use super::expr::type_of_constant;
use super::local::{lambda, variable};
use crate::checker::Checker;
use crate::path::Ident;
use crate::signature::ExternalDecl;
use crate::tree::{Constant, Expr, ExprKind};
use crate::types::{Type, TypeId};

/// Something that the expression being checked is inside.
pub(crate) enum Enclosing {
    Definition {
        name: ast::Name,
        recursive: bool,
        value: Span,
    },
    Function(Span),
    /// A local module, and the name of the structure around it.
    Module(Symbol, Option<Rc<str>>),
    Class(Symbol),
    /// With the span of its body.
    Method(Symbol, Span),
}

impl Checker {
    /// What a use of the external stands for, if it is a `%loc_` primitive of type `ty`.
    pub(crate) fn location_primitive(
        &mut self,
        external: &ExternalDecl,
        ty: TypeId,
        span: Span,
    ) -> Option<Expr> {
        let kind = external.names[0].strip_prefix("%loc_")?;
        let call = self.inference.last_call.filter(|call| call.0 == span).map_or(span, |call| call.1);
        if external.arity == 0 {
            return self.location(kind, call).filter(|place| self.unify(place.ty, ty).is_ok());
        }
        let Type::Arrow(_, param, result, _) = self.head(ty) else { return None };
        let place = self.location(kind, call)?;
        let (x, pair) =
            (Ident::new("x".into()), self.new_type(Type::Tuple([place.ty, param].into_iter().collect())));
        self.unify(pair, result).ok()?;
        let body = Expr { kind: ExprKind::Tuple(vec![place, variable(x, param, span)]), ty: result, span };
        Some(lambda(&[(x, param)], body, ty))
    }

    /// The parentheses around a name are part of its place.
    pub(super) fn note_parentheses(&mut self, name: Span, whole: Span) {
        if name != whole {
            let call = self.inference.last_call.filter(|call| call.0 == whole);
            self.inference.last_call = Some((name, call.map_or(whole, |call| call.1)));
        }
    }

    fn location(&mut self, kind: &str, span: Span) -> Option<Expr> {
        let sources = self.sources.clone();
        let start = sources.start(span);
        let (line, first, last) = (start.line, start.column, start.column + (span.end - span.start));
        let text = |text: &str| Constant::String(Rc::from(text.as_bytes()));
        let number = |number: u32| Constant::Int(number.into());
        let constants = match kind {
            "FILE" => vec![text(start.file)],
            "LINE" => vec![number(line)],
            "MODULE" => vec![text(&self.units.long_names().0)],
            "FUNCTION" => vec![text(&self.enclosing_function())],
            "LOC" => vec![text(&format!("File {:?}, line {line}, characters {first}-{last}", start.file))],
            "POS" => vec![text(start.file), number(line), number(first), number(last)],
            _ => return None,
        };
        let literal = |constant| Expr {
            ty: self.predef_type(type_of_constant(&constant), &[]),
            kind: ExprKind::Constant(constant),
            span,
        };
        let mut parts: Vec<Expr> = constants.into_iter().map(literal).collect();
        if parts.len() == 1 {
            return parts.pop();
        }
        let ty = self.new_type(Type::Tuple(parts.iter().map(|part| part.ty).collect()));
        Some(Expr { kind: ExprKind::Tuple(parts), ty, span })
    }

    /// The path of the enclosing module, definition and functions, such as `Main.f.(fun)`.
    fn enclosing_function(&self) -> String {
        let enclosing = &self.inference.enclosing;
        let outermost = enclosing.iter().find_map(|scope| match scope {
            Enclosing::Module(_, outer) => Some(outer),
            _ => None,
        });
        let module = outermost.unwrap_or(&self.inference.module_path).as_deref();
        let parts = module.unwrap_or(self.units.current_name().as_str()).split('.');
        let mut path = parts.filter_map(|part| part.split('(').next()).collect::<Vec<_>>().join(".");
        let (unit, printed) = self.units.long_names();
        if let Some(rest) = path.strip_prefix(&printed) {
            path = unit + rest;
        }
        for (index, scope) in enclosing.iter().enumerate() {
            let is_item =
                |index: usize| matches!(enclosing[..index].last(), None | Some(Enclosing::Module(..)));
            let name = match (scope, enclosing[..index].last()) {
                (Enclosing::Definition { name, .. }, _) if is_item(index) => name.value,
                (Enclosing::Definition { .. }, _) => continue,
                (Enclosing::Module(name, _) | Enclosing::Class(name), _) => *name,
                (Enclosing::Method(name, _), _) => {
                    path += &format!("#{name}");
                    continue;
                }
                (Enclosing::Function(span), Some(Enclosing::Method(_, body))) if span == body => continue,
                (Enclosing::Function(span), Some(Enclosing::Definition { name, value, .. }))
                    if span == value =>
                {
                    if is_item(index - 1) {
                        continue;
                    } else {
                        name.value
                    }
                }
                (Enclosing::Function(_), _) if path.ends_with("(fun)") => continue,
                (Enclosing::Function(_), _) => "fun".into(),
            };
            let plain = name != "fun" && name.as_str().starts_with(|c: char| c.is_alphabetic() || c == '_');
            path += &if plain { format!(".{name}") } else { format!(".({name})") };
        }
        path.trim_start_matches('.').to_string()
    }

    pub(crate) fn within<T>(&mut self, enclosing: Enclosing, body: impl FnOnce(&mut Checker) -> T) -> T {
        self.inference.enclosing.push(enclosing);
        let result = body(self);
        if let Some(Enclosing::Module(_, outer)) = self.inference.enclosing.pop() {
            self.inference.module_path = outer;
        }
        result
    }
}
