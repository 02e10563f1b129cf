//! Names, operators in parentheses, and paths.

use super::{Parser, Result};
use crate::ast::{Located, LongIdent, LongName, Name, OptionalName};
use crate::lexer::Tok;
use crate::{Span, Symbol};

pub(super) fn unqualified(name: Name) -> LongName {
    Located { value: LongIdent::Ident(name.value), span: name.span }
}

pub(super) fn builtin(name: &str, span: Span) -> LongName {
    Located { value: LongIdent::Ident(name.into()), span }
}

pub(super) fn qualify(prefix: Option<LongIdent>, name: Symbol) -> LongIdent {
    match prefix {
        Some(prefix) => LongIdent::Dot(Box::new(prefix), name),
        None => LongIdent::Ident(name),
    }
}

/// The bracket that closes `opener` in an indexing operator.
pub(super) fn index_closer(opener: Tok) -> Option<Tok> {
    match opener {
        Tok::LParen => Some(Tok::RParen),
        Tok::LBracket => Some(Tok::RBracket),
        Tok::LBrace => Some(Tok::RBrace),
        _ => None,
    }
}

/// The name of an indexing operator, such as `.%(;..)<-`.
pub(super) fn index_operator(operator: Symbol, opener: Tok, many: bool, sets: bool) -> Symbol {
    let open = opener.spelling().unwrap_or_default();
    let close = index_closer(opener).and_then(Tok::spelling).unwrap_or_default();
    let (indices, arrow) = (if many { ";.." } else { "" }, if sets { "<-" } else { "" });
    Symbol::intern(&format!(".{operator}{open}{indices}{close}{arrow}"))
}

/// The name of the value that an operator token stands for.
pub(super) fn operator_name(token: Tok) -> Option<Symbol> {
    match token {
        Tok::Prefix(name)
        | Tok::Infix(_, name)
        | Tok::HashOperator(name)
        | Tok::LetOperator(name)
        | Tok::AndOperator(name) => Some(name),
        Tok::Bang
        | Tok::Plus
        | Tok::PlusDot
        | Tok::PlusEqual
        | Tok::Minus
        | Tok::MinusDot
        | Tok::Star
        | Tok::Percent
        | Tok::Equal
        | Tok::Less
        | Tok::Greater
        | Tok::Ampersand
        | Tok::ColonEqual => token.spelling().map(Symbol::intern),
        _ => None,
    }
}

