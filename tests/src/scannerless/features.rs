//! The rest of the language, in a scannerless grammar.

use descant::grammar;

use crate::support::assert_fails;

grammar! {
    #[scannerless] #[tree] parser Settings;
    skip BLANK = " ";
    token ID = r"[a-z]+";

    pub lines: Vec<Option<&'input str>> = line*;
    #[recover(None)]
    pub line: Option<&'input str> = "export"? name:ID "=" _:ID ";" { Some(name) };
}

#[test]
fn recovery_goes_on_after_the_error_of_parse() {
    let text = "export=a; export b c; export d=e;";
    let recovered = Settings::lines().parse_recovering(text);
    assert_eq!(recovered.value, Some(vec![Some("export"), None, Some("d")]));
    assert_eq!(recovered.errors, [Settings::lines().parse(text).unwrap_err()]);
    assert_fails(Settings::lines().parse(text), 19, "=");
}

#[test]
fn a_tree_has_the_tokens_of_the_reading() {
    let tree = Settings::lines().parse_tree("export export=a;");
    let names = [0, 6, 7, 13].map(|offset| tree.node_at(offset).unwrap().name());
    assert_eq!(names, [r#""export""#, "BLANK", "ID", r#""=""#]);
}

#[test]
fn partial_input_waits_for_a_choice_and_no_longer() {
    for text in ["", "exp", "export", "export ", "export a=b"] {
        assert_eq!(Settings::line().parse_partial(text), Ok(None), "{text:?}");
        assert!(Settings::line().parse(text).unwrap_err().is_incomplete(), "{text:?}");
    }
    assert_eq!(Settings::line().parse_partial("export =b;"), Ok(Some((Some("export"), ""))));
    assert!(Settings::line().parse_partial("export ;").is_err());
}

#[test]
fn parse_prefix_never_backs_up() {
    grammar! {
        #[scannerless] parser G;
        pub s = "a" "bc"?;
    }
    assert_eq!(G::s().parse_prefix("ax"), Ok(((), "x")));
    assert_eq!(G::s().parse_prefix("abcx"), Ok(((), "x")));
    assert!(G::s().parse_prefix("abx").is_err());
}

#[test]
fn fields_of_bytes_may_overlap() {
    grammar! {
        #[scannerless] #[input(bytes)] parser G;
        token U8: u8 = r"(?s:.)" { text!()[0] };
        token U16: u16 = r"(?s:.){2}" { u16::from_be_bytes(text!().try_into()?) };
        pub number: u16 = n:U8 b"\xFF" { n.into() } | U16 b"\xFE";
        pub frame: &'input [u8] = length:U8 take!(length.into());
    }
    assert_eq!(G::number().parse(b"\x01\xFF"), Ok(1));
    assert_eq!(G::number().parse(b"\x01\xFF\xFE"), Ok(0x01FF));
    assert_eq!(G::frame().parse(b"\x02\xFF\x00"), Ok(&b"\xFF\x00"[..]));
}

#[test]
fn operators_group_by_their_levels_and_share_their_signs() {
    grammar! {
        #[scannerless] parser G;
        token N: i32 = r"[0-9]+";
        pub range: (i32, Option<i32>) = e ("->" e)?;
        e: i32 =
            | #[left(1)] a:e "-" b:e   { a - b }
            | #[left(2)] a:e "*" b:e   { a * b }
            | #[right(3)] a:e "**" b:e { a.pow(b.unsigned_abs()) }
            | "(" e ")"
            | N;
    }
    assert_eq!(G::range().parse("9-2*2**2->(3-1)"), Ok((1, Some(2))));
}

#[test]
fn recovery_finds_no_error_in_a_gap_that_the_caller_allows() {
    grammar! {
        #[scannerless] parser G;
        skip " ";
        pub pair = ones ";";
        #[no_skip] #[recover]
        pub ones = "1" "1"+;
    }
    assert_eq!(G::ones().parse_recovering("11 ").errors, []);
    assert_eq!(G::pair().parse_recovering("11 ;").errors, []);
    assert_eq!(G::pair().parse_recovering("11 ").errors.first(), G::pair().parse("11 ").err().as_ref());
}

#[test]
fn recovery_finds_no_error_in_a_longer_token_that_has_no_reading() {
    grammar! {
        #[scannerless] parser G;
        pub s = marked "b" "c" "d";
        #[recover]
        marked = "a" "bc"?;
    }
    assert_eq!(G::s().parse_recovering("abcd").errors, []);
}

#[test]
fn partial_input_waits_for_a_second_nonassoc_operator() {
    grammar! {
        #[scannerless] parser G;
        pub e = #[nonassoc(1)] e "<" e | "a";
    }
    assert_eq!(G::e().parse_partial("a<a"), Ok(None));
    assert!(G::e().parse_partial("a<a<").is_err());
}

#[test]
fn a_keyword_needs_no_end_where_no_skip_is_in_force() {
    grammar! {
        #[scannerless] #[skip()] #[allow(unused)] parser G;
        skip BLANK = " ";
        pub s = "ab" glued;
        #[no_skip]
        glued = "ab" "ab";
    }
    assert_eq!(G::s().parse("ababab"), Ok(()));
}

#[test]
fn the_verdict_names_the_rules_whose_choices_read_on() {
    grammar! {
        #[scannerless] parser Further;
        token NAME = r"[a-z]+";
        pub s = "+" call | "-";
        call = NAME "(" | "if" "[";
    }
    grammar! {
        #[scannerless] parser Plain;
        pub s = "+" | "-";
    }
    assert!(Further::GRAMMAR.to_string().ends_with("choices in `call` need more than the next character.\n"));
    assert!(Plain::GRAMMAR.to_string().ends_with("no choice needs more than the next character.\n"));
}

#[test]
fn choices_see_through_generic_rules_lazy_patterns_and_gaps() {
    grammar! {
        #[scannerless] parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub generic: u8 = pair<ID, "!"> { 1 } | pair<ID, "?"> { 2 };
        pair<A, B> = A "," A B;
        pub lazy: u8 = r"<.*?>" "!" { 1 } | r"<.*?>" "?" { 2 };
        pub gap: (&'input str, &'input str) = skipped!() ID "=" | skipped!() ID ":";
        pub lines: Vec<Option<&'input str>> = (ID?)* %% "\n";
    }
    assert_eq!(G::generic().parse("a, b?"), Ok(2));
    assert_eq!(G::lazy().parse("<a>?"), Ok(2));
    assert_fails(G::lazy().parse("<a>>?"), 3, "! ?");
    assert_eq!(G::gap().parse("  a:"), Ok(("  ", "a")));
    assert_eq!(G::lines().parse("a\n\n"), Ok(vec![Some("a"), None]));
}

#[test]
fn completion_offers_the_tokens_of_every_branch_that_is_still_possible() {
    grammar! {
        #[scannerless]
        #[tree]
        parser Commands;
        skip " ";
        pub command = "git" "add" "-p" | "git" "branch" | "git" "add" "." | "go" "build";
    }
    let literals = |text: &str| Vec::from_iter(Commands::command().complete(text, text.len()).literals());
    assert_eq!(literals("git "), ["add", "branch"]);
    assert_eq!(literals("git b"), ["branch"]);
    assert_eq!(literals("git add "), ["-p", "."]);
    assert_eq!(literals("git add -"), ["-p"]);
    assert_eq!(literals("go "), ["build"]);
}
