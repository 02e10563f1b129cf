//! From the syntax of one type declaration to a [`TypeDecl`], which is checked afterwards.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol, ast};

use super::{Required, check_distinct, has_attribute};
use crate::checker::{Checked, Checker};
use crate::env::{Env, Space};
use crate::infer::Policy;
use crate::path::{Ident, Path};
use crate::signature::{Arguments, ConstructorDecl, FieldDecl, Representation, TypeDecl, TypeKind};
use crate::types::{Args, Copies, Fixed, Row, Type, TypeId};

/// OCaml's limit, which keeps every tag below those with a special meaning.
const MOST_BLOCK_CONSTRUCTORS: usize = 246;

/// Whether it is `type t = private [> ...]` or the like.
pub(crate) fn has_private_row(source: &ast::TypeDeclaration) -> bool {
    fn has_row(ty: &ast::Type) -> bool {
        match &ty.kind {
            ast::TypeKind::Alias(ty, _) => has_row(ty),
            ast::TypeKind::Class(..) => true,
            ast::TypeKind::Object { closed, .. } => !closed,
            ast::TypeKind::Variant { closed, lower, .. } => !closed || lower.is_some(),
            _ => false,
        }
    }
    source.private
        && matches!(source.kind, ast::TypeDeclarationKind::Abstract)
        && source.manifest.as_ref().is_some_and(has_row)
}

/// The name of the abstract type that stands for the rest of a private row.
pub(crate) fn row_name(name: Symbol) -> Symbol {
    Symbol::intern(&format!("{name}#row"))
}

type Equations = Vec<(TypeId, TypeId, Span)>;

impl Checker {
    pub(super) fn type_parameters(&mut self, params: &[ast::TypeParam]) -> Checked<Vec<TypeId>> {
        params.iter().map(|param| self.type_parameter(&param.ty)).collect()
    }

    fn declaration_head(&mut self, source: &ast::TypeDeclaration) -> Checked<(Vec<TypeId>, Equations)> {
        let params = self.type_parameters(&source.params)?;
        let mut equations = Vec::new();
        for (left, right, span) in &source.constraints {
            let left = self.type_expression(left, Policy::Open)?;
            equations.push((left, self.type_expression(right, Policy::Open)?, *span));
        }
        Ok((params, equations))
    }

    fn manifest(&mut self, source: &ast::TypeDeclaration) -> Checked<Option<TypeId>> {
        let policy = if has_private_row(source) { Policy::Open } else { Policy::Closed };
        source.manifest.as_ref().map(|ty| self.type_expression(ty, policy)).transpose()
    }

    fn solve_constraints(&mut self, equations: Equations) -> Checked<()> {
        for (left, right, span) in equations {
            if let Err(mismatch) = self.unify(left, right) {
                return Err(self.mismatch_error(span, "the two sides of this constraint differ", &mismatch));
            }
        }
        Ok(())
    }

    pub(super) fn translate_declaration(&mut self, source: &ast::TypeDeclaration) -> Checked<TypeDecl> {
        let decl = self.with_type_variables(|c| c.deeper(|c| c.declaration_body(source)))?;
        if has_private_row(source)
            && let Some(row) = self.env.path_of(Space::Type, row_name(source.name.value))
        {
            self.fix_row(&decl, row, source.span)?;
        }
        Ok(decl)
    }

