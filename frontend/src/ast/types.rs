//! Type expressions, and declarations of types, exceptions and values.

use super::{ArgLabel, Attributes, Extension, LongName, Name};
use crate::{Span, Symbol};

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Any,
    /// `'a`, without the quote.
    Var(Symbol),
    /// For `?x:t -> u` the parameter is `t`, without `option`.
    Arrow(ArgLabel, Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    Constr(LongName, Vec<Type>),
    /// `closed` is false when it ends with `..`.
    Object {
        fields: Vec<ObjectField>,
        closed: bool,
    },
    /// `(a, b) #c`
    Class(LongName, Vec<Type>),
    Alias(Box<Type>, Name),
    /// `[ A ]` is closed, `[> A ]` is not, and `[< A | B > A ]` is closed with a `lower` bound.
    Variant {
        fields: Vec<RowField>,
        closed: bool,
        lower: Option<Vec<Symbol>>,
    },
    /// `'a 'b. t`. The list is never empty.
    Poly(Vec<Name>, Box<Type>),
    Package(Box<PackageType>),
    /// `M.(t)`
    Open(LongName, Box<Type>),
    Extension(Box<Extension>),
}

/// `S with type t = a and type M.u = b`
#[derive(Clone, Debug)]
pub struct PackageType {
    pub name: LongName,
    pub constraints: Vec<(LongName, Type)>,
}

#[derive(Clone, Debug)]
pub struct ObjectField {
    pub kind: ObjectFieldKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ObjectFieldKind {
    Method(Name, Type),
    Inherit(Type),
}

#[derive(Clone, Debug)]
pub struct RowField {
    pub kind: RowFieldKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum RowFieldKind {
    /// `` `A `` is constant, `` `A of t & u `` has two arguments, and `` `A of & t `` is both.
    Tag {
        name: Name,
        constant: bool,
        arguments: Vec<Type>,
    },
    Inherit(Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    Unspecified,
    Covariant,
    Contravariant,
}

/// `+!'a` or `_`.
#[derive(Clone, Debug)]
pub struct TypeParam {
    /// A [`TypeKind::Var`] or [`TypeKind::Any`].
    pub ty: Type,
    pub variance: Variance,
    pub injective: bool,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub params: Vec<TypeParam>,
    /// `constraint a = b`
    pub constraints: Vec<(Type, Type, Span)>,
    pub kind: TypeDeclarationKind,
    pub private: bool,
    pub manifest: Option<Type>,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeDeclarationKind {
    Abstract,
    Variant(Vec<ConstructorDeclaration>),
    Record(Vec<FieldDeclaration>),
    /// `..`
    Open,
}

#[derive(Clone, Debug)]
pub struct FieldDeclaration {
    pub name: Name,
    pub mutable: bool,
    pub ty: Type,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ConstructorDeclaration {
    pub name: Name,
    /// `C : 'a 'b. ...`
    pub variables: Vec<Name>,
    pub arguments: ConstructorArguments,
    pub result: Option<Type>,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ConstructorArguments {
    Tuple(Vec<Type>),
    Record(Vec<FieldDeclaration>),
}

/// `type params name += constructors`
#[derive(Clone, Debug)]
pub struct TypeExtension {
    pub name: LongName,
    pub params: Vec<TypeParam>,
    pub constructors: Vec<ExtensionConstructor>,
    pub private: bool,
    pub attributes: Attributes,
    pub span: Span,
}

/// An exception, or a constructor of a type extension.
#[derive(Clone, Debug)]
pub struct ExtensionConstructor {
    pub name: Name,
    pub kind: ExtensionConstructorKind,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExtensionConstructorKind {
    Declare { variables: Vec<Name>, arguments: ConstructorArguments, result: Option<Type> },
    Rebind(LongName),
}

/// `val x : t`, or `external x : t = "name"` when `primitive` is not empty.
#[derive(Clone, Debug)]
pub struct ValueDescription {
    pub name: Name,
    pub ty: Type,
    pub primitive: Vec<String>,
    pub attributes: Attributes,
    pub span: Span,
}
