//! What an editor or a toplevel asks about names: their definitions, their meanings, their completions.

use std::rc::Rc;

use mlcc_frontend::ast::LongIdent;
use mlcc_frontend::{FileId, Span, Symbol};

use super::{Session, Space, UnitKey};
use crate::checker::Checker;
use crate::env::Env;
use crate::path::{Ident, Path};
use crate::signature::{Declaration, ModuleDecl, Recursion, SignatureItem, Tag};
use crate::tree::Unit;
use crate::types::TypeId;

/// A use of a name.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub span: Span,
    pub definition: Span,
}

/// A place in one of a unit's files.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub unit: UnitKey,
    pub file: FileId,
    pub offset: u32,
}

/// A declaration, as text.
pub struct Meaning {
    pub space: Space,
    pub span: Span,
    pub text: String,
}

pub struct Completion {
    pub name: Symbol,
    pub space: Space,
    /// The type of a value.
    pub detail: Option<String>,
}

#[derive(Default)]
pub(crate) struct Index {
    /// The only unit that is indexed.
    pub(crate) focus: Option<Ident>,
    references: Vec<Reference>,
    declarations: Vec<SignatureItem>,
    /// The environment at each name that was looked up, and after each item.
    scopes: Vec<(Span, Env)>,
}

impl Checker {
    fn index(&mut self, span: Span) -> Option<&mut Index> {
        let wanted = self
            .units
            .index
            .as_ref()
            .is_some_and(|index| !span.is_none() && index.focus == self.units.current_ident());
        self.units.index.as_mut().filter(|_| wanted)
    }

    pub(crate) fn note_scope(&mut self, span: Span) {
        let env = self.index(span).is_some().then(|| self.env.clone());
        if let (Some(index), Some(env)) = (self.index(span), env) {
            index.scopes.push((span, env));
        }
    }

    pub(crate) fn note_declarations(&mut self, span: Span, items: &[SignatureItem]) {
        if let Some(index) = self.index(span) {
            index.declarations.extend_from_slice(items);
        }
    }

    fn meaning(&mut self, item: &SignatureItem) -> Meaning {
        Meaning {
            space: Space::of(&item.kind),
            span: item.kind.span(),
            text: self.show_items(&[item]).concat(),
        }
    }

    pub(crate) fn note_reference(&mut self, span: Span, definition: Span) {
        if let Some(index) = self.index(span).filter(|_| !definition.is_none()) {
            index.references.push(Reference { span, definition });
        }
    }

    pub(crate) fn note_module_reference(&mut self, span: Span, path: &Path) {
        if self.index(span).is_some()
            && let Ok(entry) = self.module_entry(path)
        {
            self.note_reference(span, entry.span);
        }
    }

    /// The declarations that a name may mean. That of a constructor is its type's.
    pub(super) fn meanings(&mut self, name: &LongIdent) -> Vec<SignatureItem> {
        let span = Span::NONE;
        let own = |kind| (Ident::new(name.last()), kind);
        let mut found = Vec::new();
        found.extend(self.lookup_value(name, span).ok().map(|(_, value)| own(Declaration::Value(value))));
        if let Ok((path, decl)) = self.lookup_type(name, span) {
            found.push((path.as_ident().unwrap_or(Ident::new(name.last())), Declaration::Type(decl)));
        }
        if let Some(constructor) = self.lookup_constructors(name, span).unwrap_or_default().first() {
            let owner = &constructor.type_path;
            found.extend(match &constructor.tag {
                Tag::Extension(path) => self.find_extension(path).map(Declaration::Extension).map(own),
                _ => (self.find_type(owner)).map(|decl| {
                    (owner.as_ident().unwrap_or(Ident::new(owner.last())), Declaration::Type(decl))
                }),
            });
        }
        if let Ok(path) = self.lookup_module(name, span) {
            let span = self.module_entry(&path).map_or(span, |entry| entry.span);
            let path = self.normalize_module_path(&path);
            found.extend(self.find_module(&path).map(|ty| own(Declaration::Module(ModuleDecl { ty, span }))));
        }
        if let Ok(path) = self.lookup_module_type(name, span) {
            found.extend(self.find_module_type(&path).map(Declaration::ModuleType).map(own));
        }
        match self.lookup_class(name, span) {
            Ok((_, decl)) => found.push(own(Declaration::Class(decl))),
            Err(_) => found.extend(
                self.lookup_class_type(name, span).ok().map(|(_, decl)| own(Declaration::ClassType(decl))),
            ),
        }
        found
            .into_iter()
            .map(|(ident, kind)| {
                let is_module = matches!(kind, Declaration::Module(_) | Declaration::Extension(_));
                SignatureItem {
                    ident,
                    kind,
                    recursion: if is_module { Recursion::Not } else { Recursion::First },
                }
            })
            .collect()
    }

