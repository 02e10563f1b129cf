//! Structures, signatures, module expressions and module types.

use super::{
    Attribute, Attributes, ClassDeclaration, ClassDescription, Expr, Extension, ExtensionConstructor,
    LongName, Name, OptionalName, TypeDeclaration, TypeExtension, ValueBinding, ValueDescription,
};
use crate::Span;

pub type Structure = Vec<StructureItem>;
pub type Signature = Vec<SignatureItem>;

#[derive(Clone, Debug)]
pub struct StructureItem {
    pub kind: StructureItemKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StructureItemKind {
    Eval(Box<Expr>, Attributes),
    Value {
        recursive: bool,
        bindings: Vec<ValueBinding>,
    },
    /// `external`, or a `val`, which the grammar allows and the checker refuses.
    Primitive(Box<ValueDescription>),
    Type {
        recursive: bool,
        declarations: Vec<TypeDeclaration>,
    },
    TypeExtension(Box<TypeExtension>),
    Exception(Box<ExtensionConstructor>),
    Module(Box<ModuleBinding>),
    RecursiveModules(Vec<ModuleBinding>),
    ModuleType(Box<ModuleTypeDeclaration>),
    Open(Box<OpenDeclaration>),
    Class(Vec<ClassDeclaration>),
    ClassType(Vec<ClassDescription>),
    Include(Box<Include<ModuleExpr>>),
    Attribute(Box<Attribute>),
    Extension(Box<Extension>, Attributes),
}

#[derive(Clone, Debug)]
pub struct SignatureItem {
    pub kind: SignatureItemKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SignatureItemKind {
    Value(Box<ValueDescription>),
    Type {
        recursive: bool,
        declarations: Vec<TypeDeclaration>,
    },
    /// `type t := ...`
    TypeSubstitution(Vec<TypeDeclaration>),
    TypeExtension(Box<TypeExtension>),
    Exception(Box<ExtensionConstructor>),
    /// `module M = N` has the type [`ModuleTypeKind::Alias`].
    Module(Box<ModuleDeclaration>),
    /// `module M := N`
    ModuleSubstitution {
        name: Name,
        manifest: LongName,
        attributes: Attributes,
    },
    RecursiveModules(Vec<ModuleDeclaration>),
    ModuleType(Box<ModuleTypeDeclaration>),
    /// `module type S := ...`
    ModuleTypeSubstitution(Box<ModuleTypeDeclaration>),
    Open(Box<OpenDescription>),
    Include(Box<Include<ModuleType>>),
    Class(Vec<ClassDescription>),
    ClassType(Vec<ClassDescription>),
    Attribute(Box<Attribute>),
    Extension(Box<Extension>, Attributes),
}

#[derive(Clone, Debug)]
pub struct ModuleExpr {
    pub kind: ModuleExprKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ModuleExprKind {
    Ident(LongName),
    Structure(Structure),
    Functor(FunctorParam, Box<ModuleExpr>),
    Apply(Box<ModuleExpr>, Box<ModuleExpr>),
    /// `F ()`
    ApplyUnit(Box<ModuleExpr>),
    Constraint(Box<ModuleExpr>, Box<ModuleType>),
    /// `(val e)`; in `(val e : S)` the expression is a constraint.
    Unpack(Box<Expr>),
    Extension(Box<Extension>),
}

#[derive(Clone, Debug)]
pub enum FunctorParam {
    Unit,
    Named(OptionalName, Box<ModuleType>),
}

#[derive(Clone, Debug)]
pub struct ModuleType {
    pub kind: ModuleTypeKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ModuleTypeKind {
    Ident(LongName),
    Signature(Signature),
    Functor(FunctorParam, Box<ModuleType>),
    With(Box<ModuleType>, Vec<WithConstraint>),
    TypeOf(Box<ModuleExpr>),
    Alias(LongName),
    Extension(Box<Extension>),
}

/// `type t = ...` or, when `destructive`, `type t := ...`; likewise for modules and module types.
#[derive(Clone, Debug)]
pub struct WithConstraint {
    pub name: LongName,
    pub destructive: bool,
    pub kind: WithConstraintKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum WithConstraintKind {
    Type(Box<TypeDeclaration>),
    Module(LongName),
    ModuleType(Box<ModuleType>),
}

#[derive(Clone, Debug)]
pub struct ModuleBinding {
    pub name: OptionalName,
    pub expr: ModuleExpr,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ModuleDeclaration {
    pub name: OptionalName,
    pub ty: ModuleType,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ModuleTypeDeclaration {
    pub name: Name,
    /// `None` if abstract.
    pub ty: Option<ModuleType>,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Open<T> {
    pub module: T,
    /// `open!`
    pub overrides: bool,
    pub attributes: Attributes,
    pub span: Span,
}

pub type OpenDeclaration = Open<ModuleExpr>;
pub type OpenDescription = Open<LongName>;

#[derive(Clone, Debug)]
pub struct Include<T> {
    pub module: T,
    pub attributes: Attributes,
    pub span: Span,
}
