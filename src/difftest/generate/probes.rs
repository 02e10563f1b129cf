//! Statements aimed at the faults that a random expression rarely shows, because they need one
//! particular operand, or two names for one place.

use super::expr::{FLOATS, INT32S, INT64S, INTS, STRINGS};
use super::grammar::GRAMMARS;
use super::types::Ty;
use super::{Code, Generator};

/// A way to put a value in a structure: text with an `@` wherever the value goes.
struct Holder {
    text: String,
    ty: Ty,
}

impl Holder {
    fn of(&self, value: &str) -> String {
        self.text.replace('@', value)
    }
}

impl Generator {
    pub fn probe(&mut self) -> Code {
        match self.random.u32(..100) {
            0..25 => self.sweep(),
            25..35 => self.aliasing(),
            _ => {
                let [globals, forms, loops, recursion, registers, classes, knots, ..] = GRAMMARS;
                let grammar = self.pick(&[
                    globals, globals, forms, forms, loops, loops, loops, recursion, recursion, registers,
                    classes, knots,
                ]);
                self.sentence(grammar)
            }
        }
    }

    /// Now and then, a statement for what the optimiser assumes of the whole program.
    pub fn whole_program_probe(&mut self) -> Option<Code> {
        let [.., witnesses, hooks] = GRAMMARS;
        let grammar = self.pick(&[witnesses, witnesses, hooks]);
        self.chance(25).then(|| self.sentence(grammar))
    }

    /// Evaluates expressions of `a` and `b` on every pair of some boundary values.
    fn sweep(&mut self) -> Code {
        let (ty, values) = self.pick(&[
            (Ty::Int, INTS),
            (Ty::Int, INTS),
            (Ty::Float, FLOATS),
            (Ty::Float, FLOATS),
            (Ty::Int64, INT64S),
            (Ty::Int64, INT64S),
            (Ty::Int32, INT32S),
            (Ty::Str, STRINGS),
        ]);
        let mut values: Vec<_> = values.split_whitespace().collect();
        self.random.shuffle(&mut values);
        values.truncate(9);
        let mut probes = Vec::new();
        for _ in 0..if ty == Ty::Str { 0 } else { 4 } {
            let template = format!("\n    note (try {} $ with e -> caught e);", self.printer(&ty));
            let depth = self.random.u32(1..=3);
            probes.push(Code::new(template, [self.arithmetic(&ty, depth)]).optional());
        }
        let holder = self.holder(&ty, 2);
        let test = self.literal("= <> < <= > >=");
        let (x, y) = (holder.of("a"), holder.of("b"));
        let order = format!(
            "\n    let x = {x} and y = {y} in say (order x y); say (Bool.to_int (x {test} y)); say (Hashtbl.hash x);"
        );
        probes.push(Code::text(order).optional());
        let template = format!("let () = on_pairs [{}] (fun a b ->$ ())", values.join("; "));
        Code::new(template, [Code::joined(probes, "")])
    }

    fn arithmetic(&mut self, ty: &Ty, depth: u32) -> Code {
        let (module, constants) = match ty {
            Ty::Int => ("Int", INTS),
            Ty::Int64 => ("Int64", INT64S),
            Ty::Int32 => ("Int32", INT32S),
            _ => ("Float", FLOATS),
        };
        let template = match (depth, ty, self.random.u32(..10)) {
            (0, ..) => self.literal("a b"),
            (_, Ty::Float, 0..8) => self.literal("(@+.@) (@-.@) (@*.@) (@/.@) (@/.#) (@*.#) (@+.#) (#-.@)"),
            (_, Ty::Float, _) => self.pick(&["(-. @)", "(abs_float @)", "(float (to_int @))"]).to_owned(),
            (_, _, 0..2) => format!("({module}.{} @ @)", self.literal("div rem")),
            (_, _, 2..4) => format!(
                "({module}.{} @ {})",
                self.literal("add sub mul logand logor logxor"),
                self.literal("@ #")
            ),
            (_, _, 4..7) => self.constant_operation(ty).replace('$', "@"),
            (_, Ty::Int, 7) => {
                self.pick(&["(Int64.to_int (Int64.of_int @))", "(Int32.to_int (Int32.of_int @))"]).to_owned()
            }
            (_, _, 7) => format!("({module}.of_int ({module}.to_int @))"),
            _ => format!("(if @ {} {} then @ else #)", self.literal("= <> < <= > >="), self.literal("@ #")),
        };
        let template = template.replace('#', &format!(" {} ", self.literal(constants)));
        let operands: Vec<_> = template.matches('@').map(|_| self.arithmetic(ty, depth - 1)).collect();
        let mut code = Code::new(template.replace('@', " $ "), operands);
        (code.simplest, code.sort) = (Some("a".to_owned()), Some(module.to_owned()));
        code
    }

