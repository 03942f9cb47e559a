#![deny(deprecated)]

descant::grammar! {
    #[scannerless]
    parser Message;
    token LINE = r"[^\n]+";
    token KEY = r"[A-Za-z-]+";

    pub message = LINE ("\n" LINE)* ("\n" KEY (": " | " #") LINE)?;
}

fn main() {}
