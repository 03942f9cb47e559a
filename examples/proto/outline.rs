//! The definitions of a file as a flat list, such as an editor shows beside the text.

use std::fmt::{self, Display};

use super::tree::*;

pub struct Entry<'a> {
    /// How many definitions are around this one.
    pub depth: usize,
    pub kind: &'static str,
    pub name: Name<'a>,
    /// What follows the name, such as the type and number of a field.
    detail: String,
    /// The first line of its comments.
    summary: Option<&'a str>,
}

/// The definitions in the order of the text.
pub fn outline<'a>(file: &File<'a>) -> Vec<Entry<'a>> {
    let mut outline = Outline::default();
    outline.items(file, Outline::in_file);
    outline.entries
}

#[derive(Default)]
struct Outline<'a> {
    entries: Vec<Entry<'a>>,
    depth: usize,
    /// That of the item which is being visited.
    summary: Option<&'a str>,
}

impl<'a> Outline<'a> {
    fn items<T>(&mut self, items: &Items<'a, T>, visit: fn(&mut Self, &T)) {
        for item in items {
            self.summary = item.docs.iter().copied().find(|line| !line.is_empty());
            visit(self, &item.kind);
        }
    }

    fn add(&mut self, kind: &'static str, name: Name<'a>, detail: String) {
        self.entries.push(Entry { depth: self.depth, kind, name, detail, summary: self.summary });
    }

    fn block<T>(&mut self, kind: &'static str, block: &Block<'a, T>, visit: fn(&mut Self, &T)) {
        self.add(kind, block.name, String::new());
        self.depth += 1;
        self.items(&block.items, visit);
        self.depth -= 1;
    }

    fn in_file(&mut self, item: &InFile<'a>) {
        match item {
            InFile::Package(name) => self.add("package", *name, String::new()),
            InFile::Type(definition) => self.definition(definition),
            InFile::Service(block) => self.block("service", block, Self::in_service),
            InFile::Import { .. } | InFile::Option(_) => {}
        }
    }

    fn definition(&mut self, definition: &Type<'a>) {
        match definition {
            Type::Message(block) => self.block("message", block, Self::in_message),
            Type::Enum(block) => self.block("enum", block, Self::in_enum),
            Type::Extend(block) => self.block("extend", block, Self::field),
        }
    }

    fn in_message(&mut self, item: &InMessage<'a>) {
        match item {
            InMessage::Field(field) => self.field(field),
            InMessage::Oneof(block) => self.block("oneof", block, Self::in_oneof),
            InMessage::Type(definition) => self.definition(definition),
            InMessage::Option(_) | InMessage::Reserved(_) => {}
        }
    }

    fn in_oneof(&mut self, item: &InOneof<'a>) {
        if let InOneof::Field(field) = item {
            self.field(field);
        }
    }

    fn in_enum(&mut self, item: &InEnum<'a>) {
        if let InEnum::Value { name, number, .. } = item {
            self.add("value", *name, format!(" = {number}"));
        }
    }

    fn in_service(&mut self, item: &InService<'a>) {
        let payload = |Payload { is_stream, type_name }: &Payload<'_>| {
            format!("({}{})", if *is_stream { "stream " } else { "" }, type_name.text)
        };
        if let InService::Rpc(Rpc { name, request, response, .. }) = item {
            self.add("rpc", *name, format!("{} returns {}", payload(request), payload(response)));
        }
    }

    fn field(&mut self, Field { shape, type_name: Name { text, .. }, name, number, .. }: &Field<'a>) {
        let detail = match shape {
            Shape::Single => format!(": {text} = {number}"),
            Shape::Optional => format!(": optional {text} = {number}"),
            Shape::Repeated => format!(": repeated {text} = {number}"),
            Shape::Map { key } => format!(": map<{}, {text}> = {number}", key.text),
        };
        self.add("field", *name, detail);
    }
}

impl Display for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { depth, kind, name, detail, summary } = self;
        let comment = summary.map(|summary| format!("  // {summary}")).unwrap_or_default();
        // A dotted name may span lines, and a comment may hold anything. Neither is to steer the terminal.
        let line = format!("{kind} {}{detail}{comment}", name.text).replace(char::is_control, " ");
        write!(f, "{:indent$}{line}", "", indent = 2 * depth)
    }
}
