//! Patterns, and matches on them.

use super::types::Ty;
use super::{Code, Generator};

/// In one case. With polymorphic variants, OCaml takes time exponential in this to check a match.
const MAX_TESTS: u32 = 10;

impl Generator {
    pub fn matching(&mut self, ty: &Ty, size: usize) -> Code {
        let known = if self.chance(50) { self.variable_where(|ty| ty.size() > 1) } else { None };
        let (scrutinee, subject) = match known {
            Some((name, subject)) => (Code::text(name), subject),
            None if self.chance(40) => {
                let types = [self.data_type(), self.data_type()];
                (Code::new("$, $", self.exprs(&types, size / 3)), Ty::Tuple(types.into()))
            }
            None => {
                let subject = self.data_type();
                (self.expr(&subject, size / 3), subject)
            }
        };
        // OCaml does not say what a match sees of a value that its guards change.
        let (count, guards) = (self.random.usize(1..=5), self.chance(50));
        let share = size * 2 / 3 / (count + 1);
        let mut cases = Vec::new();
        for _ in 0..count {
            cases.push(self.scoped(|this| this.case(&subject, ty, guards, share)).optional());
        }
        let last = self.bind(&subject);
        let parts = [scrutinee, Code::joined(cases, ""), self.expr(ty, share)];
        Code::new(format!("(match $ with$\n    | {last} -> $)"), parts)
    }

    fn case(&mut self, subject: &Ty, ty: &Ty, guards: bool, size: usize) -> Code {
        let before = self.scope.len();
        self.tests = 0;
        let pattern = self.testing_pattern(subject, 3, !guards);
        let guard = if guards && self.chance(50) {
            Code::new(" when $", [self.expr(&Ty::Bool, 3)]).optional()
        } else {
            Code::default()
        };
        // Says which case was taken, and what it bound.
        let bound = self.scope[before..].iter().filter(|entry| entry.ty.is_data());
        let notes: String = bound
            .take(2)
            .map(|entry| format!("note ({} {}); ", self.printer(&entry.ty), entry.text))
            .collect();
        let trace = if self.chance(50) { format!("say {}; {notes}", self.number()) } else { String::new() };
        Code::new(
            format!("\n    | {pattern}$ -> $$"),
            [guard, Code::text(trace).optional(), self.expr(ty, size)],
        )
    }

    /// A pattern that cannot fail, with its variables put in scope.
    pub fn total_pattern(&mut self, ty: &Ty) -> String {
        match ty {
            Ty::Tuple(items) if self.chance(60) => {
                format!(
                    "({})",
                    items.iter().map(|item| self.total_pattern(item)).collect::<Vec<_>>().join(", ")
                )
            }
            Ty::Declared(index, argument) if !self.fields(*index, argument).is_empty() && self.chance(40) => {
                let fields = self.fields(*index, argument);
                let parts: Vec<_> =
                    fields.iter().map(|field| format!("{} = {}", field.name, self.bind(&field.ty))).collect();
                format!("{{ {} }}", parts.join("; "))
            }
            Ty::Unit if self.chance(50) => "()".to_owned(),
            _ => self.bind(ty),
        }
    }

    /// `mutable` allows it to look into mutable places.
    pub fn pattern(&mut self, ty: &Ty, depth: u32, mutable: bool) -> String {
        match self.random.u32(..10) {
            0..2 => "_".to_owned(),
            2..5 => self.bind(ty),
            _ if depth == 0 || self.tests >= MAX_TESTS => self.bind(ty),
            _ => self.testing_pattern(ty, depth, mutable),
        }
    }

