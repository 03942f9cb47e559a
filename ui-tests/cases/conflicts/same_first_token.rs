descant::grammar! {
    parser Script;
    skip r"\s+";
    token NAME = r"[a-z]+";

    pub block = "{" statement* "}";
    statement = assignment | call;
    assignment = NAME "=" NAME;
    call = NAME "(" ")";
}

fn main() {}
