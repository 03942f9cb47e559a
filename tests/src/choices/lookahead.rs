//! Looking further ahead: `#[lookahead(k)]`, and peeks over rules.

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure};

#[test]
fn later_tokens_choose_and_the_error_stands_where_no_branch_goes_on() {
    grammar! {
        #[lookahead(3)]
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub start: u8 = ID "=" ID { 0 } | ID "." ID { 1 } | ID "." "*" { 2 } | ID { 3 };
    }
    assert_eq!(["a = b", "a . b", "a.*", "a "].map(|text| G::start().parse(text).unwrap()), [0, 1, 2, 3]);
    assert_fails(G::start().parse("a b"), 2, "= . $");
    assert_fails(G::start().parse("a . ="), 4, "ID *");
    assert_eq!(G::start().parse_prefix("a b"), Ok((3, " b")));
}

#[test]
fn an_error_expects_only_what_the_real_caller_allows() {
    grammar! {
        #[lookahead(2)]
        parser G;
        token ID = r"[a-z]+";
        pub start = "1" path "." "*" | "2" path ";";
        path = ID+ % ".";
    }
    assert_eq!(G::start().parse("1a.b.*"), Ok(()));
    assert_fails(G::start().parse("1a.;"), 3, "ID *");
    assert_fails(G::start().parse("2a.*"), 3, "ID");
}

grammar! {
    parser Arrows;
    skip " ";
    token ID = r"[a-z]+";
    pub expr: usize =
        | #[peek(parameters "=>")] inner:parameters "=>" body:expr { 1 + inner + body }
        | "(" expr ")"
        | _:ID value:("=" expr)? { value.unwrap_or(0) };
    parameters: usize = "(" all:(_:ID ("=" expr)?)* % "," ")" { all.into_iter().flatten().sum() };
}

#[test]
fn a_peek_runs_rules() {
    let arrows = |text| Arrows::expr().parse(text).unwrap();
    assert_eq!(["(a)", "(a) => b", "(a = () => b, c) => (d)", "(a = (b) => c)"].map(arrows), [0, 1, 2, 1]);
    assert_fails(Arrows::expr().parse("(a, b)"), 2, ") =");
}

#[test]
fn nested_peeks_are_remembered_and_keep_the_limits() {
    let nested = |depth: usize| format!("{}x{}", "(a = ".repeat(depth), ")".repeat(depth));
    assert_eq!(Arrows::expr().max_depth(500).parse(&nested(200)), Ok(0));
    assert_eq!(Arrows::expr().parse(&format!("{}x{}", "(".repeat(200), ")".repeat(200))), Ok(0));
    assert_eq!(Arrows::expr().parse(&format!("{}x{}", "(a = ".repeat(200), ") => y".repeat(200))), Ok(200));
    assert_eq!(failure(Arrows::expr().parse(&nested(5000))).0, ErrorKind::TooDeep);
}

#[test]
fn a_peek_asks_the_conditions_that_need_no_binding() {
    grammar! {
        parser G(reserved: &str);
        skip r"\s+";
        token ID = r"[a-z]+";
        pub start[loose: bool]: u8 =
            | #[peek(name (#[when(loose)] "?")? "=")] name "?"? "=" { 1 }
            | _:ID "?"? "="? { 2 };
        name = #[when(next!() != reserved)] ID (#[when(skipped!().is_empty())] "." ID)?;
    }
    let read = |loose, text| G::start("self", loose).parse(text).ok();
    assert_eq!(["a =", "self =", "a.b =", "a .b ="].map(|text| read(false, text)), [Some(1), Some(2), Some(1), None]);
    assert_eq!([true, false].map(|loose| read(loose, "a ? =")), [Some(1), Some(2)]);
}

