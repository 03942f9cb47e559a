//! Counts and lengths.

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure, message};

#[test]
fn a_literal_count_gives_an_array_and_expects_exactly_its_items() {
    grammar! {
        parser G;
        token N: u8 = r"[0-9]+";
        pub address: [u8; 4] = N*[4] % "." ("." "*")?;
    }
    assert_eq!(G::address().parse("1.2.3.4"), Ok([1, 2, 3, 4]));
    assert_eq!(G::address().parse("1.2.3.4.*"), Ok([1, 2, 3, 4]));
    assert_fails(G::address().parse("1.2.3"), 5, ".");
    assert_fails(G::address().parse("1.2.3.*"), 6, "N");
    assert_fails(G::address().parse("1.2.3.4.5"), 8, "*");
}

#[test]
fn a_contextual_token_is_legal_only_in_the_rounds_that_can_take_it() {
    grammar! {
        #[contextual]
        parser G;
        pub start: ([&'input str; 2], &'input str) = r"[0-9a-f]"*[2] r"[a-z]+";
        pub counted: (Vec<&'input str>, &'input str) = n:r"[0-9]" r"[a-f]"*[n.parse()?] r"[a-z]{2,}";
    }
    assert_eq!(G::start().parse("abcdef"), Ok((["a", "b"], "cdef")));
    assert_eq!(G::counted().parse("3abcdef"), Ok((vec!["a", "b", "c"], "def")));
    assert_eq!(G::counted().parse("0ab"), Ok((vec![], "ab")));
}

#[test]
fn a_range_leaves_the_choice_to_the_input_between_its_bounds() {
    grammar! {
        parser G;
        pub some: usize = items:"a"*[2..=3] "!" { items.len() };
        pub many: usize = items:"a"*[2..] { items.len() };
        pub below[limit: usize]: usize = items:"a"*[1..limit] % "," { items.len() };
    }
    assert_eq!(["aa!", "aaa!"].map(|text| G::some().parse(text).unwrap()), [2, 3]);
    assert_fails(G::some().parse("a!"), 1, "a");
    assert_fails(G::some().parse("aa?"), 2, "a !");
    assert_fails(G::some().parse("aaaa!"), 3, "!");
    assert_eq!(G::many().parse("aaaaa"), Ok(5));
    assert_eq!(G::below(3).parse("a,a"), Ok(2));
    assert_fails(G::below(3).parse("a,a,a"), 3, "$");
    assert!([0, 1].iter().all(|&limit| G::below(limit).parse("a").is_err() && G::below(limit).parse("").is_err()));
}

#[test]
fn a_separator_may_trail_a_counted_list() {
    grammar! {
        parser G;
        pub exact: usize = "[" items:"a"*[2] %% "," "]" { items.len() };
        pub range: usize = "[" items:"a"*[0..=2] %% "," "]" { items.len() };
    }
    assert_eq!(["[a,a]", "[a,a,]"].map(|text| G::exact().parse(text).unwrap()), [2, 2]);
    assert_fails(G::exact().parse("[a,]"), 3, "a");
    assert_fails(G::exact().parse("[a,a,a]"), 5, "]");
    assert_eq!(["[]", "[a]", "[a,]", "[a,a,]"].map(|text| G::range().parse(text).unwrap()), [0, 1, 1, 2]);
    assert_fails(G::range().parse("[,]"), 1, "a ]");
}

#[test]
fn take_reads_any_bytes_and_skips_nothing_before_them() {
    grammar! {
        parser G;
        skip " ";
        token N: usize = r"[0-9]+";
        pub strings: Vec<&'input str> = (n:N ":" take!(n))*;
    }
    assert_eq!(G::strings().parse("3: 1: 0: 2:é"), Ok(vec![" 1:", "", "é"]));
    assert_eq!(failure(G::strings().parse("1:é")), (ErrorKind::InvalidToken, 2..4));
    assert_eq!(message(G::strings().parse("1:é")), "1:3: the length ends inside a character");
    assert_eq!(failure(G::strings().parse("3:ab")), (ErrorKind::UnexpectedEnd, 4..4));
}

#[test]
fn a_count_from_a_stranger_costs_nothing() {
    grammar! {
        #[input(bytes)]
        parser G;
        token N: usize = r"[0-9]+";
        pub blob: &'input [u8] = n:N ":" take!(n);
        pub list: Vec<&'input [u8]> = n:N ":" r"a"*[n];
        pub grid: Vec<Vec<&'input [u8]>> = width:N "x" height:N ":" (r"a"*[width])*[height];
    }
    let huge = format!("{}:aa", usize::MAX);
    assert!(G::blob().parse(huge.as_bytes()).unwrap_err().is_incomplete());
    assert!(G::list().parse(huge.as_bytes()).unwrap_err().is_incomplete());
    assert_eq!(G::grid().parse(b"0x3:").unwrap().len(), 3);
    let error = G::grid().parse(format!("0x{}:", usize::MAX).as_bytes()).unwrap_err();
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::TooDeep, false));
}

#[test]
fn recovery_accepts_the_bytes_of_a_take_after_a_marked_rule() {
    grammar! {
        parser G;
        token N: usize = r"[0-9]";
        pub start: &'input str = n:length take!(n);
        #[recover(0)]
        length: usize = N ":";
    }
    let recovered = G::start().parse_recovering("2:??");
    assert_eq!((recovered.value, recovered.errors.len()), (Some("??"), 0));
}

#[test]
fn a_count_leaves_what_could_have_come_before_it_among_the_expected() {
    grammar! {
        parser G;
        pub start[n: usize] = "(" "-"? "a"*[n] ")";
    }
    assert_fails(G::start(0).parse("(?"), 1, "- )");
    assert_fails(G::start(1).parse("(?"), 1, "- a");
}

#[test]
fn two_empty_items_still_need_their_separator() {
    grammar! {
        parser G;
        pub start[n: usize] = "(" ("a"?)*[n] % "," ")";
    }
    assert_fails(G::start(2).parse("(?"), 1, "a ,");
}

#[test]
fn a_count_in_a_no_skip_rule_allows_no_skip_before_its_first_round() {
    grammar! {
        parser G;
        skip " ";
        pub start = glued[1] "a";
        #[no_skip]
        glued[n: usize] = "(" "a"*[n];
    }
    assert_eq!(G::start().parse("(a a"), Ok(()));
    assert!(G::start().parse("( a a").is_err());
}

#[test]
fn a_token_that_no_branch_takes_does_not_reach_a_count_by_its_first_letter() {
    grammar! {
        #[allow(unused)] parser G(n: usize);
        token NAME = r"[a-z]+";
        token "a1";
        pub start = "[" (dashes NAME | "(") "]";
        dashes = "-"*[n];
    }
    for text in ["[a1", "[]"] {
        assert_fails(G::start(0).parse(text), 1, "- NAME (");
    }
}

#[test]
fn a_count_of_one_expects_no_separator_after_an_empty_item() {
    grammar! {
        parser G(n: usize);
        pub start = ("a"?)*[n] % "," ";";
    }
    assert_fails(G::start(0).parse("?"), 0, ";");
    assert_fails(G::start(1).parse(","), 0, "a ;");
    assert_fails(G::start(2).parse(";"), 0, "a ,");
}
