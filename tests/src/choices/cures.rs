//! Grammars as the compiler's advice leaves them take the inputs that other advice would lose.
#![deny(deprecated)]

use descant::grammar;

#[test]
fn a_guard_keeps_both_sides_of_a_tie() {
    grammar! {
        parser G;
        pub s: u8 = #[peek(r"[a-z]+" ":")] _:r"[a-z]+" ":" _:r"[a-z0-9]+" { 1 } | _:r"[a-z0-9]+" { 2 };
    }
    assert_eq!(["http:x1", "http", "h2", "7"].map(|text| G::s().parse(text).unwrap()), [1, 2, 2, 2]);
}

#[test]
fn guards_settle_ties_in_written_order_whatever_the_order_of_tokens() {
    grammar! {
        parser G;
        token PATH = r"[a-z/]+";
        #[contextual]
        token KEY = r"[a-y]+";
        #[contextual]
        token SCHEME = r"[a-z]+";
        pub s: u8 = #[peek(SCHEME ":")] _:SCHEME ":" { 1 } | #[peek(KEY "=")] _:KEY "=" { 2 } | _:PATH { 3 };
    }
    assert_eq!(["a:", "a=", "a", "z:", "z", "a/b"].map(|text| G::s().parse(text).unwrap()), [1, 2, 3, 1, 3, 3]);
}

#[test]
fn contextual_alone_parts_tokens_that_never_meet() {
    grammar! {
        parser G;
        token TITLE = r"[a-z]+";
        #[contextual]
        token PATH = r"[a-z/]+";
        pub s: (&'input str, &'input str) = TITLE ":" PATH;
    }
    assert_eq!(G::s().parse("home:usr"), Ok(("home", "usr")));
    assert_eq!(G::s().parse("home:/usr"), Ok(("home", "/usr")));
}

#[test]
fn lookahead_keeps_what_prefer_would_lose() {
    grammar! {
        #[lookahead(2)]
        parser G;
        pub s = "c" ("d"? "e")* "d"? "f";
    }
    for text in ["cf", "cdf", "cdef", "cededf"] {
        assert_eq!(G::s().parse(text), Ok(()), "{text}");
    }
    assert!(G::s().parse("cddf").is_err());
}

#[test]
fn lookahead_tells_a_keyword_from_a_path() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        #[lookahead(2)]
        pub e: u8 = p { 1 } | "if" _:e "then" _:e { 2 };
        p = ID | "if" "::" ID;
    }
    assert_eq!(["if::a", "if a then b", "if if::a then b"].map(|text| G::e().parse(text).unwrap()), [1, 2, 2]);
}

#[test]
fn lookahead_ends_a_block_of_a_template() {
    grammar! {
        parser G;
        #[lookahead(2)]
        pub body = (r"[^{]+" | "{%" "if" "%}" body "{%" "endif" "%}")*;
    }
    assert_eq!(G::body().parse("a{%if%}b{%if%}{%endif%}c{%endif%}d"), Ok(()));
    assert!(G::body().parse("a{%if%}b").is_err() && G::body().parse("a{%endif%}").is_err());
}

#[test]
fn a_peek_at_the_end_of_input_is_not_idle() {
    grammar! {
        parser G;
        pub s = ("hi" ("\n" | #[peek($)] ()))*;
    }
    assert!(G::s().parse("hi\nhi").is_ok() && G::s().parse("hihi").is_err());
}

#[test]
fn a_guard_on_a_keyword_gives_the_word_back() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z]+";
        #[contextual]
        token "match";
        pub s: u8 = _:ID "=" _:ID { 1 } | #[peek("match" ID)] "match" _:ID { 2 };
    }
    assert_eq!(["match = x", "a = match", "match x"].map(|text| G::s().parse(text).unwrap()), [1, 1, 2]);
}

