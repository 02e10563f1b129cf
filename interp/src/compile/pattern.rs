//! Pattern matching, one case after another and each from left to right.

use mlcc_frontend::Span;
use mlcc_typeck::path::Ident;
use mlcc_typeck::primitive::Comparison;
use mlcc_typeck::signature::{Constructor, Tag};
use mlcc_typeck::tree::{Case, Expr, ExprKind, Match, Namespace, Pattern, PatternKind};

use super::expr::constant_value;
use super::{Compiler, Destination, reusable, variant_hash};
use crate::code::{Instruction, Label, Operand, Test};
use crate::value::Value;

/// What the cases of a match are tried on.
pub enum Subject {
    Whole(Operand),
    /// A tuple that was written in place.
    Parts(Vec<Operand>),
    Exception(Operand),
}

/// The variables and modules that a pattern binds.
pub fn variables(pattern: &Pattern) -> Vec<Ident> {
    use PatternKind as P;
    let (mut found, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            P::Any | P::Constant(_) | P::Range(..) | P::Variant(_, None) => {}
            P::Var(ident) | P::Unpack(ident, _) => found.push(*ident),
            P::Alias(inner, ident) => {
                found.push(*ident);
                pending.push(inner);
            }
            P::Tuple(items) | P::Construct(_, items, _) | P::Array(items) => pending.extend(items),
            P::Record(fields) => pending.extend(fields.iter().map(|(_, pattern)| pattern)),
            P::Variant(_, Some(inner)) | P::Or(inner, _) | P::Lazy(inner) | P::Exception(inner) => {
                pending.push(inner)
            }
        }
    }
    found
}

/// Whether some alternative of a case is for exceptions, or for values.
fn applies_to(pattern: &Pattern, exceptions: bool) -> bool {
    match &pattern.kind {
        PatternKind::Or(left, right) => applies_to(right, exceptions) || applies_to(left, exceptions),
        kind => matches!(kind, PatternKind::Exception(_)) == exceptions,
    }
}

