//! Expressions: sequences, operators, applications and the forms that start with a keyword.

use super::attribute::{Decorations, expression_payload};
use super::name::{builtin, operator_name, unqualified};
use super::{Parser, Result};
use crate::ast::{
    ArgLabel, Case, Constant, Expr, ExprKind, Extension, Function, FunctionBody, Located, LongName, Name,
};
use crate::lexer::{Infix, Tok};
use crate::{Diagnostic, Span};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Assignment,
    Comma,
    Or,
    And,
    Comparison,
    Concatenation,
    Attribute,
    Cons,
    Sum,
    Product,
    Power,
    Sign,
}

/// The level of an infix token, and the level of its right operand.
fn infix_levels(token: Tok) -> Option<(Level, Level)> {
    Some(match token {
        Tok::ColonEqual => (Level::Assignment, Level::Assignment),
        Tok::Comma => (Level::Comma, Level::Or),
        Tok::Infix(Infix::Or, _) => (Level::Or, Level::Or),
        Tok::Infix(Infix::And, _) | Tok::Ampersand => (Level::And, Level::And),
        Tok::Infix(Infix::Comparison, _) | Tok::Equal | Tok::Less | Tok::Greater => {
            (Level::Comparison, Level::Concatenation)
        }
        Tok::Infix(Infix::Concatenation, _) => (Level::Concatenation, Level::Concatenation),
        Tok::LAttribute => (Level::Attribute, Level::Attribute),
        Tok::ColonColon => (Level::Cons, Level::Sum),
        Tok::Infix(Infix::Sum, _)
        | Tok::Plus
        | Tok::PlusDot
        | Tok::PlusEqual
        | Tok::Minus
        | Tok::MinusDot => (Level::Sum, Level::Product),
        Tok::Infix(Infix::Product, _) | Tok::Star | Tok::Percent => (Level::Product, Level::Power),
        Tok::Infix(Infix::Power, _) => (Level::Power, Level::Power),
        _ => return None,
    })
}

pub(super) fn expr(kind: ExprKind, span: Span) -> Expr {
    Expr { kind, span, attributes: Vec::new() }
}

pub(super) fn path_expr(path: LongName) -> Expr {
    let span = path.span;
    expr(ExprKind::Ident(path), span)
}

pub(super) fn variable(name: Name) -> Expr {
    path_expr(unqualified(name))
}

pub(super) fn call(function: Expr, arguments: impl IntoIterator<Item = Expr>) -> ExprKind {
    ExprKind::Apply(
        Box::new(function),
        arguments.into_iter().map(|argument| (ArgLabel::None, argument)).collect(),
    )
}

