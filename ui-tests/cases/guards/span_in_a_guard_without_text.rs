descant::grammar! {
    #[input(tokens(u8))]
    parser G;
    token A = 1;
    pub s = #[when(span!().start > 0)] A | #[when(skipped!().is_empty())] A A | A;
}

fn main() {}