impl Compiler<'_> {
    pub(super) fn matching(&mut self, matching: &Match, span: Span, to: Destination) {
        let Match { scrutinee, cases, .. } = matching;
        if !cases.iter().any(|case| applies_to(&case.pattern, true)) {
            let subject = match &scrutinee.kind {
                // OCaml evaluates these, and no other tuple, from left to right.
                ExprKind::Tuple(items) => {
                    Subject::Parts(items.iter().map(|item| reusable(self.operand(item))).collect())
                }
                _ => Subject::Whole(reusable(self.operand(scrutinee))),
            };
            return self.value_cases(&subject, cases, span, to);
        }
        let (result, handler, end) = (self.register(), self.label(), self.label());
        self.protected(scrutinee, result, handler);
        let result = Operand::Local(result);
        self.cases(
            &Subject::Whole(result),
            cases.iter().filter(|case| applies_to(&case.pattern, false)),
            to,
            end,
        );
        self.raise_located("Match_failure", span);
        self.mark(handler);
        self.cases(
            &Subject::Exception(result),
            cases.iter().filter(|case| applies_to(&case.pattern, true)),
            to,
            end,
        );
        self.emit(Instruction::Raise(result));
        self.mark(end);
    }

    pub(super) fn try_with(&mut self, body: &Expr, cases: &[Case], to: Destination) {
        let (result, handler, end) = (self.register(), self.label(), self.label());
        self.protected(body, result, handler);
        self.deliver(to, Operand::Temporary(result));
        self.leave_branch(to, end);
        self.mark(handler);
        self.cases(&Subject::Whole(Operand::Local(result)), cases.iter(), to, end);
        self.emit(Instruction::Raise(Operand::Local(result)));
        self.mark(end);
    }

    /// Puts the value of `body` in `result`, or puts its exception there and goes to `handler`.
    fn protected(&mut self, body: &Expr, result: u32, handler: Label) {
        self.emit(Instruction::PushHandler(result, handler));
        self.expr(body, Destination::Register(result));
        self.emit(Instruction::PopHandler);
    }

    pub(super) fn value_cases(&mut self, subject: &Subject, cases: &[Case], span: Span, to: Destination) {
        let end = self.label();
        self.cases(subject, cases.iter(), to, end);
        self.raise_located("Match_failure", span);
        self.mark(end);
    }

    /// Falls through when no case matches.
    fn cases<'c>(
        &mut self,
        subject: &Subject,
        cases: impl Iterator<Item = &'c Case>,
        to: Destination,
        end: Label,
    ) {
        for case in cases {
            let next = self.label();
            self.scoped(|this| {
                this.case_pattern(&case.pattern, subject, next);
                if let Some(guard) = &case.guard {
                    this.branch(guard, false, next);
                }
                this.expr(&case.body, to);
                this.leave_branch(to, end);
            });
            self.mark(next);
        }
    }

    fn case_pattern(&mut self, pattern: &Pattern, subject: &Subject, fail: Label) {
        match (&pattern.kind, subject) {
            (PatternKind::Or(left, right), _) => {
                self.either(left, right, fail, |this, side, fail| this.case_pattern(side, subject, fail));
            }
            (PatternKind::Exception(inner), Subject::Exception(exception)) => {
                self.pattern(inner, *exception, fail)
            }
            (PatternKind::Exception(_), _) | (_, Subject::Exception(_)) => self.emit(Instruction::Jump(fail)),
            (_, Subject::Whole(value)) => self.pattern(pattern, *value, fail),
            (PatternKind::Any, Subject::Parts(_)) => {}
            (PatternKind::Tuple(items), Subject::Parts(parts)) => {
                items.iter().zip(parts).for_each(|(item, part)| self.pattern(item, *part, fail));
            }
            (_, Subject::Parts(parts)) => {
                let tuple = self.compute(|to| Instruction::Block(to, 0, parts[..].into()));
                self.pattern(pattern, tuple, fail);
            }
        }
    }

    /// Matches the pattern of a `let` or of a parameter.
    pub(super) fn destructure(&mut self, pattern: &Pattern, value: Operand) {
        let (fail, matched) = (self.label(), self.label());
        let start = self.image.code.instructions.len();
        self.pattern(pattern, value, fail);
        let code = &self.image.code.instructions[start..];
        if code.iter().any(|instruction| matches!(instruction, Instruction::JumpUnless(..))) {
            self.emit(Instruction::Jump(matched));
            self.mark(fail);
            self.raise_located("Match_failure", pattern.span);
            self.mark(matched);
        }
    }

    fn either(
        &mut self,
        left: &Pattern,
        right: &Pattern,
        fail: Label,
        side: impl Fn(&mut Self, &Pattern, Label),
    ) {
        let mut own = variables(right);
        own.retain(|ident| !self.shared.contains_key(ident));
        for &ident in &own {
            let register = self.register();
            self.shared.insert(ident, register);
            self.bind(ident, Operand::Local(register));
        }
        let (second, matched) = (self.label(), self.label());
        self.scoped(|this| side(this, left, second));
        self.emit(Instruction::Jump(matched));
        self.mark(second);
        self.scoped(|this| side(this, right, fail));
        self.mark(matched);
        for ident in own {
            self.shared.remove(&ident);
        }
    }

    fn variable(&mut self, ident: Ident, value: Operand) {
        match self.shared.get(&ident) {
            Some(&register) => self.emit(Instruction::Move(register, value)),
            None => self.bind(ident, value),
        }
    }

    fn pattern(&mut self, pattern: &Pattern, value: Operand, fail: Label) {
        use PatternKind as P;
        match &pattern.kind {
            P::Any => {}
            P::Var(ident) | P::Unpack(ident, _) => self.variable(*ident, value),
            P::Alias(inner, ident) => {
                self.variable(*ident, value);
                self.pattern(inner, value, fail);
            }
            P::Constant(constant) => {
                let test = match constant_value(constant) {
                    Value::Int(n) => Test::Int(n),
                    other => Test::Compare(Comparison::Equal, self.constant(other)),
                };
                self.jump_unless(value, test, fail);
            }
            P::Range(low, high) => self.jump_unless(value, Test::Range(*low, *high), fail),
            P::Tuple(items) => self.fields(items, value, 0, fail),
            P::Construct(used, arguments, _) => self.constructor(&used.constructor, arguments, value, fail),
            P::Variant(name, None) => self.jump_unless(value, Test::Int(variant_hash(*name)), fail),
            P::Variant(name, Some(argument)) => {
                let head = self.constant(Value::Int(variant_hash(*name)));
                self.jump_unless(value, Test::Head(head), fail);
                self.fields(std::slice::from_ref(argument), value, 1, fail);
            }
            P::Record(fields) => {
                for (field, pattern) in fields {
                    let field = self.read_field(value, field);
                    self.pattern(pattern, field, fail);
                }
            }
            P::Array(items) => {
                self.jump_unless(value, Test::Length(items.len() as u32), fail);
                self.fields(items, value, 0, fail);
            }
            P::Or(left, right) => {
                self.either(left, right, fail, |this, side, fail| this.pattern(side, value, fail))
            }
            P::Lazy(inner) => {
                let result = self.force(value);
                self.pattern(inner, result, fail);
            }
            P::Exception(_) => unreachable!("an exception pattern is at the top of its case"),
        }
    }

    fn constructor(&mut self, constructor: &Constructor, arguments: &[Pattern], value: Operand, fail: Label) {
        let alone = constructor.constants + constructor.blocks == 1;
        let first = match constructor.tag {
            Tag::Unboxed => return self.pattern(&arguments[0], value, fail),
            Tag::Constant(_) | Tag::Block(_) if alone => 0,
            Tag::Constant(n) => return self.jump_unless(value, Test::Int(n.into()), fail),
            Tag::Block(tag) => {
                self.jump_unless(value, Test::Tag(tag), fail);
                0
            }
            Tag::Extension(ref path) => {
                let head = self.read_path(Namespace::Extension, path);
                self.jump_unless(value, Test::Head(head), fail);
                1
            }
        };
        match arguments {
            [record] if constructor.inline.is_some() => self.pattern(record, value, fail),
            _ => self.fields(arguments, value, first, fail),
        }
    }

    fn fields(&mut self, patterns: &[Pattern], block: Operand, first: u32, fail: Label) {
        for (index, pattern) in (first..).zip(patterns) {
            if !matches!(pattern.kind, PatternKind::Any) {
                let field = self.compute(|to| Instruction::Field(to, block, index));
                self.pattern(pattern, field, fail);
            }
        }
    }
}
