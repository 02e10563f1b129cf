//! Groups of class declarations. Each class `c` also declares a class type, the type `c` of its objects
//! and the open type `#c`. Within the group these have temporary, monomorphic definitions.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, ast};

use super::Definition;
use crate::checker::{Checked, Checker};
use crate::declarations::Required;
use crate::infer::Enclosing;
use crate::path::{Ident, Path};
use crate::signature::{
    ClassDecl, ClassType, ClassTypeDecl, Declaration, Recursion, SignatureItem, TypeDecl, Variance,
};
use crate::tree::{Class, ClassExpr};
use crate::types::{Args, GENERIC, Label, Type, TypeId};

/// The right side of a declaration.
trait Body {
    type Checked;

    /// The labels of the parameters that the syntax shows.
    fn labels(&self) -> Vec<Label>;
    fn check(&self, checker: &mut Checker, definition: Definition) -> Checked<(Self::Checked, ClassType)>;
}

impl Body for ast::ClassExpr {
    type Checked = ClassExpr;

    fn labels(&self) -> Vec<Label> {
        match &self.kind {
            ast::ClassExprKind::Fun { label, body, .. } => [vec![*label], body.labels()].concat(),
            ast::ClassExprKind::Let { body, .. } | ast::ClassExprKind::Constraint(body, _) => body.labels(),
            _ => Vec::new(),
        }
    }

    fn check(&self, checker: &mut Checker, definition: Definition) -> Checked<(ClassExpr, ClassType)> {
        checker.class_expression(self, definition)
    }
}

impl Body for ast::ClassType {
    type Checked = ();

    fn labels(&self) -> Vec<Label> {
        Vec::new()
    }

    fn check(&self, checker: &mut Checker, definition: Definition) -> Checked<((), ClassType)> {
        checker.class_type(self, definition).map(|ty| ((), ty))
    }
}

/// One class of a group.
struct Member {
    /// Absent for a class type.
    class: Option<Ident>,
    class_type: Ident,
    object_type: Ident,
    params: Vec<TypeId>,
    ty: ClassType,
    /// The type of `new`.
    constructor: TypeId,
    closed: TypeDecl,
    open: TypeDecl,
    is_virtual: bool,
    self_coercions: Vec<Span>,
}

impl Member {
    fn items(&self, recursion: Recursion) -> Vec<SignatureItem> {
        let (params, ty, path) = (self.params.clone(), self.ty.clone(), Path::from(self.object_type));
        let (variance, span) = (self.closed.variance.clone(), self.closed.span);
        let open_type = Rc::new(TypeDecl { variance: variance.clone(), ..self.open.clone() });
        let mut result = &self.ty;
        while let ClassType::Arrow(_, _, rest) = result {
            result = rest;
        }
        let class_type = ClassTypeDecl {
            params: params.clone(),
            ty: result.clone(),
            path: path.clone(),
            open_type,
            variance: variance.clone(),
            span,
        };
        let constructor = Some(self.constructor).filter(|_| !self.is_virtual);
        let class = self.class.map(|ident| {
            (ident, Declaration::Class(Rc::new(ClassDecl { params, ty, path, constructor, variance, span })))
        });
        let types = [
            (self.class_type, Declaration::ClassType(Rc::new(class_type))),
            (self.object_type, Declaration::Type(Rc::new(self.closed.clone()))),
        ];
        class.into_iter().chain(types).map(|(ident, kind)| SignatureItem { ident, kind, recursion }).collect()
    }
}

impl Checker {
    pub(crate) fn class_declarations(
        &mut self,
        written: &[ast::ClassDeclaration],
    ) -> Checked<(Vec<SignatureItem>, Vec<Class>)> {
        let (items, members) = self.class_group(written, true)?;
        let classes = members.into_iter().filter_map(|(member, body)| {
            let constructor =
                self.deeper(|c| c.constructor_type(&member.ty, member.ty.signature().self_type));
            self.generalize(constructor);
            let variables = self.generic_variables(&[&member.params[..], &[constructor]].concat());
            Some(Class { ident: member.class?, params: member.params, constructor, variables, body })
        });
        let classes: Vec<Class> = classes.collect();
        self.check_recursive_classes(&classes)?;
        Ok((items, classes))
    }

    pub(crate) fn class_descriptions(
        &mut self,
        written: &[ast::ClassDescription],
    ) -> Checked<Vec<SignatureItem>> {
        self.class_group(written, true).map(|group| group.0)
    }

    pub(crate) fn class_type_declarations(
        &mut self,
        written: &[ast::ClassDescription],
    ) -> Checked<Vec<SignatureItem>> {
        self.class_group(written, false).map(|group| group.0)
    }

