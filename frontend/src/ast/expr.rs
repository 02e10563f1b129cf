//! Expressions and patterns.

use super::{
    ArgLabel, Attributes, ClassStructure, Constant, Extension, ExtensionConstructor, LongName, ModuleExpr,
    Name, OpenDeclaration, OptionalName, Type,
};
use crate::{Span, Symbol};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Ident(LongName),
    Constant(Constant),
    Let {
        recursive: bool,
        bindings: Vec<ValueBinding>,
        body: Box<Expr>,
    },
    Function(Box<Function>),
    /// Operators too: `a + b` applies `+`.
    Apply(Box<Expr>, Vec<(ArgLabel, Expr)>),
    Match(Box<Expr>, Vec<Case>),
    Try(Box<Expr>, Vec<Case>),
    /// Two or more.
    Tuple(Vec<Expr>),
    /// `C`, `C e` or `C (a, b)`; also `()`, `true`, `false`, `[]` and `(::) (a, b)`.
    Construct(LongName, Option<Box<Expr>>),
    /// `[a; b]` without a tail, `a :: b :: tail` with one. There is at least one item. It means
    /// the constructors `::` and `[]` that are in scope.
    List {
        items: Vec<Expr>,
        tail: Option<Box<Expr>>,
    },
    Variant(Symbol, Option<Box<Expr>>),
    /// `{ base with fields }`
    Record {
        fields: Vec<(LongName, Expr)>,
        base: Option<Box<Expr>>,
    },
    Field(Box<Expr>, LongName),
    SetField(Box<Expr>, LongName, Box<Expr>),
    Array(Vec<Expr>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    /// `a; b; c`: two or more.
    Sequence(Vec<Expr>),
    While(Box<Expr>, Box<Expr>),
    For {
        index: Box<Pattern>,
        start: Box<Expr>,
        stop: Box<Expr>,
        upward: bool,
        body: Box<Expr>,
    },
    Constraint(Box<Expr>, Box<Type>),
    /// `(e : from :> to)`
    Coerce {
        expr: Box<Expr>,
        from: Option<Box<Type>>,
        to: Box<Type>,
    },
    /// `e#m`
    Send(Box<Expr>, Name),
    New(LongName),
    /// `x <- e`
    SetInstanceVariable(Name, Box<Expr>),
    /// `{< x = e >}`
    Override(Vec<(Name, Expr)>),
    LetModule(OptionalName, Box<ModuleExpr>, Box<Expr>),
    LetException(Box<ExtensionConstructor>, Box<Expr>),
    Assert(Box<Expr>),
    Lazy(Box<Expr>),
    /// The body of a method, with its annotation. Found only in [`super::Member::Concrete`].
    Poly(Box<Expr>, Option<Box<Type>>),
    Object(Box<ClassStructure>),
    /// `fun (type t) -> e`, when no value parameter follows.
    NewType(Name, Box<Expr>),
    /// `(module M)`
    Pack(Box<ModuleExpr>),
    Open(Box<OpenDeclaration>, Box<Expr>),
    /// `let* p = e and* q = f in body`: the first binding is the `let`.
    LetOperator {
        bindings: Vec<BindingOperator>,
        body: Box<Expr>,
    },
    Extension(Box<Extension>),
    /// `.`, the right side of a refutation case.
    Unreachable,
}

/// `fun p q : t -> body` or `function cases`. It has a value parameter, or a body of cases.
#[derive(Clone, Debug)]
pub struct Function {
    pub params: Vec<Param>,
    /// On the result: the body, or the function that the cases make.
    pub constraint: Option<TypeConstraint>,
    pub body: FunctionBody,
}

#[derive(Clone, Debug)]
pub struct Param {
    pub kind: ParamKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ParamKind {
    Value { label: ArgLabel, default: Option<Box<Expr>>, pattern: Box<Pattern> },
    NewType(Name),
}

#[derive(Clone, Debug)]
pub enum FunctionBody {
    Expr(Expr),
    Cases { cases: Vec<Case>, span: Span, attributes: Attributes },
}

#[derive(Clone, Debug)]
pub enum TypeConstraint {
    Type(Type),
    Coerce { from: Option<Type>, to: Type },
}

#[derive(Clone, Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Box<Expr>>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct ValueBinding {
    pub pattern: Pattern,
    pub constraint: Option<Box<ValueConstraint>>,
    pub expr: Expr,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ValueConstraint {
    /// `let p : t`, `let x : 'a. t` (a [`super::TypeKind::Poly`]) or `let x : type a b. t`.
    Type { abstract_types: Vec<Name>, ty: Type },
    /// `let x : from :> to`
    Coerce { from: Option<Type>, to: Type },
}

#[derive(Clone, Debug)]
pub struct BindingOperator {
    /// `let*` or `and*`, in full.
    pub operator: Name,
    pub pattern: Pattern,
    pub expr: Expr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Any,
    Var(Name),
    Alias(Box<Pattern>, Name),
    Constant(Constant),
    /// `'a'..'z'`. The grammar allows any constants.
    Interval(Constant, Constant),
    Tuple(Vec<Pattern>),
    /// `C`, `C p` or `C (type a b) p`.
    Construct {
        name: LongName,
        existentials: Vec<Name>,
        argument: Option<Box<Pattern>>,
    },
    /// As [`ExprKind::List`].
    List {
        items: Vec<Pattern>,
        tail: Option<Box<Pattern>>,
    },
    Variant(Symbol, Option<Box<Pattern>>),
    /// `closed` is false when it ends with `; _`.
    Record {
        fields: Vec<(LongName, Pattern)>,
        closed: bool,
    },
    Array(Vec<Pattern>),
    /// `a | b | c`: two or more.
    Or(Vec<Pattern>),
    Constraint(Box<Pattern>, Box<Type>),
    /// `#t`
    Type(LongName),
    Lazy(Box<Pattern>),
    /// `(module M)`
    Unpack(OptionalName),
    Exception(Box<Pattern>),
    /// `effect p, k`
    Effect(Box<Pattern>, Box<Pattern>),
    Extension(Box<Extension>),
    /// `M.(p)`
    Open(LongName, Box<Pattern>),
}
