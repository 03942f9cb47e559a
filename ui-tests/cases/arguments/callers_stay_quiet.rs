descant::grammar! {
    parser G;
    token N: usize = r"[0-9]+";
    pub row[width: usize]: [usize; 2] = cells:N*[2] missing take!(width) { cells };
}

fn main() {
    let _ = G::row(3).parse("");
}
