//! One mistake a file, and the error that it must give.
