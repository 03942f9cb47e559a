descant::grammar! {
    #[scannerless]
    parser Callers;

    pub s =
        | "a" r "x"
        | "b" r "yx";
    r = "y"?;
}

fn main() {}
