//! Whether any well-typed value matches a pattern, which exhaustiveness asks of its counter-examples.

use std::rc::Rc;

use crate::checker::Checker;
use crate::signature::{Constructor, Field};
use crate::tree::{Pattern, PatternKind};
use crate::types::{Args, Level, Type, TypeId};

/// How deep wildcards are split. Splitting one into several cases uses it all.
const FUEL: u32 = 5;

/// A search that takes longer gives up, and answers that the pattern may be inhabited.
const MAX_STEPS: u32 = 100_000;

/// A pattern, or a wildcard, that remains to be given a type.
#[derive(Clone, Copy)]
struct Goal<'a> {
    pattern: Option<&'a Pattern>,
    ty: TypeId,
    fuel: u32,
}

struct Search {
    scope: Level,
    steps: u32,
}

impl Checker {
    /// With `explode`, wildcards of tuples, records and GADTs are split into their cases.
    pub(crate) fn is_inhabited(&mut self, example: &Pattern, scrutinee: TypeId, explode: bool) -> bool {
        let allowed = std::mem::replace(&mut self.unifier.allow_cycles, true);
        let inhabited = self.hypothetically(|c| {
            c.deeper(|c| {
                let ty = c.types.duplicate(scrutinee);
                for var in c.free_variables(&[ty]) {
                    c.types.set_level(var, c.level);
                }
                let goal = Goal { pattern: Some(example), ty, fuel: if explode { FUEL } else { 0 } };
                let mut search = Search { scope: c.level, steps: 0 };
                c.scoped(|c| c.satisfiable(vec![goal], &mut search))
            })
        });
        self.unifier.allow_cycles = allowed;
        inhabited
    }

    /// Tries one of several possibilities, leaving no trace.
    fn possibly(&mut self, attempt: impl FnOnce(&mut Checker) -> bool) -> bool {
        self.hypothetically(|c| c.scoped(attempt))
    }

    fn satisfiable<'a>(&mut self, mut goals: Vec<Goal<'a>>, search: &mut Search) -> bool {
        while let Some(goal) = goals.pop() {
            search.steps += 1;
            if search.steps > MAX_STEPS {
                break;
            }
            let part = |pattern: &'a Pattern| Goal { pattern: Some(pattern), ..goal };
            let fits = match goal.pattern.map_or(&PatternKind::Any, |pattern| &pattern.kind) {
                PatternKind::Any | PatternKind::Var(_) if goal.fuel > 0 => {
                    return self.split_wildcard(goal, goals, search);
                }
                PatternKind::Alias(inner, _) => {
                    goals.push(part(inner));
                    true
                }
                PatternKind::Or(left, right) => {
                    return [left, right].into_iter().any(|side| {
                        self.possibly(|c| c.satisfiable([&goals[..], &[part(side)]].concat(), search))
                    });
                }
                PatternKind::Tuple(items) => {
                    let parts: Args = items.iter().map(|_| self.new_var()).collect();
                    goals.extend(items.iter().zip(&parts).rev().map(|(item, &ty)| Goal { ty, ..part(item) }));
                    let tuple = self.new_type(Type::Tuple(parts));
                    self.could_match(tuple, goal.ty, search)
                }
                PatternKind::Construct(used, args, _) => {
                    self.push_arguments(&used.constructor, args, goal, &mut goals, search)
                }
                PatternKind::Record(fields) => {
                    fields.iter().rev().all(|(field, inner)| self.push_field(field, part(inner), &mut goals))
                }
                PatternKind::Variant(name, arg) => {
                    let (row, ty) = self.matched_tag(*name, arg.is_none());
                    let types = self.instance_all(&[row, ty.unwrap_or(row)]);
                    goals.extend(arg.iter().map(|arg| Goal { ty: types[1], ..part(arg) }));
                    !matches!(self.head(goal.ty), Type::Variant(known) if known.closed)
                        && self.possibly(|c| c.could_match(types[0], goal.ty, search))
                        || self.could_match(types[0], goal.ty, search)
                }
                PatternKind::Lazy(inner) => {
                    self.push_elements(std::slice::from_ref(inner), Goal { fuel: 0, ..goal }, &mut goals)
                }
                PatternKind::Array(items) => self.push_elements(items, goal, &mut goals),
                PatternKind::Constant(constant) => {
                    let ty = self.predef_type(super::expr::type_of_constant(constant), &[]);
                    self.could_match(ty, goal.ty, search)
                }
                _ => true,
            };
            if !fits {
                return false;
            }
        }
        true
    }

    fn could_match(&mut self, ty: TypeId, expected: TypeId, search: &Search) -> bool {
        let expected = self.instance(expected);
        self.unify_gadt(ty, expected, search.scope).is_ok()
    }

    fn push_elements<'a>(&mut self, items: &'a [Pattern], goal: Goal<'a>, goals: &mut Vec<Goal<'a>>) -> bool {
        if let Type::Constr(_, args) = self.head(goal.ty)
            && let [ty] = args[..]
        {
            goals.extend(items.iter().rev().map(|item| Goal { pattern: Some(item), ty, ..goal }));
        }
        true
    }

    fn push_arguments<'a>(
        &mut self,
        constructor: &Rc<Constructor>,
        args: &'a [Pattern],
        goal: Goal<'a>,
        goals: &mut Vec<Goal<'a>>,
        search: &Search,
    ) -> bool {
        let Ok(matched) = self.match_constructor(constructor, goal.ty, search.scope, true) else {
            return false;
        };
        goals.extend(matched.args.iter().enumerate().rev().map(|(index, &ty)| Goal {
            pattern: args.get(index),
            ty,
            ..goal
        }));
        true
    }

    fn push_field<'a>(&mut self, field: &Field, goal: Goal<'a>, goals: &mut Vec<Goal<'a>>) -> bool {
        goals.extend(self.match_field(field, goal.ty).ok().map(|ty| Goal { ty, ..goal }));
        true
    }

    fn split_wildcard<'a>(&mut self, goal: Goal<'a>, mut goals: Vec<Goal<'a>>, search: &mut Search) -> bool {
        let goal = Goal { pattern: None, fuel: goal.fuel - 1, ..goal };
        if let Type::Tuple(items) = self.head(goal.ty) {
            goals.extend(items.iter().rev().map(|&ty| Goal { ty, ..goal }));
        } else if let Some((path, _)) = self.datatype(goal.ty) {
            for field in self.fields_of(&path).unwrap_or_default().iter().rev() {
                self.push_field(field, goal, &mut goals);
            }
            if let Some(all) =
                self.constructors_of(&path).filter(|all| all.len() <= 1 || all.iter().all(|c| c.gadt))
            {
                let goal = Goal { fuel: if all.len() > 1 { 0 } else { goal.fuel }, ..goal };
                return all.iter().any(|constructor| {
                    self.possibly(|c| {
                        let mut goals = goals.clone();
                        c.push_arguments(constructor, &[], goal, &mut goals, search)
                            && c.satisfiable(goals, search)
                    })
                });
            }
        }
        self.satisfiable(goals, search)
    }
}
