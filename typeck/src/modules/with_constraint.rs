//! `with type`, `with module` and `with module type`, with `=` or `:=`.

use std::rc::Rc;

use mlcc_frontend::ast::{self, LongIdent, WithConstraintKind};
use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashSet;

use crate::checker::{Checked, Checker};
use crate::declarations::{Required, declared_variance, has_private_row, row_name};
use crate::env::{Env, Space};
use crate::path::{Ident, Path};
use crate::signature::{
    Declaration, ModuleDecl, ModuleType, ModuleTypeDecl, Recursion, Signature, SignatureItem, TypeDecl,
};
use crate::subst::{Replacement, Sort, Subst};
use crate::types::Type;

const MISMATCH: &str = "this constraint does not fit the signature";

/// One constraint on its way down through submodules.
struct Merge<'a> {
    source: &'a ast::WithConstraint,
    /// Where its right side is read.
    outer: Env,
    /// Every path that the constrained item has, from the innermost signature outwards.
    paths: Vec<Path>,
    replacement: Option<(Sort, Replacement)>,
}

fn components(name: &LongIdent) -> Option<Vec<Symbol>> {
    match name {
        LongIdent::Ident(name) => Some(vec![*name]),
        LongIdent::Dot(parent, name) => Some([components(parent)?, vec![*name]].concat()),
        LongIdent::Apply(..) => None,
    }
}

/// `path`, from outside the module `parent` that binds its head.
fn within(parent: Ident, path: &Path) -> Path {
    match path {
        Path::Dot(inner, name) => within(parent, inner).dot(*name),
        _ => Path::Ident(parent).dot(path.last()),
    }
}

impl Checker {
    pub(super) fn constrain(
        &mut self,
        items: &[SignatureItem],
        source: &ast::WithConstraint,
    ) -> Checked<Signature> {
        let Some(names) = components(&source.name.value) else {
            return Err(Diagnostic::error(
                source.name.span,
                "a constraint cannot name a functor application",
            ));
        };
        let mut merge = Merge { source, outer: self.env.clone(), paths: Vec::new(), replacement: None };
        let mut items = Rc::new(self.scoped(|c| c.merge_constraint(items, &names, &mut merge))?);
        if let Some((sort, replacement)) = merge.replacement.filter(|_| source.destructive) {
            let mut subst = Subst::default();
            merge.paths.iter().for_each(|path| subst.replace_path(sort, path.clone(), replacement.clone()));
            for item in items.iter() {
                self.check_packages(&item.kind, &subst, source.span)?;
            }
            if names.len() > 1 {
                self.scoped(|c| c.check_owners(&items, &merge.paths, source.span))?;
            }
            items = subst.signature(&mut self.types, &items, None);
        }
        self.check_recursive_items(&ModuleType::Signature(items.clone()), source.span)?;
        Ok(items)
    }

    fn merge_constraint(
        &mut self,
        items: &[SignatureItem],
        names: &[Symbol],
        merge: &mut Merge,
    ) -> Checked<Vec<SignatureItem>> {
        let source = merge.source;
        let space = match &source.kind {
            _ if names.len() > 1 => Space::Module,
            WithConstraintKind::Type(_) => Space::Type,
            WithConstraintKind::Module(_) => Space::Module,
            WithConstraintKind::ModuleType(_) => Space::ModuleType,
        };
        let scope = self.create_scope();
        let mut items = Rc::unwrap_or_clone(Subst::default().signature(&mut self.types, items, Some(scope)));
        let position = |items: &[SignatureItem], space, name| {
            items.iter().rposition(|item| item.ident.name == name && Space::of(&item.kind) == space)
        };
        let is_class = space == Space::Type && position(&items, Space::ClassType, names[0]).is_some();
        let Some(mut index) = position(&items, space, names[0]).filter(|_| !is_class) else {
            let message = format!("the signature has no {} named `{}`", space.noun(), names[0]);
            return Err(Diagnostic::error(source.name.span, message));
        };
        self.env.declare_items(&items);
        let item = items[index].clone();
        let kind = match (&item.kind, &source.kind) {
            (Declaration::Module(decl), _) if names.len() > 1 => {
                let inner = self.signature_of(&decl.ty, source.name.span)?;
                let inner = self.merge_constraint(&inner, &names[1..], merge)?;
                merge.paths.extend(merge.paths.last().map(|path| within(item.ident, path)));
                if source.destructive || !matches!(decl.ty, ModuleType::Alias(_)) {
                    items[index].kind =
                        Declaration::Module(ModuleDecl { ty: ModuleType::Signature(inner.into()), ..*decl });
                }
                return Ok(items);
            }
            (Declaration::Type(original), WithConstraintKind::Type(written)) => {
                let old_row =
                    position(&items, Space::Type, row_name(names[0])).map(|row| items.remove(row).ident);
                index -= usize::from(old_row.is_some());
                let (decl, row) = self.merge_type(&item, original, old_row, written, merge)?;
                if let Some(row) = row {
                    let first =
                        (0..=index).rfind(|&i| items[i].recursion != Recursion::Next).unwrap_or(index);
                    items.insert(first, row);
                    index += 1;
                }
                Declaration::Type(decl)
            }
            (Declaration::Module(original), WithConstraintKind::Module(name)) => {
                self.merge_module(original, name, merge)?
            }
            (Declaration::ModuleType(original), WithConstraintKind::ModuleType(written)) => {
                let ty = self.in_env(&merge.outer, |c| c.module_type(written))?;
                if let Some(previous) = &original.definition {
                    self.equivalent_module_types(&ty, previous)
                        .map_err(|why| why.into_error(source.span, MISMATCH))?;
                }
                merge.replacement = Some((Sort::ModuleType, Replacement::ModuleType(ty.clone())));
                Declaration::ModuleType(ModuleTypeDecl { definition: Some(ty), span: original.span })
            }
            _ => item.kind.clone(),
        };
        merge.paths.push(item.ident.into());
        items[index].kind = kind;
        if source.destructive {
            items.remove(index);
            if let Some(next) = items.get_mut(index).filter(|next| next.recursion == Recursion::Next) {
                next.recursion = item.recursion;
            }
        }
        Ok(items)
    }

