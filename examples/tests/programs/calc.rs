use crate::run::{Outcome, run};

fn calc(text: &str) -> Outcome {
    run("calc", &["-"], text)
}

#[test]
fn operators_bind_as_in_mathematics() {
    let text = "-3+5; -3^2; 2^-1*4; 2^3^2; 81/9/3; 7-2-1; 2*(3+4); 7%4*2; -3!; 2^3!; 1.5e2+.5";
    assert_eq!(calc(text).words(), "2 -9 2 512 3 4 14 6 -6 64 150.5");
}

#[test]
fn variables_and_functions() {
    assert_eq!(calc("x = 3; y = x + 1; sqrt(x^2 + y^2); x").words(), "5 3");
    assert_eq!(calc("max(1, min(9, 4), 2); round(100 * pi); e = 2; e; größe = 1; größe").words(), "4 314 2 1");
}

#[test]
fn arguments_are_one_expression() {
    assert_eq!(run("calc", &["-1", "+", "3"], "").output(), "2\n");
    run("calc", &[""], "").assert_usage();
}

#[test]
fn the_prompt_reads_on_while_the_input_is_incomplete() {
    assert_eq!(run("calc", &[], "x = 1\nx = x + 1; max(x,\n\n0\n) *\n10\nx\n-1").words(), "20 2 -1");
    run("calc", &[], "(1 +\n2\n").assert_error("3:1", "never closed");
}

#[test]
fn the_prompt_reports_a_mistake_at_once_and_goes_on() {
    let outcome = run("calc", &[], "x = 1\nx = 2; 1/0\ny\n1 +\n*\nx\n");
    assert_eq!(outcome.places(), ["1:8", "1:1", "2:1"]);
    assert_eq!(outcome.stdout, "1\n");
}

#[test]
fn input_may_come_from_any_editor() {
    assert_eq!(calc("\u{feff}x = 2\r\n\r\nx\rx + 1\n").words(), "2 3");
}

#[test]
fn errors_point_at_their_cause() {
    calc("2 * (3 +)").assert_error("1:9", "expected an expression");
    calc("1\n2 + 1/0").assert_error("2:5", "division by zero");
    calc("1 + y").assert_error("1:5", "has no value");
    calc("1 + f(2)").assert_error("1:5", "no such function");
    calc("sin(1, 2)").assert_error("1:1", "one argument, not 2");
    calc("max()").assert_error("1:1", "at least one");
    calc("1 + sqrt(-1)").assert_error("1:5", "no real value");
    calc("1 + 1e18!").assert_error("1:5", "out of range");
    calc("1 + 1e999").assert_error("1:5", "out of range");
    calc("2.5!").assert_error("1:1", "whole number");
}

#[test]
fn a_million_terms_give_a_result_or_an_error() {
    let sum = "1+".repeat(1_000_000);
    assert_eq!(calc(&format!("{sum}0")).output(), "1000000\n");
    calc(&format!("{sum})")).assert_error("1:2000001", "expected an expression");
    assert_eq!(calc(&format!("1{}", "!".repeat(1_000_000))).output(), "1\n");
    for opener in ["(", "-", "1^", "abs("] {
        let outcome = calc(&format!("{}1", opener.repeat(1_000_000)));
        assert!(outcome.places().len() == 1 && outcome.stderr.contains("nested too deeply"), "{opener}");
    }
}
