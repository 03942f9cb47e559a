descant::grammar! {
    parser G;
    token N: usize = r"[0-9]+";
    pub flat: [usize; 5000] = N*[5000];
    pub nested: [[usize; 100]; 100] = (N*[100])*[100];
    pub unused = N*[5000];
}

fn main() {}
