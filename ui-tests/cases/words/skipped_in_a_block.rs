// In a block, `skipped!` is the user's own macro, so only rustc can know that there is none.
descant::grammar! {
    parser G;
    skip r"\s+";
    token NAME = r"[a-z]+";
    pub item: &'input str = NAME { skipped!() };
}

fn main() {}
