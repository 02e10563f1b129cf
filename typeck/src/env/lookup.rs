//! Finding a declaration by the name that the source uses, with the errors for names that are unbound.

use std::rc::Rc;

use mlcc_frontend::ast::LongIdent;
use mlcc_frontend::{Diagnostic, Span, Symbol};

use super::{Binding, Components, Contents, Place, Space};
use crate::checker::{Checked, Checker};
use crate::path::Path;
use crate::signature::{ClassDecl, ClassTypeDecl, Constructor, Field, TypeDecl, Value};

impl Binding {
    fn span(&self) -> Span {
        match self {
            Binding::Value(value) => value.span,
            Binding::Deferred(_) | Binding::Opened(_) => Span::NONE,
            Binding::Type(entry) => entry.decl.span,
            Binding::Extension(entry) => entry.decl.span,
            Binding::Module(entry) => entry.span,
            Binding::ModuleType(decl) => decl.span,
            Binding::Class(decl) => decl.span,
            Binding::ClassType(decl) => decl.span,
        }
    }
}

impl Checker {
    fn try_lookup(
        &mut self,
        space: Space,
        name: &LongIdent,
        span: Span,
    ) -> Checked<Option<(Path, Rc<Binding>)>> {
        self.note_scope(span);
        let (components, name) = match name {
            LongIdent::Ident(name) => match self.env.place(space, *name) {
                Some(Place::Local(entry)) => {
                    let Binding::Deferred(number) = *entry.binding else {
                        return Ok(Some((entry.ident.into(), entry.binding.clone())));
                    };
                    let value = self.deferred_value(number, *name);
                    return Ok(value.map(|(ident, value)| (ident.into(), Rc::new(Binding::Value(value)))));
                }
                Some(Place::Opened(components)) => (components.clone(), *name),
                None => return Ok(None),
            },
            LongIdent::Dot(parent, name) => (self.lookup_structure(parent, span)?, *name),
            LongIdent::Apply(..) => return Ok(None),
        };
        self.units.note_use(&components, matches!(space, Space::Value | Space::Class));
        if space == Space::Value {
            self.units.demand(components.unit, Some(name));
        }
        Ok(components.get(&mut self.types, space, name).map(|binding| (components.path.dot(name), binding)))
    }

    fn lookup<T>(
        &mut self,
        space: Space,
        name: &LongIdent,
        span: Span,
        part: impl Fn(&Binding) -> Option<T>,
    ) -> Checked<(Path, T)> {
        if let Some((path, binding)) = self.try_lookup(space, name, span)?
            && let Some(found) = part(&binding)
        {
            self.note_reference(span, binding.span());
            return Ok((path, found));
        }
        Err(self.unbound(space, name, span))
    }

    pub(crate) fn lookup_value(&mut self, name: &LongIdent, span: Span) -> Checked<(Path, Value)> {
        self.lookup(Space::Value, name, span, |binding| match binding {
            Binding::Value(value) => Some(value.clone()),
            _ => None,
        })
    }

    pub(crate) fn lookup_type(&mut self, name: &LongIdent, span: Span) -> Checked<(Path, Rc<TypeDecl>)> {
        self.lookup(Space::Type, name, span, |binding| match binding {
            Binding::Type(entry) => Some(entry.decl.clone()),
            _ => None,
        })
    }

    pub(crate) fn lookup_module_type(&mut self, name: &LongIdent, span: Span) -> Checked<Path> {
        Ok(self.lookup(Space::ModuleType, name, span, |_| Some(()))?.0)
    }

    pub(crate) fn lookup_class(&mut self, name: &LongIdent, span: Span) -> Checked<(Path, Rc<ClassDecl>)> {
        self.lookup(Space::Class, name, span, |binding| match binding {
            Binding::Class(decl) => Some(decl.clone()),
            _ => None,
        })
    }

    pub(crate) fn lookup_class_type(
        &mut self,
        name: &LongIdent,
        span: Span,
    ) -> Checked<(Path, Rc<ClassTypeDecl>)> {
        self.lookup(Space::ClassType, name, span, |binding| match binding {
            Binding::ClassType(decl) => Some(decl.clone()),
            _ => None,
        })
    }

