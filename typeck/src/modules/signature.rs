//! Module type expressions and signatures.

use std::rc::Rc;

use mlcc_frontend::ast::{self, ModuleTypeKind, SignatureItemKind as Kind};
use mlcc_frontend::{Diagnostic, Span, Symbol};

use super::Site;
use super::items::{Items, Origin};
use crate::checker::{Checked, Checker};
use crate::declarations::has_private_row;
use crate::infer::unsupported_extension;
use crate::path::{Ident, Path};
use crate::signature::{
    Declaration, Functor, FunctorParam, ModuleDecl, ModuleType, ModuleTypeDecl, Recursion, Signature,
    SignatureItem,
};
use crate::subst::{Replacement, Sort};

/// The name of `module _`.
pub(super) fn module_name(name: Option<Symbol>) -> Symbol {
    name.unwrap_or_else(|| Symbol::intern("_"))
}

impl Checker {
    pub(crate) fn module_type(&mut self, source: &ast::ModuleType) -> Checked<ModuleType> {
        match &source.kind {
            ModuleTypeKind::Ident(name) => {
                Ok(ModuleType::Named(self.lookup_module_type(&name.value, name.span)?))
            }
            ModuleTypeKind::Alias(name) => {
                let path = self.aliased_module(name)?;
                if !self.is_aliasable(&path) {
                    let message = "a functor's parameter or a recursive module cannot have an alias";
                    return Err(Diagnostic::error(name.span, message));
                }
                Ok(ModuleType::Alias(path))
            }
            ModuleTypeKind::Signature(items) => {
                Ok(ModuleType::Signature(self.signature(items, source.span)?))
            }
            ModuleTypeKind::Functor(param, result) => self.scoped(|c| {
                let param = c.functor_parameter(param)?;
                Ok(ModuleType::Functor(Rc::new(Functor { param, result: c.module_type(result)? })))
            }),
            ModuleTypeKind::With(base, constraints) => {
                let ty = self.module_type(base)?;
                let mut items = self.signature_of(&ty, base.span)?;
                for constraint in constraints {
                    items = self.constrain(&items, constraint)?;
                }
                Ok(ModuleType::Signature(items))
            }
            ModuleTypeKind::TypeOf(module) => self.module_type_of(module),
            ModuleTypeKind::Extension(extension) => Err(unsupported_extension(extension)),
        }
    }

    /// The module that an alias names. One of the program's own units is loaded, so that it is linked.
    pub(super) fn aliased_module(&mut self, name: &ast::LongName) -> Checked<Path> {
        let path = self.lookup_module(&name.value, name.span)?;
        if !self.units.in_library() {
            if let Some(unit) = path.as_ident().filter(|&unit| self.units.is_linked_by_alias(unit)) {
                self.structure_at(&unit.into(), name.span)?;
            }
            self.note_module_reference(name.span, &path);
        }
        Ok(path)
    }

    /// The declared type of a module, whose unit is loaded if need be.
    pub(super) fn module_type_at(&mut self, path: &Path, span: Span) -> Checked<ModuleType> {
        match self.module_entry(path) {
            Ok(entry) => Ok(entry.ty(&mut self.types)),
            Err(Some(error)) => Err(crate::units::located(error, span)),
            Err(None) => Err(Diagnostic::error(span, format!("the module `{path}` is not available here"))),
        }
    }

    pub(super) fn signature_of(&mut self, ty: &ModuleType, span: Span) -> Checked<Signature> {
        match self.scrape_alias(ty) {
            ModuleType::Signature(items) => Ok(items),
            ModuleType::Functor(_) => {
                Err(Diagnostic::error(span, "this is a functor, so it has no components"))
            }
            _ => Err(Diagnostic::error(span, "this module type is abstract, so it has no components")),
        }
    }

    /// Checks a functor's parameter and adds it to the environment.
    pub(super) fn functor_parameter(&mut self, param: &ast::FunctorParam) -> Checked<Option<FunctorParam>> {
        let ast::FunctorParam::Named(name, ty) = param else { return Ok(None) };
        let ty = self.module_type(ty)?;
        let ident = name.value.map(|name| Ident::scoped(name, self.create_scope()));
        if let Some(ident) = ident {
            self.env.add_parameter(ident, ModuleDecl { ty: ty.clone(), span: name.span });
        }
        Ok(Some(FunctorParam { ident, ty }))
    }

