//! Prints types, naming each variable when it is first shown.

use rustc_hash::FxHashMap;

use crate::types::{Scheme, Type, Var};

#[derive(Default)]
pub struct Names {
    given: FxHashMap<Var, String>,
    letters: usize,
}

/// How tightly the context of a type binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Top,
    ArrowLeft,
    Argument,
}

fn nth_name(alphabet: &str, n: usize) -> String {
    let size = alphabet.chars().count();
    let letter: String = alphabet.chars().skip(n % size).take(1).collect();
    if n < size { letter } else { format!("{letter}{}", n / size) }
}

impl Names {
    /// A scheme as OCaml prints it. `weak` lists the unquantified variables met so far.
    pub fn ocaml(scheme: &Scheme, weak: &mut Vec<Var>) -> String {
        let mut names = Names::default();
        for var in scheme.free_vars() {
            let index = weak.iter().position(|&known| known == var).unwrap_or_else(|| {
                weak.push(var);
                weak.len() - 1
            });
            names.given.insert(var, format!("'_weak{}", index + 1));
        }
        names.ty(&scheme.body)
    }

    pub fn var(&mut self, var: Var) -> String {
        let fresh = || {
            self.letters += 1;
            format!("'{}", nth_name("abcdefghijklmnopqrstuvwxyz", self.letters - 1))
        };
        self.given.entry(var).or_insert_with(fresh).clone()
    }

    pub fn vars(&mut self, vars: &[Var]) -> String {
        vars.iter().map(|&var| self.var(var)).collect::<Vec<_>>().join(" ")
    }

    pub fn ty(&mut self, ty: &Type) -> String {
        self.within(ty, Context::Top)
    }

    pub fn scheme(&mut self, scheme: &Scheme) -> String {
        match scheme.vars[..] {
            [] => self.ty(&scheme.body),
            _ => format!("∀{}. {}", self.vars(&scheme.vars), self.ty(&scheme.body)),
        }
    }

    /// A scheme of the library, whose variables get Greek letters and so use up no name.
    pub fn closed(scheme: &Scheme) -> String {
        let greek = scheme.vars.iter().enumerate().map(|(i, &var)| (var, nth_name("αβγδ", i)));
        Names { given: greek.collect(), letters: 0 }.scheme(scheme)
    }

    fn within(&mut self, ty: &Type, context: Context) -> String {
        let (head, args) = match ty {
            Type::Var(var) => return self.var(*var),
            Type::Apply(head, args) => (head, args),
        };
        let mut list = |context, separator| {
            args.iter().map(|arg| self.within(arg, context)).collect::<Vec<_>>().join(separator)
        };
        let (text, loosest) = match (head.name.as_str(), &args[..]) {
            ("*", _) => (list(Context::Argument, " * "), Context::ArrowLeft),
            ("->", [from, to]) => {
                (format!("{} -> {}", self.within(from, Context::ArrowLeft), self.ty(to)), Context::Top)
            }
            (name, []) => return name.to_owned(),
            (name, [_]) => return format!("{} {name}", list(Context::Argument, "")),
            (name, _) => return format!("({}) {name}", list(Context::Top, ", ")),
        };
        if context > loosest { format!("({text})") } else { text }
    }
}