    fn class_group<B: Body>(
        &mut self,
        written: &[ast::Class<B>],
        is_class: bool,
    ) -> Checked<Group<B::Checked>> {
        let scope = self.create_scope();
        let undefined = self.inference.objects.undefined.len();
        let checked = self.scoped(|c| {
            c.deeper(|c| {
                let members: Vec<_> =
                    written.iter().map(|class| c.forward_declare(class, is_class, scope)).collect();
                members
                    .into_iter()
                    .zip(written)
                    .map(|(member, class)| c.define_class(member, class))
                    .collect::<Checked<Vec<_>>>()
            })
        });
        self.inference.objects.undefined.truncate(undefined);
        let mut members = checked?;
        for (member, _) in &mut members {
            self.generalize_class(member);
            self.env.add_type(member.object_type, Rc::new(member.closed.clone()));
        }
        self.class_variances(&mut members, written)?;
        let mut items = Vec::new();
        for (index, (member, _)) in members.iter().enumerate() {
            items.extend(member.items(if index == 0 { Recursion::First } else { Recursion::Next }));
        }
        items.iter().for_each(|item| self.env.add_item(item));
        for (member, _) in &members {
            self.check_closed_class(member)?;
            self.check_self_coercions(member)?;
        }
        Ok((items, members))
    }

    fn forward_declare<B: Body>(&mut self, class: &ast::Class<B>, is_class: bool, scope: u32) -> Member {
        let ident = || Ident::scoped(class.name.value, scope);
        let [closed, open] = [(); 2].map(|()| {
            let (params, row) = (class.params.iter().map(|_| self.new_var()).collect(), self.new_var());
            TypeDecl {
                manifest: Some(self.new_type(Type::Object(row, None))),
                ..TypeDecl::new(params, class.name.span)
            }
        });
        let result = self.new_var();
        let constructor =
            class.body.labels().into_iter().rev().fold(result, |ty, label| self.approximate_arrow(label, ty));
        let signature =
            self.new_signature(Definition { is_virtual: true, self_scope: None, weak_level: None });
        let member = Member {
            class: is_class.then(ident),
            class_type: ident(),
            object_type: ident(),
            params: Vec::new(),
            ty: ClassType::Signature(signature),
            constructor,
            closed,
            open,
            is_virtual: class.is_virtual,
            self_coercions: Vec::new(),
        };
        self.inference.objects.undefined.push(member.object_type.into());
        member.items(Recursion::Not).iter().for_each(|item| self.env.add_item(item));
        member
    }

    fn define_class<B: Body>(
        &mut self,
        mut member: Member,
        class: &ast::Class<B>,
    ) -> Checked<(Member, B::Checked)> {
        let (path, weak_level) = (Path::from(member.object_type), Some(self.level - 1));
        self.inference.objects.self_coercions.push((path.clone(), Vec::new()));
        let checked = self.with_type_variables(|c| {
            c.deeper(|c| {
                member.params =
                    class.params.iter().map(|param| c.type_parameter(&param.ty)).collect::<Checked<_>>()?;
                let definition =
                    Definition { is_virtual: class.is_virtual, self_scope: Some(c.level), weak_level };
                c.within(Enclosing::Class(class.name.value), |c| {
                    c.with_attributes(&class.attributes, |c| class.body.check(c, definition))
                })
            })
        });
        member.self_coercions =
            self.inference.objects.self_coercions.pop().map(|own| own.1).unwrap_or_default();
        let (body, mut ty) = checked?;
        self.complete(ty.signature_mut(), class.is_virtual, class.name.span)?;
        self.hide_private_methods(ty.signature().self_type, true);
        member.ty = ty;
        self.generalize_self(&member);
        self.define_abbreviations(&mut member).map_err(|mismatch| {
            let message = format!(
                "the class `{}` is used in its own group at a type that it does not have",
                class.name.value
            );
            self.mismatch_error(class.name.span, message, &mismatch)
        })?;
        self.inference.objects.undefined.retain(|other| *other != path);
        member.items(Recursion::Not).iter().for_each(|item| self.env.add_item(item));
        Ok((member, body))
    }

    /// Makes generic just the nodes that lead to the row variable of self, so that the rest of the group
    /// can inherit from the class.
    fn generalize_self(&mut self, member: &Member) {
        let roots = [&member.params[..], &member.ty.types()].concat();
        let general = self.dependent_nodes(&roots, &[self.types.repr(member.ty.signature().self_row)]);
        let mut local = Vec::new();
        self.walk(&roots, |ty| {
            local.extend(Some(ty).filter(|&ty| self.types.level(ty) > self.level));
            true
        });
        for ty in local {
            self.types.set_level(ty, if general.contains(&ty) { GENERIC } else { self.level });
        }
    }

