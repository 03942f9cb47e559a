#![deny(deprecated)]

descant::grammar! {
    parser Title;
    skip " ";
    token NAME = r"[a-z]+";

    pub title = (#[unless("by")] NAME)+ NAME NAME;
    pub guarded_throughout = (#[unless("by")] (#[unless("by")] NAME)+) NAME NAME;
}

fn main() {}
