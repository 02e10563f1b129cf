//! The three algorithms agree with the compiler's checker on random terms, well and ill typed, and
//! every derivation passes its checker. `MLCC_TERMS` sets how many terms are tried.

use std::path::PathBuf;
use std::rc::Rc;

use mlcc_explain::{Algorithm, Generalize, Options, Subject, View, explain};
use mlcc_frontend::{
    Diagnostic, SourceMap, Symbol, ast, parse_expression, parse_implementation, parse_interface,
};
use mlcc_typeck::session::{Loader, Session, UnitInfo, UnitKey, UnitSource};

/// Reads the library from the repository.
struct Library {
    sources: Rc<SourceMap>,
    units: Vec<Symbol>,
}

fn library_file(unit: Symbol, extension: &str) -> PathBuf {
    let (initial, rest) = unit.as_str().split_at(1);
    format!("{}/../stdlib/{}{rest}.{extension}", env!("CARGO_MANIFEST_DIR"), initial.to_lowercase()).into()
}

impl Loader for Library {
    fn resolve(&mut self, name: Symbol, _: Option<UnitKey>) -> Option<UnitKey> {
        self.resolve_library(name)
    }

    fn resolve_library(&mut self, name: Symbol) -> Option<UnitKey> {
        if !self.units.contains(&name) && library_file(name, "ml").exists() {
            self.units.push(name);
        }
        self.units.iter().position(|&unit| unit == name).map(|index| UnitKey(index as u32))
    }

    fn describe(&self, key: UnitKey) -> UnitInfo {
        let name = self.units[key.0 as usize];
        UnitInfo {
            name,
            printed: name.to_string(),
            file: name.to_string(),
            library: true,
            linking: Default::default(),
            skips_assertions: false,
        }
    }

    fn load(&mut self, key: UnitKey) -> Result<UnitSource, Diagnostic> {
        let (name, sources) = (self.units[key.0 as usize], &*self.sources);
        let read = |extension| {
            std::fs::read(library_file(name, extension)).ok().map(|text| sources.add(name.as_str(), text))
        };
        Ok(UnitSource {
            interface: read("mli").map(|file| parse_interface(sources, file)).transpose()?.map(Rc::new),
            implementation: read("ml")
                .map(|file| parse_implementation(sources, file))
                .transpose()?
                .map(Rc::new),
            ..UnitSource::default()
        })
    }

    fn searched(&self, _: Option<UnitKey>) -> Option<String> {
        None
    }

    fn names(&self, _: Option<UnitKey>) -> Vec<Symbol> {
        Vec::new()
    }
}

const DECLARATIONS: &str = "
type 'a tree = Leaf | Node of 'a tree * 'a
type ('a, 'b) cell = { mutable slot : 'a; label : 'b }
type 'a test = 'a -> bool";

/// In a template `#` is a term, `@` a term that may use the new names, and `$` and `%` are those names.
const FORMS: &[&str] = &[
    "(fun $ -> @)",
    "(fun $ -> @)",
    "(fun $ % -> @)",
    "(fun ($, %) -> @)",
    "(# #)",
    "((fun $ -> @) #)",
    "(let $ = # in @)",
    "(let $ = # in (@, @))",
    "(let $ = # in ($ #, $ #))",
    "(let $ = fun % -> % in ($ @, $ @))",
    "(let $ = ref # in ($ := @; @))",
    "(let $ = Fun.id # in (@ :: $, @ :: $))",
    "(let ($, %) = (#, #) in @)",
    "(let $ = # and % = # in @)",
    "(let rec $ = fun _ -> @ and % = fun _ -> @ in @)",
    "(let $ : 'q. 'q -> 'q = # in let % = () in @)",
    "(let $ : 'q. 'q -> _ = fun _ -> # in let % = () in @)",
    "(fun (type t) ($ : t) -> @)",
    "(if true then # else #)",
    "(if # then # else raise Exit)",
    "(#, #)",
    "[#]",
    "(# :: #)",
    "(Some #)",
    "(Node (#, #))",
    "(ref #)",
    "(!(#))",
    "(#; #)",
    "{ slot = #; label = # }",
    "{ (#) with label = # }",
    "(#).label",
    "((#).slot <- #)",
    "(match # with [] -> # | $ :: % -> @)",
    "(match # with $ -> (@, @))",
    "(match # with Some $ | Some (_ as $) when true -> @ | _ -> #)",
    "(function Leaf -> # | Node ($, %) -> @)",
    "(try # with Not_found -> #)",
    "(# : 'a)",
    "(# : 'b -> _)",
    "(# : _ test)",
];

const ATOMS: &[&str] = &[
    "1",
    "true",
    "()",
    "[]",
    "None",
    "Leaf",
    "fst",
    "succ",
    "ref",
    "Fun.id",
    "List.map",
    "( = )",
    "(raise Exit)",
    "(assert false)",
];

