use crate::run::{Outcome, Scratch, assert_reads_files_as_saved, run, run_on_file};

fn json(text: &str) -> Outcome {
    run_on_file("json", text, "")
}

#[test]
fn the_sample_is_printed_indented() {
    let expected = r#"{
  "title": "Canon à 4 🎵",
  "voices": [
    "soprano",
    "alto",
    "ténor"
  ],
  "tempo": {
    "bpm": 72.5,
    "rubato": false
  },
  "catalogue": 12345678901234567890,
  "dedication": null
}
"#;
    assert_eq!(run("json", &["json/sample.json"], "").output(), expected);
}

#[test]
fn escapes_are_decoded_and_control_characters_stay_text() {
    let outcome = json(r#"["\/\\\"\b\f\n\r\t", "\u0041\u0042", "\\u0041", "\u001b\u009b", {}, []]"#);
    assert_eq!(outcome.words(), r#"[ "/\\\"\u0008\u000c\n\r\t", "AB", "\\u0041", "\u001b\u009b", {}, [] ]"#);
}

#[test]
fn errors_point_at_their_cause() {
    json("").assert_error("1:1", "expected a value");
    json("[1,\n 2,]").assert_error("2:4", "expected a value");
    json(r#"{"a" 1}"#).assert_error("1:6", r#"expected ":""#);
    json(r#"["open"#).assert_error("1:2", "unclosed string");
    for half in [r"\ud83c", r"\ud83c\u0041", r"\ud83cé", r"\udfb5\ud83c"] {
        json(&format!(r#"[0, "{half}"]"#)).assert_error("1:5", "half of a surrogate pair");
    }
    run("json", &[], "").assert_usage();
}

#[test]
fn a_bad_file_fails_the_run_but_does_not_stop_it() {
    let outcome = run("json", &[Scratch::new("?").path(), Scratch::new("1").path()], "");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), "1\n"));
}

#[test]
fn only_depth_is_limited() {
    assert_eq!(json(&format!("{}{}", "[".repeat(200), "]".repeat(200))).output().lines().count(), 399);
    assert_eq!(json(&format!("[{}0]", "0,".repeat(100_000))).output().lines().count(), 100_003);
    let outcome = json(&"[".repeat(100_000));
    assert!(outcome.places().len() == 1 && outcome.stderr.contains("nested too deeply"));
}

#[test]
fn files_are_read_as_saved() {
    assert_reads_files_as_saved("json", "{\n  \"café\": [1,\n 2]\n}\n");
}
