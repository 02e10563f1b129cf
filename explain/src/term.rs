//! The core language. Only variables, functions, application and `let` need rules of their own:
//! every other form carries a [`Shape`] that says how the types of its parts are related.

use mlcc_frontend::ast::Constant;
use mlcc_frontend::{Span, Symbol};

use crate::types::{Scheme, Supply, Type, Var};

/// The name under which an expression is defined.
pub const RESULT: &str = "it";

pub struct Program {
    pub items: Vec<Item>,
    /// Whether its one item defines [`RESULT`].
    pub is_expression: bool,
    /// Above every variable of the items.
    pub supply: Supply,
}

pub enum Item {
    Definition(Definition),
    /// A type or an exception, as a signature shows it.
    Declaration(String),
}

impl Program {
    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Definition(definition) = item { Some(definition) } else { None })
    }
}

pub struct Term {
    pub kind: TermKind,
    pub id: usize,
    pub span: Span,
    /// Its source, on one short line.
    pub text: String,
}

pub enum TermKind {
    Variable(Symbol),
    /// A value of the library, by its full name.
    Global(String, Scheme),
    Function(Vec<(Pattern, Term)>),
    Apply(Box<Term>, Box<Term>),
    /// A `let` has one body. A `match`, which generalises as a `let` does, has one for each pattern.
    Let(Definition, Vec<Term>),
    /// `fun (type a) -> body`
    NewType(Var, Box<Term>),
    Form(Form, Shape, Vec<Term>),
}

#[derive(Clone)]
pub enum Form {
    Constant(Constant),
    /// In a pattern only.
    Range(u8, u8),
    Tuple,
    /// `rank` orders the constructors of a type as `compare` does.
    Construct {
        name: Symbol,
        rank: (bool, u32),
    },
    /// The last part is the tail, if there is one.
    List {
        has_tail: bool,
    },
    /// `given` has the position of each part among `fields`; one more part is the record to copy.
    Record {
        fields: Vec<Symbol>,
        given: Vec<usize>,
        mutable: bool,
    },
    Field(usize),
    If,
    /// A case's guard, and its body.
    When,
    Sequence,
    Annotation,
    Assert,
    /// A form that is never a value and is not evaluated, with the name of its rule.
    Effect(&'static str),
}

/// For all `vars`: if the parts have these types, the whole has the type `result`. The other
/// variables are those that annotations name.
#[derive(Clone)]
pub struct Shape {
    pub vars: Vec<Var>,
    pub parts: Vec<Type>,
    pub result: Type,
}

impl Shape {
    pub fn instantiate(&self, supply: &mut Supply) -> (Vec<Type>, Type) {
        let renaming = supply.renaming(&self.vars);
        (
            self.parts.iter().map(|part| part.substitute(&renaming)).collect(),
            self.result.substitute(&renaming),
        )
    }
}

pub struct Definition {
    pub keyword: &'static str,
    /// The variables of annotations, such as `'a`, whose scope this is.
    pub variables: Vec<Var>,
    pub clauses: Vec<Clause>,
}

pub struct Clause {
    /// The names of the `i`th are in scope in the `i`th body.
    pub patterns: Vec<Pattern>,
    /// From `let f : 'a. t = ...`.
    pub declared: Option<Scheme>,
    pub term: Term,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
    pub text: String,
}

pub enum PatternKind {
    Any,
    Variable(Symbol),
    Alias(Box<Pattern>, Symbol),
    Or(Vec<Pattern>),
    Form(Form, Shape, Vec<Pattern>),
}

impl Definition {
    pub fn is_recursive(&self) -> bool {
        self.keyword == "let rec"
    }

    pub fn span(&self) -> Span {
        self.clauses[0].term.span
    }

    /// The keyword, and what is defined or matched.
    pub fn title(&self) -> String {
        let subject = |clause: &Clause| {
            if self.keyword == "match" { clause.term.text.clone() } else { clause.patterns[0].text.clone() }
        };
        format!("{} {}", self.keyword, self.clauses.iter().map(subject).collect::<Vec<_>>().join(" and "))
    }
}

impl Term {
    /// Whether it is nonexpansive, as OCaml sees it: its value holds no mutable state of its making.
    pub fn is_value(&self) -> bool {
        let all = |terms: &[Term]| terms.iter().all(Term::is_value);
        match &self.kind {
            TermKind::Variable(_) | TermKind::Global(..) | TermKind::Function(_) => true,
            TermKind::Apply(function, argument) => {
                matches!(&function.kind, TermKind::Global(name, _) if name == "raise" || name == "raise_notrace")
                    && argument.is_value()
            }
            TermKind::Let(definition, bodies) => {
                definition.clauses.iter().all(|clause| clause.term.is_value()) && all(bodies)
            }
            TermKind::NewType(_, body) => body.is_value(),
            TermKind::Form(Form::Effect(_) | Form::Record { mutable: true, .. }, ..) => false,
            TermKind::Form(Form::If, _, parts) => all(&parts[1..]),
            TermKind::Form(Form::Sequence, _, parts) => all(&parts[parts.len() - 1..]),
            TermKind::Form(_, _, parts) => all(parts),
        }
    }
}

impl Pattern {
    /// The names that it binds; of an or-pattern, those of the first side.
    pub fn names(&self) -> Vec<Symbol> {
        match &self.kind {
            PatternKind::Any => Vec::new(),
            PatternKind::Variable(name) => vec![*name],
            PatternKind::Alias(inner, name) => [inner.names(), vec![*name]].concat(),
            PatternKind::Or(sides) => sides[0].names(),
            PatternKind::Form(_, _, parts) => parts.iter().flat_map(Pattern::names).collect(),
        }
    }
}

/// A value's name, in parentheses if it is an operator.
pub fn show_name(name: Symbol) -> String {
    let text = name.as_str();
    let is_word =
        text.starts_with(|c: char| c.is_alphabetic() || c == '_') && !mlcc_frontend::is_keyword(text);
    if is_word { text.to_owned() } else { format!("( {text} )") }
}
