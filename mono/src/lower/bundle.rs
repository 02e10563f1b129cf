//! Polymorphic record fields and package members.
//!
//! Such a value is a bundle: a block with one instance for each combination of kinds at which the program
//! uses any field of that name. Where there is only one, the instance stands for the block.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_ir::{Exit, Kind, Op, Operand, Shape};
use mlcc_typeck::tree::Stored;
use rustc_hash::FxHashMap;

use super::Scheme;
use super::effects::{has_identity, is_simple_value};
use crate::context::Mono;
use crate::emit::{Cursor, Hole};
use crate::scope::{Place, ScopeId, Value};
use crate::types::{Head, Meaning, Source, Ty};

/// How many combinations a name may have before the whole program is boxed instead.
const MAX_COMBINATIONS: usize = 32;

/// Emits the instance whose type is given.
type Maker<'a> = Rc<dyn Fn(&mut Mono<'a>, Source) -> Operand + 'a>;

/// A place that makes a bundle.
struct Site<'a> {
    declared: Source,
    maker: Maker<'a>,
    hole: Hole,
    /// The block whose last instruction allocates the bundle.
    end: Cursor,
    bundle: Operand,
    instances: Vec<Operand>,
}

/// The fields that have one name and one number of variables.
#[derive(Default)]
struct Family<'a> {
    combinations: Vec<Vec<Kind>>,
    sites: Vec<Site<'a>>,
    /// Each load of an instance, with its bundle.
    loads: Vec<(Operand, Operand)>,
}

#[derive(Default)]
pub struct Bundles<'a> {
    families: Vec<Family<'a>>,
    index: FxHashMap<(Symbol, usize), usize>,
}

impl<'a> Mono<'a> {
    fn family(&mut self, name: Symbol, declared: Source) -> usize {
        let (body, variables) = self.quantified(declared.0, true);
        self.note_spelling(name, &[body], &variables, declared.1);
        let key = (name, if self.boxed() { 0 } else { variables.len() });
        let families = &mut self.bundles.families;
        *self.bundles.index.entry(key).or_insert_with(|| {
            families.push(Family::default());
            families.len() - 1
        })
    }