    pub(super) fn module_type_of(&mut self, module: &ast::ModuleExpr) -> Checked<ModuleType> {
        let mut ty = match &module.kind {
            ast::ModuleExprKind::Ident(name) => {
                let path = self.lookup_module(&name.value, name.span)?;
                let ty = self.module_type_at(&path, name.span)?;
                self.units.note_path(&path, false);
                // The types of an alias stay equal to the originals.
                if path.as_ident().is_some_and(|unit| self.units.is_wrapped(unit)) && !self.units.in_library()
                {
                    ModuleType::Alias(path)
                } else {
                    ty
                }
            }
            _ => self.module_expr(module, &Site::default())?.1,
        };
        if let ModuleType::Alias(path) = &ty
            && let path = self.normalize_module_path(path)
            && let Some(found) = self.find_module(&path)
        {
            ty = self.strengthen(&found, &path, false);
        }
        if module.attributes.iter().any(|attribute| attribute.is("remove_aliases")) {
            ty = self.remove_aliases(&ty);
        }
        self.check_no_weak_variables(&ty)?;
        Ok(ty)
    }

    /// Replaces each alias by the signature of its module.
    fn remove_aliases(&mut self, ty: &ModuleType) -> ModuleType {
        let ModuleType::Signature(mut items) = self.scrape_alias(ty) else { return ty.clone() };
        self.scoped(|c| {
            c.env.declare_items(&items);
            let all = items.clone();
            for item in Rc::make_mut(&mut items) {
                // A functor's types depend on the identity of its argument.
                let is_it = |path: &Path| path.head() == item.ident;
                let is_argument = all.iter().any(|other| !c.applications(&other.kind, &is_it).is_empty());
                if let (Declaration::Module(decl), false) = (&mut item.kind, is_argument) {
                    decl.ty = c.remove_aliases(&decl.ty);
                }
            }
        });
        ModuleType::Signature(items)
    }

    pub(crate) fn signature(&mut self, sources: &[ast::SignatureItem], span: Span) -> Checked<Signature> {
        let warnings = self.warnings;
        let result = self.scoped(|c| {
            let mut items = Items::default();
            for source in sources {
                c.with_effort(source.span, |c| c.signature_item(source, &mut items))?;
            }
            c.finish_items(items, span)
        });
        self.warnings = warnings;
        result
    }

    fn signature_item(&mut self, source: &ast::SignatureItem, items: &mut Items) -> Checked<()> {
        let new = match &source.kind {
            Kind::Value(value) => vec![self.value_description(value)?],
            Kind::Type { recursive, declarations } => self.type_declarations(*recursive, declarations)?,
            Kind::TypeSubstitution(declarations) => return self.type_substitution(declarations, items),
            Kind::TypeExtension(extension) => {
                self.type_extension(extension, false)?.into_iter().map(|new| new.0).collect()
            }
            Kind::Exception(exception) => vec![self.exception(exception)?.0],
            Kind::Module(module) => {
                let ty = self.module_type(&module.ty)?;
                let Some(name) = module.name.value else { return Ok(()) };
                vec![self.bind_item(name, Declaration::Module(ModuleDecl { ty, span: module.name.span }))]
            }
            Kind::ModuleSubstitution { name, manifest, .. } => {
                let path = self.lookup_module(&manifest.value, manifest.span)?;
                let ty = match self.is_aliasable(&path) {
                    true => ModuleType::Alias(path.clone()),
                    false => self
                        .module_type_at(&path, manifest.span)
                        .map(|ty| self.strengthen(&ty, &path, false))?,
                };
                let ident =
                    self.bind_item(name.value, Declaration::Module(ModuleDecl { ty, span: name.span })).ident;
                items.replace(ident, Replacement::Path(items.replaced().path(Sort::Module, &path)));
                return Ok(());
            }
            Kind::RecursiveModules(modules) => {
                let headers: Vec<_> = modules.iter().map(|module| (module.name, &module.ty)).collect();
                self.recursive_signatures(&headers)?
            }
            Kind::ModuleType(source) => vec![self.module_type_declaration(source)?],
            Kind::ModuleTypeSubstitution(source) => {
                let item = self.module_type_declaration(source)?;
                if let Declaration::ModuleType(ModuleTypeDecl { definition: Some(ty), .. }) = &item.kind {
                    let ty = items.replaced().module_type(&mut self.types, ty);
                    items.replace(item.ident, Replacement::ModuleType(ty));
                }
                return Ok(());
            }
            Kind::Open(open) => return self.open_path(&open.module.value, open.module.span),
            Kind::Include(include) => {
                let ty = self.module_type(&include.module)?;
                let included = self.signature_of(&ty, include.module.span)?;
                return items.extend(self.enter_signature(&included).iter().cloned(), Origin::Included);
            }
            Kind::Class(classes) => self.class_descriptions(classes)?,
            Kind::ClassType(classes) => self.class_type_declarations(classes)?,
            Kind::Attribute(attribute) => {
                self.apply_warning_attribute(attribute);
                return Ok(());
            }
            Kind::Extension(extension, _) => return Err(unsupported_extension(extension)),
        };
        self.note_declarations(source.span, &new);
        items.extend(new, Origin::Written)
    }

