//! `Obj.magic` and its relatives.
//!
//! A cast between kinds boxes or unboxes. It cannot do that inside a value, so a program that may see one
//! value under two types with different kinds inside, as `float list` and `Obj.t list`, is boxed as a whole.

use mlcc_frontend::{Span, Symbol};
use mlcc_ir::{Kind, Op, Operand};
use mlcc_typeck::signature::{Arguments, TypeDecl, TypeKind};
use mlcc_typeck::types::{Type, TypeId};
use rustc_hash::FxHashSet;

use crate::context::Mono;
use crate::emit::{Dest, zero};
use crate::matching::PackingKey;
use crate::types::{Head, Meaning, Source, Ty, TyKind};

/// How many levels of a type are looked at.
const DEPTH: u32 = 8;

/// The kinds in a type, as far as another type could lay the same value out differently.
#[derive(Clone, PartialEq, Eq)]
enum Outline {
    Leaf(Kind),
    /// Says nothing of what it points to.
    Unknown,
    Function(Vec<Outline>),
    Array(Box<Outline>),
    /// A tuple, or a named type, with its arguments and then the kinds of its fields.
    Data(Option<Symbol>, Vec<Outline>, Vec<Kind>),
}

/// The types that the program casts to `Obj.t` or the like, and those that it casts from it.
#[derive(Default)]
pub struct Casts {
    hidden: Vec<Outline>,
    revealed: Vec<(Outline, Span)>,
    /// Where the user's code casts something else to a raw number, which keeps only its bits.
    forgery: Option<Span>,
    /// Whether it casts a raw number to something else.
    disguises_number: bool,
    /// Whether it casts between a raw number and something of unknown type, such as `Obj.t`.
    boxes_number: bool,
    /// Where it casts something that has parts. An outline may not show them all.
    structure: Option<Span>,
    /// Whether it asks for the identity of a raw number, and of a value of unknown type.
    identifies_number: bool,
    identifies_unknown: bool,
}

impl Outline {
    fn kind(&self) -> Kind {
        if let Outline::Leaf(kind) = self { *kind } else { Kind::Value }
    }

    fn has_raw_field(&self) -> bool {
        match self {
            Outline::Leaf(_) | Outline::Unknown => false,
            Outline::Array(element) => element.kind().is_raw(),
            Outline::Function(parts) => parts.iter().any(|part| part.kind().is_raw()),
            Outline::Data(_, _, fields) => fields.iter().any(|kind| kind.is_raw()),
        }
    }

    fn same_root(&self, other: &Outline) -> bool {
        match (self, other) {
            (Outline::Function(_), Outline::Function(_)) | (Outline::Array(_), Outline::Array(_)) => true,
            (Outline::Data(a, x, _), Outline::Data(b, y, _)) => a == b && x.len() == y.len(),
            _ => false,
        }
    }
}

