//! The DWARF tables of `-g`: functions, lines and frames.

use cranelift_object::object::write::{Object, SymbolId};
use cranelift_object::object::{SectionKind, elf};
use gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, FileId, FrameTable, LineProgram, LineString, Range,
    RangeList, RelocateWriter, Relocation, RelocationTarget, Sections,
};
use gimli::{Encoding, Format, LineEncoding, LittleEndian};
use mlcc_ir::Function;

use crate::Error;
use crate::machine::Code;
use crate::object::relocate;
use crate::plan::Plan;
use crate::target::Target;

#[derive(Clone)]
struct Writer {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Writer {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

fn start_of(function: usize) -> Address {
    Address::Symbol { symbol: function, addend: 0 }
}

pub fn write(
    plan: &Plan,
    target: &Target,
    code: &[Code],
    symbols: &[SymbolId],
    object: &mut Object,
) -> Result<(), Error> {
    let mut sections = Sections::new(Writer { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() });
    unit(plan, code).write(&mut sections).map_err(Error::internal)?;
    let mut frames = FrameTable::default();
    let common = frames.add_cie(target.isa.create_systemv_cie().expect("x86-64 has frame tables"));
    for (index, function) in code.iter().enumerate() {
        if let Some(unwind) = &function.unwind {
            frames.add_fde(common, unwind.to_fde(start_of(index)));
        }
    }
    frames.write_debug_frame(&mut sections.debug_frame).map_err(Error::internal)?;

    let mut written = Vec::new();
    sections.for_each(|id, writer| {
        if !writer.bytes.slice().is_empty() {
            let section = object.add_section(Vec::new(), id.name().into(), SectionKind::Debug);
            object.set_section_data(section, writer.bytes.slice().to_vec(), 1);
            written.push((id, section, writer.relocations.clone()));
        }
        Ok(())
    })?;
    for (_, section, relocations) in &written {
        for relocation in relocations {
            let symbol = match relocation.target {
                RelocationTarget::Symbol(function) => symbols[function],
                RelocationTarget::Section(id) => {
                    let other = written.iter().find(|other| other.0 == id);
                    object.section_symbol(other.ok_or_else(|| Error::internal(id.name()))?.1)
                }
            };
            let kind = if relocation.size == 8 { elf::R_X86_64_64 } else { elf::R_X86_64_32 };
            relocate(object, *section, relocation.offset, kind, symbol, relocation.addend)?;
        }
    }
    Ok(())
}

fn unit(plan: &Plan, code: &[Code]) -> DwarfUnit {
    let encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };
    let directory =
        std::env::current_dir().unwrap_or_else(|_| ".".into()).into_os_string().into_encoded_bytes();
    let text = |name: &str| LineString::String(if name.is_empty() { "?" } else { name }.into());
    let mut dwarf = DwarfUnit::new(encoding);
    let working = LineString::String(directory.clone());
    let mut lines = LineProgram::new(encoding, LineEncoding::default(), working, None, text("program"), None);
    let here = lines.default_directory();
    let files: Vec<FileId> =
        plan.program.files.iter().map(|file| lines.add_file(text(file), here, None)).collect();
    let root = dwarf.unit.root();
    let mut ranges = Vec::new();
    for (index, (id, code)) in plan.function_ids().zip(code).enumerate() {
        let (function, length) = (plan.function(id), code.bytes.len() as u64);
        ranges.push(Range::StartLength { begin: start_of(index), length });
        let entry = dwarf.unit.add(root, gimli::DW_TAG_subprogram);
        let entry = dwarf.unit.get_mut(entry);
        entry.set(gimli::DW_AT_name, AttributeValue::String(function.name.replace('\0', "").into()));
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(start_of(index)));
        entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(length));
        add_lines(&mut lines, &files, index, function, code);
    }
    dwarf.unit.line_program = lines;
    let ranges = dwarf.unit.ranges.add(RangeList(ranges));
    let root = dwarf.unit.get_mut(root);
    root.set(
        gimli::DW_AT_producer,
        AttributeValue::String(concat!("mlcc ", env!("CARGO_PKG_VERSION")).into()),
    );
    root.set(gimli::DW_AT_language, AttributeValue::Language(gimli::DW_LANG_OCaml));
    root.set(gimli::DW_AT_name, AttributeValue::String("program".into()));
    root.set(gimli::DW_AT_comp_dir, AttributeValue::String(directory));
    root.set(gimli::DW_AT_low_pc, AttributeValue::Address(Address::Constant(0)));
    root.set(gimli::DW_AT_ranges, AttributeValue::RangeListRef(ranges));
    dwarf
}

/// The prologue belongs to the line of the function's definition.
fn add_lines(program: &mut LineProgram, files: &[FileId], index: usize, function: &Function, code: &Code) {
    let Some(first) = code.lines.first() else { return };
    let definition = if function.location.line == 0 { first.1 } else { function.location };
    let mut runs = code.lines.clone();
    runs.dedup_by_key(|run| run.1);
    program.begin_sequence(Some(start_of(index)));
    for (offset, location) in [(0, definition)].into_iter().chain(runs) {
        let row = program.row();
        (row.address_offset, row.file, row.line) =
            (offset.into(), files[location.file as usize], location.line.into());
        row.prologue_end = offset == first.0;
        program.generate_row();
    }
    program.end_sequence(code.bytes.len() as u64);
}
