descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub text = sentence*;
    sentence = ID+ "."?;
}

fn main() {}
