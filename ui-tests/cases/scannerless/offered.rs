#![deny(deprecated)]

descant::grammar! {
    // The attribute is offered first, since no word is reserved.
    #[contextual]
    parser Language;
    token ID = r"[a-z]+";

    pub tag = ID+ % "-" | "no-bok";
}

descant::grammar! {
    parser Image;
    token HOST = r"[a-z]+\.[a-z]+";
    token PART = r"[a-z]+";

    pub name = (PART "@")? PART "/" HOST;
}

fn main() {}
