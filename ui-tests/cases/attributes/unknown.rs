descant::grammar! {
    parser G;
    #[noskip]
    pub range = "." ".";
}

fn main() {}
