//! The input in a conflict's message, given to a real parser, leads to the choice that the message is about.
//!
//! Each grammar is that of a case, with a guard at the conflict that notes where the parser asks it.

use std::cell::RefCell;
use std::fs;

/// The text that is left each time that the parser comes to the conflict.
type Visits = Vec<String>;

fn visit(visits: &RefCell<Visits>, rest: &str) -> bool {
    visits.borrow_mut().push(rest.to_owned());
    false
}

/// Parses the example of `case`, and then `next`, the text of the token in conflict.
fn visits(case: &str, next: &str, parse: impl Fn(&RefCell<Visits>, &str)) -> Visits {
    let message = fs::read_to_string(format!("{}/cases/conflicts/{case}.stderr", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let example = message.split_once("note: after `").unwrap().1.split_once('`').unwrap().0;
    let visits = RefCell::default();
    parse(&visits, &format!("{example} {next}"));
    visits.into_inner()
}

#[test]
fn to_two_alternatives() {
    descant::grammar! {
        parser Tasks(visits: &RefCell<Visits>);
        skip r"\s+";
        token NAME = r"[a-z]+";

        pub task = "task" NAME ":" item*;
        item = #[when(visit(visits, rest!()))] setting | call;
        setting = NAME "=" NAME;
        call = NAME+ % "." "(" ")";
    }
    assert_eq!(visits("later_token", "name", |visits, text| _ = Tasks::task(visits).parse(text)), ["name"]);
}

#[test]
fn to_an_else_that_two_statements_could_take() {
    descant::grammar! {
        parser Script(visits: &RefCell<Visits>);
        skip r"\s+";
        token NAME = r"[a-z]+";

        pub statement = "if" NAME "then" statement (#[when(visit(visits, rest!()))] "else" statement)? | "pass";
    }
    let visits = visits("dangling_else", "else", |visits, text| _ = Script::statement(visits).parse(text));
    assert_eq!(visits, ["else", "else"]);
}

#[test]
fn to_an_operator() {
    descant::grammar! {
        parser Script(visits: &RefCell<Visits>);
        skip r"\s+";
        token NAME = r"[a-z]+";

        pub script = expr*;
        expr = #[left(1)] #[when(visit(visits, rest!()))] expr "-" expr | #[prefix(2)] "-" expr | NAME;
    }
    assert_eq!(visits("operator_and_what_follows", "-", |visits, text| _ = Script::script(visits).parse(text)), ["-"]);
}
