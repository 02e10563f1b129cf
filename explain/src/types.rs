//! Types as immutable trees, and schemes.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol};

/// Types are trees here, so one that doubles at each `let` must be stopped.
pub const SIZE_LIMIT: usize = 5000;

pub fn too_large(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("explaining a type of more than {SIZE_LIMIT} nodes is not supported"))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub usize);

/// The source of fresh variables.
#[derive(Clone, Default)]
pub struct Supply(pub usize);

impl Supply {
    pub fn var(&mut self) -> Var {
        self.0 += 1;
        Var(self.0 - 1)
    }

    pub fn fresh(&mut self) -> Type {
        Type::Var(self.var())
    }

    /// A fresh variable for each of `vars`.
    pub fn renaming(&mut self, vars: &[Var]) -> Vec<(Var, Type)> {
        vars.iter().map(|&var| (var, self.fresh())).collect()
    }
}

/// A type constructor; `->` and `*` are two of them.
#[derive(Debug, Default)]
pub struct Head {
    pub name: String,
    /// Tells apart declarations of the same name.
    pub stamp: u32,
    /// For each parameter, whether it is not covariant. Those not listed are.
    pub weak: Vec<bool>,
    /// What an abbreviation stands for. Every parameter occurs in it, and it is not just a variable.
    pub manifest: Option<Scheme>,
}

#[derive(Clone, Debug)]
pub enum Type {
    Var(Var),
    Apply(Rc<Head>, Rc<[Type]>),
}

/// `∀ vars. body`
#[derive(Clone, Debug)]
pub struct Scheme {
    pub vars: Vec<Var>,
    pub body: Type,
}

pub type Assumption = (Symbol, Scheme);

impl Type {
    /// A covariant constructor that needs no declaration, such as `int`, `list` or `*`.
    pub fn builtin(name: &str, args: Vec<Type>) -> Type {
        Type::Apply(Rc::new(Head { name: name.to_owned(), ..Head::default() }), args.into())
    }

    pub fn constant(name: &str) -> Type {
        Type::builtin(name, Vec::new())
    }

    pub fn arrow(from: Type, to: Type) -> Type {
        Type::Apply(
            Rc::new(Head { name: "->".to_owned(), weak: vec![true], ..Head::default() }),
            [from, to].into(),
        )
    }

    /// Replaces variables, once and all at the same time.
    pub fn substitute(&self, pairs: &[(Var, Type)]) -> Type {
        match self {
            Type::Var(var) => pairs.iter().find(|(from, _)| from == var).map_or(self, |(_, to)| to).clone(),
            Type::Apply(head, args) => {
                Type::Apply(head.clone(), args.iter().map(|arg| arg.substitute(pairs)).collect())
            }
        }
    }

    /// The variables, in order of first occurrence.
    pub fn vars(&self) -> Vec<Var> {
        let mut found = Vec::new();
        self.collect(true, &mut found);
        found
    }

    /// The variables that occur to the left of an arrow, or under a constructor such as `ref`.
    pub fn weak_vars(&self) -> Vec<Var> {
        let mut found = Vec::new();
        self.collect(false, &mut found);
        found
    }

    fn collect(&self, wanted: bool, found: &mut Vec<Var>) {
        match self {
            Type::Var(var) if wanted && !found.contains(var) => found.push(*var),
            Type::Var(_) => {}
            Type::Apply(head, args) => {
                for (i, arg) in args.iter().enumerate() {
                    arg.collect(wanted || head.weak.get(i) == Some(&true), found);
                }
            }
        }
    }

    /// What an abbreviation stands for.
    pub fn expand(&self) -> Option<Type> {
        let Type::Apply(head, args) = self else { return None };
        let Scheme { vars, body } = head.manifest.as_ref()?;
        Some(body.substitute(&vars.iter().copied().zip(args.iter().cloned()).collect::<Vec<_>>()))
    }

    /// The smaller equations that make two constructed types equal, or none if they clash.
    pub fn decompose(&self, other: &Type) -> Option<Vec<(Type, Type)>> {
        if let (Type::Apply(a, left), Type::Apply(b, right)) = (self, other)
            && (&a.name, a.stamp, left.len()) == (&b.name, b.stamp, right.len())
        {
            return Some(left.iter().cloned().zip(right.iter().cloned()).collect());
        }
        let pair =
            self.expand().map(|ty| (ty, other.clone())).or_else(|| Some((self.clone(), other.expand()?)))?;
        Some(vec![pair])
    }

    pub fn is_too_large(&self) -> bool {
        fn fits(ty: &Type, room: &mut usize) -> bool {
            *room -= 1;
            *room > 0
                && if let Type::Apply(_, args) = ty { args.iter().all(|arg| fits(arg, room)) } else { true }
        }
        !fits(self, &mut { SIZE_LIMIT })
    }
}

impl From<Type> for Scheme {
    fn from(body: Type) -> Scheme {
        Scheme { vars: Vec::new(), body }
    }
}

impl Scheme {
    /// Quantifies those of `generic` that occur in `body`.
    pub fn over(generic: &[Var], body: Type) -> Scheme {
        Scheme { vars: body.vars().into_iter().filter(|var| generic.contains(var)).collect(), body }
    }

    pub fn instantiate(&self, supply: &mut Supply) -> Type {
        self.body.substitute(&supply.renaming(&self.vars))
    }

    pub fn free_vars(&self) -> Vec<Var> {
        self.body.vars().into_iter().filter(|var| !self.vars.contains(var)).collect()
    }

    /// The same quantifiers on another body.
    pub fn with_body(&self, body: Type) -> Scheme {
        Scheme { vars: self.vars.clone(), body }
    }
}
