//! Files as editors and word processors save them.

mod support;

use support::Sandbox;

const CLEAN: &str =
    "(* café *)\nlet text = \"é\n\" ^ {|a\nb|} ^ \"c\\\n   d\"\nlet () =\n  print_string text\n";
const OUTPUT: &str = "é\na\nbcd";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn each_way_of_saving_gives_the_same_program() {
    let (marked, windows) = (format!("\u{FEFF}{CLEAN}"), CLEAN.replace('\n', "\r\n"));
    let sandbox = Sandbox::new(&[]);
    for (name, bytes) in [
        ("clean.ml", CLEAN.into()),
        ("crlf.ml", windows.clone().into_bytes()),
        ("mark.ml", marked.clone().into_bytes()),
        ("little.ml", utf16(&format!("\u{FEFF}{windows}"), u16::to_le_bytes)),
        ("big.ml", utf16(&marked, u16::to_be_bytes)),
        ("script.ml", format!("#!/usr/bin/env ocaml\n{CLEAN}").into_bytes()),
        ("unended.ml", CLEAN.trim_end().into()),
        ("tabs.ml", CLEAN.replace("  ", "\t").into_bytes()),
        ("my programs/déjà vu.ml", CLEAN.into()),
    ] {
        sandbox.write(name, bytes);
        assert_eq!(sandbox.mlcc(&["run", "-O0", name]).success(), OUTPUT, "{name}");
    }
}

#[test]
fn a_character_literal_may_hold_any_line_ending() {
    let source = "let () = List.iter (fun c -> print_int (Char.code c)) [ '\n'; '\r\n'; '\r\r\n' ]";
    assert_eq!(Sandbox::new(&[("a.ml", source)]).mlcc(&["interp", "a.ml"]).success(), "101010");
}

#[test]
fn an_empty_file_is_a_program_that_does_nothing() {
    let sandbox = Sandbox::new(&[("empty.ml", "")]);
    for subcommand in ["run", "interp"] {
        assert_eq!(sandbox.mlcc(&[subcommand, "empty.ml"]).success(), "");
    }
}

#[test]
fn latin1_passes_through_strings_and_comments() {
    let sandbox = Sandbox::new(&[]);
    sandbox.write("a.ml", b"(* caf\xE9 *) let () = print_string \"\xE9t\xE9\"; print_char '\xFF'");
    assert_eq!(sandbox.mlcc(&["run", "-O0", "a.ml"]).stdout, b"\xE9t\xE9\xFF");
    sandbox.write("a.ml", b"(* caf\xE9 *) let x = 1 + \"\xE9\"");
    sandbox.mlcc(&["check", "a.ml"]).fails_with(&["a.ml:1:24"]);
}

#[test]
fn a_mark_does_not_shift_columns() {
    Sandbox::new(&[("a.ml", "\u{FEFF}let x = y\r\n")]).mlcc(&["check", "a.ml"]).fails_with(&["a.ml:1:9"]);
}

#[test]
fn what_cannot_be_read_gets_an_error_that_names_the_cause() {
    let sandbox = Sandbox::new(&[]);
    for (bytes, cause) in [
        ("let x = “text”".into(), "typographic quote"),
        ("let x = \"text”".into(), "typographic quote"),
        ("let x = ‘c’".into(), "typographic quote"),
        (b"let x = \x93text\x94".to_vec(), "typographic quote"),
        ("let x =\u{A0}1".into(), "non-breaking space"),
        (b"let x =\xA01".to_vec(), "non-breaking space"),
        ("let x = 2 – 1".into(), "typographic dash"),
        ("let x\u{200B} = 1".into(), "invisible character"),
        (b"let caf\xE9 = 1".to_vec(), "not UTF-8"),
        ("let x = 1 (* unclosed".into(), "comment is not closed"),
        (b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0".to_vec(), "binary file"),
        (b"PK\x03\x04\x14\0\x06\0\x08\0".to_vec(), "binary file"),
        (utf16(CLEAN, u16::to_le_bytes), "UTF-16 without a byte-order mark"),
        (b"\xFF\xFEl\0e".to_vec(), "the rest is not UTF-16"),
    ] {
        sandbox.write("a.ml", bytes);
        sandbox.mlcc(&["check", "a.ml"]).fails_with(&["a.ml", cause]);
    }
}
