//! Declarations of types, extension constructors and external values.

mod extension;
mod external;
mod layout;
mod translate;
mod variance;
mod well_formed;

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol, ast};
use rustc_hash::FxHashSet;

pub(crate) use self::translate::{has_private_row, row_name};
pub(crate) use self::variance::{Required, declared_variance};
use crate::checker::{Checked, Checker};
use crate::path::{Ident, Path};
use crate::signature::{Declaration, Recursion, SignatureItem, TypeDecl};
use crate::types::{GENERIC, Type};

/// A type of a group, with its source. The row of a private row type has that type's source.
struct Member<'a> {
    ident: Ident,
    source: &'a ast::TypeDeclaration,
    is_row: bool,
    decl: TypeDecl,
}

impl Checker {
    /// Checks `type ... and ...` and adds its types to the environment.
    pub(crate) fn type_declarations(
        &mut self,
        recursive: bool,
        sources: &[ast::TypeDeclaration],
    ) -> Checked<Vec<SignatureItem>> {
        check_distinct(sources.iter().map(|source| source.name), "type")?;
        let outer = self.env.clone();
        let members = self.check_group(recursive, sources);
        self.env = outer;
        let rows = sources.iter().filter(|source| has_private_row(source)).count();
        let item = |(index, member): (usize, Member)| SignatureItem {
            ident: member.ident,
            kind: Declaration::Type(Rc::new(member.decl)),
            recursion: match index {
                _ if index > rows => Recursion::Next,
                _ if index == rows && recursive => Recursion::First,
                _ => Recursion::Not,
            },
        };
        let items: Vec<_> = members?.into_iter().enumerate().map(item).collect();
        // Where two types of a group share a constructor or a label, the name means the first's.
        items.iter().rev().for_each(|item| self.env.add_item(item));
        Ok(items)
    }

    fn check_group<'a>(
        &mut self,
        recursive: bool,
        sources: &'a [ast::TypeDeclaration],
    ) -> Checked<Vec<Member<'a>>> {
        let scope = self.create_scope();
        let rows = sources.iter().filter(|source| has_private_row(source)).map(|source| (source, true));
        let mut members = Vec::new();
        for (source, is_row) in rows.chain(sources.iter().map(|source| (source, false))) {
            let name = if is_row { row_name(source.name.value) } else { source.name.value };
            let decl = self.abstract_type(source.params.len(), source.name.span);
            members.push(Member { ident: Ident::scoped(name, scope), source, is_row, decl });
        }
        self.deeper(|c| c.translate_group(recursive, &mut members))?;
        for member in &members {
            member.decl.types().into_iter().for_each(|ty| self.generalize(ty));
        }
        let group: FxHashSet<Ident> = members.iter().map(|member| member.ident).collect();
        let in_group = |path: &Path| path.as_ident().is_some_and(|ident| group.contains(&ident));
        let written = |member: &&Member| !member.is_row;
        for member in members.iter().filter(written) {
            self.check_regular(&member.ident.into(), &member.decl, &in_group, member.source.span)?;
            self.check_closed(&member.decl, member.source.span)?;
            self.check_constraints(&member.decl, member.source.span)?;
        }
        for member in &mut members {
            if !member.is_row && has_private_row(member.source) {
                self.name_recursion(member.ident, &mut member.decl);
            }
        }
        self.group_variance(&mut members)?;
        self.group_layout(&mut members)?;
        for member in members.iter().filter(written) {
            self.check_reexport(&member.ident.into(), &member.decl, member.source.span)?;
        }
        Ok(members)
    }

    /// Translates the declarations while the group's abbreviations are still unknown.
    fn translate_group(&mut self, recursive: bool, members: &mut [Member]) -> Checked<()> {
        let mut unknown = Vec::new();
        for member in members.iter().filter(|member| recursive || member.is_row) {
            let manifest = (!member.is_row && member.source.manifest.is_some()).then(|| self.new_var());
            unknown
                .extend(manifest.map(|ty| (member.ident, ty, member.decl.params.len(), member.source.span)));
            self.env.add_type(member.ident, Rc::new(TypeDecl { manifest, ..member.decl.clone() }));
        }
        for member in members.iter_mut() {
            member.decl = match member.is_row {
                true => TypeDecl { private: true, ..member.decl.clone() },
                false => self.translate_declaration(member.source)?,
            };
        }
        self.declare_members(members);
        let group: FxHashSet<Ident> = members.iter().map(|member| member.ident).collect();
        let roots: Vec<_> = members.iter().map(|member| (member.ident.into(), member.source.span)).collect();
        let in_group = |path: &Path| path.as_ident().is_some_and(|ident| group.contains(&ident));
        self.check_well_founded(&roots, &in_group)?;
        let mut constrained = false;
        for (ident, ty, arity, span) in unknown {
            if self.types.is_var(ty) && members.iter().all(|member| member.source.constraints.is_empty()) {
                continue;
            }
            constrained = true;
            let args = (0..arity).map(|_| self.new_var()).collect();
            let named = self.new_type(Type::Constr(ident.into(), args));
            if let Err(mismatch) = self.unify(named, ty) {
                let message = format!("the uses of `{}` in this group do not fit its definition", ident.name);
                return Err(self.mismatch_error(span, message, &mismatch));
            }
        }
        if constrained { self.check_well_founded(&roots, &in_group) } else { Ok(()) }
    }

    fn declare_members(&mut self, members: &[Member]) {
        for member in members {
            self.env.declare_type(member.ident, Rc::new(member.decl.clone()));
        }
    }

    pub(crate) fn abstract_type(&mut self, arity: usize, span: Span) -> TypeDecl {
        TypeDecl::new((0..arity).map(|_| self.types.add(GENERIC, Type::Var(None))).collect(), span)
    }
}

fn check_distinct(names: impl Iterator<Item = ast::Name>, what: &str) -> Checked<()> {
    let mut seen: rustc_hash::FxHashMap<Symbol, Span> = Default::default();
    for name in names {
        if let Some(first) = seen.insert(name.value, name.span) {
            let message = format!("the {what} `{}` is defined twice", name.value);
            return Err(Diagnostic::error(name.span, message).with_related(first, "first defined here"));
        }
    }
    Ok(())
}

fn has_attribute(attributes: &[ast::Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.is(name))
}
