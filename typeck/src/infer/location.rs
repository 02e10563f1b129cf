//! `__LOC__`, `__POS_OF__` and the other primitives whose value is their own place in the source.

use std::rc::Rc;

use mlcc_frontend::Span;

use super::expr::type_of_constant;
use super::local::{lambda, variable};
use crate::checker::Checker;
use crate::path::Ident;
use crate::signature::ExternalDecl;
use crate::tree::{Constant, Expr, ExprKind};
use crate::types::{Type, TypeId};

impl Checker {
    /// What a use of the external stands for, if it is a `%loc_` primitive of type `ty`.
    pub(super) fn location_primitive(
        &mut self,
        external: &ExternalDecl,
        ty: TypeId,
        span: Span,
    ) -> Option<Expr> {
        let kind = external.names[0].strip_prefix("%loc_")?;
        if external.arity == 0 {
            return self.location(kind, span).filter(|place| self.unify(place.ty, ty).is_ok());
        }
        let Type::Arrow(_, param, result, _) = self.head(ty) else { return None };
        let place = self.location(kind, self.inference.context.call_around(span))?;
        let (x, pair) =
            (Ident::new("x".into()), self.new_type(Type::Tuple([place.ty, param].into_iter().collect())));
        self.unify(pair, result).ok()?;
        let body = Expr { kind: ExprKind::Tuple(vec![place, variable(x, param, span)]), ty: result, span };
        Some(lambda(&[(x, param)], body, ty))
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
            "MODULE" => vec![text(self.units.current_name().as_str())],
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
        let mut names = self.inference.context.scope_names();
        names.dedup_by(|inner, outer| inner == outer && *inner == "(fun)");
        let module = self.inference.module_path.as_deref().unwrap_or(self.units.current_name().as_str());
        [module].into_iter().chain(names).filter(|name| !name.is_empty()).collect::<Vec<_>>().join(".")
    }
}
