//! Recursive modules, after Leroy's "A proposal for recursive modules in Objective Caml".

use std::rc::Rc;

use mlcc_frontend::ast::{self, ModuleTypeKind, SignatureItemKind as Kind};
use mlcc_frontend::{Diagnostic, Span};

use super::Site;
use super::items::{Items, Origin};
use super::signature::module_name;
use crate::checker::{Checked, Checker};
use crate::env::Contents;
use crate::path::{Ident, Path};
use crate::predef::Predef;
use crate::signature::{
    Declaration, Functor, FunctorParam, ModuleDecl, ModuleType, ModuleTypeDecl, Recursion, SignatureItem,
    TypeDecl, ValueKind, Variance,
};
use crate::subst::Subst;
use crate::tree::RecModule;
use crate::types::{Args, Type};
use crate::warnings::Warnings;

type Header<'a> = (ast::OptionalName, &'a ast::ModuleType);

impl Checker {
    /// Checks the signatures of a group and adds its modules to the environment.
    pub(super) fn recursive_signatures(&mut self, headers: &[Header]) -> Checked<Vec<SignatureItem>> {
        let (idents, types) = self.recursive_types(headers)?;
        Ok(group_items(headers, &idents, &types))
    }

    fn recursive_types(&mut self, headers: &[Header]) -> Checked<(Vec<Ident>, Vec<ModuleType>)> {
        let scope = self.create_scope();
        let idents: Vec<_> =
            headers.iter().map(|(name, _)| Ident::scoped(module_name(name.value), scope)).collect();
        let enter = |c: &mut Checker, types: &[ModuleType]| {
            for ((&ident, ty), (name, _)) in idents.iter().zip(types).zip(headers) {
                c.env.add_parameter(ident, ModuleDecl { ty: ty.clone(), span: name.span });
            }
        };
        let unknown = ModuleType::Named(Ident::new(module_name(None)).into());
        enter(self, &vec![unknown; headers.len()]);
        let mut types =
            headers.iter().map(|(_, ty)| self.approximate_module(ty)).collect::<Checked<Vec<_>>>()?;
        enter(self, &types);
        // The first round finds the declarations, and the second checks them against each other.
        for warnings in [Warnings::NONE, self.warnings] {
            self.warnings = warnings;
            types = headers.iter().map(|(_, ty)| self.module_type(ty)).collect::<Checked<_>>()?;
            enter(self, &types);
            for (&ident, (_, ty)) in idents.iter().zip(headers) {
                self.check_recursive_types(ident, &idents, ty.span)?;
            }
        }
        Ok((idents, types))
    }

    /// A module type with the same types, all abstract, and no values.
    fn approximate_module(&mut self, source: &ast::ModuleType) -> Checked<ModuleType> {
        self.scoped(|c| match &source.kind {
            ModuleTypeKind::Signature(sources) => {
                let mut items = Items::default();
                sources.iter().try_for_each(|source| c.approximate_item(source, &mut items))?;
                Ok(ModuleType::Signature(Rc::new(items.visible())))
            }
            ModuleTypeKind::Functor(param, result) => {
                let param = match param {
                    ast::FunctorParam::Unit => None,
                    ast::FunctorParam::Named(name, ty) => {
                        let ident = name.value.map(|name| Ident::scoped(name, c.create_scope()));
                        Some(FunctorParam { ident, ty: c.approximate_module(ty)? })
                    }
                };
                let mut functor = Functor { param, result: ModuleType::Signature(Rc::default()) };
                c.enter_functor(&functor);
                functor.result = c.approximate_module(result)?;
                Ok(ModuleType::Functor(Rc::new(functor)))
            }
            ModuleTypeKind::With(base, constraints) => {
                for constraint in constraints {
                    if let ast::WithConstraintKind::Module(name) = &constraint.kind {
                        c.finished_module(name)?;
                    }
                }
                c.approximate_module(base)
            }
            ModuleTypeKind::Alias(name) => Ok(ModuleType::Alias(c.finished_module(name)?)),
            _ => c.module_type(source),
        })
    }

    /// A module that is not one of those whose signatures are being approximated.
    fn finished_module(&mut self, name: &ast::LongName) -> Checked<Path> {
        let path = self.lookup_module(&name.value, name.span)?;
        self.check_not_pending(&path, name.span)?;
        Ok(path)
    }

