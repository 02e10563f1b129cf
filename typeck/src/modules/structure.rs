//! Structures, and the structure items that an expression may bind.

use std::rc::Rc;

use mlcc_frontend::ast::{self, StructureItemKind as Kind};
use mlcc_frontend::{Diagnostic, Span, Symbol};

use super::items::{Items, Origin};
use super::signature::module_name;
use crate::checker::{Checked, Checker};
use crate::infer::unsupported_extension;
use crate::path::{Ident, Path};
use crate::signature::{
    Declaration, FunctorParam, ModuleDecl, Recursion, Signature, SignatureItem, ValueKind,
};
use crate::tree::{Extension, ExtensionKind, Item, ItemKind, Namespace, Structure};

/// Where a module expression is.
#[derive(Clone, Default)]
pub(crate) struct Site {
    /// What precedes the names of its exceptions when they are printed.
    name: Option<Rc<str>>,
    /// The recursive module, or part of one, that it defines.
    pub(super) anchor: Option<Path>,
    pub(super) in_applicative_functor: bool,
}

impl Site {
    pub fn unit(name: &str) -> Site {
        Site { name: Some(name.into()), ..Site::default() }
    }

    pub(super) fn anonymous(&self) -> Site {
        Site { in_applicative_functor: self.in_applicative_functor, ..Site::default() }
    }

    pub(super) fn submodule(&self, name: Option<Symbol>) -> Site {
        let Some(name) = name else { return self.anonymous() };
        Site {
            name: self.name.as_ref().map(|_| self.qualify(name).into()),
            anchor: self.anchor.as_ref().map(|parent| parent.dot(name)),
            ..*self
        }
    }

    pub(super) fn functor_body(&self, param: Option<&FunctorParam>) -> Site {
        let written = param.map(|param| param.ident.map_or("_", |ident| ident.name.as_str()));
        let name =
            self.name.as_ref().zip(written).map(|(functor, param)| format!("{functor}({param})").into());
        Site { name, anchor: None, in_applicative_functor: param.is_some() }
    }

    fn is_toplevel(&self) -> bool {
        self.name.as_deref() == Some("")
    }

    fn qualify(&self, name: Symbol) -> String {
        match self.name.as_deref() {
            None | Some("") => name.to_string(),
            Some(parent) => format!("{parent}.{name}"),
        }
    }

    fn extension(&self, ident: Ident, original: Option<Path>) -> Extension {
        let name = || self.qualify(ident.name);
        Extension {
            ident,
            kind: original.map_or_else(|| ExtensionKind::Fresh { name: name() }, ExtensionKind::Rebind),
        }
    }
}

/// The tree's record of the types among some items.
pub(crate) fn types_item(items: &[SignatureItem]) -> ItemKind {
    let decl = |item: &SignatureItem| match &item.kind {
        Declaration::Type(decl) => Some((item.ident, decl.clone())),
        _ => None,
    };
    ItemKind::Types(items.iter().filter_map(decl).collect())
}

impl Checker {
    pub(crate) fn structure(
        &mut self,
        sources: &[ast::StructureItem],
        site: &Site,
        span: Span,
    ) -> Checked<(Structure, Signature)> {
        let warnings = self.warnings;
        let result = self.scoped(|c| {
            let (structure, items) = c.structure_items(sources, site)?;
            Ok((structure, c.finish_items(items, span)?))
        });
        self.warnings = warnings;
        result
    }

    /// Checks a toplevel phrase, whose names stay in the environment.
    pub(crate) fn phrase_items(
        &mut self,
        sources: &[ast::StructureItem],
    ) -> Checked<(Structure, Vec<SignatureItem>)> {
        self.structure_items(sources, &Site::unit("")).map(|(structure, items)| (structure, items.visible()))
    }

    fn structure_items(
        &mut self,
        sources: &[ast::StructureItem],
        site: &Site,
    ) -> Checked<(Structure, Items)> {
        let (mut structure, mut items) = (Structure::default(), Items::default());
        for (position, source) in sources.iter().enumerate() {
            if self.defer(source, position) {
                continue;
            }
            let mut emit = |kind| structure.items.push(Item { kind, span: source.span });
            self.with_effort(source.span, |c| {
                let (new, origin) = c.structure_item(source, site, &mut emit)?;
                let redefinable = site.is_toplevel() && origin == Origin::Written;
                items.extend(new, if redefinable { Origin::Included } else { origin })
            })?;
            self.note_scope(Span { start: source.span.end, ..source.span });
        }
        Ok((structure, items))
    }

