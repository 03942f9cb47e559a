//! Tokens that are candidates only where they are legal.

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure};

#[test]
fn a_contextual_keyword_is_a_name_elsewhere() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"\w+";
        #[contextual]
        token "as";
        pub import: (&'input str, Option<&'input str>) = "use" ID ("as" ID)?;
    }
    assert_eq!(G::import().parse("use as as as"), Ok(("as", Some("as"))));
    assert_eq!(G::import().parse("use as"), Ok(("as", None)));
    assert_eq!(failure(G::import().parse("use a ask")), (ErrorKind::UnexpectedToken, 6..9));
    assert_eq!(failure(G::import().parse("use a asé")), (ErrorKind::UnexpectedToken, 6..10));
}

#[test]
fn a_contextual_word_does_not_match_before_a_word_character() {
    grammar! {
        parser G;
        skip " ";
        #[contextual]
        token "in";
        #[contextual]
        token "@";
        pub start: &'input str = ("in" | "@") r"\w+";
    }
    assert_eq!(G::start().parse("in x"), Ok("x"));
    assert_eq!(G::start().parse("@x"), Ok("x"));
    for text in ["inx", "in_", "in1", "iné"] {
        assert_fails(G::start().parse(text), 0, "in @");
    }
}

#[test]
fn where_both_are_legal_the_longer_wins_and_then_the_literal() {
    grammar! {
        parser G;
        token ID = r"[a-z-]+";
        #[contextual]
        token "get";
        pub start: bool = "get" { true } | ID { false };
    }
    assert_eq!(G::start().parse("get"), Ok(true));
    assert_eq!(G::start().parse("get-all"), Ok(false));
}

#[test]
fn a_shift_does_not_swallow_two_closing_brackets() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        token N: u32 = r"[0-9]+";
        #[contextual]
        token ">>";
        pub decl: u32 = type "=" expr;
        type = ID ("<" type ">")?;
        expr: u32 = #[left(1)] a:expr ">" b:expr { u32::from(a > b) } | #[left(2)] a:expr ">>" b:expr { a >> b } | N;
    }
    assert_eq!(G::decl().parse("a<b<c>> = 16>>2"), Ok(4));
    assert_eq!(G::decl().parse("a = 16>>2>3"), Ok(1));
    assert_fails(G::decl().parse("a<b>> = 1"), 4, "=");
}

#[test]
fn a_pattern_in_a_rule_ignores_longer_tokens_that_are_not_legal() {
    grammar! {
        parser G;
        token INT = r"[0-9]+";
        pub date: (&'input str, &'input str, &'input str) = r"[0-9]{4}" r"[0-9]{2}" r"[0-9]{2}";
        pub count: &'input str = INT;
    }
    assert_eq!(G::date().parse("20240229"), Ok(("2024", "02", "29")));
    assert_eq!(G::count().parse("2024"), Ok("2024"));
    assert_fails(G::date().parse("2024022"), 6, r#"r"[0-9]{2}""#);
}

#[test]
fn legal_means_in_the_rules_now_being_parsed() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        #[contextual]
        token "end";
        pub start: Vec<&'input str> = "do" names "end" | "list" names;
        names: Vec<&'input str> = ID*;
    }
    assert_eq!(G::start().parse("do a end"), Ok(vec!["a"]));
    assert_eq!(G::start().parse("list a end b"), Ok(vec!["a", "end", "b"]));
    assert_fails(G::start().parse("do end end"), 7, "$");
}

#[test]
fn a_regular_expression_starts_only_where_an_operand_does() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        #[contextual]
        token REGEX = r"/[^/]+/";
        pub expr: String =
            | #[left(1)] a:expr "/" b:expr { format!("div({a}, {b})") }
            | #[prefix(2)] "!" a:expr { format!("not({a})") }
            | text:(ID | REGEX) { text.to_owned() };
    }
    assert_eq!(G::expr().parse("a /b/ c").unwrap(), "div(div(a, b), c)");
    assert_eq!(G::expr().parse("/a/ / !/b c/").unwrap(), "div(/a/, not(/b c/))");
}

#[test]
fn priority_settles_a_tie_with_a_global_pattern() {
    grammar! {
        parser G;
        token ID = r"[a-z]+";
        #[contextual]
        #[priority(1)]
        token UNIT = r"[cm]m";
        pub start: (bool, &'input str) = (UNIT { true } | ID { false }) ":" ID;
    }
    assert_eq!(G::start().parse("cm:cm"), Ok((true, "cm")));
    assert_eq!(G::start().parse("cms:mm"), Ok((false, "mm")));
}

#[test]
fn an_operator_that_may_not_chain_is_no_candidate() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        #[contextual]
        #[allow(shadowed)]
        token "is";
        pub start: Option<&'input str> = expr ID?;
        expr = #[nonassoc(1)] expr "is" expr | "0";
    }
    assert_eq!(G::start().parse("0 is 0"), Ok(None));
    assert_eq!(G::start().parse("0 is 0 is"), Ok(Some("is")));
}
