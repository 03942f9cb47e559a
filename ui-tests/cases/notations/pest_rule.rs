descant::grammar! {
    parser G;
    pub pair = { key ~ "=" ~ key }
    key = @{ ASCII_ALPHA+ }
}

fn main() {}
