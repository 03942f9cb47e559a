descant::grammar! {
    parser G;
    pub s = "a" take!(rest!().len());
}

fn main() {}