    fn type_substitution(&mut self, sources: &[ast::TypeDeclaration], items: &mut Items) -> Checked<()> {
        let is_abbreviation = |source: &ast::TypeDeclaration| {
            matches!(source.kind, ast::TypeDeclarationKind::Abstract)
                && !source.private
                && !has_private_row(source)
        };
        if let Some(source) = sources.iter().find(|source| !is_abbreviation(source)) {
            return Err(Diagnostic::error(source.span, "only an abbreviation can be defined with `:=`"));
        }
        for item in self.type_declarations(false, sources)? {
            if let Declaration::Type(decl) = &item.kind {
                let decl = decl.map(&mut items.replaced().copier(&mut self.types));
                items.replace(item.ident, self.type_replacement(&decl)?);
            }
        }
        Ok(())
    }

    /// Gives a name to a module or module type, in a new scope.
    pub(super) fn bind_item(&mut self, name: Symbol, kind: Declaration) -> SignatureItem {
        let item = SignatureItem {
            ident: Ident::scoped(name, self.create_scope()),
            kind,
            recursion: Recursion::Not,
        };
        self.env.add_item(&item);
        item
    }

    pub(super) fn module_type_declaration(
        &mut self,
        source: &ast::ModuleTypeDeclaration,
    ) -> Checked<SignatureItem> {
        let definition = source.ty.as_ref().map(|ty| self.module_type(ty)).transpose()?;
        Ok(self.bind_item(
            source.name.value,
            Declaration::ModuleType(ModuleTypeDecl { definition, span: source.name.span }),
        ))
    }

    /// Checks that no value has a type that could not be generalised and is still unknown.
    pub(crate) fn check_no_weak_variables(&mut self, ty: &ModuleType) -> Checked<()> {
        match ty {
            ModuleType::Named(_) | ModuleType::Alias(_) => Ok(()),
            ModuleType::Functor(functor) => self.scoped(|c| {
                c.enter_functor(functor);
                c.check_no_weak_variables(&functor.result)
            }),
            ModuleType::Signature(items) => self.scoped(|c| {
                c.env.declare_items(items);
                items.iter().try_for_each(|item| match &item.kind {
                    Declaration::Module(decl) => c.check_no_weak_variables(&decl.ty),
                    Declaration::Value(value) if !c.weak_variables(value.ty).is_empty() => {
                        let message = format!(
                            "the type of `{}` has variables that cannot be generalised",
                            item.ident.name
                        );
                        Err(Diagnostic::error(value.span, message)
                            .with_note(format!(
                                "its type is `{}`",
                                c.show_scheme(value.ty, &mut Default::default())
                            ))
                            .with_help(
                                "give it a type, make it a function, or leave it out of an interface file",
                            ))
                    }
                    _ => Ok(()),
                })
            }),
        }
    }
}
