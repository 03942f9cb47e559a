//! Tests that run the passes outside the compiler, on far more grammars than could be compiled.
