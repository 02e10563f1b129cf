//! Whether one declaration of a type or an extension constructor is an instance of another.
//!
//! "Actual" is the more precise side, and "expected" the side that it must match.

use crate::checker::Checker;
use crate::declarations::Required;
use crate::path::Path;
use crate::signature::{
    Arguments, ConstructorDecl, ExtensionDecl, FieldDecl, Representation, TypeDecl, TypeKind, Variance,
};
use crate::types::{Args, Row, RowTag, Type, TypeId};

/// An error is the reason, as a clause.
type Verdict = Result<(), String>;

fn require(condition: bool, reason: impl FnOnce() -> String) -> Verdict {
    if condition { Ok(()) } else { Err(reason()) }
}

/// Types that must be equal on the two sides under one renaming of their variables.
#[derive(Clone)]
struct Pairs {
    actual: Vec<TypeId>,
    expected: Vec<TypeId>,
}

impl Pairs {
    fn new(actual: &[TypeId], expected: &[TypeId]) -> Pairs {
        Pairs { actual: actual.to_vec(), expected: expected.to_vec() }
    }

    fn with(&self, actual: &[TypeId], expected: &[TypeId]) -> Pairs {
        Pairs { actual: [&self.actual, actual].concat(), expected: [&self.expected, expected].concat() }
    }

    fn equal(&self, c: &mut Checker) -> bool {
        self.actual.len() == self.expected.len() && c.equal(true, &self.actual, &self.expected)
    }
}

impl Checker {
    /// `path` names the actual type.
    pub(crate) fn include_type(&mut self, path: &Path, actual: &TypeDecl, expected: &TypeDecl) -> Verdict {
        require(actual.params.len() == expected.params.len(), || {
            "they have different numbers of parameters".into()
        })?;
        let reveals = !expected.is_abstract()
            || actual.is_abstract()
                && actual.manifest.is_some()
                && expected.manifest.is_some()
                && !self.names_itself(path, expected);
        let hidden = actual.private && actual.is_abstract() == expected.is_abstract();
        require(!(hidden && !expected.private && reveals), || "a private type would be revealed".into())?;
        let params = Pairs::new(&actual.params, &expected.params);
        require(params.equal(self), || "their constraints differ".into())?;
        match (actual.manifest, expected.manifest) {
            (_, None) => {}
            (Some(_), Some(_)) if self.names_itself(path, expected) => {}
            (Some(have), Some(want)) => self.include_manifest(&params, have, want, expected)?,
            (None, Some(want)) => {
                let own = self.generic(Type::Constr(path.clone(), Args::from_slice(&expected.params)));
                require(self.equal(false, &[own], &[want]), || self.unequal(own, want))?;
            }
        }
        self.include_kind(&params, actual, expected)?;
        let is_opaque = expected.is_abstract() && expected.manifest.is_none();
        require(!(is_opaque && expected.immediate) || actual.immediate || self.is_immediate(actual), || {
            "the type is not immediate".into()
        })?;
        if self.variance_fits(actual, expected) {
            return Ok(());
        }
        // After a substitution, an abbreviation may have a more precise variance than it was declared with.
        let unannotated = vec![Required::default(); actual.params.len()];
        let variance = self
            .decl_variance(actual, &unannotated, None)
            .ok()
            .filter(|_| actual.manifest.is_some() && actual.is_abstract() && !actual.private);
        let refined = variance.map(|variance| TypeDecl { variance, ..actual.clone() });
        require(refined.is_some_and(|refined| self.variance_fits(&refined, expected)), || {
            "their variances differ".into()
        })
    }

    /// Whether a declaration only says that it is the type at `path`.
    fn names_itself(&mut self, path: &Path, decl: &TypeDecl) -> bool {
        decl.manifest.is_some_and(|ty| match self.types.get(ty).clone() {
            Type::Constr(other, args) => other == *path && self.equal(false, &args, &decl.params),
            _ => false,
        })
    }

    fn unequal(&mut self, actual: TypeId, expected: TypeId) -> String {
        let shown = self.show_types(&[actual, expected]);
        format!("the type `{}` is not equal to `{}`", shown[0], shown[1])
    }

