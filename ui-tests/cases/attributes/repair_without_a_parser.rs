descant::grammar! {
    #[sets_only]
    #[repair]
    parser G;
    pub word = "word";
}

fn main() {}
