//! Splits x86-64 code into instructions, and finds the operands that polishing cares about.

pub const RSP: u8 = 4;
pub const RBP: u8 = 5;

/// What the last 32-bit displacement of an instruction refers to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reference {
    None,
    /// By its index in the function's relocations.
    Relocation(u32),
    /// An offset in the original code, of a constant.
    Constant(u32),
    /// An offset in the original code, until blocks are numbered.
    Block(u32),
    /// The jump table that ends the block.
    Table,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Memory {
    None,
    /// Relative to the next instruction, or absolute.
    Fixed,
    Based {
        base: u8,
        indexed: bool,
        displacement: i32,
    },
}

#[derive(Clone, Copy)]
pub struct Instr {
    bytes: [u8; 15],
    length: u8,
    /// With 0x100 added for the two-byte map, 0x200 and 0x300 for the three-byte ones.
    pub opcode: u16,
    /// Where the ModRM byte would be.
    pub operands_at: u8,
    pub immediate_at: u8,
    /// The `reg` field of ModRM, extended.
    pub reg: u8,
    /// The register in the other field of ModRM, or the index of the address.
    pub other: u8,
    pub memory: Memory,
    pub reference: Reference,
    pub reference_at: u8,
    /// Where it ended in the original code.
    pub end: u32,
}

impl Instr {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }

    /// The immediate or the branch displacement, sign-extended, if it has one or four bytes.
    pub fn immediate(&self) -> Option<i32> {
        match self.bytes()[self.immediate_at.into()..] {
            [byte] => Some((byte as i8).into()),
            [a, b, c, d] => Some(i32::from_le_bytes([a, b, c, d])),
            _ => None,
        }
    }

    pub fn is_call(&self) -> bool {
        self.opcode == 0xe8 || self.opcode == 0xff && self.reg & 7 == 2
    }

    /// An instruction that polishing wrote itself.
    pub fn assemble(parts: &[&[u8]]) -> Instr {
        decode(&parts.concat(), 0).expect("the encoding is valid")
    }
}

/// Whether ModRM follows, and the size of the immediate: `None` for the size of the operands.
fn form(opcode: u16) -> Option<(bool, Option<usize>)> {
    Some(match opcode {
        0..0x40 => match opcode & 7 {
            0..4 => (true, Some(0)),
            4 => (false, Some(1)),
            5 => (false, None),
            _ => return None,
        },
        0x50..0x60 | 0x90 | 0x98 | 0x99 | 0xc3 | 0x10b | 0x1c8..0x1d0 => (false, Some(0)),
        0x70..0x80 | 0xa8 | 0xb0..0xb8 | 0xeb => (false, Some(1)),
        0xa9 | 0xb8..0xc0 | 0xe8 | 0xe9 | 0x180..0x190 => (false, None),
        0x6b | 0x80 | 0x83 | 0xc0 | 0xc1 | 0xc6 => (true, Some(1)),
        0x170..0x174 | 0x1a4 | 0x1ac | 0x1ba | 0x1c2 | 0x1c4..=0x1c6 | 0x300..0x400 => (true, Some(1)),
        0x69 | 0x81 | 0xc7 => (true, None),
        0x63 | 0x84..=0x8b | 0x8d | 0xd0..0xd4 | 0xf6 | 0xf7 | 0xff => (true, Some(0)),
        0x110..0x120 | 0x128..0x130 | 0x140..0x170 | 0x174..0x177 | 0x17e | 0x17f | 0x190..0x1a0 => {
            (true, Some(0))
        }
        0x1a3 | 0x1af | 0x1b6..=0x1b8 | 0x1bc..0x1c0 | 0x1d0..0x300 => (true, Some(0)),
        _ => return None,
    })
}