struct Generator {
    state: u64,
    names: usize,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn term(&mut self, depth: usize, scope: &[String]) -> String {
        if depth == 0 || self.below(4) == 0 {
            let local = !scope.is_empty() && self.below(3) > 0;
            return if local {
                scope[self.below(scope.len())].clone()
            } else {
                ATOMS[self.below(ATOMS.len())].to_owned()
            };
        }
        let form = FORMS[self.below(FORMS.len())];
        self.names += 1;
        let [first, second] = ["x", "y"].map(|letter| format!("{letter}{}", self.names));
        let mut inner = scope.to_vec();
        inner.extend(form.contains('$').then(|| first.clone()));
        inner.extend((form.contains('%') && !form.contains("fun % ->")).then(|| second.clone()));
        let fill = |c| match c {
            '#' => self.term(depth - 1, scope),
            '@' => self.term(depth - 1, &inner),
            '$' => first.clone(),
            '%' => second.clone(),
            _ => c.to_string(),
        };
        form.chars().map(fill).collect()
    }
}

/// A type with its variables numbered in order.
fn normalize(ty: &str) -> String {
    let spaced = ty.replace('(', " ( ").replace(')', " ) ").replace(',', " , ");
    let mut seen = Vec::new();
    let rename = |word| {
        if !str::starts_with(word, '\'') {
            return str::to_owned(word);
        }
        if !seen.contains(&word) {
            seen.push(word);
        }
        format!(
            "{}{:?}",
            if word.starts_with("'_") { "weak" } else { "var" },
            seen.iter().position(|known| *known == word)
        )
    };
    spaced.split_whitespace().map(rename).collect::<Vec<_>>().join(" ")
}

struct Judge {
    sources: Rc<SourceMap>,
    session: Session,
}

impl Judge {
    fn compiler(&mut self, text: &str) -> Option<String> {
        let expr = self.parse(text);
        let item = ast::StructureItem {
            span: expr.span,
            kind: ast::StructureItemKind::Eval(Box::new(expr), Vec::new()),
        };
        let result = self.session.phrase(&[item]).ok().and_then(|phrase| phrase.result);
        self.session.take_diagnostics();
        result.map(|ty| normalize(&self.session.scheme_text(ty)))
    }

    fn algorithm(
        &mut self,
        text: &str,
        algorithm: Algorithm,
        generalize: Generalize,
        view: View,
    ) -> Option<String> {
        let (expr, options) = (self.parse(text), Options { algorithm, generalize, view });
        let explanation = explain(&mut self.session, &self.sources, Subject::Expression(&expr), options);
        let last = explanation.text.lines().last().unwrap_or_default();
        match explanation.error {
            None => Some(normalize(last.strip_prefix("- : ").expect("the last line is the type"))),
            Some(error) => {
                assert!(error.message.starts_with("this "), "{text}: {}", error.message);
                None
            }
        }
    }

    fn parse(&self, text: &str) -> ast::Expr {
        parse_expression(&self.sources, self.sources.add("term", text.as_bytes().to_vec())).expect(text)
    }
}

/// Which side of an equation lends its abbreviation to the result is up to each algorithm.
fn agree(a: &Option<String>, b: &Option<String>) -> bool {
    a == b || a.as_ref().zip(b.as_ref()).is_some_and(|(a, b)| a.contains("test") || b.contains("test"))
}

#[test]
fn the_algorithms_agree_with_the_compiler() {
    let count =
        std::env::var("MLCC_TERMS").map_or(400, |count| count.parse().expect("MLCC_TERMS is a number"));
    let sources = Rc::new(SourceMap::new());
    let library = Library { sources: sources.clone(), units: Vec::new() };
    let mut session = Session::new(Box::new(library), sources.clone(), Default::default());
    let declarations = parse_implementation(&sources, sources.add("declarations", DECLARATIONS.as_bytes()));
    assert!(session.phrase(&declarations.expect("they parse")).is_ok(), "{:?}", session.take_diagnostics());
    let (mut judge, mut generator, mut accepted) =
        (Judge { sources, session }, Generator { state: 1, names: 0 }, 0);
    for index in 0..count {
        let text = generator.term(2 + index % 3, &[]);
        let expected = judge.compiler(&text);
        accepted += usize::from(expected.is_some());
        for rule in [Generalize::Relaxed, Generalize::Value, Generalize::Always] {
            let j = judge.algorithm(&text, Algorithm::J, rule, View::Derivation);
            assert!(
                rule != Generalize::Relaxed || agree(&j, &expected),
                "{text}\nJ: {j:?}\ncompiler: {expected:?}"
            );
            for algorithm in [Algorithm::W, Algorithm::Constraints] {
                let other = judge.algorithm(&text, algorithm, rule, View::Steps);
                assert!(agree(&j, &other), "{text}\nunder {rule:?}, J: {j:?}\n{algorithm:?}: {other:?}");
            }
        }
    }
    println!("{accepted} of {count} terms are well typed");
    assert!(accepted > count / 4 && accepted < count * 3 / 4, "{accepted} of {count} terms are well typed");
}
