//! A query as the parser leaves it. Names and literals are slices of the input, with their quotes.
//!
//! As nested pairs, a million `OR`s or joins would be a million levels deep, and overflow the stack when they are
//! printed or dropped. So whatever groups to the left is kept as a list, and the parser limits all other nesting.

pub struct Query<'a> {
    pub distinct: bool,
    pub columns: Vec<Column<'a>>,
    pub from: Vec<Table<'a>>,
    pub filter: Option<Expr<'a>>,
    pub groups: Vec<Expr<'a>>,
    pub having: Option<Expr<'a>>,
    pub order: Vec<(Expr<'a>, Direction)>,
    pub limit: Option<Expr<'a>>,
    pub offset: Option<Expr<'a>>,
}

pub type Alias<'a> = Option<&'a str>;

pub enum Column<'a> {
    All,
    AllOf(&'a str),
    Expr(Expr<'a>, Alias<'a>),
}

pub enum Direction {
    Ascending,
    Descending,
}

pub enum Table<'a> {
    Named(Vec<&'a str>, Alias<'a>),
    Subquery(Box<Query<'a>>, Alias<'a>),
    /// A table, and the joins that apply to it from left to right.
    Joined(Box<Table<'a>>, Vec<Join<'a>>),
}

impl<'a> Table<'a> {
    pub fn join(mut self, join: Join<'a>) -> Self {
        let Self::Joined(_, joins) = &mut self else { return Self::Joined(Box::new(self), vec![join]) };
        joins.push(join);
        self
    }
}

pub struct Join<'a> {
    pub kind: JoinKind,
    pub right: Table<'a>,
    pub constraint: Option<Constraint<'a>>,
}

pub enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
    Cross,
}

pub enum Constraint<'a> {
    On(Expr<'a>),
    Using(Vec<&'a str>),
}

pub enum Expr<'a> {
    Literal(&'a str),
    Column(Vec<&'a str>),
    Call(&'a str, Arguments<'a>),
    Not(Box<Expr<'a>>),
    Minus(Box<Expr<'a>>),
    /// An operand, and the operators that apply to it from left to right, each with its right operand.
    Chain(Box<Expr<'a>>, Vec<(&'a str, Expr<'a>)>),
    Test(Box<Test<'a>>),
    Case(Box<Case<'a>>),
    Exists(Box<Query<'a>>),
    Subquery(Box<Query<'a>>),
}

impl<'a> Expr<'a> {
    /// `(self) operator operand`
    pub fn then(mut self, operator: &'a str, operand: Self) -> Self {
        let Self::Chain(_, links) = &mut self else { return Self::Chain(Box::new(self), vec![(operator, operand)]) };
        links.push((operator, operand));
        self
    }
}

pub enum Arguments<'a> {
    Star,
    Distinct(Vec<Expr<'a>>),
    List(Vec<Expr<'a>>),
}

pub struct Test<'a> {
    pub subject: Expr<'a>,
    pub negated: bool,
    pub predicate: Predicate<'a>,
}

pub enum Predicate<'a> {
    Compare(&'a str, Expr<'a>),
    Null,
    Between { low: Expr<'a>, high: Expr<'a> },
    Like { pattern: Expr<'a>, escape: Option<Expr<'a>> },
    InList(Vec<Expr<'a>>),
    InQuery(Box<Query<'a>>),
}

pub struct Case<'a> {
    pub subject: Option<Expr<'a>>,
    pub arms: Vec<(Expr<'a>, Expr<'a>)>,
    pub otherwise: Option<Expr<'a>>,
}
