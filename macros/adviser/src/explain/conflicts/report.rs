//! The words for one conflict: what it is, why each branch is predicted, and an input that leads there.

use descant_analyser::analysis::{Branch, Conflict, DecisionKind, Obstacle, Way};
use descant_frontend::resolve::{NodeId, NodeKind, Repeat, Role, Source, Taken, TokenId, end_last};
use descant_frontend::support::diagnostic::Diagnostic;
use descant_frontend::support::words;
use descant_frontend::syntax::Count;

use super::OpenEnd;
use crate::Subject;
use crate::example::{Examples, Route};
use crate::explain::{cures, reasons};

/// How many branches of one conflict get a note, and how many an error.
const MAX_NOTED: usize = 4;
const MAX_UNDERLINED: usize = 10;

pub struct Report<'r, 'a> {
    subject: Subject<'a>,
    conflict: &'r Conflict<'a, 'a>,
    branches: Vec<&'a Branch<'a>>,
    /// The whole alternatives, or the whole repeated item.
    underlined: Vec<NodeId>,
    /// The one shared token for which reasons are given.
    pub token: Option<TokenId>,
}

impl<'r, 'a> Report<'r, 'a> {
    pub fn new(subject: Subject<'a>, conflict: &'r Conflict<'a, 'a>) -> Self {
        let branches = conflict.branches.iter().map(|&index| &conflict.decision.branches[index]).collect::<Vec<_>>();
        let starts_none = |&token: &TokenId| branches.iter().all(|branch| !branch.first.contains(token));
        let token = end_last(&conflict.tokens).find(starts_none).or(end_last(&conflict.tokens).next());
        let node = conflict.decision.node;
        let underlined = if subject.repeat(node).is_some() { vec![node] } else { cures::entered(conflict) };
        Self { subject, conflict, branches, underlined, token }
    }

    fn starts(&self, branch: &Branch<'_>) -> bool {
        self.token.is_some_and(|token| branch.first.contains(token))
    }

    /// How many branches are predicted because they can be empty.
    fn empty_count(&self) -> usize {
        self.branches.iter().filter(|branch| !self.starts(branch)).count()
    }

    /// The token, if the conflict needs it to follow the decision.
    pub fn follower(&self) -> Option<TokenId> {
        self.token.filter(|_| self.empty_count() > 0)
    }

    pub fn open_end(&self, route: &Route) -> Option<OpenEnd> {
        OpenEnd::find(self.subject, self.conflict, route, self.follower()?)
    }

    pub fn error(&self) -> Diagnostic {
        Diagnostic::new(self.subject.grammar.nodes[self.underlined[0]].place, self.headline())
    }

    fn headline(&self) -> String {
        let (subject, decision) = (self.subject, self.conflict.decision);
        let (rule, tokens) = (subject.rule_of(decision.node), subject.any_of(&self.conflict.tokens));
        let (count, item) = (words::number(self.underlined.len()), subject.quote(self.underlined[0]));
        let is_group = !matches!(subject.grammar.nodes[decision.node].source, Source::Rule);
        let alternatives = format!("{count} alternatives of {}{rule}", if is_group { "a group in " } else { "" });
        match (decision.kind, self.empty_count()) {
            (DecisionKind::Alternatives, 0) => format!("{alternatives} can start with {tokens}"),
            (DecisionKind::Alternatives, empty) if empty == self.branches.len() => {
                format!("{alternatives} can be empty")
            }
            (DecisionKind::Alternatives, _) => format!("{alternatives} can be taken when {tokens} comes next"),
            (DecisionKind::Operator, 0) => format!("{count} operators of {rule} can start with {tokens}"),
            (DecisionKind::Operator, _) => format!("{tokens} can both start an operator of {rule} and follow {rule}"),
            (_, 2) => format!("in {rule}, {item} can be empty in two ways"),
            (DecisionKind::Enter, _) => format!("in {rule}, {tokens} can both start and follow {item}"),
            _ => format!("in {rule}, {tokens} can both continue and follow {item}"),
        }
    }

    /// A short error on each further alternative, so that an editor underlines those too.
    pub fn other_errors(&self) -> Vec<Diagnostic> {
        let (subject, first) = (self.subject, self.underlined[0]);
        let noun = if self.conflict.decision.kind == DecisionKind::Operator { "operator" } else { "alternative" };
        let how = if self.empty_count() == self.branches.len() {
            ": both can be empty".to_owned()
        } else {
            format!(" on {}", subject.any_of(&self.conflict.tokens))
        };
        let headline = format!("this {noun} conflicts with {}{}{how}", subject.quote(first), subject.line(first));
        let others = self.underlined.iter().take(MAX_UNDERLINED).skip(1);
        others.map(|&other| Diagnostic::new(subject.grammar.nodes[other].place, &headline)).collect()
    }

    pub fn reasons(&self, route: Option<&Route>) -> Vec<String> {
        let mut notes = self.branches.iter().take(MAX_NOTED).map(|branch| self.reason(branch)).collect::<Vec<_>>();
        if let Some(next) = self.branches.get(MAX_NOTED) {
            let others = self.branches.len() - MAX_NOTED;
            notes.push(if others == 1 { self.reason(next) } else { format!("and so on, for {others} more") });
        }
        if let (Some(token), Some(route)) = (self.follower(), route) {
            let sequel = reasons::sequel(self.subject, route, token);
            notes.extend(sequel.map(|sequel| format!("then {} can come next: {sequel}", self.subject.token(token))));
        }
        notes.extend(self.lookahead_note());
        notes.extend(reasons::misread_prefer(self.subject, self.conflict.decision.node));
        notes
    }

