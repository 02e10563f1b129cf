//! The order in which units are initialised.

use std::cmp::Reverse;
use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span};

use super::{Interface, Units};
use crate::checker::Checked;
use crate::path::Ident;
use crate::session::Linking;
use crate::tree;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    New,
    Entered,
    Placed,
}

struct Sort {
    marks: Vec<Mark>,
    route: Vec<usize>,
    order: Vec<usize>,
}

impl Sort {
    /// Places a unit after those that it uses. An error is a cycle.
    fn visit(&mut self, units: &Units, index: usize) -> Result<(), Vec<usize>> {
        match self.marks[index] {
            Mark::Placed => return Ok(()),
            Mark::Entered => {
                return Err(self.route.iter().copied().skip_while(|&other| other != index).collect());
            }
            Mark::New => self.marks[index] = Mark::Entered,
        }
        self.route.push(index);
        let mut uses: Vec<usize> = units.all[index].uses.iter().map(|&(used, _)| used).collect();
        if units.all[index].info.linking != Linking::Plain {
            uses.sort_by_key(|&used| units.all[used].info.name.as_str());
        }
        uses.into_iter().try_for_each(|used| self.visit(units, used))?;
        self.route.pop();
        self.marks[index] = Mark::Placed;
        self.order.push(index);
        Ok(())
    }
}

impl Units {
    pub(super) fn cycle_error(&self, cycle: &[usize]) -> Diagnostic {
        let files: Vec<_> =
            cycle.iter().chain(cycle.first()).map(|&i| self.all[i].info.file.as_str()).collect();
        Diagnostic::error(Span::NONE, format!("these files depend on each other: {}", files.join(" -> ")))
    }

    /// The first error that kept a unit from being checked.
    pub fn failure(&self) -> Option<Diagnostic> {
        self.all.iter().find_map(|unit| match &unit.interface {
            Interface::Failed(error) => Some(error.clone()),
            _ => None,
        })
    }

    /// Lets the units that failed be read again.
    pub fn forget_failures(&mut self) {
        for unit in self.all.iter_mut().filter(|unit| matches!(unit.interface, Interface::Failed(_))) {
            unit.interface = Interface::Unread;
        }
    }

    /// Appends the units checked since the last time to `linked`: the libraries, then each root after what it uses.
    pub fn link(&mut self, roots: &[Ident]) -> Checked<()> {
        self.merge_deferred();
        let mut starts: Vec<_> =
            (0..self.all.len()).filter(|&index| self.all[index].structure.is_some()).collect();
        starts.sort_by_key(|&index| {
            (roots.iter().position(|&root| root == self.all[index].ident).unwrap_or(usize::MAX), index)
        });
        starts.sort_by_key(|&index| {
            let info = &self.all[index].info;
            let member = matches!(info.linking, Linking::Archived(_))
                .then(|| (info.linking, Reverse(info.name.as_str())));
            (!info.library, member.is_none(), member)
        });
        let order = loop {
            let marks =
                self.all.iter().map(|unit| if unit.linked { Mark::Placed } else { Mark::New }).collect();
            let mut sort = Sort { marks, route: Vec::new(), order: Vec::new() };
            match starts.iter().try_for_each(|&index| sort.visit(self, index)) {
                Ok(()) => break sort.order,
                Err(cycle) => self.break_cycle(&cycle)?,
            }
        };
        for index in order {
            let unit = &mut self.all[index];
            if let Some(structure) = unit.structure.take() {
                unit.linked = true;
                self.linked.push(Rc::new(tree::Unit {
                    ident: unit.ident,
                    library: unit.info.library,
                    structure,
                }));
            }
        }
        Ok(())
    }

    /// Units with interfaces may name each other's types, as long as their values have an order.
    fn break_cycle(&mut self, cycle: &[usize]) -> Checked<()> {
        for (&user, &used) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            if let Some(position) = self.all[user].uses.iter().position(|&edge| edge == (used, false)) {
                self.all[user].uses.remove(position);
                return Ok(());
            }
        }
        let mut error = self.cycle_error(cycle);
        if let Interface::Ready(entry, _) = &self.all[cycle[0]].interface {
            error.span = entry.span;
        }
        Err(error)
    }
}
