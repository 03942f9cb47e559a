//! `#[recover]` and `parse_recovering`.

use descant::{ErrorKind, Recovered, grammar};

// A statement's value is its name, a block's is its statements in braces, and a broken statement's is `!`.
grammar! {
    parser Braces;
    skip r"\s+";
    token ID = r"[a-z]+";
    token N: u8 = r"[0-9]+";

    pub file: String = stats:stat* { stats.join(" ") };
    #[recover("!".into())]
    stat: String =
        | "let"? name:ID "=" expr ";" { name.into() }
        | "if" "(" expr ")" block
        | block;
    block: String = "{" body:file "}" { format!("{{{body}}}") };
    expr = term+ % "+";
    term = N | ID ("(" expr* % "," ")")? | "(" expr ")" | "fn" block;
}

// The same, with words for brackets and nothing to end a statement.
grammar! {
    parser Words;
    skip r"\s+";
    token ID = r"[a-z]+";
    token N = r"[0-9]+";

    pub file: String = stats:stat* { stats.join(" ") };
    #[recover("!".into())]
    stat: String =
        | name:ID "=" expr { name.into() }
        | "while" expr "loop" body:file "done" { format!("{{{body}}}") }
        | "when" expr "then" yes:file no:("otherwise" file)? "done" { format!("{{{yes}|{}}}", no.unwrap_or_default()) };
    expr = (N | ID | "(" expr ")")+ % "+";
}

grammar! {
    parser List;
    skip r"\s+";
    token N: u8 = r"[0-9]+";

    pub list: Vec<u8> = "[" item* % "," "]";
    #[recover(0)]
    item: u8 = N | "[" items:plain* % "," "]" { items.iter().sum() };
    plain: u8 = N | "[" items:plain* % "," "]" { items.iter().sum() };
}

fn offsets<T>(recovered: &Recovered<T>) -> Vec<usize> {
    recovered.errors.iter().map(|error| error.span().start).collect()
}

/// Parses `marked` without its `^` marks, each of which stands in front of an expected error.
#[track_caller]
fn check<T: PartialEq<V> + std::fmt::Debug, V: std::fmt::Debug>(
    parse: fn(&str) -> Recovered<T>,
    marked: &str,
    value: V,
) {
    let marks: Vec<_> = marked.match_indices('^').enumerate().map(|(before, (offset, _))| offset - before).collect();
    let recovered = parse(&marked.replace('^', ""));
    assert_eq!(offsets(&recovered), marks, "{marked}: {recovered:?}");
    assert_eq!(recovered.value.expect(marked), value, "{marked}");
}

fn braces(text: &str) -> Recovered<String> {
    Braces::file().parse_recovering(text)
}

fn words(text: &str) -> Recovered<String> {
    Words::file().parse_recovering(text)
}

fn list(text: &str) -> Recovered<Vec<u8>> {
    List::list().parse_recovering(text)
}

#[test]
fn sound_input_has_no_errors() {
    check(braces, "a = 1; { let b = f(2, 3); }", "a {b}");
    check(braces, "", "");
}

#[test]
fn parse_stops_at_the_first_error() {
    let text = "a = ; b = ;";
    assert_eq!(Braces::file().parse(text).unwrap_err(), braces(text).errors[0]);
    assert_eq!(Braces::file().parse_prefix("a = 1; ) b = 2;"), Ok(("a".into(), " ) b = 2;")));
}

#[test]
fn each_mistake_gives_one_error_and_the_rest_keeps_its_value() {
    check(braces, "a = ^; b = 1; c ^1; d = 2 ^3; e = 4;", "! b ! ! e");
    check(braces, "a = ^+ b + c + d; e = 1;", "! e");
    check(braces, "a = 1 ^let b = 2;", "! b");
    check(braces, "a = (1^; b = 2; c = ^;", "! b !");
    check(braces, "a = 1; b = ^", "a !");
}

#[test]
fn a_terminator_parts_two_mistakes_unless_it_may_be_one_itself() {
    check(braces, "^1 = 2; ^3 = 4; a = ^+; ^5; b = 1;", "! ! ! ! b");
    check(braces, "a = ^;\n^1 = 2;\nb = 1;", "! ! b");
    check(braces, "a = ^; 1; b = f(1^; 2); c = 1;", "! ! c");
}

