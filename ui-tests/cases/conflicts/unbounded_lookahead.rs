descant::grammar! {
    parser Script;

    skip r"\s+";
    token NAME = r"[a-z]+";

    pub statement = assignment | call;
    assignment = path "=" path;
    call = path "(" ")";
    path = NAME+ % ".";
}

fn main() {}
