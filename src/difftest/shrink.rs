//! Makes a failing program smaller, greedily and from the root down.

use super::code::Code;

/// After this many candidates, the program is given as it is.
const ATTEMPTS: usize = 600;

/// How far below a node its replacement is looked for.
const HOIST_DEPTH: usize = 4;

/// A candidate may be ill-typed: `fails` must then say no.
pub fn shrink(program: Code, fails: impl FnMut(&Code) -> bool) -> Code {
    let mut shrinker = Shrinker { program, fails, attempts_left: ATTEMPTS };
    // Whole definitions go first, since each takes many attempts with it.
    while shrinker.visit(&mut Vec::new(), false) {}
    while shrinker.visit(&mut Vec::new(), true) {}
    shrinker.program
}

struct Shrinker<F> {
    program: Code,
    fails: F,
    attempts_left: usize,
}

fn same_sort_below(node: &Code, sort: &str, depth: usize, found: &mut Vec<Code>) {
    for child in &node.children {
        if child.sort.as_deref() == Some(sort) {
            found.push(child.clone());
        } else if depth > 1 {
            same_sort_below(child, sort, depth - 1, found);
        }
    }
}

impl<F: FnMut(&Code) -> bool> Shrinker<F> {
    fn node(&mut self, path: &[usize]) -> &mut Code {
        path.iter().fold(&mut self.program, |node, &index| &mut node.children[index])
    }

    /// Tells whether anything at or below `path` changed.
    fn visit(&mut self, path: &mut Vec<usize>, expressions: bool) -> bool {
        if !expressions && self.node(path).sort.is_some() {
            return false;
        }
        let mut changed = false;
        while self.replace(path) {
            changed = true;
        }
        // Uses come after definitions, and must go before them.
        for index in (0..self.node(path).children.len()).rev() {
            path.push(index);
            changed |= self.visit(path, expressions);
            path.pop();
        }
        changed
    }

    fn replace(&mut self, path: &[usize]) -> bool {
        let node = self.node(path);
        let size = node.to_string().len();
        let mut candidates: Vec<Code> = node.simplest.iter().map(Code::text).collect();
        if let Some(sort) = &node.sort {
            same_sort_below(node, sort, HOIST_DEPTH, &mut candidates);
        }
        candidates.retain(|candidate| candidate.to_string().len() < size);
        for candidate in candidates.into_iter().take(self.attempts_left) {
            self.attempts_left -= 1;
            let original = std::mem::replace(self.node(path), candidate);
            if (self.fails)(&self.program) {
                return true;
            }
            *self.node(path) = original;
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::difftest::generate;

    #[test]
    fn only_what_the_failure_needs_is_left() {
        let has_loop = |code: &Code| code.to_string().contains("while ");
        let program = (0..).map(generate::program).find(has_loop).unwrap();
        let before = program.to_string().len();
        let after = shrink(program, has_loop);
        assert!(has_loop(&after));
        assert!(after.to_string().len() * 5 < before, "{after}");
    }
}
