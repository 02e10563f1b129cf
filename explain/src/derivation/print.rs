//! Derivations as indented text, and as LaTeX for `bussproofs`. Contexts have names: `A` is the
//! library with the earlier definitions, and each `An` extends another.

use std::collections::VecDeque;

use super::{Proof, Theorem};
use crate::names::Names;
use crate::term::{TermKind, show_name};
use crate::trace::{WIDTH, wrap};

/// A deeper part of a tree is printed after it, as a lemma.
const DEEPEST: usize = 12;

#[derive(Default)]
struct Printer {
    text: String,
    names: Names,
    contexts: usize,
}

/// A judgement's context, term and type, and the definition of the context if it is new.
struct Judgement {
    context: String,
    extension: Option<String>,
    scheme: String,
}

impl Printer {
    fn judgement(&mut self, proof: &Proof, outer: &str) -> Judgement {
        let assumed = proof
            .assumed
            .iter()
            .map(|(name, scheme)| format!(", {} : {}", show_name(*name), self.names.scheme(scheme)));
        let assumed: String = assumed.collect();
        let (context, extension) = if assumed.is_empty() {
            (outer.to_owned(), None)
        } else {
            self.contexts += 1;
            (format!("A{}", self.contexts), Some(format!("A{} = {outer}{assumed}", self.contexts)))
        };
        let scheme = match &proof.term.kind {
            TermKind::Global(_, general) if proof.premises.is_empty() => Names::closed(general),
            _ => self.names.scheme(&proof.scheme),
        };
        Judgement { context, extension, scheme }
    }

    fn lines(&mut self, first: &str, rest: &str, text: &str) {
        for (i, line) in wrap(text, WIDTH - rest.chars().count()).iter().enumerate() {
            self.text += &format!("{}{line}\n", if i == 0 { first } else { rest });
        }
    }
}

#[derive(Default)]
struct Plain<'a> {
    out: Printer,
    lemmas: VecDeque<(&'a Proof<'a>, String)>,
    lemma_count: usize,
}

impl<'a> Plain<'a> {
    /// `first` goes before the conclusion, and `rest` before all that is under it.
    fn tree(&mut self, proof: &'a Proof, outer: &str, first: &str, rest: &str) {
        if rest.chars().count() > 3 * DEEPEST && !proof.premises.is_empty() {
            self.lemmas.push_back((proof, outer.to_owned()));
            self.lemma_count += 1;
            self.out.text += &format!("{first}see ({})\n", self.lemma_count);
            return;
        }
        let Judgement { context, extension, scheme } = self.out.judgement(proof, outer);
        let hang = format!("{rest}{}", if proof.premises.is_empty() { "     " } else { "│    " });
        self.out.lines(
            first,
            &hang,
            &format!("{}  {context} ⊢ {} : {scheme}", proof.rule_name(), proof.term.text),
        );
        if let Some(extension) = extension {
            self.out.lines(&hang, &hang, &format!("where {extension}"));
        }
        for (i, premise) in proof.premises.iter().enumerate() {
            let (branch, stem) =
                if i + 1 == proof.premises.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            self.tree(premise, &context, &format!("{rest}{branch}"), &format!("{rest}{stem}"));
        }
    }
}

/// Each conclusion is above its premises.
pub fn plain(theorems: &[Theorem]) -> String {
    let (mut plain, mut shown) = (Plain::default(), 0);
    for theorem in theorems {
        if !plain.out.text.is_empty() {
            plain.out.text.push('\n');
        }
        plain.out.lines("", "    ", &theorem.definition.title());
        theorem.proofs.iter().for_each(|proof| plain.tree(proof, "A", "", ""));
        while let Some((proof, outer)) = plain.lemmas.pop_front() {
            shown += 1;
            plain.out.text += &format!("\n({shown})\n");
            plain.tree(proof, &outer, "", "");
        }
    }
    plain.out.text
}

/// Text in a typewriter face, for LaTeX's math mode.
fn typewriter(text: &str) -> String {
    let escape = |c: char| match c {
        '∀' => "$\\forall$".to_owned(),
        'α' => "$\\alpha$".to_owned(),
        'β' => "$\\beta$".to_owned(),
        'γ' => "$\\gamma$".to_owned(),
        'δ' => "$\\delta$".to_owned(),
        '…' => "\\dots{}".to_owned(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => format!("\\symbol{{{}}}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\\mbox{{\\ttfamily {}}}", text.chars().map(escape).collect::<String>())
}

/// The commands of `bussproofs` for one to five premises.
const INFERENCES: [&str; 5] = ["UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC", "QuinaryInfC"];

fn latex_tree(out: &mut Printer, proof: &Proof, outer: &str, extensions: &mut Vec<String>) {
    let Judgement { context, extension, scheme } = out.judgement(proof, outer);
    extensions.extend(extension);
    let mut pending = 0;
    for premise in &proof.premises {
        if pending == INFERENCES.len() {
            out.text += "\\noLine\n\\QuinaryInfC{$\\vdots$}\n";
            pending = 1;
        }
        latex_tree(out, premise, &context, extensions);
        pending += 1;
    }
    if pending == 0 {
        out.text += "\\AxiomC{}\n";
    }
    let (rule, inference) = (proof.rule_name(), INFERENCES[pending.max(1) - 1]);
    let [context, term, scheme] = [&context, &proof.term.text, &scheme].map(|text| typewriter(text));
    out.text += &format!(
        "\\RightLabel{{\\scriptsize {rule}}}\n\\{inference}{{${context} \\vdash {term} : {scheme}$}}\n"
    );
}

pub fn latex(theorems: &[Theorem]) -> String {
    let mut out = Printer { text: "% Needs \\usepackage{bussproofs}\n".to_owned(), ..Printer::default() };
    for proof in theorems.iter().flat_map(|theorem| &theorem.proofs) {
        let mut extensions = Vec::new();
        out.text += "\\begin{prooftree}\n";
        latex_tree(&mut out, proof, "A", &mut extensions);
        out.text += "\\end{prooftree}\n";
        extensions.iter().for_each(|extension| out.text += &format!("\\[{}\\]\n", typewriter(extension)));
    }
    out.text
}