/// The literal that `sign` makes of `constant`, if they go together.
pub(super) fn signed(sign: Tok, constant: &Constant) -> Option<Constant> {
    Some(match (sign, constant) {
        (_, Constant::Char(_) | Constant::String(_)) => return None,
        (Tok::Minus | Tok::MinusDot, Constant::Float(value)) => Constant::Float(-value),
        (Tok::Minus, Constant::Int(value)) => Constant::Int(value.wrapping_neg() << 1 >> 1),
        (Tok::Minus, Constant::Int32(value)) => Constant::Int32(value.wrapping_neg()),
        (Tok::Minus, Constant::Int64(value)) => Constant::Int64(value.wrapping_neg()),
        (Tok::Minus, Constant::NativeInt(value)) => Constant::NativeInt(value.wrapping_neg()),
        (Tok::Plus | Tok::Minus, _) | (Tok::PlusDot, Constant::Float(_)) => constant.clone(),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn finish(&self, kind: ExprKind, start: Span) -> Expr {
        expr(kind, self.since(start))
    }

    pub(super) fn at_expr(&self) -> bool {
        self.at_simple_expr()
            || matches!(
                self.peek(),
                Tok::Let
                    | Tok::LetOperator(_)
                    | Tok::Fun
                    | Tok::Function
                    | Tok::Match
                    | Tok::Try
                    | Tok::If
                    | Tok::While
                    | Tok::For
                    | Tok::Assert
                    | Tok::Lazy
                    | Tok::Minus
                    | Tok::MinusDot
                    | Tok::Plus
                    | Tok::PlusDot
            )
    }

    /// `a; b; c`
    pub(super) fn sequence(&mut self) -> Result<Expr> {
        let first = self.expr()?;
        if self.is(Tok::Semi) { self.rest_of_sequence(first) } else { Ok(first) }
    }

    fn rest_of_sequence(&mut self, first: Expr) -> Result<Expr> {
        let start = first.span;
        let mut items = vec![first];
        while self.eat(Tok::Semi) {
            if let Some(name) = self.after(Tok::Percent, Self::attribute_name)? {
                items.push(self.nested(Self::sequence)?);
                let payload = expression_payload(self.finish(ExprKind::Sequence(items), start));
                return Ok(self.finish(ExprKind::Extension(Box::new(Extension { name, payload })), start));
            }
            if !self.at_expr() {
                break;
            }
            items.push(self.expr()?);
        }
        let span = start.to(items[items.len() - 1].span);
        Ok(if items.len() == 1 { items.swap_remove(0) } else { expr(ExprKind::Sequence(items), span) })
    }

    /// An expression that stops at `;`.
    pub(super) fn expr(&mut self) -> Result<Expr> {
        self.expr_at(Level::Assignment)
    }

    fn boxed_expr(&mut self) -> Result<Box<Expr>> {
        self.expr().map(Box::new)
    }

    pub(super) fn boxed_sequence(&mut self) -> Result<Box<Expr>> {
        self.sequence().map(Box::new)
    }

    fn expr_at(&mut self, loosest: Level) -> Result<Expr> {
        self.nested(|parser| {
            let mut left = parser.operand()?;
            while let Some((_, right)) = infix_levels(parser.peek()).filter(|levels| levels.0 >= loosest) {
                left = parser.infix(left, right)?;
            }
            Ok(left)
        })
    }

    fn infix(&mut self, mut left: Expr, right: Level) -> Result<Expr> {
        let (start, token) = (left.span, self.peek());
        self.deepen()?;
        if let Some(value) = operator_name(token) {
            let operator = variable(Located { value, span: self.bump() });
            let right = self.expr_at(right)?;
            return Ok(self.finish(call(operator, [left, right]), start));
        }
        if token == Tok::LAttribute {
            left.attributes.push(self.attribute()?);
            return Ok(left);
        }
        let mut items = vec![left];
        while self.eat(token) {
            items.push(self.expr_at(right)?);
        }
        if token == Tok::Comma {
            return Ok(self.finish(ExprKind::Tuple(items), start));
        }
        let tail = items.pop().map(Box::new);
        Ok(self.finish(ExprKind::List { items, tail }, start))
    }

    /// What may stand on either side of an operator. A form that starts with a keyword reaches as
    /// far to the right as it can, whatever operator it follows.
    fn operand(&mut self) -> Result<Expr> {
        let form: fn(&mut Self, Span) -> Result<ExprKind> = match self.peek() {
            Tok::Let => return self.let_expr(),
            Tok::LetOperator(_) => return self.let_operator(),
            Tok::Minus | Tok::MinusDot | Tok::Plus | Tok::PlusDot => return self.sign(),
            Tok::Fun => Self::fun,
            Tok::Function => Self::function,
            Tok::Match => |parser, start| parser.scrutiny(start, ExprKind::Match),
            Tok::Try => |parser, start| parser.scrutiny(start, ExprKind::Try),
            Tok::If => Self::conditional,
            Tok::While => Self::while_loop,
            Tok::For => Self::for_loop,
            Tok::Assert => |parser, _| parser.sole_argument("`assert`").map(ExprKind::Assert),
            Tok::Lazy => |parser, _| parser.sole_argument("`lazy`").map(ExprKind::Lazy),
            _ => return self.application(),
        };
        let start = self.bump();
        let decorations = self.decorations()?;
        let kind = form(self, start)?;
        Ok(decorations.apply(self.finish(kind, start)))
    }

    fn sign(&mut self) -> Result<Expr> {
        let sign = self.peek();
        let start = self.bump();
        let operand = self.expr_at(Level::Sign)?;
        if let ExprKind::Constant(constant) = &operand.kind
            && operand.attributes.is_empty()
            && let Some(constant) = signed(sign, constant)
        {
            return Ok(self.finish(ExprKind::Constant(constant), start));
        }
        let operator = builtin(&format!("~{}", self.source(start)), start);
        Ok(self.finish(call(path_expr(operator), [operand]), start))
    }

    fn application(&mut self) -> Result<Expr> {
        let (start, first) = (self.here(), self.at);
        let mut head = self.simple_expr_or_assignment()?;
        if !self.at_argument() {
            return Ok(head);
        }
        // `(C) x` and `M.(C) x` apply a constant constructor, which is for the checker to refuse.
        let enclosed = matches!(self.tokens[first].kind, Tok::LParen | Tok::Begin)
            && !matches!(self.tokens[first + 1].kind, Tok::RParen | Tok::ColonColon);
        let mut arguments = self.arguments()?;
        // `C a b` stays an application: only the checker knows if constructors are functions.
        if let ExprKind::Construct(_, slot @ None) | ExprKind::Variant(_, slot @ None) = &mut head.kind
            && !enclosed
            && matches!(arguments[..], [(ArgLabel::None, _)])
        {
            *slot = arguments.pop().map(|(_, argument)| Box::new(argument));
            head.span = self.since(start);
            return Ok(head);
        }
        Ok(self.finish(ExprKind::Apply(Box::new(head), arguments), start))
    }

    fn sole_argument(&mut self, of: &str) -> Result<Box<Expr>> {
        let argument = self.simple_expr()?;
        if self.at_argument() { Err(self.second_argument(of)) } else { Ok(Box::new(argument)) }
    }

    #[cold]
    fn second_argument(&self, of: &str) -> Diagnostic {
        let error = Diagnostic::error(
            self.here(),
            format!("syntax error: {of} takes one argument, and this is a second"),
        );
        error.with_help(
            "put an application between parentheses, as `(f x)`, and several values in a tuple, as `(a, b)`",
        )
    }

    pub(super) fn at_argument(&self) -> bool {
        self.at_simple_expr()
            || matches!(self.peek(), Tok::Label(_) | Tok::OptionalLabel(_) | Tok::Tilde | Tok::Question)
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<(ArgLabel, Expr)>> {
        let mut arguments = Vec::with_capacity(2);
        while self.at_argument() {
            arguments.push(self.argument()?);
        }
        Ok(arguments)
    }

    fn argument(&mut self) -> Result<(ArgLabel, Expr)> {
        let label = match self.peek() {
            Tok::Label(name) => ArgLabel::Labelled(name),
            Tok::OptionalLabel(name) => ArgLabel::Optional(name),
            Tok::Tilde | Tok::Question => return self.punned_argument(),
            _ => return Ok((ArgLabel::None, self.simple_expr()?)),
        };
        self.bump();
        Ok((label, self.simple_expr()?))
    }

    /// `~x`, `~(x : t)` or `?x`.
    fn punned_argument(&mut self) -> Result<(ArgLabel, Expr)> {
        let label = if self.is(Tok::Tilde) { ArgLabel::Labelled } else { ArgLabel::Optional };
        self.bump();
        let opener = self.here();
        let enclosed = self.eat(Tok::LParen);
        let name = self.lower("a label")?;
        let mut value = variable(name);
        if enclosed {
            let constraint = self.type_constraint()?.ok_or_else(|| self.expected_token(Tok::Colon))?;
            self.close(Tok::RParen, opener)?;
            value = self.finish(constraint.around(value), opener);
        }
        Ok((label(name.value), value))
    }

    fn function(&mut self, start: Span) -> Result<ExprKind> {
        let body =
            FunctionBody::Cases { cases: self.cases()?, span: self.since(start), attributes: Vec::new() };
        Ok(ExprKind::Function(Box::new(Function { params: Vec::new(), constraint: None, body })))
    }

    fn scrutiny(&mut self, start: Span, build: fn(Box<Expr>, Vec<Case>) -> ExprKind) -> Result<ExprKind> {
        let scrutinee = self.boxed_sequence()?;
        self.close(Tok::With, start)?;
        Ok(build(scrutinee, self.cases()?))
    }

    pub(super) fn cases(&mut self) -> Result<Vec<Case>> {
        self.eat(Tok::Bar);
        self.separated(Tok::Bar, Self::case)
    }

    fn case(&mut self) -> Result<Case> {
        let pattern = self.pattern()?;
        let guard = self.after(Tok::When, Self::boxed_sequence)?;
        self.expect(Tok::Arrow)?;
        let refutes = self.is(Tok::Dot) && guard.is_none();
        let body = if refutes { expr(ExprKind::Unreachable, self.bump()) } else { self.sequence()? };
        Ok(Case { pattern, guard, body })
    }

    fn conditional(&mut self, start: Span) -> Result<ExprKind> {
        let condition = self.boxed_sequence()?;
        self.close(Tok::Then, start)?;
        Ok(ExprKind::If(condition, self.boxed_expr()?, self.after(Tok::Else, Self::boxed_expr)?))
    }

    fn while_loop(&mut self, start: Span) -> Result<ExprKind> {
        Ok(ExprKind::While(self.boxed_sequence()?, self.loop_body(start)?))
    }

    fn for_loop(&mut self, keyword: Span) -> Result<ExprKind> {
        let index = Box::new(self.pattern()?);
        self.expect(Tok::Equal)?;
        let start = self.boxed_sequence()?;
        let upward = self.eat(Tok::To);
        if !upward && !self.eat(Tok::Downto) {
            return Err(self.expected("`to` or `downto`"));
        }
        Ok(ExprKind::For {
            index,
            start,
            stop: self.boxed_sequence()?,
            upward,
            body: self.loop_body(keyword)?,
        })
    }

    fn loop_body(&mut self, keyword: Span) -> Result<Box<Expr>> {
        let opener = self.here();
        self.close(Tok::Do, keyword)?;
        let body = self.boxed_sequence()?;
        self.close(Tok::Done, opener)?;
        Ok(body)
    }

    /// `let module`, `let open`, `let exception` or a plain `let`.
    fn let_expr(&mut self) -> Result<Expr> {
        let start = self.bump();
        if matches!(self.peek(), Tok::Module | Tok::Open | Tok::Exception) {
            return self.local_item(start);
        }
        let (extension, recursive, bindings) = self.let_bindings(start)?;
        let kind = ExprKind::Let { recursive, bindings, body: self.let_body(start)? };
        Ok(Decorations { extension, attributes: Vec::new() }.apply(self.finish(kind, start)))
    }

    pub(super) fn let_body(&mut self, keyword: Span) -> Result<Box<Expr>> {
        if !self.is(Tok::In) {
            return Err(self.missing_in(keyword));
        }
        self.bump();
        self.boxed_sequence()
    }

    #[cold]
    fn missing_in(&mut self, keyword: Span) -> Diagnostic {
        let index = self.tokens.partition_point(|token| token.start < keyword.start);
        let mut error = self.expected_token(Tok::In);
        if matches!(self.peek(), Tok::Error(_)) {
            return error;
        }
        error = error.with_related(keyword, format!("this `{}` has no `in`", self.source(keyword)));
        match index.checked_sub(1).map(|before| self.tokens[before]) {
            Some(semi) if semi.kind == Tok::Semi => error.with_related(
                Span { start: semi.start, end: semi.end, ..keyword },
                "this `;` makes what follows part of the expression",
            ),
            _ => error,
        }
    }

    fn local_item(&mut self, start: Span) -> Result<Expr> {
        let token = self.peek();
        let keyword = self.bump();
        let overrides = token == Tok::Open && self.eat(Tok::Bang);
        let decorations = self.decorations()?;
        let kind = match token {
            Tok::Module => {
                let (name, module) = (self.module_name()?, self.module_definition()?);
                ExprKind::LetModule(name, Box::new(module), self.let_body(start)?)
            }
            Tok::Open => {
                let module = self.module_expr()?;
                ExprKind::Open(self.open(module, overrides, Vec::new(), keyword), self.let_body(start)?)
            }
            _ => ExprKind::LetException(Box::new(self.extension_constructor(false)?), self.let_body(start)?),
        };
        Ok(decorations.apply(self.finish(kind, start)))
    }
}
