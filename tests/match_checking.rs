//! Checks the warnings about seeded random matches against trying every value.

mod support;

use std::collections::BTreeSet;

use support::Sandbox;

/// A value of `t`, or with `Any` and `Or` a pattern.
#[derive(Clone)]
enum Term {
    Any,
    Or(Box<Term>, Box<Term>),
    Construct(&'static str, Vec<Term>),
}

const TYPE: &str = "type t = A | B | C of t | D of t * t";
const CONSTRUCTORS: [(&str, usize); 4] = [("A", 0), ("B", 0), ("C", 1), ("D", 2)];
const DEPTH: u32 = 2;

/// Every value, as far as a pattern of that depth can see.
fn values(depth: u32) -> Vec<Term> {
    if depth == 0 {
        return vec![Term::Any];
    }
    let inner = values(depth - 1);
    let pairs =
        inner.iter().flat_map(|a| inner.iter().map(|b| Term::Construct("D", vec![a.clone(), b.clone()])));
    let singles = inner.iter().map(|a| Term::Construct("C", vec![a.clone()]));
    ["A", "B"].map(|name| Term::Construct(name, Vec::new())).into_iter().chain(singles).chain(pairs).collect()
}

fn pattern(random: &mut fastrand::Rng, depth: u32) -> Term {
    match random.u32(..10) {
        _ if depth == 0 => Term::Any,
        0..3 => Term::Any,
        3..5 => Term::Or(Box::new(pattern(random, depth)), Box::new(pattern(random, depth))),
        _ => {
            let (name, arity) = CONSTRUCTORS[random.usize(..4)];
            Term::Construct(name, (0..arity).map(|_| pattern(random, depth - 1)).collect())
        }
    }
}

fn matches(pattern: &Term, value: &Term) -> bool {
    match (pattern, value) {
        (Term::Or(left, right), _) => matches(left, value) || matches(right, value),
        (Term::Construct(a, patterns), Term::Construct(b, values)) => {
            a == b && patterns.iter().zip(values).all(|(pattern, value)| matches(pattern, value))
        }
        _ => true,
    }
}

fn text(term: &Term) -> String {
    match term {
        Term::Any => "_".to_owned(),
        Term::Or(left, right) => format!("({} | {})", text(left), text(right)),
        Term::Construct(name, parts) if parts.is_empty() => (*name).to_owned(),
        Term::Construct(name, parts) => {
            format!("{name} ({})", parts.iter().map(text).collect::<Vec<_>>().join(", "))
        }
    }
}

#[test]
fn warnings_agree_with_enumeration() {
    let (mut random, all) = (fastrand::Rng::with_seed(1), values(DEPTH));
    let (mut lines, mut expected) = (vec![TYPE.to_owned()], BTreeSet::new());
    for _ in 0..300 {
        lines.push("let _ = function".to_owned());
        let start = lines.len();
        let mut left: Vec<_> = all.iter().flat_map(|a| all.iter().map(move |b| (a, b))).collect();
        for _ in 0..random.usize(1..10) {
            let (first, second, guarded) =
                (pattern(&mut random, DEPTH), pattern(&mut random, DEPTH), random.u32(..6) == 0);
            lines.push(format!(
                "| {}, {}{} -> ()",
                text(&first),
                text(&second),
                if guarded { " when true" } else { "" }
            ));
            let is_taken = |&(a, b): &(&Term, &Term)| matches(&first, a) && matches(&second, b);
            if !left.iter().any(is_taken) {
                expected.insert((lines.len(), "unused"));
            }
            left.retain(|value| guarded || !is_taken(value));
        }
        if !left.is_empty() {
            expected.insert((start, "not exhaustive"));
        }
    }
    // In pieces, since only so many warnings are shown at once.
    let starts: Vec<_> =
        (0..lines.len()).filter(|&index| lines[index].starts_with("let")).step_by(10).collect();
    let mut found = BTreeSet::new();
    for (index, &start) in starts.iter().enumerate() {
        let end = starts.get(index + 1).copied().unwrap_or(lines.len());
        let source = format!("{TYPE}{}{}", "\n".repeat(start), lines[start..end].join("\n"));
        let outcome = Sandbox::new(&[("m.ml", &source)]).mlcc(&[
            "check",
            "-w",
            "-12",
            "--error-format",
            "short",
            "m.ml",
        ]);
        outcome.success();
        for warning in outcome.stderr.lines() {
            let line = warning.split(':').nth(1).and_then(|line| line.parse::<usize>().ok()).expect(warning);
            found
                .insert((line, if warning.contains("not exhaustive") { "not exhaustive" } else { "unused" }));
        }
    }
    assert!(expected.len() > 300);
    assert_eq!(found.symmetric_difference(&expected).next(), None);
}
