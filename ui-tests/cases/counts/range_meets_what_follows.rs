descant::grammar! {
    parser G;
    pub s = "a"*[2..=4] "a";
}

fn main() {}