    fn declaration_body(&mut self, source: &ast::TypeDeclaration) -> Checked<TypeDecl> {
        let (params, equations) = self.declaration_head(source)?;
        let unboxed = has_attribute(&source.attributes, "unboxed");
        let kind = match &source.kind {
            ast::TypeDeclarationKind::Abstract => TypeKind::Abstract,
            ast::TypeDeclarationKind::Open => TypeKind::Open,
            ast::TypeDeclarationKind::Variant(cases) => self.variant_kind(source, cases)?,
            ast::TypeDeclarationKind::Record(fields) => {
                let fields = self.field_declarations(fields, Policy::Closed)?;
                let representation = match () {
                    () if unboxed => Representation::Unboxed,
                    () if self.units.in_library() && has_attribute(&source.attributes, "mlcc.bigarray") => {
                        Representation::Bigarray
                    }
                    () if fields.iter().all(|field| self.is_float(field.ty)) => Representation::Float,
                    () => Representation::Regular,
                };
                TypeKind::Record(fields, representation)
            }
        };
        let manifest = self.manifest(source)?;
        self.solve_constraints(equations)?;
        let private = source.private;
        Ok(TypeDecl { kind, manifest, private, unboxed, ..TypeDecl::new(params, source.name.span) })
    }

    fn variant_kind(
        &mut self,
        source: &ast::TypeDeclaration,
        cases: &[ast::ConstructorDeclaration],
    ) -> Checked<TypeKind> {
        check_distinct(cases.iter().map(|case| case.name), "constructor")?;
        let mut decls = Vec::with_capacity(cases.len());
        let owner = self.env.path_of(Space::Type, source.name.value);
        for case in cases {
            let (args, result) = self.constructor_signature(
                &case.variables,
                &case.arguments,
                case.result.as_ref(),
                owner.as_ref(),
            )?;
            decls.push(ConstructorDecl { name: case.name.value, args, result, span: case.name.span });
        }
        let is_block =
            |case: &&ConstructorDecl| !matches!(&case.args, Arguments::Tuple(args) if args.is_empty());
        if decls.iter().filter(is_block).count() > MOST_BLOCK_CONSTRUCTORS {
            let message =
                format!("a type may have at most {MOST_BLOCK_CONSTRUCTORS} constructors with arguments");
            return Err(Diagnostic::error(source.name.span, message));
        }
        Ok(TypeKind::Variant(decls))
    }

    fn field_declarations(
        &mut self,
        fields: &[ast::FieldDeclaration],
        policy: Policy,
    ) -> Checked<Vec<FieldDecl>> {
        check_distinct(fields.iter().map(|field| field.name), "field")?;
        let types: Checked<Vec<_>> =
            fields.iter().map(|field| self.type_expression(&field.ty, policy)).collect();
        Ok(declared_fields(fields, &types?))
    }

    /// The arguments of a constructor, and its result if it is written, which must be the type `owner`.
    pub(super) fn constructor_signature(
        &mut self,
        variables: &[ast::Name],
        arguments: &ast::ConstructorArguments,
        result: Option<&ast::Type>,
        owner: Option<&Path>,
    ) -> Checked<(Arguments, Option<TypeId>)> {
        use ast::ConstructorArguments::{Record, Tuple};
        let Some(result) = result else {
            let args = match arguments {
                Record(fields) => Arguments::Record(self.field_declarations(fields, Policy::Closed)?),
                Tuple(args) => {
                    let args = args.iter().map(|arg| self.type_expression(arg, Policy::Closed));
                    Arguments::Tuple(args.collect::<Checked<_>>()?)
                }
            };
            return Ok((args, None));
        };
        let written: Vec<&ast::Type> = match arguments {
            Tuple(args) => args.iter().chain([result]).collect(),
            Record(fields) => {
                check_distinct(fields.iter().map(|field| field.name), "field")?;
                fields.iter().map(|field| &field.ty).chain([result]).collect()
            }
        };
        let policy = if variables.is_empty() { Policy::Open } else { Policy::Closed };
        let types = self.with_type_variables(|c| c.constructor_types(variables, &written, policy))?;
        let (args, ty) = (&types[..types.len() - 1], types[types.len() - 1]);
        if !matches!(self.types.get(ty), Type::Constr(path, _) if Some(path) == owner) {
            let message = "the result of a constructor must be the type that it belongs to";
            return Err(Diagnostic::error(result.span, message));
        }
        let args = match arguments {
            Tuple(_) => Arguments::Tuple(args.to_vec()),
            Record(fields) => Arguments::Record(declared_fields(fields, args)),
        };
        Ok((args, Some(ty)))
    }

