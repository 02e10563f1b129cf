//! The items of a program: types, exceptions, functions, functors, and statements that print.

use super::types::{Declaration, Field, PARAMETER, Ty, Variable, function};
use super::{Code, Entry, Generator, Label};

/// About how many nodes a definition or a statement has.
const SIZE: usize = 24;

fn printer_type(variable: Variable) -> Ty {
    function(&[Ty::Var(variable)], Ty::Str)
}

impl Generator {
    pub fn items(&mut self) -> Code {
        let mut items = Vec::new();
        for _ in 0..self.random.usize(1..=3) {
            items.extend(self.type_declaration().map(Code::text));
        }
        for _ in 0..self.random.usize(..=2) {
            let (name, argument) = (self.name("Error"), self.closed_type(true));
            items.push(Code::text(format!("exception {name} of {}", argument.written())));
            self.exceptions.push((name, argument));
        }
        let handlers = self
            .exceptions
            .iter()
            .map(|(name, ty)| format!("{name} x -> \"{name} \" ^ {} x | ", self.printer(ty)));
        items.push(Code::text(format!(
            "let caught = function {}e -> show_exn e",
            handlers.collect::<String>()
        )));
        for _ in 0..self.random.usize(4..=7) {
            self.spent = 0;
            match self.random.u32(..10) {
                0..2 => items.push(self.global()),
                2..7 => self.top_function(&mut items),
                7 => self.functor(&mut items),
                _ => items.push(self.print_something()),
            }
        }
        items.push(self.probe());
        // What the program's effects have left in its variables.
        let globals =
            self.scope.clone().into_iter().filter(|entry| entry.generics.is_empty() && entry.ty.is_data());
        items.extend(globals.map(|entry| self.print(Code::text(entry.text), &entry.ty)));
        items.extend(self.whole_program_probe());
        Code::joined(items.into_iter().map(|item| Code::new("  $\n", [item]).optional()).collect(), "")
    }

    fn print(&self, value: Code, ty: &Ty) -> Code {
        Code::new(format!("let () = print_endline (try {} $ with e -> caught e)", self.printer(ty)), [value])
    }

    fn print_something(&mut self) -> Code {
        let ty = self.any_type();
        let value = self.expr(&ty, SIZE);
        self.print(value, &ty)
    }

    fn print_call(&mut self, entry: &Entry, arity: usize) -> Code {
        self.spent = 0;
        let (call, result) = self.call(entry, arity, SIZE / 3);
        self.print(call, &result)
    }

    /// The declaration, and its printer.
    fn type_declaration(&mut self) -> [String; 2] {
        let index = self.declarations.len();
        let (declaration, definition, cases) = self.scoped(|this| {
            this.rigid.push(PARAMETER);
            if this.chance(55) { this.variant(index) } else { this.record() }
        });
        self.declarations.push(declaration);
        [
            format!("type 'a t{index} = {definition}"),
            format!("let rec show_t{index} s{} = function {cases}", PARAMETER.id),
        ]
    }

    fn variant(&mut self, index: usize) -> (Declaration, String, String) {
        let own = Ty::Declared(index, Box::new(Ty::Var(PARAMETER)));
        let (mut constructors, mut written, mut cases) = (Vec::new(), Vec::new(), Vec::new());
        for position in 0..self.pick(&[1, 2, 2, 3, 4, 7]) {
            let name = self.name("C");
            let argument = |this: &mut Self| {
                if position > 0 && this.chance(25) { own.clone() } else { this.new_type(1, true) }
            };
            let types: Vec<_> = (0..self.pick(&[0, 0, 1, 1, 2, 3])).map(|_| argument(self)).collect();
            let (pattern, parts) = self.print_parts(&types);
            if types.is_empty() {
                written.push(name.clone());
                cases.push(format!("{name} -> \"{name}\""));
            } else {
                written.push(format!(
                    "{name} of {}",
                    types.iter().map(Ty::written).collect::<Vec<_>>().join(" * ")
                ));
                cases.push(format!("{name} ({pattern}) -> show_all \"{name}(\" \")\" {parts}"));
            }
            constructors.push((name, types));
        }
        (Declaration::Variant(constructors), written.join(" | "), cases.join(" | "))
    }

