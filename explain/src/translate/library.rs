//! Brings types over from the compiler's checker: those of the library, and those declared.

use std::rc::Rc;

use mlcc_frontend::Span;
use mlcc_frontend::ast::{ArgLabel, LongName};
use mlcc_typeck::path::Path;
use mlcc_typeck::predef::Predef;
use mlcc_typeck::session::Session;
use mlcc_typeck::signature::Variance;
use mlcc_typeck::types::{Type as Node, TypeId};
use rustc_hash::FxHashMap;

use super::unsupported;
use crate::Result;
use crate::types::{Head, Scheme, Supply, Type, Var, too_large};

pub struct Library<'a> {
    pub session: &'a mut Session,
    pub supply: Supply,
    heads: FxHashMap<Path, Rc<Head>>,
}

/// The variable that stands for each of the checker's.
pub type Variables = Vec<(TypeId, Var)>;

pub fn vars_of(variables: &Variables) -> Vec<Var> {
    variables.iter().map(|&(_, var)| var).collect()
}

fn short_name(path: &Path) -> String {
    let name = path.to_string();
    name.strip_prefix("Stdlib.").map_or(name.clone(), str::to_owned)
}

impl<'a> Library<'a> {
    pub fn new(session: &'a mut Session) -> Library<'a> {
        Library { session, supply: Supply::default(), heads: FxHashMap::default() }
    }

    fn node(&self, ty: TypeId) -> (TypeId, Node) {
        let types = self.session.program().types;
        (types.repr(ty), types.get(ty).clone())
    }

    /// The full name and the scheme of a value. Applying it leaves out its leading optional arguments.
    pub fn value(&mut self, name: &LongName, applied: bool) -> Result<(String, Scheme)> {
        let (path, value) = self.session.value_named(name)?;
        let (mut ty, mut variables) = (value.ty, Vec::new());
        while applied && let Node::Arrow(ArgLabel::Optional(_), _, rest, _) = self.node(ty).1 {
            ty = rest;
        }
        let body = self.import(ty, &mut variables, name.span)?;
        Ok((short_name(&path), Scheme::over(&vars_of(&variables), body)))
    }

    pub fn import(&mut self, ty: TypeId, variables: &mut Variables, span: Span) -> Result<Type> {
        let (ty, node) = self.node(ty);
        let mut all = |types: &[TypeId]| {
            types.iter().map(|&ty| self.import(ty, variables, span)).collect::<Result<Vec<_>>>()
        };
        match node {
            Node::Var(_) => {
                let var = variables.iter().find(|(known, _)| *known == ty).map(|&(_, var)| var);
                Ok(Type::Var(var.unwrap_or_else(|| {
                    variables.push((ty, self.supply.var()));
                    variables[variables.len() - 1].1
                })))
            }
            Node::Arrow(ArgLabel::None, from, to, _) => {
                all(&[from, to]).map(|sides| Type::arrow(sides[0].clone(), sides[1].clone()))
            }
            Node::Arrow(..) => Err(unsupported(span, "labelled arguments")),
            Node::Tuple(parts) => Ok(Type::builtin("*", all(&parts)?)),
            Node::Constr(path, args) => all(&args).and_then(|args| self.apply(&path, args, span)),
            Node::Poly(body, universals) if universals.is_empty() => self.import(body, variables, span),
            Node::Poly(..) | Node::Univar(_) => Err(unsupported(span, "polymorphic fields")),
            _ => Err(unsupported(span, "objects, polymorphic variants or first-class modules")),
        }
    }

    /// An abbreviation keeps its name, unless that would hide a variable or invent one.
    pub fn apply(&mut self, path: &Path, args: Vec<Type>, span: Span) -> Result<Type> {
        let head = self.head(path, span)?;
        let is_opaque = |manifest: &Scheme| {
            matches!(manifest.body, Type::Var(_)) || manifest.body.vars().len() < manifest.vars.len()
        };
        let must_expand = head.manifest.as_ref().is_some_and(is_opaque);
        let ty = Type::Apply(head, args.into());
        Ok(ty.expand().filter(|_| must_expand).unwrap_or(ty))
    }

    fn head(&mut self, path: &Path, span: Span) -> Result<Rc<Head>> {
        if let Some(head) = self.heads.get(path) {
            return Ok(head.clone());
        }
        if path.last().as_str() == "format6" && path.head().is_unit() {
            return Err(unsupported(span, "format strings"));
        }
        let declaration = self.session.type_decl(path).ok_or_else(|| unsupported(span, "this type"))?;
        let mut variables = Vec::new();
        for &param in &declaration.params {
            self.import(param, &mut variables, span)?;
        }
        if !declaration.params.iter().map(|&param| self.node(param).0).eq(variables.iter().map(|&(ty, _)| ty))
        {
            return Err(unsupported(span, "types with constraints"));
        }
        let manifest =
            match declaration.manifest.filter(|_| !(declaration.private && declaration.is_abstract())) {
                Some(body) => {
                    Some(Scheme { vars: vars_of(&variables), body: self.import(body, &mut variables, span)? })
                }
                None => None,
            };
        if manifest.as_ref().is_some_and(|manifest| manifest.body.is_too_large()) {
            return Err(too_large(span));
        }
        let is_global = path.head().is_unit() || Predef::of(path).is_some();
        let head = Rc::new(Head {
            name: short_name(path),
            stamp: if is_global { 0 } else { path.head().stamp() },
            weak: declaration.variance.iter().map(|variance| variance.has(Variance::MAY_WEAK)).collect(),
            manifest,
        });
        self.heads.insert(path.clone(), head.clone());
        Ok(head)
    }
}
