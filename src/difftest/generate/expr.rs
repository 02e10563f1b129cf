//! Expressions that build a value or use something in scope.

use super::types::{Substitution, Ty, function};
use super::{COST_LIMIT, Code, Entry, Generator, Label};

pub const INTS: &str = "0 1 2 3 (-1) 7 8 10 (-2) 63 255 256 1000 2147483647 2147483648 (-2147483649) 4294967296 \
    max_int min_int (max_int-1) (min_int+1) 2305843009213693952";
pub const FLOATS: &str = "0. (-0.) 1. (-1.) 0.5 2. 0.1 3.25 (-7.5) 1e10 1e308 5e-324 nan infinity neg_infinity \
    9007199254740993.";
pub const INT64S: &str =
    "0L 1L 2L 3L (-1L) 10L 4294967296L 4611686018427387904L Int64.max_int Int64.min_int (-77L)";
pub const INT32S: &str = "0l 1l 2l (-1l) 7l 65536l Int32.max_int Int32.min_int";
const CHARS: &str = r"'a' 'b' 'z' '0' '\000' '\200' '\255'";
pub const STRINGS: &str = r#""" "a" "b" "ab" "abcdefg" "abcdefgh" "abcdefghi" "\000" "\255x""#;

/// A way to get the wanted type from an entry: by giving it this many arguments.
struct Use {
    entry: Entry,
    arguments: usize,
    substitution: Substitution,
}

fn is_infix(name: &str) -> bool {
    ["mod", "land", "lor", "lxor"].contains(&name)
        || name.starts_with(['+', '-', '*', '/', '=', '<', '>', '&', '|', ':'])
}

impl Generator {
    /// An expression of about `size` nodes, which needs no parentheses as an argument.
    pub fn expr(&mut self, ty: &Ty, size: usize) -> Code {
        self.spent += self.repeats;
        let size = if self.spent > COST_LIMIT { 0 } else { size };
        let code = match (size, self.random.u32(..100)) {
            (0 | 1, 0..70) => self.use_scope(ty, 0),
            (0 | 1, _) | (_, 0..12) => None,
            (_, 12..42) => self.use_scope(ty, size),
            (_, 42..62) => self.use_library(ty, size),
            _ => Some(self.control(ty, size)),
        };
        let mut code = code.unwrap_or_else(|| self.introduce(ty, size));
        code.simplest = Some(self.simplest(ty));
        code.sort = Some(format!("{ty:?}"));
        code
    }

    /// Expressions that share a size.
    pub fn exprs(&mut self, types: &[Ty], size: usize) -> Vec<Code> {
        let share = size.saturating_sub(1) / types.len().max(1);
        types.iter().map(|ty| self.expr_of_about(ty, share)).collect()
    }

    fn expr_of_about(&mut self, ty: &Ty, size: usize) -> Code {
        let size = self.random.usize(size / 2..=size + size / 2);
        let code = self.expr(ty, size);
        if self.chance(8) { Code::new(format!("(say {}; $)", self.number()), [code]) } else { code }
    }

    fn uses(&self, entries: &[Entry], target: &Ty, applied: bool) -> Vec<Use> {
        let mut uses = Vec::new();
        for entry in entries
            .iter()
            .filter(|entry| entry.cost == 1 || self.spent + entry.cost * self.repeats < COST_LIMIT)
        {
            let (mut ty, mut arguments) = (&entry.ty, 0);
            loop {
                let mut substitution = Vec::new();
                if arguments >= entry.labels.len() && ty.fits(target, &entry.generics, &mut substitution) {
                    uses.push(Use { entry: entry.clone(), arguments, substitution });
                }
                let (Ty::Arrow(_, result), true) = (ty, applied) else { break };
                (ty, arguments) = (result, arguments + 1);
            }
        }
        uses
    }

    fn use_scope(&mut self, ty: &Ty, size: usize) -> Option<Code> {
        let mut uses = self.uses(&self.scope, ty, size > 0);
        if size > 3 && uses.iter().any(|found| found.arguments > 0) {
            uses.retain(|found| found.arguments > 0);
        } else if size > 3 {
            return if self.chance(50) { self.use_library(ty, size) } else { Some(self.control(ty, size)) };
        }
        // The later of two draws, since recent names are the least used.
        let index = self.random.choice(0..uses.len())?.max(self.random.usize(..uses.len()));
        Some(self.apply(uses.swap_remove(index), size))
    }

    fn use_library(&mut self, ty: &Ty, size: usize) -> Option<Code> {
        let mut uses = self.uses(&self.library, ty, true);
        // Those whose result is a variable fit everywhere, and would crowd out the rest.
        if self.chance(65) {
            uses.retain(|found| found.substitution.iter().all(|(_, instance)| instance != ty));
        }
        let index = self.random.choice(0..uses.len())?;
        Some(self.apply(uses.swap_remove(index), size))
    }

