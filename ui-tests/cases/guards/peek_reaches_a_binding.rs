descant::grammar! {
    parser G;
    token N: usize = r"[0-9]+";
    pub count = #[peek(counted ";")] counted ";" | N;
    counted = n:N "a"*[n];
    pub argument = n:N (#[peek(run[n] ";")] run[n] ";" | "a");
    run[n: usize] = "a" "a"*[n];
}

fn main() {}
