//! Expressions of any type: bindings, branches, loops, effects and exceptions.

use super::types::{Ty, function};
use super::{Code, Generator};

impl Generator {
    pub fn control(&mut self, ty: &Ty, size: usize) -> Code {
        let (half, third) = (size / 2, size / 3);
        self.scoped(|this| match this.random.u32(..100) {
            0..16 => {
                let bound = this.any_type();
                let value = this.expr(&bound, half);
                Code::new(
                    format!("(let {} = $ in\n    $)", this.total_pattern(&bound)),
                    [value, this.expr(ty, half)],
                )
            }
            16..26 => {
                Code::new("(if $ then $ else $)", this.exprs(&[Ty::Bool, ty.clone(), ty.clone()], size))
            }
            26..44 => this.matching(ty, size),
            44..58 => Code::new("($;\n    $)", [this.statement(half), this.expr(ty, half)]),
            58..63 => Code::new(
                "(if $ then $ else $)",
                [this.expr(&Ty::Bool, third), this.raise(third), this.expr(ty, third)],
            ),
            63..68 => this.handler(ty, size),
            68..76 => this.local_function(ty, size),
            76..83 => this.recursion(ty, size),
            83..89 if ty.is_data() => this.accumulation(ty, size),
            89..93 => this.unpacking(ty, size),
            93..95 => this.object(ty, size),
            95..97 => Code::new(format!("(bump {} $)", representation(ty)), [this.expr(ty, size - 1)]),
            97..99 => this.closures_from_loop(ty, size),
            _ => this.projection(ty, size),
        })
    }

    fn statement(&mut self, size: usize) -> Code {
        let mut code = self.scoped(|this| this.effect(size));
        (code.simplest, code.sort) = (Some("()".to_owned()), Some(format!("{:?}", Ty::Unit)));
        code
    }

    /// Something in scope that is neither polymorphic nor costly, and that passes the test.
    pub fn variable_where(&mut self, test: impl Fn(&Ty) -> bool) -> Option<(String, Ty)> {
        let plain = self.scope.iter().filter(|entry| entry.generics.is_empty() && entry.labels.is_empty());
        let found: Vec<_> = plain.filter(|entry| entry.cost == 1 && test(&entry.ty)).collect();
        let index = self.random.choice(0..found.len())?.max(self.random.usize(..found.len()));
        Some((found[index].text.clone(), found[index].ty.clone()))
    }

    fn effect(&mut self, size: usize) -> Code {
        let half = size / 2;
        match self.random.u32(..10) {
            0..4 => match self.variable_where(Ty::is_data) {
                Some((name, ty)) => Code::text(format!("note ({} {name})", self.printer(&ty))),
                None => Code::text(format!("say {}", self.number())),
            },
            4..7 => {
                match self.variable_where(|ty| matches!(ty, Ty::Ref(_) | Ty::Array(_) | Ty::Declared(..))) {
                    Some((name, Ty::Ref(content))) => {
                        Code::new(format!("{name} := $"), [self.expr(&content, size)])
                    }
                    Some((name, Ty::Array(element))) => {
                        Code::new(format!("{name}.($ land 1) <- $"), self.exprs(&[Ty::Int, *element], size))
                    }
                    Some((name, Ty::Declared(index, argument))) => {
                        match self.fields(index, &argument).iter().find(|field| field.mutable) {
                            Some(field) => {
                                Code::new(format!("{name}.{} <- $", field.name), [self.expr(&field.ty, size)])
                            }
                            None => self.expr(&Ty::Unit, size),
                        }
                    }
                    _ => self.expr(&Ty::Unit, size),
                }
            }
            7 if size > 1 => Code::new("(if $ then ($))", [self.expr(&Ty::Bool, half), self.statement(half)]),
            8 if size > 1 => self.looping(|this| this.statement(size - 1)),
            _ => self.expr(&Ty::Unit, size),
        }
    }

    /// A loop of at most four turns, with its index in scope.
    fn looping(&mut self, body: impl FnOnce(&mut Self) -> Code) -> Code {
        let bound = self.expr(&Ty::Int, 1);
        let ((index, body), _) = self.repeated(4, |this| (this.bind(&Ty::Int), body(this)));
        let template = match self.random.u32(..6) {
            0 | 1 => format!("for {index} = 0 to $ land 3 do $ done"),
            2 => format!("for {index} = $ land 3 downto 1 do $ done"),
            3 => format!("for {index} = max_int - $ land 3 to max_int do $ done"),
            _ => format!("(let n = ref ($ land 3) in while !n >= 0 do let {index} = !n in decr n; $ done)"),
        };
        Code::new(template, [bound, body])
    }

