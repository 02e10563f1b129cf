//! Statements drawn from the grammars in `grammars/`. Each aims at one kind of optimisation, or at a
//! part of the language, that typed expressions rarely reach.
//!
//! A line `name depth` opens a rule. Under it, `.` starts an alternative that is always open, and `|` one
//! that is open only while the rule is nested in itself less than `depth` times. Other indented lines
//! continue an alternative. `<name>` refers to a rule, and `#` starts a line of comment. The first rule
//! gives the statement, and a rule's first alternative is its simplest.

use super::{Code, Generator};

pub const GRAMMARS: [&str; 9] = [
    include_str!("grammars/globals.txt"),
    include_str!("grammars/forms.txt"),
    include_str!("grammars/loops.txt"),
    include_str!("grammars/recursion.txt"),
    include_str!("grammars/registers.txt"),
    include_str!("grammars/classes.txt"),
    include_str!("grammars/knots.txt"),
    include_str!("grammars/witnesses.txt"),
    include_str!("grammars/hooks.txt"),
];

/// The rules that every grammar may use.
const COMMON: &str = include_str!("grammars/common.txt");

struct Rule {
    name: &'static str,
    depth: u32,
    leaves: Vec<String>,
    nested: Vec<String>,
}

fn parse(text: &'static str) -> Vec<Rule> {
    let mut rules: Vec<Rule> = Vec::new();
    let mut in_leaf = true;
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (Some(rule), Some(body)) = (rules.last_mut(), line.strip_prefix("  ")) else {
            let (name, depth) = line.split_once(' ').unwrap_or((line, "0"));
            let depth = depth.parse().expect("a rule's depth is a number");
            rules.push(Rule { name, depth, leaves: Vec::new(), nested: Vec::new() });
            continue;
        };
        let (mark, words) = body.split_at(2);
        in_leaf = if mark == "  " { in_leaf } else { mark == ". " };
        let alternatives = if in_leaf { &mut rule.leaves } else { &mut rule.nested };
        match alternatives.last_mut() {
            Some(last) if mark == "  " => *last = format!("{last}\n  {words}"),
            _ => alternatives.push(words.to_owned()),
        }
    }
    rules
}

/// An alternative as a template for [`Code`], and the rules that fill it.
fn references(rules: &[Rule], alternative: &str) -> (String, Vec<usize>) {
    let mut pieces = alternative.split('<');
    let (mut template, mut used) = (pieces.next().unwrap_or_default().to_owned(), Vec::new());
    for piece in pieces {
        let reference = piece
            .split_once('>')
            .and_then(|(name, rest)| Some((rules.iter().position(|rule| rule.name == name)?, rest)));
        used.extend(reference.map(|(rule, _)| rule));
        template.extend(reference.map_or(["<", piece], |(_, rest)| ["$", rest]));
    }
    (template, used)
}

impl Generator {
    pub fn sentence(&mut self, grammar: &'static str) -> Code {
        let rules: Vec<_> = [grammar, COMMON].into_iter().flat_map(parse).collect();
        self.expand(&rules, 0, &mut vec![0; rules.len()])
    }

    fn expand(&mut self, rules: &[Rule], index: usize, nesting: &mut [u32]) -> Code {
        let rule = &rules[index];
        let nests = nesting[index] < rule.depth && self.chance(70);
        let (template, used) = references(rules, &self.pick(if nests { &rule.nested } else { &rule.leaves }));
        nesting[index] += 1;
        let children: Vec<_> = used.into_iter().map(|child| self.expand(rules, child, nesting)).collect();
        nesting[index] -= 1;
        let simplest = Some(&rule.leaves[0]).filter(|leaf| references(rules, leaf).1.is_empty()).cloned();
        let mut code = Code::new(template, children);
        (code.simplest, code.sort) = (simplest, Some(rule.name.to_owned()));
        code
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_reference_has_a_rule_and_every_rule_a_reference() {
        for grammar in GRAMMARS {
            let (own, rules) = (parse(grammar).len(), [grammar, COMMON].into_iter().flat_map(parse));
            let (rules, mut reached): (Vec<_>, _) = (rules.collect(), vec![0]);
            for alternative in rules.iter().flat_map(|rule| rule.leaves.iter().chain(&rule.nested)) {
                let (template, used) = references(&rules, alternative);
                let is_name = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_lowercase());
                let mut bracketed = template.split('<').skip(1).filter_map(|piece| piece.split_once('>'));
                assert!(!bracketed.any(|(text, _)| is_name(text)), "{template}");
                reached.extend(used);
            }
            (0..own).for_each(|index| assert!(reached.contains(&index), "{}", rules[index].name));
        }
    }
}