#[test]
fn a_nested_peek_is_remembered_for_each_value_of_its_flags() {
    grammar! {
        parser G;
        pub start: u8 = #[peek(group[false] "!")] _:group[false] "!" { 1 } | group[true];
        group[wide: bool]: u8 = "(" inner[wide] ")";
        inner[wide: bool]: u8 =
            | #[peek(group[wide] "=")] _:group[wide] "=" { 2 }
            | group[false]
            | #[when(wide)] "w" { 3 }
            | "n" { 4 };
        pub both = #[peek("[" inner[false] "]")] "[" inner[false] "]" "f" | #[peek("[" inner[true] "]")] "[" inner[true] "]" "t";
    }
    assert_eq!(["((n)=)!", "((w)=)", "((n))"].map(|text| G::start().parse(text)), [Ok(1), Ok(2), Ok(4)]);
    assert_eq!(["[(n)=]f", "[(w)=]t"].map(|text| G::both().parse(text)), [Ok(()), Ok(())]);
    let deep = format!("{}n{}", "(".repeat(200), ")".repeat(200));
    assert_eq!(G::start().parse(&deep), Ok(4));
}

#[test]
fn no_block_runs_in_a_peek() {
    grammar! {
        parser G(runs: &mut usize);
        token N: u8 = r"[0-9]+";
        pub start = #[peek(item "!")] item "!" | N "?";
        item = _:N { *runs += 1 };
    }
    let mut runs = 0;
    assert_eq!((G::start(&mut runs).parse("1?"), G::start(&mut runs).parse("1!")), (Ok(()), Ok(())));
    assert_eq!(runs, 1);
}

#[test]
fn a_false_peek_over_rules_that_leaves_no_branch_fails_where_it_stopped() {
    grammar! {
        parser G;
        pub start = (#[peek("<" "a"+ ">")] "<" "a"+ ">")* "<" "b" | #[when(false)] "!";
        pub only = items "." | "!" items "(";
        items = (#[peek("(" "a"+ ")")] "(" "a"+ ")")*;
    }
    assert_eq!(G::start().parse("<aa><b"), Ok(()));
    assert_fails(G::start().parse("<>"), 1, "a b");
    assert_fails(G::only().parse("(aa."), 3, "a )");
}

#[test]
fn a_peek_heeds_the_contextual_tokens_of_other_branches() {
    grammar! {
        #[contextual]
        parser G;
        skip " ";
        token NAME = r"[a-z]+";
        pub start: bool = #[peek(NAME "=")] _:NAME "=" _:NAME { true } | _:NAME "==" _:NAME { false };
        pub link: (Option<&'input str>, &'input str) = (#[peek(NAME ":")] NAME ":")? r"[a-z/]+";
    }
    assert_eq!(["a = b", "a == b"].map(|text| G::start().parse(text).unwrap()), [true, false]);
    assert_eq!(G::link().parse("http:a/b"), Ok((Some("http"), "a/b")));
    assert_eq!(G::link().parse("http"), Ok((None, "http")));
}

#[test]
fn a_peek_over_rules_heeds_the_longer_signs_of_other_branches() {
    grammar! {
        #[contextual]
        parser G;
        skip " ";
        token NAME = r"[a-z]+";
        pub start: u8 = #[peek(path ("=" | ":"))] path ("=" | ":") path { 1 } | path ("==" | "::") path { 2 };
        pub call: u8 = #[peek(ty "(")] ty "(" ")" { 1 } | path (("<" | ">>") path)* { 2 };
        pub alone: u8 = #[peek(path "=")] path "=" "="? path { 1 } | path { 2 };
        path = NAME+ % ".";
        ty = NAME ("<" ty ">")?;
    }
    let start = |text| G::start().parse(text).unwrap();
    assert_eq!(["a.b = c", "a.b == c", "a : c", "a::c", "a.b.c.d ==e"].map(start), [1, 2, 1, 2, 2]);
    assert_eq!(["f<a<b>>()", "f<a<b>>c"].map(|text| G::call().parse(text).unwrap()), [1, 2]);
    assert_eq!(G::alone().parse("a == b"), Ok(1));
}

#[test]
fn a_guard_sees_what_was_skipped() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z]+";
        pub lines: Vec<usize> = (_:ID rest:#[when(!skipped!().contains('\n'))] ID* { 1 + rest.len() })*;
    }
    assert_eq!(G::lines().parse("a b\n c\nd e f"), Ok(vec![2, 1, 3]));
}

#[test]
fn outside_tokens_can_be_peeked_at_over_rules() {
    grammar! {
        #[input(tokens(char))]
        parser G;
        token "(" = '(';
        token ")" = ')';
        token "!" = '!';
        token LETTER: char = letter @ 'a'..='z' { letter };
        pub start: String =
            | #[peek(group "!")] group "!"
            | "(" letters:#[when(next!() != Some(&'z'))] LETTER* LETTER? ")" { letters.iter().rev().collect() };
        group: String = "(" letters:LETTER* ")" { letters.into_iter().collect() };
    }
    let parse = |text: &str| G::start().parse(text.char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1)));
    assert_eq!(parse("(abc)!").unwrap(), "abc");
    assert_eq!(parse("(abcz)").unwrap(), "cba");
}