    pub(crate) fn in_env<T>(&mut self, env: &Env, body: impl FnOnce(&mut Checker) -> T) -> T {
        self.scoped(|c| {
            c.env = env.clone();
            body(c)
        })
    }

    /// The new declaration, and the row that it needs if it is a private row type.
    fn merge_type(
        &mut self,
        item: &SignatureItem,
        original: &TypeDecl,
        old_row: Option<Ident>,
        written: &ast::TypeDeclaration,
        merge: &mut Merge,
    ) -> Checked<(Rc<TypeDecl>, Option<SignatureItem>)> {
        let span = merge.source.span;
        let row =
            has_private_row(written).then(|| Ident::scoped(row_name(item.ident.name), item.ident.scope));
        let mut row_decl = self.abstract_type(written.params.len(), written.name.span);
        row_decl.variance = declared_variance(&Required::of(&written.params));
        if let Some(row) = row {
            self.env.declare_type(row, Rc::new(row_decl.clone()));
        }
        let decl = Rc::new(self.constrained_declaration(item.ident, original, written, row, &merge.outer)?);
        self.env.declare_type(item.ident, decl.clone());
        let subst = old_row.map(|row| Subst::of(row, item.ident.into())).unwrap_or_default();
        let expected = SignatureItem { kind: subst.declaration(&mut self.types, &item.kind), ..*item };
        let actual = SignatureItem { kind: Declaration::Type(decl.clone()), ..*item };
        self.include_item(&actual, &expected).map_err(|why| why.into_error(span, MISMATCH))?;
        self.check_reexport(&item.ident.into(), &decl, span)?;
        if merge.source.destructive {
            merge.replacement = Some((Sort::Type, self.type_replacement(&decl)?));
        }
        let row_kind =
            Declaration::Type(Rc::new(TypeDecl { params: decl.params.clone(), private: true, ..row_decl }));
        Ok((decl, row.map(|ident| SignatureItem { ident, kind: row_kind, recursion: Recursion::Not })))
    }

    /// What to put in the place of an abbreviation that `:=` removes.
    pub(super) fn type_replacement(&mut self, decl: &TypeDecl) -> Checked<Replacement> {
        let refuse =
            || Diagnostic::error(decl.span, "`:=` cannot remove a type whose parameters have constraints");
        let body = decl.manifest.ok_or_else(refuse)?;
        match self.types.get(body) {
            Type::Constr(path, args)
                if args.len() == decl.params.len()
                    && args.iter().zip(&decl.params).all(|(&a, &p)| self.types.same(a, p)) =>
            {
                Ok(Replacement::Path(path.clone()))
            }
            _ if self.has_plain_params(decl) => Ok(Replacement::Type(decl.params.clone(), body)),
            _ => Err(refuse()),
        }
    }

