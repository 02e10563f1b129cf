//! Uses of names: from what a path means to an operand, at the type of the use.

use mlcc_frontend::Span;
use mlcc_ir::{Kind, Op, Operand, Shape, Static, StaticId, Tag};
use mlcc_typeck::path::Path;
use mlcc_typeck::predef::Predef;
use mlcc_typeck::tree::{Constant, Namespace};

use super::Instance;
use crate::context::Mono;
use crate::scope::{Entity, Place, ScopeId, Value};
use crate::types::Source;

const MISSING: Place = Place::Operand(Operand::Int(0));

impl<'a> Mono<'a> {
    pub fn value(&mut self, path: &Path, scope: ScopeId) -> Value<'a> {
        let entity = self.resolve(Namespace::Value, path, scope);
        self.expect_value(entity, path)
    }

    pub fn expect_value(&mut self, entity: Option<Entity<'a>>, name: &dyn std::fmt::Display) -> Value<'a> {
        if let Some(Entity::Value(value)) = entity {
            return value;
        }
        self.unsupported(&format!("using `{name}` before its module is initialised"));
        Value::Plain(MISSING)
    }

    pub fn read(&mut self, place: Place) -> Operand {
        match place {
            Place::Operand(operand) => operand,
            Place::Global(global) => self.out.get_global(global),
            Place::Field(block, index, kind) => {
                let block = self.read(self.scopes.place(block));
                self.out.load_varied(block, index, kind)
            }
        }
    }

    /// Puts a value where all the code in a scope can read it.
    pub fn keep(&mut self, value: Operand, name: &str, scope: ScopeId) -> Place {
        if !self.scopes[scope].top || value.var().is_none() {
            return Place::Operand(value);
        }
        let global = self.out.global(self.qualified(name, scope), self.out.kind(value));
        self.out.effect(Op::SetGlobal(global), &[value]);
        Place::Global(global)
    }

    pub fn qualified(&self, name: &str, scope: ScopeId) -> String {
        format!("{}.{name}", self.scopes[scope].module)
    }

    /// `usage` is the type of the use; without it, type variables are `Opaque`.
    pub fn use_value(&mut self, value: Value<'a>, usage: Option<Source>) -> Operand {
        match value {
            Value::Plain(place) => self.read(place),
            Value::This(this, _) => this,
            Value::Relaxed(place) => {
                let value = self.read(place);
                let Some(Source(ty, scope)) = usage else { return value };
                let kind = self.kind_of(ty, scope);
                self.convert(value, kind)
            }
            Value::Shared(place, scheme) => {
                let args = self.type_arguments(scheme.variables, scheme.ty, usage);
                if args.iter().any(|&arg| self.kind(arg).is_raw()) {
                    self.fall_back("a polymorphic value that is built only once is used at a raw kind");
                }
                self.read(place)
            }
            Value::Defined(definition, ident, ty) => match self.instance(definition, ty, usage) {
                Instance::Function(function) => self.out.closure(function),
                Instance::Bindings(scope) => {
                    let value = self.value(&Path::Ident(ident), scope);
                    self.use_value(value, usage)
                }
            },
            Value::External(external) => self.external_closure(external, usage),
            Value::Bundle(place, name, declared) => {
                let bundle = self.read(place);
                self.select(bundle, name, declared, usage)
            }
            Value::Forward(forward) => self.forward_value(forward, usage),
        }
    }

    pub fn constant(&mut self, constant: &Constant) -> Operand {
        let raw = match constant {
            Constant::Int(n) => return Operand::Int(*n),
            Constant::Char(c) => return Operand::Int(i64::from(*c)),
            Constant::String(bytes) => return self.out.string(bytes),
            Constant::Native(n) => {
                return self.out.alloc(Shape::immutable(Tag::Native), &[Operand::Word(*n)]);
            }
            Constant::Float(x) => Operand::Float(x.to_bits()),
            Constant::Int32(n) => Operand::Word(i64::from(*n) << 32),
            Constant::Int64(n) => Operand::Word(*n),
        };
        if self.boxed() { self.out.coerce(raw, Kind::Value) } else { raw }
    }

    /// The object that identifies an exception or another extension constructor.
    pub fn extension(&mut self, path: &Path, scope: ScopeId) -> Operand {
        if Predef::of(path).is_some() {
            return Operand::Static(self.predefined_exception(path.last().as_str()));
        }
        match self.resolve(Namespace::Extension, path, scope) {
            Some(Entity::Extension(place)) => self.read(place),
            entity => {
                self.expect_value(entity, path);
                Operand::Int(0)
            }
        }
    }

    pub fn predefined_exception(&mut self, name: &str) -> StaticId {
        let index = Predef::exceptions().position(|exception| exception.ident().name == name);
        self.static_extension(name, -1 - index.expect("a predefined exception") as i64)
    }

    pub fn static_extension(&mut self, name: &str, id: i64) -> StaticId {
        let name = self.out.string(name.as_bytes());
        self.out.intern(Static::Block(Shape::immutable(Tag::Object), vec![name, Operand::Int(id)]))
    }

    /// A predefined exception with a constant argument.
    pub fn exception_with(&mut self, name: &str, argument: Operand) -> Operand {
        let constructor = Operand::Static(self.predefined_exception(name));
        self.out.alloc(Shape::TUPLE, &[constructor, argument])
    }

    pub fn invalid_argument(&mut self, message: &str) -> Operand {
        let message = self.out.string(message.as_bytes());
        self.exception_with("Invalid_argument", message)
    }

    /// `Match_failure` and its like, which carry a file, a line and a column.
    pub fn located_exception(&mut self, name: &str, span: Span) -> Operand {
        let (file, line, column) = match span.is_none() {
            true => ("_none_", 0, 0),
            false => {
                let position = self.sources.start(span);
                (position.file, position.line, position.column)
            }
        };
        let file = self.out.string(file.as_bytes());
        let place =
            self.out.alloc(Shape::TUPLE, &[file, Operand::Int(line.into()), Operand::Int(column.into())]);
        self.exception_with(name, place)
    }
}
