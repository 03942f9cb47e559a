//! Compares the reading of Rust's types and literals with syn's.

use std::fmt::Debug;

use descant_twins::random::Random;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::quote;

use super::code::{parse_rust, parse_type};
use super::cursor::{Cursor, flatten};
use super::escapes::unquote;
use super::{TypeForm, rust};

const TYPES: &[&str] = &[
    "( )",
    "( u8 , )",
    "( & 'a str , ( ! , _ ) )",
    "& 'a mut [ u8 ]",
    "& & mut * const * mut T",
    "[ [u8;4] ;N*2+size_of::<T>()]",
    ":: std :: vec :: Vec :: < crate :: A < 'a , self :: B , super :: C , > >",
    "A < 1 , - 1 , {N+1} , true , 'x' , r#type >",
    "< T as Iterator > :: Item < 'a > :: B",
    "Vec < < [ T ] > :: Owned >",
    "Box < dyn Fn ( & str , u8 ) -> Option < u8 > + Send + 'static >",
    "Box < dyn 'a + for < 'b , 'c > Trait < 'b , Out = & 'b u8 > + >",
    "& ( dyn ( Debug ) + Send )",
    "& mut dyn FnMut :: ( ) -> u8",
    "Box < Debug + Send >",
    "Box < 'a + Debug >",
    "impl Iterator < Item : :: Copy + 'a , Of < 'a > = u8 , N = 3 > + ? Sized",
    "for < 'a > unsafe extern \"C\" fn ( #[a] name : & 'a u8 , _ : :: a :: B , ... ) -> !",
    "fn ( a :: B ) -> fn ( )",
    "some :: pair ! [ a b ]",
];

const GENERICS: &[&str] = &[
    "< >",
    "< 'a , 'b : 'a + 'static , T , >",
    "< #[a] T : ? Sized + Into < u8 > + 'a , U : , V = u8 >",
    "< F : for < 'a > Fn ( & 'a str ) -> u8 + Copy , const N : usize , const M : i8 = - 1 >",
];

fn form(ty: TokenStream) -> Result<TypeForm, String> {
    parse_type(Cursor::new(&flatten(ty), Span::call_site())).map(|ty| ty.form).map_err(|error| error.message())
}

fn syn_form(ty: TokenStream) -> Option<TypeForm> {
    Some(match syn::parse2(ty).ok()? {
        syn::Type::Tuple(tuple) if tuple.elems.is_empty() => TypeForm::Unit,
        syn::Type::Reference(reference) if reference.mutability.is_some() => TypeForm::MutableReference,
        syn::Type::Reference(_) => TypeForm::Reference,
        _ => TypeForm::Other,
    })
}

/// Many copies of the `samples`, each with one word dropped, added or replaced.
fn with_slips(samples: &[&str]) -> Vec<TokenStream> {
    let all = TYPES.join(" ") + " " + &GENERICS.join(" ");
    let (vocabulary, mut random) = (Vec::from_iter(all.split(' ')), Random::new(1));
    let mut texts = Vec::new();
    for _ in 0..20_000 {
        let mut words = Vec::from_iter(random.pick(samples).split(' '));
        let at = random.below(words.len());
        words.splice(at..at + random.below(2), random.several(0..=1, |random| random.pick(&vocabulary)));
        texts.extend(words.join(" ").parse::<TokenStream>().ok());
    }
    texts
}

/// Checks that `ours` refuses no Rust, and lets through hardly any slip that `theirs` finds.
fn compare<T: PartialEq + Debug>(
    samples: &[&str],
    ours: fn(TokenStream) -> Result<T, String>,
    theirs: fn(TokenStream) -> Option<T>,
) {
    for sample in samples {
        assert_eq!(ours(sample.parse().unwrap()).err(), None, "{sample}");
    }
    let (mut slips, mut missed) = (0, 0);
    for tokens in with_slips(samples) {
        let text = tokens.to_string();
        match (ours(tokens.clone()), theirs(tokens)) {
            (Ok(ours), Some(theirs)) => assert_eq!(ours, theirs, "{text}"),
            (Err(error), Some(_)) => {
                // syn also reads these, which stable rustc refuses.
                let quirks = ["dyn *", "-> '", "word `static`", "word `const`", "word `_`"];
                let case = format!("{text}: {error}");
                assert!(quirks.iter().any(|quirk| case.contains(quirk)), "{case}");
            }
            (ours, None) => (slips, missed) = (slips + 1, missed + usize::from(ours.is_ok())),
        }
    }
    assert!(missed * 200 < slips, "{missed} of {slips} slips are left to rustc");
}

