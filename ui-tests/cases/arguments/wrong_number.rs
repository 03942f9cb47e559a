descant::grammar! {
    parser G;
    pub s = word word[true, 1] word[];
    word[loud: bool] = "a";
}

fn main() {}