#[test]
fn a_branch_that_ends_its_rule_expects_what_follows_the_rule() {
    grammar! {
        parser G;
        pub start = inner ("b" "c")?;
        #[lookahead(2)]
        inner = "a" "b"?;
        pub empty_first = before "b" "c";
        #[lookahead(2)]
        before = () | "b";
    }
    assert_fails(G::empty_first().parse("b?"), 1, "b c");
    assert_fails(G::start().parse("ab?"), 2, "b c $");
    assert_eq!(G::start().parse_prefix("ab?"), Ok(((), "?")));
}

#[test]
fn a_prefix_does_not_end_before_a_token_that_it_could_take() {
    grammar! {
        parser G;
        pub start = inner | "(" inner "b";
        #[lookahead(2)]
        inner = "a" ("b" "c")?;
    }
    assert_fails(G::start().parse_prefix("ab"), 2, "c");
    assert_eq!(G::start().parse_partial("ab"), Ok(None));
}

#[test]
fn lookahead_comes_before_guards() {
    grammar! {
        #[lookahead(2)]
        parser G(is_on: bool);
        pub when: u8 = "<" "if" ">" { 1 } | #[when(is_on)] "<" "break" ">" { 2 };
        pub prefer: u8 = #[prefer] "<" ("if" | "break") { 1 } | "<" ("if" | ">") { 2 };
        pub repeated = "if" #[prefer] ("<" "if")* "<" ">";
    }
    assert_eq!(["<if>", "<break>"].map(|text| G::when(true).parse(text)), [Ok(1), Ok(2)]);
    crate::support::assert_fails(G::when(true).parse("<>"), 1, "if break");
    assert!(G::when(false).parse("<break>").is_err());
    assert_eq!(["<if", "<break", "<>"].map(|text| G::prefer(true).parse(text)), [Ok(1), Ok(1), Ok(2)]);
    assert_eq!(G::repeated(true).parse("if<if<>"), Ok(()));
}

#[test]
fn a_guarded_branch_keeps_a_text_that_it_can_cut_in_its_own_way() {
    grammar! {
        #[allow(unused)]
        #[contextual]
        #[lookahead(2)]
        parser G;
        pub s: u8 = #[when(true)] "<" "=" "=" { 1 } | "<" ("==" | "!") { 2 };
    }
    assert_eq!(["<==", "<!"].map(|text| G::s().parse(text)), [Ok(1), Ok(2)]);
}

#[test]
fn lookahead_sees_the_operand_of_a_prefix_operator() {
    grammar! {
        #[lookahead(2)]
        parser G;
        pub e: u8 = #[prefix(1)] #[prefer] "-" a:e { a + 1 } | "-" "!" { 10 } | "x" { 0 };
    }
    assert_eq!(["--x", "--!"].map(|text| G::e().parse(text)), [Ok(2), Ok(11)]);
}

#[test]
fn an_error_expects_what_a_rival_of_a_guarded_branch_could_take() {
    grammar! {
        #[lookahead(3)]
        parser G;
        pub e = () #[when(true)] item* | #[nonassoc(1)] e "," e | "(";
        item = "," ")" | "," "=";
    }
    crate::support::assert_fails(G::e().parse(",_"), 1, ", ( ) =");
}
