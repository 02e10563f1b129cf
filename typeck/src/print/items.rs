//! Signature items and module types as text. What does not fit in a line is indented on several.

use mlcc_frontend::Symbol;

use super::Printer;
use super::types::Context;
use crate::env::Space;
use crate::path::Ident;
use crate::predef::Predef;
use crate::signature::{
    Arguments, ClassSignature, ClassType, Declaration, ExtensionDecl, FieldDecl, ModuleDecl, ModuleType,
    Recursion, SignatureItem, TypeDecl, TypeKind, Value, ValueKind, Variance,
};
use crate::types::{Type, TypeId};

const WIDTH: usize = 77;

/// A name as a declaration spells it.
fn spelling(name: Symbol) -> String {
    let text = name.as_str();
    let is_word = text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
    match text {
        "[]" | "()" => text.into(),
        "::" => "(::)".into(),
        "or" | "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" => format!("( {text} )"),
        _ if is_word => text.into(),
        _ => format!("( {text} )"),
    }
}

fn fits(indent: usize, text: &str) -> bool {
    indent + text.len() <= WIDTH && !text.contains('\n')
}

/// `head body`, with the body on the next line if it is long.
fn hang(indent: usize, head: &str, body: &str) -> String {
    let flat = format!("{head} {body}");
    if fits(indent, &flat) { flat } else { format!("{head}\n{}{body}", " ".repeat(indent + 2)) }
}

/// `open parts close`, with a line for each part if it is long.
fn block(indent: usize, open: &str, parts: &[String], close: &str) -> String {
    let flat = [&[open.to_owned()], parts, &[close.to_owned()]].concat().join(" ");
    if fits(indent, &flat) {
        return flat;
    }
    let margin = " ".repeat(indent);
    let lines: String = parts.iter().map(|part| format!("\n{margin}  {part}")).collect();
    format!("{open}{lines}\n{margin}{close}")
}

fn in_parentheses(params: &[String]) -> String {
    match params {
        [] => String::new(),
        [param] => format!("{param} "),
        _ => format!("({}) ", params.join(", ")),
    }
}