    /// The path of a module. A unit that the path ends at is not loaded.
    pub(crate) fn lookup_module(&mut self, name: &LongIdent, span: Span) -> Checked<Path> {
        if let LongIdent::Apply(functor, argument) = name {
            let (functor, argument) =
                (self.lookup_module(functor, span)?, self.lookup_module(argument, span)?);
            self.check_path_application(&functor, &argument, span)?;
            return Ok(functor.apply(&argument));
        }
        match (self.try_lookup(Space::Module, name, span)?, name) {
            (Some((path, binding)), _) => {
                // The program's own units hide the modules of `Stdlib`, until it is opened again.
                if let (Path::Dot(parent, _), LongIdent::Ident(short)) = (&path, name)
                    && self.units.is_stdlib(parent)
                    && !self.env.reopens(parent)
                    && let Some(unit) = self.units.resolve(*short)
                {
                    return Ok(unit.into());
                }
                if let (Path::Dot(parent, _), Binding::Module(entry)) = (&path, &*binding)
                    && parent.as_ident().is_some_and(|unit| self.units.is_namespace(unit))
                    && let Some(Path::Ident(unit)) = entry.alias()
                {
                    return Ok(unit.into());
                }
                Ok(path)
            }
            (None, LongIdent::Ident(short)) => match self.units.resolve(*short) {
                Some(unit) => Ok(unit.into()),
                None => Err(self.unbound(Space::Module, name, span)),
            },
            (None, _) => Err(self.unbound(Space::Module, name, span)),
        }
    }

    pub(crate) fn lookup_structure(&mut self, name: &LongIdent, span: Span) -> Checked<Rc<Components>> {
        let path = self.lookup_module(name, span)?;
        self.structure_at(&path, span)
    }

    pub(crate) fn structure_at(&mut self, path: &Path, span: Span) -> Checked<Rc<Components>> {
        let problem = match self.contents_at(path) {
            Contents::Structure(components) => {
                self.units.note_use(&components, false);
                return Ok(components);
            }
            Contents::Failed(error) => return Err(crate::units::located(error, span)),
            Contents::Functor(..) => "is a functor",
            Contents::Abstract => "has an abstract type",
        };
        self.check_not_pending(path, span)?;
        let name = self.show_path(path);
        Err(Diagnostic::error(span, format!("module `{name}` {problem}, so it has no components")))
    }

    pub(crate) fn open_path(&mut self, name: &LongIdent, span: Span) -> Checked<()> {
        let components = self.lookup_structure(name, span)?;
        self.note_module_reference(span, &components.path);
        self.env.open(components);
        Ok(())
    }

    /// A module of the library, whatever the program has named so.
    pub(crate) fn library_path(&mut self, names: &[&str], span: Span) -> Checked<Path> {
        let missing = || Diagnostic::error(span, format!("the library has no module `{}`", names.join(".")));
        let unit = self.units.resolve_library(Symbol::intern(names[0])).ok_or_else(missing)?;
        let components = self.structure_at(&unit.into(), span)?;
        self.units.note_use(&components, true);
        Ok(names[1..].iter().fold(unit.into(), |path: Path, name| path.dot(Symbol::intern(name))))
    }

    /// Every constructor or field of that name, newest first, as a declaration and a position in it.
    fn lookup_members(
        &mut self,
        space: Space,
        name: &LongIdent,
        span: Span,
    ) -> Checked<Vec<(Rc<Binding>, u32)>> {
        self.note_scope(span);
        let qualified = match name {
            LongIdent::Dot(parent, _) => Some(self.lookup_structure(parent, span)?),
            _ => None,
        };
        let name = name.last();
        let mut found = Vec::new();
        let mut add = |place| match place {
            Place::Local(entry) => found.push((entry.binding.clone(), entry.member)),
            Place::Opened(components) => {
                for &(position, member) in components.positions(space, name).iter().rev() {
                    let binding = components.binding(&mut self.types, position);
                    self.units.note_use(components, matches!(*binding, Binding::Extension(_)));
                    found.push((binding, member));
                }
            }
        };
        match &qualified {
            Some(components) => add(Place::Opened(components)),
            None => self.env.places(space, name).take(MOST_CANDIDATES).for_each(add),
        }
        Ok(found)
    }

