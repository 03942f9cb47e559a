descant::grammar! {
    parser G;
    token N: u32 = r"[0-9]+";

    pub row: (u32, Vec<u32>) = N (":" N+ % ",")?;
}

fn main() {}