    fn record(&mut self) -> (Declaration, String, String) {
        let floats = self.chance(15);
        let field = |this: &mut Self| Field {
            name: this.name("f"),
            mutable: this.chance(40),
            ty: if floats { Ty::Float } else { this.new_type(1, true) },
        };
        let fields: Vec<_> = (0..self.pick(&[1, 2, 3, 3, 4, 8])).map(|_| field(self)).collect();
        let each = |text: &dyn Fn(usize, &Field) -> String| {
            format!(
                "{{ {} }}",
                fields.iter().enumerate().map(|(i, field)| text(i, field)).collect::<Vec<_>>().join("; ")
            )
        };
        let written = each(&|_, field| {
            format!("{}{} : {}", if field.mutable { "mutable " } else { "" }, field.name, field.ty.written())
        });
        let (_, parts) = self.print_parts(&fields.iter().map(|field| field.ty.clone()).collect::<Vec<_>>());
        let case = format!(
            "{} -> show_all \"{{\" \"}}\" {parts}",
            each(&|i, field| format!("{} = p{i}", field.name))
        );
        (Declaration::Record(fields), written, case)
    }

    fn global(&mut self) -> Code {
        let ty = if self.chance(50) { Ty::Ref(Box::new(self.data_type())) } else { self.any_type() };
        let (value, cost) = self.repeated(1, |this| this.guarded_expr(&ty, SIZE / 2));
        let name = self.name("x");
        self.offer(&name, ty.clone(), if ty.is_data() { 1 } else { cost });
        Code::new(format!("let {name} = $"), [value])
    }

    /// One that does not raise.
    fn guarded_expr(&mut self, ty: &Ty, size: usize) -> Code {
        if self.chance(30) {
            return Code::text(self.simplest(ty));
        }
        Code::new(format!("(try $ with _ -> {})", self.simplest(ty)), [self.expr(ty, size)])
    }

    fn top_function(&mut self, items: &mut Vec<Code>) {
        let (definition, entry, arity) = self.definition(SIZE);
        items.push(definition);
        for _ in 0..self.random.usize(1..=2) + usize::from(!entry.generics.is_empty()) {
            items.push(self.print_call(&entry, arity));
        }
        self.scope.push(entry);
    }

    /// A `let` of a function, what it puts in scope, and its number of parameters.
    pub fn definition(&mut self, size: usize) -> (Code, Entry, usize) {
        let name = self.name("f");
        let ((code, mut entry, arity), cost) = match self.random.u32(..10) {
            0 => self.repeated(4, |this| this.polymorphic_recursion(name, size)),
            1 => self.repeated(1, |this| this.polymorphic_field(name, size)),
            _ => self.repeated(1, |this| this.plain_function(name, size)),
        };
        entry.cost = cost + 1;
        (code, entry, arity)
    }

    fn plain_function(&mut self, name: String, size: usize) -> (Code, Entry, usize) {
        let (mut generics, mut params, mut types, mut labels) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for _ in 0..self.pick(&[0, 0, 1, 1, 1, 2]) {
            let data = self.chance(65);
            let variable = self.type_variable(data);
            generics.push(variable);
            params.push(Code::text(format!("w{}", variable.id)));
            types.push(Ty::Var(variable));
            if data {
                params.push(Code::text(format!("s{}", variable.id)));
                types.push(printer_type(variable));
            }
        }
        let labelled = self.chance(25);
        if labelled {
            labels.resize(params.len(), Label::None);
            for _ in 0..self.random.usize(1..=3) {
                let ty = self.any_type();
                let default = self.chance(50).then(|| self.expr(&ty, 2));
                let label = self.bind(&ty);
                params.push(default.clone().map_or(Code::text(format!("~{label}")), |default| {
                    Code::new(format!("?({label} = $)"), [default])
                }));
                labels.push(if default.is_some() { Label::Optional(label) } else { Label::Named(label) });
                types.push(ty);
            }
            labels.push(Label::None);
        }
        for _ in 0..if labelled { 1 } else { self.pick(&[1, 1, 1, 2, 2, 3, 8]) } {
            let ty = self.any_type();
            params.push(Code::text(self.total_pattern(&ty)));
            types.push(ty);
        }
        let (result, attribute) = (self.any_type(), self.pick(&["", "", "", "[@inline never]", "[@inline]"]));
        let code = Code::new(
            format!("let{attribute} {name} $ =\n    $"),
            [Code::joined(params, " "), self.expr(&result, size)],
        );
        (code, Entry { text: name, generics, ty: function(&types, result), labels, cost: 0 }, types.len())
    }

