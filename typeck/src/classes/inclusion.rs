//! Whether one class type may stand for another.

use crate::checker::Checker;
use crate::signature::{ClassSignature, ClassType};
use crate::types::TypeId;

/// Types that must correspond, each with the words for its place.
#[derive(Default)]
struct Pairs {
    have: Vec<TypeId>,
    want: Vec<TypeId>,
    places: Vec<String>,
}

impl Pairs {
    fn push(&mut self, have: TypeId, want: TypeId, place: String) {
        self.have.push(have);
        self.want.push(want);
        self.places.push(place);
    }

    /// Checks that the members of `have` allow those of `want`.
    fn of(mut have: &ClassType, mut want: &ClassType) -> Result<Pairs, String> {
        let mut pairs = Pairs::default();
        loop {
            match (have.unnamed(), want.unnamed()) {
                (ClassType::Arrow(l, a, x), ClassType::Arrow(m, b, y)) if l == m => {
                    pairs.push(*a, *b, "a parameter".to_string());
                    (have, want) = (x, y);
                }
                (ClassType::Signature(have), ClassType::Signature(want)) => {
                    pairs.methods(have, want)?;
                    pairs.variables(have, want)?;
                    pairs.push(have.self_type, want.self_type, "self".to_string());
                    return Ok(pairs);
                }
                _ => return Err("the parameters differ".to_string()),
            }
        }
    }

    fn methods(&mut self, have: &ClassSignature, want: &ClassSignature) -> Result<(), String> {
        for name in
            want.methods.keys().chain(have.methods.keys().filter(|name| !want.methods.contains_key(name)))
        {
            let problem = match (have.methods.get(name), want.methods.get(name)) {
                (None, _) => "is missing",
                (Some(own), None) if !own.private => "is public, so it cannot be hidden",
                (Some(own), None) if own.is_virtual => "is virtual, so it cannot be hidden",
                (Some(_), None) => continue,
                (Some(own), Some(wanted)) if !own.private && wanted.private => {
                    "is public, so it cannot become private"
                }
                (Some(own), Some(wanted)) if own.is_virtual && !wanted.is_virtual => "is virtual",
                (Some(own), Some(wanted)) => {
                    self.push(own.ty, wanted.ty, format!("the method `{name}`"));
                    continue;
                }
            };
            return Err(format!("the method `{name}` {problem}"));
        }
        Ok(())
    }

    fn variables(&mut self, have: &ClassSignature, want: &ClassSignature) -> Result<(), String> {
        for name in want
            .variables
            .keys()
            .chain(have.variables.keys().filter(|name| !want.variables.contains_key(name)))
        {
            let problem = match (have.variables.get(name), want.variables.get(name)) {
                (None, _) => "is missing",
                (Some(own), None) if own.is_virtual => "is virtual, so it cannot be hidden",
                (Some(_), None) => continue,
                (Some(own), Some(wanted)) if !own.mutable && wanted.mutable => "is not mutable",
                (Some(own), Some(wanted)) if own.is_virtual && !wanted.is_virtual => "is virtual",
                (Some(own), Some(wanted)) => {
                    self.push(own.ty, wanted.ty, format!("the instance variable `{name}`"));
                    continue;
                }
            };
            return Err(format!("the instance variable `{name}` {problem}"));
        }
        Ok(())
    }
}

impl Checker {
    fn wrong_member(&mut self, pairs: &Pairs, index: usize) -> String {
        let shown = self.show_types(&[pairs.have[index], pairs.want[index]]);
        format!("{} has type `{}`, but `{}` is expected", pairs.places[index], shown[0], shown[1])
    }

    /// For a constraint on a class whose type is still being inferred.
    pub(super) fn unify_class_types(&mut self, have: &ClassType, want: &ClassType) -> Result<(), String> {
        let pairs = Pairs::of(have, want)?;
        let wrong =
            pairs.have.iter().zip(&pairs.want).position(|(&have, &want)| self.unify(have, want).is_err());
        wrong.map_or(Ok(()), |index| Err(self.wrong_member(&pairs, index)))
    }

    /// For a class and its declaration in a signature.
    pub(crate) fn match_class_types(&mut self, have: &ClassType, want: &ClassType) -> Result<(), String> {
        let pairs = Pairs::of(have, want)?;
        self.all_more_general(true, &pairs.have, &pairs.want)
            .map_err(|index| self.wrong_member(&pairs, index))
    }

    /// For two definitions of a class type, which must be the same.
    pub(crate) fn match_class_declarations(
        &mut self,
        have_params: &[TypeId],
        have: &ClassType,
        want_params: &[TypeId],
        want: &ClassType,
    ) -> Result<(), String> {
        let pairs = Pairs::of(have, want)?;
        if !self.equal(true, have_params, want_params) {
            return Err("the type parameters differ".to_string());
        }
        let (own, wanted) = ([have_params, &pairs.have].concat(), [want_params, &pairs.want].concat());
        let params = have_params.len();
        if self.equal(true, &own, &wanted) {
            return Ok(());
        }
        let wrong = (params..own.len()).position(|last| !self.equal(true, &own[..=last], &wanted[..=last]));
        Err(self.wrong_member(&pairs, wrong.unwrap_or_default()))
    }
}
