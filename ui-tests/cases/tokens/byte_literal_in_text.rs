descant::grammar! {
    parser G;
    pub magic = b"\x00";
}

fn main() {}
