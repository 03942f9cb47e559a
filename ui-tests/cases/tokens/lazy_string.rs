descant::grammar! {
    parser G;
    token STRING = r#"".*?""#;
    pub string = STRING;
}

fn main() {}
