//! Peeks over rules keep the guarantees of time and depth. Only debug builds count steps.

#![cfg(debug_assertions)]

use descant::__private::steps;
use descant::{ErrorKind, grammar};

use crate::tokens::linear_time::assert_linear;

grammar! {
    parser Script;
    skip r"\s+";
    token ID = r"[a-z]+";
    pub program = statement*;
    #[recover]
    statement = expr ";";
    expr =
        | #[peek(parameters "=>")] parameters "=>" (expr | "{" statement* "}")
        | ("(" expr ")" | ID) ("(" expr* % "," ")")* ("=" expr)?;
    parameters = "(" (ID ("=" expr)?)* % "," ")";
}

grammar! {
    #[indentation(NEWLINE, INDENT, DEDENT)]
    #[skip(BLANK)]
    parser Blocks;
    skip BLANK = r" +";
    skip BREAK = "\n";
    skip NOTE = r"#[^\n]*";
    token ID = r"[a-z]+";
    pub program = statement*;
    #[recover]
    statement = #[peek(head INDENT statement+ DEDENT "!")] head body "!" NEWLINE | head body?;
    head = expr NEWLINE;
    body = INDENT statement+ DEDENT;
    expr = #[peek(parameters "=>")] parameters "=>" expr | group | ID ("=" expr)?;
    #[skip(BLANK, BREAK, NOTE)]
    parameters = "(" (ID ("=" expr)?)* % "," ")";
    #[skip(BLANK, BREAK)]
    group = "(" expr ")";
}

/// What stands before and after the core at each level.
type Nest = (&'static str, &'static str);

const PARENTHESES: Nest = ("(", ")");
const ASSIGNMENTS: Nest = ("(a = ", ")");
const DEFAULTS: Nest = ("(a = ", ") => b");

fn nested((before, after): Nest, depth: usize) -> String {
    format!("{}x{}", before.repeat(depth), after.repeat(depth))
}

/// Gives the result of `parse`. A byte under 200 levels may be read once for each, where backtracking would double
/// the steps with each.
#[track_caller]
fn in_few_steps<T>(text: &str, parse: impl Fn(&str) -> T) -> T {
    steps::take();
    let result = parse(text);
    let steps = steps::take();
    assert!((1..=4 * 200 * text.len()).contains(&steps), "{steps} steps for the {} bytes of {text:.30}", text.len());
    result
}

#[test]
fn two_hundred_levels_parse_in_few_steps() {
    for nest in [PARENTHESES, ASSIGNMENTS, DEFAULTS, ("f((a) => ", ")")] {
        assert_eq!(in_few_steps(&(nested(nest, 200) + ";"), |text| Script::program().parse(text)), Ok(()), "{nest:?}");
    }
    for nest in [PARENTHESES, ASSIGNMENTS, DEFAULTS, ("(a =\n", "\n)")] {
        assert_eq!(in_few_steps(&nested(nest, 200), |text| Blocks::program().parse(text)), Ok(()), "{nest:?}");
    }
    // A call and a block are two levels.
    let callbacks = nested(("f((a, b) => { ", "; })"), 200) + ";";
    assert_eq!(in_few_steps(&callbacks, |text| Script::program().max_depth(401).parse(text)), Ok(()));
    let stairs: String = (0..200).map(|depth| " ".repeat(depth) + "a\n").collect();
    assert_eq!(in_few_steps(&stairs, |text| Blocks::program().parse(text)), Ok(()));
}

#[test]
fn a_mistake_under_two_hundred_levels_is_found_in_few_steps() {
    for nest in [PARENTHESES, ASSIGNMENTS, DEFAULTS] {
        let text = nested(nest, 200).replace('x', "x x");
        let errors = [
            in_few_steps(&format!("{text};"), |text| Script::program().parse_recovering(text).errors),
            in_few_steps(&text, |text| Blocks::program().parse_recovering(text).errors),
        ];
        for errors in errors {
            assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span().start)), [text.rfind('x').unwrap()]);
        }
    }
}

#[test]
fn deeper_nesting_is_too_deep() {
    for nest in [PARENTHESES, ASSIGNMENTS, DEFAULTS] {
        let text = nested(nest, 5000);
        let errors = [
            in_few_steps(&text, |text| Script::program().parse(text).err()),
            in_few_steps(&text, |text| Script::program().max_depth(usize::MAX).parse(text).err()),
            in_few_steps(&text, |text| Script::program().parse_recovering(text).errors.pop()),
            in_few_steps(&text, |text| Blocks::program().parse_recovering(text).errors.pop()),
        ];
        assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(ErrorKind::TooDeep); 4], "{nest:?}");
    }
}

#[test]
fn flat_input_takes_linear_time() {
    assert_linear("(a = (b), c) => (d = (e) => f);", |text| Script::program().parse(text).is_ok());
    assert_linear("a = (b = (c)), ", |text| Script::program().parse(&format!("({text}z) => z;")).is_ok());
    assert_linear("(a = (b));", |text| Script::program().parse(&format!("(a = () => {{{text}}});")).is_ok());
    assert_linear("(a, # b\n c) => (d\n)\n e\n  f\n!\n", |text| Blocks::program().parse(text).is_ok());
    assert_linear(" (a = (b))\n  c\n\n", |text| Blocks::program().parse(&format!("a\n{text}")).is_ok());
}

