//! Any text as the input of `grammar!`: the macro neither panics nor hangs, and never stays silent.

#![no_main]

use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(grammar) = text.parse::<TokenStream>() {
        let code = descant_compiler::compile(grammar).to_string();
        assert!(code.contains("compile_error") || code.contains("struct"), "neither an error nor a parser");
    }
});
