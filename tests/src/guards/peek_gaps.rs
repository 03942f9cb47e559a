//! A `peek` passes the skips that its branch would pass, and no others.

use descant::grammar;

#[test]
fn a_gap_in_a_called_rule_belongs_to_that_rule() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z]+";
        #[no_skip]
        pub start: u8 = #[peek(ID "=")] assign { 1 } | _:ID { 2 };
        assign = ID "=" ID;
        #[no_skip]
        unrelated = "<" ID ">";
        pub other = unrelated;
    }
    assert_eq!(["a = b", "a=b", "a "].map(|text| G::start().parse(text)), [Ok(1), Ok(1), Ok(2)]);
    assert_eq!(G::other().parse("<a>"), Ok(()));
}

#[test]
fn a_called_no_skip_rule_allows_the_peek_no_skip() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub start: u8 = #[peek(ID "(")] call { 1 } | _:ID "(" ")" { 2 };
        #[no_skip]
        call = ID "(" ")";
    }
    assert_eq!(["f()", "f ()"].map(|text| G::start().parse(text)), [Ok(1), Ok(2)]);
}

#[test]
fn each_gap_of_a_long_peek_has_its_own_rule() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub start: u8 = #[peek("@" ID "=")] name "=" { 1 } | "@" _:ID "="? { 2 };
        #[no_skip]
        name = "@" ID;
    }
    assert_eq!(["@a=", "@a =", "@ a=", "@a"].map(|text| G::start().parse(text)), [Ok(1), Ok(1), Ok(2), Ok(2)]);
}

#[test]
fn the_end_is_seen_past_skips() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z]+";
        #[no_skip]
        pub start: u8 = #[peek(ID $)] _:ID { 1 } | ID ("." ID)? { 2 };
    }
    assert_eq!(["a ", "a", " a\n ", "a.b "].map(|text| G::start().parse(text)), [Ok(1), Ok(1), Ok(1), Ok(2)]);
}

#[test]
fn a_gap_after_the_rule_belongs_to_the_caller() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub start: u8 = word ";";
        #[no_skip]
        word: u8 = #[peek(ID ";")] _:ID { 1 } | ID ("." ID)? { 2 };
    }
    assert_eq!(["a ;", "a;", "a.b ;"].map(|text| G::start().parse(text)), [Ok(1), Ok(1), Ok(2)]);
}

#[test]
fn the_gap_in_a_peek_depends_on_the_token_before_it() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip " ";
        #[no_skip]
        pub start: u8 = #[peek(("a" | "b") "!")] (spaced | "b" "!") { 1 } | "b" { 2 };
        spaced = "a" "!";
    }
    assert_eq!(G::start().parse("a !"), Ok(1));
    assert_eq!(G::start().parse_prefix("b !"), Ok((2, " !")));
}

#[test]
fn a_word_in_a_peek_needs_its_boundary_where_its_branch_does() {
    grammar! {
        #[allow(unused)]
        #[contextual]
        parser G;
        skip " ";
        pub start: u8 = #[peek("(" "d")] "(" dice { 1 } | #[peek("[" "d")] glued { 2 } | ("(" | "[") { 3 };
        #[no_skip]
        dice = "d" "6";
        #[no_skip]
        glued = "[" "d";
    }
    assert_eq!(G::start().parse("( d6"), Ok(1));
    assert_eq!(G::start().parse_prefix("[d6"), Ok((3, "d6")));
}

/// As in Python's `with (a, b as c):`. A line break can follow a comma only outside brackets, so it is no rival here.
#[test]
fn the_other_branch_keeps_its_skips_inside_a_bracket_of_a_recursive_rule() {
    grammar! {
        #[skip(SPACE)] parser G;
        skip SPACE = " ";
        skip BREAK = "\n";
        token NAME = r"[a-z]+";
        pub s: u8 = "with" (#[peek(group ":")] group { 1 } | e { 2 }) ":" | e+ %% "," "\n" { 3 };
        #[skip(SPACE, BREAK)] group = "(" (e ("as" NAME)?)+ % "," ")";
        e = atom "!"?;
        atom = NAME | tuple;
        #[skip(SPACE, BREAK)] tuple = "(" e+ % "," ")";
    }
    assert_eq!(G::s().parse("with (a,\n b as c):"), Ok(1));
}
