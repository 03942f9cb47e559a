descant::grammar! {
    parser Colors;

    token NAME = r"[a-z]+";
    token HEX = r"[0-9a-f]{6}";

    pub color = NAME | HEX;
}

fn main() {}
