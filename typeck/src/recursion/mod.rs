//! Checks that no right side of a `let rec` reads a value before it exists.
//!
//! This is the mode system of Reynaud, Scherer and Yallop, "A practical mode system for recursive
//! definitions" (2021): each variable gets the most demanding way in which the expression uses it.

mod uses;

use mlcc_frontend::Diagnostic;
use rustc_hash::FxHashSet;

use crate::checker::{Checked, Checker};
use crate::path::Ident;
use crate::primitive::Primitive;
use crate::signature::{Representation, Tag, ValueKind};
use crate::tree::{
    Argument, Binding, Class, ClassExpr, ClassKind, Expr, ExprKind, FieldValue, ItemKind, ModuleExpr,
    ModuleKind, PatternKind,
};
use uses::{Mode, Uses, bound_by};

impl Checker {
    pub(crate) fn check_recursive_bindings(&mut self, bindings: &[Binding]) -> Checked<()> {
        let mut names = Vec::new();
        for binding in bindings.iter().filter(|binding| !matches!(binding.expr.kind, ExprKind::Function(_))) {
            if names.is_empty() {
                names = bindings.iter().flat_map(|binding| bound_by(&binding.pattern)).collect();
            }
            let sized = self.has_known_size(&binding.expr, &mut FxHashSet::default());
            let mut uses = Uses::new(self);
            uses.expr(&binding.expr, Mode::Return);
            let Some((name, mode, span)) =
                uses.beyond(if sized { Mode::Guard } else { Mode::Ignore }, &names)
            else {
                continue;
            };
            let reason = match mode {
                Mode::Dereference => format!("`{name}` is read here, before it has a value"),
                Mode::Return => format!("`{name}` is the result here, before it has a value"),
                _ => format!("`{name}` is kept here, in a value whose size is not known in advance"),
            };
            let message = "this kind of expression is not allowed on the right of `let rec`";
            return Err(Diagnostic::error(binding.expr.span, message).with_related(span, reason).with_help(
                "a function, a `lazy` or a constructor at the top may refer to the names being defined",
            ));
        }
        Ok(())
    }

    /// The `let`s that a class starts with run before the classes of its group exist.
    pub(crate) fn check_recursive_classes(&mut self, classes: &[Class]) -> Checked<()> {
        fn leading_lets(uses: &mut Uses, class: &ClassExpr) {
            match &class.kind {
                ClassKind::Let(bindings, rest) => {
                    leading_lets(uses, rest);
                    uses.bindings(bindings, Mode::Return);
                }
                ClassKind::LetItem(_, class) | ClassKind::Constraint { class, .. } => {
                    leading_lets(uses, class)
                }
                _ => {}
            }
        }
        let names: Vec<Ident> = classes.iter().map(|class| class.ident).collect();
        for class in classes {
            let mut uses = Uses::new(self);
            leading_lets(&mut uses, &class.body);
            if let Some((name, _, span)) = uses.beyond(Mode::Guard, &names) {
                let error = Diagnostic::error(class.body.span, "this kind of recursive class is not allowed");
                return Err(error.with_related(span, format!("`{name}` is used here, before it is defined")));
            }
        }
        Ok(())
    }

    fn is_ref(&mut self, function: &Expr) -> bool {
        let ExprKind::Value(path) = &function.kind else { return false };
        self.find_value(path).is_some_and(
            |value| matches!(value.kind, ValueKind::External(external) if external.primitive == Primitive::MakeRef),
        )
    }

    /// Whether room for the result can be made before it is computed. `sized` gathers the local names of
    /// which this is true.
    fn has_known_size(&mut self, expr: &Expr, sized: &mut FxHashSet<Ident>) -> bool {
        use ExprKind as E;
        match &expr.kind {
            E::Let(bindings, body) => {
                for binding in &bindings.bindings {
                    if let PatternKind::Var(ident) = binding.pattern.kind
                        && self.has_known_size(&binding.expr, sized)
                    {
                        sized.insert(ident);
                    }
                }
                self.has_known_size(body, sized)
            }
            E::LetItem(item, body) => {
                if let ItemKind::Module(ident, module) = &item.kind
                    && self.module_has_known_size(module, sized)
                {
                    sized.insert(*ident);
                }
                self.has_known_size(body, sized)
            }
            E::Value(path) => path.as_ident().is_some_and(|ident| sized.contains(&ident)),
            E::Coerce(inner) => self.has_known_size(inner, sized),
            E::Sequence(steps) => steps.last().is_some_and(|last| self.has_known_size(last, sized)),
            E::Construct(used, arguments) if used.constructor.tag == Tag::Unboxed => {
                arguments.iter().all(|only| self.has_known_size(only, sized))
            }
            E::Record { fields, .. } => match &fields[..] {
                [(field, FieldValue::Given(only))] if is_unboxed(&field.representation) => {
                    self.has_known_size(&only.expr, sized)
                }
                _ => true,
            },
            E::Apply(function, arguments) => {
                arguments.iter().any(|argument| matches!(argument, Argument::Omitted(_)))
                    || self.is_ref(function)
            }
            E::Pack(module, _) => self.module_has_known_size(module, sized),
            E::Constant(_) | E::Function(_) | E::Lazy(_) | E::ExtensionConstructor(_) => true,
            E::Construct(..) | E::Tuple(_) | E::List(_) | E::Array(_) | E::Variant(..) => true,
            E::For { .. } | E::While(..) | E::SetField(..) | E::SetInstanceVariable { .. } => true,
            E::Unreachable | E::Error => true,
            _ => false,
        }
    }

    fn module_has_known_size(&mut self, module: &ModuleExpr, sized: &mut FxHashSet<Ident>) -> bool {
        match &module.kind {
            ModuleKind::Path(path) => path.as_ident().is_some_and(|ident| sized.contains(&ident)),
            ModuleKind::Structure(_) | ModuleKind::Functor(..) => true,
            ModuleKind::Apply(..) => false,
            ModuleKind::Unpack(package, _) => self.has_known_size(package, sized),
        }
    }
}

fn is_unboxed(representation: &Representation) -> bool {
    matches!(representation, Representation::Unboxed | Representation::Inline(Tag::Unboxed))
}
