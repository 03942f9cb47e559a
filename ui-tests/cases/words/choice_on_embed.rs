descant::grammar! {
    parser Number;
    token N: u32 = r"[0-9]+";
    pub number: u32 = N;
}

descant::grammar! {
    parser G;
    pub alternative = embed!(Number::number()) | "none";
    pub after_an_option = "-"? embed!(Number::number());
}

fn main() {}