impl Printer<'_> {
    pub(super) fn items(&mut self, items: &[SignatureItem], indent: usize) -> Vec<(usize, String)> {
        let (mut shown, mut index) = (Vec::new(), 0);
        while let Some(item) = items.get(index) {
            let rest = &items[index..];
            let follows = |other: &&SignatureItem| other.recursion == Recursion::Next;
            if item.recursion == Recursion::First {
                [item]
                    .into_iter()
                    .chain(rest[1..].iter().take_while(follows))
                    .for_each(|item| self.checker.env.add_item(item));
            }
            let same_name = |other: &&SignatureItem| other.ident.name == item.ident.name;
            let extends =
                |other: &&SignatureItem| matches!(other.kind, Declaration::Extension(_)) && follows(other);
            let count = match &item.kind {
                Declaration::Class(_) => rest.iter().take(3).take_while(same_name).count(),
                Declaration::ClassType(_) => rest.iter().take(2).take_while(same_name).count(),
                Declaration::Extension(_) if item.recursion != Recursion::Not => {
                    1 + rest[1..].iter().take_while(extends).count()
                }
                _ => 1,
            };
            if matches!(item.kind, Declaration::Class(_) | Declaration::ClassType(_)) {
                rest[..count].iter().for_each(|item| self.checker.env.add_item(item));
            }
            if !item.ident.name.as_str().ends_with("#row") {
                shown.push((index, self.item(&rest[..count], indent, false)));
            }
            rest[..count].iter().for_each(|item| self.checker.env.add_item(item));
            index += count;
        }
        shown
    }

    /// The first of some items that are printed as one. An item that is `alone` never starts with `and`.
    pub(super) fn item(&mut self, group: &[SignatureItem], indent: usize, alone: bool) -> String {
        let (item, name) = (&group[0], group[0].ident.name);
        let keyword = |first| if item.recursion == Recursion::Next && !alone { "and" } else { first };
        match &item.kind {
            Declaration::Value(value) => self.value(name, value, indent),
            Declaration::Type(decl) => {
                let keyword =
                    keyword(if item.recursion == Recursion::Not && !alone { "type nonrec" } else { "type" });
                self.type_decl(keyword, name, decl, indent)
            }
            Declaration::Extension(decl) => self.extension(group, decl, indent),
            Declaration::Module(ModuleDecl { ty: ModuleType::Alias(path), .. }) => {
                format!("module {name} = {}", self.path(Space::Module, path))
            }
            Declaration::Module(decl) => {
                let keyword =
                    keyword(if item.recursion == Recursion::Not || alone { "module" } else { "module rec" });
                hang(indent, &format!("{keyword} {name} :"), &self.module_type(&decl.ty, indent + 2))
            }
            Declaration::ModuleType(decl) => match &decl.definition {
                Some(ty) => hang(indent, &format!("module type {name} ="), &self.module_type(ty, indent + 2)),
                None => format!("module type {name}"),
            },
            Declaration::Class(decl) => {
                self.restart(
                    &item.kind.types()[..item.kind.types().len() - usize::from(decl.constructor.is_some())],
                );
                let head = self.class_head(keyword("class"), decl.constructor.is_none(), &decl.params, name);
                hang(indent, &format!("{head} :"), &self.class_type(&decl.ty, &decl.params, indent + 2))
            }
            Declaration::ClassType(decl) => {
                let mut types = decl.params.clone();
                decl.ty.map(&mut |ty| {
                    types.push(ty);
                    ty
                });
                self.restart(&types);
                let members = signature_of(&decl.ty);
                let is_virtual = members.methods.values().any(|m| m.is_virtual)
                    || members.variables.values().any(|v| v.is_virtual);
                let head = self.class_head(keyword("class type"), is_virtual, &decl.params, name);
                hang(indent, &format!("{head} ="), &self.class_type(&decl.ty, &decl.params, indent + 2))
            }
        }
    }

    fn value(&mut self, name: Symbol, value: &Value, indent: usize) -> String {
        if self.weak.is_some() {
            self.checker.normalize_type(value.ty);
        }
        self.restart(&[value.ty]);
        let ty = self.whole_type(value.ty);
        match &value.kind {
            ValueKind::External(decl) => {
                let mut names: String = decl.names.iter().map(|name| format!(" \"{name}\"")).collect();
                names.extend(decl.attributes.iter().map(|attribute| format!(" [@@{attribute}]")));
                hang(indent, &format!("external {} :", spelling(name)), &format!("{ty} ={names}"))
            }
            _ => hang(indent, &format!("val {} :", spelling(name)), &ty),
        }
    }

    /// Names the parameters, and gives the `constraint` clauses of those that are not plain variables.
    fn parameters(&mut self, params: &[TypeId], body: &[TypeId]) -> (Vec<String>, Vec<String>) {
        let used = crate::env::variables_of(&self.checker.types, body);
        let (mut names, mut constrained) = (Vec::new(), Vec::new());
        self.refuel();
        for (index, &param) in params.iter().enumerate() {
            let (param, proxy) = (self.checker.types.repr(param), self.proxy(param));
            let is_repeated = params[..index].iter().any(|&other| self.checker.types.same(other, param));
            let name = match self.checker.types.get(param) {
                _ if is_repeated => {
                    let other = self.checker.generic(Type::Var(None));
                    constrained.push((self.name(other), param, true));
                    self.name(other)
                }
                Type::Var(Some(name)) if *name == "_" && !used.contains(&param) => "_".into(),
                Type::Var(_) => self.name(param),
                _ => {
                    self.aliased.insert(proxy);
                    self.introduced.insert(proxy);
                    constrained.push((self.name(proxy), param, false));
                    self.name(proxy)
                }
            };
            names.push(name);
        }
        let clause = |(name, ty, repeated): (String, TypeId, bool)| {
            let ty = if repeated { self.ty(ty, Context::Top) } else { self.structure(ty, Context::Top) };
            format!("constraint {name} = {ty}")
        };
        (names, constrained.into_iter().map(clause).collect())
    }

    fn type_decl(&mut self, keyword: &str, name: Symbol, decl: &TypeDecl, indent: usize) -> String {
        let mut body: Vec<_> = decl.manifest.into_iter().collect();
        let mut shows_variance = decl.private;
        match &decl.kind {
            TypeKind::Variant(cases) => {
                body.extend(
                    cases.iter().filter(|case| case.result.is_none()).flat_map(|case| case.args.types()),
                );
                shows_variance |= cases.iter().any(|case| case.result.is_some());
            }
            TypeKind::Record(..) => body.extend(decl.kind.types()),
            TypeKind::Abstract | TypeKind::Open => shows_variance |= decl.manifest.is_none(),
        }
        self.restart(&[&decl.params[..], &body].concat());
        let (mut params, constraints) = self.parameters(&decl.params, &body);
        let shows_injectivity =
            decl.is_abstract() && decl.manifest.is_none_or(|ty| self.checker.abstract_row(ty).is_some());
        for ((param, variance), &ty) in params.iter_mut().zip(&decl.variance).zip(&decl.params) {
            if shows_variance || !self.checker.types.is_var(ty) {
                let sign = match (variance.has(Variance::MAY_POS), variance.has(Variance::MAY_NEG)) {
                    (_, false) => "+",
                    (false, true) => "-",
                    (true, true) => "",
                };
                let bang = if shows_injectivity && variance.has(Variance::INJECTIVE) { "!" } else { "" };
                *param = format!("{sign}{bang}{param}");
            }
        }
        let mut text = format!("{keyword} {}{name}", in_parentheses(&params));
        let private = if decl.private { " private" } else { "" };
        if let Some(manifest) = decl.manifest {
            let head = format!("{text} ={}", if decl.is_abstract() { private } else { "" });
            text = hang(indent, &head, &self.whole_type(manifest));
        }
        let head = format!("{text} ={private}");
        text = match &decl.kind {
            TypeKind::Abstract => text,
            TypeKind::Open => head + " ..",
            TypeKind::Record(fields, _) => block(indent, &(head + " {"), &self.fields(fields), "}"),
            TypeKind::Variant(cases) => {
                let cases =
                    cases.iter().map(|case| self.constructor(case.name, &case.args, case.result)).collect();
                alternatives(indent, head, cases)
            }
        };
        text.extend(constraints.iter().map(|clause| format!(" {clause}")));
        let is_immediate = decl.immediate && decl.is_abstract() && decl.manifest.is_none();
        text + if is_immediate { " [@@immediate]" } else { "" }
            + if decl.unboxed { " [@@unboxed]" } else { "" }
    }

    fn fields(&mut self, fields: &[FieldDecl]) -> Vec<String> {
        let field = |field: &FieldDecl| {
            format!(
                "{}{} : {};",
                if field.mutable { "mutable " } else { "" },
                field.name,
                self.whole_type(field.ty)
            )
        };
        fields.iter().map(field).collect()
    }

    fn arguments(&mut self, args: &Arguments) -> String {
        self.refuel();
        match args {
            Arguments::Tuple(types) => self.list(types, Context::Argument, " * "),
            Arguments::Record(fields) => format!("{{ {} }}", self.fields(fields).join(" ")),
        }
    }

    fn constructor(&mut self, name: Symbol, args: &Arguments, result: Option<TypeId>) -> String {
        let Some(result) = result else {
            let args = self.arguments(args);
            return if args.is_empty() { spelling(name) } else { format!("{} of {args}", spelling(name)) };
        };
        let mut own = Printer::new(self.checker, self.weak.as_deref_mut());
        own.restart(&[args.types(), vec![result]].concat());
        let args = own.arguments(args);
        let arrow = if args.is_empty() { "" } else { " -> " };
        format!("{} : {args}{arrow}{}", spelling(name), own.ty(result, Context::Argument))
    }

    fn extension(&mut self, group: &[SignatureItem], first: &ExtensionDecl, indent: usize) -> String {
        let (mut cases, mut params) = (Vec::new(), Vec::new());
        for item in group {
            let Declaration::Extension(decl) = &item.kind else { continue };
            let body = if decl.result.is_none() { decl.args.types() } else { Vec::new() };
            self.restart(&[&decl.type_params[..], &body].concat());
            params = self.parameters(&decl.type_params, &body).0;
            cases.push(self.constructor(item.ident.name, &decl.args, decl.result));
        }
        if group[0].recursion == Recursion::Not && Predef::of(&first.type_path) == Some(Predef::Exn) {
            return format!("exception {}", cases.concat());
        }
        let (path, private) =
            (self.path(Space::Type, &first.type_path), if first.private { " private" } else { "" });
        alternatives(indent, format!("type {}{path} +={private}", in_parentheses(&params)), cases)
    }

    fn module_type(&mut self, ty: &ModuleType, indent: usize) -> String {
        let env = self.checker.env.clone();
        let text = match ty {
            ModuleType::Named(path) => self.path(Space::ModuleType, path),
            ModuleType::Alias(path) => format!("(module {})", self.path(Space::Module, path)),
            ModuleType::Signature(items) => {
                let items: Vec<_> = self.items(items, indent + 2).into_iter().map(|(_, text)| text).collect();
                block(indent, "sig", &items, "end")
            }
            ModuleType::Functor(_) => self.functor(ty, indent),
        };
        self.checker.env = env;
        text
    }

    fn functor(&mut self, mut ty: &ModuleType, indent: usize) -> String {
        let mut head = String::new();
        let mut needs_arrow = false;
        while let ModuleType::Functor(functor) = ty {
            let param = functor
                .param
                .as_ref()
                .map(|param| (param.ident, self.module_type(&param.ty, indent + 2), &param.ty));
            head += &match &param {
                None => "() ".to_owned(),
                Some((Some(Ident { name, .. }), text, _)) => format!("({name} : {text}) "),
                Some((None, text, ty)) => {
                    let arrow = if needs_arrow { "-> " } else { "" };
                    if let ModuleType::Functor(_) = ty {
                        format!("{arrow}({text}) -> ")
                    } else {
                        format!("{arrow}{text} -> ")
                    }
                }
            };
            needs_arrow = !matches!(param, Some((None, ..)));
            self.checker.enter_functor(functor);
            ty = &functor.result;
        }
        head += if needs_arrow { "->" } else { "" };
        hang(indent, head.trim_end(), &self.module_type(ty, indent + 2))
    }

    fn class_head(&mut self, keyword: &str, is_virtual: bool, params: &[TypeId], name: Symbol) -> String {
        let names = self.parameters(params, params).0;
        let params = if names.is_empty() { String::new() } else { format!("[{}] ", names.join(", ")) };
        format!("{keyword} {}{params}{name}", if is_virtual { "virtual " } else { "" })
    }

    fn class_type(&mut self, ty: &ClassType, params: &[TypeId], indent: usize) -> String {
        self.refuel();
        let members = match ty {
            ClassType::Named(path, args, _) if args.is_empty() => return self.path(Space::Type, path),
            ClassType::Named(path, args, _) => {
                return format!("[{}] {}", self.list(args, Context::Top, ", "), self.path(Space::Type, path));
            }
            ClassType::Arrow(label, param, rest) => {
                let head = self.parameter(*label, *param) + " ->";
                return hang(indent.saturating_sub(2), &head, &self.class_type(rest, params, indent));
            }
            ClassType::Signature(members) => members,
        };
        let this = self.proxy(members.self_type);
        let mut open = "object".to_owned();
        if self.aliased.contains(&this) {
            self.introduced.insert(this);
            open += &format!(" ({})", self.name(this));
        }
        let mut parts = self.parameters(params, params).1;
        let word = |present, word| if present { word } else { "" };
        for (name, variable) in &members.variables {
            let flags = [word(variable.mutable, "mutable "), word(variable.is_virtual, "virtual ")].concat();
            parts.push(format!("val {flags}{name} : {}", self.whole_type(variable.ty)));
        }
        for (name, method) in &members.methods {
            let flags = [word(method.private, "private "), word(method.is_virtual, "virtual ")].concat();
            parts.push(format!("method {flags}{name} : {}", self.method_type(method.ty)));
        }
        block(indent, &open, &parts, "end")
    }
}

fn signature_of(ty: &ClassType) -> &ClassSignature {
    match ty {
        ClassType::Named(_, _, ty) | ClassType::Arrow(_, _, ty) => signature_of(ty),
        ClassType::Signature(members) => members,
    }
}

fn alternatives(indent: usize, head: String, cases: Vec<String>) -> String {
    let flat = format!("{head} {}", if cases.is_empty() { "|".into() } else { cases.join(" | ") });
    if fits(indent, &flat) || cases.is_empty() {
        return flat;
    }
    let margin = " ".repeat(indent);
    format!("{head}\n{margin}    {}", cases.join(&format!("\n{margin}  | ")))
}
