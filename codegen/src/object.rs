//! Puts the code, the data and the debugging tables into an ELF object file.

use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::CallConv;
use cranelift_entity::EntityRef;
use cranelift_module::{FuncId as ModuleId, Linkage, Module, ModuleReloc, ModuleRelocTarget};
use cranelift_object::object::write::{
    self, Object, Relocation, SectionId, StandardSection, SymbolId, SymbolSection,
};
use cranelift_object::object::{RelocationFlags, SymbolFlags, SymbolKind, SymbolScope, elf};
use cranelift_object::{ObjectBuilder, ObjectModule};
use mlcc_runtime::abi::symbol;
use rustc_hash::FxHashMap;

use crate::data::{Section, Sites};
use crate::lower::Symbol;
use crate::machine::Code;
use crate::plan::Plan;
use crate::target::Target;
use crate::{Error, dwarf};

const PAGE: u64 = 4096;

/// Declares symbols. The signatures are never looked at, since the code is already compiled.
struct Linker {
    module: ObjectModule,
    imports: FxHashMap<String, ModuleId>,
    /// How often each name has been used.
    uses: FxHashMap<String, usize>,
}

impl Linker {
    fn declare(&mut self, name: &str, linkage: Linkage) -> Result<ModuleId, Error> {
        self.module.declare_function(name, linkage, &Signature::new(CallConv::Tail)).map_err(Error::internal)
    }

    /// Functions may share a name with each other and with C functions.
    fn declare_local(&mut self, name: &str) -> Result<ModuleId, Error> {
        let name = name.replace(['\0', '#'], "'");
        let taken = self.imports.contains_key(&name) || name.starts_with("mlcc_") && !name.contains("apply");
        let uses = self.uses.entry(name.clone()).or_insert(usize::from(taken || name.is_empty()));
        *uses += 1;
        let unique = if *uses == 1 { name } else { format!("{name}#{uses}") };
        self.declare(&unique, Linkage::Local)
    }

    fn define(
        &mut self,
        id: ModuleId,
        alignment: u64,
        bytes: &[u8],
        relocations: &[ModuleReloc],
    ) -> Result<(), Error> {
        self.module.define_function_bytes(id, alignment, bytes, relocations).map_err(Error::internal)
    }

    fn define_boundary(&mut self, name: &str) -> Result<(), Error> {
        const TRAP: u8 = 0xcc;
        let id = self.declare(name, Linkage::Hidden)?;
        self.define(id, PAGE, &[TRAP], &[])
    }
}

fn imported_name<'a>(plan: &Plan<'a>, target: Symbol) -> Option<&'a str> {
    match target {
        Symbol::Function(_) => None,
        Symbol::Foreign(id) => Some(&plan.program.foreigns[id].symbol),
        Symbol::Runtime(name) | Symbol::Preserving(name) => Some(name),
    }
}

pub fn write(plan: &Plan, target: &Target, code: &[Code]) -> Result<Vec<u8>, Error> {
    let names = cranelift_module::default_libcall_names();
    let builder = ObjectBuilder::new(target.isa.clone(), "program", names).map_err(Error::internal)?;
    let mut linker = Linker {
        module: ObjectModule::new(builder),
        imports: FxHashMap::default(),
        uses: FxHashMap::default(),
    };
    for relocation in code.iter().flat_map(|function| &function.relocations) {
        if let Some(name) =
            imported_name(plan, relocation.target).filter(|&name| !linker.imports.contains_key(name))
        {
            let id = linker.declare(name, Linkage::Import)?;
            linker.imports.insert(name.to_owned(), id);
        }
    }
    let declare = |id| match id == plan.program.entry {
        true => linker.declare(symbol::ENTRY, Linkage::Hidden),
        false => linker.declare_local(&plan.function(id).name),
    };
    let ids: Vec<ModuleId> = plan.function_ids().map(declare).collect::<Result<_, _>>()?;

    linker.define_boundary(symbol::CODE_START)?;
    for (id, function) in plan.function_ids().zip(code) {
        let relocations = function.relocations.iter().map(|relocation| {
            let target = match relocation.target {
                Symbol::Function(callee) => ids[callee.index()],
                import => linker.imports[imported_name(plan, import).unwrap_or_default()],
            };
            let name = ModuleRelocTarget::user(0, target.as_u32());
            ModuleReloc { offset: relocation.offset, kind: relocation.kind, name, addend: relocation.addend }
        });
        let relocations: Vec<ModuleReloc> = relocations.collect();
        linker.define(ids[id.index()], function.alignment, &function.bytes, &relocations)?;
    }
    linker.define_boundary(symbol::CODE_END)?;

    let mut product = linker.module.finish();
    let symbols: Vec<SymbolId> = ids.iter().map(|&id| product.function_symbol(id)).collect();
    write_data(plan, target, code, &symbols, &mut product.object)?;
    if plan.debug_info {
        dwarf::write(plan, target, code, &symbols, &mut product.object)?;
    }
    product.emit().map_err(Error::internal)
}

fn write_data(
    plan: &Plan,
    target: &Target,
    code: &[Code],
    symbols: &[SymbolId],
    object: &mut Object,
) -> Result<(), Error> {
    let (mut frames, mut call_sites) = (Sites::new(), Sites::new());
    for ((id, function), &symbol) in plan.function_ids().zip(code).zip(symbols) {
        let start = object.symbol(symbol).value as u32;
        for site in &function.call_sites {
            let offset = site.return_address;
            frames.push((start + offset, site.frame_map(function.frame_size)));
            let before = function.lines.partition_point(|run| run.0 < offset);
            if let Some(&(_, location)) = function.lines[..before].last() {
                let (name, file) = (&plan.function(id).name, &plan.program.files[location.file as usize]);
                let description = format!("{name} in file \"{file}\", line {}\0", location.line);
                call_sites.push((start + offset, description.into_bytes()));
            }
        }
    }
    let data = Section::new(plan, target.cpu_features(), &frames, &call_sites)?;
    let section = object.section_id(StandardSection::ReadOnlyDataWithRel);
    let start = object.add_symbol(write::Symbol {
        name: symbol::DATA.into(),
        value: 0,
        size: 0,
        kind: SymbolKind::Data,
        scope: SymbolScope::Linkage,
        weak: false,
        section: SymbolSection::Undefined,
        flags: SymbolFlags::None,
    });
    object.add_symbol_data(start, section, &data.bytes, 8);
    for (offset, function) in data.code_pointers {
        relocate(object, section, offset, elf::R_X86_64_64, symbols[function.index()], 0)?;
    }
    Ok(())
}

pub fn relocate(
    object: &mut Object,
    section: SectionId,
    offset: usize,
    r_type: u32,
    symbol: SymbolId,
    addend: i64,
) -> Result<(), Error> {
    let relocation =
        Relocation { offset: offset as u64, symbol, addend, flags: RelocationFlags::Elf { r_type } };
    object.add_relocation(section, relocation).map_err(Error::internal)
}
