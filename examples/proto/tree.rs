//! What a `.proto` file says. Names and comments borrow from its text.

// The outline shows only a part of the tree. `--tree` prints the rest with `Debug`, which the lint does not count.
#![allow(dead_code)]

use descant::Span;

/// A statement, in whichever kind of body `T` stands for.
#[derive(Debug)]
pub struct Item<'a, T> {
    /// The lines of the comments right above it.
    pub docs: Vec<&'a str>,
    pub span: Span,
    pub kind: T,
}

pub type Items<'a, T> = Vec<Item<'a, T>>;
pub type File<'a> = Items<'a, InFile<'a>>;

/// One word, or several with dots between them.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// A name with a body in braces.
#[derive(Debug)]
pub struct Block<'a, T> {
    pub name: Name<'a>,
    pub items: Items<'a, T>,
}

#[derive(Debug)]
pub enum InFile<'a> {
    Package(Name<'a>),
    Import { modifier: Option<&'a str>, path: String },
    Option(Setting<'a>),
    Type(Type<'a>),
    Service(Block<'a, InService<'a>>),
}

/// What can stand both in a file and in a message.
#[derive(Debug)]
pub enum Type<'a> {
    Message(Block<'a, InMessage<'a>>),
    Enum(Block<'a, InEnum<'a>>),
    Extend(Block<'a, Field<'a>>),
}

#[derive(Debug)]
pub enum InMessage<'a> {
    Field(Field<'a>),
    Oneof(Block<'a, InOneof<'a>>),
    Type(Type<'a>),
    Option(Setting<'a>),
    Reserved(Reserved),
}

#[derive(Debug)]
pub enum InOneof<'a> {
    Field(Field<'a>),
    Option(Setting<'a>),
}

#[derive(Debug)]
pub enum InEnum<'a> {
    Value { name: Name<'a>, number: i32, options: Vec<Setting<'a>> },
    Option(Setting<'a>),
    Reserved(Reserved),
}

#[derive(Debug)]
pub enum InService<'a> {
    Rpc(Rpc<'a>),
    Option(Setting<'a>),
}

#[derive(Debug)]
pub struct Field<'a> {
    pub shape: Shape<'a>,
    pub type_name: Name<'a>,
    pub name: Name<'a>,
    pub number: i32,
    pub options: Vec<Setting<'a>>,
}

/// How many values of its type a field holds.
#[derive(Debug)]
pub enum Shape<'a> {
    Single,
    Optional,
    Repeated,
    Map { key: Name<'a> },
}

#[derive(Debug)]
pub struct Rpc<'a> {
    pub name: Name<'a>,
    pub request: Payload<'a>,
    pub response: Payload<'a>,
    pub options: Items<'a, Setting<'a>>,
}

#[derive(Debug)]
pub struct Payload<'a> {
    pub is_stream: bool,
    pub type_name: Name<'a>,
}

#[derive(Debug)]
pub enum Reserved {
    Names(Vec<String>),
    /// The first and the last number of each range. `None` is `max`.
    Ranges(Vec<(i32, Option<i32>)>),
}

/// An option, or a field in the value of one.
#[derive(Debug)]
pub struct Setting<'a> {
    pub name: Name<'a>,
    pub value: Constant<'a>,
}

#[derive(Debug)]
pub enum Constant<'a> {
    /// A number, or a word such as `true`. Only the option's type says what it means.
    Scalar(&'a str),
    /// The text between the quotes, with its escapes as they are written.
    String(String),
    List(Vec<Constant<'a>>),
    Message(Vec<Setting<'a>>),
}
