descant::grammar! {
    parser G;
    pub s = item {item};
    item = "a";
}

fn main() {}
