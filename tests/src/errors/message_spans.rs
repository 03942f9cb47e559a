//! A block that fails with a `Message` gives an error on that message's span.

use descant::{ErrorKind, Message, Span, grammar};

use crate::support::{failure, message};

grammar! {
    parser Blames(span: Span);
    pub start = r"[^;]*;" { Err(Message::new(span, "oops"))?; };
}

#[test]
fn the_line_and_column_follow_the_span() {
    let result = || Blames::start((5..7).into()).parse("one\ntwo;");
    assert_eq!(failure(result()), (ErrorKind::Action, 5..7));
    assert_eq!(message(result()), "2:2: oops");
}

#[test]
fn a_span_that_does_not_fit_the_text_is_moved() {
    for (start, end, fitted) in [(2, 3, 1..4), (3, 99, 1..5), (usize::MAX, usize::MAX, 5..5), (4, 0, 4..4)] {
        assert_eq!(failure(Blames::start(Span { start, end }).parse("a日;")).1, fitted);
    }
}

#[test]
fn the_span_may_lie_outside_the_range_that_is_read() {
    let error = Blames::start((5..6).into()).within(0..2).parse("a;\nb c").unwrap_err();
    assert_eq!((error.span(), error.line(), error.column()), ((5..6).into(), 2, 3));
}

#[test]
fn the_error_type_may_be_message_by_any_name_and_recovery_sorts_by_it() {
    type Complaint = Message;
    grammar! {
        #[error(Complaint)]
        parser G;
        skip r"\s+";
        token WORD: Span = r"[a-z]+" { span!() };
        token NUMBER: Span = r"[0-9]+" { Err(Message::new(0..0, "no numbers"))? };
        pub start = pair*;
        #[recover]
        pair = WORD "=" value:(WORD | NUMBER) ";" { Err(Message::new(value, "unknown"))?; };
    }
    assert_eq!(failure(G::start().parse("a = bc;")), (ErrorKind::Action, 4..6));
    let errors = G::start().parse_recovering("a =\n bc;\nd = 1;").errors;
    assert_eq!(errors.iter().map(ToString::to_string).collect::<Vec<_>>(), ["1:1: no numbers", "2:2: unknown"]);
}

#[test]
fn a_conversion_stays_on_its_token_since_it_knows_no_place() {
    #[derive(Debug)]
    struct Never;
    impl std::str::FromStr for Never {
        type Err = Message;
        fn from_str(_: &str) -> Result<Self, Message> {
            Err(Message::new(0..1, "never"))
        }
    }
    grammar! {
        parser G;
        token WORD: Never = r"[a-z]+";
        pub start: Never = "=" WORD;
    }
    assert_eq!(failure(G::start().parse("=abc")), (ErrorKind::Action, 1..4));
}

#[test]
fn errors_are_small_enough_for_clippy() {
    assert!(size_of::<descant::Error>().max(size_of::<descant::Error<Message>>()) <= 128);
}
