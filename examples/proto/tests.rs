use super::grammar::Proto;
use super::outline::outline;
use super::tree::{InFile, InMessage, Type};

const SAMPLE: &str = include_str!("sample.proto");

/// The outline and the errors of a file that has `body` from its second line on.
fn read(body: &str) -> (Vec<String>, Vec<String>) {
    let text = format!("syntax = 'proto3';\n{body}");
    let recovered = Proto::file().parse_recovering(&text);
    let entries = outline(&recovered.value.unwrap_or_default());
    (entries.iter().map(ToString::to_string).collect(), recovered.errors.iter().map(ToString::to_string).collect())
}

#[track_caller]
fn assert_verdicts(bodies: &[&str], is_sound: bool) {
    for body in bodies {
        let (_, errors) = read(body);
        assert_eq!(errors.is_empty(), is_sound, "{body}: {errors:?}");
    }
}

#[test]
fn the_outline_is_the_same_for_every_kind_of_line_end() {
    let expected = [
        "package library.v1",
        "message Book  // A title on the shelves.",
        "  field title: string = 1",
        "  field authors: repeated string = 3",
        "  field copies: map<string, uint32> = 4  // How many copies each branch has.",
        "  field format: optional Format = 5",
        "  oneof state",
        "    field due: google.protobuf.Timestamp = 6",
        "    field shelf: string = 7",
        "  enum Format  // How it is bound.",
        "    value FORMAT_UNSPECIFIED = 0",
        "    value FORMAT_PAPERBACK = 1",
        "message Query",
        "  field words: string = 1",
        "service Catalogue",
        "  rpc Search(Query) returns (stream Book)  // Gives the best matches first.",
    ];
    for text in [SAMPLE, &SAMPLE.replace('\n', "\r\n"), &SAMPLE.replace('\n', "\r")] {
        let file = Proto::file().parse(text).unwrap();
        assert_eq!(Vec::from_iter(outline(&file).iter().map(ToString::to_string)), expected);
    }
}

#[test]
fn items_and_names_have_spans_without_their_comments() {
    let file = Proto::file().parse(SAMPLE).unwrap();
    let InFile::Type(Type::Message(book)) = &file[3].kind else { panic!("{:?}", file[3]) };
    let InMessage::Field(copies) = &book.items[3].kind else { panic!("{:?}", book.items[3]) };
    assert_eq!(file[3].docs, ["A title on the shelves.", "There may be several copies of it."]);
    assert_eq!(&SAMPLE[book.items[3].span], "map<string, uint32> copies = 4;");
    assert_eq!(copies.name.span.line_column(SAMPLE), (17, 23));
}

#[test]
fn only_the_comments_right_above_an_item_document_it() {
    let (entries, _) =
        read("// Far.\n \nmessage A {} // Behind.\nmessage B {}\n// Far.\n\n/* Near\x1b. */ message C {}");
    assert_eq!(entries, ["message A", "message B", "message C  // Near ."]);
}

#[test]
fn keywords_are_names_too() {
    let (entries, _) = read("message message { map map = 1; repeated enum option = 2; stream.to max = 3; }");
    assert_eq!(
        entries[1..],
        ["  field map: map = 1", "  field option: repeated enum = 2", "  field max: stream.to = 3"]
    );
}

#[test]
fn numbers_have_three_bases_and_a_limit() {
    let (entries, errors) = read("enum E { A = 0x1F; B = 017; C = -2147483648; D = 2147483648; }");
    assert_eq!(entries[1..], ["  value A = 31", "  value B = 15", "  value C = -2147483648"]);
    assert_eq!(errors, ["2:50: this number does not fit an int32"]);
}

#[test]
fn options_take_scalars_and_messages() {
    assert_verdicts(&[r#"option (.a.b).c = 'x' "\x1\u00e9";"#, "option a = -1.5e3;"], true);
    assert_verdicts(&["option (a) = { b: [1, -inf], c { d: 'e' }; [f.g/h] <> i [{}] };"], true);
    assert_verdicts(&[r"option a = 'C:\dir';", "option a = [1];", "option (a) = { b 1 };", "option a = ;"], false);
}

#[test]
fn each_body_has_its_own_statements() {
    assert_verdicts(&["; message A { ; reserved 'a', 'b'; extend .B { optional C d = 1; } };"], true);
    assert_verdicts(&["enum A { reserved -2 to max; }", "service A { rpc B(C) returns (D) {}; }"], true);
    for member in ["oneof b {}", "oneof b { repeated C d = 1; }", "reserved 1, 'b';", "reserved -1;", "service B {}"] {
        assert_verdicts(&[&format!("message A {{ {member} }}")], false);
    }
}

#[test]
fn scalar_types_and_json_names_are_checked() {
    assert_verdicts(&["message A { a.string b = 1 [json_name = 'c']; .string.D e = 2; }"], true);
    assert_verdicts(&["message A { string.B c = 1; }", "service A { rpc B(int32) returns (C); }"], false);
    assert_eq!(read("message A { B c = 1 [d = 2, json_name = e]; }").1, ["2:29: `json_name` takes a string"]);
}

#[test]
fn other_versions_are_refused_by_name() {
    let text = "syntax = \"proto2\";";
    assert_eq!(Proto::file().parse(text).unwrap_err().to_string(), r#"1:10: only "proto3" is supported"#);
}

#[test]
fn a_lost_sign_or_a_misspelt_keyword_costs_no_definition() {
    let sound = "message A {\n  repeated B c = 1;\n}\nenum E {\n  F = 0;\n}\n";
    for (old, new) in [(";", ""), ("=", ""), ("{", ""), ("}", ""), ("repeated", "repeted"), ("enum", "enun")] {
        let (entries, errors) = read(&sound.replacen(old, new, 1));
        assert_eq!((entries, errors.len()), (read(sound).0, 1), "{old}");
    }
}

#[test]
fn each_mistake_is_reported_once_and_the_rest_is_kept() {
    let (entries, errors) = read("message A {\n  B = 1;\n  C d = 2;\n}\nenum E {\n  F = G;\n  H = 1;\n}\n");
    assert_eq!(entries, ["message A", "  field d: C = 2", "enum E", "  value H = 1"]);
    assert_eq!(Vec::from_iter(errors.iter().map(|error| &error[..4])), ["3:5:", "7:7:"]);
}
