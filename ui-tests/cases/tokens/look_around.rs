descant::grammar! {
    parser G;
    token NUMBER = r"[0-9]+(?!\.)";
    pub number = NUMBER;
}

fn main() {}
