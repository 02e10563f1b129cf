//! The machine: its state, and the loop that executes instructions.

mod control;

use std::cmp::Ordering;
use std::ffi::OsString;
use std::mem;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use mlcc_typeck::primitive::Width;
use smallvec::SmallVec;

use crate::code::{Code, Instruction, Operand, Register, Test};
use crate::module::{self, Module};
use crate::primitive::{self, World};
use crate::value::{Environment, Fields, Outcome, Trap, Value, tag};
use crate::{Stop, compare, number};
use control::{Frame, Handler};

pub static INTERRUPT: AtomicBool = AtomicBool::new(false);

pub struct Machine {
    /// The registers of every frame; the current frame ends where this does.
    stack: Vec<Value>,
    frames: Vec<Frame>,
    handlers: Vec<Handler>,
    /// The address of the next instruction.
    pc: u32,
    /// Where the current frame starts.
    base: usize,
    environment: Rc<Environment>,
    /// Borrowed from the image for the length of a call.
    globals: Vec<Value>,
    world: World,
    /// What forcing a lazy value raises while it is being forced.
    pub lazy_undefined: Value,
}

impl Machine {
    pub fn new(arguments: &[OsString]) -> Machine {
        Machine {
            stack: Vec::new(),
            frames: Vec::new(),
            handlers: Vec::new(),
            pc: Code::HALT,
            base: 0,
            environment: Rc::default(),
            globals: Vec::new(),
            world: World::new(arguments),
            lazy_undefined: Value::UNIT,
        }
    }

    /// Applies a function and runs it to its end.
    pub fn call(
        &mut self,
        code: &Code,
        globals: &mut Vec<Value>,
        function: Value,
        argument: Value,
    ) -> Result<Value, Stop> {
        mem::swap(&mut self.globals, globals);
        INTERRUPT.store(false, std::sync::atomic::Ordering::Relaxed);
        self.start(function, argument);
        let result = loop {
            match self.execute(code) {
                Ok(value) => break Ok(value),
                Err(trap) => {
                    if let Err(stop) = self.recover(code, trap) {
                        break Err(stop);
                    }
                }
            }
        };
        (self.stack, self.frames, self.handlers) = Default::default();
        mem::swap(&mut self.globals, globals);
        result
    }

    #[inline(always)]
    fn get(&self, operand: Operand) -> &Value {
        match operand {
            Operand::Local(register) | Operand::Temporary(register) => {
                &self.stack[self.base + register as usize]
            }
            Operand::Captured(index) => &self.environment.0[index as usize],
            Operand::Global(index) => &self.globals[index as usize],
        }
    }

