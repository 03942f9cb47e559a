descant::grammar! {
    parser Number;
    token N: u32 = r"[0-9]+";
    pub number: u32 = N;
}

descant::grammar! {
    #[input(tokens(u8))]
    parser G;
    token A = 1;
    pub gap = skipped!() A;
    pub inner = A embed!(Number::number());
}

fn main() {}