    /// A local reference that a loop updates.
    fn accumulation(&mut self, ty: &Ty, size: usize) -> Code {
        let (start, name) = (self.expr(ty, size / 4), self.name("r"));
        self.offer(format!("(!{name})"), ty.clone(), 1);
        if self.chance(30) {
            self.offer(&name, Ty::Ref(Box::new(ty.clone())), 1);
        }
        let turns = self.looping(|this| Code::new(format!("{name} := $"), [this.expr(ty, size * 2 / 3)]));
        let template = if self.chance(70) { "$" } else { "(try $ with _ -> ())" };
        Code::new(format!("(let {name} = ref $ in {template}; !{name})"), [start, turns])
    }

    fn closures_from_loop(&mut self, ty: &Ty, size: usize) -> Code {
        let (name, step) = (self.name("r"), function(std::slice::from_ref(ty), ty.clone()));
        let turns = self.looping(|this| {
            Code::new(format!("{name} := (let f = $ in f :: !{name})"), [this.expr(&step, size / 2)])
        });
        let template = format!("(let {name} = ref [] in $; List.fold_left (fun x f -> f x) $ !{name})");
        Code::new(template, [turns, self.expr(ty, size / 3)])
    }

    fn raise(&mut self, size: usize) -> Code {
        if self.exceptions.is_empty() || self.chance(15) {
            return Code::text(self.pick(&["raise Not_found", "failwith \"failure\""]));
        }
        let (name, argument) = self.pick(&self.exceptions.clone());
        Code::new(format!("raise ({name} $)"), [self.expr(&argument, size)])
    }

    fn handler(&mut self, ty: &Ty, size: usize) -> Code {
        let mut prefix = String::new();
        if self.exceptions.is_empty() || self.chance(30) {
            let (name, argument) = (self.name("Local"), self.closed_type(false));
            prefix = format!("let exception {name} of {} in ", argument.written());
            self.exceptions.push((name, argument));
        }
        let (name, argument) = if prefix.is_empty() {
            self.pick(&self.exceptions.clone())
        } else {
            self.exceptions[self.exceptions.len() - 1].clone()
        };
        let mut body = self.expr(ty, size / 2);
        if self.chance(50) {
            let parts = [self.expr(&Ty::Bool, 2), self.expr(&argument, 2), body];
            body = Code::new(format!("(if $ then raise ({name} $) else $)"), parts);
        }
        self.tests = 0;
        let (pattern, caught) =
            self.scoped(|this| (this.pattern(&argument, 1, false), this.expr(ty, size / 4)));
        let (others, fallback) = (
            self.pick(&["_", "Not_found | Failure _", "Division_by_zero | Invalid_argument _"]),
            self.expr(ty, 1),
        );
        if self.chance(60) {
            let template = format!("({prefix}try $ with {name} {pattern} -> $ | {others} -> $)");
            return Code::new(template, [body, caught, fallback]);
        }
        let result = self.bind(ty);
        let template = format!(
            "({prefix}match $ with exception {name} {pattern} -> $ | exception ({others}) -> $ | {result} -> $)"
        );
        Code::new(template, [body, caught, fallback, self.expr(ty, size / 4)])
    }

    /// Defines a function, and makes sure that it is used.
    fn local_function(&mut self, ty: &Ty, size: usize) -> Code {
        let (definition, entry, arity) = self.definition(size / 2);
        self.scope.push(entry.clone());
        let mut uses = Vec::new();
        for _ in 0..if entry.generics.is_empty() { 1 } else { 2 } {
            let (call, result) = self.call(&entry, arity, size / 6);
            let name = self.bind(&result);
            let shown = if result.is_data() {
                format!(" note ({} {name});", self.printer(&result))
            } else {
                String::new()
            };
            uses.push(Code::new(format!("let {name} = $ in{shown} "), [call]).optional());
        }
        Code::new("($ in\n    $$)", [definition, Code::joined(uses, ""), self.expr(ty, size / 3)])
    }