    fn completions(&mut self, module: Option<&LongIdent>, prefix: &str, spaces: &[Space]) -> Vec<Completion> {
        let mut found = Vec::new();
        for &space in spaces {
            for name in
                self.visible_names(space, module).into_iter().filter(|name| name.as_str().starts_with(prefix))
            {
                let long = module
                    .map_or(LongIdent::Ident(name), |module| LongIdent::Dot(Box::new(module.clone()), name));
                let value =
                    (space == Space::Value).then(|| self.lookup_value(&long, Span::NONE).ok()).flatten();
                found.push(Completion {
                    name,
                    space,
                    detail: value.map(|(_, value)| self.show_type(value.ty)),
                });
            }
        }
        found
    }
}

impl Session {
    /// Checks one unit for an editor: of the units that it uses, only the interfaces are needed.
    /// What is wrong is in the diagnostics.
    pub fn examine(&mut self, unit: UnitKey) {
        let ident = self.checker.units.ident(unit);
        self.checker.units.index.get_or_insert_default().focus = Some(ident);
        self.check(unit).unwrap_or_default();
    }

    pub fn tree(&mut self, unit: UnitKey) -> Option<Rc<Unit>> {
        let ident = self.checker.units.ident(unit);
        self.checker.units.linked.iter().find(|unit| unit.ident == ident).cloned()
    }

    /// The files of the examined unit that have an item.
    pub fn files(&self) -> Vec<FileId> {
        let scopes = self.checker.units.index.iter().flat_map(|index| &index.scopes);
        let mut files: Vec<_> = scopes.map(|(span, _)| span.file).collect();
        files.dedup();
        files
    }

    pub fn references(&self) -> &[Reference] {
        self.checker.units.index.as_ref().map_or(&[], |index| &index.references)
    }

    /// Runs `body` with the names that are in scope at a cursor.
    fn at<T>(&mut self, cursor: Cursor, body: impl FnOnce(&mut Checker) -> T) -> T {
        let scopes = self.checker.units.index.iter().flat_map(|index| &index.scopes);
        let before = scopes.filter(|(span, _)| span.file == cursor.file && span.start <= cursor.offset);
        let nearest = before.max_by_key(|(span, _)| span.start).map(|(_, env)| env.clone());
        let env = nearest.or_else(|| Some(self.scope().ok()?.0)).unwrap_or_default();
        self.checker.as_unit(cursor.unit, |c| c.in_env(&env, body))
    }

    /// The names that start with `prefix`, in a module or in scope at a cursor.
    pub fn completions_at(
        &mut self,
        cursor: Cursor,
        module: Option<&LongIdent>,
        prefix: &str,
        spaces: &[Space],
    ) -> Vec<Completion> {
        self.at(cursor, |c| c.completions(module, prefix, spaces))
    }

    pub fn meanings_at(&mut self, cursor: Cursor, name: &LongIdent) -> Vec<Meaning> {
        self.at(cursor, |c| c.meanings(name).iter().map(|item| c.meaning(item)).collect())
    }

    /// The item of a structure or a signature whose name is written at `span`.
    pub fn declared_at(&mut self, span: Span) -> Option<Meaning> {
        let items = &self.checker.units.index.as_ref()?.declarations;
        let item = items.iter().find(|item| item.kind.span() == span)?.clone();
        Some(self.checker.meaning(&item))
    }

    /// The names that start with `prefix`, in a module or at the toplevel.
    pub fn completions(
        &mut self,
        module: Option<&LongIdent>,
        prefix: &str,
        spaces: &[Space],
    ) -> Vec<Completion> {
        self.open_toplevel().map(|()| self.checker.completions(module, prefix, spaces)).unwrap_or_default()
    }

    /// Types in which a variable has one name.
    pub fn types_text(&mut self, types: &[TypeId]) -> Vec<String> {
        self.checker.show_types(types)
    }
}
