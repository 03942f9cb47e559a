descant::grammar! {
    parser G;
    token N: usize = r"[0-9]+";
    pub bound = n:N list<item[n]>;
    pub clash[first: usize] = list<item[first]>;
    list<T> = first:T ("," T)* { let _ = first; };
    item[n: usize] = "a"*[n];
}

fn main() {}