    fn variance_fits(&self, actual: &TypeDecl, expected: &TypeDecl) -> bool {
        let bounded = expected.is_abstract() && expected.manifest.is_none() || expected.private;
        let open = matches!(expected.kind, TypeKind::Open);
        let (upper, lower) =
            (Variance::MAY_POS | Variance::MAY_NEG, Variance::POS | Variance::NEG | Variance::INJECTIVE);
        (expected.params.iter().zip(&actual.variance).zip(&expected.variance)).all(
            |((&param, &have), &want)| {
                if bounded {
                    want.has(have & upper) && have.has(want & lower)
                } else {
                    !(open && (expected.manifest.is_none() || !self.types.is_var(param)))
                        || have & upper == want & upper
                }
            },
        )
    }

    fn include_manifest(
        &mut self,
        params: &Pairs,
        actual: TypeId,
        expected: TypeId,
        decl: &TypeDecl,
    ) -> Verdict {
        let (have, want) = (self.expand_head(actual), self.expand_head(expected));
        let rest = self.abstract_row(want);
        let stands_for_actual = rest.is_some_and(|rest| {
            let whole = self.expand_head(rest);
            matches!(self.types.get(whole), Type::Variant(_) | Type::Object(..))
        });
        match (self.types.get(have).clone(), self.types.get(want).clone()) {
            (Type::Variant(have), Type::Variant(want)) if stands_for_actual => {
                let (have, want) = (self.types.row(&have), self.types.row(&want));
                let pairs = private_variant(params.clone(), &have, &want)?;
                require(pairs.equal(self), || "the arguments of their tags differ".into())
            }
            (Type::Object(have, _), Type::Object(want, _)) if stands_for_actual => {
                let (have, mut pairs) = (self.types.methods(have).methods, params.clone());
                for method in self.types.methods(want).methods {
                    let found = have.iter().find(|other| other.name == method.name);
                    pairs
                        .actual
                        .push(found.ok_or_else(|| format!("the method `{}` is missing", method.name))?.ty);
                    pairs.expected.push(method.ty);
                }
                require(pairs.equal(self), || "the types of their methods differ".into())
            }
            _ => {
                let through_private = decl.private && decl.is_abstract() && rest.is_none();
                let mut candidate = actual;
                while !params.with(&[candidate], &[expected]).equal(self) {
                    let head = self.expand_head(candidate);
                    match self.expand_once_opt(head).filter(|_| through_private) {
                        Some(next) => candidate = next,
                        None => return Err(self.unequal(actual, expected)),
                    }
                }
                Ok(())
            }
        }
    }

    fn include_kind(&mut self, params: &Pairs, actual: &TypeDecl, expected: &TypeDecl) -> Verdict {
        match (&actual.kind, &expected.kind) {
            (_, TypeKind::Abstract) | (TypeKind::Open, TypeKind::Open) => return Ok(()),
            (TypeKind::Variant(have), TypeKind::Variant(want)) => {
                let names = |cases: &[ConstructorDecl]| {
                    cases.iter().map(|case| case.name.as_str()).collect::<Vec<_>>()
                };
                same_names("constructor", &names(have), &names(want))?;
                for (have, want) in have.iter().zip(want) {
                    self.same_constructor(params, (&have.args, have.result), (&want.args, want.result))
                        .map_err(|reason| format!("the constructor `{}` differs: {reason}", have.name))?;
                }
            }
            (TypeKind::Record(have, our_form), TypeKind::Record(want, their_form)) => {
                self.same_fields(params, have, want)?;
                require(
                    (*our_form == Representation::Float) == (*their_form == Representation::Float),
                    || "only one of them is known to be a record of floats".into(),
                )?;
            }
            (have, want) => {
                return Err(format!("one is {} and the other is {}", kind_name(have), kind_name(want)));
            }
        }
        require(actual.unboxed == expected.unboxed, || "only one of them is `[@@unboxed]`".into())
    }

