descant::grammar! {
    parser G;
    pub s[n: usize] = #[peek(group[n] "!")] group[n] "!" | "(" ")";
    group[n: usize] = "(" "a"*[n] s[n] ")";
}

fn main() {}
