//! The parser through its public interface: precedence, literals, limits and recovery.

use mlcc_frontend::ast::{Constant, ExprKind, StructureItemKind};
use mlcc_frontend::{
    Diagnostic, NESTING_LIMIT, SourceMap, ends_phrase, parse_expression, parse_implementation,
    parse_implementation_recovering, parse_interface, parse_phrases,
};

fn parse(text: &str) -> Result<mlcc_frontend::ast::Structure, Diagnostic> {
    let sources = SourceMap::new();
    parse_implementation(&sources, sources.add("test.ml", text.as_bytes().to_vec()))
}

/// The tree of `text`, without its spans.
fn shape(text: &str) -> String {
    let tree = format!("{:?}", parse(text).unwrap_or_else(|error| panic!("{text}: {}", error.message)));
    tree.split("span: ")
        .map(|piece| piece.trim_start_matches(|digit: char| digit.is_ascii_digit() || digit == '.'))
        .collect()
}

#[test]
fn each_form_means_its_explicit_spelling() {
    for line in include_str!("equivalences.txt").lines().filter(|line| !line.is_empty()) {
        match (line.split_once("  ===  "), line.split_once("  =/=  ")) {
            (Some((short, explicit)), _) => assert_eq!(shape(short), shape(explicit), "{line}"),
            (_, Some((one, other))) => assert_ne!(shape(one), shape(other), "{line}"),
            _ => panic!("not a comparison: {line}"),
        }
    }
}

#[test]
fn malformed_phrases_are_refused_for_the_stated_reason() {
    for line in include_str!("refusals.txt").lines() {
        let (text, reason) = line.split_once("  ==>  ").expect("a phrase and a reason");
        let error = parse(text).err().unwrap_or_else(|| panic!("accepted: {text}"));
        assert!(error.message.contains(reason), "{text}: {}", error.message);
    }
}