    pub(crate) fn lookup_constructors(
        &mut self,
        name: &LongIdent,
        span: Span,
    ) -> Checked<Vec<Rc<Constructor>>> {
        let members = self.lookup_members(Space::Constructor, name, span)?;
        Ok(members.iter().filter_map(|(binding, member)| self.constructor_of(binding, *member)).collect())
    }

    pub(crate) fn lookup_fields(&mut self, name: &LongIdent, span: Span) -> Checked<Vec<Rc<Field>>> {
        let members = self.lookup_members(Space::Field, name, span)?;
        let field = |(binding, member): &(Rc<Binding>, u32)| match &**binding {
            Binding::Type(entry) => entry.fields(&mut self.types)?.get(*member as usize).cloned(),
            _ => None,
        };
        Ok(members.iter().filter_map(field).collect())
    }

    pub(crate) fn unbound_constructor(&mut self, name: &LongIdent, span: Span) -> Diagnostic {
        self.unbound(Space::Constructor, name, span)
    }

    pub(crate) fn unbound_field(&mut self, name: &LongIdent, span: Span) -> Diagnostic {
        self.unbound(Space::Field, name, span)
    }

    /// The names of one kind in a module, or in scope, sorted.
    pub(crate) fn visible_names(&mut self, space: Space, module: Option<&LongIdent>) -> Vec<Symbol> {
        let mut names = match module.map(|module| self.lookup_structure(module, Span::NONE)) {
            Some(Ok(components)) => components.names(space).collect(),
            Some(Err(_)) => Vec::new(),
            None if space == Space::Module => [self.env.names(space), self.units.visible_names()].concat(),
            None => self.env.names(space),
        };
        names.retain(|name| !name.as_str().ends_with("#row") && !name.as_str().starts_with('*'));
        names.sort();
        names.dedup();
        names
    }

    fn unbound(&mut self, space: Space, name: &LongIdent, span: Span) -> Diagnostic {
        let mut error = Diagnostic::error(span, format!("unbound {} `{name}`", space.noun()));
        let module = match name {
            LongIdent::Dot(module, _) => Some(&**module),
            _ => None,
        };
        let sibling = match space {
            Space::Module => Some(Space::ModuleType),
            Space::ModuleType => Some(Space::Module),
            Space::Class => Some(Space::ClassType),
            _ => None,
        };
        if let Some(other) = sibling.filter(|&other| self.visible_names(other, module).contains(&name.last()))
        {
            error = error.with_help(format!("`{name}` is a {}, not a {}", other.noun(), space.noun()));
        } else if let Some(hint) = spelling_hint(name.last(), self.visible_names(space, module)) {
            error = error.with_help(hint);
        }
        if space == Space::Module && module.is_none() {
            error.notes.extend(self.units.searched());
        }
        error
    }
}

/// Older constructors and fields of one name are found only through an expected type.
const MOST_CANDIDATES: usize = 256;

/// "did you mean ...?", for the candidates nearest to a misspelt name.
pub(crate) fn spelling_hint(name: Symbol, candidates: impl IntoIterator<Item = Symbol>) -> Option<String> {
    let name = name.as_str();
    let limit = (name.len().saturating_sub(1) / 2).min(3);
    let near =
        candidates.into_iter().map(Symbol::as_str).filter(|other| other.len().abs_diff(name.len()) <= limit);
    let mut scored: Vec<_> = near.map(|other| (strsim::osa_distance(name, other), other)).collect();
    scored.retain(|&(distance, _)| (1..=limit).contains(&distance));
    scored.sort_unstable();
    let best = scored.first()?.0;
    let quoted: Vec<_> =
        scored.iter().take_while(|s| s.0 == best).take(3).map(|s| format!("`{}`", s.1)).collect();
    Some(format!("did you mean {}?", quoted.join(" or ")))
}
