//! Expressions that can be an argument without parentheses, and assignment to them.

use super::expr::{call, expr, path_expr, variable};
use super::name::{builtin, index_closer, index_operator, operator_name, qualify, unqualified};
use super::{Parser, Result};
use crate::Span;
use crate::ast::{Expr, ExprKind, Located, LongIdent, LongName, ModuleExpr, ModuleExprKind, Name};
use crate::lexer::Tok;

/// Where a simple expression stands, which decides what may extend it.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// It starts an expression, so `<-` may follow.
    Head,
    Argument,
    /// It is the right operand of a `#` operator, and takes only dots.
    AfterHash,
}

impl Parser<'_> {
    pub(super) fn at_simple_expr(&self) -> bool {
        self.at_extension()
            || matches!(
                self.peek(),
                Tok::Lower(_)
                    | Tok::Upper(_)
                    | Tok::Constant(_)
                    | Tok::LParen
                    | Tok::LBracket
                    | Tok::LArray
                    | Tok::LBrace
                    | Tok::LOverride
                    | Tok::Bang
                    | Tok::Prefix(_)
                    | Tok::Backquote
                    | Tok::True
                    | Tok::False
                    | Tok::Begin
                    | Tok::New
                    | Tok::Object
            )
    }

    pub(super) fn simple_expr(&mut self) -> Result<Expr> {
        self.with_suffixes(Place::Argument)
    }

    pub(super) fn simple_expr_or_assignment(&mut self) -> Result<Expr> {
        if let (Tok::Lower(value), Tok::LeftArrow) = (self.peek(), self.peek_at(1)) {
            let name = Located { value, span: self.bump() };
            self.bump();
            let kind = ExprKind::SetInstanceVariable(name, Box::new(self.expr()?));
            return Ok(self.finish(kind, name.span));
        }
        self.with_suffixes(Place::Head)
    }

    fn with_suffixes(&mut self, place: Place) -> Result<Expr> {
        let mut subject = self.atom()?;
        loop {
            match self.peek() {
                Tok::Dot | Tok::DotOperator(_) => {}
                Tok::Hash | Tok::HashOperator(_) if place != Place::AfterHash => {}
                _ => return Ok(subject),
            }
            let start = subject.span;
            self.deepen()?;
            let kind = self.suffix(subject, place)?;
            subject = self.finish(kind, start);
        }
    }

    fn suffix(&mut self, subject: Expr, place: Place) -> Result<ExprKind> {
        if self.eat(Tok::Hash) {
            return Ok(ExprKind::Send(Box::new(subject), self.lower("a method name")?));
        }
        if let Tok::HashOperator(value) = self.peek() {
            let operator = variable(Located { value, span: self.bump() });
            return Ok(call(operator, [subject, self.with_suffixes(Place::AfterHash)?]));
        }
        if !self.eat(Tok::Dot) {
            return self.user_index(subject, None, place);
        }
        if let Some(closer) = index_closer(self.peek()) {
            return self.builtin_index(subject, closer, place);
        }
        let start = self.here();
        let prefix = self.module_prefix()?;
        if let (Tok::Upper(last), Tok::DotOperator(_)) = (self.peek(), self.peek_at(1)) {
            self.bump();
            return self.user_index(subject, Some(qualify(prefix, last)), place);
        }
        let name = self.lower("a field name")?;
        let field = self.located(qualify(prefix, name.value), start);
        Ok(match self.assigned(place)? {
            Some(value) => ExprKind::SetField(Box::new(subject), field, Box::new(value)),
            None => ExprKind::Field(Box::new(subject), field),
        })
    }

    fn assigned(&mut self, place: Place) -> Result<Option<Expr>> {
        if place == Place::Head { self.after(Tok::LeftArrow, Self::expr) } else { Ok(None) }
    }

    /// `a.(i)`, `s.[i]` or `b.{i, j}`.
    fn builtin_index(&mut self, subject: Expr, closer: Tok, place: Place) -> Result<ExprKind> {
        let opener = self.bump();
        let index = self.sequence()?;
        self.close(closer, opener)?;
        let span = self.since(subject.span);
        let bigarray = |name: &str| qualify(Some(LongIdent::Ident("Bigarray".into())), name.into());
        let (module, indices) = match (closer, index) {
            (Tok::RParen, index) => (LongIdent::Ident("Array".into()), vec![index]),
            (Tok::RBracket, index) => (LongIdent::Ident("String".into()), vec![index]),
            (_, Expr { kind: ExprKind::Tuple(indices), span, .. }) => match indices.len() {
                2 => (bigarray("Array2"), indices),
                3 => (bigarray("Array3"), indices),
                _ => (bigarray("Genarray"), vec![expr(ExprKind::Array(indices), span)]),
            },
            (_, index) => (bigarray("Array1"), vec![index]),
        };
        let value = self.assigned(place)?;
        let name = if value.is_some() { "set" } else { "get" };
        let function = path_expr(Located { value: qualify(Some(module), name.into()), span });
        Ok(call(function, std::iter::once(subject).chain(indices).chain(value)))
    }

    /// `a.%(i)` or `a.M.%{i; j}`.
    fn user_index(&mut self, subject: Expr, module: Option<LongIdent>, place: Place) -> Result<ExprKind> {
        let Tok::DotOperator(operator) = self.peek() else {
            return Err(self.expected("an indexing operator"));
        };
        let start = self.bump();
        let bracket = self.peek();
        let closer = index_closer(bracket).ok_or_else(|| self.expected("`(`, `[` or `{`"))?;
        let opener = self.bump();
        if self.is(closer) {
            return Err(self.expected("an index"));
        }
        let mut indices = self.delimited(opener, closer, Self::expr)?;
        let (span, many) = (self.since(start), indices.len() > 1);
        if many {
            indices = vec![self.finish(ExprKind::Array(indices), opener)];
        }
        let value = self.assigned(place)?;
        let name = index_operator(operator, bracket, many, value.is_some());
        let function = path_expr(Located { value: qualify(module, name), span });
        Ok(call(function, std::iter::once(subject).chain(indices).chain(value)))
    }

    fn atom(&mut self) -> Result<Expr> {
        if let Some(name) = self.optional_value_name() {
            return Ok(variable(name));
        }
        let start = self.here();
        let kind = match self.peek() {
            Tok::Constant(index) => {
                self.bump();
                ExprKind::Constant(self.constants[index as usize].clone())
            }
            Tok::Upper(_) if self.peek_at(1) == Tok::Dot => return self.qualified(),
            _ if let Some(name) = self.optional_constructor_name() => {
                ExprKind::Construct(unqualified(name), None)
            }
            Tok::LParen => return self.parenthesized(),
            Tok::Begin | Tok::New | Tok::Object => return self.keyword_atom(),
            _ => self.bracketed_or_prefixed()?,
        };
        Ok(self.finish(kind, start))
    }

    fn bracketed_or_prefixed(&mut self) -> Result<ExprKind> {
        let opener = self.here();
        Ok(match self.peek() {
            token @ (Tok::Bang | Tok::Prefix(_)) if let Some(value) = operator_name(token) => {
                let operator = variable(Located { value, span: self.bump() });
                call(operator, [self.nested(Self::atom)?])
            }
            Tok::Backquote => ExprKind::Variant(self.tag()?.value, None),
            _ if self.eat(Tok::LBracket) => {
                ExprKind::List { items: self.delimited(opener, Tok::RBracket, Self::expr)?, tail: None }
            }
            _ if self.eat(Tok::LArray) => ExprKind::Array(self.delimited(opener, Tok::RArray, Self::expr)?),
            _ if self.eat(Tok::LOverride) => {
                ExprKind::Override(self.delimited(opener, Tok::ROverride, Self::overridden_variable)?)
            }
            _ if self.eat(Tok::LBrace) => self.nested(|parser| parser.record(opener))?,
            _ if self.at_extension() => ExprKind::Extension(self.extension()?),
            _ => return Err(self.expected("an expression")),
        })
    }

    /// `M.x`, `M.C`, or a local open such as `M.(e)` or `M.[e]`.
    fn qualified(&mut self) -> Result<Expr> {
        let start = self.here();
        let prefix = self.module_prefix()?;
        let module_span = Span { end: self.tokens[self.at - 2].end, ..start };
        if let Some(name) = self.optional_value_name() {
            return Ok(path_expr(self.located(qualify(prefix, name.value), start)));
        }
        if matches!((self.peek(), self.peek_at(1)), (Tok::Upper(_), _) | (Tok::LParen, Tok::ColonColon)) {
            let name = self.constructor_name()?;
            let path = self.located(qualify(prefix, name.value), start);
            return Ok(self.finish(ExprKind::Construct(path, None), start));
        }
        let (Some(value), Tok::LParen | Tok::LBracket | Tok::LArray | Tok::LBrace | Tok::LOverride) =
            (prefix, self.peek())
        else {
            return Err(self.expected("a name or a bracket after `.`"));
        };
        let kind = ModuleExprKind::Ident(Located { value, span: module_span });
        let mut open = self.open(
            ModuleExpr { kind, span: module_span, attributes: Vec::new() },
            false,
            Vec::new(),
            start,
        );
        open.span = module_span;
        let body = self.nested(Self::atom)?;
        Ok(self.finish(ExprKind::Open(open, Box::new(body)), start))
    }

    fn parenthesized(&mut self) -> Result<Expr> {
        let opener = self.bump();
        if self.eat(Tok::Module) {
            return self.packed_module(opener);
        }
        let mut inner = self.sequence()?;
        if let Some(constraint) = self.type_constraint()? {
            inner = expr(constraint.around(inner), opener);
        }
        self.close(Tok::RParen, opener)?;
        Ok(self.enclosed(inner, opener))
    }

    /// Widens an expression over its brackets, unless its place is the one `Assert_failure` shows.
    fn enclosed(&self, mut inner: Expr, opener: Span) -> Expr {
        if !matches!(inner.kind, ExprKind::Assert(_)) {
            inner.span = self.since(opener);
        }
        inner
    }

    fn packed_module(&mut self, opener: Span) -> Result<Expr> {
        let decorations = self.decorations()?;
        let mut kind = ExprKind::Pack(Box::new(self.module_expr()?));
        let ty = self.after(Tok::Colon, Self::package_type)?;
        self.close(Tok::RParen, opener)?;
        if let Some(ty) = ty {
            kind = ExprKind::Constraint(Box::new(self.finish(kind, opener)), Box::new(ty));
        }
        Ok(decorations.apply(self.finish(kind, opener)))
    }

    /// `begin ... end`, `new c` or `object ... end`.
    fn keyword_atom(&mut self) -> Result<Expr> {
        let keyword = self.peek();
        let start = self.bump();
        let decorations = self.decorations()?;
        let inner = match keyword {
            Tok::New => expr(ExprKind::New(self.lower_path("a class name")?), start),
            Tok::Object => expr(ExprKind::Object(self.class_structure(start)?), start),
            _ if self.eat(Tok::End) => {
                expr(ExprKind::Construct(builtin("()", self.since(start)), None), start)
            }
            _ => {
                let body = self.sequence()?;
                self.close(Tok::End, start)?;
                body
            }
        };
        Ok(decorations.apply(Expr { span: self.since(start), ..inner }))
    }

    fn record(&mut self, opener: Span) -> Result<ExprKind> {
        let mut ahead = 0;
        while let (Tok::Upper(_), Tok::Dot) = (self.peek_at(ahead), self.peek_at(ahead + 1)) {
            ahead += 2;
        }
        let at_field = matches!(self.peek_at(ahead), Tok::Lower(_))
            && matches!(
                self.peek_at(ahead + 1),
                Tok::Equal | Tok::Semi | Tok::Colon | Tok::ColonGreater | Tok::RBrace
            );
        let mut base = None;
        if !at_field && self.at_simple_expr() {
            base = Some(Box::new(self.simple_expr()?));
            if !self.eat(Tok::With) {
                return Err(self.expected("`=` or `with`").with_related(opener, "in this record"));
            }
        }
        if self.is(Tok::RBrace) {
            return Err(self.expected("a field name"));
        }
        Ok(ExprKind::Record { fields: self.delimited(opener, Tok::RBrace, Self::record_field)?, base })
    }

    fn record_field(&mut self) -> Result<(LongName, Expr)> {
        let field = self.lower_path("a field name")?;
        let constraint = self.type_constraint()?;
        let punned = Located { value: field.value.last(), span: field.span };
        let mut value = self.after(Tok::Equal, Self::expr)?.unwrap_or_else(|| variable(punned));
        if let Some(constraint) = constraint {
            value = self.finish(constraint.around(value), field.span);
        }
        Ok((field, value))
    }

    fn overridden_variable(&mut self) -> Result<(Name, Expr)> {
        let name = self.lower("an instance variable")?;
        Ok((name, self.after(Tok::Equal, Self::expr)?.unwrap_or_else(|| variable(name))))
    }
}
