//! Patterns.

use super::attribute::Decorations;
use super::expr::signed;
use super::name::{qualify, unqualified};
use super::{Parser, Result};
use crate::Span;
use crate::ast::{Constant, Extension, Located, LongName, Name, Pattern, PatternKind, Payload};
use crate::lexer::Tok;

/// How tightly a pattern operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Alias,
    Or,
    Comma,
    Attribute,
    Cons,
    Constructor,
}

pub(super) fn pattern(kind: PatternKind, span: Span) -> Pattern {
    Pattern { kind, span, attributes: Vec::new() }
}

pub(super) fn variable_pattern(name: Name) -> Pattern {
    pattern(PatternKind::Var(name), name.span)
}

fn constant_constructor(name: LongName) -> PatternKind {
    PatternKind::Construct { name, existentials: Vec::new(), argument: None }
}

fn decorated(decorations: Decorations, kind: PatternKind, span: Span) -> Pattern {
    let inner = Pattern { kind, span, attributes: decorations.attributes };
    let Some(name) = decorations.extension else { return inner };
    let payload = Payload::Pattern(Box::new(inner), None);
    pattern(PatternKind::Extension(Box::new(Extension { name, payload })), span)
}

impl Parser<'_> {
    pub(super) fn pattern(&mut self) -> Result<Pattern> {
        self.pattern_at(Level::Alias)
    }

    fn pattern_at(&mut self, loosest: Level) -> Result<Pattern> {
        self.nested(|parser| {
            let mut left = parser.pattern_operand()?;
            loop {
                let (level, right) = match parser.peek() {
                    Tok::As => (Level::Alias, Level::Alias),
                    Tok::Bar => (Level::Or, Level::Comma),
                    Tok::Comma => (Level::Comma, Level::Attribute),
                    Tok::LAttribute => (Level::Attribute, Level::Attribute),
                    Tok::ColonColon => (Level::Cons, Level::Constructor),
                    _ => return Ok(left),
                };
                if level < loosest {
                    return Ok(left);
                }
                left = parser.pattern_infix(left, right)?;
            }
        })
    }

    fn pattern_infix(&mut self, mut left: Pattern, right: Level) -> Result<Pattern> {
        let (start, token) = (left.span, self.peek());
        self.deepen()?;
        if token == Tok::LAttribute {
            left.attributes.push(self.attribute()?);
            return Ok(left);
        }
        if self.eat(Tok::As) {
            let kind = PatternKind::Alias(Box::new(left), self.value_name()?);
            return Ok(pattern(kind, self.since(start)));
        }
        let mut items = vec![left];
        while self.eat(token) {
            items.push(self.pattern_at(right)?);
        }
        let kind = match token {
            Tok::Bar => PatternKind::Or(items),
            Tok::Comma => PatternKind::Tuple(items),
            _ => PatternKind::List { tail: items.pop().map(Box::new), items },
        };
        Ok(pattern(kind, self.since(start)))
    }

    fn pattern_operand(&mut self) -> Result<Pattern> {
        let (start, first) = (self.here(), self.peek());
        if matches!(first, Tok::Exception | Tok::Lazy | Tok::Effect) {
            return self.keyword_pattern();
        }
        let enclosed = first == Tok::LParen && !matches!(self.peek_at(1), Tok::RParen | Tok::ColonColon);
        let mut head = self.simple_pattern()?;
        if enclosed || !(self.at_simple_pattern() || matches!(self.peek(), Tok::Lazy | Tok::Exception)) {
            return Ok(head);
        }
        match &mut head.kind {
            PatternKind::Construct { existentials, argument, .. }
                if self.peek_at(1) == Tok::Type && self.is(Tok::LParen) =>
            {
                let opener = self.bump();
                self.bump();
                *existentials = self.type_names()?;
                self.close(Tok::RParen, opener)?;
                *argument = Some(Box::new(self.simple_pattern()?));
            }
            PatternKind::Construct { argument, .. } | PatternKind::Variant(_, argument) => {
                *argument = Some(Box::new(self.pattern_at(Level::Constructor)?));
            }
            _ => return Ok(head),
        }
        head.span = self.since(start);
        Ok(head)
    }

    fn keyword_pattern(&mut self) -> Result<Pattern> {
        let keyword = self.peek();
        if keyword == Tok::Effect && matches!(self.peek_at(1), Tok::Equal | Tok::Arrow) {
            return Err(self.expected("a pattern"));
        }
        let start = self.bump();
        let decorations = self.decorations()?;
        let kind = match keyword {
            Tok::Lazy => PatternKind::Lazy(Box::new(self.simple_pattern()?)),
            Tok::Exception => PatternKind::Exception(Box::new(self.pattern_at(Level::Constructor)?)),
            _ => {
                let effect = self.pattern_at(Level::Constructor)?;
                self.expect(Tok::Comma)?;
                PatternKind::Effect(Box::new(effect), Box::new(self.simple_pattern()?))
            }
        };
        Ok(decorated(decorations, kind, self.since(start)))
    }

    pub(super) fn at_simple_pattern(&self) -> bool {
        self.at_extension()
            || matches!(
                self.peek(),
                Tok::Lower(_)
                    | Tok::Upper(_)
                    | Tok::Underscore
                    | Tok::Constant(_)
                    | Tok::LParen
                    | Tok::LBracket
                    | Tok::LArray
                    | Tok::LBrace
                    | Tok::Backquote
                    | Tok::Hash
                    | Tok::True
                    | Tok::False
                    | Tok::Minus
                    | Tok::Plus
            )
    }

    pub(super) fn simple_pattern(&mut self) -> Result<Pattern> {
        if let Some(name) = self.optional_value_name() {
            return Ok(variable_pattern(name));
        }
        let start = self.here();
        let kind = match self.peek() {
            Tok::Upper(_) if self.peek_at(1) == Tok::Dot => self.qualified_pattern()?,
            _ if let Some(name) = self.optional_constructor_name() => constant_constructor(unqualified(name)),
            Tok::LParen => return self.parenthesized_pattern(),
            Tok::Constant(_) | Tok::Minus | Tok::Plus => {
                let low = self.signed_constant()?;
                match self.after(Tok::DotDot, Self::signed_constant)? {
                    Some(high) => PatternKind::Interval(low, high),
                    None => PatternKind::Constant(low),
                }
            }
            Tok::Backquote => PatternKind::Variant(self.tag()?.value, None),
            _ if self.eat(Tok::Underscore) => PatternKind::Any,
            _ if self.eat(Tok::Hash) => PatternKind::Type(self.type_path()?),
            _ if self.eat(Tok::LBracket) => {
                PatternKind::List { items: self.delimited(start, Tok::RBracket, Self::pattern)?, tail: None }
            }
            _ if self.eat(Tok::LArray) => {
                PatternKind::Array(self.delimited(start, Tok::RArray, Self::pattern)?)
            }
            _ if self.eat(Tok::LBrace) => self.record_pattern(start)?,
            _ if self.at_extension() => PatternKind::Extension(self.extension()?),
            _ => return Err(self.expected("a pattern")),
        };
        Ok(pattern(kind, self.since(start)))
    }

    fn signed_constant(&mut self) -> Result<Constant> {
        let sign = Some(self.peek()).filter(|&sign| matches!(sign, Tok::Minus | Tok::Plus) && self.eat(sign));
        let Tok::Constant(index) = self.peek() else { return Err(self.expected("a constant")) };
        let constant = &self.constants[index as usize];
        let constant = sign.map_or_else(|| Some(constant.clone()), |sign| signed(sign, constant));
        let constant = constant.ok_or_else(|| self.expected("a number"))?;
        self.bump();
        Ok(constant)
    }

    /// `M.C`, or a local open such as `M.(p)`.
    fn qualified_pattern(&mut self) -> Result<PatternKind> {
        let start = self.here();
        let prefix = self.module_prefix()?;
        let span = Span { end: self.tokens[self.at - 2].end, ..start };
        match (prefix, self.peek(), self.peek_at(1)) {
            (prefix, Tok::Upper(_), _) | (prefix, Tok::LParen, Tok::ColonColon) => {
                let name = self.constructor_name()?;
                Ok(constant_constructor(self.located(qualify(prefix, name.value), start)))
            }
            (Some(value), Tok::LParen | Tok::LBracket | Tok::LArray | Tok::LBrace, _) => {
                Ok(PatternKind::Open(Located { value, span }, Box::new(self.simple_pattern()?)))
            }
            _ => Err(self
                .expected("a constructor after `.`")
                .with_help("a pattern cannot name a value: compare with it in a `when` guard")),
        }
    }

    fn parenthesized_pattern(&mut self) -> Result<Pattern> {
        let opener = self.bump();
        if self.eat(Tok::Module) {
            let decorations = self.decorations()?;
            let name = self.module_name()?;
            let mut kind = PatternKind::Unpack(name);
            if let Some(ty) = self.after(Tok::Colon, Self::package_type)? {
                kind = PatternKind::Constraint(Box::new(pattern(kind, name.span)), Box::new(ty));
            }
            self.close(Tok::RParen, opener)?;
            return Ok(decorated(decorations, kind, self.since(opener)));
        }
        let inner = self.pattern()?;
        let mut inner = self.with_pattern_constraint(inner)?;
        self.close(Tok::RParen, opener)?;
        inner.span = self.since(opener);
        Ok(inner)
    }

    /// Adds `: t` to `inner`, if that comes next.
    pub(super) fn with_pattern_constraint(&mut self, inner: Pattern) -> Result<Pattern> {
        let Some(ty) = self.after(Tok::Colon, Self::core_type)? else { return Ok(inner) };
        let span = self.since(inner.span);
        Ok(pattern(PatternKind::Constraint(Box::new(inner), Box::new(ty)), span))
    }

    fn record_pattern(&mut self, opener: Span) -> Result<PatternKind> {
        let (mut fields, mut closed) = (vec![self.field_pattern()?], true);
        while self.eat(Tok::Semi) && closed && !self.is(Tok::RBrace) {
            if self.eat(Tok::Underscore) {
                closed = false;
            } else {
                fields.push(self.field_pattern()?);
            }
        }
        self.close(Tok::RBrace, opener)?;
        Ok(PatternKind::Record { fields, closed })
    }

    fn field_pattern(&mut self) -> Result<(LongName, Pattern)> {
        let field = self.lower_path("a field name")?;
        let ty = self.after(Tok::Colon, Self::core_type)?;
        let punned = Located { value: field.value.last(), span: field.span };
        let mut inner = self.after(Tok::Equal, Self::pattern)?.unwrap_or_else(|| variable_pattern(punned));
        if let Some(ty) = ty {
            inner = pattern(PatternKind::Constraint(Box::new(inner), Box::new(ty)), self.since(field.span));
        }
        Ok((field, inner))
    }
}