impl Parser<'_> {
    pub(super) fn lower(&mut self, what: &str) -> Result<Name> {
        let Tok::Lower(value) = self.peek() else { return Err(self.expected(what)) };
        Ok(Located { value, span: self.bump() })
    }

    pub(super) fn upper(&mut self, what: &str) -> Result<Name> {
        let Tok::Upper(value) = self.peek() else { return Err(self.expected(what)) };
        Ok(Located { value, span: self.bump() })
    }

    pub(super) fn either_case(&mut self, what: &str) -> Result<Name> {
        let (Tok::Lower(value) | Tok::Upper(value)) = self.peek() else { return Err(self.expected(what)) };
        Ok(Located { value, span: self.bump() })
    }

    /// One or more names of locally abstract types.
    pub(super) fn type_names(&mut self) -> Result<Vec<Name>> {
        let mut names = vec![self.lower("a type name")?];
        while let Tok::Lower(value) = self.peek() {
            names.push(Located { value, span: self.bump() });
        }
        Ok(names)
    }

    /// `` `A ``
    pub(super) fn tag(&mut self) -> Result<Name> {
        let start = self.expect(Tok::Backquote)?;
        let name = self.either_case("the name of a tag")?;
        Ok(self.located(name.value, start))
    }

    pub(super) fn module_name(&mut self) -> Result<OptionalName> {
        if self.is(Tok::Underscore) {
            return Ok(Located { value: None, span: self.bump() });
        }
        let name = self.upper("a capitalized module name")?;
        Ok(Located { value: Some(name.value), span: name.span })
    }

    /// Takes `( + )` or `( .%() )`, if that comes next.
    pub(super) fn parenthesized_operator(&mut self) -> Option<Name> {
        if !self.is(Tok::LParen) {
            return None;
        }
        let (name, width) = match self.peek_at(1) {
            Tok::DotOperator(operator) => {
                let opener = self.peek_at(2);
                let many = self.peek_at(3) == Tok::Semi && self.peek_at(4) == Tok::DotDot;
                let closer = if many { 5 } else { 3 };
                index_closer(opener).filter(|&kind| kind == self.peek_at(closer))?;
                let sets = self.peek_at(closer + 1) == Tok::LeftArrow;
                (index_operator(operator, opener, many, sets), closer + 1 + usize::from(sets))
            }
            token if self.peek_at(2) == Tok::RParen => (operator_name(token)?, 2),
            _ => return None,
        };
        if self.peek_at(width) != Tok::RParen {
            return None;
        }
        let start = self.here();
        self.at += width + 1;
        Some(self.located(name, start))
    }

    pub(super) fn optional_value_name(&mut self) -> Option<Name> {
        match self.peek() {
            Tok::Lower(value) => Some(Located { value, span: self.bump() }),
            _ => self.parenthesized_operator(),
        }
    }

    pub(super) fn value_name(&mut self) -> Result<Name> {
        self.optional_value_name().ok_or_else(|| self.expected("a name"))
    }

    /// Takes a constructor's name: `C`, `true`, `false`, `()`, `[]` or `(::)`.
    pub(super) fn optional_constructor_name(&mut self) -> Option<Name> {
        let (name, width) = match (self.peek(), self.peek_at(1)) {
            (Tok::Upper(name), _) => (name, 1),
            (Tok::True, _) => ("true".into(), 1),
            (Tok::False, _) => ("false".into(), 1),
            (Tok::LParen, Tok::RParen) => ("()".into(), 2),
            (Tok::LBracket, Tok::RBracket) => ("[]".into(), 2),
            (Tok::LParen, Tok::ColonColon) if self.peek_at(2) == Tok::RParen => ("::".into(), 3),
            _ => return None,
        };
        let start = self.here();
        self.at += width;
        Some(self.located(name, start))
    }

    pub(super) fn constructor_name(&mut self) -> Result<Name> {
        self.optional_constructor_name().ok_or_else(|| self.expected("a capitalized constructor name"))
    }

    /// Takes `M.N.`, with its last dot.
    pub(super) fn module_prefix(&mut self) -> Result<Option<LongIdent>> {
        let mut prefix = None;
        while let (Tok::Upper(name), Tok::Dot) = (self.peek(), self.peek_at(1)) {
            self.at += 2;
            if prefix.is_some() {
                self.deepen()?;
            }
            prefix = Some(qualify(prefix, name));
        }
        Ok(prefix)
    }

    /// `M.N`
    pub(super) fn module_path(&mut self) -> Result<LongName> {
        let start = self.here();
        let mut path = LongIdent::Ident(self.upper("a module name")?.value);
        while let (Tok::Dot, Tok::Upper(name)) = (self.peek(), self.peek_at(1)) {
            self.at += 2;
            self.deepen()?;
            path = LongIdent::Dot(Box::new(path), name);
        }
        Ok(self.located(path, start))
    }

    /// `M.F(X).N`
    pub(super) fn extended_module_path(&mut self) -> Result<LongName> {
        let start = self.here();
        let mut path = LongIdent::Ident(self.upper("a module name")?.value);
        loop {
            path = match (self.peek(), self.peek_at(1)) {
                (Tok::Dot, Tok::Upper(name)) => {
                    self.at += 2;
                    LongIdent::Dot(Box::new(path), name)
                }
                (Tok::LParen, Tok::Upper(_)) => {
                    let opener = self.bump();
                    let argument = self.nested(Self::extended_module_path)?;
                    self.close(Tok::RParen, opener)?;
                    LongIdent::Apply(Box::new(path), Box::new(argument.value))
                }
                _ => return Ok(self.located(path, start)),
            };
            self.deepen()?;
        }
    }

    /// `M.x`, naming a field or a class.
    pub(super) fn lower_path(&mut self, what: &str) -> Result<LongName> {
        let start = self.here();
        let prefix = self.module_prefix()?;
        let name = self.lower(what)?;
        Ok(self.located(qualify(prefix, name.value), start))
    }

    /// `F(X).t`, naming a type or a class type.
    pub(super) fn type_path(&mut self) -> Result<LongName> {
        let start = self.here();
        let mut prefix = None;
        if let Tok::Upper(_) = self.peek() {
            prefix = Some(self.extended_module_path()?.value);
            if !self.eat(Tok::Dot) {
                return Err(self.expected("`.` and a type name").with_note("type names start in lower case"));
            }
        }
        let name = self.lower("a type name")?;
        Ok(self.located(qualify(prefix, name.value), start))
    }

    /// `F(X).S`. The name of a module type may be in either case.
    pub(super) fn module_type_path(&mut self) -> Result<LongName> {
        if let Tok::Lower(_) = self.peek() {
            return self.lower("a module type").map(unqualified);
        }
        let path = self.extended_module_path()?;
        if !matches!(path.value, LongIdent::Apply(..)) && !self.is(Tok::Dot) {
            return Ok(path);
        }
        self.expect(Tok::Dot)?;
        let name = self.lower("the name of a module type")?;
        Ok(self.located(qualify(Some(path.value), name.value), path.span))
    }

    /// `M.C`
    pub(super) fn constructor_path(&mut self) -> Result<LongName> {
        let start = self.here();
        let prefix = self.module_prefix()?;
        let name = self.constructor_name()?;
        Ok(self.located(qualify(prefix, name.value), start))
    }
}
