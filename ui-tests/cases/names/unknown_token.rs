descant::grammar! {
    parser G;
    token NUMBER = r"[0-9]+";
    pub pair = NUMBER "," NUMBR;
}

fn main() {}
