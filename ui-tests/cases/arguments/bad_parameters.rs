descant::grammar! {
    parser G(depth: u32);
    pub s[depth: u32, flag, n: u8, n: u8] = "a" { let _ = depth; };
}

fn main() {}
