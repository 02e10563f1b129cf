//! Checks a unit's interface when something first looks into it, and its implementation afterwards.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol, ast};

use super::Interface;
use crate::checker::{Checked, Checker};
use crate::env::{Env, ModuleEntry, Space};
use crate::modules::{Site, types_item};
use crate::path::Ident;
use crate::session::UnitSource;
use crate::signature::{
    Declaration, ModuleDecl, ModuleType, Recursion, Signature, SignatureItem, Value, ValueKind,
};
use crate::tree::{Item, ItemKind, ModuleExpr, ModuleKind, Structure};
use crate::warnings::Warnings;

const NO_STDLIB: &str = "mlcc.no_stdlib";

fn extent(spans: impl IntoIterator<Item = Span>) -> Span {
    spans.into_iter().reduce(Span::to).unwrap_or(Span::NONE)
}

impl UnitSource {
    fn opens_stdlib(&self) -> bool {
        let interface = self.interface.as_ref().and_then(|items| items.first()).map(|item| &item.kind);
        let implementation =
            self.implementation.as_ref().and_then(|items| items.first()).map(|item| &item.kind);
        !matches!(interface, Some(ast::SignatureItemKind::Attribute(attribute)) if attribute.is(NO_STDLIB))
            && !matches!(implementation, Some(ast::StructureItemKind::Attribute(attribute)) if attribute.is(NO_STDLIB))
    }

    fn start(&self) -> Span {
        let interface = self.interface.as_ref().and_then(|items| items.first()).map(|item| item.span);
        let first =
            self.implementation.as_ref().and_then(|items| items.first()).map(|item| item.span).or(interface);
        first.map_or(Span::NONE, |span| Span { start: 0, end: 0, ..span })
    }
}

impl Checker {
    pub(crate) fn unit_entry(&mut self, ident: Ident) -> Checked<Rc<ModuleEntry>> {
        let index = self.units.by_ident[&ident];
        if let Interface::Unread = self.units.all[index].interface {
            self.units.note_ident(ident, false);
            self.units.all[index].interface = Interface::Checking;
            self.units.all[index].interface = match self.check_interface(index) {
                Ok((signature, span)) => {
                    let decl = ModuleDecl { ty: ModuleType::Signature(signature.clone()), span };
                    Interface::Ready(ModuleEntry::new(ident, decl, false), signature)
                }
                Err(error) => Interface::Failed(error),
            };
        }
        match &self.units.all[index].interface {
            Interface::Ready(entry, _) => Ok(entry.clone()),
            Interface::Failed(error) => Err(error.clone()),
            Interface::Unread | Interface::Checking => {
                let start = self.units.stack.iter().position(|&other| other == index).unwrap_or(0);
                Err(self.units.cycle_error(&self.units.stack[start..]))
            }
        }
    }

    /// Opens `Stdlib` in an environment that has only the predefined names.
    pub(crate) fn open_stdlib(&mut self) -> Checked<()> {
        let stdlib = self.library_path(&["Stdlib"], Span::NONE)?;
        let components = self.structure_at(&stdlib, Span::NONE)?;
        self.env.open(components);
        Ok(())
    }

    /// Runs `body` with module names meaning what they do in a unit.
    pub(crate) fn as_unit<T>(
        &mut self,
        key: crate::session::UnitKey,
        body: impl FnOnce(&mut Checker) -> T,
    ) -> T {
        let ident = self.units.ident(key);
        self.units.stack.push(self.units.by_ident[&ident]);
        let result = body(self);
        self.units.stack.pop();
        result
    }

    /// Runs `body` at the top of a unit, whatever was being checked.
    fn in_unit<T>(
        &mut self,
        index: usize,
        source: &UnitSource,
        body: impl FnOnce(&mut Checker) -> Checked<T>,
    ) -> Checked<T> {
        self.switch_to(index, &self.units.predefined.clone(), |c| {
            if c.units.in_library() {
                c.warnings = Warnings::NONE;
            }
            if !c.units.all[index].is_namespace && source.opens_stdlib() {
                c.open_stdlib()?;
            }
            for &name in &source.opens {
                c.open_path(&ast::LongIdent::Ident(name), Span::NONE)
                    .map_err(|e| super::located(e, source.start()))?;
            }
            c.note_scope(source.start());
            let result = body(c)?;
            c.finish_unit();
            Ok(result)
        })
    }

