//! The typed tree as text, for `--emit typed`: a node a line, with its type, above its children.

use mlcc_typeck::session::Session;
use mlcc_typeck::tree::{
    Argument, Bindings, Case, ClassBody, ClassExpr, ClassKind, Constant, Expr, ExprKind, FieldValue,
    Function, FunctionBody, Item, ItemKind, Member, ModuleExpr, ModuleKind, Param, Pattern, PatternKind,
};
use mlcc_typeck::types::TypeId;

/// Deeper nodes are not indented further, so that the text stays linear in size.
const DEEPEST_INDENT: usize = 60;

/// The outline of the program's own units. Type variables are named afresh in each item.
pub fn of_program(session: &mut Session) -> String {
    let mut text = String::new();
    for unit in session.program().units.to_vec().iter().filter(|unit| !unit.library) {
        text += &format!("unit {}\n", unit.ident.name);
        for item in &unit.structure.items {
            let mut outline = Outline { depth: 1, lines: Vec::new() };
            outline.item(item);
            let types: Vec<TypeId> = outline.lines.iter().filter_map(|line| line.2).collect();
            let mut types = session.types_text(&types).into_iter();
            for (depth, head, ty) in outline.lines {
                let ty = ty.and_then(|_| types.next()).map(|ty| format!(" : {ty}")).unwrap_or_default();
                text += &format!("{}{head}{ty}\n", "  ".repeat(depth.min(DEEPEST_INDENT)));
            }
        }
    }
    text
}

struct Outline {
    depth: usize,
    lines: Vec<(usize, String, Option<TypeId>)>,
}

