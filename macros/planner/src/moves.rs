//! The automaton as generated code sees it: by bytes, where the table reads whole characters.

use descant_analyser::lexer::{Accept, Automaton, ByteSet, ClassId, DEAD, StateId, Unit};
use descant_frontend::support::ids::distinct;
use descant_frontend::support::map::Map;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Move {
    To(StateId),
    /// It depends on more than the first byte of a character, so the table has to decide.
    Table,
}

pub struct Moves<'a> {
    automaton: &'a Automaton,
    /// The class of each byte that is a whole symbol.
    classes: Vec<ClassId>,
    /// The classes of all characters of several bytes.
    wide_classes: Vec<ClassId>,
}

impl<'a> Moves<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let alphabet = &automaton.alphabet;
        let narrow = if alphabet.unit == Unit::Char { 0x80 } else { 0x100 };
        let wide = alphabet.stretches.iter().filter(|&&(start, _)| start >= narrow);
        let wide_classes = distinct(wide.map(|&(_, class)| class));
        Self { automaton, classes: (0..narrow).map(|code| alphabet.class(code)).collect::<Vec<_>>(), wide_classes }
    }

    /// The bytes on which `state` makes each of its moves.
    pub fn of(&self, state: StateId) -> Map<Move, ByteSet> {
        let mut moves: Map<Move, ByteSet> = Map::default();
        for (byte, &class) in (0..=u8::MAX).zip(&self.classes) {
            match self.automaton.step(state, class) {
                DEAD => {}
                target => _ = moves.entry(Move::To(target)).or_default().insert(byte),
            }
        }
        // A state that loops on every wide character also loops over the rest of the one that leads to it.
        let wide = match self.wide_target(state) {
            Some(DEAD) => return moves,
            Some(target) if self.wide_target(target) == Some(target) => Move::To(target),
            // A predictor that has decided need not read the rest of the character.
            Some(target)
                if matches!(self.automaton.states[target].accepts, Some(Accept::Branch { is_final: true, .. })) =>
            {
                Move::To(target)
            }
            _ => Move::Table,
        };
        moves.entry(wide).or_default().add(&(0x80..=u8::MAX).collect());
        moves
    }

    /// Where all wide characters lead, if they agree.
    fn wide_target(&self, state: StateId) -> Option<StateId> {
        let mut targets = self.wide_classes.iter().map(|&class| self.automaton.step(state, class));
        let first = targets.next().unwrap_or(DEAD);
        targets.all(|target| target == first).then_some(first)
    }
}
