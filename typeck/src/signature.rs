//! What is known of each kind of name: values, types, constructors, fields, modules and classes.
//!
//! Every `span` is that of the name where it is defined. Type variables are generalised.

use std::collections::BTreeMap;
use std::ops::{BitAnd, BitOr};
use std::rc::Rc;

use mlcc_frontend::{Span, Symbol};

use crate::path::{Ident, Path};
use crate::primitive::Primitive;
use crate::types::{Label, TypeId};

#[derive(Clone, Debug)]
pub struct Value {
    pub ty: TypeId,
    pub kind: ValueKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ValueKind {
    Regular,
    External(Rc<ExternalDecl>),
    /// `this` is the [`crate::tree::ClassBody::this`] of the enclosing object, here and below.
    InstanceVariable {
        this: Ident,
        mutable: bool,
    },
    /// The variable that names the object itself.
    This {
        this: Ident,
    },
    /// Bound by `inherit ... as`, with the types of the methods that it can reach.
    Ancestor {
        this: Ident,
        methods: Rc<Vec<(Symbol, TypeId)>>,
    },
    /// Hides an outer value. Using it is an error, with this text after the name.
    Unavailable(&'static str),
}

#[derive(Debug)]
pub struct ExternalDecl {
    /// The strings after the `=`.
    pub names: Vec<String>,
    /// Those of `unboxed`, `untagged` and `noalloc` that follow it.
    pub attributes: Vec<&'static str>,
    pub arity: usize,
    pub primitive: Primitive,
}

/// How a type depends on a parameter, as a set of facts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variance(u8);

impl Variance {
    pub const NONE: Variance = Variance(0);
    pub const MAY_POS: Variance = Variance(1);
    pub const MAY_NEG: Variance = Variance(2);
    /// May occur under a negative position, which the relaxed value restriction does not generalise.
    pub const MAY_WEAK: Variance = Variance(4);
    pub const INJECTIVE: Variance = Variance(8);
    /// Certainly occurs positively.
    pub const POS: Variance = Variance(16);
    pub const NEG: Variance = Variance(32);
    pub const INV: Variance = Variance(64);
    /// A parameter of an abstract type.
    pub const UNKNOWN: Variance = Variance(7);
    pub const FULL: Variance = Variance(127);
    pub const COVARIANT: Variance = Variance(1 | 8 | 16);

    /// Whether it holds all the facts of `other`.
    pub fn has(self, other: Variance) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn with(self, facts: Variance, present: bool) -> Variance {
        Variance(if present { self.0 | facts.0 } else { self.0 & !facts.0 })
    }

    /// The variance seen from a negative position.
    pub fn conjugate(self) -> Variance {
        self.with(Self::MAY_POS, self.has(Self::MAY_NEG))
            .with(Self::MAY_NEG, self.has(Self::MAY_POS))
            .with(Self::MAY_WEAK, self.has(Self::MAY_WEAK) || self.has(Self::MAY_POS))
            .with(Self::POS, self.has(Self::NEG))
            .with(Self::NEG, self.has(Self::POS))
    }
}

impl BitOr for Variance {
    type Output = Variance;
    fn bitor(self, other: Variance) -> Variance {
        Variance(self.0 | other.0)
    }
}

impl BitAnd for Variance {
    type Output = Variance;
    fn bitand(self, other: Variance) -> Variance {
        Variance(self.0 & other.0)
    }
}

#[derive(Clone, Debug)]
pub struct TypeDecl {
    /// Variables, or any types if there are `constraint` clauses.
    pub params: Vec<TypeId>,
    pub kind: TypeKind,
    pub manifest: Option<TypeId>,
    pub private: bool,
    /// One for each parameter.
    pub variance: Vec<Variance>,
    /// Whether it is a `(type a)` or an existential, on which a GADT match may put an equation.
    pub is_newtype: bool,
    /// For a local equation, the level of the match that made it; otherwise 0.
    pub expansion_scope: u32,
    /// `[@@unboxed]`
    pub unboxed: bool,
    /// `[@@immediate]`, declared or inferred.
    pub immediate: bool,
    pub span: Span,
}

impl TypeDecl {
    /// An abstract type of unknown variance.
    pub fn new(params: Vec<TypeId>, span: Span) -> TypeDecl {
        TypeDecl {
            variance: vec![Variance::UNKNOWN; params.len()],
            params,
            kind: TypeKind::Abstract,
            manifest: None,
            private: false,
            is_newtype: false,
            expansion_scope: 0,
            unboxed: false,
            immediate: false,
            span,
        }
    }

    pub fn is_abstract(&self) -> bool {
        matches!(self.kind, TypeKind::Abstract)
    }
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Abstract,
    Variant(Vec<ConstructorDecl>),
    Record(Vec<FieldDecl>, Representation),
    Open,
}

#[derive(Clone, Debug)]
pub struct ConstructorDecl {
    pub name: Symbol,
    pub args: Arguments,
    /// Given for a GADT constructor, whose variables are then its own.
    pub result: Option<TypeId>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Arguments {
    Tuple(Vec<TypeId>),
    Record(Vec<FieldDecl>),
}

impl Arguments {
    /// The types of the arguments or of the fields.
    pub fn types(&self) -> Vec<TypeId> {
        match self {
            Arguments::Tuple(types) => types.clone(),
            Arguments::Record(fields) => fields.iter().map(|field| field.ty).collect(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct FieldDecl {
    pub name: Symbol,
    pub mutable: bool,
    /// A polytype only if the field is polymorphic.
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Representation {
    Regular,
    /// Every field is declared a float.
    Float,
    /// The library's record for a bigarray, which has the attribute `mlcc.bigarray`.
    Bigarray,
    Unboxed,
    /// The record is the block of its constructor.
    Inline(Tag),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    Constant(u32),
    Block(u32),
    Unboxed,
    Extension(Path),
}

/// An exception, or a constructor added to an extensible type.
#[derive(Clone, Debug)]
pub struct ExtensionDecl {
    pub type_path: Path,
    pub type_params: Vec<TypeId>,
    pub args: Arguments,
    pub result: Option<TypeId>,
    pub private: bool,
    pub span: Span,
}

/// A constructor as its uses see it.
#[derive(Debug)]
pub struct Constructor {
    pub name: Symbol,
    pub tag: Tag,
    /// How many constant and non-constant constructors its type has; both 0 for an extension.
    pub constants: u32,
    pub blocks: u32,
    /// Its position in the declaration.
    pub index: u32,
    pub type_path: Path,
    /// An inline record is one argument, of a type with the path that [`Path`] describes.
    pub args: Vec<TypeId>,
    pub result: TypeId,
    pub gadt: bool,
    /// In order of first occurrence in the arguments, then the result.
    pub variables: Vec<TypeId>,
    /// The variables that are not in the result.
    pub existentials: Vec<TypeId>,
    pub inline: Option<InlineRecord>,
    pub private: bool,
    pub span: Span,
}

#[derive(Debug)]
pub struct InlineRecord {
    /// Its parameters are the variables of the fields, in order of first occurrence.
    pub decl: Rc<TypeDecl>,
    pub fields: Rc<[Rc<Field>]>,
}

/// A record field as its uses see it.
#[derive(Debug)]
pub struct Field {
    pub name: Symbol,
    pub index: u32,
    /// The number of fields in the record.
    pub count: u32,
    pub mutable: bool,
    /// A polytype only if the field is polymorphic.
    pub ty: TypeId,
    /// The type of the record, with the same variables.
    pub record: TypeId,
    pub type_path: Path,
    pub representation: Representation,
    /// The record's declaration, which lists all its fields with these same variables.
    pub decl: Rc<TypeDecl>,
    pub private: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ModuleType {
    Named(Path),
    Signature(Signature),
    Functor(Rc<Functor>),
    /// The type of exactly that module.
    Alias(Path),
}

#[derive(Debug)]
pub struct Functor {
    /// Absent for a generative functor.
    pub param: Option<FunctorParam>,
    pub result: ModuleType,
}

#[derive(Clone, Debug)]
pub struct FunctorParam {
    pub ident: Option<Ident>,
    pub ty: ModuleType,
}

#[derive(Clone, Debug)]
pub struct ModuleDecl {
    pub ty: ModuleType,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ModuleTypeDecl {
    pub definition: Option<ModuleType>,
    pub span: Span,
}

/// No two items of a finished signature have the same name and namespace, hidden ones aside.
pub type Signature = Rc<Vec<SignatureItem>>;

#[derive(Clone, Debug)]
pub struct SignatureItem {
    pub ident: Ident,
    pub kind: Declaration,
    pub recursion: Recursion,
}

/// An item's place in a group joined by `and` (or, for extension constructors, by `|`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    Not,
    First,
    Next,
}

/// A class is followed in its signature by a class type and a type of the same name, and a class type by
/// a type. A type with a private row follows an abstract type named `t#row`.
#[derive(Clone, Debug)]
pub enum Declaration {
    Value(Value),
    Type(Rc<TypeDecl>),
    Extension(Rc<ExtensionDecl>),
    Module(ModuleDecl),
    ModuleType(ModuleTypeDecl),
    Class(Rc<ClassDecl>),
    ClassType(Rc<ClassTypeDecl>),
}

#[derive(Clone, Debug)]
pub enum ClassType {
    /// A named class type, with its expansion.
    Named(Path, Vec<TypeId>, Box<ClassType>),
    Signature(ClassSignature),
    Arrow(Label, TypeId, Box<ClassType>),
}

#[derive(Clone, Debug)]
pub struct ClassSignature {
    pub self_type: TypeId,
    /// The row variable at the end of `self_type`.
    pub self_row: TypeId,
    pub variables: BTreeMap<Symbol, InstanceVariable>,
    pub methods: BTreeMap<Symbol, Method>,
}

#[derive(Clone, Copy, Debug)]
pub struct InstanceVariable {
    pub mutable: bool,
    pub is_virtual: bool,
    pub ty: TypeId,
}

#[derive(Clone, Copy, Debug)]
pub struct Method {
    pub private: bool,
    pub is_virtual: bool,
    pub ty: TypeId,
}

#[derive(Clone, Debug)]
pub struct ClassDecl {
    pub params: Vec<TypeId>,
    pub ty: ClassType,
    /// The path of the type of its objects.
    pub path: Path,
    /// The type of `new`; absent for a virtual class.
    pub constructor: Option<TypeId>,
    pub variance: Vec<Variance>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ClassTypeDecl {
    pub params: Vec<TypeId>,
    pub ty: ClassType,
    /// The path of the type of its objects.
    pub path: Path,
    /// The abbreviation `#c`.
    pub open_type: Rc<TypeDecl>,
    pub variance: Vec<Variance>,
    pub span: Span,
}
