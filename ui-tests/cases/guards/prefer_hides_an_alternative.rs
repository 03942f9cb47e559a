descant::grammar! {
    parser Script;

    skip r"\s+";
    token NAME = r"[a-z]+";

    pub statement = #[prefer] assignment | call;
    assignment = NAME "=" NAME;
    call = NAME "(" ")";
}

fn main() {}
