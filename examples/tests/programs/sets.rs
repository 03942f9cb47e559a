use crate::run::run;

#[test]
fn each_grammar_is_printed_alone_or_with_the_others() {
    let [letters, micro, sums] = ["letters", "micro", "sums"].map(|name| run("sets", &[name], ""));
    assert!(micro.output().contains("statement_tail") && !letters.output().contains("statement_tail"));
    assert_eq!(run("sets", &[], "").words(), format!("{} {} {}", letters.words(), micro.words(), sums.words()));
    run("sets", &["lua"], "").assert_usage();
}

#[test]
fn the_table_is_the_textbooks() {
    let table = run("sets", &["letters"], "").words();
    let verdict = "Verdict `Letters` is LL(1): one token decides every choice.";
    assert!(
        table.ends_with(&format!(
            "A 1 2 1 1 1 . . B 4 4 3 4 4 4 4 C 6 . . 5 5 . . D 8 8 8 8 7 8 8 E 10 9 . . . . . {verdict}"
        )),
        "{table}"
    );
}

#[test]
fn left_recursion_is_shown_before_its_cure() {
    let text = run("sets", &["sums"], "").words();
    let (before, after) =
        text.split_once("`LeftRecursive` is not LL(1): there is left recursion in `E` and `T`").unwrap();
    assert!(before.contains(r#"E production 1 and production 2 meet on "(" "id""#), "{before}");
    assert!(after.ends_with("`Cured` is LL(1): one token decides every choice."), "{after}");
}
