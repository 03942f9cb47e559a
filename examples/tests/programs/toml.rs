use crate::run::{Outcome, Scratch, assert_reads_files_as_saved, run, run_on_file};

fn toml(text: &str) -> Outcome {
    run_on_file("toml", text, "")
}

#[test]
fn the_sample_becomes_json() {
    let expected = concat!(
        r#"{ "hall": { "address": { "city": "Gent" }, "stage": { "raked": true, "width": 12.5 } }, "#,
        r#""notes": "Doors open early.\nNo interval, no encore.", "seats": 1200, "#,
        r#""starts": "2024-02-29T19:30:00+01:00", "title": "Canon à 4 🎵", "#,
        r#""voice": [ { "name": "soprano", "range": [ 60, 81 ] }, { "name": "alto" } ] }"#,
    );
    assert_eq!(run("toml", &["toml/sample.toml"], "").words(), expected);
    run("toml", &["--tagged"], "").assert_usage();
}

#[test]
fn values_have_their_types() {
    for (written, kind, value) in [
        ("-9_223_372_036_854_775_808", "integer", "-9223372036854775808"),
        ("0o17", "integer", "15"),
        ("1e3", "float", "1000.0"),
        ("-inf", "float", "-inf"),
        ("true", "bool", "true"),
        (r"'''''a\'''''", "string", r"''a\\''"),
        (r#""""""""#, "string", ""),
        ("2000-01-02 # no time", "date-local", "2000-01-02"),
        ("2000-01-02t03:04:00.1234567899", "datetime-local", "2000-01-02T03:04:00.123456789"),
        ("2000-01-02 03:04:05-00:30", "datetime", "2000-01-02T03:04:05-00:30"),
        ("23:59:60", "time-local", "23:59:60"),
    ] {
        let outcome = run("toml", &["--tagged", Scratch::new(format!("a = {written}")).path()], "");
        assert_eq!(outcome.words(), format!(r#"{{ "a": {{ "type": "{kind}", "value": "{value}" }} }}"#));
    }
}

#[test]
fn the_place_decides_what_a_token_is() {
    assert_eq!(toml("1.5 = 1.5\ntrue = true").words(), r#"{ "1": { "5": 1.5 }, "true": true }"#);
    assert_eq!(toml("[[2000-01-01]]\na = [[1]]").words(), r#"{ "2000-01-01": [ { "a": [ [ 1 ] ] } ] }"#);
}

#[test]
fn only_an_array_may_go_over_lines() {
    assert_eq!(
        toml("a = [ # one\n\n 1\n , { b = [\n2,\n] }\r\n]\nc = 3").words(),
        r#"{ "a": [ 1, { "b": [ 2 ] } ], "c": 3 }"#
    );
    toml("a = [{ b = 1\n}]").assert_error("1:13", "found a line break");
    toml("a = [{ b.\nc = 1 }]").assert_error("1:10", "found a line break");
    toml("a = [1\n2]").assert_error("2:1", r#"expected "]" or ",""#);
}

#[test]
fn a_table_may_be_defined_after_its_children() {
    assert_eq!(toml("[a.b]\nx = 1\n[a]\ny = 2").words(), r#"{ "a": { "b": { "x": 1 }, "y": 2 } }"#);
}

#[test]
fn errors_point_at_their_cause() {
    for (text, place, words) in [
        ("a = 1\n  a = 2", "2:3", r#""a" is already defined as an integer"#),
        ("[a]\n[b]\n[a]", "3:1", "already defined as a table, by a header"),
        ("a.b = 1\n[a]", "2:1", "by a dotted key"),
        ("[a.b]\n[a]\nb.c = 1", "3:1", "by a header"),
        ("a = {}\n[a.b]", "2:1", "an inline table"),
        ("a = []\n[[a]]", "2:1", "as an array"),
        ("a = { b = 1, b = 2 }", "1:14", "already defined"),
        ("a = 1 b = 2", "1:7", "a line break"),
        ("a =\n", "1:4", "expected a value"),
        ("a = 2023-02-29", "1:5", "the day must be from 1 to 28"),
        ("a = 0x8000000000000000", "1:5", "64 bits"),
        ("a = 1e999", "1:5", "64 bits"),
        (r#"a = "\uD800""#, "1:5", "U+D800"),
        ("a = \"\"\"\none\ntwo \\q\"\"\"", "3:5", "closing quotes"),
        ("# \u{7}", "1:3", "control character"),
    ] {
        toml(text).assert_error(place, words);
    }
}

#[test]
fn nothing_nests_without_limit() {
    let key = format!("{}a", "a.".repeat(100_000));
    toml(&format!("{key} = 1")).assert_error("1:1", "levels deep");
    toml(&format!("[{key}]")).assert_error("1:1", "levels deep");
    let keys_in_tables = format!("a = {}1{}", format!("{{ {}a = ", "a.".repeat(100)).repeat(100), " }".repeat(100));
    assert_eq!(toml(&keys_in_tables).places().len(), 1);
    assert_eq!(toml(&format!("a = {}", "[".repeat(100_000))).places().len(), 1);
}

#[test]
fn files_are_read_as_saved() {
    assert_reads_files_as_saved("toml", "# café\n[a]\nb = '''\none\ntwo'''\nc = \"\"\"\nx\\\n y\nz\"\"\" # end\n");
}