fn constant(text: &str) -> Constant {
    let sources = SourceMap::new();
    match parse_expression(&sources, sources.add("test.ml", text.as_bytes().to_vec())).map(|expr| expr.kind) {
        Ok(ExprKind::Constant(constant)) => constant,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn integers_wrap_or_are_refused_at_the_ends_of_their_range() {
    assert_eq!(constant("4611686018427387903"), Constant::Int((1 << 62) - 1));
    assert_eq!(constant("-4611686018427387904"), Constant::Int(-(1 << 62)));
    assert_eq!(constant("0x7FFF_FFFF_FFFF_FFFF"), Constant::Int(-1));
    assert_eq!(constant("0xFFFFFFFFl"), Constant::Int32(-1));
    assert_eq!(constant("-9223372036854775808L"), Constant::Int64(i64::MIN));
    assert_eq!(constant("0b101n"), Constant::NativeInt(5));
    for text in ["4611686018427387905", "0x8000000000000000", "2147483649l", "18446744073709551616L", "1z"] {
        assert!(matches!(constant(text), Constant::Invalid(_)), "{text}");
    }
}

#[test]
fn hexadecimal_floats_round_once_to_even() {
    for (text, bits) in [
        ("0x1.8p1", 3f64.to_bits()),
        ("-0x0p0", 1 << 63),
        ("0x1p-1074", 1),
        ("0x1p-1075", 0),
        ("0x1.000000000000000001p-1075", 1),
        ("0x1.00000000000008p0", 1f64.to_bits()),
        ("0x1.00000000000018p0", 1f64.to_bits() + 2),
        ("0x1.fffffffffffff8p1023", f64::INFINITY.to_bits()),
        ("0x1p99999999999", f64::INFINITY.to_bits()),
    ] {
        assert!(matches!(constant(text), Constant::Float(value) if value.to_bits() == bits), "{text}");
    }
}

#[test]
fn strings_expand_escapes_and_lose_carriage_returns() {
    let string = |bytes: &[u8]| Constant::String(bytes.to_vec());
    assert_eq!(constant(r#""\065\x42\o103\u{e9}\q\ ""#), string(b"ABC\xC3\xA9\\q "));
    assert_eq!(constant("\"a\r\nb\\\r\n   c\rd\""), string(b"a\nbc\rd"));
    assert_eq!(constant("{x|a\r\n|}\\n|x}"), string(b"a\n|}\\n"));
    assert_eq!(constant("(* \"*)\" '\"' (* {|*)|} *) it's *) '\\''"), Constant::Char(b'\''));
}

#[test]
fn line_directives_move_positions() {
    let sources = SourceMap::new();
    let file = sources.add("a.ml", &b"let a = \"\n# 1 \"no\"\n\"\n# 40 \"a.mll\"\n\n  let b = 2"[..]);
    let items = parse_implementation(&sources, file).expect("a valid file");
    let (end, start) = (sources.end(items[0].span), sources.start(items[1].span));
    assert_eq!(
        [(end.file, end.line, end.column), (start.file, start.line, start.column)],
        [("a.ml", 3, 1), ("a.mll", 41, 2)]
    );
}

#[test]
fn a_phrase_ends_at_a_double_semicolon_outside_strings_and_comments() {
    assert_eq!(
        ["1;; (* x *)\n", "\"1;;", "(* ;;", "1"].map(|text| ends_phrase(text.as_bytes())),
        [true, false, false, false]
    );
    let sources = SourceMap::new();
    let file = sources.add("top", &b"let a = 1 let b = 2;; #show List.map;; a + b;;"[..]);
    assert_eq!(parse_phrases(&sources, file).map(|phrases| phrases.len()), Ok(3));
}

#[test]
fn recovery_keeps_the_items_around_each_error() {
    let text = "let a = 1\nlet b = (1 +\nmodule M = struct\n  let c = if\n  let d = 4\nend\ntype t = = int\nlet e = 5\n";
    let sources = SourceMap::new();
    let (items, errors) = parse_implementation_recovering(&sources, sources.add("a.ml", text.as_bytes()));
    assert_eq!(errors.iter().map(|error| sources.start(error.span).line).collect::<Vec<_>>(), [3, 6, 7]);
    assert_eq!(items.iter().map(|item| sources.start(item.span).line).collect::<Vec<_>>(), [1, 2, 3, 8]);
    assert!(
        matches!(&items[2].kind, StructureItemKind::Module(_)) && format!("{:?}", items[2]).contains("\"d\"")
    );
}

fn on_the_compilers_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .stack_size(1 << 30)
        .spawn(test)
        .expect("a thread")
        .join()
        .expect("the test passes");
}

#[test]
fn length_is_not_depth() {
    on_the_compilers_stack(|| {
        for (before, item, after) in
            [("[", "1;", "]"), ("", "1::", "[]"), ("", "f x;", "()"), ("function ", "1|", "_ -> ()")]
        {
            assert!(parse(&format!("{before}{}{after}", item.repeat(100_000))).is_ok(), "{item}");
        }
        assert!(parse(&format!("{}x", "let x = 1 in ".repeat(NESTING_LIMIT as usize - 10))).is_ok());
    });
}

#[test]
fn every_kind_of_nesting_meets_the_limit() {
    on_the_compilers_stack(|| {
        for (before, level) in [
            ("", "("),
            ("", "{"),
            ("", "! "),
            ("", "M.("),
            ("", "1 + "),
            ("", "a ^ "),
            ("a", ".b"),
            ("", "fun x -> "),
            ("", "[%a "),
            ("", "object method m = "),
            ("let ", "Some "),
            ("type t = ", "< m : "),
            ("type t = int", " list"),
            ("", "module M = struct "),
            ("module type S = ", "S -> "),
            ("class c = ", "("),
        ] {
            let error = parse(&format!("{before}{}", level.repeat(NESTING_LIMIT as usize + 10))).err();
            assert!(error.is_some_and(|error| error.message.contains("levels deep")), "{level}");
        }
    });
}

#[test]
fn an_interface_takes_declarations_only() {
    let sources = SourceMap::new();
    let parse = |text: &'static str| {
        parse_interface(&sources, sources.add("a.mli", text.as_bytes())).map(|items| items.len())
    };
    assert_eq!(
        parse(
            "type t := int module M := N.F(X) module type S := T class c : < m : int > -> ['a] d val x : t"
        ),
        Ok(5)
    );
    assert!(parse("let x = 1").is_err());
}
