#![deny(deprecated)]

descant::grammar! {
    parser G;
    greeting = "hello";
}

fn main() {}
