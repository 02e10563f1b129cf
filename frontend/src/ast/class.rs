//! Classes, objects and class types.

use super::{
    ArgLabel, Attribute, Attributes, Expr, Extension, LongName, Name, OpenDescription, Pattern, Type,
    TypeParam, ValueBinding,
};
use crate::Span;

/// `class virtual ['a] name = body`, or `: body` in a signature.
#[derive(Clone, Debug)]
pub struct Class<T> {
    pub name: Name,
    pub params: Vec<TypeParam>,
    pub is_virtual: bool,
    pub body: T,
    pub attributes: Attributes,
    pub span: Span,
}

pub type ClassDeclaration = Class<ClassExpr>;
/// A class in a signature, or a `class type`.
pub type ClassDescription = Class<ClassType>;

#[derive(Clone, Debug)]
pub struct ClassExpr {
    pub kind: ClassExprKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ClassExprKind {
    /// `[a, b] name`
    Constr(LongName, Vec<Type>),
    Structure(Box<ClassStructure>),
    Fun {
        label: ArgLabel,
        default: Option<Box<Expr>>,
        pattern: Box<Pattern>,
        body: Box<ClassExpr>,
    },
    Apply(Box<ClassExpr>, Vec<(ArgLabel, Expr)>),
    Let {
        recursive: bool,
        bindings: Vec<ValueBinding>,
        body: Box<ClassExpr>,
    },
    Constraint(Box<ClassExpr>, Box<ClassType>),
    Open(Box<OpenDescription>, Box<ClassExpr>),
    Extension(Box<Extension>),
}

#[derive(Clone, Debug)]
pub struct ClassStructure {
    /// `_` when it is not written.
    pub this: Pattern,
    pub fields: Vec<ClassField>,
}

#[derive(Clone, Debug)]
pub struct ClassField {
    pub kind: ClassFieldKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ClassFieldKind {
    Inherit {
        overrides: bool,
        class: ClassExpr,
        alias: Option<Name>,
    },
    Value {
        name: Name,
        mutable: bool,
        member: Member,
    },
    /// A concrete method's expression is always an [`super::ExprKind::Poly`].
    Method {
        name: Name,
        private: bool,
        member: Member,
    },
    Constraint(Type, Type),
    Initializer(Expr),
    Attribute(Attribute),
    Extension(Extension),
}

#[derive(Clone, Debug)]
pub enum Member {
    Virtual(Type),
    Concrete { overrides: bool, expr: Expr },
}

#[derive(Clone, Debug)]
pub struct ClassType {
    pub kind: ClassTypeKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ClassTypeKind {
    Constr(LongName, Vec<Type>),
    Signature(Box<ClassSignature>),
    Arrow(ArgLabel, Box<Type>, Box<ClassType>),
    Open(Box<OpenDescription>, Box<ClassType>),
    Extension(Box<Extension>),
}

#[derive(Clone, Debug)]
pub struct ClassSignature {
    /// `_` when it is not written.
    pub this: Type,
    pub fields: Vec<ClassTypeField>,
}

#[derive(Clone, Debug)]
pub struct ClassTypeField {
    pub kind: ClassTypeFieldKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ClassTypeFieldKind {
    Inherit(ClassType),
    Value { name: Name, mutable: bool, is_virtual: bool, ty: Type },
    Method { name: Name, private: bool, is_virtual: bool, ty: Type },
    Constraint(Type, Type),
    Attribute(Attribute),
    Extension(Extension),
}
