descant::grammar! {
    parser G;
    pub s = word ["," word];
    word = "a";
}

fn main() {}
