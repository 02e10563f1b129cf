//! The typed tree: what the checker gives to the interpreter, `mono` and the editor tools.
//!
//! Sugar is gone and every name is a [`Path`] from a unique [`Ident`]. The back ends rely on this:
//!
//! - The types in a polymorphic definition use the very variable nodes that it generalised.
//! - The type of a use of a polymorphic name is its instantiation there, with all the structure of the
//!   scheme, so that matching the scheme against it finds each variable.
//! - A path in a node's type starts at a compilation unit, a predefined type, an identifier that the
//!   tree binds, or a locally abstract type (see [`Program::newtypes`]).
//! - Module components are found by name, so a signature constraint needs no coercion.

use std::rc::Rc;

use mlcc_frontend::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::path::{Ident, Path};
use crate::primitive::Primitive;
use crate::signature::{Constructor, Field, ModuleType, TypeDecl};
use crate::types::{TypeId, Types};

/// A whole checked program.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub types: &'a Types,
    /// In initialisation order.
    pub units: &'a [Rc<Unit>],
    /// For each `(type a)`, the type that stands for `a` outside its scope.
    pub newtypes: &'a FxHashMap<Ident, TypeId>,
    /// The members of first-class modules that a coercion may give less general types.
    pub coerced_members: &'a FxHashSet<Symbol>,
    /// Each `x` of a `p as x` that may see a GADT constructor at other types than it was built at.
    pub retyped_aliases: &'a FxHashSet<Ident>,
}

/// A compilation unit. One that has only an interface appears with the types that it declares.
#[derive(Debug)]
pub struct Unit {
    pub ident: Ident,
    /// Whether it is part of the standard library, whose top-level definitions run only if they are used.
    pub library: bool,
    pub structure: Structure,
}

