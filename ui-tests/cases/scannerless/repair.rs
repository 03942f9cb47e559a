descant::grammar! {
    #[scannerless]
    #[repair]
    parser Pairs;
    pub pair = "a" "=" "b";
}

fn main() {}
