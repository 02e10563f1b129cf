//! Unification in place, with union-find and levels, for Algorithm J and the constraint solver.
//!
//! The level of a variable is the depth of the outermost `let` whose context can reach it. So a
//! `let` may generalise exactly the variables above its own level, and need not search the context.

use mlcc_frontend::Span;

use super::Solution;
use crate::Result;
use crate::trace::{Equation, Fault, Trace};
use crate::types::{SIZE_LIMIT, Type, Var, too_large};

#[derive(Clone)]
enum Cell {
    Free { level: usize },
    Link(Type),
}

#[derive(Default)]
pub struct Store {
    cells: Vec<Cell>,
    pub level: usize,
}

impl Store {
    /// Puts new variables at the current level.
    pub fn introduce(&mut self, vars: &[Var]) {
        for &Var(index) in vars {
            self.cells.resize(self.cells.len().max(index + 1), Cell::Free { level: 0 });
            self.cells[index] = Cell::Free { level: self.level };
        }
    }

    /// Brings variables down to `level`, and tells which ones moved.
    pub fn lower(&mut self, vars: &[Var], level: usize) -> Vec<Var> {
        let moved: Vec<Var> = vars.iter().copied().filter(|&var| self.level_of(var) > level).collect();
        moved.iter().for_each(|var| self.cells[var.0] = Cell::Free { level });
        moved
    }

    fn level_of(&self, var: Var) -> usize {
        if let Some(Cell::Free { level }) = self.cells.get(var.0) { *level } else { 0 }
    }

    fn find<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        while let Type::Var(var) = ty
            && let Some(Cell::Link(next)) = self.cells.get(var.0)
        {
            ty = next;
        }
        ty
    }

    /// The tree that a type stands for, unless it has more than `room` nodes.
    fn unfold(&self, ty: &Type, room: &mut usize) -> Option<Type> {
        *room = room.checked_sub(1)?;
        Some(match self.find(ty) {
            Type::Apply(head, args) => Type::Apply(
                head.clone(),
                args.iter().map(|arg| self.unfold(arg, room)).collect::<Option<_>>()?,
            ),
            var => var.clone(),
        })
    }

    pub fn solve(&mut self, equation: &Equation, trace: &mut Trace) -> Result<()> {
        let Equation { span, found, wanted } = equation;
        let equation = Equation {
            span: *span,
            found: self.resolve(found, *span)?,
            wanted: self.resolve(wanted, *span)?,
        };
        trace.step(|names| format!("unify {} = {}", names.ty(&equation.found), names.ty(&equation.wanted)));
        trace.depth += 1;
        self.unify(&equation.found, &equation.wanted, trace).map_err(|fault| trace.fail(&equation, fault))?;
        trace.depth -= 1;
        Ok(())
    }

    fn unify(&mut self, a: &Type, b: &Type, trace: &mut Trace) -> std::result::Result<(), Fault> {
        let unfold = |ty| self.unfold(ty, &mut { SIZE_LIMIT }).ok_or(Fault::TooLarge);
        match (unfold(a)?, unfold(b)?) {
            (Type::Var(a), Type::Var(b)) if a == b => Ok(()),
            // Of two variables the newer one goes, so that names last.
            (Type::Var(a), Type::Var(b)) => self.link(a.max(b), Type::Var(a.min(b)), trace),
            (Type::Var(var), ty) | (ty, Type::Var(var)) => self.link(var, ty, trace),
            (a, b) => a
                .decompose(&b)
                .ok_or(Fault::Clash(a, b))?
                .iter()
                .try_for_each(|(a, b)| self.unify(a, b, trace)),
        }
    }

    fn link(&mut self, var: Var, ty: Type, trace: &mut Trace) -> std::result::Result<(), Fault> {
        let (inside, level) = (ty.vars(), self.level_of(var));
        if inside.contains(&var) {
            return Err(Fault::Occurs(Type::Var(var), ty));
        }
        let moved = self.lower(&inside, level);
        trace.step(|names| {
            let link = format!("{} := {}", names.var(var), names.ty(&ty));
            if moved.is_empty() {
                link
            } else {
                format!("{link}, which lowers {} to level {level}", names.vars(&moved))
            }
        });
        self.cells[var.0] = Cell::Link(ty);
        Ok(())
    }
}

impl Solution for Store {
    fn resolve(&self, ty: &Type, span: Span) -> Result<Type> {
        self.unfold(ty, &mut { SIZE_LIMIT }).ok_or_else(|| too_large(span))
    }

    fn is_captured(&self, var: Var) -> Option<String> {
        let level = self.level_of(var);
        (level <= self.level).then(|| format!("it is at level {level}, so the context can reach it"))
    }
}