    fn same_constructor(
        &mut self,
        params: &Pairs,
        actual: (&Arguments, Option<TypeId>),
        expected: (&Arguments, Option<TypeId>),
    ) -> Verdict {
        let known = match (actual.1, expected.1) {
            (None, None) => params.clone(),
            (Some(have), Some(want)) => {
                let results = Pairs::new(&[have], &[want]);
                require(results.equal(self), || self.unequal(have, want))?;
                results
            }
            _ => return Err("only one of them has a result type".into()),
        };
        match (actual.0, expected.0) {
            (Arguments::Record(have), Arguments::Record(want)) => self.same_fields(&known, have, want),
            (Arguments::Tuple(have), Arguments::Tuple(want)) => {
                require(have.len() == want.len(), || "they have different numbers of arguments".into())?;
                require(known.with(have, want).equal(self), || "the types of their arguments differ".into())
            }
            _ => Err("only one of them has an inline record".into()),
        }
    }

    fn same_fields(&mut self, params: &Pairs, actual: &[FieldDecl], expected: &[FieldDecl]) -> Verdict {
        let names = |fields: &[FieldDecl]| fields.iter().map(|field| field.name.as_str()).collect::<Vec<_>>();
        same_names("field", &names(actual), &names(expected))?;
        for (have, want) in actual.iter().zip(expected) {
            require(have.mutable == want.mutable, || {
                format!("the field `{}` is mutable in only one", have.name)
            })?;
            require(params.with(&[have.ty], &[want.ty]).equal(self), || {
                format!("the field `{}` differs: {}", have.name, self.unequal(have.ty, want.ty))
            })?;
        }
        let types = |fields: &[FieldDecl]| fields.iter().map(|field| field.ty).collect::<Vec<_>>();
        require(params.with(&types(actual), &types(expected)).equal(self), || {
            "the types of their fields differ".into()
        })
    }

    pub(super) fn include_extension(&mut self, actual: &ExtensionDecl, expected: &ExtensionDecl) -> Verdict {
        let mut owner = |decl: &ExtensionDecl| {
            self.generic(Type::Constr(decl.type_path.clone(), Args::from_slice(&decl.type_params)))
        };
        let (have, want) = (owner(actual), owner(expected));
        let params = Pairs::new(&actual.type_params, &expected.type_params);
        require(params.with(&[have], &[want]).equal(self), || self.unequal(have, want))?;
        self.same_constructor(&params, (&actual.args, actual.result), (&expected.args, expected.result))?;
        require(!actual.private || expected.private, || "a private constructor would be revealed".into())
    }
}

fn kind_name(kind: &TypeKind) -> &'static str {
    match kind {
        TypeKind::Abstract => "abstract",
        TypeKind::Variant(_) => "a variant",
        TypeKind::Record(..) => "a record",
        TypeKind::Open => "extensible",
    }
}

fn same_names(what: &str, actual: &[&str], expected: &[&str]) -> Verdict {
    if actual == expected {
        Ok(())
    } else if let Some(name) = expected.iter().find(|name| !actual.contains(name)) {
        Err(format!("the {what} `{name}` is missing"))
    } else if let Some(name) = actual.iter().find(|name| !expected.contains(name)) {
        Err(format!("the {what} `{name}` is not expected"))
    } else {
        Err(format!("their {what}s are in different orders"))
    }
}

/// Checks the tags of a variant against the bounds of a private row, and pairs up their arguments.
fn private_variant(mut pairs: Pairs, actual: &Row, expected: &Row) -> Result<Pairs, String> {
    require(actual.closed || !expected.closed, || "only the expected row is closed".into())?;
    for (name, _) in actual.tags.iter().chain(&expected.tags) {
        let (have, want) = (actual.tag(*name), expected.tag(*name));
        let fits = match (have, want) {
            (RowTag::Absent, want) => !matches!(want, RowTag::Present(_)),
            (_, RowTag::Absent) => !expected.closed,
            (RowTag::Present(arg), RowTag::Either(either)) => either.constant == arg.is_none(),
            (RowTag::Either(have), RowTag::Either(want)) => have.constant == want.constant,
            (RowTag::Present(_), RowTag::Present(_)) => true,
            (RowTag::Either(_), RowTag::Present(_)) => false,
        };
        let both = !matches!(have, RowTag::Absent) && !matches!(want, RowTag::Absent);
        require(fits && (!both || have.args().len() == want.args().len()), || {
            format!("the tag `{name} does not fit")
        })?;
        if both {
            pairs = pairs.with(have.args(), want.args());
        }
    }
    Ok(pairs)
}