    /// Turns the row variable of a private row type into the abstract type `row`.
    fn fix_row(&mut self, decl: &TypeDecl, row: Path, span: Span) -> Checked<()> {
        let Some(manifest) = decl.manifest else { return Ok(()) };
        let head = self.expand_head(manifest);
        let rest = match self.types.get(head) {
            Type::Variant(tags) => {
                let tags = self.types.row(tags);
                self.types.set(
                    head,
                    Type::Variant(Rc::new(Row { fixed: Some(Fixed::Private), ..(*tags).clone() })),
                );
                (!tags.is_static()).then_some(tags.more)
            }
            &Type::Object(fields, _) => Some(self.types.methods(fields).rest),
            _ => None,
        };
        let Some(rest) = rest.filter(|&rest| self.types.is_var(rest)) else {
            return Err(Diagnostic::error(span, "this private row type has no row variable")
                .with_help("for a private abbreviation, write the type without `>`, `<` or `..`"));
        };
        self.types.set(rest, Type::Constr(row, Args::from_slice(&decl.params)));
        Ok(())
    }

    /// Makes a private row that mentions itself through `as` do so by its name.
    pub(super) fn name_recursion(&mut self, ident: Ident, decl: &mut TypeDecl) {
        let Some(ty) = decl.manifest else { return };
        let level = self.types.level(ty);
        let copy = self.types.add(level, self.types.get(ty).clone());
        if self.occurs_in(ty, copy) {
            let named = self.types.add(level, Type::Constr(ident.into(), Args::from_slice(&decl.params)));
            self.types.link(ty, named);
            decl.manifest = Some(copy);
        }
    }

    /// The declaration that `with type` gives to `original`. Its source is read in `outer`.
    pub(crate) fn constrained_declaration(
        &mut self,
        ident: Ident,
        original: &TypeDecl,
        source: &ast::TypeDeclaration,
        row: Option<Ident>,
        outer: &Env,
    ) -> Checked<TypeDecl> {
        let mut decl = self.with_type_variables(|c| {
            c.deeper(|c| -> Checked<TypeDecl> {
                let inner = std::mem::replace(&mut c.env, outer.clone());
                let written = c.declaration_head(source).and_then(|head| Ok((head, c.manifest(source)?)));
                c.env = inner;
                let ((params, equations), manifest) = written?;
                let mut decl =
                    TypeDecl { manifest, private: source.private, ..TypeDecl::new(params, source.name.span) };
                if decl.params.len() == original.params.len() {
                    let mut copies = Copies::default();
                    let original = original.map(&mut |ty| c.instance_with(ty, &mut copies));
                    c.solve_constraints(
                        decl.params
                            .iter()
                            .zip(&original.params)
                            .map(|(&a, &b)| (a, b, source.span))
                            .collect(),
                    )?;
                    decl.private |= original.private && !original.is_abstract();
                    (decl.kind, decl.unboxed) = (original.kind, original.unboxed);
                }
                c.solve_constraints(equations)?;
                row.map_or(Ok(()), |row| c.fix_row(&decl, row.into(), source.span))?;
                Ok(decl)
            })
        })?;
        decl.types().into_iter().for_each(|ty| self.generalize(ty));
        self.check_closed(&decl, source.span)?;
        if row.is_some() {
            self.name_recursion(ident, &mut decl);
        }
        decl.variance = self.decl_variance(&decl, &Required::of(&source.params), Some(source.span))?;
        decl.immediate = self.is_immediate(&decl);
        Ok(decl)
    }
}

fn declared_fields(fields: &[ast::FieldDeclaration], types: &[TypeId]) -> Vec<FieldDecl> {
    let field = |(field, &ty): (&ast::FieldDeclaration, &TypeId)| FieldDecl {
        name: field.name.value,
        mutable: field.mutable,
        ty,
        span: field.name.span,
    };
    fields.iter().zip(types).map(field).collect()
}
