use crate::run::run;

#[test]
fn each_grammar_is_printed_alone_or_with_the_other() {
    let [letters, micro] = ["letters", "micro"].map(|name| run("sets", &[name], ""));
    assert!(micro.output().contains("statement_tail") && !letters.output().contains("statement_tail"));
    assert_eq!(run("sets", &[], "").words(), format!("{} {}", letters.words(), micro.words()));
    run("sets", &["lua"], "").assert_usage();
}

#[test]
fn the_table_is_the_textbooks() {
    let table = run("sets", &["letters"], "").words();
    assert!(
        table.ends_with("A 1 2 1 1 1 . . B 4 4 3 4 4 4 4 C 6 . . 5 5 . . D 8 8 8 8 7 8 8 E 10 9 . . . . ."),
        "{table}"
    );
}
