descant::grammar! {
    parser G;
    pub s = nest<"x">;
    nest<T> = T | "(" nest<(T T)> ")";
}

fn main() {}
