descant::grammar! {
    parser G;
    token ID = r"[a-z]+";

    pub s = "a" spaned!(x) text!();
}

fn main() {}
