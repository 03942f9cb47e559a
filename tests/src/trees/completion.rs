//! `complete`: what can be typed at a cursor, which the texts here mark with `|`.

use descant::{Completion, grammar};

use crate::support::assert_set;

macro_rules! complete {
    ($handle:expr, $text:expr) => {
        $handle.complete(&$text.replace('|', ""), $text.find('|').unwrap())
    };
}

fn literals(completion: &Completion) -> Vec<&'static str> {
    completion.literals().collect()
}

fn rules(completion: &Completion) -> Vec<&'static str> {
    completion.rules().collect()
}

grammar! {
    #[tree] #[ignore_case] #[allow(shadowed)] parser Sql;
    skip r"\s+";
    skip r"--.*";
    token NAME = r"[a-zé]+(-[a-z]+)*";
    token STRING = r"'[^']*'";
    token N: usize = r"[0-9]+";
    pub script = statement* %% ";";
    #[recover] statement =
        | "select" expr "from" table ("where" expr)?
        | "set" n:N column*[n] "."
        | #[peek("@drop" NAME NAME "!")] "@drop" NAME NAME "!"
        | #[peek("@drop" $)] "@drop"
        | "@drop" table;
    expr = #[nonassoc(1)] expr "<=" expr | #[left(2)] expr "+" expr | "(" expr ")" | column | STRING;
    column = NAME;
    table = NAME;
}

#[test]
fn literals_begin_with_the_half_typed_word() {
    let completion = complete!(Sql::script(), "select a from t; SE|lect ?");
    assert_eq!(completion.span(), (17..19).into());
    assert_set(completion.tokens(), "select set @drop $");
    assert_eq!(literals(&completion), ["select", "set"]);
    assert_eq!(literals(&complete!(Sql::script(), "select a <= b |")), ["from", "+"]);
}

#[test]
fn rules_tell_a_table_from_a_column() {
    assert_eq!(rules(&complete!(Sql::script(), "|")), ["script", "statement"]);
    assert_eq!(rules(&complete!(Sql::script(), "select (a + b|")), ["script", "statement", "expr", "column"]);
    assert_eq!(rules(&complete!(Sql::script(), "select a |")), ["script", "statement", "expr"]);
    assert_eq!(rules(&complete!(Sql::script(), "select a from |")), ["script", "statement", "table"]);
    assert_eq!(rules(&complete!(Sql::script(), "select a from t |")), ["script", "statement"]);
}

#[test]
fn it_works_after_errors_that_recovery_passes() {
    assert_set(complete!(Sql::script(), "select from ?; select a from t |").tokens(), "where ; $");
    assert_set(complete!(Blocks::program(), "if if |").tokens(), "");
}

#[test]
fn a_word_starts_with_its_unfinished_token() {
    for (text, start, literal) in [("@dr|", 0, "@drop"), ("@|", 0, "@drop"), ("select a <|", 9, "<=")] {
        let completion = complete!(Sql::script(), text);
        assert_eq!((completion.span().start, literals(&completion)), (start, vec![literal]));
    }
    let completion = complete!(Sql::script(), "select a from my-ta|");
    assert_eq!((completion.span().start, rules(&completion).pop()), (14, Some("table")));
}

#[test]
fn a_word_may_hold_several_tokens() {
    let completion = complete!(Sql::script(), "set 1a|");
    assert_eq!(completion.span(), (4..6).into());
    assert_set(completion.tokens(), "N");
}

#[test]
fn nothing_is_offered_in_a_string_or_comment() {
    for text in ["select 'a fr|", "select 'a |' from t", "select a -- fr|", "select a -- |"] {
        assert_set(complete!(Sql::script(), text).tokens(), "");
    }
    assert_eq!(literals(&complete!(Sql::script(), "select a -- note\nfr|")), ["from"]);
}

#[test]
fn peeks_and_counts_have_their_say() {
    assert_set(complete!(Sql::script(), "@drop |").tokens(), "NAME $");
    assert_set(complete!(Sql::script(), "@drop a |").tokens(), "NAME ; $");
    assert_set(complete!(Sql::script(), "@drop a b |").tokens(), "!");
    assert_set(complete!(Sql::script(), "set 0 |").tokens(), ".");
    assert_set(complete!(Sql::script(), "set 2 a |").tokens(), "NAME");
    assert_set(complete!(Sql::script(), "set 2 a b |").tokens(), ".");
}

#[test]
fn any_offset_gives_an_answer() {
    assert_eq!(Sql::script().complete("select é", 8).span(), (7..7).into());
    assert_eq!(Sql::script().complete("select é", 99).span(), (7..9).into());
    assert_eq!(literals(&Sql::script().within(2..4).complete("xxsex", 5)), ["select", "set"]);
    assert_eq!(Sql::script().within(2..4).complete("xxsex", 0).span(), (2..2).into());
}

