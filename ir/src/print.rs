//! The text of a program, for people to read.

use std::fmt::{self, Display, Formatter};

use crate::{
    Block, Callee, Edge, Exit, Function, Instr, Kind, Op, Operand, Program, Shape, Static, Tag, Var,
};

/// The items with commas between them.
struct List<I>(I);

impl<I: Iterator<Item: Display> + Clone> Display for List<I> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        for (index, item) in self.0.clone().enumerate() {
            write!(out, "{}{item}", if index == 0 { "" } else { ", " })?;
        }
        Ok(())
    }
}

impl Display for Kind {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(match self {
            Kind::Int => "int",
            Kind::Value => "value",
            Kind::Float => "float",
            Kind::Word => "word",
        })
    }
}

impl Display for Operand {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match *self {
            Operand::Var(var) => write!(out, "{var}"),
            Operand::Int(int) => write!(out, "{int}"),
            Operand::Word(word) => write!(out, "{word}L"),
            Operand::Float(bits) => write!(out, "{:?}", f64::from_bits(bits)),
            Operand::Static(id) => write!(out, "{id}"),
        }
    }
}

impl Display for Shape {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.tag {
            Tag::Data(tag) => write!(out, "{tag}")?,
            tag => write!(out, "{tag:?}")?,
        }
        if self.packing != 0 {
            write!(out, "/{}", self.packing)?;
        }
        out.write_str(if self.mutable { ".mut" } else { "" })
    }
}

impl Display for Op {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match *self {
            Op::Int(arith) => write!(out, "Int.{arith:?}"),
            Op::Word(arith) => write!(out, "Word.{arith:?}"),
            Op::Float(arith) => write!(out, "Float.{arith:?}"),
            Op::IntTest(test) => write!(out, "Int.{test:?}"),
            Op::WordTest(test) => write!(out, "Word.{test:?}"),
            Op::FloatTest(test) => write!(out, "Float.{test:?}"),
            Op::Unary(unary) => write!(out, "{unary:?}"),
            Op::Alloc(shape) => write!(out, "Alloc.{shape}"),
            Op::Load { index, mutable, varied } => {
                write!(
                    out,
                    "Load.{index}{}{}",
                    if mutable { ".mut" } else { "" },
                    if varied { ".varied" } else { "" }
                )
            }
            Op::Store { index } => write!(out, "Store.{index}"),
            Op::Capture { function, index } => write!(out, "Capture({function}).{index}"),
            Op::Patch { fields } => write!(out, "Patch.{fields}"),
            Op::BytesGet { bits } => write!(out, "BytesGet.{bits}"),
            Op::BytesSet { bits } => write!(out, "BytesSet.{bits}"),
            Op::Peek { bits } => write!(out, "Peek.{bits}"),
            Op::Poke { bits } => write!(out, "Poke.{bits}"),
            op => write!(out, "{op:?}"),
        }
    }
}

impl Display for Edge {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}", self.block)?;
        if self.args.is_empty() { Ok(()) } else { write!(out, "({})", List(self.args.iter())) }
    }
}

impl Display for Exit {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Exit::Jump(edge) => write!(out, "jump {edge}"),
            Exit::Branch { test, yes, no } => write!(out, "if {test} then {yes} else {no}"),
            Exit::Switch { on, cases, default } => {
                write!(out, "switch {on}")?;
                cases.iter().try_for_each(|(case, edge)| write!(out, " | {case} -> {edge}"))?;
                write!(out, " | _ -> {default}")
            }
            Exit::Call(call) => {
                out.write_str(if call.next.is_none() { "tail " } else { "" })?;
                match call.callee {
                    Callee::Direct(function) => write!(out, "call {function}")?,
                    Callee::Closure(closure) => write!(out, "apply {closure}")?,
                }
                write!(out, "({})", List(call.args.iter()))?;
                call.next.iter().try_for_each(|edge| write!(out, " -> {edge}"))?;
                call.handler.iter().try_for_each(|edge| write!(out, " catch {edge}"))
            }
            Exit::Return(results) => write!(out, "return {}", List(results.iter())),
            Exit::Raise(exception) => write!(out, "raise {exception}"),
            Exit::Unreachable => out.write_str("unreachable"),
        }
    }
}

impl Function {
    fn declare(&self, var: Var) -> String {
        format!("{var}: {}", self.vars[var])
    }

    fn print_block(&self, block: &Block, out: &mut Formatter) -> fmt::Result {
        if !block.params.is_empty() {
            write!(out, "({})", List(block.params.iter().map(|&var| self.declare(var))))?;
        }
        writeln!(out, ":")?;
        for Instr { result, op, args, .. } in &block.instrs {
            let result = result.map_or(String::new(), |var| self.declare(var) + " = ");
            writeln!(out, "    {result}{op}{}{}", if args.is_empty() { "" } else { " " }, List(args.iter()))?;
        }
        writeln!(out, "    {}", block.exit)
    }
}

/// Only the reachable blocks are shown.
impl Display for Function {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let closure = if self.takes_closure { " with closure" } else { "" };
        let once = if self.runs_once { " once" } else { "" };
        writeln!(out, "{:?} -> ({}){closure}{once}", self.name, List(self.results.iter()))?;
        if self.blocks.is_empty() {
            return Ok(());
        }
        crate::reverse_postorder(self).into_iter().try_for_each(|id| {
            write!(out, "  {id}")?;
            self.print_block(&self.blocks[id], out)
        })
    }
}

impl Display for Static {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Static::Bytes(bytes) => write!(out, "\"{}\"", bytes.escape_ascii()),
            Static::Block(shape, fields) => write!(out, "block.{shape} [{}]", List(fields.iter())),
            Static::Array(kind, elements) => write!(out, "array.{kind} [{}]", List(elements.iter())),
            Static::Closure(function, captures) => {
                write!(out, "closure {function} [{}]", List(captures.iter()))
            }
        }
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        writeln!(out, "entry {}", self.entry)?;
        self.statics.iter().try_for_each(|(id, data)| writeln!(out, "static {id} = {data}"))?;
        for (id, global) in &self.globals {
            writeln!(out, "global {id} {:?}: {}", global.name, global.kind)?;
        }
        for (id, foreign) in &self.foreigns {
            writeln!(out, "foreign {id} {:?}: {:?} -> {:?}", foreign.symbol, foreign.params, foreign.result)?;
        }
        self.functions.iter().try_for_each(|(id, function)| write!(out, "\nfunction {id} {function}"))
    }
}
