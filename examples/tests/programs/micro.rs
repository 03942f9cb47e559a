use crate::run::{Outcome, assert_reads_files_as_saved, run, run_on_file};

fn micro(text: &str, stdin: &str) -> Outcome {
    run_on_file("micro", text, stdin)
}

#[test]
fn the_sample_reads_and_writes_integers() {
    for stdin in ["7 5", "7\r\n\r\n5\r\n", "\u{feff}7\t+5 9"] {
        assert_eq!(run("micro", &["micro/sum.micro"], stdin).output(), "12\n2\n");
    }
    run("micro", &[], "").assert_usage();
}

#[test]
fn subtraction_goes_left_to_right_and_keywords_are_whole_words() {
    assert_eq!(micro("begin ending := 9 - 3 - 2; write(ending, 1 - (2 - 3)); end", "").words(), "4 2");
}

#[test]
fn each_mistake_is_reported_once_and_nothing_runs() {
    let outcome = run("micro", &["micro/mistakes.micro"], "1 2");
    assert_eq!(outcome.places(), ["3:12", "4:16", "6:23"]);
    assert_eq!(outcome.stdout, "");
    assert_eq!(
        micro("begin\n? a := 1;\nb := 99999999999999999999;\nwrite(b)\nend", "").places(),
        ["2:1", "3:6", "5:1"]
    );
    micro("write(1);", "").assert_error("1:1", r#"expected "begin""#);
}

#[test]
fn failures_at_run_time_are_located() {
    micro("begin write(1 + x); end", "").assert_error("1:17", "no value yet");
    micro("begin write(9223372036854775807 + 1); end", "").assert_error("1:33", "64 bits");
    micro("begin read(a, b); end", "1").assert_error("1:15", "no integer left");
    micro("begin read(a); end", "one").assert_error("1:12", r#"cannot read "one""#);
}

#[test]
fn a_million_terms_give_a_result_or_an_error() {
    let sum = "1+".repeat(1_000_000);
    assert_eq!(micro(&format!("begin write({sum}0); end"), "").output(), "1000000\n");
    micro(&format!("begin write({sum}); end"), "").assert_error("1:2000013", "expected an expression");
    let outcome = micro(&format!("begin x := {}", "(".repeat(1_000_000)), "");
    assert!(outcome.places().len() == 1 && outcome.stderr.contains("nested too deeply"));
}

#[test]
fn files_are_read_as_saved() {
    assert_reads_files_as_saved("micro", "begin -- café\n  write(1);\nend -- done\n");
}
