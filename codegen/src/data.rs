//! The program's data: the addresses of static objects and global variables, and the section that holds the
//! objects and the runtime's tables.

use cranelift_entity::PrimaryMap;
use mlcc_ir::{FuncId, GlobalId, Kind, Operand, Program, Static, StaticId};
use mlcc_runtime::abi::{DATA, Descriptor, GLOBALS, MAX_DATA_SIZE};
use mlcc_runtime::layout::{FieldKind, Header};
use rustc_hash::FxHashMap;

use crate::Error;
use crate::layouts::array_header;
use crate::plan::Plan;

pub fn constant_kind(operand: Operand) -> Kind {
    match operand {
        Operand::Float(_) => Kind::Float,
        Operand::Word(_) => Kind::Word,
        _ => Kind::Value,
    }
}

/// Static strings follow the objects that the collector scans; global roots precede the other globals.
pub struct Addresses {
    statics: PrimaryMap<StaticId, usize>,
    scanned_end: usize,
    statics_end: usize,
    pub globals: PrimaryMap<GlobalId, usize>,
    roots_end: usize,
}

const STATICS: usize = DATA + size_of::<Descriptor>();

fn size(object: &Static) -> usize {
    match object {
        Static::Bytes(bytes) => Header::string(bytes.len()).size(),
        Static::Closure(_, captures) => 16 + 8 * captures.len(),
        Static::Block(_, fields) | Static::Array(_, fields) => 8 + 8 * fields.len(),
    }
}

/// Gives consecutive addresses to the items of one class, then to the others; and the end of each class.
fn arrange(start: usize, items: impl Iterator<Item = (bool, usize)> + Clone) -> (Vec<usize>, [usize; 2]) {
    let mut ends = [start, start + items.clone().filter(|item| item.0).map(|item| item.1).sum::<usize>()];
    let place = |(first, size): (bool, usize)| {
        let end = &mut ends[usize::from(!first)];
        *end += size;
        *end - size
    };
    (items.map(place).collect(), ends)
}

fn too_large() -> Error {
    Error(format!("more than {} MiB of constant data is not supported", MAX_DATA_SIZE >> 20))
}

impl Addresses {
    pub fn new(program: &Program) -> Result<Addresses, Error> {
        let statics =
            program.statics.values().map(|object| (!matches!(object, Static::Bytes(_)), size(object)));
        let (statics, [scanned_end, statics_end]) = arrange(STATICS, statics);
        if statics_end - DATA > MAX_DATA_SIZE {
            return Err(too_large());
        }
        let globals = program.globals.values().map(|global| (global.kind == Kind::Value, 8));
        let (globals, [roots_end, _]) = arrange(GLOBALS, globals);
        Ok(Addresses {
            statics: statics.into(),
            scanned_end,
            statics_end,
            globals: globals.into(),
            roots_end,
        })
    }

    /// The word that stands for a constant.
    pub fn bits(&self, constant: Operand) -> Option<i64> {
        match constant {
            Operand::Var(_) => None,
            Operand::Int(number) => Some(number << 1),
            Operand::Word(word) => Some(word),
            Operand::Float(bits) => Some(bits as i64),
            Operand::Static(id) => Some(self.statics[id] as i64 + 1),
        }
    }
}

/// Return addresses, as offsets in the code, with their data.
pub type Sites = Vec<(u32, Vec<u8>)>;

pub struct Section {
    pub bytes: Vec<u8>,
    /// The offsets of the words that must hold the address of a function.
    pub code_pointers: Vec<(usize, FuncId)>,
}

impl Section {
    pub fn new(
        plan: &Plan,
        cpu_features: [u64; 3],
        frames: &Sites,
        call_sites: &Sites,
    ) -> Result<Section, Error> {
        let addresses = &plan.addresses;
        let mut section = Section { bytes: vec![0; addresses.statics_end - DATA], code_pointers: Vec::new() };
        for (id, object) in &plan.program.statics {
            section.write_object(plan, addresses.statics[id] - DATA, object);
        }
        let descriptor = Descriptor {
            cpu_features,
            statics: [STATICS as u64, addresses.scanned_end as u64],
            roots: [GLOBALS as u64, addresses.roots_end as u64],
            globals_end: (GLOBALS + 8 * addresses.globals.len()) as u64,
            stack_overflow: addresses.statics[plan.program.stack_overflow] as u64 + 1,
            layouts: section.append_layouts(plan),
            frames: section.append_sites(frames),
            call_sites: section.append_sites(call_sites),
            // Loops that copy an object may read a little past it.
            size: section.append(&[0; 32]) + 32 - DATA as u64,
        };
        section.write_words(0, descriptor.words());
        if section.bytes.len() > MAX_DATA_SIZE { Err(too_large()) } else { Ok(section) }
    }

    fn write_words(&mut self, offset: usize, words: impl Iterator<Item = u64>) {
        for (word, place) in words.zip(self.bytes[offset..].chunks_exact_mut(8)) {
            place.copy_from_slice(&word.to_le_bytes());
        }
    }

    fn write_object(&mut self, plan: &Plan, offset: usize, object: &Static) {
        let kinds = object.operands().iter().map(|&operand| constant_kind(operand));
        let mut fields = offset + 8;
        let header = match object {
            Static::Bytes(bytes) => {
                self.bytes[fields..fields + bytes.len()].copy_from_slice(bytes);
                Header::string(bytes.len())
            }
            Static::Block(shape, _) => plan.layouts.block_header(*shape, kinds),
            Static::Array(element, elements) => array_header(*element, elements.len()),
            Static::Closure(id, _) => {
                self.code_pointers.push((fields, plan.closure_code(*id)));
                fields += 8;
                plan.layouts.closure_header(plan.function(*id).arity(), kinds)
            }
        };
        self.write_words(offset, [header.0].into_iter());
        let bits = |&operand| plan.addresses.bits(operand).expect("static objects hold constants") as u64;
        self.write_words(fields, object.operands().iter().map(bits));
    }

    /// Gives the address of the bytes.
    fn append(&mut self, bytes: &[u8]) -> u64 {
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        let address = DATA + self.bytes.len();
        self.bytes.extend(bytes);
        address as u64
    }

    fn append_layouts(&mut self, plan: &Plan) -> u64 {
        let mut table = Vec::new();
        for kinds in &plan.layouts.mixed {
            let bit = |(index, &kind): (usize, &FieldKind)| u64::from(kind == FieldKind::Value) << index;
            let values: u64 = kinds.iter().take(64).enumerate().map(bit).sum();
            let address = self.append(&kinds.iter().map(|&kind| kind as u8).collect::<Vec<_>>());
            table.extend([values, address].into_iter().flat_map(u64::to_le_bytes));
        }
        self.append(&table)
    }

    fn append_sites(&mut self, sites: &Sites) -> [u64; 2] {
        let mut shared = FxHashMap::default();
        let mut table = Vec::with_capacity(8 * sites.len());
        for (offset, data) in sites {
            let address = *shared.entry(data).or_insert_with(|| self.append(data) as u32);
            table.extend([*offset, address].into_iter().flat_map(u32::to_le_bytes));
        }
        let start = self.append(&table);
        [start, start + table.len() as u64]
    }
}
