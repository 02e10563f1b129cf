//! Exceptions and the constructors of extensible types.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, ast};

use super::{Required, check_distinct};
use crate::checker::{Checked, Checker};
use crate::path::{Ident, Path};
use crate::predef::Predef;
use crate::signature::{
    Arguments, Declaration, ExtensionDecl, Recursion, SignatureItem, Tag, TypeKind, Variance,
};
use crate::types::{Args, Copies, Type, TypeId};

/// A new constructor, with the one that it is another name for.
pub(crate) type Declared = (SignatureItem, Option<Path>);

impl Checker {
    pub(crate) fn exception(&mut self, source: &ast::ExtensionConstructor) -> Checked<Declared> {
        let (decl, original) =
            self.with_type_variables(|c| c.deeper(|c| c.extension(&Predef::Exn.path(), &[], false, source)))?;
        Ok((self.add_extension(source, decl, Recursion::Not)?, original))
    }

    /// A signature may describe constructors of a private type; a structure cannot define them.
    pub(crate) fn type_extension(
        &mut self,
        source: &ast::TypeExtension,
        defines: bool,
    ) -> Checked<Vec<Declared>> {
        check_distinct(source.constructors.iter().map(|case| case.name), "constructor")?;
        let span = source.name.span;
        let (path, extended) = self.lookup_type(&source.name.value, span)?;
        let refuse =
            |what: &str| Err(Diagnostic::error(span, format!("the type `{}` {what}", source.name.value)));
        let declares =
            |case: &ast::ExtensionConstructor| !matches!(case.kind, ast::ExtensionConstructorKind::Rebind(_));
        let upper = |variance: &Variance| (variance.has(Variance::MAY_POS), variance.has(Variance::MAY_NEG));
        let required: Vec<_> = (extended.variance.iter().map(upper))
            .map(|(pos, neg)| Required { covariant: !neg, contravariant: !pos && neg, injective: false })
            .collect();
        let fits = |(written, actual): (&Required, &Required)| {
            (!written.covariant || actual.covariant) && (!written.contravariant || actual.contravariant)
        };
        if !matches!(extended.kind, TypeKind::Open) {
            return refuse("is not extensible");
        } else if defines && extended.private && source.constructors.iter().any(declares) {
            return refuse("is private, so it cannot be extended");
        } else if extended.params.len() != source.params.len() {
            return refuse("has a different number of parameters");
        } else if !Required::of(&source.params).iter().zip(&required).all(fits) {
            return refuse("has a different variance");
        }
        let cases = self.with_type_variables(|c| {
            c.deeper(|c| {
                let params = c.type_parameters(&source.params)?;
                for (&param, declared) in params.iter().zip(c.instance_all(&extended.params)) {
                    if let Err(mismatch) = c.unify(param, declared) {
                        return Err(c.mismatch_error(span, "the parameters do not fit this type", &mismatch));
                    }
                }
                let cases =
                    source.constructors.iter().map(|case| c.extension(&path, &params, source.private, case));
                cases.collect::<Checked<Vec<_>>>()
            })
        })?;
        let mut declared = Vec::new();
        for (case, (decl, original)) in source.constructors.iter().zip(cases) {
            self.constructor_variance(
                &decl.type_params,
                &decl.args,
                decl.result,
                &required,
                Some(case.span),
            )?;
            let place = if declared.is_empty() { Recursion::First } else { Recursion::Next };
            declared.push((self.add_extension(case, decl, place)?, original));
        }
        Ok(declared)
    }

    fn add_extension(
        &mut self,
        source: &ast::ExtensionConstructor,
        decl: ExtensionDecl,
        recursion: Recursion,
    ) -> Checked<SignatureItem> {
        decl.types().into_iter().for_each(|ty| self.generalize(ty));
        if decl.result.is_none() {
            self.check_bound(&decl.type_params, &decl.args.types(), source.span)?;
        }
        let kind = Declaration::Extension(Rc::new(decl));
        let item = SignatureItem { ident: Ident::new(source.name.value), kind, recursion };
        self.env.add_item(&item);
        Ok(item)
    }

    fn extension(
        &mut self,
        owner: &Path,
        params: &[TypeId],
        private: bool,
        source: &ast::ExtensionConstructor,
    ) -> Checked<(ExtensionDecl, Option<Path>)> {
        let (args, result, original) = match &source.kind {
            ast::ExtensionConstructorKind::Declare { variables, arguments, result } => {
                let (args, result) =
                    self.constructor_signature(variables, arguments, result.as_ref(), Some(owner))?;
                (args, result, None)
            }
            ast::ExtensionConstructorKind::Rebind(name) => self.rebinding(owner, params, private, name)?,
        };
        let (type_path, type_params) = (owner.clone(), params.to_vec());
        Ok((
            ExtensionDecl { type_path, type_params, args, result, private, span: source.name.span },
            original,
        ))
    }

    fn rebinding(
        &mut self,
        owner: &Path,
        params: &[TypeId],
        private: bool,
        name: &ast::LongName,
    ) -> Checked<(Arguments, Option<TypeId>, Option<Path>)> {
        let Some(original) = self.lookup_constructors(&name.value, name.span)?.into_iter().next() else {
            return Err(self.unbound_constructor(&name.value, name.span));
        };
        let refuse = |what: &str| {
            Err(Diagnostic::error(name.span, format!("the constructor `{}` {what}", name.value)))
        };
        let Tag::Extension(path) = &original.tag else {
            return refuse("is not an exception or an extension");
        };
        if original.private && !private {
            return refuse("is private");
        }
        let args = match original.inline.as_ref().map(|record| &record.decl.kind) {
            Some(TypeKind::Record(fields, _)) => Arguments::Record(fields.clone()),
            _ => Arguments::Tuple(original.args.clone()),
        };
        let mut copies = Copies::default();
        let args = args.map(&mut |ty| self.instance_with(ty, &mut copies));
        let actual = self.instance_with(original.result, &mut copies);
        let own: Args = match original.gadt {
            true => params.iter().map(|_| self.new_var()).collect(),
            false => Args::from_slice(params),
        };
        let result = self.new_type(Type::Constr(owner.clone(), own));
        let theirs = self.find_type(&original.type_path).map(|decl| decl.params.clone()).unwrap_or_default();
        let their_type = self.generic(Type::Constr(original.type_path.clone(), Args::from_slice(&theirs)));
        let our_type = self.generic(Type::Constr(owner.clone(), Args::from_slice(params)));
        if !self.equal(true, &[&[their_type], &theirs[..]].concat(), &[&[our_type], params].concat())
            || self.unify(actual, result).is_err()
        {
            return refuse(&format!("does not belong to the type `{}`", self.show_path(owner)));
        }
        Ok((args, original.gadt.then_some(result), Some(path.clone())))
    }
}
