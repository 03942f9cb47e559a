#![deny(deprecated)]

descant::grammar! {
    parser G;
    skip r"\s+";

    pub file = needed_once<"a"> "a"? ";" needed_once<"b"> ";" never_needed<"a"> never_needed<"b">;
    needed_once<T> = (#[prefer] T)?;
    never_needed<T> = (#[prefer] T)?;
}

fn main() {}