#[derive(Debug, Default)]
pub struct Structure {
    pub items: Vec<Item>,
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ItemKind {
    Eval(Expr),
    Let(Bindings),
    External(External),
    Types(Vec<(Ident, Rc<TypeDecl>)>),
    /// Exceptions, and constructors of extensible types.
    Extensions(Vec<Extension>),
    /// `module _ = ...` has an identifier too.
    Module(Ident, ModuleExpr),
    /// In initialisation order.
    RecModules(Vec<RecModule>),
    /// `include`, or the `open` of something other than a path: binds each identifier to the component
    /// of the same name.
    Include {
        module: ModuleExpr,
        bound: Vec<(Namespace, Ident)>,
        exported: bool,
    },
    /// The types that the classes declare come in a `Types` item just before.
    Classes(Vec<Class>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Type,
    Extension,
    Module,
    Class,
}

#[derive(Debug)]
pub struct External {
    pub ident: Ident,
    pub ty: TypeId,
    /// The number of arrows written in its type.
    pub arity: usize,
    pub primitive: Primitive,
}

#[derive(Debug)]
pub struct Extension {
    pub ident: Ident,
    pub kind: ExtensionKind,
}

#[derive(Debug)]
pub enum ExtensionKind {
    /// `name` is what an uncaught exception prints, such as `Main.Stack.Empty`.
    Fresh {
        name: String,
    },
    Rebind(Path),
}

#[derive(Debug)]
pub struct RecModule {
    pub ident: Ident,
    /// The declared type, expanded as for [`ModuleKind::Unpack`].
    pub ty: ModuleType,
    /// Whether it may be used before it is initialised, which raises `Undefined_recursive_module`.
    pub safe: bool,
    pub body: ModuleExpr,
}

#[derive(Debug)]
pub struct ModuleExpr {
    pub kind: ModuleKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ModuleKind {
    /// May name a unit that is not linked, when it is only an alias that nothing follows.
    Path(Path),
    Structure(Structure),
    /// A generative functor, or one whose parameter is `_`, binds nothing.
    Functor(Option<Ident>, Box<ModuleExpr>),
    Apply(Box<ModuleExpr>, Option<Box<ModuleExpr>>),
    /// The module type is the package's with its `with type` constraints applied, and with every named
    /// module type in it expanded, abstract ones aside.
    Unpack(Box<Expr>, ModuleType),
}

#[derive(Debug)]
pub struct Bindings {
    pub recursive: bool,
    pub bindings: Vec<Binding>,
}

#[derive(Debug)]
pub struct Binding {
    /// Under `let f : 'a. t = e` too, the type of the pattern is the type of `e`: never a polytype.
    pub pattern: Pattern,
    pub expr: Expr,
    pub generality: Generality,
    pub inline: Inline,
    pub span: Span,
}

/// What was generalised in the type of an expression.
#[derive(Debug, Default)]
pub struct Generality {
    /// Empty when the expression is monomorphic.
    pub variables: Vec<TypeId>,
    /// Whether only the relaxed value restriction allowed it.
    pub expansive: bool,
}

/// `[@inline]` or `[@inline never]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inline {
    #[default]
    Default,
    Always,
    Never,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Int(i64),
    Char(u8),
    String(Rc<[u8]>),
    Float(f64),
    Int32(i32),
    Int64(i64),
    Native(i64),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Value(Path),
    Constant(Constant),
    Let(Bindings, Box<Expr>),
    Function(Box<Function>),
    /// The arguments come in the order of the function's parameters.
    Apply(Box<Expr>, Vec<Argument>),
    /// The function of an `Apply` that names `&&` (`all`) or `||` as an `external`, and gives it both
    /// arguments. Reached in any other way, they are ordinary functions.
    ShortCircuit {
        all: bool,
    },
    Match(Box<Match>),
    Try(Box<Expr>, Vec<Case>),
    Tuple(Vec<Expr>),
    /// One expression for each argument. An inline record is a single argument: a `Record` or a variable.
    Construct(ConstructorUse, Vec<Expr>),
    /// A list literal, flat so that a long one needs no deep recursion.
    List(Vec<Expr>),
    Variant(Symbol, Option<Box<Expr>>),
    /// Every field, in declaration order.
    Record {
        fields: Vec<(Rc<Field>, FieldValue)>,
        base: Option<Box<Expr>>,
    },
    Field(Box<Expr>, Rc<Field>),
    SetField(Box<Expr>, Rc<Field>, Box<Stored>),
    Array(Vec<Expr>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    /// Two or more, flat.
    Sequence(Vec<Expr>),
    While(Box<Expr>, Box<Expr>),
    For {
        index: Ident,
        from: Box<Expr>,
        to: Box<Expr>,
        upward: bool,
        body: Box<Expr>,
    },
    Assert(Box<Expr>),
    Lazy(Box<Expr>),
    /// `let module`, `let exception`, or the `let open` of something other than a path.
    LetItem(Box<Item>, Box<Expr>),
    /// The module type is expanded as for [`ModuleKind::Unpack`].
    Pack(Box<ModuleExpr>, ModuleType),
    /// `(e :> t)`, which does nothing at run time.
    Coerce(Box<Expr>),
    /// `[%extension_constructor C]`
    ExtensionConstructor(Path),
    /// The body of a refutation case.
    Unreachable,
    Object(Box<ClassBody>),
    New(Path),
    /// `declared` is the method's type in the object type, a polytype if the method is polymorphic.
    Send {
        object: Box<Expr>,
        method: Symbol,
        declared: TypeId,
    },
    /// `super#method`, where `ancestor` is bound by an `inherit ... as`.
    SendSuper {
        this: Ident,
        ancestor: Ident,
        method: Symbol,
        declared: TypeId,
    },
    /// `this` is the [`ClassBody::this`] of the object that the variable belongs to.
    InstanceVariable {
        this: Ident,
        variable: Ident,
    },
    SetInstanceVariable {
        this: Ident,
        variable: Ident,
        value: Box<Expr>,
    },
    /// `{< ... >}`
    Override {
        this: Ident,
        values: Vec<(Ident, Expr)>,
    },
    /// Stands for an ill-typed expression. A tree with one never reaches a back end.
    Error,
}

#[derive(Debug)]
pub enum Argument {
    /// For an optional parameter, already an option.
    Given(Expr),
    /// A parameter of this type that a partial application skips; it may be the last.
    Omitted(TypeId),
}

#[derive(Debug)]
pub enum FieldValue {
    /// Copied from the base, with this type.
    Kept(TypeId),
    Given(Stored),
}

/// What is put in a record field or a method, either of which may be polymorphic.
#[derive(Debug)]
pub struct Stored {
    /// Its type is never a polytype.
    pub expr: Expr,
    pub generality: Generality,
}

/// A function with the arity that it was written with: no pattern is matched and no default evaluated
/// before all its arguments are there.
#[derive(Debug)]
pub struct Function {
    pub params: Vec<Param>,
    pub body: FunctionBody,
}

#[derive(Debug)]
pub struct Param {
    /// The type of the argument: an option, for an optional parameter.
    pub ty: TypeId,
    /// With a default, it matches the contents of the option.
    pub pattern: Pattern,
    pub default: Option<Expr>,
}

#[derive(Debug)]
pub enum FunctionBody {
    Expr(Expr),
    /// `function`, which takes one more argument. `span` is for `Match_failure`.
    Cases {
        param: TypeId,
        result: TypeId,
        cases: Vec<Case>,
        span: Span,
    },
}

/// A `match`; also a `let` whose pattern unpacks a module or brings existential types or equations.
#[derive(Debug)]
pub struct Match {
    pub scrutinee: Expr,
    /// OCaml generalises the scrutinee as it does the right side of a `let`. The types of the patterns
    /// use these same variables.
    pub generality: Generality,
    pub cases: Vec<Case>,
}

#[derive(Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct ConstructorUse {
    pub constructor: Rc<Constructor>,
    /// What each of the constructor's type variables is here. Filled in for a constructor declared with
    /// a result type (a GADT); otherwise it may be empty.
    pub instantiation: Vec<TypeId>,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Any,
    /// The two sides of an or-pattern bind the same identifiers.
    Var(Ident),
    Alias(Box<Pattern>, Ident),
    Constant(Constant),
    /// An inclusive range of characters, lowest first.
    Range(u8, u8),
    Tuple(Vec<Pattern>),
    /// One pattern for each argument, even for `C _`. An inline record is a single argument.
    Construct(ConstructorUse, Vec<Pattern>, Option<Box<Refinement>>),
    Variant(Symbol, Option<Box<Pattern>>),
    /// The fields that were written, in declaration order. For a polymorphic field the pattern's type is
    /// the field's with fresh generalised variables, never a polytype.
    Record(Vec<(Rc<Field>, Pattern)>),
    Array(Vec<Pattern>),
    Or(Box<Pattern>, Box<Pattern>),
    Lazy(Box<Pattern>),
    /// `(module M)`, with its module type expanded as for [`ModuleKind::Unpack`].
    Unpack(Ident, ModuleType),
    /// Only at the top of a `match` case, or under or-patterns there.
    Exception(Box<Pattern>),
}

/// What matching one GADT constructor teaches about types.
#[derive(Clone, Debug, Default)]
pub struct Refinement {
    /// The abstract types that it introduces: its existentials, and variables that an equation made rigid.
    pub existentials: Vec<Ident>,
    /// In the order they were found. A name from `C (type a) (x : ...)` is an equation on `a` too.
    pub equations: Vec<(Path, TypeId)>,
}

#[derive(Debug)]
pub struct Class {
    pub ident: Ident,
    pub params: Vec<TypeId>,
    /// From the class's arguments to the type of self.
    pub constructor: TypeId,
    /// The generalised variables of `params` and `constructor`.
    pub variables: Vec<TypeId>,
    pub body: ClassExpr,
}

#[derive(Debug)]
pub struct ClassExpr {
    pub kind: ClassKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ClassKind {
    /// With the instantiation of the class's [`Class::params`] and [`Class::constructor`].
    Path {
        path: Path,
        params: Vec<TypeId>,
        constructor: TypeId,
    },
    Body(ClassBody),
    Function(Box<Param>, Box<ClassExpr>),
    Apply(Box<ClassExpr>, Vec<Argument>),
    Let(Bindings, Box<ClassExpr>),
    /// `let open` of something other than a path.
    LetItem(Box<Item>, Box<ClassExpr>),
    /// A class type hides the instance variables and private methods that are not listed.
    Constraint {
        class: Box<ClassExpr>,
        variables: Vec<Symbol>,
        methods: Vec<Symbol>,
    },
}

#[derive(Debug)]
pub struct ClassBody {
    /// The object, in methods and initialisers.
    pub this: Ident,
    /// Matched against the object on entry to each method and initialiser.
    pub pattern: Pattern,
    pub members: Vec<Member>,
}

/// Within one body, instance variables of the same name have the same identifier.
#[derive(Debug)]
pub enum Member {
    /// `methods` are all those that the type of the class shows, private and virtual ones included.
    Inherit {
        class: ClassExpr,
        ancestor: Option<Ident>,
        variables: Vec<Ident>,
        methods: Vec<Symbol>,
    },
    /// Without a value, it is virtual.
    Variable {
        ident: Ident,
        ty: TypeId,
        value: Option<Expr>,
    },
    /// A concrete method. Its body is evaluated at each call.
    Method {
        name: Symbol,
        body: Stored,
    },
    Initializer(Expr),
}
