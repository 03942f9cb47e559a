#![deny(deprecated)]

descant::grammar! {
    parser Name;
    pub name = r"[a-z]+";
}

descant::grammar! {
    parser G;
    skip " ";
    #[contextual] token "with";
    pub s = "if" test | "while" test | "with" test | "=" test | joined;
    test = embed!(Name::name());
    #[no_skip]
    joined = "un" test;
}

fn main() {}
