descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    #[lookahead(2)]
    pub member = field | method;
    field = ID ID ";";
    method = ID ID "(" ")";
}

fn main() {}
