//! The layout of a data type at concrete arguments, worked out only when something needs it.

use mlcc_frontend::Symbol;
use mlcc_typeck::signature::{Arguments, FieldDecl, Representation, TypeKind};

use super::{Meaning, Ty, TyKind};
use crate::context::Mono;
use crate::scope::ScopeId;

/// The forms that the values of a type take.
pub struct Layout {
    pub constants: usize,
    /// In order of tag.
    pub blocks: Vec<BlockLayout>,
    /// Whether it is a record that OCaml stores as an array of floats.
    pub flat: bool,
}

pub struct BlockLayout {
    pub constructor: Option<Symbol>,
    pub fields: Vec<Ty>,
    pub mutable: bool,
}

impl Mono<'_> {
    /// The layout of a tuple, record or variant, unless its constructors have types of their own or it is
    /// a bigarray.
    pub fn layout(&mut self, ty: Ty) -> Option<Layout> {
        let single = |constants, constructor: Option<&str>, fields| {
            let block = BlockLayout { constructor: constructor.map(Symbol::intern), fields, mutable: false };
            Some(Layout { constants, blocks: vec![block], flat: false })
        };
        let (data, args) = match self.tys.get(ty) {
            TyKind::Tuple(parts) => return single(0, None, parts.to_vec()),
            &TyKind::List(element) => return single(1, Some("::"), vec![element, ty]),
            &TyKind::Option(content) => return single(1, Some("Some"), vec![content]),
            TyKind::Data(id, args) => (self.tys.data(*id), args),
            _ => return None,
        };
        let args: Vec<_> = args.iter().map(|&arg| Meaning::Concrete(arg)).collect();
        let scope = self.enter_declaration(data.decl, data.scope, &args);
        let mut layout = Layout { constants: 0, blocks: Vec::new(), flat: false };
        match &data.decl.kind {
            TypeKind::Record(_, Representation::Bigarray) => return None,
            TypeKind::Record(fields, representation) => {
                layout.flat = *representation == Representation::Float;
                layout.blocks.push(self.record_layout(None, fields, scope));
            }
            TypeKind::Variant(constructors) => {
                for constructor in constructors {
                    let name = Some(constructor.name);
                    match &constructor.args {
                        Arguments::Tuple(args) if args.is_empty() => layout.constants += 1,
                        _ if constructor.result.is_some() => return None,
                        Arguments::Tuple(args) => {
                            let fields = args.iter().map(|&arg| self.ty(arg, scope)).collect();
                            layout.blocks.push(BlockLayout { constructor: name, fields, mutable: false });
                        }
                        Arguments::Record(fields) => {
                            layout.blocks.push(self.record_layout(name, fields, scope))
                        }
                    }
                }
            }
            TypeKind::Abstract | TypeKind::Open => return None,
        }
        Some(layout)
    }

    fn record_layout(
        &mut self,
        constructor: Option<Symbol>,
        all: &[FieldDecl],
        scope: ScopeId,
    ) -> BlockLayout {
        let fields = all.iter().map(|field| self.ty(field.ty, scope)).collect();
        BlockLayout { constructor, fields, mutable: all.iter().any(|field| field.mutable) }
    }
}
