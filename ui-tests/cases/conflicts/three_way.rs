descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub statement = assignment | call | label | "pass";
    assignment = ID "=" ID;
    call = ID "(" ")";
    label = ID ":";
}

fn main() {}
