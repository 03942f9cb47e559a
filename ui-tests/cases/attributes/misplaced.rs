descant::grammar! {
    parser G;
    #[ignore_case]
    pub select = "select";
}

fn main() {}