/// The instruction at an offset, unless it is of a form that Cranelift is not known to write.
pub fn decode(code: &[u8], start: usize) -> Option<Instr> {
    let code = code.get(start..)?;
    let byte = |at: usize| code.get(at).copied();
    let mut at = code.iter().position(|byte| !matches!(byte, 0x66 | 0xf2 | 0xf3))?;
    let is_16_bits = code[..at].contains(&0x66);
    let (mut rex, mut map) = (0, 0);
    match byte(at)? {
        0xc5 => (rex, map, at) = (!byte(at + 1)? >> 5 & 4, 1, at + 2),
        0xc4 => (rex, map, at) = (!byte(at + 1)? >> 5, byte(at + 1)? & 31, at + 3),
        first => {
            if first & 0xf0 == 0x40 {
                (rex, at) = (first, at + 1);
            }
            match (byte(at)?, byte(at + 1)) {
                (0x0f, Some(0x38)) => (map, at) = (2, at + 2),
                (0x0f, Some(0x3a)) => (map, at) = (3, at + 2),
                (0x0f, _) => (map, at) = (1, at + 1),
                _ => {}
            }
        }
    }
    let opcode = u16::from(map) << 8 | u16::from(byte(at)?);
    let (has_modrm, mut immediate) = form(opcode)?;
    let extend = |field: u8, bit: u8| field & 7 | (rex >> bit & 1) << 3;
    at += 1;
    let (operands_at, mut reg, mut memory, mut relative) = (at, 0, Memory::None, None);
    let mut other = 0;
    if has_modrm {
        let modrm = byte(at)?;
        let (mode, has_sib) = (modrm >> 6, modrm >> 6 != 3 && modrm & 7 == 4);
        reg = extend(modrm >> 3, 2);
        if matches!(opcode, 0xf6 | 0xf7) && reg & 7 == 0 {
            immediate = (opcode == 0xf6).then_some(1);
        }
        at += 1 + usize::from(has_sib);
        let base = extend(byte(at - 1)?, 0);
        let index = Some(extend(byte(at - 1)? >> 3, 1)).filter(|&index| has_sib && index != RSP);
        let long = || Some(i32::from_le_bytes(code.get(at..at + 4)?.try_into().ok()?));
        let based = |displacement| Memory::Based { base, indexed: index.is_some(), displacement };
        let size;
        (memory, size) = match mode {
            0 if base & 7 == RBP => (Memory::Fixed, 4),
            0 => (based(0), 0),
            1 => (based((byte(at)? as i8).into()), 1),
            2 => (based(long()?), 4),
            _ => (Memory::None, 0),
        };
        if memory == Memory::Fixed && !has_sib {
            relative = Some((at, long()?));
        }
        other = index.unwrap_or(base);
        at += size;
    } else if matches!(opcode, 0x50..0x60 | 0xb0..0xc0 | 0x1c8..0x1d0) {
        reg = extend(opcode as u8, 0);
    }
    let is_wide = rex & 8 != 0 && matches!(opcode, 0xb8..0xc0);
    let length = at
        + immediate.unwrap_or(if is_wide {
            8
        } else if is_16_bits {
            2
        } else {
            4
        });
    let mut bytes = [0; 15];
    bytes.get_mut(..length)?.copy_from_slice(code.get(..length)?);
    let end = (start + length) as u32;
    let (reference, reference_at) = relative.map_or((Reference::None, 0), |(at, offset)| {
        (Reference::Constant(end.wrapping_add_signed(offset)), at)
    });
    Some(Instr {
        bytes,
        length: length as u8,
        opcode,
        operands_at: operands_at as u8,
        immediate_at: at as u8,
        reg,
        other,
        memory,
        reference,
        reference_at: reference_at as u8,
        end,
    })
}

#[cfg(test)]
mod tests {
    use super::{Memory, RSP, Reference, decode};

    #[test]
    fn finds_lengths_and_addresses() {
        let based = |base, indexed, displacement| Memory::Based { base, indexed, displacement };
        let samples: [(&[u8], Memory); 9] = [
            (&[0x49, 0xb9, 1, 2, 3, 4, 5, 6, 7, 8], Memory::None),
            (&[0x66, 0x41, 0xc7, 0x45, 0xff, 1, 2], based(13, false, -1)),
            (&[0x48, 0xf7, 0xc7, 1, 0, 0, 0], Memory::None),
            (&[0x48, 0xf7, 0xf9], Memory::None),
            (&[0x4a, 0x8b, 0x44, 0xa0, 7], based(0, true, 7)),
            (&[0x4d, 0x89, 0x04, 0x24], based(12, false, 0)),
            (&[0xc5, 0xfb, 0x11, 0x84, 0x24, 0, 1, 0, 0], based(RSP, false, 256)),
            (&[0xc4, 0xe3, 0xfb, 0xf0, 0xd2, 1], Memory::None),
            (&[0x66, 0x0f, 0x3a, 0x0b, 0x05, 4, 0, 0, 0, 9], Memory::Fixed),
        ];
        for (bytes, memory) in samples {
            let instr = decode(&[bytes, &[0x90; 8]].concat(), 0).unwrap();
            assert!(instr.bytes() == bytes && instr.memory == memory, "{bytes:x?}");
            assert!((instr.reference == Reference::Constant(14)) == (memory == Memory::Fixed), "{bytes:x?}");
            assert!(decode(&bytes[..bytes.len() - 1], 0).is_none(), "{bytes:x?}");
        }
    }
}