    fn holder(&mut self, ty: &Ty, depth: u32) -> Holder {
        if depth == 0 {
            return Holder { text: "@".to_owned(), ty: ty.clone() };
        }
        let inner_depth = self.random.u32(..depth);
        let Holder { text, ty: inner } = self.holder(ty, inner_depth);
        let inner = Box::new(inner);
        let (text, ty) = match self.random.u32(..9) {
            0 => (format!("[{text}; {text}]"), Ty::List(inner)),
            1 => (format!("[|{text}|]"), Ty::Array(inner)),
            2 => (format!("(Some {text})"), Ty::Option(inner)),
            3 => (format!("(ref {text})"), Ty::Ref(inner)),
            4 => (format!("(`One {text})"), Ty::Tag(inner)),
            _ => {
                // Raw words and pointers, side by side.
                let mut parts = vec![(text, *inner)];
                for _ in 0..self.pick(&[1, 2, 6]) {
                    let plain = self.pick(&[Ty::Int, Ty::Float, Ty::Int64, Ty::Str]);
                    let boxed = ("[ @ ]".to_owned(), Ty::List(Box::new(ty.clone())));
                    parts.push(if self.chance(40) { boxed } else { (self.simplest(&plain), plain) });
                }
                self.random.shuffle(&mut parts);
                let (texts, types): (Vec<_>, _) = parts.into_iter().unzip();
                (format!("({})", texts.join(", ")), Ty::Tuple(types))
            }
        };
        Holder { text, ty }
    }

    /// Writes new values into two old places, which may be the same one, and reads them back.
    fn aliasing(&mut self) -> Code {
        let (ty, fresh) = self.pick(&[(Ty::Int, "(n + #)"), (Ty::Float, "(float n +. #.)")]);
        let depth = self.random.u32(..=2);
        let holder = self.holder(&ty, depth);
        let (make, read, write) = self.pick(&[
            ("ref @", "!@", "@ := "),
            ("Array.make 2 @", "@.(0)", "@.(0) <- "),
            ("Array.make 2 @", "@.(n land 1)", "@.(0) <- "),
            ("(1.5, ref @)", "!(snd @)", "snd @ := "),
        ]);
        let value = |step: usize| holder.of(&fresh.replace('#', &step.to_string()));
        let (mut steps, mut results) = (Vec::new(), vec![read.replace('@', "p"), read.replace('@', "q")]);
        for step in 1..self.random.usize(4..9) {
            let place = self.literal("p q");
            steps.push(match self.random.u32(..7) {
                0..3 => Code::text(format!("{}{}; ", write.replace('@', &place), value(step))).optional(),
                3 => Code::text("ignore (hide (tabulate 3 string_of_int)); ").optional(),
                _ => {
                    results.push(format!("y{step}"));
                    Code::text(format!("let y{step} = {} in ", read.replace('@', &place)))
                }
            });
        }
        let template = format!(
            "let () =\n    let[@inline never] run p q n = $[{}] in\n    \
             let[@inline never] make n = {} in\n    let p = make 0 and q = make 1 in\n    \
             List.iter (fun (p, q, n) -> print_endline (show_list {} (run p q n))) (hide [p, q, 2; p, p, 4; q, p, 7])",
            results.join("; "),
            make.replace('@', &value(0)),
            self.printer(&holder.ty),
        );
        Code::new(template, [Code::joined(steps, "")])
    }
}