#[test]
fn a_peek_over_a_rule_keeps_both_branches() {
    grammar! {
        parser G;
        pub s: usize = rounds:(#[peek("d"+ "e")] "d"+ "e" { 1 })* "d"* "f" { rounds.len() };
    }
    assert_eq!(["f", "ddf", "ddedf", "dedddef"].map(|text| G::s().parse(text).unwrap()), [0, 0, 1, 2]);
}

/// The recipes for JavaScript in the manual, all in one grammar.
#[test]
fn arrows_restrictions_implied_semicolons_and_regular_expressions_work_together() {
    descant::grammar! {
        #[lookahead(2)]
        parser Script;
        skip r"\s+";
        token NAME = r"[a-z]+";
        token NUMBER = r"\.?[0-9]+";
        #[contextual] token "?.";
        // In `a/(a in (/a/))`, the second `/` ends a BODY that starts at the first `(`.
        #[allow(shadowed)]
        #[contextual] token BODY = r"[^/\n]+/";

        pub program: Vec<&'input str> = statement*;
        statement: &'input str =
            | simple end
            | "for" "(" _:expr[false] "in" _:expr[true] ")" _:statement { text!() }
            | ";";
        simple: &'input str = _:expr[true];
        end = #[prefer] ";" | #[when(skipped!().contains('\n') || matches!(next!(), "}" | ""))] ();

        expr[allow_in: bool] =
            | #[peek(parameters[allow_in] "=>")] parameters[allow_in] "=>" body[allow_in]
            | operand[allow_in] ("?" expr[true] ":" expr[allow_in])?;
        parameters[allow_in: bool] = "(" (NAME ("=" expr[allow_in])?)* % "," ")";
        body[allow_in: bool] = #[prefer] "{" statement* "}" | expr[allow_in];
        operand[allow_in: bool] =
            | #[left(1)] #[when(allow_in)] operand "in" operand
            | #[left(2)] #[prefer] operand "/" operand
            | #[postfix(3)] #[peek("?." NAME)] operand "?." NAME
            | NAME | NUMBER | regex | "(" expr[true] ")" | "{" (NAME ":" expr[true])? "}";
        #[no_skip] regex = "/" BODY;
    }
    let statements = |text| Script::program().parse(text).unwrap();
    assert_eq!(statements("a / b / c\n/d/e\nf; /g h/"), ["a / b / c\n/d/e", "f", "/g h/"]);
    assert_eq!(
        statements("(a = b / c) => a / d\n(a = (b) => { b })  => {}"),
        ["(a = b / c) => a / d", "(a = (b) => { b })  => {}"]
    );
    assert_eq!(statements("a?.5:b?.c\n;d"), ["a?.5:b?.c", "d"]);
    assert_eq!(statements("for ((a = (b in c)) => d in e in f) g").len(), 1);
    assert!(Script::program().parse("for ((a = b in c) => d in e) g").is_err());
}

#[test]
fn an_unless_keeps_an_alias_and_the_clause_that_starts_like_one() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub s: Option<&'input str> = "from" _:name #[unless("left" "join" | "order" "by")] name? _:clauses;
        clauses = ("left"? "join" name)? ("order" "by" name)?;
        name: &'input str = ID | "left" | "order";
    }
    let texts = ["from t left", "from t left join u", "from t order by a", "from t order order by a"];
    assert_eq!(texts.map(|text| G::s().parse(text).unwrap()), [Some("left"), None, None, Some("order")]);
}

#[test]
fn both_cures_for_a_negative_lookahead_stop_at_the_first_closer() {
    grammar! {
        parser G;
        pub lazy: (&'input str, &'input str) = "<" r"(?s).*?end" r"(?s).+";
        pub guarded: usize = before:(#[unless("end")] r"(?s:.)"*) "end" "!end" { before.len() };
    }
    assert_eq!(G::lazy().parse("<en\neend!end"), Ok(("en\neend", "!end")));
    assert_eq!(G::guarded().parse("en\neend!end"), Ok(4));
}
