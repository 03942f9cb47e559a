descant::grammar! {
    parser G;
    pub s = "a" #[prefer] "b"*[2];
}

fn main() {}