    /// Calls itself at a larger type.
    fn polymorphic_recursion(&mut self, name: String, size: usize) -> (Code, Entry, usize) {
        let (result, counter, variable) =
            (self.closed_type(true), self.bind(&Ty::Int), self.type_variable(true));
        let (id, own, other) = (variable.id, Ty::Var(variable), self.new_type(0, true));
        let larger = self.pick(&[
            Ty::Tuple(vec![own.clone(), other.clone()]),
            Ty::Tuple(vec![own.clone(), own.clone()]),
            Ty::List(Box::new(own.clone())),
            Ty::Option(Box::new(own.clone())),
            Ty::Array(Box::new(own.clone())),
            other,
        ]);
        let (base, next) = (self.expr(&result, size / 3), self.expr(&larger, size / 3));
        let template = format!(
            "let rec {name} : 'a. int -> 'a -> ('a -> string) -> {} = fun {counter} w{id} s{id} ->\n    \
             if {counter} land 3 = 0 then (note (s{id} w{id}); $) else let {} = {name} ({counter} - 1) $ {} in $",
            result.written(),
            self.bind(&result),
            self.printer(&larger),
        );
        let code = Code::new(template, [base, next, self.expr(&result, size / 3)]);
        let ty = function(&[Ty::Int, own, printer_type(variable)], result);
        (code, Entry { text: name, generics: vec![variable], ty, labels: Vec::new(), cost: 0 }, 3)
    }

    fn polymorphic_field(&mut self, name: String, size: usize) -> (Code, Entry, usize) {
        let variable = self.type_variable(false);
        let own = Ty::Var(variable);
        let params = format!("w{} {} {}", variable.id, self.bind(&own), self.bind(&Ty::Int));
        let template = format!("let {name} = {}{{ pick = fun {params} -> $ }}", self.pick(&["", "hide "]));
        let code = Code::new(template, [self.expr(&own, size)]);
        let ty = function(&[own.clone(), own.clone(), Ty::Int], own);
        (
            code,
            Entry { text: format!("{name}.pick"), generics: vec![variable], ty, labels: Vec::new(), cost: 0 },
            3,
        )
    }

    /// A functor with a state, an exception and a function, applied twice.
    fn functor(&mut self, items: &mut Vec<Code>) {
        let name = self.name("Make");
        let (body, variable, entry, arity) = self.scoped(|this| {
            let variable = this.type_variable(true);
            let (id, own) = (variable.id, Ty::Var(variable));
            this.offer("Item.step", function(std::slice::from_ref(&own), own.clone()), 20);
            this.offer("state", Ty::Ref(Box::new(own.clone())), 1);
            this.exceptions.push(("Stop".to_owned(), own));
            let (definition, entry, arity) = this.definition(SIZE);
            let template = format!(
                "module {name} (Item : ITEM) = struct\n    let w{id} = Item.value and s{id} = Item.show\n    \
                 let state = ref w{id}\n    exception Stop of Item.t\n    $\n  end"
            );
            (Code::new(template, [definition]), variable, entry, arity)
        });
        items.push(body);
        for _ in 0..2 {
            self.spent = 0;
            let (instance, ty) = (self.name("Instance"), self.closed_type(true));
            let step = function(std::slice::from_ref(&ty), ty.clone());
            let template = format!(
                "module {instance} = {name} (struct type t = {} let value = $ let show = {} let step = $ end)",
                ty.written(),
                self.printer(&ty)
            );
            items.push(Code::new(template, [self.guarded_expr(&ty, 3), self.guarded_expr(&step, 6)]));
            let text = format!("{instance}.{}", entry.text);
            let member = Entry { text, ty: entry.ty.substitute(&[(variable, ty)]), ..entry.clone() };
            items.push(self.print_call(&member, arity));
            self.scope.push(member);
        }
    }
}