grammar! {
    #[tree] #[indentation(NEWLINE, INDENT, DEDENT)] parser Blocks;
    skip r" +";
    skip r"#.*";
    pub program = statement*;
    statement = "pass" NEWLINE | "if" block ("else" block)?;
    block = ":" NEWLINE INDENT statement+ DEDENT;
}

#[test]
fn the_indentation_of_the_cursor_counts() {
    assert_eq!(literals(&complete!(Blocks::program(), "if:\n  |")), ["pass", "if"]);
    assert_eq!(literals(&complete!(Blocks::program(), "if:\n  pass\n  |")), ["pass", "if"]);
    assert_eq!(literals(&complete!(Blocks::program(), "if:\n  pass\n|")), ["pass", "if", "else"]);
    assert_set(complete!(Blocks::program(), "if:|").tokens(), "NEWLINE");
    assert_set(complete!(Blocks::program(), "if: # |").tokens(), "NEWLINE");
    assert_set(complete!(Blocks::program(), "if:\n|").tokens(), "INDENT");
}

#[test]
fn recovery_at_the_cursor_does_not_change_what_can_come() {
    grammar! {
        #[tree] #[allow(unused)] parser G;
        skip " ";
        pub start = pair r"[^;]+";
        #[recover] pair = "(" "(";
    }
    assert_set(complete!(G::start(), "( |").tokens(), "(");
}

#[test]
fn a_peek_at_the_cursor_counts_though_its_failure_opens_a_comment() {
    grammar! {
        #[tree] #[contextual] #[allow(unused)] parser G;
        skip r"\n";
        skip r"/\*[^*]*\*/";
        token LINE = r"-[^\n]+";
        pub start = #[peek(LINE LINE)] LINE LINE | "-" "a";
    }
    assert_set(complete!(G::start(), "-/*\n|").tokens(), "LINE");
}

#[test]
fn a_count_may_turn_the_last_token_into_a_gap() {
    grammar! {
        #[tree] #[allow(unused)] parser G(n: usize);
        #[contextual] token " ";
        skip BLANK = " ";
        pub start = "(" blanks close;
        blanks = " "*[n];
        close = ")";
    }
    let completion = complete!(G::start(0), "( |");
    assert_set(completion.tokens(), ")");
    assert_eq!(rules(&completion), ["start", "close"]);
}

#[test]
fn a_peek_reaches_the_cursor_past_a_change_of_indentation() {
    grammar! {
        #[tree] #[indentation(NEWLINE, INDENT, DEDENT)] #[allow(unused)] parser G;
        skip " ";
        pub peeked = "a" NEWLINE (#[peek(INDENT "b")] INDENT "b" | #[peek(INDENT "c")] INDENT "c" | "d");
        #[lookahead(2)] pub further = "a" NEWLINE (INDENT "b" | INDENT "c")?;
        #[lookahead(2)] pub left = "a" NEWLINE (INDENT "b")? (INDENT "c")?;
    }
    assert_eq!(literals(&complete!(G::peeked(), "a\n |")), ["b", "c"]);
    assert_eq!(literals(&complete!(G::further(), "a\n |")), ["b", "c"]);
    assert_eq!(literals(&complete!(G::left(), "a\n |")), ["b", "c"]);
}

#[test]
fn an_unless_at_the_cursor_adds_what_another_branch_can_take() {
    grammar! {
        #[tree] #[allow(unused)] parser G;
        skip " ";
        token NAME = r"[a-z]+";
        pub rules = (NAME "=" (#[unless(NAME ("=" | "!"))] NAME)*)*;
        pub banned = (#[unless("(" "!")] "(") NAME;
        pub nested = #[unless(round ";")] "(" NAME | round ";";
        round = "(" (round | "-") ")";
    }
    assert_set(complete!(G::rules(), "a = b |").tokens(), "NAME = $");
    assert_set(complete!(G::banned(), "( |").tokens(), "NAME");
    assert_set(complete!(G::nested(), "( |").tokens(), "NAME ( -");
}

#[test]
fn the_cursor_is_not_the_end_of_input_for_an_embedded_parser() {
    grammar! { #[allow(unused)] parser Inner; pub signs = (#[unless("-" $)] "-")*; }
    grammar! { #[tree] #[allow(unused)] parser G; pub start = "(" embed!(Inner::signs()) ")"; }
    assert_eq!(G::start().parse("(-)"), Ok(()));
    assert_set(complete!(G::start(), "(-|").tokens(), ")");
}
