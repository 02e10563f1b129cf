//! The expressions and patterns of a typed tree, as a flat list of places with types.

use mlcc_frontend::{Span, Symbol};
use mlcc_typeck::tree::{
    Argument, Bindings, Case, ClassBody, ClassExpr, ClassKind, Expr, ExprKind, FieldValue, FunctionBody,
    Item, ItemKind, Member, ModuleExpr, ModuleKind, Param, Pattern, PatternKind,
};
use mlcc_typeck::types::TypeId;

pub struct Node {
    pub span: Span,
    pub ty: TypeId,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A variable that a `let` or a parameter binds to something other than a function.
    Binder(Symbol),
    /// Any other use or definition of a variable.
    Variable(Symbol),
    Other,
}

/// Parents come before their children.
pub fn of(item: &Item) -> Vec<Node> {
    let mut nodes = Nodes { list: Vec::new(), binding: false };
    nodes.item(item);
    nodes.list
}

struct Nodes {
    list: Vec<Node>,
    /// Whether the variables of patterns are [`Role::Binder`]s.
    binding: bool,
}

impl Nodes {
    fn item(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Eval(expr) => self.expr(expr),
            ItemKind::Let(bindings) => self.bindings(bindings),
            ItemKind::Module(_, module) | ItemKind::Include { module, .. } => self.module(module),
            ItemKind::RecModules(modules) => modules.iter().for_each(|module| self.module(&module.body)),
            ItemKind::Classes(classes) => classes.iter().for_each(|class| self.class(&class.body)),
            ItemKind::External(_) | ItemKind::Types(_) | ItemKind::Extensions(_) => {}
        }
    }

    fn module(&mut self, module: &ModuleExpr) {
        match &module.kind {
            ModuleKind::Path(_) => {}
            ModuleKind::Structure(structure) => structure.items.iter().for_each(|item| self.item(item)),
            ModuleKind::Functor(_, body) => self.module(body),
            ModuleKind::Apply(functor, argument) => {
                [functor].into_iter().chain(argument).for_each(|part| self.module(part))
            }
            ModuleKind::Unpack(expr, _) => self.expr(expr),
        }
    }

    fn binder(&mut self, pattern: &Pattern, binding: bool) {
        self.binding = binding;
        self.pattern(pattern);
    }

    fn bindings(&mut self, bindings: &Bindings) {
        for binding in &bindings.bindings {
            self.binder(&binding.pattern, !matches!(binding.expr.kind, ExprKind::Function(_)));
            self.expr(&binding.expr);
        }
    }

    fn param(&mut self, param: &Param) {
        self.binder(&param.pattern, true);
        self.exprs(&param.default);
    }

    fn cases(&mut self, cases: &[Case]) {
        for case in cases {
            self.binder(&case.pattern, false);
            self.exprs(case.guard.iter().chain([&case.body]));
        }
    }

    fn exprs<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn arguments(&mut self, arguments: &[Argument]) {
        for argument in arguments {
            if let Argument::Given(expr) = argument {
                self.expr(expr);
            }
        }
    }

    fn expr(&mut self, expr: &Expr) {
        use ExprKind as E;
        let role = match &expr.kind {
            E::Error => return,
            E::Value(path) => Role::Variable(path.last()),
            _ => Role::Other,
        };
        self.list.push(Node { span: expr.span, ty: expr.ty, role });
        match &expr.kind {
            E::Let(bindings, body) => {
                self.bindings(bindings);
                self.expr(body);
            }
            E::Function(function) => {
                function.params.iter().for_each(|param| self.param(param));
                match &function.body {
                    FunctionBody::Expr(body) => self.expr(body),
                    FunctionBody::Cases { cases, .. } => self.cases(cases),
                }
            }
            E::Apply(function, arguments) => {
                self.expr(function);
                self.arguments(arguments);
            }
            E::Match(matching) => {
                self.expr(&matching.scrutinee);
                self.cases(&matching.cases);
            }
            E::Try(body, cases) => {
                self.expr(body);
                self.cases(cases);
            }
            // The parts of a format string are all at the literal, which says more.
            E::Construct(_, parts) => self.exprs(
                parts.iter().filter(|part| part.span != expr.span || matches!(part.kind, E::Value(_))),
            ),
            E::Tuple(parts) | E::List(parts) | E::Array(parts) | E::Sequence(parts) => self.exprs(parts),
            E::Variant(_, argument) => self.exprs(argument.as_deref()),
            E::Record { fields, base } => {
                self.exprs(base.as_deref());
                for (_, value) in fields {
                    if let FieldValue::Given(stored) = value {
                        self.expr(&stored.expr);
                    }
                }
            }
            E::Field(inner, _) | E::Assert(inner) | E::Lazy(inner) | E::Coerce(inner) => self.expr(inner),
            E::Send { object: inner, .. } | E::SetInstanceVariable { value: inner, .. } => self.expr(inner),
            E::SetField(record, _, stored) => self.exprs([record, &stored.expr]),
            E::If(test, yes, no) => self.exprs([&**test, yes].into_iter().chain(no.as_deref())),
            E::While(test, body) => self.exprs([&**test, body]),
            E::For { from, to, body, .. } => self.exprs([&**from, to, body]),
            E::LetItem(item, body) => {
                self.item(item);
                self.expr(body);
            }
            E::Pack(module, _) => self.module(module),
            E::Object(body) => self.class_body(body),
            E::Override { values, .. } => self.exprs(values.iter().map(|(_, value)| value)),
            E::Value(_) | E::Constant(_) | E::ExtensionConstructor(_) | E::Unreachable | E::New(_) => {}
            E::ShortCircuit { .. } => {}
            E::SendSuper { .. } | E::InstanceVariable { .. } | E::Error => {}
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        use PatternKind as P;
        let role = match &pattern.kind {
            P::Var(ident) if self.binding => Role::Binder(ident.name),
            P::Var(ident) => Role::Variable(ident.name),
            _ => Role::Other,
        };
        self.list.push(Node { span: pattern.span, ty: pattern.ty, role });
        match &pattern.kind {
            P::Alias(inner, _) | P::Lazy(inner) | P::Exception(inner) | P::Variant(_, Some(inner)) => {
                self.pattern(inner)
            }
            P::Tuple(parts) | P::Construct(_, parts, _) | P::Array(parts) => {
                parts.iter().for_each(|part| self.pattern(part))
            }
            P::Record(fields) => fields.iter().for_each(|(_, part)| self.pattern(part)),
            P::Or(left, right) => [left, right].into_iter().for_each(|part| self.pattern(part)),
            P::Any | P::Var(_) | P::Constant(_) | P::Range(..) | P::Variant(_, None) | P::Unpack(..) => {}
        }
    }

    fn class(&mut self, class: &ClassExpr) {
        let inner = match &class.kind {
            ClassKind::Path { .. } => return,
            ClassKind::Body(body) => return self.class_body(body),
            ClassKind::Constraint { class, .. } => class,
            ClassKind::Function(param, inner) => {
                self.param(param);
                inner
            }
            ClassKind::Apply(inner, arguments) => {
                self.arguments(arguments);
                inner
            }
            ClassKind::Let(bindings, inner) => {
                self.bindings(bindings);
                inner
            }
            ClassKind::LetItem(item, inner) => {
                self.item(item);
                inner
            }
        };
        self.class(inner);
    }

    fn class_body(&mut self, body: &ClassBody) {
        self.binder(&body.pattern, false);
        for member in &body.members {
            match member {
                Member::Inherit { class, .. } => self.class(class),
                Member::Variable { value, .. } => self.exprs(value),
                Member::Method { body, .. } => self.expr(&body.expr),
                Member::Initializer(expr) => self.expr(expr),
            }
        }
    }
}