    /// Makes the temporary definitions agree with the class's type.
    fn define_abbreviations(&mut self, member: &mut Member) -> crate::unify::Unified {
        let name = Type::Constr(member.object_type.into(), Args::from_slice(&member.closed.params));
        let (name, nil) = (self.new_type(name), self.new_type(Type::Nil));
        let (params, closed) = self.instance_class(&member.params, &member.ty);
        self.unify(closed.signature().self_row, nil)?;
        params.iter().zip(&member.closed.params).try_for_each(|(&own, &used)| self.unify(own, used))?;
        self.unify(closed.signature().self_type, name)?;
        let constructor = self.constructor_type(&closed, name);
        self.unify(constructor, member.constructor)?;

        let (params, open) = self.instance_class(&member.params, &member.ty);
        params.iter().zip(&member.open.params).try_for_each(|(&own, &used)| self.unify(own, used))?;
        member.open.manifest.map_or(Ok(()), |used| self.unify(open.signature().self_type, used))?;

        let (params, open) = self.instance_class(&member.params, &member.ty);
        let (this, row) = (open.signature().self_type, open.signature().self_row);
        if let Type::Object(fields, _) = *self.types.get(this) {
            let args = [row].into_iter().chain(params.iter().copied()).collect();
            self.types.set(this, Type::Object(fields, Some(Rc::new((member.object_type.into(), args)))));
        }
        (member.open.params, member.open.manifest) = (params, Some(this));
        Ok(())
    }

    fn generalize_class(&mut self, member: &Member) {
        let abbreviations =
            [&member.closed, &member.open].map(|decl| decl.params.iter().copied().chain(decl.manifest));
        let mut roots = [&member.params[..], &member.ty.types(), &[member.constructor]].concat();
        roots.extend(abbreviations.into_iter().flatten());
        let mut local = Vec::new();
        self.walk(&roots, |ty| {
            local.push(ty);
            self.types.level(ty) > self.level
        });
        local.into_iter().for_each(|ty| self.generalize(ty));
    }

    fn class_variances<T, B>(
        &mut self,
        members: &mut [(Member, T)],
        written: &[ast::Class<B>],
    ) -> Checked<()> {
        members.iter_mut().for_each(|(member, _)| member.closed.variance.fill(Variance::NONE));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (member, _) in members.iter() {
                self.env.declare_type(member.object_type, Rc::new(member.closed.clone()));
            }
            for ((member, _), class) in members.iter_mut().zip(written) {
                let found = self.decl_variance(&member.closed, &Required::of(&class.params), None)?;
                for (known, found) in member.closed.variance.iter_mut().zip(found) {
                    changed |= !known.has(found);
                    *known = *known | found;
                }
            }
        }
        members.iter().zip(written).try_for_each(|((member, _), class)| {
            self.decl_variance(&member.closed, &Required::of(&class.params), Some(class.name.span)).map(drop)
        })
    }

    /// The public methods may mention no variable but the parameters and the type of self.
    fn check_closed_class(&mut self, member: &Member) -> Checked<()> {
        let signature = member.ty.signature();
        if let Some(&weak) = member.params.iter().find(|&&param| !self.weak_variables(param).is_empty()) {
            let message =
                format!("the type parameter `{}` of this class cannot be generalised", self.show_type(weak));
            return Err(Diagnostic::error(member.closed.span, message));
        }
        let bound = self.free_variables(&[&member.params[..], &[signature.self_row]].concat());
        let loose = |c: &Checker, ty| c.free_variables(&[ty]).into_iter().find(|var| !bound.contains(var));
        let public = || signature.methods.iter().filter(|method| !method.1.private);
        let mentions_self = |c: &Checker, ty| c.occurs_in(signature.self_type, ty);
        let mut faulty: Vec<_> =
            public().filter_map(|(name, method)| Some((name, method.ty, loose(self, method.ty)?))).collect();
        faulty.sort_by_key(|method| mentions_self(self, method.1));
        let Some(&(name, ty, var)) = faulty.first() else { return Ok(()) };
        let shown = self.show_types(&[ty, var]);
        let message =
            format!("the method `{name}` has type `{}`, in which `{}` is unbound", shown[0], shown[1]);
        Err(Diagnostic::error(member.closed.span, message)
            .with_help("annotate the method, make it polymorphic, or give the class a type parameter"))
    }

    fn check_self_coercions(&mut self, member: &Member) -> Checked<()> {
        let (Some(&span), Some(open), Some(closed)) =
            (member.self_coercions.first(), member.open.manifest, member.closed.manifest)
        else {
            return Ok(());
        };
        let open = self.instance_all(&[&[open], &member.open.params[..]].concat());
        let closed = self.instance_all(&[&[closed], &member.closed.params[..]].concat());
        let related =
            open[1..].iter().zip(&closed[1..]).try_for_each(|(&a, &b)| self.unify(a, b)).and_then(|()| {
                let obligations = self.subtype(open[0], closed[0]);
                self.discharge(obligations)
            });
        if related.is_ok() && self.types.row_variable(open[0]).is_some_and(|row| self.types.is_var(row)) {
            return Ok(());
        }
        Err(Diagnostic::error(
            span,
            "self cannot be coerced to its own class, because a method takes self as an argument",
        ))
    }
}

/// The items that a group declares, and its members with their checked bodies.
type Group<T> = (Vec<SignatureItem>, Vec<(Member, T)>);
