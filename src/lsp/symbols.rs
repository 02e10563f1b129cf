//! The outline of a document, from its syntax alone.

use lsp_types::SymbolKind;
use mlcc_frontend::ast::{self, SignatureItemKind as Declared, StructureItemKind as Defined};
use mlcc_frontend::{SourceMap, Span, parse_implementation_recovering, parse_interface_recovering};

use super::text;
use super::workspace::Document;

type Symbols = Vec<lsp_types::DocumentSymbol>;

pub fn of(document: &Document) -> Symbols {
    let outline = Outline(SourceMap::default());
    let file = outline.0.add(document.uri.as_str(), document.text.as_bytes().to_vec());
    match document.is_interface() {
        true => outline.signature(&parse_interface_recovering(&outline.0, file).0),
        false => outline.structure(&parse_implementation_recovering(&outline.0, file).0),
    }
}

struct Outline(SourceMap);

impl Outline {
    fn symbol(
        &self,
        name: ast::Name,
        span: Span,
        kind: SymbolKind,
        children: Symbols,
    ) -> lsp_types::DocumentSymbol {
        let whole = Span { start: span.start.min(name.span.start), end: span.end.max(name.span.end), ..span };
        #[expect(deprecated, reason = "the structure cannot be built without its `deprecated` field")]
        lsp_types::DocumentSymbol {
            name: name.value.to_string(),
            detail: None,
            kind,
            tags: None,
            deprecated: None,
            range: text::range(&self.0, whole),
            selection_range: text::range(&self.0, name.span),
            children: Some(children).filter(|children| !children.is_empty()),
        }
    }

    fn leaf(&self, name: ast::Name, span: Span, kind: SymbolKind) -> lsp_types::DocumentSymbol {
        self.symbol(name, span, kind, Vec::new())
    }

    fn structure(&self, items: &[ast::StructureItem]) -> Symbols {
        let module = |m: &ast::ModuleBinding| self.module(m.name, m.span, self.module_expr(&m.expr));
        let symbols = |item: &ast::StructureItem| match &item.kind {
            Defined::Value { bindings, .. } => {
                bindings.iter().flat_map(|binding| self.binding(binding)).collect()
            }
            Defined::Primitive(value) => vec![self.value(value)],
            Defined::Type { declarations, .. } => self.types(declarations),
            Defined::TypeExtension(extension) => self.extensions(&extension.constructors),
            Defined::Exception(exception) => self.extensions(std::slice::from_ref(exception)),
            Defined::Module(binding) => module(binding),
            Defined::RecursiveModules(bindings) => bindings.iter().flat_map(module).collect(),
            Defined::ModuleType(declaration) => self.module_type_declaration(declaration),
            Defined::Class(classes) => classes
                .iter()
                .map(|c| self.symbol(c.name, c.span, SymbolKind::CLASS, self.members(&c.body)))
                .collect(),
            Defined::ClassType(classes) => self.classes(classes, SymbolKind::INTERFACE),
            Defined::Include(include) => self.module_expr(&include.module),
            Defined::Eval(..) | Defined::Open(_) | Defined::Attribute(_) | Defined::Extension(..) => {
                Vec::new()
            }
        };
        items.iter().flat_map(symbols).collect()
    }

    fn signature(&self, items: &[ast::SignatureItem]) -> Symbols {
        let module = |m: &ast::ModuleDeclaration| self.module(m.name, m.span, self.module_type(&m.ty));
        let symbols = |item: &ast::SignatureItem| match &item.kind {
            Declared::Value(value) => vec![self.value(value)],
            Declared::Type { declarations, .. } => self.types(declarations),
            Declared::TypeExtension(extension) => self.extensions(&extension.constructors),
            Declared::Exception(exception) => self.extensions(std::slice::from_ref(exception)),
            Declared::Module(declaration) => module(declaration),
            Declared::RecursiveModules(declarations) => declarations.iter().flat_map(module).collect(),
            Declared::ModuleType(declaration) => self.module_type_declaration(declaration),
            Declared::Class(classes) => self.classes(classes, SymbolKind::CLASS),
            Declared::ClassType(classes) => self.classes(classes, SymbolKind::INTERFACE),
            Declared::Include(include) => self.module_type(&include.module),
            _ => Vec::new(),
        };
        items.iter().flat_map(symbols).collect()
    }