#[test]
fn a_closer_whose_opener_was_lost_is_excused_once() {
    check(braces, "a = f(1^; b = 1; ) c = 1; ^) d = 1;", "! b ! c ! d");
}

#[test]
fn an_invalid_token_is_one_mistake() {
    check(braces, "a = ^€ € ?; b = 1; ^? c = 2;", "! b ! c");
    assert_eq!(braces("a = €;").errors[0].kind(), ErrorKind::InvalidToken);
}

#[test]
fn a_failed_action_is_recovered_too() {
    check(braces, "a = ^256 + 1; b = ^300; c = 1;", "! ! c");
    check(list, "[^256, ^257, 1]", [0, 0, 1]);
    assert_eq!(list("[256]").errors[0].kind(), ErrorKind::Action);
}

#[test]
fn the_bracket_around_an_error_is_not_swallowed() {
    check(braces, "{ a = ^} b = 1;", "{!} b");
    check(braces, "{ { a = (1 ^} b = 1; } c = 1;", "{{!} b} c");
    check(braces, "{\n  a = ^+ 1 }\nb = 1;\n", "{!} b");
    check(braces, "{\n  a = ^+\n    1 }\nb = 1;\n", "{!} b");
    check(braces, "{\na = ^+\n}\nb = 1;\n", "{!} b");
    check(words, "while 1 loop a = ^done b = 1", "{!} b");
    check(words, "when 1 then a = ^+ otherwise b = ^done c = 1", "{!|!} c");
    check(list, "[1, ^?]", [1, 0]);
}

#[test]
fn the_brackets_of_the_broken_rule_are_skipped_whole() {
    check(braces, "{ if (1 ^2) { let a = 1; { b = 1; } } c = 1; }", "{! c}");
    check(braces, "a = ^+ fn { let b = 1; c = 1; }; d = 1;", "! d");
    check(words, "while 1 loop while ^+ loop a = 1 when 1 then b = 1 done done c = 1 done", "{! c}");
    check(list, "[[[1 ^2], 3], 4]", [0, 4]);
    check(list, "[^? [[1], [2, 3]], 4]", [0, 4]);
}

#[test]
fn a_repetition_enters_its_rule_on_a_stray_token() {
    check(braces, "a = 1; ^) b = 1; ^} c = 1;", "a ! b ! c");
    check(braces, "{ ^= ; a = 1; }", "{! a}");
    check(list, "[1 ^2, 3 ^?, 4]", [1, 2, 3, 0, 4]);
    check(list, "[^, 1, ^, 2]", [0, 1, 0, 2]);
}

#[test]
fn blocks_left_open_give_one_error() {
    check(braces, "a = 1; { { { b = 1; ^", "a !");
}

#[test]
fn a_new_line_starts_afresh() {
    check(braces, "a = 1\n^b = ^;\nc = 1;\n", "! ! c");
    check(words, "z = 1\na = ^+ b + c\nd = ^+\ne = (1\n^f = 1\n", "z ! ! ! f");
}

#[test]
fn indentation_shows_a_block_whose_opener_is_lost() {
    for line_break in ["\n", "\r\n", "\r"] {
        let text = "{\n  if (1)\n    ^a = 1;\n    b = 1;\n  }\n  c = ^;\n}\nd = 1;\n";
        check(braces, &text.replace('\n', line_break), "{! !} d");
    }
    check(words, "while 1 loop\n\ta ^b\n\t\tc = 1\n\tdone\n\td = 1\ndone\n", "{! d}");
}

#[test]
fn a_broken_header_gives_one_error_without_indentation_too() {
    assert_eq!(offsets(&words("while + loop\na = 1\nb = 2\ndone\nc = 1\n")), [6]);
    assert_eq!(offsets(&braces("if (+) {\na = 1;\nb = 2;\n}\nc = 1;\n")), [4]);
}

#[test]
fn an_error_outside_every_recovering_rule_ends_the_parse() {
    let recovered = list("[?, 1");
    assert_eq!((offsets(&recovered), recovered.value), (vec![1, 5], None));
    assert_eq!(list("1").value, None);
    check(list, "[1] ^2", [1]);
}

