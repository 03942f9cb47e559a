//! Two textbook grammars, whose sets are known.

use descant::{Grammar, grammar};

use crate::support::{assert_fails, assert_set};

grammar! {
    parser Letters;
    skip r"\s+";

    pub A = B C "c" | "g" D B;
    B = "b" C D E | ();
    C = D "a" B | "c" "a";
    D = "d" D | ();
    E = "g" A "f" | "c";
}

grammar! {
    parser Micro;
    skip r"\s+";
    token ID = r"[a-z_]+";
    token INTLIT = r"[0-9]+";

    pub program = "begin" statement_list "end";
    statement_list = statement statement_tail;
    statement_tail = statement statement_tail | ();
    statement = ID ":=" expression ";" | "read" "(" id_list ")" ";" | "write" "(" expr_list ")" ";";
    id_list = ID id_tail;
    id_tail = "," ID id_tail | ();
    expr_list = expression expr_tail;
    expr_tail = "," expression expr_tail | ();
    expression = primary primary_tail;
    primary_tail = add_op primary primary_tail | ();
    primary = "(" expression ")" | ID | INTLIT;
    add_op = "+" | "-";
}

/// A rule's name, FIRST, FOLLOW, and PREDICT for each alternative.
type Row = (&'static str, &'static str, &'static str, &'static [&'static str]);

fn assert_sets(grammar: &Grammar, nullable: &[&str], rows: &[Row]) {
    assert_eq!(grammar.rules().count(), rows.len());
    for &(name, first, follow, predicts) in rows {
        println!("checking `{name}`");
        let rule = grammar.rule(name).unwrap();
        assert_eq!(rule.nullable(), nullable.contains(&name));
        assert_set(rule.first(), first);
        assert_set(rule.follow(), follow);
        assert_eq!(rule.alternatives().count(), predicts.len());
        for (alternative, predict) in rule.alternatives().zip(predicts) {
            assert_set(alternative.predict(), predict);
        }
    }
}

#[test]
fn the_sets_of_letters() {
    let rows: &[Row] = &[
        ("A", "a b c d g", "f $", &["a b c d", "g"]),
        ("B", "b", "a c d f g $", &["b", "a c d f g $"]),
        ("C", "a c d", "c d g", &["a d", "c"]),
        ("D", "d", "a b c f g $", &["d", "a b c f g $"]),
        ("E", "c g", "a c d f g $", &["g", "c"]),
    ];
    assert_sets(Letters::GRAMMAR, &["B", "D"], rows);
}

#[test]
fn the_sentences_of_letters() {
    for text in ["g", "ac", "cac", "ddac", "gdd", "gbcac", "bcadggfcac"] {
        assert_eq!(Letters::A().parse(text), Ok(()), "{text}");
    }
    assert_fails(Letters::A().parse(""), 0, "a b c d g");
    assert_fails(Letters::A().parse("gf"), 1, "d b $");
    assert_fails(Letters::A().parse("a"), 1, "b c");
    assert_fails(Letters::A().parse("bcagg"), 5, "d b f");
}

#[test]
fn the_sets_of_micro() {
    let rows: &[Row] = &[
        ("program", "begin", "$", &["begin"]),
        ("statement_list", "ID read write", "end", &["ID read write"]),
        ("statement_tail", "ID read write", "end", &["ID read write", "end"]),
        ("statement", "ID read write", "ID read write end", &["ID", "read", "write"]),
        ("id_list", "ID", ")", &["ID"]),
        ("id_tail", ",", ")", &[",", ")"]),
        ("expr_list", "ID INTLIT (", ")", &["ID INTLIT ("]),
        ("expr_tail", ",", ")", &[",", ")"]),
        ("expression", "ID INTLIT (", ", ; )", &["ID INTLIT ("]),
        ("primary_tail", "+ -", ", ; )", &["+ -", ", ; )"]),
        ("primary", "ID INTLIT (", ", ; + - )", &["(", "ID", "INTLIT"]),
        ("add_op", "+ -", "ID INTLIT (", &["+", "-"]),
    ];
    assert_sets(Micro::GRAMMAR, &["statement_tail", "id_tail", "expr_tail", "primary_tail"], rows);
}

#[test]
fn the_sentences_of_micro() {
    let parse = |text| Micro::program().parse(text);
    assert_eq!(parse("begin read(a, b); sum := a + (b - 1); write(sum, 2 + a); end"), Ok(()));
    assert_fails(parse("begin end"), 6, "ID read write");
    assert_fails(parse("begin a := 1 end"), 13, "+ - ;");
    assert_fails(parse("begin write(1; end"), 13, "+ - , )");
    assert_fails(parse("begin a := (1, 2); end"), 13, "+ - )");
    assert_fails(parse("begin a := 1;"), 13, "ID read write end");
}

#[test]
fn the_tails_of_micro_are_loops() {
    let text =
        format!("begin {} write(1{}{}); end", "a := 1;".repeat(10_000), "+1".repeat(10_000), ",1".repeat(10_000));
    assert_eq!(Micro::program().max_depth(4).parse(&text), Ok(()));
}