    /// Sets aside whatever is being checked, to run `body` in a unit.
    pub(super) fn switch_to<T>(
        &mut self,
        index: usize,
        env: &Env,
        body: impl FnOnce(&mut Checker) -> T,
    ) -> T {
        let suspended = self.suspend();
        let watchers = std::mem::take(&mut self.units.watchers);
        self.units.stack.push(index);
        let result = self.in_env(env, body);
        self.units.stack.pop();
        self.units.watchers = watchers;
        self.resume(suspended);
        result
    }

    fn check_interface(&mut self, index: usize) -> Checked<(Signature, Span)> {
        let key = self.units.all[index].key;
        let source = self.units.loader.load(key)?;
        let start = source.start();
        let signature = match (source.interface.clone(), &source.implementation) {
            (Some(items), _) => {
                let span = extent(items.iter().map(|item| item.span));
                let signature = self.in_unit(index, &source, |c| c.signature(&items, span))?;
                self.units.all[index].source = Some(source);
                signature
            }
            (None, Some(items)) => self.in_unit(index, &source, |c| {
                let errors = c.error_count();
                let signature = c.implementation(index, items)?;
                if !c.units.allows_weak_variables && c.error_count() == errors {
                    let verdict = c.check_no_weak_variables(&ModuleType::Signature(signature.clone()));
                    c.tolerate(verdict)?;
                }
                Ok(signature)
            })?,
            (None, None) => {
                let alias = |&(name, key): &(Symbol, _)| SignatureItem {
                    ident: Ident::new(name),
                    kind: Declaration::Module(ModuleDecl {
                        ty: ModuleType::Alias(self.units.ident(key).into()),
                        span: start,
                    }),
                    recursion: Recursion::Not,
                };
                let signature: Vec<_> = source.aliases.iter().map(alias).collect();
                let predefined = self.units.predefined.clone();
                let structure = self.switch_to(index, &predefined, |c| c.declared_structure(&signature));
                self.units.all[index].structure = Some(structure);
                self.units.all[index].is_namespace = true;
                Rc::new(signature)
            }
        };
        Ok((signature, start))
    }

    fn implementation(&mut self, index: usize, items: &[ast::StructureItem]) -> Checked<Signature> {
        let site = Site::unit(&self.units.all[index].info.printed);
        let (structure, signature) =
            self.structure(items, &site, extent(items.iter().map(|item| item.span)))?;
        self.units.all[index].structure = Some(structure);
        Ok(signature)
    }

    /// Checks the implementations of the units whose interfaces have been used.
    pub(crate) fn check_implementations(&mut self) -> Checked<()> {
        let wanted = |units: &super::Units| {
            units.all.iter().position(|unit| {
                unit.source.is_some()
                    && match &units.index {
                        Some(index) => index.focus == Some(unit.ident),
                        None => units.implements_library || !unit.info.library,
                    }
            })
        };
        loop {
            let Some(index) = wanted(&self.units) else {
                match self.meet_demand() {
                    Some(()) => continue,
                    None => break,
                }
            };
            let unit = &mut self.units.all[index];
            let (Some(source), Interface::Ready(_, expected)) = (unit.source.take(), &unit.interface) else {
                continue;
            };
            let (expected, file) = (expected.clone(), unit.info.file.clone());
            self.in_unit(index, &source, |c| {
                let Some(items) = &source.implementation else {
                    c.units.all[index].structure = Some(c.declared_structure(&expected));
                    return Ok(());
                };
                let errors = c.error_count();
                c.units.allow_deferring(index, items);
                let actual = ModuleType::Signature(c.implementation(index, items)?);
                let mut expected = expected;
                if c.units.deferred.is_some() {
                    let is_checked = |item: &&SignatureItem| {
                        !matches!(item.kind, Declaration::Value(_))
                            || !c.units.is_deferred(index, item.ident.name)
                    };
                    expected = Rc::new(expected.iter().filter(is_checked).cloned().collect());
                }
                match c.include_module(&actual, &ModuleType::Signature(expected)) {
                    Err(why) if c.error_count() == errors => {
                        let span = why.actual_span().unwrap_or(source.start());
                        c.tolerate(Err(
                            why.into_error(span, &format!("`{file}` does not match its interface"))
                        ))
                    }
                    _ => Ok(()),
                }
            })?;
            if source.implementation.is_none() {
                self.units.without_implementation.push(index);
            }
        }
        self.check_missing_implementations()
    }