/// A child of a node.
enum Part<'a> {
    Expr(&'a Expr),
    Pattern(&'a Pattern),
    Case(&'a Case),
    Param(&'a Param),
    Bindings(&'a Bindings),
    Item(&'a Item),
    Module(&'a ModuleExpr),
    Class(&'a ClassExpr),
    /// A line with no type, and its children.
    Group(String, Vec<Part<'a>>),
}

fn group(head: impl Into<String>, parts: Vec<Part<'_>>) -> Part<'_> {
    Part::Group(head.into(), parts)
}

fn exprs<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Part<'a>> {
    exprs.into_iter().map(Part::Expr).collect()
}

fn arguments<'a>(head: Part<'a>, arguments: &'a [Argument]) -> Vec<Part<'a>> {
    let part = |argument: &'a Argument| match argument {
        Argument::Given(expr) => Part::Expr(expr),
        Argument::Omitted(_) => group("omitted", Vec::new()),
    };
    std::iter::once(head).chain(arguments.iter().map(part)).collect()
}

fn cases<'a>(subject: &'a Expr, cases: &'a [Case]) -> Vec<Part<'a>> {
    std::iter::once(Part::Expr(subject)).chain(cases.iter().map(Part::Case)).collect()
}

fn function(function: &Function) -> Vec<Part<'_>> {
    let mut parts: Vec<_> = function.params.iter().map(Part::Param).collect();
    match &function.body {
        FunctionBody::Expr(body) => parts.push(Part::Expr(body)),
        FunctionBody::Cases { cases, .. } => parts.extend(cases.iter().map(Part::Case)),
    }
    parts
}

fn members(body: &ClassBody) -> Vec<Part<'_>> {
    let members = body.members.iter().map(|member| match member {
        Member::Inherit { class, .. } => group("inherit", vec![Part::Class(class)]),
        Member::Variable { ident, value, .. } => group(format!("val {}", ident.name), exprs(value)),
        Member::Method { name, body } => group(format!("method {name}"), exprs([&body.expr])),
        Member::Initializer(expr) => group("initializer", exprs([expr])),
    });
    std::iter::once(Part::Pattern(&body.pattern)).chain(members).collect()
}

fn constant(constant: &Constant) -> String {
    match constant {
        Constant::Int(value) => value.to_string(),
        Constant::Char(byte) => format!("'{}'", byte.escape_ascii()),
        Constant::String(bytes) => format!("\"{}\"", bytes.escape_ascii()),
        Constant::Float(value) => format!("{value:?}"),
        Constant::Int32(value) => format!("{value}l"),
        Constant::Int64(value) => format!("{value}L"),
        Constant::Native(value) => format!("{value}n"),
    }
}

fn expression(expr: &Expr) -> (String, Vec<Part<'_>>) {
    let plain = |head: &str, parts| (head.to_owned(), parts);
    match &expr.kind {
        ExprKind::Value(path) => (path.to_string(), Vec::new()),
        ExprKind::Constant(value) => (constant(value), Vec::new()),
        ExprKind::Let(bindings, body) => plain("local", vec![Part::Bindings(bindings), Part::Expr(body)]),
        ExprKind::LetItem(item, body) => plain("local", vec![Part::Item(item), Part::Expr(body)]),
        ExprKind::Function(body) => plain("fun", function(body)),
        ExprKind::Apply(callee, given) => plain("apply", arguments(Part::Expr(callee), given)),
        ExprKind::Match(matching) => plain("match", cases(&matching.scrutinee, &matching.cases)),
        ExprKind::Try(body, handlers) => plain("try", cases(body, handlers)),
        ExprKind::Tuple(items) => plain("tuple", exprs(items)),
        ExprKind::Construct(used, items) => (used.constructor.name.to_string(), exprs(items)),
        ExprKind::List(items) => plain("list", exprs(items)),
        ExprKind::Variant(tag, argument) => (format!("`{tag}"), exprs(argument.as_deref())),
        ExprKind::Record { fields, base } => {
            let given = fields.iter().filter_map(|(field, value)| match value {
                FieldValue::Given(stored) => Some(group(format!("{} =", field.name), exprs([&stored.expr]))),
                FieldValue::Kept(_) => None,
            });
            plain("record", base.as_deref().map(Part::Expr).into_iter().chain(given).collect())
        }
        ExprKind::Field(record, field) => (format!(".{}", field.name), exprs([&**record])),
        ExprKind::SetField(record, field, stored) => {
            (format!(".{} <-", field.name), exprs([&**record, &stored.expr]))
        }
        ExprKind::Array(items) => plain("array", exprs(items)),
        ExprKind::If(test, yes, no) => plain("if", exprs([&**test, yes].into_iter().chain(no.as_deref()))),
        ExprKind::Sequence(items) => plain("sequence", exprs(items)),
        ExprKind::While(test, body) => plain("while", exprs([&**test, body])),
        ExprKind::For { index, from, to, upward, body } => (
            format!("for {} {}", index.name, if *upward { "to" } else { "downto" }),
            exprs([&**from, to, body]),
        ),
        ExprKind::Assert(test) => plain("assert", exprs([&**test])),
        ExprKind::Lazy(body) => plain("lazy", exprs([&**body])),
        ExprKind::Pack(module, _) => plain("pack", vec![Part::Module(module)]),
        ExprKind::Coerce(inner) => plain("coerce", exprs([&**inner])),
        ExprKind::ExtensionConstructor(path) => (format!("extension constructor {path}"), Vec::new()),
        ExprKind::ShortCircuit { all } => plain(if *all { "&&" } else { "||" }, Vec::new()),
        ExprKind::Unreachable | ExprKind::Error => plain("unreachable", Vec::new()),
        ExprKind::Object(body) => plain("object", members(body)),
        ExprKind::New(class) => (format!("new {class}"), Vec::new()),
        ExprKind::Send { object, method, .. } => (format!("#{method}"), exprs([&**object])),
        ExprKind::SendSuper { ancestor, method, .. } => (format!("{}#{method}", ancestor.name), Vec::new()),
        ExprKind::InstanceVariable { variable, .. } => (variable.name.to_string(), Vec::new()),
        ExprKind::SetInstanceVariable { variable, value, .. } => {
            (format!("{} <-", variable.name), exprs([&**value]))
        }
        ExprKind::Override { values, .. } => plain(
            "override",
            values.iter().map(|(name, value)| group(format!("{} =", name.name), exprs([value]))).collect(),
        ),
    }
}

fn pattern(pattern: &Pattern) -> (String, Vec<&Pattern>) {
    let plain = |head: &str, parts| (head.to_owned(), parts);
    match &pattern.kind {
        PatternKind::Any => plain("_", Vec::new()),
        PatternKind::Var(ident) => (ident.name.to_string(), Vec::new()),
        PatternKind::Alias(inner, ident) => (format!("as {}", ident.name), vec![inner]),
        PatternKind::Constant(value) => (constant(value), Vec::new()),
        PatternKind::Range(low, high) => {
            (format!("'{}'..'{}'", low.escape_ascii(), high.escape_ascii()), Vec::new())
        }
        PatternKind::Tuple(items) => plain("tuple", items.iter().collect()),
        PatternKind::Construct(used, items, _) => (used.constructor.name.to_string(), items.iter().collect()),
        PatternKind::Variant(tag, argument) => (format!("`{tag}"), argument.as_deref().into_iter().collect()),
        PatternKind::Record(fields) => {
            let names: Vec<_> = fields.iter().map(|(field, _)| field.name.as_str()).collect();
            (format!("{{ {} }}", names.join("; ")), fields.iter().map(|(_, inner)| inner).collect())
        }
        PatternKind::Array(items) => plain("array", items.iter().collect()),
        PatternKind::Or(left, right) => plain("or", vec![left, right]),
        PatternKind::Lazy(inner) => plain("lazy", vec![inner]),
        PatternKind::Unpack(ident, _) => (format!("module {}", ident.name), Vec::new()),
        PatternKind::Exception(inner) => plain("exception", vec![inner]),
    }
}

fn module(module: &ModuleExpr) -> Part<'_> {
    match &module.kind {
        ModuleKind::Path(path) => group(path.to_string(), Vec::new()),
        ModuleKind::Structure(structure) => group("struct", structure.items.iter().map(Part::Item).collect()),
        ModuleKind::Functor(param, body) => group(
            format!("functor {}", param.map_or("()", |param| param.name.as_str())),
            vec![Part::Module(body)],
        ),
        ModuleKind::Apply(functor, argument) => {
            group("apply", [&**functor].into_iter().chain(argument.as_deref()).map(Part::Module).collect())
        }
        ModuleKind::Unpack(expr, _) => group("unpack", exprs([&**expr])),
    }
}

fn class(class: &ClassExpr) -> Part<'_> {
    match &class.kind {
        ClassKind::Path { path, .. } => group(path.to_string(), Vec::new()),
        ClassKind::Body(body) => group("object", members(body)),
        ClassKind::Function(param, body) => group("fun", vec![Part::Param(param), Part::Class(body)]),
        ClassKind::Apply(callee, given) => group("apply", arguments(Part::Class(callee), given)),
        ClassKind::Let(bindings, body) => group("local", vec![Part::Bindings(bindings), Part::Class(body)]),
        ClassKind::LetItem(item, body) => group("local", vec![Part::Item(item), Part::Class(body)]),
        ClassKind::Constraint { class, .. } => group("constraint", vec![Part::Class(class)]),
    }
}

impl Outline {
    fn node(&mut self, head: String, ty: Option<TypeId>, parts: Vec<Part<'_>>) {
        self.lines.push((self.depth, head, ty));
        self.depth += 1;
        parts.into_iter().for_each(|part| self.part(part));
        self.depth -= 1;
    }

    fn part(&mut self, part: Part<'_>) {
        match part {
            Part::Expr(expr) => {
                let (head, parts) = expression(expr);
                self.node(head, Some(expr.ty), parts);
            }
            Part::Pattern(whole) => {
                let (head, parts) = pattern(whole);
                self.node(
                    format!("pattern {head}"),
                    Some(whole.ty),
                    parts.into_iter().map(Part::Pattern).collect(),
                );
            }
            Part::Case(Case { pattern, guard, body }) => {
                let guard = guard.iter().map(|guard| group("when", exprs([guard])));
                self.part(group(
                    "case",
                    [Part::Pattern(pattern)].into_iter().chain(guard).chain([Part::Expr(body)]).collect(),
                ));
            }
            Part::Param(param) => {
                self.part(Part::Pattern(&param.pattern));
                param.default.iter().for_each(|default| self.part(group("default", exprs([default]))));
            }
            Part::Bindings(Bindings { recursive, bindings }) => {
                let parts = bindings
                    .iter()
                    .flat_map(|binding| [Part::Pattern(&binding.pattern), Part::Expr(&binding.expr)]);
                self.part(group(if *recursive { "let rec" } else { "let" }, parts.collect()));
            }
            Part::Item(item) => self.item(item),
            Part::Module(expr) => self.part(module(expr)),
            Part::Class(expr) => self.part(class(expr)),
            Part::Group(head, parts) => self.node(head, None, parts),
        }
    }

    fn item(&mut self, item: &Item) {
        let mut define = |keyword: &str, name, ty, parts| self.node(format!("{keyword} {name}"), ty, parts);
        match &item.kind {
            ItemKind::Eval(expr) => self.part(Part::Expr(expr)),
            ItemKind::Let(bindings) => self.part(Part::Bindings(bindings)),
            ItemKind::Include { module, .. } => self.part(group("include", vec![Part::Module(module)])),
            ItemKind::External(external) => {
                define("external", external.ident.name, Some(external.ty), Vec::new())
            }
            ItemKind::Types(types) => {
                types.iter().for_each(|(ident, _)| define("type", ident.name, None, Vec::new()))
            }
            ItemKind::Extensions(all) => {
                all.iter().for_each(|one| define("extension", one.ident.name, None, Vec::new()))
            }
            ItemKind::Module(ident, body) => define("module", ident.name, None, vec![Part::Module(body)]),
            ItemKind::RecModules(all) => {
                all.iter().for_each(|one| {
                    define("module rec", one.ident.name, None, vec![Part::Module(&one.body)])
                });
            }
            ItemKind::Classes(all) => {
                all.iter().for_each(|one| {
                    define("class", one.ident.name, Some(one.constructor), vec![Part::Class(&one.body)])
                });
            }
        }
    }
}
