//! The syntax of proto3, as protoc 3.21 has it, with these differences:
//! - Nothing is checked that needs more than one statement, such as that types exist and numbers differ.
//! - A few slips pass: a number that touches a word, as in `1to 5`, a `/*` inside a comment, and a label in place of
//!   the type of a field in a `oneof`.
//! - A lone `\r` ends a comment. protoc would drop the rest of a file with such line ends, in silence.

use super::checks::{self, inside_quotes, integer};
use super::comments::docs_in;
use super::tree::*;

descant::grammar! {
    // A lost sign or a misspelt keyword costs no definition. Any other mistake costs the statement that is marked round it.
    #[repair]
    pub parser Proto;

    skip r"[[:space:]]+";
    skip r"//[^\r\n]*";
    skip r"(?s)/\*.*?\*/";

    #[label("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    // No word is reserved: `string message = 1;` is a field. But as in protoc, a keyword wins where a name could stand
    // too, so `enum E { option = 1; }` is refused.
    #[contextual] #[allow(shadowed)]
    token "syntax", "package", "import", "public", "weak", "option", "message", "enum", "extend", "service", "oneof",
        "optional", "repeated", "map", "reserved", "to", "max", "rpc", "stream", "returns";

    #[label("an integer")]
    token INTEGER = r"[1-9][0-9]*|0[0-7]*|0[xX][[:xdigit:]]+";
    pattern EXPONENT = r"[eE][+-]?[0-9]+";
    #[label("a number")]
    token FLOAT = r"([0-9]+\.[0-9]*|\.[0-9]+)(?&EXPONENT)?|[0-9]+(?&EXPONENT)";
    #[label("a string")]
    token STRING: &'input str = r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"# { inside_quotes(text!())? };

    pub file: File<'input> = syntax statements<in_file>;

    #[recover]
    syntax = "syntax" "=" version ";";
    version = version:string { if version != "proto3" { return Err(r#"only "proto3" is supported"#.into()); } };

    // Every body is a list of items. These few rules give each its comments and span, and leave out a broken one.

    block<T>: Block<'input, T> = name:name "{" items:statements<T> "}" { Block { name, items } };
    statements<T>: Items<'input, T> = items:statement<T>* { items.into_iter().flatten().collect() };
    #[recover(None)]
    statement<T>: Option<Item<'input, T>> = item:item<T> { Some(item) } | ";" { None };

    // The body of a `oneof` or an `extend` cannot be empty, or have an empty statement.
    members<T>: Items<'input, T> = "{" items:member<T>+ "}" { items.into_iter().flatten().collect() };
    #[recover(None)]
    member<T>: Option<Item<'input, T>> = item:item<T> { Some(item) };

    item<T>: Item<'input, T> = gap:skipped!() (kind, span):spanned!(T) { Item { docs: docs_in(gap), span, kind } };

    // Definitions

    in_file: InFile<'input> =
        | "package" name:package_name ";"                        { InFile::Package(name) }
        | "import" modifier:("public" | "weak")? path:string ";" { InFile::Import { modifier, path } }
        | option:option                                          { InFile::Option(option) }
        | definition:type                                        { InFile::Type(definition) }
        | "service" block:block<in_service>                      { InFile::Service(block) };

    type: Type<'input> =
        | "message" block:block<in_message>               { Type::Message(block) }
        | "enum" block:block<in_enum>                     { Type::Enum(block) }
        | "extend" name:message_type items:members<field> { Type::Extend(Block { name, items }) };

    in_message: InMessage<'input> =
        | field:field                               { InMessage::Field(field) }
        | "oneof" name:name items:members<in_oneof> { InMessage::Oneof(Block { name, items }) }
        | definition:type                           { InMessage::Type(definition) }
        | option:option                             { InMessage::Option(option) }
        | reserved:reserved<number>                 { InMessage::Reserved(reserved) };

    in_oneof: InOneof<'input> =
        | field:field_of<single> { InOneof::Field(field) }
        | option:option          { InOneof::Option(option) };

    in_enum: InEnum<'input> =
        | name:name "=" number:signed options:options ";" { InEnum::Value { name, number, options } }
        | option:option                                   { InEnum::Option(option) }
        | reserved:reserved<signed>                       { InEnum::Reserved(reserved) };

    in_service: InService<'input> =
        | "rpc" name:name request:payload "returns" response:payload options:rpc_options
            { InService::Rpc(Rpc { name, request, response, options }) }
        | option:option { InService::Option(option) };

    payload: Payload<'input> =
        "(" stream:"stream"? type_name:message_type ")" { Payload { is_stream: stream.is_some(), type_name } };
    rpc_options: Items<'input, Setting<'input>> = "{" statements<option> "}" | ";" { Vec::new() };

    // Fields

    #[label("a field")]
    field: Field<'input> = field_of<shape>;
    field_of<Kind>: Field<'input> =
        (shape, type_name):Kind name:name "=" number:number options:field_options ";"
        { Field { shape, type_name, name, number, options } };

    shape: (Shape<'input>, Name<'input>) =
        | single
        | "optional" value:type_name { (Shape::Optional, value) }
        | "repeated" value:type_name { (Shape::Repeated, value) }
        // Without the `<`, this is a type called `map`.
        | #[peek("map" "<")] "map" "<" key:type_name "," value:type_name ">" { (Shape::Map { key }, value) };
    single: (Shape<'input>, Name<'input>) = value:type_name { (Shape::Single, value) };

    reserved<Number>: Reserved = "reserved" (
        | names:string+ % ","         { Reserved::Names(names) }
        | ranges:range<Number>+ % "," { Reserved::Ranges(ranges) }
    ) ";";
    range<Number>: (i32, Option<i32>) =
        first:Number last:("to" (last:Number { Some(last) } | "max" { None }))? { (first, last.unwrap_or(Some(first))) };

    // Options

    option: Setting<'input> = "option" setting ";";
    options: Vec<Setting<'input>> = "[" setting+ % "," "]" | () { Vec::new() };
    field_options: Vec<Setting<'input>> = options:options { checks::json_name(&options)?; options };
    setting: Setting<'input> =
        name:named<(NAME | "(" type_name ")")+ % "."> "=" value:(scalar | braced) { Setting { name, value } };

    #[label("a value")]
    scalar: Constant<'input> =
        | "-"? _:(INTEGER | FLOAT | NAME) { Constant::Scalar(text!()) }
        | text:string                     { Constant::String(text) };

    // The value of an option can be a message in the text format, where only a scalar needs its colon.
    braced: Constant<'input> = "{" entries "}";
    nested: Constant<'input> = braced | "<" entries ">";
    entries: Constant<'input> = entries:(entry ("," | ";")?)* { Constant::Message(entries) };
    entry: Setting<'input> =
        name:named<(NAME | "[" NAME+ % ("." | "/") "]")> value:(":" (value | list<value>) | nested | list<nested>)
        { Setting { name, value } };
    value: Constant<'input> = scalar | nested;
    list<T>: Constant<'input> = "[" values:T* % "," "]" { Constant::List(values) };

    // Names, numbers and strings

    name: Name<'input> = named<NAME>;
    package_name: Name<'input> = named<NAME+ % ".">;
    #[label("a type")]
    type_name: Name<'input> = name:named<("."? NAME+ % ".")> { checks::type_name(name)? };
    message_type: Name<'input> = name:type_name { checks::message_type(name)? };
    named<T>: Name<'input> = _:T { Name { text: text!(), span: span!() } };

    number: i32 = digits:INTEGER { integer(digits, 1)? };
    signed: i32 = number | "-" digits:INTEGER { integer(digits, -1)? };
    string: String = parts:STRING+ { parts.concat() };
}