    pub(crate) fn check_not_pending(&mut self, path: &Path, span: Span) -> Checked<()> {
        if !path.head().is_unit()
            && matches!(self.find_module(path), Some(ModuleType::Named(ty)) if ty.last() == module_name(None))
        {
            let message = format!("the signature of the recursive module `{path}` is not known yet here");
            return Err(Diagnostic::error(span, message));
        }
        Ok(())
    }

    fn approximate_item(&mut self, source: &ast::SignatureItem, items: &mut Items) -> Checked<()> {
        let mut new = Vec::new();
        let mut module = |c: &mut Checker, source: &ast::ModuleDeclaration| -> Checked<()> {
            let decl = ModuleDecl { ty: c.approximate_module(&source.ty)?, span: source.name.span };
            new.push(c.bind_item(module_name(source.name.value), Declaration::Module(decl)));
            Ok(())
        };
        match &source.kind {
            Kind::Module(source) => module(self, source)?,
            Kind::RecursiveModules(sources) => sources.iter().try_for_each(|source| module(self, source))?,
            Kind::Type { declarations, .. } => {
                for source in declarations {
                    let mut decl = self.abstract_type(source.params.len(), source.name.span);
                    if !matches!(source.kind, ast::TypeDeclarationKind::Abstract) {
                        decl.variance.fill(Variance::UNKNOWN | Variance::INJECTIVE);
                    }
                    new.push(self.bind_item(source.name.value, Declaration::Type(Rc::new(decl))));
                }
            }
            Kind::Class(sources) | Kind::ClassType(sources) => new = self.approximate_classes(sources)?,
            Kind::ModuleType(declaration) | Kind::ModuleTypeSubstitution(declaration) => {
                let definition = declaration.ty.as_ref().map(|ty| self.approximate_module(ty)).transpose()?;
                let decl = ModuleTypeDecl { definition, span: declaration.name.span };
                new.push(self.bind_item(declaration.name.value, Declaration::ModuleType(decl)));
            }
            Kind::ModuleSubstitution { name, manifest, .. } => {
                let ty = ModuleType::Alias(self.finished_module(manifest)?);
                new.push(self.bind_item(name.value, Declaration::Module(ModuleDecl { ty, span: name.span })));
            }
            Kind::Open(open) => self.open_path(&open.module.value, open.module.span)?,
            Kind::Include(include) => {
                let ty = self.approximate_module(&include.module)?;
                let included = self.signature_of(&ty, include.module.span)?;
                new = self.enter_signature(&included).to_vec();
            }
            _ => {}
        }
        items.extend(new, Origin::Included)
    }

    /// Class types with the same names and parameters, and no members.
    fn approximate_classes(&mut self, sources: &[ast::ClassDescription]) -> Checked<Vec<SignatureItem>> {
        let empty = |source: &ast::ClassDescription| {
            let this = ast::Type { kind: ast::TypeKind::Any, span: source.span, attributes: Vec::new() };
            let kind =
                ast::ClassTypeKind::Signature(Box::new(ast::ClassSignature { this, fields: Vec::new() }));
            ast::Class {
                body: ast::ClassType { kind, span: source.span, attributes: Vec::new() },
                ..source.clone()
            }
        };
        let mut items = self.class_type_declarations(&sources.iter().map(empty).collect::<Vec<_>>())?;
        for item in &mut items {
            if let Declaration::Type(decl) = &mut item.kind {
                Rc::make_mut(decl).manifest = None;
            }
        }
        Ok(items)
    }

    /// Checks that the abbreviations of one module of a group can be expanded.
    fn check_recursive_types(&mut self, module: Ident, group: &[Ident], span: Span) -> Checked<()> {
        let in_group = |path: &Path| path.find_ident(&|ident| group.contains(&ident)).is_some();
        let mut roots = Vec::new();
        self.type_paths(&module.into(), span, &mut roots);
        self.check_well_founded(&roots, &in_group)?;
        roots.iter().try_for_each(|(path, span)| match self.find_type(path) {
            Some(decl) => {
                self.check_regular(path, &decl, &in_group, *span)?;
                self.check_reexport(path, &decl, *span)
            }
            None => Ok(()),
        })
    }

    fn type_paths(&mut self, module: &Path, span: Span, paths: &mut Vec<(Path, Span)>) {
        if self.module_entry(module).is_ok_and(|entry| entry.alias().is_some()) {
            return;
        }
        let Contents::Structure(components) = self.contents_at(module) else { return };
        for item in components.items() {
            match item.kind {
                Declaration::Type(_) => paths.push((module.dot(item.ident.name), span)),
                Declaration::Module(_) => self.type_paths(&module.dot(item.ident.name), span, paths),
                _ => {}
            }
        }
    }