    fn check_missing_implementations(&mut self) -> Checked<()> {
        for &index in self.units.without_implementation.iter().filter(|_| self.units.index.is_none()) {
            let unit = &self.units.all[index];
            let user = self.units.all.iter().find(|user| user.uses.contains(&(index, true)));
            if let (Some(user), Interface::Ready(_, items)) = (user, &unit.interface)
                && let Some(item) = needs_code(items)
            {
                let (what, name) = (Space::of(&item.kind).noun(), item.ident.name);
                let message = format!(
                    "`{}` has no implementation, but it declares the {what} `{name}`",
                    unit.info.file
                );
                return Err(Diagnostic::error(item.kind.span(), message)
                    .with_note(format!("`{}` uses it", user.info.file)));
            }
        }
        Ok(())
    }

    /// The structure of a unit that has only an interface.
    fn declared_structure(&mut self, items: &[SignatureItem]) -> Structure {
        let mut structure = Structure::default();
        for group in
            items.chunk_by(|a, b| matches!((&a.kind, &b.kind), (Declaration::Type(_), Declaration::Type(_))))
        {
            let (item, span) = (&group[0], group[0].kind.span());
            group.iter().for_each(|item| self.env.add_item(item));
            let kinds = match &item.kind {
                Declaration::Type(_) => vec![types_item(group)],
                Declaration::Value(Value { ty, kind: ValueKind::External(decl), .. }) => {
                    self.external_items(item.ident, *ty, decl, span)
                }
                Declaration::Module(decl) => {
                    vec![ItemKind::Module(item.ident, self.declared_module(&decl.ty, span))]
                }
                _ => Vec::new(),
            };
            structure.items.extend(kinds.into_iter().map(|kind| Item { kind, span }));
        }
        structure
    }

    fn declared_module(&mut self, ty: &ModuleType, span: Span) -> ModuleExpr {
        let kind = self.scoped(|c| match c.expand_module_type(ty) {
            ModuleType::Alias(path) => ModuleKind::Path(path),
            ModuleType::Signature(items) => ModuleKind::Structure(c.declared_structure(&items)),
            ModuleType::Functor(functor) => {
                let param = functor.param.as_ref().and_then(|param| param.ident);
                ModuleKind::Functor(param, Box::new(c.declared_module(&functor.result, span)))
            }
            ModuleType::Named(_) => ModuleKind::Structure(Structure::default()),
        });
        ModuleExpr { kind, span }
    }

    /// In an editor, records an error and goes on.
    pub(crate) fn tolerate(&mut self, outcome: Checked<()>) -> Checked<()> {
        match outcome {
            Err(error) if self.units.index.is_some() => {
                self.diagnostics.push(error);
                Ok(())
            }
            other => other,
        }
    }
}

/// The first item that only an implementation can provide.
fn needs_code(items: &[SignatureItem]) -> Option<&SignatureItem> {
    items.iter().find_map(|item| match &item.kind {
        Declaration::Value(Value { kind: ValueKind::Regular, .. })
        | Declaration::Extension(_)
        | Declaration::Class(_) => Some(item),
        Declaration::Module(ModuleDecl { ty: ModuleType::Signature(inner), .. }) => needs_code(inner),
        Declaration::Module(ModuleDecl { ty: ModuleType::Functor(_) | ModuleType::Named(_), .. }) => {
            Some(item)
        }
        _ => None,
    })
}
