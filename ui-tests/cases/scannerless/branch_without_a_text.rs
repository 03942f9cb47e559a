descant::grammar! {
    #[scannerless]
    parser Words;
    token ID = r"[a-z]+";

    pub word = #[prefer] ID | "none";
}

descant::grammar! {
    #[scannerless]
    parser Numbers;

    pub number = r"[0-9]+" | r"[0-9]" r"[0-9]";
}

fn main() {}