    /// Applies an entry to all its parameters, at types of its own choice.
    pub fn call(&mut self, entry: &Entry, arguments: usize, size: usize) -> (Code, Ty) {
        let mut found = Use { entry: entry.clone(), arguments, substitution: Vec::new() };
        self.instantiate(&mut found);
        let mut result = entry.ty.substitute(&found.substitution);
        for _ in 0..arguments {
            if let Ty::Arrow(_, rest) = result {
                result = *rest;
            }
        }
        let mut code = self.apply(found, size);
        (code.simplest, code.sort) = (Some(self.simplest(&result)), Some(format!("{result:?}")));
        (code, result)
    }

    fn instantiate(&mut self, found: &mut Use) {
        for &variable in &found.entry.generics {
            if found.entry.ty.mentions(&|other| other == variable)
                && found.substitution.iter().all(|(v, _)| *v != variable)
            {
                let instance = if variable.data { self.data_type() } else { self.any_type() };
                found.substitution.push((variable, instance));
            }
        }
    }

    fn apply(&mut self, mut found: Use, size: usize) -> Code {
        self.instantiate(&mut found);
        let Use { entry, arguments, substitution } = found;
        self.spent += entry.cost * self.repeats;
        let (mut params, mut rest) = (Vec::new(), entry.ty.substitute(&substitution));
        while let (Ty::Arrow(param, result), true) = (rest.clone(), params.len() < arguments) {
            params.push(*param);
            rest = *result;
        }
        let mut arguments = self.exprs(&params, size);
        if !entry.labels.is_empty() {
            return self.apply_labelled(&entry, arguments);
        }
        let name = &entry.text;
        if is_infix(name) && arguments.len() == 2 {
            return Code::new(format!("($ {name} $)"), arguments);
        }
        let name = if is_infix(name) || name.starts_with(['!', '~']) && name.len() < 4 {
            format!("( {name} )")
        } else {
            name.clone()
        };
        match arguments.len() {
            0 => Code::text(name),
            count if count > 1 && !is_infix(&entry.text) && self.chance(20) => {
                let later = arguments.split_off(self.random.usize(1..count));
                let stage = self.pick(&["g", "g", "hide g"]);
                let parts = [Code::joined(arguments, " "), Code::joined(later, " ")];
                Code::new(format!("(let g = {name} $ in {stage} $)"), parts)
            }
            _ => Code::new(format!("({name} $)"), [Code::joined(arguments, " ")]),
        }
    }

    /// Gives the labelled arguments in any order, and sometimes one of them in an application of its own.
    fn apply_labelled(&mut self, entry: &Entry, arguments: Vec<Code>) -> Code {
        let (mut named, mut positional) = (Vec::new(), Vec::new());
        let labels = entry.labels.iter().chain(std::iter::repeat(&Label::None));
        for (label, argument) in labels.zip(arguments) {
            match label {
                Label::None => positional.push(argument),
                Label::Optional(_) if self.chance(40) => {}
                Label::Optional(name) if self.chance(30) => {
                    named.push(Code::new(format!("?{name}:(Some $)"), [argument]))
                }
                Label::Named(name) | Label::Optional(name) => {
                    named.push(Code::new(format!("~{name}:$"), [argument]))
                }
            }
        }
        self.random.shuffle(&mut named);
        let first = if self.chance(35) { named.pop() } else { None };
        let rest = Code::joined(named.into_iter().chain(positional).collect(), " ");
        match first {
            Some(first) => Code::new(format!("(let g = {} $ in g $)", entry.text), [first, rest]),
            None => Code::new(format!("({} $)", entry.text), [rest]),
        }
    }

    pub fn literal(&mut self, choices: &str) -> String {
        self.pick(&choices.split_whitespace().collect::<Vec<_>>()).to_owned()
    }

    fn some_of(&mut self, element: &Ty, size: usize) -> Code {
        let count = self.random.usize(..=if size == 0 { 1 } else { 4 });
        Code::joined(self.exprs(&vec![element.clone(); count], size), "; ")
    }

    pub fn constructed(name: &str, arguments: Vec<Code>) -> Code {
        if arguments.is_empty() {
            Code::text(name)
        } else {
            Code::new(format!("({name} ($))"), [Code::joined(arguments, ", ")])
        }
    }

