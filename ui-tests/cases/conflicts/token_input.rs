descant::grammar! {
    #[input(tokens(u8))]
    parser G;
    token NAME = b'a'..=b'z';
    token "=" = b'=';
    token "!" = b'!';
    pub line = "!" NAME (NAME "=" | NAME "!");
}

fn main() {}
