//! The brackets that are open: `(`, but also the `if` that an `end` closes.

use crate::engine::{Bits, Token};

/// Of brackets nested deeper than this, the outer ones are only counted.
const REMEMBERED: usize = 32;

#[derive(Clone, Copy)]
pub enum Role {
    Plain,
    /// It `holds` the tokens that can stand between it and its `closer`, outside further brackets.
    Opens {
        closer: Token,
        holds: &'static [u64],
    },
    /// A closing bracket, or a word such as `else`, which closes a part of one.
    Closes,
}

pub(super) struct Brackets<const R: usize> {
    pub(super) roles: &'static [Role],
    pub(super) depth: usize,
    /// A ring, which takes no room if `R` is 0.
    openers: [[Token; REMEMBERED]; R],
}

impl<const R: usize> Brackets<R> {
    pub(super) const NEW: Self = Self { roles: &[], depth: 0, openers: [[0; REMEMBERED]; R] };

    /// Those that were opened since the depth was `floor`.
    #[inline]
    pub(super) fn since(&mut self, floor: usize) -> Open<'_> {
        let floor = floor.min(self.depth);
        Open { roles: self.roles, depth: &mut self.depth, floor, openers: self.openers.as_flattened_mut() }
    }
}

pub(super) struct Open<'a> {
    roles: &'static [Role],
    depth: &'a mut usize,
    floor: usize,
    openers: &'a mut [Token],
}

impl Open<'_> {
    /// Opens or closes a bracket if `token` does. A closer also ends what was left open inside its bracket.
    #[inline]
    pub(super) fn pass(&mut self, token: Token) {
        match self.role(token) {
            Role::Plain => {}
            Role::Opens { .. } => {
                self.openers[*self.depth % REMEMBERED] = token;
                *self.depth += 1;
            }
            Role::Closes => {
                let inside = self.closers().position(|closer| closer == token);
                *self.depth -= inside.map_or(0, |inside| inside + 1);
            }
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        *self.depth == self.floor
    }

    pub(super) fn clear(&mut self) {
        *self.depth = self.floor;
    }

    /// Whether `token` can stand in the innermost bracket, or closes any.
    pub(super) fn own(&self, token: Token) -> bool {
        self.brackets().next().is_some_and(|(_, holds)| holds.contains(token)) || self.are_closed_by(token)
    }

    pub(super) fn are_closed_by(&self, token: Token) -> bool {
        self.closers().any(|closer| closer == token)
    }

    pub(super) fn closers(&self) -> impl Iterator<Item = Token> {
        self.brackets().map(|(closer, _)| closer)
    }

    /// From the inside out.
    fn brackets(&self) -> impl Iterator<Item = (Token, Bits<'static>)> {
        (self.floor..*self.depth).rev().take(REMEMBERED).filter_map(|level| {
            match self.role(self.openers[level % REMEMBERED]) {
                Role::Opens { closer, holds } => Some((closer, Bits(holds))),
                Role::Plain | Role::Closes => None,
            }
        })
    }

    #[inline]
    pub(super) fn role(&self, token: Token) -> Role {
        self.roles.get(usize::from(token)).copied().unwrap_or(Role::Plain)
    }
}