#[test]
fn recovery_takes_linear_time() {
    for unit in ["(a = (b, c);", "(a = ;", "(a, b) c;"] {
        assert_linear(unit, |text| Script::program().parse_recovering(text).errors.len() == text.len() / unit.len());
    }
    // After each error, the next statement's peek could read all that is left.
    for unit in ["(a,\n", "(a = \n", "a,\n", "(a, b # c\n", "a\n  b\n c\n", " (a,\n"] {
        assert_linear(unit, |text| !Blocks::program().parse_recovering(text).errors.is_empty());
    }
    for unit in ["(a = () => { b;", "(a, ", "a = (b, c\n"] {
        assert_linear(unit, |text| !Script::program().parse_recovering(text).errors.is_empty());
    }
}

#[test]
fn recovery_does_not_ask_a_long_peek_again_and_again() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub program = statement*;
        // On sound input, the second branch ends the peek.
        #[recover]
        statement = #[peek(list "!")] list "!" | ID "=" ID ";";
        list = (ID ";")+;
        pub checked = refused*;
        #[recover]
        refused = #[peek(list "!")] ID { Err("refused")? } ";" list? "!" | ID "=" ID ";";
    }
    assert_eq!(G::program().parse_recovering("a; b; c; d = e; f;").errors.len(), 4);
    assert_linear("a; ", |text| !G::program().parse_recovering(text).errors.is_empty());
    assert_linear("a; ", |text| !G::checked().parse_recovering(&format!("{text}!")).errors.is_empty());
    let errors = G::program().parse_recovering(&("a; ".repeat(3000) + "b = c; d = ;")).errors;
    assert_eq!(errors.last().unwrap().span().start, 9011);
}

#[test]
fn a_peek_may_read_one_run_from_each_of_its_tokens() {
    grammar! {
        #[allow(unused)]
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub star = (#[peek(ID* ";")] ID+ ";" | ID)*;
        pub open_count = (#[peek(ID*[2..] ";")] ID+ ";" | ID)*;
        pub list = (#[peek(ID+ % "," "=")] ID+ % "," "=" ID | ID)* %% ",";
        pub groups = (#[peek(group+ "!")] group+ "!" | group)*;
        group = "(" groups ")";
        pub operators = (#[peek(sum "!")] sum "!" | ID)* %% "+";
        sum = #[left(1)] sum "+" sum | #[nonassoc(2)] sum "<" sum | ID;
        pub tail = (#[peek(names ";")] ID "!"? | ID)*;
        names = ID names | ();
        pub nested = (#[peek(inner "?")] inner "?" | ID)*;
        inner = #[peek(ID* ";")] ID ";" | ID;
    }
    assert_linear("a ", |text| G::star().parse(text).is_ok());
    assert_linear("a ", |text| G::open_count().parse(text).is_ok());
    assert_linear("a ", |text| G::tail().parse(text).is_ok());
    assert_linear("a ", |text| G::nested().parse(text).is_ok());
    assert_linear("a, ", |text| G::list().parse(text).is_ok());
    assert_linear("(()) ", |text| G::groups().parse(text).is_ok());
    assert_linear("a + ", |text| G::operators().parse(text).is_ok());
}

#[test]
fn a_remembered_loop_gives_the_same_answers() {
    grammar! {
        #[allow(unused)]
        parser G;
        pub kinds: Vec<bool> = (#[peek(("a" "a")+ "!")] "a" { true } | "a" { false })* "!";
    }
    let kinds = G::kinds().parse(&("a".repeat(5000) + "!")).unwrap();
    assert!(kinds.into_iter().eq((0..5000).map(|index| index % 2 == 0)));
}

#[test]
fn a_peek_that_cuts_a_run_in_its_own_way_takes_linear_time() {
    grammar! {
        #[allow(unused)]
        #[contextual]
        parser Links;
        pub s = (#[peek(link)] link | "[" | r"[^\[]+")*;
        link = "[" (r"[^\[\]\\]+" | r"\\.")* "]";
    }
    grammar! {
        #[allow(unused)]
        #[indentation(NEWLINE, INDENT, DEDENT)]
        #[skip(BLANK)]
        parser Lines;
        skip BLANK = " ";
        skip BREAK = "\n";
        token ID = r"[a-z]+";
        pub s = (#[peek(spread)] spread NEWLINE | ID NEWLINE)*;
        #[skip(BLANK, BREAK)]
        spread = ID+ ";";
    }
    assert_linear(r"\[", |text| Links::s().parse(text).is_ok());
    assert_linear("a\n", |text| Lines::s().parse(text).is_ok());
}

#[test]
fn peeks_that_cannot_remember_end_in_too_deep() {
    grammar! {
        #[allow(unused)]
        parser G(is_on: bool);
        pub short = (#[peek("a"*[..=256] ";")] "a"+ ";" | "a")*;
        pub counted = (#[peek(row*[200] ";")] row*[200] ";" | "a")*;
        row = "a"*[200];
        pub guarded = (#[peek((#[when(is_on)] "a")* ";")] "a"+ ";" | "a")*;
        pub nested[n: usize] = #[peek(group[n] "!")] group[n] "!" | group[n] | "b";
        group[n: usize] = "(" "a"*[n] nested[n] ")";
    }
    let run = "a".repeat(5000);
    assert_eq!(G::short(true).parse(&run), Ok(()));
    assert_eq!(G::nested(true, 1).parse("(a(ab)!)"), Ok(()));
    let deep = nested(("(a", ")"), 60).replace('x', "b");
    for result in [G::counted(true).parse(&run), G::guarded(true).parse(&run), G::nested(true, 1).parse(&deep)] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::TooDeep);
    }
}