    fn testing_pattern(&mut self, ty: &Ty, depth: u32, mutable: bool) -> String {
        self.tests += 1;
        match (self.random.u32(..20), ty) {
            (0..3, _) => format!(
                "({} | {})",
                self.closed_pattern(ty, depth, mutable),
                self.closed_pattern(ty, depth, mutable)
            ),
            (3, _) => format!("({} as {})", self.head_pattern(ty, depth, mutable), self.bind(ty)),
            (4..10, Ty::Tuple(items)) if items.len() == 2 && items[0] == items[1] => {
                let (first, second) = (
                    self.closed_pattern(&items[0], depth, mutable),
                    self.closed_pattern(&items[0], depth, mutable),
                );
                format!("(({first}, {0}) | ({0}, {second}))", self.bind(&items[0]))
            }
            (4..8, Ty::List(element)) => format!("([{0}] | _ :: {0} :: _)", self.bind(element)),
            _ => self.head_pattern(ty, depth, mutable),
        }
    }

    /// One that binds nothing.
    fn closed_pattern(&mut self, ty: &Ty, depth: u32, mutable: bool) -> String {
        self.scoped(|this| {
            let before = this.scope.len();
            let mut pattern = this.head_pattern(ty, depth, mutable);
            for entry in this.scope[before..].iter().rev() {
                pattern = pattern.replace(&format!(" as {}", entry.text), "").replace(&entry.text, "_");
            }
            pattern
        })
    }

    fn patterns(&mut self, types: &[Ty], depth: u32, mutable: bool, separator: &str) -> String {
        types.iter().map(|ty| self.pattern(ty, depth, mutable)).collect::<Vec<_>>().join(separator)
    }

    fn head_pattern(&mut self, ty: &Ty, depth: u32, mutable: bool) -> String {
        use Ty::*;
        let (depth, count) = (depth.saturating_sub(1), self.random.usize(..3));
        match ty {
            Int => self.literal("0 1 2 3 4 5 (-1) 255 4611686018427387903"),
            Float => self.literal("0. 1. 0.5 1.5"),
            Int64 => self.literal("0L 1L (-1L) 4294967296L"),
            Int32 => self.literal("0l 1l (-1l)"),
            Bool => self.literal("true false"),
            Char => self.literal(r"'a' 'b' ('a'..'z') ('0'..'a') ('\128'..'\255')"),
            Str => self.literal(r#""" "a" "ab" "abcdefgh" "abcdefghi""#),
            Unit => "()".to_owned(),
            Tuple(items) => format!("({})", self.patterns(items, depth + 1, mutable, ", ")),
            List(element) if self.chance(50) => {
                format!("({})", self.patterns(&[(**element).clone(), ty.clone()], depth, mutable, " :: "))
            }
            List(element) => {
                format!("[{}]", self.patterns(&vec![(**element).clone(); count], depth, mutable, "; "))
            }
            Array(element) if mutable => {
                format!("[|{}|]", self.patterns(&vec![(**element).clone(); count], depth, mutable, "; "))
            }
            Ref(content) if mutable => format!("{{ contents = {} }}", self.pattern(content, depth, mutable)),
            Option(_) if count == 0 => "None".to_owned(),
            Option(inner) => format!("(Some {})", self.pattern(inner, depth, mutable)),
            Tag(_) if count == 0 => self.literal("`Red `Blue"),
            Tag(inner) if count == 1 => format!("(`One {})", self.pattern(inner, depth, mutable)),
            Tag(inner) => format!("(`Many {})", self.pattern(&List(inner.clone()), depth, mutable)),
            Declared(index, argument) => self.declared_pattern(*index, argument, depth, mutable),
            _ => "_".to_owned(),
        }
    }

    fn declared_pattern(&mut self, index: usize, argument: &Ty, depth: u32, mutable: bool) -> String {
        let constructors = self.constructors(index, argument);
        if !constructors.is_empty() {
            let (name, types) = self.pick(&constructors);
            return if types.is_empty() {
                name
            } else {
                format!("({name} ({}))", self.patterns(&types, depth, mutable, ", "))
            };
        }
        let mut parts = Vec::new();
        for field in self.fields(index, argument) {
            let pattern = if field.mutable && !mutable {
                "_".to_owned()
            } else {
                self.pattern(&field.ty, depth, mutable)
            };
            parts.push(format!("{} = {pattern}", field.name));
        }
        format!("{{ {} }}", parts.join("; "))
    }
}