    /// One or two functions that count down, in tail position or not.
    fn recursion(&mut self, ty: &Ty, size: usize) -> Code {
        let mut types = vec![ty.clone()];
        for _ in 0..self.pick(&[0, 1, 1, 2, 3, 9]) {
            types.push(if self.chance(40) { self.pick(&types) } else { self.any_type() });
        }
        let names: Vec<_> = (0..self.pick(&[1, 1, 2])).map(|_| self.name("loop")).collect();
        let mut functions = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let next = &names[(index + 1) % names.len()];
            let share = size / (2 * names.len());
            functions.push(self.repeated(5, |this| this.recursive_function(name, next, &types, share)).0);
        }
        let start = Code::joined(self.exprs(&types, size / 3), " ");
        let template = format!("(let rec $ in\n    {} {} $)", names[0], self.random.u32(1..5));
        Code::new(template, [Code::joined(functions, " and "), start])
    }

    fn recursive_function(&mut self, name: &str, next: &str, types: &[Ty], size: usize) -> Code {
        let (ty, counter) = (&types[0], self.bind(&Ty::Int));
        let params: Vec<_> = types.iter().map(|ty| self.bind(ty)).collect();
        let base = self.expr(ty, size / 2);
        let call =
            Code::new(format!("{next} ({counter} - 1) $"), [Code::joined(self.exprs(types, size), " ")]);
        let step = match (ty, self.random.u32(..10)) {
            (_, 0..4) => call,
            (Ty::List(element), 4..8) => Code::new("$ :: $", [self.expr(element, size / 2), call]),
            (Ty::Int, 4..7) => Code::new("$ + $", [self.expr(ty, size / 2), call]),
            (_, 4) => Code::new("(try $ with Not_found -> $)", [call, self.expr(ty, 1)]),
            _ => Code::new(format!("let {} = $ in $", self.bind(ty)), [call, self.expr(ty, size)]),
        };
        Code::new(
            format!("{name} {counter} {} = if {counter} <= 0 then $ else $", params.join(" ")),
            [base, step],
        )
    }

    /// Opens an existential or a first-class module.
    fn unpacking(&mut self, ty: &Ty, size: usize) -> Code {
        let kind = self.pick(&[Ty::Pack, Ty::Item]);
        let package = self.expr(&kind, size / 2);
        let variable = self.type_variable(true);
        let (id, hidden) = (variable.id, Ty::Var(variable));
        self.offer(format!("step{id}"), function(std::slice::from_ref(&hidden), hidden.clone()), 20);
        let opening = match kind {
            Ty::Pack => format!("match $ with Pack (w{id}, s{id}, step{id}) ->"),
            _ => format!(
                "let module M = (val $ : ITEM) in let w{id}, s{id}, step{id} = M.value, M.show, M.step in"
            ),
        };
        let inner = self.any_type();
        let parts = [package, self.expr(&inner, size / 4), self.expr(ty, size / 4)];
        Code::new(format!("({opening} note ({} $); $)", self.printer(&inner)), parts)
    }

    fn object(&mut self, ty: &Ty, size: usize) -> Code {
        let (name, state, param) = (self.name("o"), self.closed_type(true), self.closed_type(false));
        let start = self.expr(&state, size / 4);
        let ((field, argument, update), cost) =
            self.repeated(2, |this| (this.bind(&state), this.bind(&param), this.expr(&state, size / 3)));
        self.offer(format!("{name}#step"), function(std::slice::from_ref(&param), state.clone()), cost + 1);
        let template = format!(
            "(let {name} = object (self) val mutable {field} : {} = $ method get = {field} \
             method step ({argument} : {}) = {field} <- $; self#get end in note ({} ({name}#step $)); $)",
            state.written(),
            param.written(),
            self.printer(&state)
        );
        Code::new(template, [start, update, self.expr(&param, 1), self.expr(ty, size / 3)])
    }

    /// Builds a record, to keep one field.
    fn projection(&mut self, ty: &Ty, size: usize) -> Code {
        for index in 0..self.declarations.len() {
            let argument = if ty.is_data() { ty.clone() } else { Ty::Int };
            if let Some(field) = self.fields(index, &argument).iter().find(|field| field.ty == *ty) {
                return Code::new(
                    format!("($).{}", field.name),
                    [self.expr(&Ty::Declared(index, Box::new(argument)), size - 1)],
                );
            }
        }
        self.matching(ty, size)
    }
}

/// The value of the prelude's GADT that describes a type.
fn representation(ty: &Ty) -> String {
    match ty {
        Ty::Int => "Whole".to_owned(),
        Ty::Float => "Real".to_owned(),
        Ty::Int64 => "Wide".to_owned(),
        Ty::List(element) => format!("(Each {})", representation(element)),
        Ty::Tuple(items) if items.len() == 2 => {
            format!("(Both ({}, {}))", representation(&items[0]), representation(&items[1]))
        }
        _ => "Other".to_owned(),
    }
}
