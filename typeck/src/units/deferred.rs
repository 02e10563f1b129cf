//! Checks the library's functions only when a program needs them.
//!
//! A program uses a few functions of each library unit that it names. In a unit with an interface, a
//! top-level function is therefore set aside with its environment, and checked when another definition
//! of the unit looks it up or some unit looks up the interface's value of that name.

use std::rc::Rc;

use mlcc_frontend::{Symbol, ast};
use rustc_hash::FxHashMap;

use super::Units;
use crate::checker::Checker;
use crate::env::Env;
use crate::path::Ident;
use crate::signature::Value;
use crate::tree::{Item, ItemKind};
use crate::types::Level;
use crate::warnings::Warnings;

struct Definition {
    unit: usize,
    source: Rc<ast::Structure>,
    position: usize,
    env: Env,
    level: Level,
    /// Present once it is checked.
    values: Option<Vec<(Ident, Value)>>,
}

#[derive(Default)]
pub(crate) struct Deferred {
    definitions: Vec<Definition>,
    /// The last definition of each name in each unit.
    exported: FxHashMap<(usize, Symbol), usize>,
    /// What has been asked of each unit and not yet checked: one value, or all.
    demands: Vec<(usize, Option<Symbol>)>,
    /// The implementation being read, for each unit that defers.
    sources: FxHashMap<usize, Rc<ast::Structure>>,
    /// The checked items that their units' structures still lack.
    items: Vec<(usize, Item)>,
}

/// The name that a binding gives to a function, if evaluating it does nothing else.
fn function_name(binding: &ast::ValueBinding) -> Option<Symbol> {
    use ast::ExprKind::{Function, Ident, NewType};
    match (&binding.pattern.kind, &binding.expr.kind) {
        (ast::PatternKind::Var(name), Function(_) | Ident(_) | NewType(..)) => Some(name.value),
        _ => None,
    }
}

impl Units {
    /// Records the use of one value of a unit, or of the unit as a whole.
    pub fn demand(&mut self, unit: Option<Ident>, name: Option<Symbol>) {
        if let (Some(deferred), Some(&index)) =
            (&mut self.deferred, unit.and_then(|unit| self.by_ident.get(&unit)))
            && self.all[index].info.library
        {
            deferred.demands.push((index, name));
        }
    }

    pub(super) fn allow_deferring(&mut self, index: usize, source: &Rc<ast::Structure>) {
        if let Some(deferred) = self.deferred.as_mut().filter(|_| self.all[index].info.library) {
            deferred.sources.insert(index, source.clone());
        }
    }

    pub(super) fn is_deferred(&self, index: usize, name: Symbol) -> bool {
        self.deferred.as_ref().is_some_and(|deferred| deferred.exported.contains_key(&(index, name)))
    }

    /// Puts the functions that were needed back in their places.
    pub(super) fn merge_deferred(&mut self) {
        let Some(deferred) = self.deferred.take() else { return };
        for (index, item) in deferred.items {
            self.all[index].structure.get_or_insert_default().items.push(item);
        }
        for &index in deferred.sources.keys() {
            self.all[index]
                .structure
                .iter_mut()
                .for_each(|own| own.items.sort_by_key(|item| item.span.start));
        }
    }
}

impl Checker {
    /// Sets an item aside if it is at `position` at the top of a unit that defers, and defines only functions.
    pub(crate) fn defer(&mut self, item: &ast::StructureItem, position: usize) -> bool {
        let (Some(deferred), Some(&unit)) = (&mut self.units.deferred, self.units.stack.last()) else {
            return false;
        };
        let is_top =
            |source: &&Rc<ast::Structure>| source.get(position).is_some_and(|top| std::ptr::eq(top, item));
        let (Some(source), ast::StructureItemKind::Value { bindings, .. }) =
            (deferred.sources.get(&unit).filter(is_top), &item.kind)
        else {
            return false;
        };
        let Some(names) = bindings.iter().map(function_name).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let (number, source) = (deferred.definitions.len(), source.clone());
        deferred.definitions.push(Definition {
            unit,
            source,
            position,
            env: self.env.clone(),
            level: self.level,
            values: None,
        });
        for name in names {
            deferred.exported.insert((unit, name), number);
            self.env.add_deferred(name, number);
        }
        true
    }

    /// A value of a deferred definition, which is checked if it was not yet.
    pub(crate) fn deferred_value(&mut self, number: usize, name: Symbol) -> Option<(Ident, Value)> {
        if self.units.deferred.as_ref()?.definitions[number].values.is_none() {
            self.check_definition(number)?;
        }
        let values = self.units.deferred.as_ref()?.definitions[number].values.as_ref()?;
        values.iter().find(|(ident, _)| ident.name == name).cloned()
    }

    fn check_definition(&mut self, number: usize) -> Option<()> {
        let Definition { unit, ref source, position, ref env, level, .. } =
            self.units.deferred.as_ref()?.definitions[number];
        let (source, env) = (source.clone(), env.clone());
        let ast::StructureItem { kind: ast::StructureItemKind::Value { recursive, bindings }, span } =
            &source[position]
        else {
            return None;
        };
        let (bindings, values) = self.switch_to(unit, &env, |c| {
            (c.level, c.warnings) = (level, Warnings::NONE);
            let checked = c.top_bindings(*recursive, bindings);
            c.finish_unit();
            checked
        });
        let deferred = self.units.deferred.as_mut()?;
        deferred.items.push((unit, Item { kind: ItemKind::Let(bindings), span: *span }));
        deferred.definitions[number].values = Some(values);
        Some(())
    }

    /// Checks what one demand asks for, once its unit's implementation is read. Absent if there is none.
    pub(super) fn meet_demand(&mut self) -> Option<()> {
        let deferred = self.units.deferred.as_mut()?;
        let wanted: Vec<_> = match deferred.demands.pop()? {
            (unit, Some(name)) => {
                deferred.exported.get(&(unit, name)).map(|&number| (number, name)).into_iter().collect()
            }
            (unit, None) => {
                let own = deferred.exported.iter().filter(|(key, _)| key.0 == unit);
                own.map(|(&(_, name), &number)| (number, name)).collect()
            }
        };
        for (number, name) in wanted {
            self.deferred_value(number, name);
        }
        Some(())
    }
}