impl Mono<'_> {
    /// A value at the kind of another type. A dummy such as `Obj.magic 0` becomes zero.
    pub fn convert(&mut self, value: Operand, kind: Kind) -> Operand {
        if self.out.kind(value) != Kind::Value || !kind.is_raw() {
            return self.out.coerce(value, kind);
        }
        let (join, dummy) = (self.out.block(&[kind]), self.out.emit(Op::IsInt, &[value], Kind::Int));
        let boxed = self.out.when(dummy);
        self.out.give(zero(kind), Dest::Jump(join));
        self.out.switch_to(boxed);
        self.out.give(value, Dest::Jump(join));
        self.out.arrive(join)
    }

    pub fn note_cast(&mut self, from: Source, to: Source) {
        if let [Some(a), Some(b)] = [from, to].map(|ty| self.library_record(ty))
            && a != b
        {
            self.unsupported("a cast between two of the library's types, whose layouts are not OCaml's,");
        }
        let [known, claimed] = [from, to].map(|Source(ty, scope)| self.ty(ty, scope));
        self.out.current().refines |= self.tys.kind(claimed) == Kind::Value;
        if !self.scopes[from.1].library {
            self.note_forged_constructors(known, claimed);
        }
        if self.boxed() {
            return;
        }
        let [was_raw, is_raw] = [known, claimed].map(|ty| self.kind(ty).is_raw());
        if !self.scopes[from.1].library {
            let casts = &mut self.generated.casts;
            casts.forgery = casts.forgery.or((is_raw && !was_raw).then_some(self.origin));
            casts.disguises_number |= was_raw && !is_raw;
            casts.boxes_number |= was_raw && claimed == Ty::OPAQUE || is_raw && known == Ty::OPAQUE;
            let has_parts = |ty| self.tys.kind(ty) == Kind::Value && ty != Ty::STRING;
            casts.structure =
                casts.structure.or((has_parts(known) && has_parts(claimed)).then_some(self.origin));
        }
        let [from, to] = [from, to].map(|ty| self.outline(Meaning::Source(ty), DEPTH));
        if self.clash(&from, &to) {
            self.fall_back("a cast changes the kinds inside a value");
        }
    }

    /// A match has no branch for a GADT constructor that is never built, but a cast can make one of other data.
    fn note_forged_constructors(&mut self, known: Ty, claimed: Ty) {
        let &TyKind::Data(target, _) = self.tys.get(claimed) else { return };
        let TypeKind::Variant(constructors) = &self.tys.data(target).decl.kind else { return };
        let is_other_data = match *self.tys.get(known) {
            TyKind::Data(source, _) => source != target,
            _ => known != Ty::OPAQUE && self.tys.kind(known) == Kind::Value,
        };
        for constructor in constructors.iter().filter(|constructor| constructor.result.is_some()) {
            let arity = if let Arguments::Tuple(args) = &constructor.args { args.len() } else { 1 };
            if self.boxed() {
                self.add_packing(PackingKey::Constructor(Some(constructor.name), arity, 0), [].into());
            } else if is_other_data && arity > 0 {
                self.fall_back("a cast makes a GADT constructor of other data");
            }
        }
    }

    /// For `==`, `Obj.is_int` and `Obj.tag`, which could recognise a dummy or a sentinel.
    pub fn note_identity_test(&mut self, Source(ty, scope): Source) {
        let ty = self.ty(ty, scope);
        let is_raw = self.kind(ty).is_raw();
        self.generated.casts.identifies_number |= is_raw;
        self.generated.casts.identifies_unknown |= ty == Ty::OPAQUE;
    }

    /// The declaration of a record type of several fields that the library defines.
    fn library_record(&mut self, Source(ty, scope): Source) -> Option<*const TypeDecl> {
        let ty = self.ty(ty, scope);
        let &TyKind::Data(data, _) = self.tys.get(ty) else { return None };
        let data = self.tys.data(data);
        let record = matches!(&data.decl.kind, TypeKind::Record(fields, _) if fields.len() > 1);
        (record && self.scopes[data.scope].library).then_some(data.decl)
    }

    /// Whether a value of the first type, read at the second, could be misread.
    fn clash(&mut self, from: &Outline, to: &Outline) -> bool {
        let parts = |mono: &mut Self, a: &[Outline], b: &[Outline]| {
            a.iter()
                .zip(b)
                .any(|(a, b)| !a.kind().agrees_with(b.kind()) || mono.clash(a, b) || mono.clash(b, a))
        };
        let casts = &mut self.generated.casts;
        match (from, to) {
            _ if from == to => false,
            (Outline::Leaf(_), _) | (_, Outline::Leaf(_)) => false,
            (_, Outline::Unknown) => {
                if !casts.hidden.contains(from) {
                    casts.hidden.push(from.clone());
                }
                false
            }
            (Outline::Unknown, _) => {
                if !casts.revealed.iter().any(|known| known.0 == *to) {
                    casts.revealed.push((to.clone(), self.origin));
                }
                false
            }
            // An array of integers is not scanned.
            (Outline::Array(a), Outline::Array(b)) => {
                a.kind() != b.kind() || self.clash(a, b) || self.clash(b, a)
            }
            (Outline::Function(a), Outline::Function(b)) => parts(self, a, b),
            // Two types may have one name.
            (Outline::Data(_, a, x), Outline::Data(_, b, y)) if from.same_root(to) => {
                parts(self, a, b) || !Kind::all_agree(x, y) && (from.has_raw_field() || to.has_raw_field())
            }
            (Outline::Data(_, a, x), Outline::Data(_, b, y)) => {
                let inside = a.iter().chain(b).any(Outline::has_raw_field);
                inside || (!Kind::all_agree(x, y) && (from.has_raw_field() || to.has_raw_field()))
            }
            _ => {
                from.has_raw_field()
                    || to.has_raw_field()
                    || [from, to].contains(&&Outline::Array(Box::new(Outline::Leaf(Kind::Int))))
            }
        }
    }

    pub fn check_casts(&mut self) {
        let casts = &self.generated.casts;
        if let Some(origin) = casts.forgery
            && (casts.identifies_number || casts.disguises_number && casts.identifies_unknown)
        {
            self.origin = origin;
            self.fall_back("a value that is cast to a number may be recognised again");
        } else if let Some(origin) = casts.structure.filter(|_| casts.boxes_number) {
            self.origin = origin;
            self.fall_back("a cast may hide a number where another cast expects its box");
        }
        self.check_revealed();
    }

    /// Any value that was hidden may be revealed at any type of the same root. A type whose root was never
    /// hidden may be a view of anything.
    fn check_revealed(&mut self) {
        let mut checked = (0, 0);
        loop {
            let Casts { hidden, revealed, .. } = &self.generated.casts;
            let (hidden, revealed) = (hidden.clone(), revealed.clone());
            if checked == (hidden.len(), revealed.len()) {
                return;
            }
            checked = (hidden.len(), revealed.len());
            for (to, origin) in &revealed {
                self.origin = *origin;
                let is_view = !hidden.iter().any(|from| from.same_root(to));
                if hidden.iter().any(|from| (is_view || from.same_root(to)) && self.clash(from, to)) {
                    return self.fall_back("a cast may change the kinds inside a value");
                }
            }
        }
    }

    /// Whether a type is raw, or has a raw type among its parts.
    pub fn holds_raw(&mut self, ty: Source) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![Meaning::Source(ty)]);
        while let Some(meaning) = pending.pop() {
            let ty = self.concrete(meaning);
            match self.head(meaning) {
                _ if self.tys.kind(ty).is_raw() => return true,
                head if !seen.insert(head) => {}
                Head::Concrete(ty) => {
                    pending.extend(self.tys.get(ty).arguments().iter().map(|&ty| Meaning::Concrete(ty)))
                }
                // The methods of an object are judged when they are called.
                Head::Node(Source(node, scope)) if !matches!(self.types.view(node), Type::Object(..)) => {
                    pending.extend(
                        self.written_parts(node).iter().map(|&part| Meaning::Source(Source(part, scope))),
                    );
                }
                _ => {}
            }
        }
        false
    }

    fn outline(&mut self, meaning: Meaning, depth: u32) -> Outline {
        let ty = self.concrete(meaning);
        if self.tys.kind(ty) != Kind::Value || ty == Ty::STRING {
            return Outline::Leaf(self.tys.kind(ty));
        }
        if depth == 0 {
            return Outline::Unknown;
        }
        let node = if let Head::Node(node) = self.head(meaning) { Some(node) } else { None };
        let sources =
            |types: &[TypeId], scope| types.iter().map(|&ty| Meaning::Source(Source(ty, scope))).collect();
        let kind = self.tys.get(ty).clone();
        let parts: Vec<Meaning> = match node.map(|Source(node, scope)| (self.types.view(node), scope)) {
            Some((&Type::Arrow(_, param, result, _), scope)) => sources(&[param, result], scope),
            Some((Type::Tuple(args) | Type::Constr(_, args), scope))
                if args.len() == kind.arguments().len() =>
            {
                sources(args, scope)
            }
            _ => kind.arguments().iter().map(|&arg| Meaning::Concrete(arg)).collect(),
        };
        let mut parts: Vec<Outline> = parts.into_iter().map(|part| self.outline(part, depth - 1)).collect();
        let name = match kind {
            TyKind::Function if !parts.is_empty() => return Outline::Function(parts),
            TyKind::Array(_) => return Outline::Array(Box::new(parts.swap_remove(0))),
            TyKind::Tuple(_) => None,
            TyKind::List(_) => Some("list".into()),
            TyKind::Option(_) => Some("option".into()),
            TyKind::Data(data, _) => Some(self.tys.data(data).name),
            _ => return Outline::Unknown,
        };
        let blocks = self.layout(ty).map_or(Vec::new(), |layout| layout.blocks);
        Outline::Data(
            name,
            parts,
            blocks.iter().flat_map(|block| &block.fields).map(|&f| self.tys.kind(f)).collect(),
        )
    }
}
