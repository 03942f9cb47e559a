//! Arguments to rules.

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure};

#[test]
fn an_operand_keeps_the_arguments_of_its_operator() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub head: (String, String) = "for" expr[false] "in" expr[true];
        pub expr[allow_in: bool]: String =
            | #[left(1)] #[when(allow_in)] a:expr "in" b:expr { format!("({a} in {b})") }
            | #[left(2)] a:expr "+" b:expr { format!("({a} + {b})") }
            | #[prefix(0)] "not" a:expr { format!("(not {a})") }
            | "(" expr[true] ")"
            | name:ID { name.to_owned() };
    }
    let (target, source) = G::head().parse("for not a + (b in c) in d in e").unwrap();
    assert_eq!((&*target, &*source), ("(not (a + (b in c)))", "(d in e)"));
    assert_eq!(G::expr(true).parse("a in b").unwrap(), "(a in b)");
    assert_eq!(failure(G::expr(false).parse("a in b")), (ErrorKind::UnexpectedToken, 2..4));
}

#[test]
fn a_call_sees_bindings_the_header_and_its_own_parameters() {
    grammar! {
        parser G(base: usize);
        token N: usize = r"[0-9]";
        pub tree[log: &mut Vec<usize>] = n:N node[base + n, log] node[0, log];
        node[depth: usize, log: &mut Vec<usize>] = "(" { log.push(depth) } node[depth + 1, log]* ")";
    }
    let mut log = Vec::new();
    assert_eq!(G::tree(10, &mut log).parse("2(()(()))()"), Ok(()));
    assert_eq!(log, [12, 13, 13, 14, 0]);
}

#[test]
fn a_generic_rule_takes_arguments() {
    grammar! {
        parser G;
        token N: u8 = r"[0-9]";
        pub start: Vec<u8> = limit:N ":" list<N>[usize::from(limit)];
        list<T>[limit: usize]: Vec<T> = T*[0..=limit] % ",";
    }
    assert_eq!(G::start().parse("2:7,8"), Ok(vec![7, 8]));
    assert_fails(G::start().parse("2:7,8,9"), 5, "$");
}

#[test]
fn an_argument_can_fail() {
    grammar! {
        parser G;
        pub start: u8 = text:r"[0-9]+" "!" echo[text.parse::<u8>()?];
        echo[value: u8]: u8 = "?" { value };
    }
    assert_eq!(G::start().parse("255!?"), Ok(255));
    assert_eq!(G::start().parse("256!?").unwrap_err().kind(), ErrorKind::Action);
}

#[test]
fn a_tail_call_that_passes_its_arguments_on_is_a_loop() {
    grammar! {
        parser G;
        pub count[total: &mut usize] = ("x" { *total += 1 } count[total])?;
    }
    let mut total = 0;
    assert_eq!(G::count(&mut total).parse(&"x".repeat(10_000)), Ok(()));
    assert_eq!(total, 10_000);
}

#[test]
fn recovery_leaves_no_argument_behind() {
    grammar! {
        parser G;
        skip " ";
        pub file: Vec<Option<bool>> = item[false]*;
        #[recover(if is_inside { Some(true) } else { None })]
        item[is_inside: bool]: Option<bool> = "x" ";" { Some(is_inside) } | "(" item[true] ")";
    }
    let recovered = G::file().parse_recovering("(x x;) x; x x;");
    assert_eq!(recovered.value.unwrap()[..3], [Some(true), Some(false), None]);
}
