descant::grammar! {
    parser G;
    token INT: u32 = r"[0-9]+";

    pub sum: u32 = first:INT rest:("+" trem)* { rest.iter().map(|term| term.value).sum::<u32>() + first };
    term: u32 = INT;
}

fn main() {
    assert_eq!(G::sum().parse("1+2"), Ok(3));
}