    fn merge_module(
        &mut self,
        original: &ModuleDecl,
        name: &ast::LongName,
        merge: &mut Merge,
    ) -> Checked<Declaration> {
        let path = self.in_env(&merge.outer, |c| c.lookup_module(&name.value, name.span))?;
        let declared = self.module_type_at(&path, name.span)?;
        self.units.note_path(&path, false);
        let ty = if merge.source.destructive {
            let aliasable = self.is_aliasable(&path);
            self.strengthen(&declared, &path, aliasable)
        } else if let ModuleType::Alias(_) = declared {
            let target = self.scrape_alias(&declared);
            self.strengthen(&target, &path, false)
        } else {
            self.strengthen(&declared, &path, false)
        };
        let same_alias = matches!(&original.ty, ModuleType::Alias(target)
            if self.normalize_module_path(target) == self.normalize_module_path(&path));
        if !(same_alias && merge.source.destructive) {
            self.include_module(&ty, &original.ty)
                .map_err(|why| why.into_error(merge.source.span, MISMATCH))?;
        }
        merge.replacement = Some((Sort::Module, Replacement::Path(path)));
        Ok(Declaration::Module(ModuleDecl { ty, span: original.span }))
    }

    /// Calls `visit` on the declarations in an item, at any depth.
    fn each_declaration(kind: &Declaration, visit: &mut dyn FnMut(&Declaration)) {
        fn module(ty: &ModuleType, visit: &mut dyn FnMut(&Declaration)) {
            match ty {
                ModuleType::Signature(items) => {
                    items.iter().for_each(|item| Checker::each_declaration(&item.kind, visit))
                }
                ModuleType::Functor(functor) => {
                    functor
                        .param
                        .iter()
                        .map(|param| &param.ty)
                        .chain([&functor.result])
                        .for_each(|ty| module(ty, visit));
                }
                ModuleType::Named(_) | ModuleType::Alias(_) => {}
            }
        }
        visit(kind);
        match kind {
            Declaration::Module(ModuleDecl { ty, .. }) => module(ty, visit),
            Declaration::ModuleType(ModuleTypeDecl { definition: Some(ty), .. }) => module(ty, visit),
            _ => {}
        }
    }

    /// Whether some node in the types of an item passes the test.
    fn any_type(&self, kind: &Declaration, mut test: impl FnMut(&Type) -> bool) -> bool {
        let (mut pending, mut seen) = (Vec::new(), FxHashSet::default());
        Checker::each_declaration(kind, &mut |declaration| pending.extend(declaration.types()));
        while let Some(ty) = pending.pop() {
            if seen.insert(self.types.repr(ty)) {
                if test(self.types.get(ty)) {
                    return true;
                }
                pending.extend(self.types.children(ty));
            }
        }
        false
    }

    /// A package type needs a name for its module type, so a substitution must leave it one.
    pub(super) fn check_packages(&self, kind: &Declaration, subst: &Subst, span: Span) -> Checked<()> {
        if self
            .any_type(kind, |ty| matches!(ty, Type::Package(package) if subst.makes_anonymous(&package.path)))
        {
            let message = "`:=` replaces the module type of a first-class module with one that has no name";
            return Err(Diagnostic::error(span, message));
        }
        Ok(())
    }

    /// The functor applications in the types of an item whose arguments pass the test.
    pub(super) fn applications(&self, kind: &Declaration, test: &dyn Fn(&Path) -> bool) -> Vec<(Path, Path)> {
        let (mut found, mut pending) = (Vec::new(), Vec::new());
        self.any_type(kind, |ty| {
            if let Type::Constr(path, _) = ty {
                pending.push(path.clone());
            }
            false
        });
        while let Some(path) = pending.pop() {
            match path {
                Path::Ident(_) => {}
                Path::Dot(parent, _) => pending.push((*parent).clone()),
                Path::Apply(functor, argument) => {
                    pending.extend([(*functor).clone(), (*argument).clone()]);
                    found.extend(test(&argument).then(|| ((*functor).clone(), (*argument).clone())));
                }
            }
        }
        found
    }

    /// A submodule that has lost an item must have no alias, and must still fit the functors applied to it.
    fn check_owners(&mut self, items: &[SignatureItem], removed: &[Path], span: Span) -> Checked<()> {
        fn parent(path: &Path) -> Option<&Path> {
            if let Path::Dot(parent, _) = path { Some(parent) } else { None }
        }
        let owns = |module: &Path| {
            removed.iter().any(|path| {
                std::iter::successors(parent(path), |path| parent(path)).any(|owner| owner == module)
            })
        };
        self.env.declare_items(items);
        for item in items {
            let mut aliased = false;
            Checker::each_declaration(&item.kind, &mut |declaration| {
                aliased |= matches!(declaration, Declaration::Module(ModuleDecl { ty: ModuleType::Alias(path), .. }) if owns(path));
            });
            if aliased {
                return Err(Diagnostic::error(
                    span,
                    "`:=` changes a module that has an alias in the signature",
                ));
            }
            for (functor, argument) in self.applications(&item.kind, &owns) {
                self.check_path_application(&functor, &argument, span)?;
            }
        }
        Ok(())
    }
}