    /// Checks again the recursive modules in a module type, which a substitution may have made cyclic.
    pub(super) fn check_recursive_items(&mut self, ty: &ModuleType, span: Span) -> Checked<()> {
        let items = match ty {
            ModuleType::Signature(items)
                if items.iter().any(|item| matches!(item.kind, Declaration::Module(_))) =>
            {
                items
            }
            _ => return Ok(()),
        };
        let is_recursive = |item: &&SignatureItem| {
            matches!(item.kind, Declaration::Module(_)) && item.recursion != Recursion::Not
        };
        let group: Vec<_> = items.iter().filter(is_recursive).map(|item| item.ident).collect();
        self.scoped(|c| {
            c.env.declare_items(items);
            group.iter().try_for_each(|&module| c.check_recursive_types(module, &group, span))?;
            items.iter().try_for_each(|item| match &item.kind {
                Declaration::Module(decl) => c.check_recursive_items(&decl.ty, span),
                _ => Ok(()),
            })
        })
    }

    /// Inside the definition of a recursive module, a new type is also the one seen through the module's name.
    pub(super) fn anchor_type(&mut self, anchor: &Path, item: &SignatureItem) {
        if let Declaration::Type(decl) = &item.kind
            && let Some(decl) = self.anchored(anchor, item.ident, decl)
        {
            self.env.add_type(item.ident, decl);
        }
    }

    fn anchored(&mut self, anchor: &Path, ident: Ident, decl: &Rc<TypeDecl>) -> Option<Rc<TypeDecl>> {
        let path = anchor.dot(ident.name);
        let outside = self.find_type(&path).filter(|_| decl.manifest.is_none())?;
        let manifest = self.generic(Type::Constr(path, Args::from_slice(&decl.params)));
        let own = self.generic(Type::Constr(ident.into(), Args::from_slice(&decl.params)));
        let fits = outside.params.len() == decl.params.len()
            && self.scoped(|c| {
                c.env.declare_type(ident, decl.clone());
                c.could_be_equal(manifest, own)
            });
        fits.then(|| Rc::new(TypeDecl { manifest: Some(manifest), ..(**decl).clone() }))
    }

    pub(super) fn anchor_module(&mut self, anchor: &Path, ty: &ModuleType) -> ModuleType {
        let ModuleType::Signature(items) = ty else { return ty.clone() };
        let mut items = items.to_vec();
        for item in &mut items {
            match &mut item.kind {
                Declaration::Type(decl) => {
                    *decl = self.anchored(anchor, item.ident, decl).unwrap_or(decl.clone())
                }
                Declaration::Module(decl) => {
                    decl.ty = self.anchor_module(&anchor.dot(item.ident.name), &decl.ty)
                }
                _ => {}
            }
        }
        ModuleType::Signature(Rc::new(items))
    }

