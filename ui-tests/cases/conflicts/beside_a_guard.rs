descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub statement = #[peek(ID ":")] label | assignment | call;
    label = ID ":";
    assignment = ID "=" ID;
    call = ID "(" ")";
}

fn main() {}
