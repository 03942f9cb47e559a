//! Arrays whose length a grammar chooses. One that it has no use for has none, and takes no room.

pub trait Slots<T>: AsMut<[Option<T>]> {
    const COUNT: usize;
    const EMPTY: Self;
}

impl<T: Copy, const N: usize> Slots<T> for [Option<T>; N] {
    const COUNT: usize = N;
    const EMPTY: Self = [None; N];
}
