//! Improves a function's machine code in the ways that Cranelift does not.
//!
//! It drops the frame pointer, sets the frame up only on the paths that need it, rotates and aligns loops,
//! addresses globals directly and picks short encodings. Code that it does not fully understand is left as it
//! is, and the two kinds call each other freely.

mod decode;
mod emit;
mod frame;
mod graph;
mod peephole;

use crate::machine::Code;

pub fn polish(id: mlcc_ir::FuncId, code: &mut Code) {
    let Some(mut graph) = graph::Graph::new(code) else { return };
    let Some(frame) = frame::Frame::extract(&mut graph, code.frame_size) else { return };
    graph.blocks.iter_mut().for_each(|block| peephole::simplify(&mut block.instrs, &mut block.epilogue));
    graph.copy_short_targets();
    frame.insert(&mut graph);
    code.frame_size = frame.size;
    emit::emit(&graph, id, code);
}
