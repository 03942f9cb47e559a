#![allow(mixed_script_confusables)]

descant::grammar! {
    parser G;
    pub sign = "-" | ε;
}

fn main() {}
