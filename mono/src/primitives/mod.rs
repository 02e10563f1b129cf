//! The meaning of each primitive, at the types of its use.

mod cast;
mod compare;
mod hash;
mod lazy;
mod memory;
mod numeric;

use mlcc_ir::{Arith, Kind, Op, Operand, Service, Shape, Tag, Test, Unary};
use mlcc_typeck::primitive::Primitive;
use rustc_hash::FxHashMap;

use crate::context::Mono;
use crate::emit::{Dest, Known};
use crate::types::{DataId, Ty};
pub use lazy::is_suspended;

/// A value with its type.
type Typed = (Operand, Ty);

/// The functions that the compiler has written, and what it has seen of casts.
#[derive(Default)]
pub struct Generated {
    comparers: FxHashMap<(Ty, compare::Mode), Known>,
    comparers_of: FxHashMap<DataId, usize>,
    hashers: FxHashMap<(Ty, i64, i64), Option<Known>>,
    forcers: FxHashMap<Kind, Known>,
    casts: cast::Casts,
}

impl Mono<'_> {
    pub fn primitive(
        &mut self,
        primitive: &Primitive,
        args: &[Typed],
        result: Ty,
        dest: Option<Dest>,
    ) -> Operand {
        let kind = self.kind(result);
        let value = match (primitive, args) {
            (Primitive::Apply, &[(function, _), (argument, _)])
            | (Primitive::RevApply, &[(argument, _), (function, _)]) => {
                return self.out.apply(function, &[argument], kind, dest);
            }
            (Primitive::Unsupported(what), _) => {
                self.unsupported(what);
                Operand::Int(0)
            }
            _ if primitive.arity() != Some(args.len()) => {
                self.unsupported("a primitive that is declared with the wrong number of arguments");
                Operand::Int(0)
            }
            _ => self.operation(primitive, args, result),
        };
        let value = self.out.coerce(value, kind);
        self.out.deliver(value, dest)
    }

    fn operation(&mut self, primitive: &Primitive, args: &[Typed], result: Ty) -> Operand {
        use Primitive as P;
        let (first, last, kind) = (args[0].0, args[args.len() - 1].0, self.kind(result));
        match *primitive {
            P::Identity => self.convert(first, kind),
            P::Ignore => Operand::Int(0),
            P::Opaque => self.out.emit(Op::Opaque, &[first], self.kind(args[0].1)),
            P::Raise => {
                self.out.raise(first);
                Operand::Int(0)
            }
            P::And => self.int(Arith::And, first, last),
            P::Or => self.int(Arith::Or, first, last),
            P::Not => self.out.test(Test::Equal, first, Operand::Int(0)),
            P::Field(index) => {
                let tuple = matches!(self.tys.get(args[0].1), crate::types::TyKind::Tuple(_));
                self.out.emit(Op::Load { index, mutable: !tuple, varied: false }, &[first], kind)
            }
            P::MakeRef => self.out.alloc(Shape::mutable(Tag::Data(0)), &[first]),
            P::SetRef => self.out.store(first, 0, last),
            P::OffsetRef(step) => {
                let old = self.out.load_mutable(first, 0, Kind::Int);
                let new = self.int(Arith::Add, old, Operand::Int(step));
                self.out.store(first, 0, new)
            }
            P::Same => self.same(Test::Equal, args[0], last),
            P::NotSame => self.same(Test::NotEqual, args[0], last),
            P::Test(comparison) => self.comparison(comparison, args[0].1, first, last),
            P::Compare => self.total_order(args[0].1, first, last),
            P::Hash => self.hash(first, args[1].0, args[2].0, args[3]),
            P::Integer(width, op) => self.integer(width, op, first, last),
            P::Convert(from, to) => {
                let word = self.word_of(from, first);
                self.of_word(to, word)
            }
            P::Float(op) => self.float(op, first, last),
            P::FloatOfInteger(_) | P::IntegerOfFloat(_) | P::BitsOfFloat(_) | P::FloatOfBits(_) => {
                self.float_conversion(primitive, first)
            }
            P::LazyForce => self.force(first, kind),
            P::LazyOfValue => self.forced_already(first),
            P::LazyIsValue => self.is_forced(first),
            P::IsInt if self.out.kind(first).is_raw() => Operand::Int(0),
            P::IsInt => self.out.emit(Op::IsInt, &[first], Kind::Int),
            P::ObjTag => self.service(Service::ObjTag, args, Kind::Int),
            P::ObjSize => self.service(Service::ObjSize, args, Kind::Int),
            P::ObjField => self.service(Service::ObjField, args, Kind::Value),
            P::ObjSetField => self.service(Service::ObjSetField, args, Kind::Int),
            P::ObjDup => self.service(Service::ObjDup, args, Kind::Value),
            P::ObjBlock => self.service(Service::ObjBlock, args, Kind::Value),
            P::FreshId => self.service(Service::FreshId, &[], Kind::Int),
            P::CanAllocate => self.service(Service::CanAllocate, args, Kind::Int),
            P::Collect => self.service(Service::Collect, args, Kind::Int),
            P::GcCounter => self.service(Service::GcCounter, args, Kind::Int),
            P::Argv => self.service(Service::Argv, &[], Kind::Int),
            P::C(ref function) => self.c_call(function, args),
            _ => self.memory(primitive, args, result),
        }
    }

    fn service(&mut self, service: Service, args: &[Typed], kind: Kind) -> Operand {
        let args: Vec<Operand> = args.iter().map(|&(arg, _)| self.out.coerce(arg, Kind::Value)).collect();
        self.out.emit(Op::Runtime(service), &args, kind)
    }

    /// Unboxed numbers have no address: they are the same if their bits are.
    fn same(&mut self, test: Test, (a, ty): Typed, b: Operand) -> Operand {
        let kind = self.kind(ty);
        let [a, b] = [a, b].map(|operand| match (self.out.coerce(operand, kind), kind) {
            (float, Kind::Float) => self.unary(Unary::BitsOfFloat, float, Kind::Word),
            (other, _) => other,
        });
        self.out.test(test, a, b)
    }
}
