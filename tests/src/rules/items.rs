//! Rules and their items: what each notation matches.

use descant::grammar;

use crate::support::assert_fails;

#[test]
fn a_rule_of_rules_that_can_be_empty_can_be_empty() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        skip r"\s+";
        pub doc = head;
        head = mode level;
        mode = "fast" | ();
        level = "high" | ();
    }
    for text in ["", " ", "high", "fast", "fast high"] {
        assert_eq!(G::doc().parse(text), Ok(()), "{text}");
    }
    assert_fails(G::doc().parse("high fast"), 5, "$");
}

#[test]
fn a_rule_that_only_starts_with_an_empty_one_cannot_be_empty() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        skip r"\s+";
        pub unit = attr decl "end";
        attr = "@" | ();
        decl = vis "fn";
        vis = "pub" | ();
    }
    assert!(!G::GRAMMAR.rule("decl").unwrap().nullable());
    assert_eq!(G::unit().parse("fn end"), Ok(()));
    assert_fails(G::unit().parse("@ end"), 2, "fn pub");
}

#[test]
fn a_grammar_needs_no_choice() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        skip r"\s+";
        pub cmd = "ping" "now";
    }
    assert_eq!(G::cmd().parse("ping now"), Ok(()));
    assert_fails(G::cmd().parse("ping"), 4, "now");
}

#[test]
fn a_grammar_needs_no_token() {
    grammar! { parser G; pub nothing = (); pub seven: u8 = { 7 }; }
    assert_eq!(G::nothing().parse(""), Ok(()));
    assert_eq!(G::seven().parse(""), Ok(7));
    assert_fails(G::nothing().parse("a"), 0, "$");
}

#[test]
fn the_order_of_rules_and_alternatives_means_nothing() {
    grammar! {
        parser G;
        sign: i8 = | () { 0 } | "-" { -1 } | "--" { -2 };
        pub start: (i8, &'input str) = sign ID;
        token ID = r"[a-z]+";
        skip " ";
    }
    assert_eq!(G::start().parse("-- a"), Ok((-2, "a")));
    assert_eq!(G::start().parse("a"), Ok((0, "a")));
}

#[test]
fn suffixes_and_lists_match_their_languages() {
    grammar! {
        parser G;
        pub optional = "a"?;
        pub any = "a"*;
        pub some = "a"+;
        pub any_list = "a"* % ",";
        pub some_list = "a"+ % ",";
        pub any_trailing = "a"* %% ",";
        pub some_trailing = "a"+ %% ",";
    }
    let texts = ["", "a", "aa", ",", "a,", ",a", "a,a", "a,a,", "a,,", "a,,a"];
    let accepted = |parser: descant::Parser<&'static str, ()>| -> Vec<_> {
        texts.into_iter().filter(|text| parser.clone().parse(text).is_ok()).collect()
    };
    assert_eq!(accepted(G::optional()), ["", "a"]);
    assert_eq!(accepted(G::any()), ["", "a", "aa"]);
    assert_eq!(accepted(G::some()), ["a", "aa"]);
    assert_eq!(accepted(G::any_list()), ["", "a", "a,a"]);
    assert_eq!(accepted(G::some_list()), ["a", "a,a"]);
    assert_eq!(accepted(G::any_trailing()), ["", "a", "a,", "a,a", "a,a,"]);
    assert_eq!(accepted(G::some_trailing()), ["a", "a,", "a,a", "a,a,"]);
}

#[test]
fn a_separator_is_any_one_item() {
    grammar! {
        parser G;
        token N: u8 = r"[0-9]";
        token WORD = r"[a-z]+";
        pub by_group: Vec<u8> = N+ %% ("," | ";" ";");
        pub by_token: Vec<u8> = N+ % WORD;
        pub by_rule: Vec<u8> = N* % comma;
        comma = ","?;
    }
    assert_eq!(G::by_group().parse("1,2;;3;;"), Ok(vec![1, 2, 3]));
    assert_eq!(G::by_token().parse("1and2"), Ok(vec![1, 2]));
    assert_eq!(G::by_rule().parse("12,3"), Ok(vec![1, 2, 3]));
}

#[test]
fn the_elements_of_a_list_may_be_empty() {
    grammar! {
        parser G;
        token ID = r"[a-z_]+";
        pub row: Vec<Option<&'input str>> = (ID?)+ % ",";
    }
    assert_eq!(G::row().parse("a,,b"), Ok(vec![Some("a"), None, Some("b")]));
    assert_eq!(G::row().parse(""), Ok(vec![None]));
    assert_eq!(G::row().parse(","), Ok(vec![None, None]));
}

#[test]
fn keywords_can_name_rules() {
    grammar! {
        parser G;
        pub type = match token skip;
        match = "m" self Self super crate;
        pub token = "t" pattern parser;
        skip = "s" pub r#loop;
        pattern = ();
        parser = ();
        pub = ();
        self = ();
        Self = ();
        super = ();
        crate = ();
        pub loop = "l"?;
    }
    assert_eq!(G::r#type().parse("mtsl"), Ok(()));
    assert_eq!(G::token().parse("t"), Ok(()));
    assert_eq!(G::r#loop().parse("l"), Ok(()));
}

#[test]
fn forty_options_in_a_row() {
    grammar! {
        parser G;
        skip r"\s+";
        pub start =
            "k1"? "k2"? "k3"? "k4"? "k5"? "k6"? "k7"? "k8"? "k9"? "k10"? "k11"? "k12"? "k13"? "k14"?
            "k15"? "k16"? "k17"? "k18"? "k19"? "k20"? "k21"? "k22"? "k23"? "k24"? "k25"? "k26"? "k27"?
            "k28"? "k29"? "k30"? "k31"? "k32"? "k33"? "k34"? "k35"? "k36"? "k37"? "k38"? "k39"? "k40"?;
    }
    assert_eq!(G::start().parse("k1 k4 k10 k40"), Ok(()));
    assert_fails(G::start().parse("k37 k2"), 4, "k38 k39 k40 $");
}

#[test]
fn a_list_with_a_trailing_separator_may_have_empty_items() {
    grammar! {
        parser G;
        token ID = r"[a-z]+";
        pub some: Vec<Option<&'input str>> = field+ %% ";";
        pub any: Vec<Option<&'input str>> = field* %% ";";
        pub two: Vec<Option<&'input str>> = field*[2..] %% ";";
        field: Option<&'input str> = ID?;
    }
    assert_eq!(G::some().parse("a;"), Ok(vec![Some("a")]));
    assert_eq!(G::some().parse("a;;"), Ok(vec![Some("a"), None]));
    assert_eq!(G::some().parse(""), Ok(vec![None]));
    assert_eq!(G::any().parse(""), Ok(vec![]));
    assert_eq!(G::any().parse(";b"), Ok(vec![None, Some("b")]));
    assert_eq!(G::two().parse("a;"), Ok(vec![Some("a"), None]));
    assert_eq!(G::two().parse("a;b;"), Ok(vec![Some("a"), Some("b")]));
}
