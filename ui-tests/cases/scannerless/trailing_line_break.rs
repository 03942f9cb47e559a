descant::grammar! {
    #[scannerless]
    parser Lines;
    token ID = r"[a-z]+";

    pub lines = ID? ("\n" ID?)* "\n"?;
}

fn main() {}
