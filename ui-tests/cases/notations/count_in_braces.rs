descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub range = ID{2,4};
    pub open = ID{2,};
    pub array: [&'input str; 5] = ID{5};
}

fn main() {}
