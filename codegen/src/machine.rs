//! Turns every function into machine code, in parallel. No function depends on another's code, so the
//! output is the same whatever the schedule.

use std::cell::RefCell;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{ExternalName, LibCall, UserStackMap, types};
use cranelift_codegen::isa::unwind::{UnwindInfo, systemv};
use cranelift_codegen::{Context, FinalizedRelocTarget, binemit};
use mlcc_ir::{FuncId, Location};
use rayon::prelude::*;

use crate::Error;
use crate::data::Sites;
use crate::lower::{Symbol, lower};
use crate::plan::Plan;
use crate::target::Target;

pub struct Relocation {
    pub offset: u32,
    pub kind: binemit::Reloc,
    pub target: Symbol,
    pub addend: i64,
}

#[derive(Default)]
pub struct Code {
    pub bytes: Vec<u8>,
    pub relocations: Vec<Relocation>,
    /// The frame maps, in the runtime's format.
    pub frames: Sites,
    /// The rest is for `-g`: where each run of code from one line starts.
    pub lines: Vec<(u32, Location)>,
    pub return_addresses: Vec<u32>,
    pub unwind: Option<systemv::UnwindInfo>,
}

/// In the order of [`Plan::function_ids`].
pub fn compile(plan: &Plan, target: &Target) -> Result<Vec<Code>, Error> {
    thread_local!(static CONTEXT: RefCell<Context> = RefCell::new(Context::new()));
    let ids: Vec<FuncId> = plan.function_ids().collect();
    let compile = |&id| CONTEXT.with_borrow_mut(|context| compile_function(plan, target, id, context));
    ids.par_iter().with_max_len(1).map(compile).collect()
}

fn compile_function(plan: &Plan, target: &Target, id: FuncId, context: &mut Context) -> Result<Code, Error> {
    context.clear();
    let lowered = lower(plan, id, &mut context.func);
    let failure =
        |error: &dyn std::fmt::Debug| Error::internal(format!("in {}: {error:?}", plan.function(id).name));
    context.compile(&*target.isa, &mut ControlPlane::default()).map_err(|error| failure(&error.inner))?;
    let compiled = context.compiled_code().expect("the function has been compiled");
    let buffer = &compiled.buffer;
    let mut code = Code { bytes: buffer.data().to_vec(), ..Code::default() };
    for relocation in buffer.relocs() {
        let target = match &relocation.target {
            FinalizedRelocTarget::ExternalName(ExternalName::User(name)) => {
                lowered.symbols[context.func.params.user_named_funcs()[*name].index as usize]
            }
            FinalizedRelocTarget::ExternalName(ExternalName::LibCall(call)) => Symbol::Runtime(match call {
                LibCall::FloorF64 => "floor",
                LibCall::CeilF64 => "ceil",
                LibCall::TruncF64 => "trunc",
                other => return Err(failure(other)),
            }),
            other => return Err(failure(other)),
        };
        let (offset, kind, addend) = (relocation.offset, relocation.kind, relocation.addend);
        code.relocations.push(Relocation { offset, kind, target, addend });
    }
    for (return_address, frame_size, map) in buffer.user_stack_maps() {
        code.frames.push((*return_address, frame_map(map, *frame_size, lowered.residents)));
    }
    if plan.debug_info {
        let runs = buffer.get_srclocs_sorted().iter().filter(|run| !run.loc.is_default());
        code.lines = runs.map(|run| (run.start, lowered.locations[run.loc.bits() as usize])).collect();
        code.return_addresses = buffer.call_sites().map(|site| site.ret_addr).collect();
        let unwind = compiled.create_unwind_info(&*target.isa).map_err(|error| failure(&error))?;
        code.unwind =
            unwind.and_then(|info| if let UnwindInfo::SystemV(info) = info { Some(info) } else { None });
    }
    Ok(code)
}

/// An entry of type `I8` stands for the whole range of resident roots, which starts there.
fn frame_map(map: &UserStackMap, frame_size: u32, residents: u32) -> Vec<u8> {
    let mut numbers = vec![0, residents, 0];
    for (ty, offset) in map.entries() {
        let slot = (frame_size - offset) / 8;
        if ty == types::I8 {
            numbers[0] = slot + 1 - residents;
        } else {
            numbers[2] += 1;
            numbers.push(slot);
        }
    }
    numbers.into_iter().flat_map(u32::to_le_bytes).collect()
}