    #[inline(always)]
    fn fetch(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Temporary(register) => mem::take(&mut self.stack[self.base + register as usize]),
            _ => self.get(operand).copy(),
        }
    }

    fn fetch_all(&mut self, operands: &[Operand]) -> Fields {
        match *operands {
            [a, b] => Fields::from_buf([self.fetch(a), self.fetch(b)]),
            _ => {
                let mut fields = Fields::with_capacity(operands.len());
                fields.extend(operands.iter().map(|&operand| self.fetch(operand)));
                fields
            }
        }
    }

    #[inline(always)]
    fn set(&mut self, register: Register, value: Value) {
        mem::replace(&mut self.stack[self.base + register as usize], value).discard();
    }

    fn execute(&mut self, code: &Code) -> Outcome<Value> {
        use Instruction as I;
        loop {
            let instruction = &code.instructions[self.pc as usize];
            self.pc += 1;
            match *instruction {
                I::Move(to, from) => {
                    let value = self.fetch(from);
                    self.set(to, value);
                }
                I::Field(to, block, index) => self.set(to, self.get(block).field(index as usize)?),
                I::SetField(block, index, value) => {
                    let value = self.fetch(value);
                    self.get(block).set_field(index as usize, value)?;
                }
                I::Block(to, tag, ref fields) => {
                    let block = Value::from_fields(tag, self.fetch_all(fields));
                    self.set(to, block);
                }
                I::Integer(to, op, a, b) => {
                    let (a, b) = (self.get(a).int()?, self.get(b).int()?);
                    self.set(to, Value::Int(number::integer(Width::Int, op, a, b)?));
                }
                I::Float(to, op, a, b) => {
                    self.set(to, Value::Float(number::float(op, self.get(a).float()?, self.get(b).float()?)));
                }
                I::Element(to, array, index, bounds) => {
                    self.set(to, primitive::element(self.get(array), self.get(index), bounds)?);
                }
                I::Closure(to, function, ref captured) => {
                    let environment = Rc::new(Environment(self.fetch_all(captured)));
                    self.set(to, Value::Closure(function, environment));
                }
                I::Sibling(to, function, of) => {
                    let environment = match of.map(|closure| self.get(closure)) {
                        Some(Value::Closure(_, shared)) => shared,
                        _ => &self.environment,
                    };
                    self.set(to, Value::Closure(function, environment.clone()));
                }
                I::Primitive(to, ref primitive, ref operands) => {
                    let result = primitive::apply(&self.world, primitive, &self.arguments(operands))?;
                    self.set(to, result);
                }
                I::JumpUnless(value, ref test, label) => {
                    if !self.passes(self.get(value), test)? {
                        self.pc = code.labels[label as usize];
                    }
                }
                I::Jump(label) => {
                    control::poll()?;
                    self.pc = code.labels[label as usize];
                }
                I::Call(to, function, ref arguments) => self.call_function(code, to, function, arguments)?,
                I::TailCall(function, ref arguments) => self.tail_call(code, function, arguments)?,
                I::Return(result) => {
                    let result = self.fetch(result);
                    self.leave(result);
                }
                I::Halt => return Ok(mem::take(&mut self.stack[0])),
                _ => self.execute_rare(code, instruction)?,
            }
        }
    }

    #[inline(never)]
    fn execute_rare(&mut self, code: &Code, instruction: &Instruction) -> Outcome<()> {
        use Instruction as I;
        match *instruction {
            I::SetGlobal(index, value) => self.globals[index as usize] = self.fetch(value),
            I::ApplyRest => {
                let function = self.stack.pop().unwrap_or_default();
                self.enter(code, function)?;
            }
            I::PushHandler(register, label) => self.push_handler(register, code.labels[label as usize]),
            I::PopHandler => drop(self.handlers.pop()),
            I::Raise(exception) => return Err(Trap::Raise(self.fetch(exception))),
            I::StartForce(to, lazy, done) => self.start_force(to, lazy, code.labels[done as usize])?,
            I::Settle(lazy, tag, content) => {
                self.get(lazy).followed().as_block()?.set(tag, self.get(content).clone());
            }
            I::Patch(placeholder, value) => self.get(placeholder).as_block()?.become_like(self.get(value)),
            I::Module(to, ref components) => {
                let components = components.iter().map(|&(key, value)| (key, self.fetch(value))).collect();
                self.set(to, Module::ready(components));
            }
            I::Component(to, module, key) => self.set(to, module::component(self.get(module), key)?),
            I::PendingModule(to, exception) => self.set(to, Module::pending(self.get(exception).clone())),
            I::PatchModule(pending, module) => module::patch(self.get(pending), self.get(module))?,
            I::Object(to, ref operation, ref operands) => {
                let result = operation.apply(&self.world, &self.arguments(operands))?;
                self.set(to, result);
            }
            _ => unreachable!("`execute` handles the common instructions"),
        }
        Ok(())
    }

    #[inline(always)]
    fn arguments(&self, operands: &[Operand]) -> SmallVec<[&Value; 5]> {
        let mut arguments = SmallVec::new();
        for &operand in operands {
            arguments.push(self.get(operand));
        }
        arguments
    }

    #[inline(always)]
    fn passes(&self, value: &Value, test: &Test) -> Outcome<bool> {
        Ok(match *test {
            Test::True => value.is_true(),
            Test::False => !value.is_true(),
            Test::Int(wanted) => matches!(*value, Value::Int(n) if n == wanted),
            Test::Range(low, high) => (i64::from(low)..=i64::from(high)).contains(&value.int()?),
            Test::Tag(tag) => matches!(value, Value::Block(block) if block.tag.get() == tag),
            Test::Length(length) => value.as_block()?.fields.borrow().len() == length as usize,
            Test::Head(head) => match value {
                Value::Block(block) if block.tag.get() == 0 => value.field(0)?.same(self.get(head)),
                _ => value.same(self.get(head)),
            },
            Test::Compare(comparison, other) => {
                let order: Option<Ordering> = match (value, self.get(other)) {
                    (Value::Int(a), Value::Int(b)) => Some(a.cmp(b)),
                    (a, b) => compare::compare(a, b, false)?,
                };
                compare::holds(comparison, order)
            }
        })
    }

    fn start_force(&mut self, to: Register, lazy: Operand, done: u32) -> Outcome<()> {
        let lazy = self.get(lazy).followed();
        let state = lazy.as_block().ok().map(|block| block.tag.get());
        let result = match state {
            Some(tag::LAZY | tag::FORWARD) => lazy.field(0)?,
            Some(tag::RAISES) => return Err(Trap::Raise(lazy.field(0)?)),
            _ => lazy.clone(),
        };
        if state == Some(tag::LAZY) {
            lazy.as_block()?.set(tag::RAISES, self.lazy_undefined.clone());
        } else {
            self.pc = done;
        }
        self.set(to, result);
        Ok(())
    }
}
