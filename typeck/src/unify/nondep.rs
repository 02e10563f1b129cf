//! Rewriting types so that they print well, or no longer mention some identifiers.

use std::rc::Rc;

use crate::checker::Checker;
use crate::path::{Ident, Path};
use crate::types::{Args, Copier, Copies, GENERIC, Name, Row, RowTag, Type, TypeId, Types};

struct Eraser<'a> {
    checker: &'a mut Checker,
    idents: &'a [Ident],
    expand_private: bool,
    copies: &'a mut Copies,
    /// An identifier that could not be avoided.
    stuck: Option<Ident>,
}

impl Copier for Eraser<'_> {
    fn types(&mut self) -> &mut Types {
        &mut self.checker.types
    }

    fn copy(&mut self, ty: TypeId) -> TypeId {
        let ty = self.types().repr(ty);
        let structure = self.types().get(ty).clone();
        if self.stuck.is_some() || matches!(structure, Type::Var(_) | Type::Univar(_)) {
            return ty;
        }
        if let Some(copy) = self.copies.get(ty) {
            return copy;
        }
        let copy = self.types().add(GENERIC, Type::Var(None));
        self.copies.insert(ty, copy);
        let structure = match structure {
            Type::Variant(row) => self.variant(&row),
            Type::Package(mut package) => {
                if self.mentioned(&package.path).is_some() {
                    Rc::make_mut(&mut package).path = self.checker.normalize_module_type_path(&package.path);
                    self.stuck = self.mentioned(&package.path);
                }
                self.copy_structure(&Type::Package(package))
            }
            Type::Constr(ref path, _) => {
                self.stuck = self.mentioned(path);
                let copied = self.copy_structure(&structure);
                if self.stuck.is_some()
                    && let Some(expansion) = self.checker.step(ty, self.expand_private).ok().flatten()
                {
                    self.stuck = None;
                    let expansion = self.copy(expansion);
                    self.types().redirect(copy, expansion);
                }
                copied
            }
            other => self.copy_structure(&other),
        };
        self.types().fill(copy, structure);
        if self.stuck.is_some() {
            self.copies.remove(ty);
        }
        copy
    }

    fn copy_name(&mut self, name: &Name) -> Name {
        let (path, args) = &**name.as_ref().filter(|name| self.mentioned(&name.0).is_none())?;
        Some(Rc::new((path.clone(), self.copy_all(args))))
    }
}

impl Eraser<'_> {
    fn mentioned(&self, path: &Path) -> Option<Ident> {
        path.find_ident(&|ident| self.idents.contains(&ident))
    }

    fn variant(&mut self, row: &Rc<Row>) -> Type {
        let row = self.types().row(row);
        let more = if row.is_static() { self.types().add(GENERIC, Type::Nil) } else { self.copy(row.more) };
        let (tags, name) = (self.copy_tags(&row, true), self.copy_name(&row.name));
        Type::Variant(Rc::new(Row { tags, more, closed: row.closed, fixed: row.fixed.clone(), name }))
    }
}

impl Checker {
    /// A generic copy that mentions none of `idents`, or the one that cannot be expanded away.
    pub(crate) fn nondep_type(
        &mut self,
        idents: &[Ident],
        ty: TypeId,
        expand_private: bool,
        copies: &mut Copies,
    ) -> Result<TypeId, Ident> {
        self.operation(|checker| {
            let mut eraser = Eraser { checker, idents, expand_private, copies, stuck: None };
            let copy = eraser.copy(ty);
            eraser.stuck.map_or(Ok(copy), Err)
        })
    }

    /// Drops repeated conjuncts and absent tags, and gives a closed object type its class's name.
    pub(crate) fn normalize_type(&mut self, ty: TypeId) {
        let mut rows = Vec::new();
        self.walk(&[ty], |ty| {
            if matches!(self.types.get(ty), Type::Variant(_) | Type::Object(_, Some(_))) {
                rows.push(ty);
            }
            true
        });
        for ty in rows {
            match self.types.get(ty).clone() {
                Type::Variant(row) => {
                    let mut row = Row::clone(&self.types.row(&row));
                    row.tags.retain(|(_, tag)| !matches!(tag, RowTag::Absent));
                    row.tags.iter_mut().for_each(|(_, tag)| self.drop_repeated_conjuncts(tag));
                    self.types.set(ty, Type::Variant(Rc::new(row)));
                }
                Type::Object(fields, Some(name)) => {
                    let [row, args @ ..] = &name.1[..] else { continue };
                    let cyclic = args.iter().any(|&arg| self.occurs_in(ty, arg));
                    match self.types.get(*row) {
                        Type::Var(_) | Type::Univar(_) if !cyclic => {}
                        Type::Nil if !cyclic => {
                            self.types.set(ty, Type::Constr(name.0.clone(), Args::from_slice(args)))
                        }
                        _ => self.types.set(ty, Type::Object(fields, None)),
                    }
                }
                _ => {}
            }
        }
    }

    fn drop_repeated_conjuncts(&mut self, tag: &mut RowTag) {
        let RowTag::Either(either) = tag else { return };
        let mut distinct = Args::new();
        for &arg in &either.args {
            if !distinct.iter().any(|&other| self.equal(false, &[arg], &[other])) {
                distinct.push(arg);
            }
        }
        either.args = distinct;
    }
}
