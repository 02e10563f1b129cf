//! Calls, returns and exceptions.

use std::mem;
use std::rc::Rc;
use std::sync::atomic::Ordering;

use mlcc_frontend::Diagnostic;

use super::{INTERRUPT, Machine};
use crate::code::{Code, Operand, Register};
use crate::value::{Environment, Outcome, Trap, Value, predefined, tag};
use crate::{Datum, Stop, module};

/// The most registers on the stack: 1 GiB of them, as OCaml's stack has by default.
const STACK_LIMIT: usize = 60 << 20;

/// A caller, waiting for a result.
#[derive(Clone)]
pub struct Frame {
    pc: u32,
    base: u32,
    result: Register,
    environment: Rc<Environment>,
}

pub struct Handler {
    /// Receives the exception as a frame does a result.
    resume: Frame,
    frames: u32,
    stack: u32,
}

#[inline(always)]
pub fn poll() -> Outcome<()> {
    if INTERRUPT.load(Ordering::Relaxed) { Err(Trap::Interrupt) } else { Ok(()) }
}

impl Machine {
    /// Sets up a call that returns to `Halt`.
    pub(super) fn start(&mut self, function: Value, argument: Value) {
        self.stack = vec![Value::UNIT, argument, function];
        self.frames = vec![Frame { pc: Code::HALT, base: 0, result: 0, environment: Rc::default() }];
        (self.pc, self.base) = (Code::APPLY_REST, 1);
    }

    fn here(&self, pc: u32, result: Register) -> Frame {
        Frame { pc, base: self.base as u32, result, environment: self.environment.clone() }
    }

    #[inline(always)]
    fn shorten_stack(&mut self, length: usize) {
        while self.stack.len() > length {
            self.stack.pop().unwrap_or_default().discard();
        }
    }

    /// Pushes the arguments, and returns where they start.
    #[inline(always)]
    fn push_arguments(&mut self, arguments: &[Operand]) -> usize {
        let top = self.stack.len();
        for &argument in arguments {
            let value = self.fetch(argument);
            self.stack.push(value);
        }
        top
    }

    #[inline(always)]
    pub(super) fn call_function(
        &mut self,
        code: &Code,
        result: Register,
        function: Operand,
        arguments: &[Operand],
    ) -> Outcome<()> {
        if self.stack.len() > STACK_LIMIT {
            return Err(Trap::StackOverflow);
        }
        let function = self.fetch(function);
        let top = self.push_arguments(arguments);
        self.frames.push(self.here(self.pc, result));
        self.base = top;
        self.enter(code, function)
    }

    #[inline(always)]
    pub(super) fn tail_call(&mut self, code: &Code, function: Operand, arguments: &[Operand]) -> Outcome<()> {
        let function = self.fetch(function);
        let top = self.push_arguments(arguments);
        for index in 0..arguments.len() {
            self.stack.swap(self.base + index, top + index);
        }
        self.shorten_stack(self.base + arguments.len());
        self.enter(code, function)
    }

    /// Applies a function to the values of the current frame.
    #[inline(always)]
    pub(super) fn enter(&mut self, code: &Code, function: Value) -> Outcome<()> {
        poll()?;
        match function {
            Value::Closure(id, environment)
                if code.functions[id as usize].arity as usize == self.stack.len() - self.base =>
            {
                let function = code.functions[id as usize];
                self.stack.extend((function.arity..function.registers).map(|_| Value::UNIT));
                (self.pc, self.environment) = (function.entry, environment);
                Ok(())
            }
            _ => self.adapt(code, function),
        }
    }

    /// Deals with too few or too many arguments, or a function that is not a plain closure. Whatever is
    /// left to do is left to `ApplyRest`.
    #[inline(never)]
    fn adapt(&mut self, code: &Code, function: Value) -> Outcome<()> {
        let count = self.stack.len() - self.base;
        let next = match &function {
            Value::Closure(id, _) => {
                let arity = code.functions[*id as usize].arity as usize;
                if count < arity {
                    let fields = std::iter::once(function).chain(self.stack.drain(self.base..));
                    let partial = Value::block(tag::PARTIAL, fields);
                    self.leave(partial);
                    return Ok(());
                }
                // The extra arguments and a place for the result make a frame under the call.
                let extra = count - arity;
                self.stack.push(Value::UNIT);
                self.stack[self.base..].rotate_left(arity);
                self.frames.push(self.here(Code::APPLY_REST, extra as Register));
                self.base += extra + 1;
                function
            }
            Value::Block(block) if block.tag.get() == tag::PARTIAL => {
                let fields = block.fields.borrow();
                self.stack.extend_from_slice(&fields[1..]);
                self.stack[self.base..].rotate_left(count);
                fields[0].clone()
            }
            Value::Block(block) if block.tag.get() == tag::RAISES => {
                return Err(Trap::Raise(function.field(0)?));
            }
            Value::Module(_) => match module::resolved(&function) {
                Value::Module(_) => return Err(Trap::Misuse),
                functor => functor,
            },
            _ => return Err(Trap::Misuse),
        };
        self.stack.push(next);
        self.pc = Code::APPLY_REST;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, result: Value) {
        self.shorten_stack(self.base);
        let caller = self.frames.pop().expect("the frame of `Halt` never returns");
        self.resume(caller, result);
    }

    #[inline(always)]
    fn resume(&mut self, frame: Frame, value: Value) {
        (self.pc, self.base, self.environment) = (frame.pc, frame.base as usize, frame.environment);
        self.set(frame.result, value);
    }

    pub(super) fn push_handler(&mut self, register: Register, pc: u32) {
        let (frames, stack) = (self.frames.len() as u32, self.stack.len() as u32);
        self.handlers.push(Handler { resume: self.here(pc, register), frames, stack });
    }

    /// Passes control to the innermost handler, if the trap is an exception and there is one.
    pub(super) fn recover(&mut self, code: &Code, trap: Trap) -> Result<(), Stop> {
        let constructor = |name| self.globals[predefined(name).unwrap_or_default() as usize].clone();
        let invalid =
            |text: &str| Value::block(0, [constructor("Invalid_argument"), Value::string(text.as_bytes())]);
        let exception = match trap {
            Trap::Raise(exception) => exception,
            Trap::OutOfBounds => invalid("index out of bounds"),
            Trap::ComparedFunction => invalid("compare: functional value"),
            Trap::DivisionByZero => constructor("Division_by_zero"),
            Trap::StackOverflow => constructor("Stack_overflow"),
            Trap::OutOfMemory => constructor("Out_of_memory"),
            Trap::Interrupt => return Err(Stop::Interrupted),
            Trap::Unsupported(what) => return Err(self.error(code, &what)),
            Trap::Misuse => {
                return Err(self.error(code, "an unsafe operation on a value of another shape or size"));
            }
        };
        let Some(handler) = self.handlers.pop() else { return Err(Stop::Exception(Datum(exception))) };
        self.frames.truncate(handler.frames as usize);
        self.stack.truncate(handler.stack as usize);
        self.resume(handler.resume, exception);
        Ok(())
    }

    /// An error at the innermost place outside the library.
    fn error(&mut self, code: &Code, what: &str) -> Stop {
        let frames = mem::take(&mut self.frames);
        let addresses = std::iter::once(self.pc).chain(frames.iter().rev().map(|frame| frame.pc));
        let mut spans = addresses.map(|pc| code.spans[pc.saturating_sub(1) as usize]);
        let span = spans.find(|span| !span.is_none()).unwrap_or_default();
        Stop::Error(
            Diagnostic::error(span, format!("{what} is not supported")).with_label("reached from here"),
        )
    }
}
