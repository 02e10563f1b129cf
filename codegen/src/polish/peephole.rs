//! Shorter forms of instructions, and of pairs of them.

use mlcc_runtime::abi::{DATA, MAX_DATA_SIZE, SHARED};

use super::decode::{Instr, Memory, Reference};

pub fn simplify(instrs: &mut Vec<Instr>, epilogue: &mut Option<usize>) {
    let mut kept = 0;
    for index in 0..instrs.len() {
        let mut instr = instrs[index];
        if *epilogue == Some(index) {
            *epilogue = Some(kept);
        } else if let Some(fused) = instrs[..kept].last().and_then(|before| absolute(before, &instr)) {
            (instr, kept) = (fused, kept - 1);
        }
        instrs[kept] = shorten(&instr).unwrap_or(instr);
        kept += 1;
    }
    instrs.truncate(kept);
}

/// Fuses the load of a fixed address with the access through it. No value is an even address, and the
/// lowering makes a new constant for each such access, so nothing else reads the register.
fn absolute(constant: &Instr, access: &Instr) -> Option<Instr> {
    let address = constant.immediate().filter(|_| matches!(constant.opcode, 0xb8..0xc0))?;
    let is_fixed = (SHARED..DATA + MAX_DATA_SIZE).contains(&(address as usize)) && address % 2 == 0;
    let through = Memory::Based { base: constant.reg, indexed: false, displacement: 0 };
    if !is_fixed || access.memory != through || matches!(access.opcode, 0x8d | 0xff) {
        return None;
    }
    // With no base and no index, the prefix's extension of the base is ignored.
    let (bytes, modrm) = (access.bytes(), usize::from(access.operands_at));
    let operands = [bytes[modrm] & 0x38 | 4, 0x25];
    Some(Instr::assemble(&[
        &bytes[..modrm],
        &operands,
        &address.to_le_bytes(),
        &bytes[access.immediate_at.into()..],
    ]))
}

fn shorten(instr: &Instr) -> Option<Instr> {
    let (bytes, modrm) = (instr.bytes(), usize::from(instr.operands_at));
    let short = i8::try_from(instr.immediate()?).ok().filter(|_| instr.reference == Reference::None)? as u8;
    let operands = &bytes[modrm..instr.immediate_at.into()];
    match (instr.opcode, bytes) {
        (0x81, _) => Some(Instr::assemble(&[&bytes[..modrm - 1], &[0x83], operands, &[short]])),
        (0x69, _) => Some(Instr::assemble(&[&bytes[..modrm - 1], &[0x6b], operands, &[short]])),
        // A test of low bits needs only the low byte.
        (0xf7, &[rex @ (0x48 | 0x49), ..]) if short < 0x80 => {
            Some(Instr::assemble(&[&[rex & !8, 0xf6], operands, &[short]]))
        }
        (0xa9, _) if short < 0x80 => Some(Instr::assemble(&[&[0xa8, short]])),
        (0..0x40, [0x48, opcode, ..]) if opcode & 7 == 5 => {
            Some(Instr::assemble(&[&[0x48, 0x83, 0xc0 | opcode & 0x38, short]]))
        }
        _ => None,
    }
}
