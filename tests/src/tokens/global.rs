//! Global tokens and skips: how they are written, and which one comes next.

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure};

#[test]
fn the_longest_match_wins_and_falls_back() {
    grammar! {
        parser G;
        token INT = r"[0-9]+";
        token FLOAT = r"[0-9]+\.[0-9]+";
        token ID = r"[a-z_]+";
        pub kinds: String = all:kind* { all.join(" ") };
        kind: &'static str = INT { "INT" } | FLOAT { "FLOAT" } | ID { "ID" } | "." { "." } | ".." { ".." } | "..." { "..." };
    }
    let cases =
        [("7.abs", "INT . ID"), ("7..9", "INT .. INT"), ("7.5.1", "FLOAT . INT"), ("....", "... ."), ("7.", "INT .")];
    for (text, kinds) in cases {
        assert_eq!(G::kinds().parse(text).unwrap(), kinds);
    }
}

#[test]
fn a_loop_with_two_ways_in_gives_the_longest_match() {
    grammar! {
        parser G;
        token YEAR = r"1{3}-1";
        token NUMBER = r"1(_?1)*";
        pub kind: &'static str = YEAR { "year" } | NUMBER { "number" };
    }
    let kind_of = |text: &str| match text {
        "111-1" => Some("year"),
        _ => text.split('_').all(|digits| !digits.is_empty() && !digits.contains('-')).then_some("number"),
    };
    let mut texts = vec![String::new()];
    for _ in 0..7 {
        texts = texts.iter().flat_map(|text| ['1', '_', '-'].map(|next| format!("{text}{next}"))).collect();
        for text in &texts {
            let longest = (1..=text.len()).rev().find_map(|end| Some((kind_of(&text[..end])?, &text[end..])));
            assert_eq!(G::kind().parse_prefix(text).ok(), longest, "{text}");
        }
    }
}

#[test]
fn keywords_are_reserved_and_only_as_whole_words() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z_]+";
        pub stmt = "let" ID | ID "=" ID;
    }
    assert_eq!(G::stmt().parse("letter = let_x"), Ok(()));
    assert_eq!(G::stmt().parse("le = t"), Ok(()));
    assert_eq!(G::stmt().parse("let x"), Ok(()));
    assert_fails(G::stmt().parse("letx"), 4, "=");
    assert_fails(G::stmt().parse("x = let"), 4, "ID");
}

#[test]
fn a_global_token_competes_whether_it_is_expected_or_even_used() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        token ID = r"[a-z]+";
        #[allow(unused)]
        token "goto";
        #[allow(unused)]
        token ARROW = r"=+>";
        pub start = ID "=" "=" | "==";
    }
    assert_eq!(failure(G::start().parse("a==")), (ErrorKind::UnexpectedToken, 1..3));
    assert_eq!(failure(G::start().parse("==>")), (ErrorKind::UnexpectedToken, 0..3));
    assert_eq!(failure(G::start().parse("goto")), (ErrorKind::UnexpectedToken, 0..4));
}

#[test]
fn a_literal_is_exactly_its_text_however_it_is_spelled() {
    grammar! {
        parser G;
        token ARROW = "=>";
        pub start: &'input str = "a.*" '+' "\x2b" "\u{2192}" '\\' "\"" ARROW;
    }
    assert_eq!(G::start().parse("a.*++→\\\"=>"), Ok("=>"));
    assert_fails(G::start().parse("ab"), 0, "a.*");
    assert_fails(G::start().parse("a.*+"), 4, "+");
}

#[test]
fn the_i_suffix_ignores_ascii_case_only() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[A-Za-z]+";
        pub start: u8 = "ask"i { 1 } | "é"i { 2 } | "from" { 3 } | ID { 4 };
    }
    for (text, value) in [("ask", 1), ("ASK", 1), ("aSk", 1), ("é", 2), ("from", 3), ("FROM", 4), ("ASKS", 4)] {
        assert_eq!(G::start().parse(text), Ok(value), "{text}");
    }
    assert_eq!(failure(G::start().parse("É")), (ErrorKind::InvalidToken, 0..2));
    assert_eq!(failure(G::start().parse("as\u{212a}")), (ErrorKind::InvalidToken, 2..5));
}

#[test]
fn a_typed_token_is_converted_with_from_str() {
    type Port = u16;
    grammar! {
        parser G;
        skip " ";
        token HOST: std::net::Ipv4Addr = r"[0-9]+(\.[0-9]+){3}";
        token PORT: Port = r"[0-9]+";
        token OFFSET: i8 = r"[+-][0-9]+";
        token NAME: String = r"[a-z]+";
        pub start: (std::net::Ipv4Addr, Port, i8, String) = HOST PORT OFFSET NAME;
    }
    assert_eq!(G::start().parse("1.2.3.4 65535 -128 ab"), Ok(([1, 2, 3, 4].into(), 65535, -128, "ab".to_owned())));
    assert_eq!(failure(G::start().parse("1.2.3.4 65536")), (ErrorKind::Action, 8..13));
    assert_eq!(failure(G::start().parse(" 1.2.3.400")), (ErrorKind::Action, 1..10));
}

