//! Unique identifiers, and the paths that reach into modules from them.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};

use mlcc_frontend::Symbol;

/// Stamps below this one belong to the predefined identifiers.
pub(crate) const FIRST_STAMP: u32 = 64;
const UNIT_BIT: u32 = 1 << 31;

static NEXT_STAMP: AtomicU32 = AtomicU32::new(FIRST_STAMP);

/// One binding of a name. Identifiers are equal only if they come from the same binding.
#[derive(Clone, Copy)]
pub struct Ident {
    pub name: Symbol,
    stamp: u32,
    /// The level at which a type or module was bound: no older type variable may mention it.
    pub scope: u32,
}

impl Ident {
    /// An identifier that may appear in any type, or that appears in none.
    pub fn new(name: Symbol) -> Ident {
        Ident::scoped(name, 0)
    }

    pub fn scoped(name: Symbol, scope: u32) -> Ident {
        Ident { name, stamp: NEXT_STAMP.fetch_add(1, Ordering::Relaxed) & !UNIT_BIT, scope }
    }

    pub(crate) fn unit(name: Symbol) -> Ident {
        let ident = Ident::new(name);
        Ident { stamp: ident.stamp | UNIT_BIT, ..ident }
    }

    pub(crate) fn predefined(name: Symbol, stamp: u32) -> Ident {
        Ident { name, stamp, scope: 0 }
    }

    /// Whether it names a compilation unit.
    pub fn is_unit(self) -> bool {
        self.stamp & UNIT_BIT != 0
    }

    /// A number that no other identifier has.
    pub fn stamp(self) -> u32 {
        self.stamp
    }
}

impl PartialEq for Ident {
    fn eq(&self, other: &Ident) -> bool {
        self.stamp == other.stamp
    }
}

impl Eq for Ident {}

impl PartialOrd for Ident {
    fn partial_cmp(&self, other: &Ident) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Ident {
    fn cmp(&self, other: &Ident) -> std::cmp::Ordering {
        self.stamp.cmp(&other.stamp)
    }
}

impl Hash for Ident {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.stamp);
    }
}

impl fmt::Debug for Ident {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.name.as_str(), self.stamp & !UNIT_BIT)
    }
}

/// A way to reach a value, type, module or other component.
///
/// The type of the inline record of constructor `C` of type `t` has the path `t.C`; that of an extension
/// constructor has the constructor's own path. No other type's name starts with a capital.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Path {
    Ident(Ident),
    Dot(Rc<Path>, Symbol),
    Apply(Rc<Path>, Rc<Path>),
}

impl Path {
    pub fn dot(&self, name: Symbol) -> Path {
        Path::Dot(Rc::new(self.clone()), name)
    }

    pub fn apply(&self, argument: &Path) -> Path {
        Path::Apply(Rc::new(self.clone()), Rc::new(argument.clone()))
    }

    pub fn as_ident(&self) -> Option<Ident> {
        match self {
            Path::Ident(ident) => Some(*ident),
            _ => None,
        }
    }

    /// The leftmost identifier.
    pub fn head(&self) -> Ident {
        match self {
            Path::Ident(ident) => *ident,
            Path::Dot(parent, _) | Path::Apply(parent, _) => parent.head(),
        }
    }

    /// The rightmost name.
    pub fn last(&self) -> Symbol {
        match self {
            Path::Ident(ident) => ident.name,
            Path::Dot(_, name) => *name,
            Path::Apply(_, argument) => argument.last(),
        }
    }

    /// The greatest scope of the identifiers in it.
    pub fn scope(&self) -> u32 {
        match self {
            Path::Ident(ident) => ident.scope,
            Path::Dot(parent, _) => parent.scope(),
            Path::Apply(functor, argument) => functor.scope().max(argument.scope()),
        }
    }

    /// The first identifier in it that passes the test.
    pub fn find_ident(&self, test: &impl Fn(Ident) -> bool) -> Option<Ident> {
        match self {
            Path::Ident(ident) => Some(*ident).filter(|&ident| test(ident)),
            Path::Dot(parent, _) => parent.find_ident(test),
            Path::Apply(functor, argument) => functor.find_ident(test).or_else(|| argument.find_ident(test)),
        }
    }

    pub fn has_application(&self) -> bool {
        match self {
            Path::Ident(_) => false,
            Path::Dot(parent, _) => parent.has_application(),
            Path::Apply(..) => true,
        }
    }

    /// Whether, as the path of a type, it names an inline record.
    pub fn is_inline_record(&self) -> bool {
        let name = self.last().as_str();
        name.starts_with(char::is_uppercase) || matches!(name, "::" | "[]" | "()" | "true" | "false")
    }
}

impl From<Ident> for Path {
    fn from(ident: Ident) -> Path {
        Path::Ident(ident)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Path::Ident(ident) => f.write_str(ident.name.as_str()),
            Path::Dot(parent, name) => write!(f, "{parent}.{}", name.as_str()),
            Path::Apply(functor, argument) => write!(f, "{functor}({argument})"),
        }
    }
}

impl fmt::Debug for Path {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Path::Ident(ident) => ident.fmt(f),
            Path::Dot(parent, name) => write!(f, "{parent:?}.{}", name.as_str()),
            Path::Apply(functor, argument) => write!(f, "{functor:?}({argument:?})"),
        }
    }
}
