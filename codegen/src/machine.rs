//! Turns every function into machine code, in parallel. No function depends on another's code, so the
//! output is the same whatever the schedule.

use std::cell::RefCell;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{ExternalName, LibCall, UserStackMap, types};
use cranelift_codegen::isa::unwind::{UnwindInfo, systemv};
use cranelift_codegen::{Context, FinalizedRelocTarget, binemit};
use mlcc_ir::{FuncId, Location};
use rayon::prelude::*;
use smallvec::SmallVec;

use crate::Error;
use crate::lower::{Symbol, lower};
use crate::plan::Plan;
use crate::polish::polish;
use crate::target::Target;

const ALIGNMENT: u64 = 32;

#[derive(Clone, Copy)]
pub struct Relocation {
    pub offset: u32,
    pub kind: binemit::Reloc,
    pub target: Symbol,
    pub addend: i64,
}

/// Slots count words from the stack pointer.
#[derive(Clone, Default)]
pub struct CallSite {
    pub return_address: u32,
    /// The first and the count of a range of slots with roots.
    range: [u32; 2],
    /// The other slots with roots.
    roots: SmallVec<[u32; 4]>,
}

impl CallSite {
    /// In the runtime's format.
    pub fn frame_map(&self, frame_size: u32) -> Vec<u8> {
        let head = [frame_size, self.range[0], self.range[1], self.roots.len() as u32];
        head.iter().chain(&self.roots).flat_map(|number| number.to_le_bytes()).collect()
    }
}

#[derive(Default)]
pub struct Code {
    pub bytes: Vec<u8>,
    pub alignment: u64,
    pub relocations: Vec<Relocation>,
    /// From the stack pointer at a call to the return address.
    pub frame_size: u32,
    pub call_sites: Vec<CallSite>,
    /// The rest is for `-g`: where each run of code from one line starts.
    pub lines: Vec<(u32, Location)>,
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
    let frame_size = 8 + buffer.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset);
    let mut code =
        Code { bytes: buffer.data().to_vec(), alignment: ALIGNMENT, frame_size, ..Code::default() };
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
    let mut maps = buffer.user_stack_maps().iter().peekable();
    for site in buffer.call_sites() {
        let map = maps.next_if(|map| map.0 == site.ret_addr).map(|map| &map.2);
        code.call_sites.push(call_site(site.ret_addr, map, lowered.residents));
    }
    assert!(maps.next().is_none(), "every stack map belongs to a call");
    if plan.debug_info {
        let runs = buffer.get_srclocs_sorted().iter().filter(|run| !run.loc.is_default());
        code.lines = runs.map(|run| (run.start, lowered.locations[run.loc.bits() as usize])).collect();
        let unwind = compiled.create_unwind_info(&*target.isa).map_err(|error| failure(&error))?;
        code.unwind =
            unwind.and_then(|info| if let UnwindInfo::SystemV(info) = info { Some(info) } else { None });
    } else if plan.optimize {
        polish(id, &mut code);
    }
    Ok(code)
}

/// An entry of type `I8` stands for the whole range of resident roots, which starts there.
fn call_site(return_address: u32, map: Option<&UserStackMap>, residents: u32) -> CallSite {
    let mut site = CallSite { return_address, ..CallSite::default() };
    for (ty, offset) in map.into_iter().flat_map(UserStackMap::entries) {
        if ty == types::I8 {
            site.range = [offset / 8, residents];
        } else {
            site.roots.push(offset / 8);
        }
    }
    site
}
