descant::grammar! {
    #[sets_only]
    #[tree]
    parser G;
    pub word = "word";
}

fn main() {}