    fn structure_item(
        &mut self,
        source: &ast::StructureItem,
        site: &Site,
        emit: &mut dyn FnMut(ItemKind),
    ) -> Checked<(Vec<SignatureItem>, Origin)> {
        let mut new = Vec::new();
        self.inference.module_path.clone_from(&site.name);
        match &source.kind {
            Kind::Eval(expr, attributes) => {
                emit(ItemKind::Eval(self.with_attributes(attributes, |c| c.top_expression(expr))))
            }
            Kind::Value { recursive, bindings } => {
                let (bindings, values) = self.top_bindings(*recursive, bindings);
                emit(ItemKind::Let(bindings));
                let item = |(ident, value)| SignatureItem {
                    ident,
                    kind: Declaration::Value(value),
                    recursion: Recursion::Not,
                };
                new.extend(values.into_iter().map(item));
            }
            Kind::Primitive(description) => {
                let item = self.value_description(description)?;
                let Declaration::Value(crate::signature::Value {
                    ty, kind: ValueKind::External(decl), ..
                }) = &item.kind
                else {
                    return Err(Diagnostic::error(
                        source.span,
                        "`val` belongs in a signature; a structure uses `let`",
                    ));
                };
                self.external_items(item.ident, *ty, decl, source.span).into_iter().for_each(emit);
                new.push(item);
            }
            Kind::Type { recursive, declarations } => {
                new = self.type_declarations(*recursive, declarations)?;
                emit(types_item(&new));
                if let Some(anchor) = &site.anchor {
                    new.iter().for_each(|item| self.anchor_type(anchor, item));
                }
            }
            Kind::TypeExtension(extension) => {
                let declared = self.type_extension(extension, true)?;
                emit(ItemKind::Extensions(
                    declared.iter().map(|(item, of)| site.extension(item.ident, of.clone())).collect(),
                ));
                new.extend(declared.into_iter().map(|(item, _)| item));
            }
            Kind::Exception(exception) => {
                let (item, original) = self.exception(exception)?;
                emit(ItemKind::Extensions(vec![site.extension(item.ident, original)]));
                new.push(item);
            }
            Kind::Module(binding) => {
                let (kind, item) = self.with_attributes(&binding.attributes, |c| {
                    c.module_binding(binding.name, &binding.expr, site)
                })?;
                emit(kind);
                new.extend(item);
            }
            Kind::RecursiveModules(bindings) => {
                let (modules, items) = self.recursive_modules(bindings, site)?;
                emit(ItemKind::RecModules(modules));
                new = items;
            }
            Kind::ModuleType(declaration) => new.push(self.module_type_declaration(declaration)?),
            Kind::Open(open) => {
                let Some((kind, items)) = self.open_module(&open.module, site)? else {
                    return Ok((new, Origin::Opened));
                };
                emit(kind);
                return Ok((items, Origin::Opened));
            }
            Kind::Include(include) => {
                let (kind, items) = self.include_module_expr(&include.module, site, true)?;
                emit(kind);
                return Ok((items, Origin::Included));
            }
            Kind::Class(classes) => {
                let (items, classes) = self.class_declarations(classes)?;
                emit(types_item(&items));
                emit(ItemKind::Classes(classes));
                new = items;
            }
            Kind::ClassType(classes) => {
                new = self.class_type_declarations(classes)?;
                emit(types_item(&new));
            }
            Kind::Attribute(attribute) => self.apply_warning_attribute(attribute),
            Kind::Extension(extension, _) => return Err(unsupported_extension(extension)),
        }
        self.note_declarations(source.span, &new);
        Ok((new, Origin::Written))
    }

    fn module_binding(
        &mut self,
        name: ast::OptionalName,
        source: &ast::ModuleExpr,
        site: &Site,
    ) -> Checked<(ItemKind, Option<SignatureItem>)> {
        let outer = self.level;
        let ident = Ident::scoped(module_name(name.value), self.create_scope());
        let site = site.submodule(name.value);
        let (module, mut ty) = self.bound_module(source, &site)?;
        if let Some(anchor) = &site.anchor {
            ty = self.anchor_module(anchor, &ty);
        }
        self.lower_weak_variables(outer, &ty);
        let kind = Declaration::Module(ModuleDecl { ty, span: name.span });
        let item = name.value.map(|_| SignatureItem { ident, kind, recursion: Recursion::Not });
        item.iter().for_each(|item| self.env.add_item(item));
        Ok((ItemKind::Module(ident, module), item))
    }

    /// Opening a path binds nothing, so it gives no item.
    fn open_module(
        &mut self,
        source: &ast::ModuleExpr,
        site: &Site,
    ) -> Checked<Option<(ItemKind, Vec<SignatureItem>)>> {
        match &source.kind {
            ast::ModuleExprKind::Ident(name) => self.open_path(&name.value, name.span).map(|()| None),
            _ => self.include_module_expr(source, site, false).map(Some),
        }
    }

    fn include_module_expr(
        &mut self,
        source: &ast::ModuleExpr,
        site: &Site,
        exported: bool,
    ) -> Checked<(ItemKind, Vec<SignatureItem>)> {
        let (module, ty) = self.module_expr(source, &site.anonymous())?;
        let items = self.signature_of(&ty, source.span)?;
        let items = Rc::unwrap_or_clone(self.enter_signature(&items));
        let namespace = |item: &SignatureItem| match item.kind {
            Declaration::Value(_) => Some(Namespace::Value),
            Declaration::Type(_) => Some(Namespace::Type),
            Declaration::Extension(_) => Some(Namespace::Extension),
            Declaration::Module(_) => Some(Namespace::Module),
            Declaration::Class(_) => Some(Namespace::Class),
            Declaration::ModuleType(_) | Declaration::ClassType(_) => None,
        };
        let bound = items.iter().filter_map(|item| Some((namespace(item)?, item.ident))).collect();
        Ok((ItemKind::Include { module, bound, exported }, items))
    }

    pub(crate) fn let_module(
        &mut self,
        name: Option<Symbol>,
        span: Span,
        source: &ast::ModuleExpr,
    ) -> Checked<Item> {
        let name = ast::Located { value: name, span };
        let (kind, _) = self.with_type_variables(|c| c.module_binding(name, source, &Site::default()))?;
        Ok(Item { kind, span: span.to(source.span) })
    }

    pub(crate) fn let_exception(&mut self, source: &ast::ExtensionConstructor) -> Checked<Item> {
        let (item, original) = self.exception(source)?;
        Ok(Item {
            kind: ItemKind::Extensions(vec![Site::default().extension(item.ident, original)]),
            span: source.span,
        })
    }

    pub(crate) fn let_open(&mut self, source: &ast::OpenDeclaration) -> Checked<Option<Item>> {
        let opened = self.with_type_variables(|c| c.open_module(&source.module, &Site::default()))?;
        Ok(opened.map(|(kind, _)| Item { kind, span: source.span }))
    }
}