#[test]
fn a_tokens_block_gives_its_value() {
    grammar! {
        parser G;
        skip " ";
        token QUOTED: (&'input str, descant::Span) = r"'[^']*'" { (text!().trim_matches('\''), span!()) };
        token YES: bool = "yes" { true };
        pub start: ((&'input str, descant::Span), bool) = QUOTED YES;
    }
    assert_eq!(G::start().parse("  'a b' yes"), Ok((("a b", (2..7).into()), true)));
}

#[test]
fn skips_stand_between_tokens_and_at_both_ends() {
    grammar! {
        parser G;
        skip r"\s+";
        skip r"#[^\n]*";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        skip "\\\n";
        pub start = "a" "/" "b";
    }
    for text in ["a/b", " \t#x\n/* a **//**/a\\\n//**/\u{2003}b # end", "a / b/***/"] {
        assert_eq!(G::start().parse(text), Ok(()), "{text}");
    }
    assert_fails(G::start().parse("a / # b"), 7, "b");
}

#[test]
fn without_a_skip_nothing_is_skipped() {
    grammar! { parser G; pub start = "a" "b"; }
    assert_fails(G::start().parse("a b"), 1, "b");
    assert_fails(G::start().parse("ab\n"), 2, "$");
}

#[test]
fn skips_compete_by_length_and_lose_ties() {
    grammar! {
        parser G;
        skip r"[ \n]+";
        skip r"--[^\n]*";
        token DOC = r"---[^\n]*";
        pub start: Vec<&'input str> = item*;
        item: &'input str = DOC | "-";
    }
    assert_eq!(G::start().parse("- -- gone\n--- kept\n-"), Ok(vec!["-", "--- kept", "-"]));
}

#[test]
fn priority_settles_ties_and_only_ties() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        token WORD = r"[a-z]+";
        #[priority(1)]
        token HEX = r"[a-f]+";
        #[priority(2)]
        token "dead";
        pub start: &'static str = WORD { "word" } | HEX { "hex" } | "dead" { "dead" } | "for" { "for" } | "fee" { "fee" };
    }
    for (text, kind) in [("cafe", "hex"), ("cafes", "word"), ("dead", "dead"), ("for", "for"), ("fee", "hex")] {
        assert_eq!(G::start().parse(text), Ok(kind));
    }
}

#[test]
fn a_piece_is_a_group_within_other_patterns() {
    grammar! {
        parser G;
        pattern SIGN = r"\+|-";
        pattern DIGIT = r"[0-9]";
        pattern INT = r"(?&SIGN)?(?&DIGIT)+";
        pattern BLANK = r"[ \t]";
        skip r"(?&BLANK)+";
        token FLOAT: f64 = r"(?&INT)(e(?&INT))?";
        pub start: (f64, &'input str) = FLOAT r"#(?&DIGIT){2}";
    }
    assert_eq!(G::start().parse("+12e-1\t#07"), Ok((1.2, "#07")));
    assert_eq!(failure(G::start().parse("+")).0, ErrorKind::InvalidToken);
}

#[test]
fn patterns_know_unicode() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"\p{XID_Start}\p{XID_Continue}*";
        token DIGITS = r"\d+";
        token TAG = r"(?i)#straße";
        token ANY = r"'.'";
        pub start: Vec<&'input str> = (ID | DIGITS | TAG | ANY)* "если";
    }
    let words = vec!["größe", "日本語", "٣٤", "#STRAẞE", "'😀'", "еслибы"];
    assert_eq!(G::start().parse(&(words.join("\u{3000}") + " если")), Ok(words));
    assert_eq!(failure(G::start().parse("a😀")), (ErrorKind::InvalidToken, 1..5));
}

#[test]
fn a_pattern_takes_its_longest_match_whatever_the_order_of_its_branches() {
    grammar! {
        #[allow(shadowed)]
        parser G;
        token T = r"a|ab|abc?d";
        token VERBOSE = r"(?x) x{2,3}  # two or three";
        pub start: Vec<&'input str> = (T | VERBOSE)*;
    }
    assert_eq!(G::start().parse("abdabaxxxxx"), Ok(vec!["abd", "ab", "a", "xxx", "xx"]));
}

#[test]
fn tokens_of_every_length_end_in_the_right_place() {
    grammar! {
        parser G;
        skip r"[ \n]+";
        token ID = r"[a-z]\w*";
        token INT = r"[0-9]+";
        token STR = r#""([^"\\]|\\.)*""#;
        pub start: Vec<&'input str> = (ID | INT | STR)*;
    }
    // Scanners read in blocks, so each place in a block is a case of its own.
    for length in 1..70 {
        let (a, digits) = ("a".repeat(length), "7".repeat(length));
        let words = [format!("{a}é{a}"), digits, format!("\"{a}\\\"日{a}\""), a];
        let text = words.join(&" ".repeat(length));
        assert_eq!(G::start().parse(&text).unwrap(), words);
    }
}
