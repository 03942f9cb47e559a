//! A user's program, in syntax that every edition takes. Its manifest says where descant comes from, and under what name.

#![deny(warnings)]
#![forbid(unsafe_code)]

descant::grammar! {
    parser Script;

    skip r"\s+";
    token NAME = r"\p{Alphabetic}+";
    token NUMBER: i64 = r"[0-9]+";

    pub script: Vec<Option<(&'input str, i64)>> = statement* %% ";";

    #[recover(None)]
    statement: Option<(&'input str, i64)> = name:NAME "=" value:expr { Some((name, value)) };

    expr: i64 =
        | #[left(1)]   a:expr "-" b:expr { a - b }
        | #[left(2)]   a:expr "/" b:expr { a.checked_div(b).ok_or("division by zero")? }
        | #[prefix(3)] "-" a:expr        { -a }
        | "(" expr ")"
        | "at" NAME { span!().end as i64 - text!().len() as i64 }
        | NUMBER;
}

enum Token {
    Number(u8),
}

descant::grammar! {
    #[input(tokens(Token))]
    parser Numbers;

    token NUMBER: u8 = Token::Number(number) { number };
    pub numbers: Vec<u8> = NUMBER+;
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(Script::script().parse("größe = 9 - -(8 / 2);")?, [Some(("größe", 13))]);
    assert_eq!(Script::script().parse("a = 1 / 0").unwrap_err().to_string(), "1:5: division by zero");
    assert_eq!(Script::script().parse_recovering("a = ; b = at c").value, Some(vec![None, Some(("b", 10))]));
    assert!(Script::GRAMMAR.rule("script").unwrap().nullable());
    assert_eq!(Numbers::numbers().parse(vec![(Ok::<_, ()>(Token::Number(7)), 0..1)])?, [7]);
    Ok(())
}