    fn binding(&self, binding: &ast::ValueBinding) -> Symbols {
        use ast::PatternKind as P;
        let is_function = matches!(binding.expr.kind, ast::ExprKind::Function(_));
        let kind = if is_function { SymbolKind::FUNCTION } else { SymbolKind::VARIABLE };
        let (mut names, mut pending) = (Vec::new(), vec![&binding.pattern]);
        while let Some(pattern) = pending.pop() {
            match &pattern.kind {
                P::Var(name) => names.push(*name),
                P::Alias(inner, name) => {
                    names.push(*name);
                    pending.push(inner);
                }
                P::Tuple(parts) | P::Array(parts) => pending.extend(parts),
                P::List { items, tail } => pending.extend(items.iter().chain(tail.as_deref())),
                P::Record { fields, .. } => pending.extend(fields.iter().map(|(_, part)| part)),
                P::Construct { argument, .. } | P::Variant(_, argument) => {
                    pending.extend(argument.as_deref())
                }
                P::Constraint(inner, _) | P::Lazy(inner) | P::Open(_, inner) => pending.push(inner),
                P::Or(parts) => pending.extend(parts.first()),
                _ => {}
            }
        }
        names.sort_by_key(|name| name.span.start);
        names.into_iter().map(|name| self.leaf(name, binding.span, kind)).collect()
    }

    fn value(&self, value: &ast::ValueDescription) -> lsp_types::DocumentSymbol {
        let is_function = matches!(value.ty.kind, ast::TypeKind::Arrow(..));
        self.leaf(
            value.name,
            value.span,
            if is_function { SymbolKind::FUNCTION } else { SymbolKind::VARIABLE },
        )
    }

    fn types(&self, declarations: &[ast::TypeDeclaration]) -> Symbols {
        let symbol = |declaration: &ast::TypeDeclaration| {
            let (kind, members) = match &declaration.kind {
                ast::TypeDeclarationKind::Variant(cases) => (
                    SymbolKind::ENUM,
                    cases
                        .iter()
                        .map(|case| self.leaf(case.name, case.span, SymbolKind::ENUM_MEMBER))
                        .collect(),
                ),
                ast::TypeDeclarationKind::Record(fields) => (
                    SymbolKind::STRUCT,
                    fields.iter().map(|field| self.leaf(field.name, field.span, SymbolKind::FIELD)).collect(),
                ),
                _ => (SymbolKind::STRUCT, Vec::new()),
            };
            self.symbol(declaration.name, declaration.span, kind, members)
        };
        declarations.iter().map(symbol).collect()
    }

    fn extensions(&self, cases: &[ast::ExtensionConstructor]) -> Symbols {
        cases.iter().map(|case| self.leaf(case.name, case.span, SymbolKind::CONSTRUCTOR)).collect()
    }

    fn classes(&self, classes: &[ast::ClassDescription], kind: SymbolKind) -> Symbols {
        classes.iter().map(|class| self.leaf(class.name, class.span, kind)).collect()
    }

    fn members(&self, class: &ast::ClassExpr) -> Symbols {
        use ast::{ClassExprKind as C, ClassFieldKind as F};
        let member = |field: &ast::ClassField| match field.kind {
            F::Method { name, .. } => Some(self.leaf(name, field.span, SymbolKind::METHOD)),
            F::Value { name, .. } => Some(self.leaf(name, field.span, SymbolKind::FIELD)),
            _ => None,
        };
        match &class.kind {
            C::Structure(structure) => structure.fields.iter().filter_map(member).collect(),
            C::Fun { body, .. } | C::Let { body, .. } | C::Constraint(body, _) | C::Open(_, body) => {
                self.members(body)
            }
            C::Constr(..) | C::Apply(..) | C::Extension(_) => Vec::new(),
        }
    }

    /// The contents of `module _` take its place.
    fn module(&self, name: ast::OptionalName, span: Span, contents: Symbols) -> Symbols {
        match name.value {
            Some(value) => {
                vec![self.symbol(ast::Located { value, span: name.span }, span, SymbolKind::MODULE, contents)]
            }
            None => contents,
        }
    }

    fn module_type_declaration(&self, declaration: &ast::ModuleTypeDeclaration) -> Symbols {
        let contents = declaration.ty.iter().flat_map(|ty| self.module_type(ty)).collect();
        vec![self.symbol(declaration.name, declaration.span, SymbolKind::INTERFACE, contents)]
    }

    fn module_expr(&self, module: &ast::ModuleExpr) -> Symbols {
        match &module.kind {
            ast::ModuleExprKind::Structure(items) => self.structure(items),
            ast::ModuleExprKind::Functor(_, body) | ast::ModuleExprKind::Constraint(body, _) => {
                self.module_expr(body)
            }
            _ => Vec::new(),
        }
    }

    fn module_type(&self, ty: &ast::ModuleType) -> Symbols {
        match &ty.kind {
            ast::ModuleTypeKind::Signature(items) => self.signature(items),
            ast::ModuleTypeKind::Functor(_, inner) | ast::ModuleTypeKind::With(inner, _) => {
                self.module_type(inner)
            }
            _ => Vec::new(),
        }
    }
}
