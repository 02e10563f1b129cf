//! Intervals of integers.

use mlcc_ir::{Arith, Op, Test, Unary};

pub const MIN_INT: i64 = -1 << 62;
pub const MAX_INT: i64 = !MIN_INT;

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const ANY: Range = Range::new(MIN_INT, MAX_INT);
    pub const BOOLEAN: Range = Range::new(0, 1);
    pub const NATURAL: Range = Range::new(0, MAX_INT);
    /// No object is longer.
    pub const LENGTH: Range = Range::new(0, 1 << 57);

    pub const fn new(low: i64, high: i64) -> Range {
        Range { low, high }
    }

    pub fn exactly(value: i64) -> Range {
        Range::new(value, value)
    }

    /// Of an operation's result, whatever its operands.
    pub fn of(op: Op) -> Range {
        match op {
            Op::IntTest(_) | Op::WordTest(_) | Op::FloatTest(_) => Range::BOOLEAN,
            Op::IsInt | Op::BytesEqual | Op::IsClosureOf(_) => Range::BOOLEAN,
            Op::Tag | Op::Packing => Range::new(0, 255),
            Op::ArrayLength | Op::BytesLength => Range::LENGTH,
            Op::BytesGet { bits } if bits < 64 => Range::new(0, (1 << bits) - 1),
            Op::BytesCompare => Range::new(-1, 1),
            Op::HashFinish => Range::new(0, (1 << 30) - 1),
            Op::Unary(Unary::LeadingZeros) => Range::new(0, 64),
            _ => Range::ANY,
        }
    }

    /// Of a sum or a difference.
    pub fn may_wrap(self, arith: Arith, other: Range) -> bool {
        let other = if arith == Arith::Sub { Range::new(-other.high, -other.low) } else { other };
        self.low + other.low < MIN_INT || self.high + other.high > MAX_INT
    }

    pub fn single(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn meet(self, other: Range) -> Range {
        Range::new(self.low.max(other.low), self.high.min(other.high))
    }

    pub fn hull(self, other: Range) -> Range {
        Range::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// The hull of `apply` at the four corners, unless a result wraps.
    fn corners(self, other: Range, apply: fn(i128, i128) -> i128) -> Range {
        let corners =
            [self.low, self.high].map(|a| [other.low, other.high].map(|b| apply(a.into(), b.into())));
        let (low, high) =
            corners.as_flattened().iter().fold((i128::MAX, i128::MIN), |(l, h), &x| (l.min(x), h.max(x)));
        if low < MIN_INT.into() || high > MAX_INT.into() {
            Range::ANY
        } else {
            Range::new(low as i64, high as i64)
        }
    }

    pub fn arith(self, arith: Arith, other: Range) -> Range {
        let natural = self.low >= 0 && other.low >= 0;
        let count = other.low >= 0 && other.high < 63;
        match arith {
            Arith::Add => self.corners(other, |a, b| a + b),
            Arith::Sub => self.corners(other, |a, b| a - b),
            Arith::Mul => self.corners(other, |a, b| a * b),
            Arith::Div | Arith::DivPositive if other.low > 0 => self.corners(other, |a, b| a / b),
            Arith::DivPositive => Range::new(0, self.high.max(0)),
            Arith::RemPositive => Range::new(0, self.high.min(other.high - 1).max(0)),
            Arith::Rem => {
                let most = (other.high.max(-other.low) - 1).max(0);
                Range::new(self.low.clamp(-most, 0), self.high.clamp(0, most))
            }
            Arith::And if natural => Range::new(0, self.high.min(other.high)),
            Arith::And if self.low >= 0 => Range::new(0, self.high),
            Arith::And if other.low >= 0 => Range::new(0, other.high),
            Arith::Or | Arith::Xor if natural => {
                Range::new(0, i64::MAX >> ((self.high | other.high).leading_zeros() - 1))
            }
            Arith::ShiftLeft if count => self.corners(other, |a, b| a << b),
            Arith::ShiftRight if count => self.corners(other, |a, b| a >> b),
            Arith::ShiftRightLogical if count && self.low >= 0 => self.corners(other, |a, b| a >> b),
            Arith::ShiftRightLogical if count && other.low > 0 => Range::new(0, i64::MAX >> other.low),
            _ => Range::ANY,
        }
    }

    /// The outcome of a test, if it is the same for all members.
    pub fn decide(self, test: Test, other: Range) -> Option<bool> {
        let choose = |yes: bool, no: bool| (yes || no).then_some(yes);
        match test {
            Test::Equal => {
                choose(self == other && self.low == self.high, self.high < other.low || other.high < self.low)
            }
            Test::NotEqual => self.decide(Test::Equal, other).map(|equal| !equal),
            Test::Less => choose(self.high < other.low, self.low >= other.high),
            Test::LessEqual => choose(self.high <= other.low, self.low > other.high),
            Test::Below if other.low < 0 => None,
            Test::Below => {
                choose(self.low >= 0 && self.high < other.low, self.high < 0 || self.low >= other.high)
            }
        }
    }

    /// What is left of both ranges once a test has had this outcome. Either may come out empty.
    pub fn assume(self, test: Test, other: Range, outcome: bool) -> (Range, Range) {
        let ordered = |a: Range, b: Range, gap: i64| {
            (Range::new(a.low, a.high.min(b.high - gap)), Range::new(b.low.max(a.low + gap), b.high))
        };
        let without = |a: Range, b: Range| match b.single() {
            Some(value) => Range::new(a.low + i64::from(a.low == value), a.high - i64::from(a.high == value)),
            None => a,
        };
        let swap = |(a, b)| (b, a);
        match (test, outcome) {
            (Test::Equal, true) | (Test::NotEqual, false) => (self.meet(other), self.meet(other)),
            (Test::Equal, false) | (Test::NotEqual, true) => (without(self, other), without(other, self)),
            (Test::Less, true) => ordered(self, other, 1),
            (Test::LessEqual, true) => ordered(self, other, 0),
            (Test::Less, false) => swap(ordered(other, self, 0)),
            (Test::LessEqual, false) => swap(ordered(other, self, 1)),
            (Test::Below, true) if other.low >= 0 => ordered(self.meet(Range::NATURAL), other, 1),
            (Test::Below, _) => (self, other),
        }
    }
}