#[test]
fn too_deep_ends_the_parse() {
    for opener in ["{", "a = fn {", "{ b = ; "] {
        let recovered = braces(&format!("a = ; {} c = ;", opener.repeat(100_000)));
        let (last, others) = recovered.errors.split_last().unwrap();
        assert_eq!((last.kind(), recovered.value), (ErrorKind::TooDeep, None));
        assert!(!others.is_empty() && others.iter().all(|error| error.kind() == ErrorKind::UnexpectedToken));
    }
}

#[test]
fn a_recovered_error_gives_its_levels_back() {
    let recovered = Braces::file().max_depth(8).parse_recovering(&"a = (((;".repeat(100));
    assert_eq!(recovered.errors.len(), 100);
    assert!(recovered.errors.iter().all(|error| error.kind() == ErrorKind::UnexpectedToken));
}

#[test]
fn skipping_does_not_recurse() {
    check(braces, &format!("a = ^+ {}{}; b = 1;", "{".repeat(100_000), "}".repeat(100_000)), "! b");
}

#[test]
fn a_hundred_thousand_errors_take_linear_time() {
    for (statement, last) in [("a = ;\n", (100_000, 5)), ("a = ; ", (1, 599_999))] {
        let steps = [10_000, 100_000].map(|count| {
            descant::__private::steps::take();
            let errors = braces(&statement.repeat(count)).errors;
            assert_eq!(errors.len(), count);
            assert!(count < 100_000 || (errors[count - 1].line(), errors[count - 1].column()) == last);
            descant::__private::steps::take()
        });
        assert!(steps[1] <= steps[0] * 11, "{steps:?}");
    }
}