    /// Why `#[lookahead(k)]` has not settled the conflict, if that applies here.
    fn lookahead_note(&self) -> Option<String> {
        let (subject, limit) = (self.subject, self.subject.grammar.lookahead(self.conflict.decision.node));
        let each = if self.branches.len() == 2 { "both" } else { "all" };
        let why = match &self.conflict.unsettled?.obstacle {
            Obstacle::Shared(tokens) if tokens.is_empty() => return None,
            Obstacle::Shared(tokens) => format!("is not enough: {each} can go on with {}", subject.sequence(tokens)),
            Obstacle::Take(tokens) => {
                let has = |taken| {
                    subject.grammar.nodes.values().any(|it| matches!(it.kind, NodeKind::Take(_, its) if its == taken))
                };
                let item = match (has(Taken::Bytes), has(Taken::Embedded)) {
                    (true, true) => "`take!` or `embed!`",
                    (true, false) => "`take!`",
                    (false, _) => "`embed!`",
                };
                format!("cannot look into the {item} that can come after {}", subject.sequence(tokens))
            }
            Obstacle::Budget => "might be enough, but there are too many sequences of tokens to check".to_owned(),
        };
        Some(format!("`#[lookahead({limit})]` {why}"))
    }

    fn reason(&self, branch: &Branch<'_>) -> String {
        match (branch.way, self.subject.kind(self.conflict.decision.node)) {
            (Way::Into(_), NodeKind::Repeat(repeat)) => self.why_entered(branch, repeat),
            (Way::Leave, NodeKind::Repeat(repeat)) => self.why_left(repeat).to_owned(),
            (Way::Into(node), _) => self.why_taken(branch, node),
            (Way::Leave, _) => {
                format!("{} is also complete without it", self.subject.rule_of(self.conflict.decision.node))
            }
        }
    }

    fn why_taken(&self, branch: &Branch<'_>, alternative: NodeId) -> String {
        let subject = self.subject;
        let line = if alternative == self.underlined[0] { String::new() } else { subject.line(alternative) };
        let claim = match self.starting_token(branch, alternative) {
            Some(token) if self.conflict.decision.kind == DecisionKind::Operator => {
                format!("goes on after its first operand with {token}")
            }
            Some(token) if branch.first.len() == 1 && !branch.is_nullable => format!("starts with {token}"),
            Some(token) => format!("can start with {token}"),
            None if subject.terms(alternative).is_empty() => "is empty".to_owned(),
            None => format!("can be empty{}", reasons::emptiness(subject, alternative)),
        };
        format!("{}{line} {claim}", subject.quote(alternative))
    }

    fn why_entered(&self, branch: &Branch<'_>, repeat: &Repeat<'_>) -> String {
        let (subject, decision) = (self.subject, self.conflict.decision);
        let Some(token) = self.starting_token(branch, decision.node) else {
            return format!("{} can be empty{}", subject.quote(repeat.body), reasons::emptiness(subject, repeat.body));
        };
        let what = match (decision.kind, repeat.separator) {
            (DecisionKind::Again, Some(_)) => "after an item, the list can go on",
            (DecisionKind::AfterSeparator, _) => "after a separator, the list can go on",
            (_, Some(_)) => "the list can start",
            _ if repeat.count == Count::Optional => "the optional part can start",
            _ => "the repetition can go on",
        };
        format!("{what} with {token}")
    }

    fn why_left(&self, repeat: &Repeat<'_>) -> &'static str {
        match self.conflict.decision.kind {
            _ if repeat.count == Count::Optional => "it can also be left out",
            DecisionKind::Enter if repeat.separator.is_some() => "the list can also have no items",
            _ => "it can also stop there",
        }
    }

    /// The token and the rules through which it starts `node`, if that is why it predicts `branch`.
    fn starting_token(&self, branch: &Branch<'_>, node: NodeId) -> Option<String> {
        let token = self.token.filter(|_| self.starts(branch))?;
        let why = reasons::start(self.subject, node, token).map(|chain| format!(", through {chain}"));
        Some(format!("{}{}", self.subject.token(token), why.unwrap_or_default()))
    }

    pub fn example(&self, route: Option<&Route>, examples: &Examples<'_>) -> Option<String> {
        let (subject, decision) = (self.subject, self.conflict.decision);
        let Some(route) = route else {
            if subject.grammar.rule_of(decision.node).role != Role::Parser {
                return Some("the parser comes here in a `peek`, which has to choose as a rule does".to_owned());
            }
            return Some(format!("no `pub` rule uses {} yet, so no input leads here", subject.rule_of(decision.node)));
        };
        let text = examples.text(route, decision)?;
        let place = if text.is_empty() { "at the start of the input".to_owned() } else { format!("after `{text}`") };
        let has_several_entries = subject.grammar.entries().nth(1).is_some();
        let entry =
            if has_several_entries { format!(" for {}", subject.rule_of(route.stops[0])) } else { String::new() };
        Some(format!("{place}, the parser{entry} sees {} and cannot choose", subject.token(self.token?)))
    }
}
