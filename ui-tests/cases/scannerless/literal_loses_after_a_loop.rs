#![deny(deprecated)]

descant::grammar! {
    #[scannerless]
    parser Message;
    token LINE = r"[^\n]+";
    token KEY = r"[A-Za-z-]+";

    pub message = LINE (gap LINE)* (gap "\t"? KEY ": " LINE)?;
    gap = "\n" "\n"+;
}

fn main() {}