#[test]
fn rules_that_recover_without_taking_anything_still_make_progress() {
    grammar! {
        parser Stubborn;
        skip " ";
        pub repeated = never* "y"?;
        pub tail = never tail | "y";
        pub declined = ((#[when(false)] "x")? letter)* "y";
        #[recover]
        letter = "z";
        pub pairs = ("z" | empty "x")* "y";
        #[recover]
        never = #[when(false)] "x";
        #[recover]
        empty = { Err::<(), _>("no")?; };
    }
    for text in ["x", "x x x y", "x ? x", "?"] {
        for parser in [Stubborn::repeated(), Stubborn::tail(), Stubborn::declined(), Stubborn::pairs()] {
            assert!((1..=4).contains(&parser.parse_recovering(text).errors.len()), "{text}");
        }
    }
}

/// On any input recovery ends, agrees with `parse` about the first error, and gives no two errors at one place.
#[test]
fn every_short_input_agrees_with_parse() {
    fn agree<T: PartialEq + std::fmt::Debug>(text: &str, strict: Result<T, descant::Error>, recovered: Recovered<T>) {
        assert!(offsets(&recovered).is_sorted_by(|one, next| one < next), "{text:?}");
        match strict {
            Ok(value) => assert_eq!((recovered.value, recovered.errors), (Some(value), vec![]), "{text:?}"),
            Err(error) => assert_eq!(recovered.errors.first(), Some(&error), "{text:?}"),
        }
    }
    let texts = |pieces: [&'static str; 8]| {
        (0..1 << 12).map(move |code: usize| [0, 3, 6, 9].map(|shift| pieces[code >> shift & 7]).concat())
    };
    for text in texts(["a = ", "1;", "{", "}", "(", "\n", "\n  ", "?"]) {
        agree(&text, Braces::file().parse(&text), braces(&text));
    }
    for text in texts(["a = ", "1 ", "while 1 ", "loop ", "done ", "\n", "\n  ", ")"]) {
        agree(&text, Words::file().parse(&text), words(&text));
    }
    for text in texts(["[", "[1", "]", ",", " 1", "\n", "\n  ", "?"]) {
        agree(&text, List::list().parse(&text), list(&text));
    }
}

#[test]
fn a_round_goes_on_after_its_recovering_part() {
    grammar! {
        parser Settings;
        skip r"\s+";
        token ID = r"[a-z]+";
        token N: u8 = r"[0-9]+";
        pub settings: Vec<u8> = "{" ("set" value ";")* "}";
        #[recover(0)]
        value: u8 = _:ID "=" N;
    }
    let settings = |text: &str| Settings::settings().parse_recovering(text);
    check(settings, "{ set a ^1; set b = 2; set ^; }", [0, 2, 0]);
    check(settings, "{ set a = 1; set b ^}", [1]);
    check(settings, "{ set a = 1 ^2; set b = 2; }", [1, 2]);
}

#[test]
fn an_entry_rule_with_operators_recovers_in_each_operand() {
    grammar! {
        parser Sum;
        skip " ";
        token N: u32 = r"[0-9]+";
        #[recover(0)]
        pub sum: u32 = #[left(1)] a:sum "+" b:sum { a + b } | #[left(2)] a:sum "*" b:sum { a * b } | "(" sum ")" | N;
    }
    let sum = |text: &str| Sum::sum().parse_recovering(text);
    check(sum, "1 + ^+ 2 + (3 * ^) + (4 ^5) + 6", 13);
    check(sum, "^", 0);
    check(sum, "1 + (2^", 1);
}

#[test]
fn a_round_that_is_a_rule_of_its_own_is_dropped_too() {
    grammar! {
        parser Calls(log: &mut Vec<&'input str>);
        skip " ";
        token ID = r"[a-z]+";
        pub calls: Vec<&'input str> = ended<call>*;
        ended<T>: T = T ";";
        #[recover(text!())]
        call: &'input str = name:ID "(" ")" { log.push(name); name };
    }
    let mut log = Vec::new();
    let recovered = Calls::calls(&mut log).parse_recovering("a(); b(c); d(); e(");
    assert_eq!(offsets(&recovered), [7, 18]);
    assert_eq!((recovered.value.unwrap(), log), (vec!["a", "b(c)", "d"], vec!["a", "d"]));
}

#[test]
fn more_tokens_than_fit_a_word() {
    grammar! {
        #[allow(shadowed)]
        parser Wide;
        skip " ";
        key =
            | "k0" | "k1" | "k2" | "k3" | "k4" | "k5" | "k6" | "k7"
            | "k8" | "k9" | "k10" | "k11" | "k12" | "k13" | "k14" | "k15"
            | "k16" | "k17" | "k18" | "k19" | "k20" | "k21" | "k22" | "k23"
            | "k24" | "k25" | "k26" | "k27" | "k28" | "k29" | "k30" | "k31"
            | "k32" | "k33" | "k34" | "k35" | "k36" | "k37" | "k38" | "k39"
            | "k40" | "k41" | "k42" | "k43" | "k44" | "k45" | "k46" | "k47"
            | "k48" | "k49" | "k50" | "k51" | "k52" | "k53" | "k54" | "k55"
            | "k56" | "k57" | "k58" | "k59" | "k60" | "k61" | "k62" | "k63";
        pub file: Vec<bool> = "begin" entry* "end";
        #[recover(false)]
        entry: bool = key ("(" entry* ")")? ";" { true };
    }
    check(|text| Wide::file().parse_recovering(text), "begin k0 ^? (k1;); k63; k2 ^end", [false, true, false]);
}

#[test]
fn lines_that_may_be_blank() {
    grammar! {
        parser Lines;
        skip " ";
        token N: u8 = r"[0-9]+";
        pub parted: Vec<u8> = lines:(line?)+ % "\n" { lines.into_iter().flatten().collect() };
        pub ended: Vec<u8> = lines:(line? "\n")* { lines.into_iter().flatten().collect() };
        pub nullable: Vec<u8> = blank_or_line+ % "\n";
        #[recover(0)]
        line: u8 = "add" N;
        #[recover(0)]
        blank_or_line: u8 = "add" N | () { 9 };
    }
    let text = "^7 7\nadd 1\n\n^%\nadd^\nadd 2 ^3\nadd 4\n";
    check(|text| Lines::parted().parse_recovering(text), text, [0, 1, 0, 0, 2, 0, 4]);
    check(|text| Lines::ended().parse_recovering(text), text, [0, 1, 0, 0, 2, 4]);
    check(|text| Lines::ended().parse_recovering(text), "add 1\nadd^", [1]);
    check(|text| Lines::nullable().parse_recovering(text), text, [9, 1, 9, 9, 0, 2, 9, 4, 9]);
}

#[test]
fn bytes_input() {
    grammar! {
        #[input(bytes)]
        parser Records;
        token BODY = r"[a-z]+";
        pub records: Vec<&'input [u8]> = record*;
        #[recover(&[])]
        record: &'input [u8] = b"\x02" BODY b"\x03";
    }
    let recovered = Records::records().parse_recovering(b"\x02a\x03\x02\xFF\xFEb\x03\x02c\x02d\x03");
    assert_eq!(offsets(&recovered), [4, 10]);
    assert_eq!(recovered.value.unwrap(), [&b"a"[..], b"", b"", b"d"]);
}

#[test]
fn tokens_input() {
    grammar! {
        #[input(tokens(char))]
        parser Chars;
        token "{" = '{';
        token "}" = '}';
        token ";" = ';';
        token "=" = '=';
        token LETTER: char = letter @ 'a'..='z' { letter };
        pub file: String = stats:stat* { stats.concat() };
        #[recover("!".into())]
        stat: String = name:LETTER "=" _:LETTER ";" { name.into() } | "{" body:file "}" { format!("{{{body}}}") };
    }
    // The lexer refuses `?`, and the grammar does not declare `+`.
    let chars = |text: &str| {
        let tokens =
            text.char_indices().map(|(at, symbol)| (if symbol == '?' { Err(()) } else { Ok(symbol) }, at..at + 1));
        Chars::file().parse_recovering(tokens)
    };
    check(chars, "a=^?b;{c=^}d=^+{e=f;};g=h;^}i=j;k=^", "!{!}!g!i!");
}

#[test]
fn contextual_tokens_are_places_to_go_on() {
    grammar! {
        #[allow(shadowed)]
        parser Config;
        skip r"[ ]+";
        token KEY = r"[a-z]+";
        #[contextual] token "section";
        pub file: Vec<&'input str> = entry*;
        #[recover("!")]
        entry: &'input str = "section" "[" KEY "]" "\n" | KEY "=" _:r"[0-9][^\n]*" "\n";
    }
    let recovered = Config::file().parse_recovering("a = x\nb = 1 ]?\nsection c]\nsection [section]\nd 1\ne = 2\n");
    assert_eq!(recovered.errors.iter().map(descant::Error::line).collect::<Vec<_>>(), [1, 3, 5]);
    assert_eq!(recovered.value.unwrap(), ["!", "b", "!", "section", "!", "e"]);
}

#[test]
fn a_line_break_that_is_a_token_ends_the_broken_line() {
    grammar! {
        parser Lines;
        skip r"[ ]+";
        token ID = r"[a-z]+";
        pub lines: Vec<&'input str> = (line "\n")*;
        #[recover("!")]
        line: &'input str = ID "(" _:ID* ")";
    }
    let recovered = Lines::lines().parse_recovering("a(b\n  c()\nd e f()\n?\ng()\n");
    assert_eq!(recovered.errors.iter().map(descant::Error::line).collect::<Vec<_>>(), [1, 3, 4]);
    assert_eq!(recovered.value.unwrap(), ["!", "c", "!", "!", "g"]);
    check(|text| Lines::lines().parse_recovering(String::leak(text.into())), "a() ^b\nc()\nd(^", ["a", "c"]);
}

#[test]
fn a_marked_operator_rule_skips_past_its_own_operators() {
    grammar! {
        parser G;
        token N: i64 = r"[0-9]+";
        pub list: Vec<i64> = "[" quotient* % "," "]";
        #[recover(-1)]
        quotient: i64 = #[left(1)] a:quotient "/" b:quotient { a.checked_div(b).ok_or("by zero")? } | N;
    }
    for text in ["[1/0/2,4]", "[/2,4]", "[?/2,4]"] {
        let recovered = G::list().parse_recovering(text);
        assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![-1, 4]), 1), "{text}");
    }
    assert_eq!(G::list().parse_recovering("[8/?/2,4]").value, Some(vec![-4, 4]));
}

#[test]
fn recovery_ends_where_the_skipper_takes_the_last_token_for_a_gap() {
    grammar! {
        #[allow(unused)] parser G;
        skip r"--[^\n]*";
        #[contextual] token TEXT = r"[^;\n]+";
        #[no_skip] pub list = item* "\n";
        #[no_skip] #[recover] item = "=" | #[peek(TEXT ",")] TEXT ",";
    }
    assert_eq!(G::list().parse_recovering("=--;").errors, [G::list().parse("=--;").unwrap_err()]);
}
