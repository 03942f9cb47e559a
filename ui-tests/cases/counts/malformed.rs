descant::grammar! {
    parser G;
    pub a = "a"*[];
    pub b = "b"*[2, 4];
    pub c = "c"*[4..2];
    pub d = "d"*[-1];
    pub e = "e"+[2];
    pub f = "f"[4];
    pub g = take!();
}

fn main() {}