    pub(super) fn recursive_modules(
        &mut self,
        bindings: &[ast::ModuleBinding],
        site: &Site,
    ) -> Checked<(Vec<RecModule>, Vec<SignatureItem>)> {
        let (mut headers, mut sources) = (Vec::new(), Vec::new());
        for binding in bindings {
            let ast::ModuleExprKind::Constraint(body, ty) = &binding.expr.kind else {
                return Err(Diagnostic::error(binding.name.span, "a recursive module needs a signature"));
            };
            headers.push((binding.name, &**ty));
            sources.push(&**body);
        }
        let (idents, declared) = self.recursive_types(&headers)?;
        let (mut modules, mut actual, mut needs) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &ident) in idents.iter().enumerate() {
            let mut site = site.submodule(headers[index].0.value);
            let enclosing = site.anchor.replace(ident.into());
            self.units.watch();
            let typed = self.module_expr(sources[index], &site);
            let used = self.units.unwatch();
            needs.push((0..idents.len()).filter(|&other| used.contains(&idents[other])).collect::<Vec<_>>());
            let (body, ty) = typed?;
            actual.push(enclosing.map_or(ty.clone(), |anchor| self.anchor_module(&anchor, &ty)));
            let ty = self.expand_module_type(&declared[index]);
            modules.push(RecModule { ident, safe: self.is_safe(&ty), ty, body });
        }
        self.scoped(|c| c.check_recursive_inclusion(&modules, &actual, &declared))?;
        Ok((initialisation_order(modules, &needs)?, group_items(&headers, &idents, &declared)))
    }

    /// Compares the bodies with their signatures, after unrolling the recursion once for each module.
    fn check_recursive_inclusion(
        &mut self,
        modules: &[RecModule],
        actual: &[ModuleType],
        declared: &[ModuleType],
    ) -> Checked<()> {
        let mut subst = Subst::default();
        let unrolled = |c: &mut Checker, subst: &Subst, module: &RecModule, ty: &ModuleType| {
            let ty = subst.module_type(&mut c.types, ty);
            c.strengthen(&ty, &subst.path(crate::subst::Sort::Module, &module.ident.into()), false)
        };
        for round in 0..modules.len() {
            let (scope, mut next) = (self.create_scope(), Subst::default());
            for (module, ty) in modules.iter().zip(actual) {
                let ty = if round == 0 { ty.clone() } else { unrolled(self, &subst, module, ty) };
                let ident = Ident::scoped(module.ident.name, scope);
                self.env.add_module(ident, ModuleDecl { ty, span: Span::NONE });
                next.add(module.ident, ident.into());
            }
            subst = next;
        }
        for ((module, actual), declared) in modules.iter().zip(actual).zip(declared) {
            let (actual, declared) =
                (unrolled(self, &subst, module, actual), subst.module_type(&mut self.types, declared));
            let verdict = self.include_module(&actual, &declared);
            verdict.map_err(|why| {
                why.into_error(module.body.span, "this module does not match its signature")
            })?;
        }
        Ok(())
    }

    /// Whether a module of this expanded type can be given placeholders until it is initialised.
    fn is_safe(&mut self, ty: &ModuleType) -> bool {
        let items = match ty {
            ModuleType::Signature(items) => items,
            other => return matches!(other, ModuleType::Alias(_)),
        };
        self.scoped(|c| {
            c.env.declare_items(items);
            items.iter().all(|item| match &item.kind {
                Declaration::Value(value) if matches!(value.kind, ValueKind::Regular) => {
                    let head = c.expand_head(value.ty);
                    match c.types.get(head) {
                        Type::Constr(path, _) => Predef::of(path) == Some(Predef::Lazy),
                        other => matches!(other, Type::Arrow(..)),
                    }
                }
                Declaration::Extension(_) => false,
                Declaration::Module(decl) => c.is_safe(&decl.ty),
                _ => true,
            })
        })
    }
}

fn group_items(headers: &[Header], idents: &[Ident], types: &[ModuleType]) -> Vec<SignatureItem> {
    let named = headers.iter().zip(idents).zip(types).filter(|((header, _), _)| header.0.value.is_some());
    let item =
        |(index, (((name, _), &ident), ty)): (usize, ((&Header, &Ident), &ModuleType))| SignatureItem {
            ident,
            kind: Declaration::Module(ModuleDecl { ty: ty.clone(), span: name.span }),
            recursion: if index == 0 { Recursion::First } else { Recursion::Next },
        };
    named.enumerate().map(item).collect()
}

/// The unsafe modules, each after those that it needs, and then the safe ones.
fn initialisation_order(modules: Vec<RecModule>, needs: &[Vec<usize>]) -> Checked<Vec<RecModule>> {
    fn visit(
        index: usize,
        modules: &[RecModule],
        needs: &[Vec<usize>],
        route: &mut Vec<usize>,
        order: &mut Vec<usize>,
    ) -> Checked<()> {
        if let Some(start) = route.iter().position(|&other| other == index) {
            let cycle: Vec<_> =
                route[start..].iter().chain([&index]).map(|&i| modules[i].ident.name.as_str()).collect();
            let message = format!("these recursive modules cannot be initialised: {}", cycle.join(" needs "));
            return Err(Diagnostic::error(modules[index].body.span, message)
                .with_note("one module in each cycle must have only functions and lazy values"));
        }
        if order.contains(&index) {
            return Ok(());
        }
        if !modules[index].safe {
            route.push(index);
            needs[index].iter().try_for_each(|&other| visit(other, modules, needs, route, order))?;
            route.pop();
        }
        order.push(index);
        Ok(())
    }
    let mut order = Vec::new();
    (0..modules.len()).try_for_each(|index| visit(index, &modules, needs, &mut Vec::new(), &mut order))?;
    let mut ranked: Vec<_> = modules.into_iter().enumerate().collect();
    ranked.sort_by_key(|(index, module)| (module.safe, order.iter().position(|other| other == index)));
    Ok(ranked.into_iter().map(|(_, module)| module).collect())
}