    pub(super) fn bundle_of(
        &mut self,
        name: Symbol,
        declared: Source,
        stored: &'a Stored,
        scope: ScopeId,
    ) -> Operand {
        let Stored { expr, generality } = stored;
        if self.arrow(declared).is_none() {
            // A comparison of the record may be all that reads the field.
            self.require_instance(name, declared);
        }
        if generality.expansive {
            let value = self.typed_expr(expr, scope);
            return self.bundle(name, declared, Rc::new(move |_, _| value));
        }
        if has_identity(expr) {
            let (value, ty) = (self.typed_expr(expr, scope), Source(expr.ty, scope));
            let shared =
                Value::Shared(Place::Operand(value), Scheme { variables: &generality.variables, ty });
            return self.bundle(
                name,
                declared,
                Rc::new(move |mono, usage| mono.use_value(shared, Some(usage))),
            );
        }
        let instance = move |mono: &mut Mono<'a>, usage: Option<Source>| {
            let args = mono.type_arguments(&generality.variables, Source(expr.ty, scope), usage);
            let scope = mono.instance_scope(scope, &generality.variables, &args);
            mono.typed_expr(expr, scope)
        };
        if !is_simple_value(expr) {
            self.share_effects(expr, scope);
            instance(self, None);
        }
        self.bundle(name, declared, Rc::new(move |mono, usage| instance(mono, Some(usage))))
    }

    /// Makes sure of the instance at which every variable is of kind `Value`.
    pub fn require_instance(&mut self, name: Symbol, declared: Source) {
        let family = self.family(name, declared);
        let count = if self.boxed() { 0 } else { self.quantified(declared.0, true).1.len() };
        self.combination(family, vec![Kind::Value; count]);
    }

    /// For code that cannot know a bundle for one of this name: in a boxed program it is just its instance.
    pub fn keep_bare(&mut self, name: Symbol, declared: Source, reason: &'static str) {
        self.fall_back(reason);
        let family = self.family(name, declared);
        self.combination(family, Vec::new());
    }

    pub fn bundle(&mut self, name: Symbol, declared: Source, maker: Maker<'a>) -> Operand {
        let family = self.family(name, declared);
        if self.program.coerced_members.contains(&name) {
            self.keep_bare(name, declared, "a first-class module is coerced to a less general type");
        }
        let hole = self.out.hole();
        let bundle = self.out.emit(Op::Alloc(Shape::TUPLE), &[], Kind::Value);
        let end = self.out.at;
        self.out.hole();
        if bundle.var().is_some() {
            let sites = &mut self.bundles.families[family].sites;
            sites.push(Site { declared, maker, hole, end, bundle, instances: Vec::new() });
            let site = sites.len() - 1;
            self.later(move |mono| mono.fill_bundle(family, site));
        }
        bundle
    }

    /// Adds the instances that a site lacks.
    fn fill_bundle(&mut self, family: usize, site: usize) {
        loop {
            let Family { combinations, sites, .. } = &self.bundles.families[family];
            let Site { declared, maker, hole, instances, .. } = &sites[site];
            let Some(kinds) = combinations.get(instances.len()) else { return };
            let args: Vec<Ty> = kinds.iter().map(|&kind| Ty::of_kind(kind)).collect();
            let (Source(declared, scope), maker, hole) = (*declared, maker.clone(), *hole);
            let (body, variables) = self.quantified(declared, true);
            let scope = self.instance_scope(scope, &variables, &args);
            if let Head::Free(_) = self.head(Meaning::Source(Source(body, scope))) {
                self.fall_back("a polymorphic field's type is a parameter of its record");
            }
            let rest = self.out.open(hole);
            let instance = maker(self, Source(body, scope));
            let kind = self.kind_of(body, scope);
            let instance = self.convert(instance, kind);
            self.out.close(rest);
            let site = &mut self.bundles.families[family].sites[site];
            site.hole = rest;
            site.instances.push(instance);
        }
    }

    /// The instance in a bundle for a use.
    pub fn select(
        &mut self,
        bundle: Operand,
        name: Symbol,
        declared: Source,
        usage: Option<Source>,
    ) -> Operand {
        let id = self.family(name, declared);
        let (body, variables) = self.quantified(declared.0, true);
        let args = self.type_arguments(&variables, Source(body, declared.1), usage);
        let kinds: Vec<Kind> = args.iter().map(|&arg| self.kind(arg).layout()).collect();
        let index = self.combination(id, if self.boxed() { Vec::new() } else { kinds });
        let kind = usage.map_or(Kind::Value, |Source(ty, scope)| self.kind_of(ty, scope));
        let instance = self.out.load(bundle, index as u32, kind);
        self.bundles.families[id].loads.push((instance, bundle));
        instance
    }

    /// The place of a combination in a family's bundles. In a boxed program the only one is empty.
    fn combination(&mut self, id: usize, kinds: Vec<Kind>) -> usize {
        let family = &mut self.bundles.families[id];
        let index = family.combinations.iter().position(|known| *known == kinds);
        let (index, new) = (index.unwrap_or(family.combinations.len()), index.is_none());
        if new {
            family.combinations.push(kinds);
            for site in 0..family.sites.len() {
                self.later(move |mono| mono.fill_bundle(id, site));
            }
            if index >= MAX_COMBINATIONS {
                self.fall_back("a polymorphic field is used at too many combinations of kinds");
            }
        }
        index
    }

    /// A function that nothing reads is not compiled, but a comparison must still find a function there.
    pub fn stub_unread_bundles(&mut self) {
        for family in 0..self.bundles.families.len() {
            let Family { combinations, sites, .. } = &self.bundles.families[family];
            if !combinations.is_empty() {
                continue;
            }
            for site in 0..sites.len() {
                self.out.visit(self.bundles.families[family].sites[site].hole);
                let stub =
                    self.lambda(&[Kind::Value], Kind::Value, |mono, _| mono.out.exit(Exit::Unreachable));
                self.bundles.families[family].sites[site].instances.push(stub);
            }
        }
    }

    /// Gives each bundle its instances, now that all are known.
    pub fn close_bundles(&mut self) {
        for family in std::mem::take(&mut self.bundles.families) {
            let instances = family.sites.iter().flat_map(|site| &site.instances);
            let mut all = instances.chain(family.loads.iter().map(|(instance, _)| instance));
            let bare =
                family.combinations.len() <= 1 && !all.any(|&instance| self.out.kind(instance).is_raw());
            for site in family.sites {
                if let (true, Some(var)) = (bare, site.bundle.var()) {
                    self.out.replace(var, site.instances.first().copied().unwrap_or(Operand::Int(0)));
                } else if let Some(block) = site.end.block
                    && let Some(alloc) = self.out.function(site.end.function).blocks[block].instrs.last_mut()
                {
                    alloc.args = site.instances.into();
                }
            }
            for (instance, bundle) in family.loads {
                if let (true, Some(var)) = (bare, instance.var()) {
                    self.out.replace(var, bundle);
                }
            }
        }
    }
}
