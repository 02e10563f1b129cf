//! Type expressions as text: names for variables, `as` for cycles and shared rows, parentheses.

use mlcc_frontend::Symbol;

use super::Printer;
use crate::env::Space;
use crate::path::Path;
use crate::predef::Predef;
use crate::types::{GENERIC, Label, Name, Row, RowTag, Type, TypeId};

/// How tightly the context binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Context {
    Top,
    Arrow,
    Tuple,
    Argument,
}

/// Whether the name of a variant type still describes its tags.
fn keeps_name(row: &Row) -> bool {
    let plain = |tag: &RowTag| match tag {
        RowTag::Either(either) => row.closed && either.args.len() == usize::from(!either.constant),
        _ => true,
    };
    row.name.is_some() && row.tags.iter().all(|(_, tag)| plain(tag))
}

impl Printer<'_> {
    /// The node that stands for a type's identity: its row variable, if it has one.
    pub(super) fn proxy(&self, ty: TypeId) -> TypeId {
        let types = &self.checker.types;
        let rest = match types.get(ty) {
            Type::Variant(row) if !types.row(row).is_static() => types.row(row).more,
            &Type::Object(fields, _) => types.methods(fields).rest,
            _ => ty,
        };
        types.repr(if matches!(types.get(rest), Type::Nil) { ty } else { rest })
    }

    fn is_weak(&self, ty: TypeId) -> bool {
        self.weak.is_some() && self.checker.types.is_var(ty) && self.checker.types.level(ty) != GENERIC
    }

    /// The children that are printed.
    fn parts(&self, ty: TypeId) -> Vec<TypeId> {
        let types = &self.checker.types;
        match types.get(ty) {
            Type::Object(_, Some(name)) => name.1.iter().skip(1).copied().collect(),
            &Type::Object(fields, None) => {
                types.methods(fields).methods.iter().map(|method| method.ty).collect()
            }
            Type::Variant(row) => {
                let row = types.row(row);
                match row.name.as_ref().filter(|_| keeps_name(&row)) {
                    Some(name) => name.1.to_vec(),
                    None => row.tags.iter().flat_map(|(_, tag)| tag.args()).copied().collect(),
                }
            }
            _ => types.children(ty).to_vec(),
        }
    }

    /// Finds the nodes that need an `as`, and reserves the names that variables already have.
    pub(super) fn prepare(&mut self, ty: TypeId) {
        self.refuel();
        self.mark(ty, &mut Default::default());
    }

    fn mark(&mut self, ty: TypeId, ancestors: &mut rustc_hash::FxHashSet<TypeId>) {
        let proxy = self.proxy(ty);
        if let Type::Var(Some(name)) | Type::Univar(Some(name)) = self.checker.types.get(proxy) {
            self.taken.insert(name.to_string());
        }
        let has_row = proxy != self.checker.types.repr(ty);
        let is_poly = matches!(self.checker.types.get(ty), Type::Poly(..));
        if matches!(self.checker.types.get(ty), Type::Var(_) | Type::Univar(_)) || self.fuel == 0 {
            return;
        }
        self.fuel -= 1;
        if !is_poly && (ancestors.contains(&proxy) || has_row && !self.rows_seen.insert(proxy)) {
            self.aliased.insert(proxy);
            return;
        }
        if has_row && (self.is_weak(proxy) || matches!(self.checker.types.get(proxy), Type::Univar(_))) {
            self.aliased.insert(proxy);
        }
        ancestors.insert(proxy);
        self.parts(ty).into_iter().for_each(|part| self.mark(part, ancestors));
        ancestors.remove(&proxy);
    }

    /// The name of a variable, or of a node with an `as`.
    pub(super) fn name(&mut self, ty: TypeId) -> String {
        let ty = self.checker.types.repr(ty);
        if let Some(name) = self.names.get(&ty) {
            return name.clone();
        }
        let given = match *self.checker.types.get(ty) {
            Type::Var(name) | Type::Univar(name) => name.filter(|name| *name != "_"),
            _ => None,
        };
        let is_weak = self.is_weak(ty);
        let name = match (given, self.weak.as_mut().filter(|_| is_weak)) {
            (Some(given), weak) => {
                let given = format!("{}{given}", if weak.is_some() { "_" } else { "" });
                let mut numbered = (0..).map(|n| format!("{given}{n}"));
                let is_free = |name: &String| !self.names.values().any(|used| used[1..].trim_start() == name);
                Some(given.clone()).filter(is_free).or_else(|| numbered.find(is_free)).unwrap_or_default()
            }
            (None, Some(weak)) => {
                let known = weak.0.iter().position(|&other| self.checker.types.same(other, ty));
                let index = known.unwrap_or(weak.0.len());
                weak.0.extend(known.is_none().then_some(ty));
                format!("_weak{}", index + 1)
            }
            (None, None) => loop {
                let (letter, round) = (char::from(b'a' + (self.next_name % 26) as u8), self.next_name / 26);
                self.next_name += 1;
                let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
                if !self.taken.contains(&name) {
                    break name;
                }
            },
        };
        // `'a'` would be a character.
        let name =
            if name.as_bytes().get(1) == Some(&b'\'') { format!("' {name}") } else { format!("'{name}") };
        self.names.insert(ty, name.clone());
        name
    }

    pub(super) fn whole_type(&mut self, ty: TypeId) -> String {
        self.refuel();
        self.ty(ty, Context::Top)
    }

    pub(super) fn ty(&mut self, ty: TypeId, context: Context) -> String {
        if let Type::Var(_) | Type::Univar(_) = self.checker.types.get(ty) {
            return self.name(ty);
        }
        let proxy = self.proxy(ty);
        if !self.aliased.contains(&proxy) {
            return self.structure(ty, context);
        }
        let name = self.name(proxy);
        if !self.introduced.insert(proxy) {
            return name;
        }
        let text = format!("{} as {name}", self.structure(ty, Context::Arrow));
        if context > Context::Top { format!("({text})") } else { text }
    }

    pub(super) fn list(&mut self, types: &[TypeId], context: Context, separator: &str) -> String {
        types.iter().map(|&ty| self.ty(ty, context)).collect::<Vec<_>>().join(separator)
    }

    /// A node, even if it has a name from an `as`.
    pub(super) fn structure(&mut self, ty: TypeId, context: Context) -> String {
        if self.fuel == 0 {
            return "...".into();
        }
        self.fuel -= 1;
        let (text, loosest) = match self.checker.types.get(ty).clone() {
            Type::Var(_) | Type::Univar(_) => return self.name(ty),
            Type::Arrow(label, param, result, _) => (
                format!("{} -> {}", self.parameter(label, param), self.ty(result, Context::Arrow)),
                Context::Arrow,
            ),
            Type::Tuple(items) => (self.list(&items, Context::Argument, " * "), Context::Tuple),
            Type::Constr(path, args) => return self.application(&args, "", &path),
            Type::Object(fields, name) => return self.object(fields, &name),
            Type::Field(..) | Type::Nil => return self.object(ty, &None),
            Type::Variant(row) => return self.variant(&self.checker.types.row(&row)),
            Type::Poly(body, variables) if variables.is_empty() => return self.ty(body, context),
            Type::Poly(body, variables) => {
                let text =
                    format!("{}. {}", self.list(&variables, Context::Top, " "), self.ty(body, Context::Top));
                self.forget(&variables);
                (text, Context::Top)
            }
            Type::Package(package) => {
                let mut text = format!("(module {}", self.path(Space::ModuleType, &package.path));
                for (index, (names, ty)) in package.constraints.iter().enumerate() {
                    let names: Vec<_> = names.iter().map(|name| name.as_str()).collect();
                    let keyword = if index == 0 { "with" } else { "and" };
                    text += &format!(" {keyword} type {} = {}", names.join("."), self.ty(*ty, Context::Top));
                }
                return text + ")";
            }
        };
        if context > loosest { format!("({text})") } else { text }
    }

    /// In a class, a polymorphic method is printed without its quantifier.
    pub(super) fn method_type(&mut self, ty: TypeId) -> String {
        let Type::Poly(body, variables) = self.checker.types.get(ty).clone() else {
            return self.whole_type(ty);
        };
        let text = self.whole_type(body);
        self.forget(&variables);
        text
    }

    fn forget(&mut self, variables: &[TypeId]) {
        for &variable in variables {
            let variable = self.checker.types.repr(variable);
            self.names.remove(&variable);
            self.introduced.remove(&variable);
        }
    }

    pub(super) fn parameter(&mut self, label: Label, ty: TypeId) -> String {
        match (label, self.checker.types.get(ty)) {
            (Label::None, _) => self.ty(ty, Context::Tuple),
            (Label::Labelled(name), _) => format!("{name}:{}", self.ty(ty, Context::Tuple)),
            (Label::Optional(name), Type::Constr(path, args)) if Predef::of(path) == Some(Predef::Option) => {
                format!("?{name}:{}", self.ty(args[0], Context::Tuple))
            }
            (Label::Optional(name), _) => format!("?{name}:<hidden>"),
        }
    }

    fn application(&mut self, args: &[TypeId], mark: &str, path: &Path) -> String {
        let args = match args {
            [] => String::new(),
            [arg] => self.ty(*arg, Context::Argument) + " ",
            _ => format!("({}) ", self.list(args, Context::Top, ", ")),
        };
        format!("{args}{mark}{}", self.path(Space::Type, path))
    }

    fn object(&mut self, fields: TypeId, name: &Name) -> String {
        let mut row = self.checker.types.methods(fields);
        row.methods.retain(|method| method.name != crate::unify::SELF_MARKER);
        let is_open = !matches!(self.checker.types.get(row.rest), Type::Nil);
        if let Some(name) = name {
            return self.application(
                name.1.get(1..).unwrap_or_default(),
                if is_open { "#" } else { "" },
                &name.0,
            );
        }
        let mut parts: Vec<_> =
            row.methods.iter().map(|m| format!("{} : {}", m.name, self.ty(m.ty, Context::Top))).collect();
        parts.extend(is_open.then(|| "..".to_owned()));
        format!("< {} >", parts.join("; "))
    }

    fn variant(&mut self, row: &Row) -> String {
        let tags: Vec<_> = row.tags.iter().filter(|(_, tag)| !matches!(tag, RowTag::Absent)).collect();
        let present: Vec<_> = tags.iter().filter(|(_, tag)| matches!(tag, RowTag::Present(_))).collect();
        let all_present = present.len() == tags.len();
        let body = match row.name.as_ref().filter(|_| keeps_name(row)) {
            Some(name) if row.closed && all_present => return self.application(&name.1, "", &name.0),
            Some(name) => self.application(&name.1, "", &name.0),
            None => tags.iter().map(|(name, tag)| self.tag(*name, tag)).collect::<Vec<_>>().join(" | "),
        };
        let bound = match (row.closed, all_present) {
            (true, true) => "",
            (true, false) => "<",
            (false, true) => ">",
            (false, false) => "?",
        };
        let lower: String =
            present.iter().filter(|_| !all_present).map(|(name, _)| format!(" `{name}")).collect();
        format!("[{bound} {body}{}{lower} ]", if lower.is_empty() { "" } else { " >" })
    }

    fn tag(&mut self, name: Symbol, tag: &RowTag) -> String {
        if tag.args().is_empty() {
            return format!("`{name}");
        }
        let also_constant = matches!(tag, RowTag::Either(either) if either.constant);
        format!(
            "`{name} of {}{}",
            if also_constant { "& " } else { "" },
            self.list(tag.args(), Context::Top, " & ")
        )
    }
}
