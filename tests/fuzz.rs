//! A seeded mutator over the test cases. Whatever it makes of them, the front end must answer with
//! success or a located error. `MLCC_FUZZ_SEED` and `MLCC_FUZZ_SCALE` give a longer search.

mod support;

use std::fs;

use fastrand::Rng;
use mlcc_frontend::{
    SourceMap, parse_implementation, parse_implementation_recovering, parse_interface, parse_phrases,
    token_spans,
};
use support::Sandbox;

fn setting(name: &str) -> u64 {
    std::env::var(name).map_or(1, |value| value.parse().expect("a number"))
}

/// The small programs among the cases.
fn corpus() -> Vec<Vec<u8>> {
    let files = support::files_under(&support::repository().join("tests/cases"));
    let programs = files.iter().filter(|file| file.extension().is_some_and(|kind| kind == "ml"));
    programs
        .map(|file| fs::read(file).unwrap())
        .filter(|text| text.len() < 6000 && token_spans(text).len() > 10)
        .collect()
}

/// Deletes, repeats or replaces a few tokens. A token often gives way to one that starts alike,
/// so that the result still parses and reaches the checker.
fn mutate_tokens(text: &[u8], donor: &[u8], rng: &mut Rng) -> Vec<u8> {
    let (own, foreign) = (token_spans(text), token_spans(donor));
    let (Some(start), Some(from)) = (rng.choice(0..own.len()), rng.choice(0..foreign.len())) else {
        return text.to_vec();
    };
    let run = |spans: &[std::ops::Range<usize>], first: usize, more: usize| {
        spans[first].start..spans[(first + more).min(spans.len() - 1)].end
    };
    let class = |byte: u8| {
        (byte.is_ascii_lowercase(), byte.is_ascii_uppercase(), byte.is_ascii_digit() || byte == b'"')
    };
    let (target, replacement) = match rng.u8(0..8) {
        0 => (run(&own, start, rng.usize(0..4)), &text[..0]),
        1 => (own[start].start..own[start].start, &text[run(&own, start, rng.usize(0..8))]),
        2 => (run(&own, start, rng.usize(0..3)), &donor[run(&foreign, from, rng.usize(0..6))]),
        _ => {
            let alike: Vec<_> =
                own.iter().filter(|span| class(text[span.start]) == class(text[own[start].start])).collect();
            (own[start].clone(), &text[alike[rng.usize(..alike.len())].clone()])
        }
    };
    [&text[..target.start], b" ", replacement, b" ", &text[target.end..]].concat()
}

fn mutate_bytes(text: &[u8], rng: &mut Rng) -> Vec<u8> {
    const SHARP: &[u8] = b"\"'\\(*){|}#\r\n%0x.eu\0\xC3\xA9\xCC\xFF";
    let at = rng.usize(..=text.len());
    let inserted: Vec<u8> = (0..rng.usize(1..5)).map(|_| SHARP[rng.usize(..SHARP.len())]).collect();
    [&text[..at], &inserted, if rng.bool() { &text[at..] } else { &[] }].concat()
}

fn mutants(bytes_too: bool) -> impl Iterator<Item = Vec<u8>> {
    let (corpus, mut rng) = (corpus(), Rng::with_seed(setting("MLCC_FUZZ_SEED")));
    std::iter::repeat_with(move || {
        let mut text = corpus[rng.usize(..corpus.len())].clone();
        for _ in 0..rng.u8(1..4) {
            let donor = &corpus[rng.usize(..corpus.len())];
            text = if bytes_too && rng.bool() {
                mutate_bytes(&text, &mut rng)
            } else {
                mutate_tokens(&text, donor, &mut rng)
            };
        }
        text
    })
}

#[test]
fn the_parser_locates_every_error_and_recovery_agrees_with_it() {
    for text in mutants(true).take(1500 * setting("MLCC_FUZZ_SCALE") as usize) {
        let sources = SourceMap::new();
        let file = sources.add("mutant.ml", text.clone());
        let (strict, (_, mut errors)) =
            (parse_implementation(&sources, file).err(), parse_implementation_recovering(&sources, file));
        let shown = String::from_utf8_lossy(&text);
        assert_eq!(strict.is_none(), errors.is_empty(), "{shown}");
        errors.extend(
            [strict, parse_interface(&sources, file).err(), parse_phrases(&sources, file).err()]
                .into_iter()
                .flatten(),
        );
        for error in errors {
            assert!(
                error.span.file == file && text.get(error.span.range()).is_some(),
                "{error:?} in {shown}"
            );
        }
    }
}

#[test]
fn the_checker_accepts_or_locates_an_error() {
    let parses = |text: &Vec<u8>| {
        let sources = SourceMap::new();
        parse_implementation(&sources, sources.add("mutant.ml", text.clone())).is_ok()
    };
    let (sandbox, mut faults) = (Sandbox::new(&[]), Vec::new());
    for text in mutants(false).filter(parses).take(150 * setting("MLCC_FUZZ_SCALE") as usize) {
        sandbox.write("mutant.ml", &text);
        let outcome = sandbox.mlcc(&["infer", "mutant.ml"]);
        if outcome.code != 0 && !(outcome.code == 1 && outcome.stderr.contains("--> mutant.ml:")) {
            let kept = format!("{}/mutant{}.ml", env!("CARGO_TARGET_TMPDIR"), faults.len());
            fs::write(&kept, text).unwrap();
            faults.push(format!("{kept} gave exit code {}: {}", outcome.code, outcome.stderr));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