#[test]
fn types_agree_with_syn() {
    compare(TYPES, form, syn_form);
}

#[test]
fn generic_parameters_agree_with_syn() {
    let ours = |generics| {
        let trees = flatten(generics);
        let parameters = parse_rust(Cursor::new(&trees, Span::call_site()), "generics", rust::generic_parameters);
        Ok(parameters.map_err(|error| error.message())?.iter().map(|parameter| parameter.name.clone()).collect())
    };
    compare::<Vec<Ident>>(GENERICS, ours, |generics| {
        let name = |parameter| match parameter {
            syn::GenericParam::Lifetime(parameter) => parameter.lifetime.ident,
            syn::GenericParam::Type(parameter) => parameter.ident,
            syn::GenericParam::Const(parameter) => parameter.ident,
        };
        Some(syn::parse2::<syn::Generics>(generics).ok()?.params.into_iter().map(name).collect())
    });
}

#[test]
fn a_fragment_of_a_macro_is_one_type() {
    let bounds = Group::new(Delimiter::None, quote!(dyn Debug + Send));
    assert!(form(quote!(&#bounds)) == Ok(TypeForm::Reference));
    assert!(form(quote!(Box<#bounds>)) == Ok(TypeForm::Other));
}

#[test]
fn the_error_in_a_type_says_what_is_missing() {
    let note = |ty| form(ty).err().unwrap().replace("expected a type\nnote: ", "");
    assert_eq!(note(quote!(u8 u8)), "expected nothing more, found `u8`");
    assert_eq!(note(quote!(Map<u8 u8>)), "expected `,` or `>`, found `u8`");
    assert_eq!(note(quote!(Vec<match>)), "Rust reserves the word `match`");
}

#[test]
fn literals_agree_with_syn() {
    let pieces = ["a", "é", " ", "\n", "\"", "'", "#", "\\", r"\\", r"\n", r"\r", r"\t", r"\0", r"\x7f", r"\xFf"];
    let pieces = [&pieces[..], &[r"\u{e9}", r"\u{1_F600}", "\\\n"]].concat();
    let quotes = [("\"", "\""), ("'", "'"), ("r\"", "\""), ("r##\"", "\"##")];
    let (mut random, mut compared) = (Random::new(1), 0);
    for _ in 0..20_000 {
        let (prefix, (open, close), suffix) = (random.pick(&["", "b"]), random.pick(&quotes), random.pick(&["", "i"]));
        let body = random.several(0..=4, |random| random.pick(&pieces)).concat();
        let written = format!("{prefix}{open}{body}{close}{suffix}");
        let ours = unquote(&written).map(|quoted| (quoted.bytes, quoted.is_bytes, quoted.suffix));
        let Ok(literal) = written.parse() else { continue };
        let literal = syn::Lit::new(literal);
        let (bytes, is_bytes) = match &literal {
            syn::Lit::Str(text) => (text.value().into_bytes(), false),
            syn::Lit::Char(character) => (character.value().to_string().into_bytes(), false),
            syn::Lit::ByteStr(bytes) => (bytes.value(), true),
            syn::Lit::Byte(byte) => (vec![byte.value()], true),
            _ => unreachable!("{written} is quoted"),
        };
        assert_eq!(ours, Some((bytes, is_bytes, literal.suffix())), "{written}");
        compared += 1;
    }
    assert!(compared > 5000);
}

#[test]
fn a_half_typed_literal_has_no_value() {
    for written in ["\"", "\"a", "b", "r#", r#""\q""#, r#""\é""#, r#""\x8""#, r#""\xff""#, r#""\u{}""#, r#""\u{d800}""#]
    {
        assert!(unquote(written).is_none(), "{written}");
    }
}