    /// An expression that starts with a constructor of its type.
    fn introduce(&mut self, ty: &Ty, size: usize) -> Code {
        use Ty::*;
        let less = size.saturating_sub(1);
        match ty {
            Int | Int64 | Int32 if size > 1 => Code::new(self.constant_operation(ty), [self.expr(ty, less)]),
            Int if self.chance(40) => Code::text(self.random.u32(..6).to_string()),
            Int => Code::text(self.literal(INTS)),
            Float => Code::text(self.literal(FLOATS)),
            Int64 => Code::text(self.literal(INT64S)),
            Int32 => Code::text(self.literal(INT32S)),
            Bool => Code::text(self.random.bool().to_string()),
            Char => Code::text(self.literal(CHARS)),
            Str => Code::text(self.literal(STRINGS)),
            Unit | Var(_) => Code::text(self.simplest(ty)),
            Tuple(items) => Code::new("($)", [Code::joined(self.exprs(items, size), ", ")]),
            List(element) if size > 1 && self.chance(30) => {
                Code::new("($ :: take 4 $)", self.exprs(&[(**element).clone(), ty.clone()], size))
            }
            List(element) => Code::new("[$]", [self.some_of(element, size)]),
            Array(element) => Code::new("[|$|]", [self.some_of(element, size)]),
            Option(_) | Tag(_) if self.chance(25) => {
                Code::text(if matches!(ty, Tag(_)) { self.literal("`Red `Blue") } else { "None".into() })
            }
            Option(inner) => Code::new("(Some $)", [self.expr(inner, less)]),
            Tag(inner) if self.chance(60) => Code::new("(`One $)", [self.expr(inner, less)]),
            Tag(inner) => Code::new("(`Many $)", [self.expr(&List(inner.clone()), less)]),
            Ref(inner) => Code::new("(ref $)", [self.expr(inner, less)]),
            Lazy(inner) => Code::new("(lazy $)", [self.expr(inner, less)]),
            Arrow(param, result) if **result == Str && self.chance(80) => Code::text(self.printer(param)),
            Arrow(..) => self.lambda(ty, less),
            Declared(index, argument) => self.declared(*index, argument, size),
            Pack => {
                let hidden = self.data_type();
                Code::new(
                    format!("(Pack ($, {}, $))", self.printer(&hidden)),
                    self.value_and_step(&hidden, size),
                )
            }
            Item => self.package(size),
        }
    }

    /// The template of an operation that is compiled specially when its second operand is a constant.
    pub fn constant_operation(&mut self, ty: &Ty) -> String {
        let (module, suffix, bits) = match ty {
            Ty::Int => ("Int", "", 63),
            Ty::Int64 => ("Int64", "L", 64),
            _ => ("Int32", "l", 32),
        };
        if self.chance(35) {
            let shift = self.literal("shift_left shift_right shift_right_logical");
            let count = if self.chance(40) { self.pick(&[0, 1, bits - 1]) } else { self.random.u32(..bits) };
            return format!("({module}.{shift} $ {count})");
        }
        let constant = self.literal("1 -1 2 3 4 -4 7 10 -10 16 641 1000000007");
        format!("({module}.{} $ ({constant}{suffix}))", self.literal("div div rem rem mul add logand"))
    }

    fn value_and_step(&mut self, ty: &Ty, size: usize) -> Vec<Code> {
        self.exprs(&[ty.clone(), function(std::slice::from_ref(ty), ty.clone())], size)
    }

    fn package(&mut self, size: usize) -> Code {
        let ty = self.closed_type(true);
        let template = format!(
            "(module struct type t = {} let value = $ let show = {} let step = $ end : ITEM)",
            ty.written(),
            self.printer(&ty)
        );
        Code::new(template, self.value_and_step(&ty, size))
    }

    /// It takes some of the arguments at once, and the rest after more work.
    fn lambda(&mut self, mut ty: &Ty, size: usize) -> Code {
        let lambda = self.repeated(3, |this| {
            let mut params = Vec::new();
            while let Ty::Arrow(param, result) = ty {
                params.push(this.total_pattern(param));
                ty = result;
                if this.chance(25) {
                    break;
                }
            }
            Code::new(format!("(fun {} -> $)", params.join(" ")), [this.expr(ty, size)])
        });
        lambda.0
    }

    fn declared(&mut self, index: usize, argument: &Ty, size: usize) -> Code {
        let constructors = self.constructors(index, argument);
        if !constructors.is_empty() {
            let (name, types) = if size == 0 { constructors[0].clone() } else { self.pick(&constructors) };
            return Self::constructed(&name, self.exprs(&types, size));
        }
        let mut fields = self.fields(index, argument);
        self.random.shuffle(&mut fields);
        let update = size > 2 && self.chance(40);
        if update {
            fields.truncate(self.random.usize(1..=fields.len()));
        }
        let types: Vec<_> = fields.iter().map(|field| field.ty.clone()).collect();
        let template: Vec<_> = fields.iter().map(|field| format!("{} = $", field.name)).collect();
        let given = Code::new(template.join("; "), self.exprs(&types, size));
        if !update {
            return Code::new("{ $ }", [given]);
        }
        Code::new(
            "{ $ with $ }",
            [self.expr(&Ty::Declared(index, Box::new(argument.clone())), size / 2), given],
        )
    }
}
