//! `#[repair]`

use descant::{ErrorKind, NodeKind, Recovered, grammar};

grammar! {
    #[repair] #[tree]
    parser Shapes;

    skip r"\s+";
    token NAME = r"[a-z]+";
    token N: u8 = r"[0-9]+";
    #[contextual] #[allow(shadowed)] token "repeated", "group";

    pub file: String = items:item* { items.join(" ") };
    item: String =
        | "group" name:NAME "{" items:item* "}"                         { format!("{name}{{{}}}", items.join(" ")) }
        | many:"repeated"? NAME name:NAME "=" value:value ";"           { format!("{name}{}={value}", many.map_or("", |_| "*")) };
    value: String =
        | n:N                           { n.to_string() }
        | "null"                        { "null".to_owned() }
        | "[" values:value* % "," "]"   { format!("[{}]", values.join(",")) };
}

/// The value, and the text with all its fixes. The first error must be that of `parse`.
#[track_caller]
fn mended(text: &str) -> (String, String) {
    let Recovered { value, errors, .. } = Shapes::file().parse_recovering(text);
    assert_eq!(errors.first().map(ToString::to_string), Shapes::file().parse(text).err().map(|it| it.to_string()));
    let mut fixed = text.to_owned();
    for (span, new) in errors.iter().rev().filter_map(|error| error.fix(text)) {
        fixed.replace_range(span.start..span.end, new);
    }
    (value.unwrap_or_default(), fixed)
}

#[track_caller]
fn assert_mended(text: &str, value: &str, fixed: &str) {
    assert_eq!(mended(text), (value.to_owned(), fixed.to_owned()));
}

#[test]
fn a_missing_literal_is_assumed_after_the_token_before_it() {
    assert_mended("t a = 1\n\nt b = 2;", "a=1 b=2", "t a = 1;\n\nt b = 2;");
    assert_mended("t a 1; t b = [1 2, 3];", "a=1 b=[1,2,3]", "t a= 1; t b = [1, 2, 3];");
}

#[test]
fn open_rules_are_finished_at_the_end_of_input() {
    let text = "group g { t a = [[1";
    assert_mended(text, "g{a=[[1]]}", "group g { t a = [[1]];}");
    assert_eq!(Shapes::file().parse_recovering(text).errors.len(), 4);
}

#[test]
fn a_token_too_many_is_dropped() {
    assert_mended("t a = = 1; t b = 2;", "a=1 b=2", "t a =  1; t b = 2;");
    assert_mended("@t a = 1; }", "a=1", "t a = 1; ");
}

#[test]
fn a_closer_too_many_gets_no_opener() {
    grammar! {
        #[repair]
        parser Calls;
        token NAME = r"[a-z]";
        pub call = _:NAME ("(" call? ")")*;
    }
    let fix = |text| Calls::call().parse_recovering(text).errors[0].fix(text);
    assert_eq!(["f(x))", "f)"].map(fix), [Some(((4..5).into(), "")), Some(((1..1).into(), "("))]);
}

#[test]
fn a_misspelt_keyword_is_read_as_that_keyword() {
    assert_mended("t a = nul;", "a=null", "t a = null;");
}

#[test]
fn a_keyword_that_reads_as_a_name_is_corrected_only_if_the_text_would_fail() {
    assert_mended("repeted t a = 1; gruop g { }", "a*=1 g{}", "repeated t a = 1; group g { }");
    assert_mended("repeted a = 1;", "a=1", "repeted a = 1;");
}

#[test]
fn a_missing_closer_is_assumed_where_the_indentation_shows_it() {
    let text = "group g {\n  t a = 1;\ngroup h {\n  t b = 2;\n}\n";
    assert_mended(text, "g{a=1} h{b=2}", &text.replace("1;", "1;}"));
    let sound = format!("{text}}}");
    assert_mended(&sound, "g{a=1 h{b=2}}", &sound);
}

#[test]
fn no_value_is_invented() {
    for text in ["t a = ;", "t a =", "t = 1;"] {
        let recovered = Shapes::file().parse_recovering(text);
        assert_eq!((recovered.value, recovered.errors.len()), (None, 1), "{text}");
    }
}

#[test]
fn blocks_run_once_and_only_for_the_repair_that_is_made() {
    grammar! {
        #[repair]
        parser Log(log: &mut String);
        skip " ";
        token N = r"[0-9]";
        pub list = (n:N { log.push_str(n); } (("+" { log.push('+'); } | "-" { log.push('-'); }) N)? ";" { log.push(';'); })*;
    }
    let mut log = String::new();
    assert_eq!(Log::list(&mut log).parse_recovering("1 2; 3+4;").errors.len(), 1);
    assert_eq!(log, "1;2;3+;");
}

