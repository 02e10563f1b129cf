//! Structures, signatures and toplevel phrases.

use super::attribute::Decorations;
use super::declaration::TypeItem;
use super::name::qualify;
use super::{Parser, Result};
use crate::ast::{
    Attributes, Constant, DirectiveArgument, ExprKind, Extension, Include, Located, ModuleBinding,
    ModuleDeclaration, ModuleTypeDeclaration, ModuleTypeKind, Name, Payload, Phrase, Signature,
    SignatureItem, SignatureItemKind, Structure, StructureItem, StructureItemKind,
};
use crate::lexer::Tok;
use crate::{Diagnostic, Span};

/// The words that open an item, and what follows them.
struct Head {
    keyword: Tok,
    start: Span,
    /// `module type` or `class type`.
    of_type: bool,
    /// `open!`
    overrides: bool,
    attributes: Attributes,
}

impl Parser<'_> {
    pub(super) fn at_item(&self) -> bool {
        self.at_item_extension()
            || matches!(
                self.peek(),
                Tok::Let
                    | Tok::Val
                    | Tok::External
                    | Tok::Type
                    | Tok::Exception
                    | Tok::Module
                    | Tok::Open
                    | Tok::Include
                    | Tok::Class
                    | Tok::LFloatingAttribute
            )
    }

    pub(super) fn structure(&mut self) -> Result<Structure> {
        let (mut items, mut may_evaluate) = (Vec::new(), true);
        loop {
            while self.eat(Tok::SemiSemi) {
                may_evaluate = true;
            }
            if !(self.at_item() || (may_evaluate && self.at_expr()) || self.at_debris()) {
                return Ok(items);
            }
            let first = self.at;
            match self.nested(|parser| parser.structure_item(may_evaluate)) {
                Ok(item) => items.push(item),
                Err(error) => {
                    self.recover(error, first)?;
                    items.extend(self.placeholder(first));
                }
            }
            may_evaluate = false;
        }
    }

    pub(super) fn signature(&mut self) -> Result<Signature> {
        let mut items = Vec::new();
        loop {
            while self.eat(Tok::SemiSemi) {}
            if !(self.at_item() || self.at_debris()) {
                return Ok(items);
            }
            let first = self.at;
            match self.nested(Self::signature_item) {
                Ok(item) => items.push(item),
                Err(error) => self.recover(error, first)?,
            }
        }
    }

    pub(super) fn phrases(&mut self) -> Result<Vec<Phrase>> {
        let mut phrases = Vec::new();
        loop {
            while self.eat(Tok::SemiSemi) {}
            if self.is(Tok::Eof) {
                return Ok(phrases);
            }
            if self.eat(Tok::Hash) {
                let name = self.either_case("the name of a directive")?;
                phrases.push(Phrase::Directive { name, argument: self.directive_argument()? });
                continue;
            }
            let mut items = Vec::new();
            while items.is_empty() || self.at_item() {
                items.push(self.nested(|parser| parser.structure_item(items.is_empty()))?);
            }
            if !matches!(self.peek(), Tok::SemiSemi | Tok::Eof | Tok::Hash) {
                return Err(self.expected_token(Tok::SemiSemi));
            }
            phrases.push(Phrase::Items(items));
        }
    }

    fn directive_argument(&mut self) -> Result<Option<Located<DirectiveArgument>>> {
        let start = self.here();
        let argument = match self.peek() {
            Tok::Constant(index) => {
                let argument = match &self.constants[index as usize] {
                    Constant::String(text) => DirectiveArgument::String(text.clone()),
                    Constant::Int(value) => DirectiveArgument::Int(*value),
                    _ => return Err(self.expected("a string, an integer or a name")),
                };
                self.bump();
                argument
            }
            _ if self.eat(Tok::True) => DirectiveArgument::Bool(true),
            _ if self.eat(Tok::False) => DirectiveArgument::Bool(false),
            Tok::Lower(_) | Tok::Upper(_) | Tok::LParen | Tok::LBracket => {
                let prefix = self.module_prefix()?;
                let name = self.optional_constructor_name().map_or_else(|| self.value_name(), Ok)?;
                DirectiveArgument::Ident(qualify(prefix, name.value))
            }
            _ => return Ok(None),
        };
        Ok(Some(self.located(argument, start)))
    }

    fn head(&mut self) -> Result<(Head, Option<Name>)> {
        let keyword = self.peek();
        let start = self.bump();
        let of_type = matches!(keyword, Tok::Module | Tok::Class) && self.eat(Tok::Type);
        let overrides = keyword == Tok::Open && self.eat(Tok::Bang);
        let Decorations { extension, attributes } = self.decorations()?;
        Ok((Head { keyword, start, of_type, overrides, attributes }, extension))
    }

    /// An expression is an item only first in a structure, or after `;;`.
    fn structure_item(&mut self, may_evaluate: bool) -> Result<StructureItem> {
        let start = self.here();
        let local = self.is(Tok::Let) && matches!(self.peek_at(1), Tok::Module | Tok::Open | Tok::Exception);
        let (kind, extension) = match self.peek() {
            Tok::Let if local && !may_evaluate => return Err(self.misplaced_expression(start)),
            Tok::Let if !local => self.let_item(may_evaluate)?,
            _ if may_evaluate && self.at_expr() => {
                (StructureItemKind::Eval(self.boxed_sequence()?, self.item_attributes(Vec::new())?), None)
            }
            Tok::LFloatingAttribute => (StructureItemKind::Attribute(Box::new(self.attribute()?)), None),
            _ if self.at_item_extension() => {
                (StructureItemKind::Extension(self.extension()?, self.item_attributes(Vec::new())?), None)
            }
            _ if self.at_item() => {
                let (head, extension) = self.head()?;
                (self.keyword_definition(head)?, extension)
            }
            _ => return Err(self.expected("a definition")),
        };
        let span = self.since(start);
        let item = StructureItem { kind, span };
        let Some(name) = extension else { return Ok(item) };
        let extension = Box::new(Extension { name, payload: Payload::Structure(vec![item]) });
        Ok(StructureItem { kind: StructureItemKind::Extension(extension, Vec::new()), span })
    }

    fn let_item(&mut self, may_evaluate: bool) -> Result<(StructureItemKind, Option<Name>)> {
        let start = self.bump();
        let (extension, recursive, bindings) = self.let_bindings(start)?;
        if !self.is(Tok::In) {
            return Ok((StructureItemKind::Value { recursive, bindings }, extension));
        }
        if !may_evaluate {
            return Err(self.misplaced_expression(start));
        }
        let kind = ExprKind::Let { recursive, bindings, body: self.let_body(start)? };
        let expr = Decorations { extension, attributes: Vec::new() }.apply(self.finish(kind, start));
        Ok((StructureItemKind::Eval(Box::new(expr), self.item_attributes(Vec::new())?), None))
    }

    fn misplaced_expression(&self, keyword: Span) -> Diagnostic {
        let error = Diagnostic::error(
            self.here(),
            "syntax error: expected a definition, found a `let ... in` expression",
        );
        let error = if keyword == self.here() {
            error
        } else {
            error.with_related(keyword, "this `let` is at the top level")
        };
        error.with_help("start the expression with `let () =`, or check for a missing `in` or `;` above")
    }

    fn keyword_definition(&mut self, head: Head) -> Result<StructureItemKind> {
        let Head { keyword, start, of_type, overrides, attributes } = head;
        Ok(match keyword {
            Tok::Type => match self.type_item(start, attributes)? {
                TypeItem::Declarations { recursive, declarations } => {
                    StructureItemKind::Type { recursive, declarations }
                }
                TypeItem::Extension(extension) => StructureItemKind::TypeExtension(extension),
                TypeItem::Substitutions(_) => {
                    return Err(Diagnostic::error(
                        self.since(start),
                        "syntax error: `type ... :=` belongs in a signature",
                    ));
                }
            },
            Tok::Exception => StructureItemKind::Exception(self.exception(start, attributes, true)?),
            Tok::Module if of_type => {
                StructureItemKind::ModuleType(self.module_type_declaration(start, attributes, Tok::Equal)?)
            }
            Tok::Module if self.eat(Tok::Rec) => StructureItemKind::RecursiveModules(self.joined_by_and(
                start,
                attributes,
                Self::module_binding,
            )?),
            Tok::Module => StructureItemKind::Module(Box::new(self.module_binding(start, attributes)?)),
            Tok::Open => {
                let (module, attributes) = (self.module_expr()?, self.item_attributes(attributes)?);
                StructureItemKind::Open(self.open(module, overrides, attributes, start))
            }
            Tok::Include => {
                let (module, attributes) = (self.module_expr()?, self.item_attributes(attributes)?);
                StructureItemKind::Include(Box::new(Include { module, attributes, span: self.since(start) }))
            }
            Tok::Class if of_type => {
                StructureItemKind::ClassType(self.class_descriptions(start, attributes, Tok::Equal)?)
            }
            Tok::Class => {
                StructureItemKind::Class(self.joined_by_and(start, attributes, Self::class_declaration)?)
            }
            _ => StructureItemKind::Primitive(self.value_description(
                start,
                attributes,
                keyword == Tok::External,
            )?),
        })
    }

    /// One or more of `parse`, each given where its keyword starts and the attributes after it.
    pub(super) fn joined_by_and<T>(
        &mut self,
        start: Span,
        attributes: Attributes,
        parse: impl Fn(&mut Self, Span, Attributes) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![parse(self, start, attributes)?];
        while self.is(Tok::And) {
            let (start, attributes) = (self.bump(), self.attributes()?);
            items.push(parse(self, start, attributes)?);
        }
        Ok(items)
    }

    fn module_binding(&mut self, start: Span, attributes: Attributes) -> Result<ModuleBinding> {
        let (name, expr) = (self.module_name()?, self.module_definition()?);
        Ok(ModuleBinding {
            name,
            expr,
            attributes: self.item_attributes(attributes)?,
            span: self.since(start),
        })
    }

    fn module_type_declaration(
        &mut self,
        start: Span,
        attributes: Attributes,
        binder: Tok,
    ) -> Result<Box<ModuleTypeDeclaration>> {
        let name = self.either_case("the name of a module type")?;
        let ty = self.after(binder, Self::module_type)?;
        let attributes = self.item_attributes(attributes)?;
        Ok(Box::new(ModuleTypeDeclaration { name, ty, attributes, span: self.since(start) }))
    }

    fn signature_item(&mut self) -> Result<SignatureItem> {
        let start = self.here();
        let (kind, extension) = match self.peek() {
            Tok::Let => {
                return Err(self
                    .expected("a declaration")
                    .with_help("a signature declares a value with `val name : type`"));
            }
            Tok::LFloatingAttribute => (SignatureItemKind::Attribute(Box::new(self.attribute()?)), None),
            _ if self.at_item_extension() => {
                (SignatureItemKind::Extension(self.extension()?, self.item_attributes(Vec::new())?), None)
            }
            _ if self.at_item() => {
                let (head, extension) = self.head()?;
                (self.keyword_declaration(head)?, extension)
            }
            _ => return Err(self.expected("a declaration")),
        };
        let span = self.since(start);
        let item = SignatureItem { kind, span };
        let Some(name) = extension else { return Ok(item) };
        let extension = Box::new(Extension { name, payload: Payload::Signature(vec![item]) });
        Ok(SignatureItem { kind: SignatureItemKind::Extension(extension, Vec::new()), span })
    }

    fn keyword_declaration(&mut self, head: Head) -> Result<SignatureItemKind> {
        let Head { keyword, start, of_type, overrides, attributes } = head;
        let substitutes = self.peek_at(1) == Tok::ColonEqual;
        Ok(match keyword {
            Tok::Type => match self.type_item(start, attributes)? {
                TypeItem::Declarations { recursive, declarations } => {
                    SignatureItemKind::Type { recursive, declarations }
                }
                TypeItem::Extension(extension) => SignatureItemKind::TypeExtension(extension),
                TypeItem::Substitutions(declarations) => SignatureItemKind::TypeSubstitution(declarations),
            },
            Tok::Exception => SignatureItemKind::Exception(self.exception(start, attributes, false)?),
            Tok::Module if of_type && substitutes => SignatureItemKind::ModuleTypeSubstitution(
                self.module_type_declaration(start, attributes, Tok::ColonEqual)?,
            ),
            Tok::Module if of_type => {
                SignatureItemKind::ModuleType(self.module_type_declaration(start, attributes, Tok::Equal)?)
            }
            Tok::Module if substitutes => {
                let name = self.upper("a module name")?;
                self.bump();
                let manifest = self.extended_module_path()?;
                SignatureItemKind::ModuleSubstitution {
                    name,
                    manifest,
                    attributes: self.item_attributes(attributes)?,
                }
            }
            Tok::Module if self.eat(Tok::Rec) => SignatureItemKind::RecursiveModules(self.joined_by_and(
                start,
                attributes,
                Self::module_declaration,
            )?),
            Tok::Module => SignatureItemKind::Module(Box::new(self.module_declaration(start, attributes)?)),
            Tok::Open => {
                let (module, attributes) = (self.extended_module_path()?, self.item_attributes(attributes)?);
                SignatureItemKind::Open(self.open(module, overrides, attributes, start))
            }
            Tok::Include => {
                let (module, attributes) = (self.module_type()?, self.item_attributes(attributes)?);
                SignatureItemKind::Include(Box::new(Include { module, attributes, span: self.since(start) }))
            }
            Tok::Class if of_type => {
                SignatureItemKind::ClassType(self.class_descriptions(start, attributes, Tok::Equal)?)
            }
            Tok::Class => SignatureItemKind::Class(self.class_descriptions(start, attributes, Tok::Colon)?),
            _ => SignatureItemKind::Value(self.value_description(
                start,
                attributes,
                keyword == Tok::External,
            )?),
        })
    }

    fn module_declaration(&mut self, start: Span, attributes: Attributes) -> Result<ModuleDeclaration> {
        let name = self.module_name()?;
        let ty = match self.after(Tok::Equal, Self::module_path)? {
            Some(path) => {
                let start = path.span;
                self.finish_module_type(ModuleTypeKind::Alias(path), start)
            }
            None => self.module_specification()?,
        };
        Ok(ModuleDeclaration {
            name,
            ty,
            attributes: self.item_attributes(attributes)?,
            span: self.since(start),
        })
    }
}
