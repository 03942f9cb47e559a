descant::grammar! {
    parser G;
    pub e[deep: bool] = #[left(1)] e "+" e[true] | "(" e[true] ")" | "x";
}

fn main() {}