#[test]
fn marked_rules_take_what_no_repair_fits() {
    grammar! {
        #[repair]
        parser Marked;
        skip " ";
        token N: u8 = r"[0-9]+";
        pub lines: Vec<u8> = line*;
        #[recover(0)]
        line: u8 = "add" N ";";
    }
    let recovered = Marked::lines().parse_recovering("add; add 2; add 3 add 4; add 999 add 6;");
    assert_eq!(recovered.value, Some(vec![0, 2, 3, 4, 0, 6]));
    let kinds = Vec::from_iter(recovered.errors.iter().map(descant::Error::kind));
    assert_eq!(kinds, [ErrorKind::UnexpectedToken, ErrorKind::UnexpectedToken, ErrorKind::Action]);
}

#[test]
fn a_repair_that_a_guard_refuses_leaves_the_error_of_parse() {
    grammar! {
        #[repair]
        parser Guarded(allows: bool);
        skip " ";
        pub pair = "a" (#[when(allows)] "=" "b" | "-" "c");
    }
    assert_eq!(Guarded::pair(true).parse_recovering("a b").value, Some(()));
    assert_eq!(Guarded::pair(false).parse_recovering("a b").errors, [Guarded::pair(false).parse("a b").unwrap_err()]);
}

#[test]
fn a_repair_never_changes_the_answer_of_a_peek() {
    grammar! {
        #[repair]
        parser G;
        pub false_peek = #[peek("a" "b")] "a" "b" "!" | "a" "b" "c";
        pub open_end = #[peek("a" ("b" "!")?)] "a" "b" "c" | "a" "b" "d";
        pub last_token = ("(" head "c" | head "b" "c");
        head = #[peek("a" "c")] "a" | "a" "d"?;
        pub at_end = #[unless("a" $)] "a" | "a" "b";
        pub ruled_out = #[unless("a" "b" "c")] "a" "b" ("c" | "d" "!") | "a" "b" "e";
        pub unwanted = #[unless("a" "b" "c")] "a" "b" "!" | "a" "b" "c";
    }
    assert_eq!(G::false_peek().parse_recovering("ac").value, None);
    assert_eq!(G::open_end().parse_recovering("ac").value, None);
    assert_eq!(G::last_token().parse_recovering("ac").value, None);
    assert_eq!(G::at_end().parse_recovering("a").value, None);
    assert_eq!(G::ruled_out().parse_recovering("ab").value, None);
    assert_eq!(G::unwanted().parse_recovering("ab").value, Some(()));
}

#[test]
fn a_parser_that_leaves_the_way_of_a_trial_stops_guessing() {
    grammar! {
        #[repair]
        parser G(is_short: bool);
        pub row = (#[when(is_short)] ";" "x" | ";")* "b" "c";
    }
    // The trial goes by the first branch, and the parser by the second, after which the `x` is as wrong as before.
    assert_eq!(G::row(false).parse_recovering("xbc").errors.len(), 2);
}

#[test]
fn a_tree_has_an_empty_leaf_for_an_assumed_literal_and_keeps_a_dropped_token() {
    let tree = Shapes::file().parse_tree("t a = = 1; t b = 2");
    let tokens = tree.root().descendants().filter(|node| node.kind() == NodeKind::Token);
    let tokens = Vec::from_iter(tokens.map(|token| (token.name(), token.text())));
    assert_eq!(tokens[2..4], [(r#""=""#, "="); 2]);
    assert_eq!(tokens.last(), Some(&(r#"";""#, "")));
}

#[test]
fn completion_goes_on_after_a_line_that_lacks_its_terminator() {
    let literals = |text: &str| Vec::from_iter(Shapes::file().complete(text, text.len()).literals());
    assert_eq!(literals("t a = 1\nrep"), ["repeated"]);
    assert_eq!(literals("t a 1;\nt b = 2\nt c = nu"), ["null"]);
    assert_eq!(literals("t a = [1 "), [",", "]"]);
}

#[test]
fn the_limits_hold() {
    let errors = Shapes::file().parse_recovering(&format!("t a {}", "[".repeat(100_000))).errors;
    assert_eq!(
        Vec::from_iter(errors.iter().map(descant::Error::kind)),
        [ErrorKind::UnexpectedToken, ErrorKind::TooDeep]
    );
}

#[test]
fn bytes_are_repaired() {
    grammar! {
        #[repair] #[input(bytes)]
        parser Frames;
        token DIGIT: u8 = r"[0-9]";
        pub frames: Vec<u8> = (b"\xFE" DIGIT b"\xFF")*;
    }
    let recovered = Frames::frames().parse_recovering(b"\xFE1\xFE2\xFF\xFE3\x80\xFF");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![1, 2, 3]), 2));
}

#[test]
fn outside_tokens_are_repaired() {
    grammar! {
        #[repair] #[input(tokens(char))]
        parser Lists;
        token "(" = '(';
        token ")" = ')';
        token "," = ',';
        token DIGIT: char = digit @ '0'..='9' { digit };
        pub list: String = "(" items:item* % "," ")" { format!("({})", items.concat()) };
        item: String = list | digit:DIGIT { format!("{digit}@{}", span!().start) };
    }
    let tokens = "(12,3,?4,5,(6".char_indices().map(|(at, token)| (Ok::<_, ()>(token), at..at + 1));
    let recovered = Lists::list().parse_recovering(tokens);
    assert_eq!(recovered.value.unwrap(), "(1@12@23@44@75@9(6@12))");
    assert_eq!(Vec::from_iter(recovered.errors.iter().map(|error| error.span().start)), [2, 6, 13, 13]);
}

#[test]
fn lines_are_repaired_under_indentation() {
    grammar! {
        #[repair] #[indentation(NEWLINE, INDENT, DEDENT)]
        parser Blocks;
        skip " ";
        token NAME = r"[a-z]+";
        pub lines: usize = lines:line+ { lines.iter().sum() };
        line: usize = "while" _:NAME ":" NEWLINE INDENT lines DEDENT | _:NAME "(" ")" NEWLINE { 1 };
    }
    let recovered = Blocks::lines().parse_recovering("while a\n  f()\n  whlie b:\n    g(\nh(");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(3), 4));
}

#[test]
fn nothing_is_repaired_inside_an_embedded_parser_or_where_it_has_stopped() {
    grammar! {
        #[repair]
        parser Host;
        pub host: String = "<" embed!(Shapes::file()) ">" "!";
    }
    assert_eq!(Host::host().parse_recovering("<t a = 1 t b = 2;>!").value, None);
    assert_eq!(Host::host().parse_recovering("<t a = 1;!").value, None);
    assert_eq!(Host::host().parse_recovering("<t a = 1;>").value.as_deref(), Some("a=1"));
}

#[test]
fn an_unless_does_not_see_a_token_that_has_lost_its_text_to_a_contextual_one() {
    grammar! {
        #[repair] #[allow(shadowed)]
        parser G;
        #[contextual] #[priority(1)] token TEXT = r"[^;]+";
        pub texts = (#[unless("(")] TEXT ";")* ("!" "(")?;
    }
    assert_eq!(G::texts().parse("(;"), Ok(()));
    assert_eq!(G::texts().parse_recovering("(;").errors, []);
}

#[test]
fn a_repair_that_spoils_the_gap_after_it_leaves_the_error_of_parse() {
    grammar! {
        #[repair]
        parser G;
        skip " ";
        #[no_skip]
        pub pair = "a" "b";
    }
    assert_eq!(G::pair().parse_recovering(" ").errors, [G::pair().parse(" ").unwrap_err()]);
}

#[test]
fn two_fixes_never_join_the_token_before_them() {
    grammar! {
        #[repair] #[allow(shadowed)]
        parser G;
        token PATH = r"/[^/]+/";
        pub row = "(" "/*" ")" "/*" | "=" _:PATH;
    }
    assert_eq!(G::row().parse_recovering("(/*").value, None);
}

#[test]
fn the_blank_of_a_fix_never_hands_its_literal_to_another_rule() {
    grammar! {
        #[repair]
        parser G;
        skip " ";
        token N = r"[0-9]";
        pub row: bool = inner:number _:("." "=")? { inner };
        #[no_skip]
        number: bool = _:N rest:#[prefer] ("." "=")? { rest.is_some() };
    }
    assert_eq!((G::row().parse("0.="), G::row().parse("0 .=")), (Ok(true), Ok(false)));
    assert_ne!(G::row().parse_recovering("0=").value, Some(true));
}

#[test]
fn a_line_end_that_one_rule_hides_is_there_for_its_caller() {
    grammar! {
        #[repair] #[indentation(NEWLINE, INDENT, DEDENT)] #[allow(unused)] parser G;
        skip " ";
        pub line = path NEWLINE;
        #[no_skip] path = "a"+ % ".";
    }
    assert_eq!(G::line().parse_recovering("a ").errors, []);
}

#[test]
fn an_unclosed_comment_after_a_peek_is_blamed_as_parse_does() {
    grammar! {
        #[repair] #[lookahead(2)] #[allow(unused)] parser G;
        skip r"(?s)/\*.*?\*/";
        token REGEX = r"/[^/]+/";
        #[no_skip] pub row = term* "," | #[peek("-" "-" $)] "-" "-";
        term = "/" "=" | #[prefix(1)] "-" term | #[postfix(2)] term REGEX ")";
    }
    assert_eq!(G::row().parse_recovering("-/*c").errors, [G::row().parse("-/*c").unwrap_err()]);
}
