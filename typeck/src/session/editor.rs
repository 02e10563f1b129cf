//! What an editor or a toplevel asks about names: their definitions, their meanings, their completions.

use mlcc_frontend::ast::LongIdent;
use mlcc_frontend::{FileId, Span, Symbol};

use super::{Session, Space};
use crate::checker::Checker;
use crate::env::Env;
use crate::path::{Ident, Path};
use crate::signature::{Declaration, ModuleDecl, Recursion, SignatureItem, Tag};
use crate::types::TypeId;

/// A use of a name.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub span: Span,
    pub definition: Span,
}

pub struct Completion {
    pub name: Symbol,
    pub space: Space,
    /// The type of a value.
    pub detail: Option<String>,
}

#[derive(Default)]
pub(crate) struct Index {
    references: Vec<Reference>,
    /// The environment at each name that was looked up, and after each item.
    scopes: Vec<(Span, Env)>,
}

impl Checker {
    fn index(&mut self, span: Span) -> Option<&mut Index> {
        let wanted = self.units.index.is_some() && !span.is_none() && !self.units.in_library();
        self.units.index.as_mut().filter(|_| wanted)
    }

    pub(crate) fn note_scope(&mut self, span: Span) {
        if self.index(span).is_some() {
            let env = self.env.clone();
            self.index(span).into_iter().for_each(|index| index.scopes.push((span, env.clone())));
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
    pub fn references(&self) -> &[Reference] {
        self.checker.units.index.as_ref().map_or(&[], |index| &index.references)
    }

    /// Runs `body` with the names that are in scope at a place in a unit.
    fn at<T>(
        &mut self,
        unit: super::UnitKey,
        file: FileId,
        offset: u32,
        body: impl FnOnce(&mut Checker) -> T,
    ) -> T {
        let scopes = self.checker.units.index.iter().flat_map(|index| &index.scopes);
        let nearest = scopes
            .filter(|(span, _)| span.file == file && span.start <= offset)
            .max_by_key(|(span, _)| span.start);
        let env = nearest.map_or(&self.checker.env, |(_, env)| env).clone();
        self.checker.as_unit(unit, |c| c.in_env(&env, body))
    }

    /// The names that start with `prefix`, in a module or in scope at a place in a unit.
    pub fn completions_at(
        &mut self,
        (unit, file, offset): (super::UnitKey, FileId, u32),
        module: Option<&LongIdent>,
        prefix: &str,
        spaces: &[Space],
    ) -> Vec<Completion> {
        self.at(unit, file, offset, |c| c.completions(module, prefix, spaces))
    }

    /// The declarations that a name may mean at a place in a unit, each with its text.
    pub fn describe_at(
        &mut self,
        (unit, file, offset): (super::UnitKey, FileId, u32),
        name: &LongIdent,
    ) -> Vec<(Span, String)> {
        self.at(unit, file, offset, |c| {
            c.meanings(name).iter().map(|item| (item.kind.span(), c.show_items(&[item]).concat())).collect()
        })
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

    pub fn type_text(&mut self, ty: TypeId) -> String {
        self.checker.show_type(ty)
    }
}
