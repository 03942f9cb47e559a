//! The code of a scanner whose automaton is small: nested blocks and loops, in which the place is the state.

use std::cell::Cell;

use descant_analyser::lexer::{Accept, ByteSet, StateId};
use descant_planner::{Flow, Move};
use proc_macro2::{Literal, TokenStream};

use crate::names::{MAX_BYTE_RANGES, byte_class, byte_pattern, label, mixed_byte_test, number, runs};
use crate::printer::Printer;

/// The bodies of strings and comments are long, so a block scan pays there even with this many ranges.
const MAX_RANGES_OF_FREE_TEXT: usize = 6;

struct FlowPrinter<'a> {
    flow: &'a Flow,
    printer: &'a Printer<'a>,
    /// An expression that scans again from the start, by the table.
    by_table: &'a TokenStream,
    /// Whether the value of the token is wanted as a number.
    is_converted: bool,
    /// Whether that number is added up in the variable `number`, a digit with each step.
    folds_each_digit: bool,
    /// Whether the code so far can get stuck after its longest match.
    can_get_stuck: Cell<bool>,
}

/// Statements that leave the block `'scan` with the longest match from `start`.
pub fn code(flow: &Flow, printer: &Printer<'_>, by_table: &TokenStream, is_converted: bool) -> TokenStream {
    let folds_each_digit = is_converted && flow.reads_few_digits();
    let number = folds_each_digit.then(|| code!(let mut number = 0;));
    let flow = FlowPrinter { flow, printer, by_table, is_converted, folds_each_digit, can_get_stuck: Cell::new(false) };
    let body = if flow.flow.is_tangled { flow.arms() } else { flow.subtree(0) };
    if !flow.can_get_stuck.get() {
        return code!(let mut at = start; #number #body);
    }
    code! {
        let (mut at, mut longest) = (start, __rt::Match::NONE);
        #number
        let wanted: &[__rt::u8] = 'stuck: { #body };
        t.fall_back(start, at, wanted, longest)
    }
}

impl FlowPrinter<'_> {
    fn subtree(&self, index: usize) -> TokenStream {
        let (nodes, mut code) = (&self.flow.nodes, self.state(index));
        for (join, node) in nodes.iter().enumerate().skip(index + 1) {
            if node.dominator == index && node.ways_in > 1 {
                let (label, after) = (label("to", join), self.subtree(join));
                code = code!(#label: { #code } #after);
            }
        }
        let label = label("state", index);
        if nodes[index].is_loop { code!(#label: loop { #code }) } else { code }
    }

    /// The optimiser turns most changes of `state` into plain jumps.
    fn arms(&self) -> TokenStream {
        let (mut arms, first) = (TokenStream::new(), self.state(0));
        for index in (1..self.flow.nodes.len()).filter(|&index| self.flow.is_arm(index)) {
            let (index, code) = (number(index), self.state(index));
            arms.extend(code!(#index => { #code }));
        }
        code!(let mut state: __rt::u16 = 0; 'arms: loop { match state { #arms _ => { #first } } })
    }

    fn state(&self, index: usize) -> TokenStream {
        let (node, automaton) = (&self.flow.nodes[index], &self.printer.lexer.automaton);
        let (mut code, mut onward, mut may_fall_back) = (TokenStream::new(), Vec::new(), false);
        for (&next, bytes) in node.moves.iter() {
            match next {
                Move::To(state) if node.state == Some(state) => code.extend(self.run(index, bytes)),
                _ => onward.push((next, bytes)),
            }
            may_fall_back |= matches!(next, Move::To(state) if automaton.states[state].accepts.is_none());
        }
        let found = node.state.and_then(|state| self.accepted(state));
        if may_fall_back && found.is_some() {
            self.can_get_stuck.set(true);
            code.extend(code!(longest = #found;));
        }
        if let [(next, _)] = onward[..]
            && node.state.is_some()
            && !self.folds_each_digit
            && let Some((text, last, next)) = self.flow.spelled_out(index, next, automaton)
        {
            let (stuck, step) = (self.stuck(&text), self.step(last, next, text.len()));
            let text = Literal::byte_string(&text);
            return code!(#code if !t.has_at(at, #text) { #stuck } #step);
        }
        let stop = match found {
            Some(found) => code!(break 'scan #found;),
            None if node.state.is_some() => self.stuck(&[]),
            // The first byte is known to lead somewhere, so the largest way on needs no test.
            None => {
                let largest = (0..onward.len()).max_by_key(|&way| onward[way].1.len()).unwrap_or(0);
                self.step(index, onward.remove(largest).0, 1)
            }
        };
        if onward.is_empty() {
            return code!(#code #stop);
        }
        let mut arms = TokenStream::new();
        for (next, bytes) in onward {
            let (pattern, step) = (byte_pattern(bytes), self.step(index, next, 1));
            arms.extend(match mixed_byte_test(bytes) {
                Some(test) => code!(__rt::Some(byte) if #test => { #step }),
                None => code!(__rt::Some(#pattern) => { #step }),
            });
        }
        code!(#code match t.byte(at) { #arms _ => { #stop } })
    }

    /// Falls back to the longest match so far. More input could have gone on if it starts like `wanted`.
    fn stuck(&self, wanted: &[u8]) -> TokenStream {
        self.can_get_stuck.set(true);
        let wanted = Literal::byte_string(wanted);
        code!(break 'stuck #wanted;)
    }

    /// Moves `at` past the `bytes` on which a state loops.
    fn run(&self, index: usize, bytes: &ByteSet) -> TokenStream {
        match self.flow.reads_a_number(index) {
            true if self.is_converted && self.flow.comes_after_a_digit(index) => code!(at = t.fold_digits(at - 1);),
            // Whole numbers are short, and there a predicted branch is quicker than waiting for a block scan.
            true => byte_loop(bytes),
            false => block_scan(bytes),
        }
    }

    fn step(&self, from: usize, next: Move, length: usize) -> TokenStream {
        let (by_table, length) = (self.by_table, number(length));
        let Move::To(state) = next else { return code!(break 'scan #by_table;) };
        let jump = match self.flow.index_of.get(&state) {
            None => {
                let found = self.accepted(state).unwrap_or_else(|| by_table.clone());
                code!(break 'scan #found;)
            }
            Some(&to) if self.flow.is_arm(to) => {
                let to = number(to);
                code!(state = #to; continue 'arms;)
            }
            Some(&to) if self.flow.is_tangled => self.state(to),
            Some(&to) if to < from => {
                let label = label("state", to);
                code!(continue #label;)
            }
            Some(&to) if self.flow.nodes[to].ways_in > 1 => {
                let label = label("to", to);
                code!(break #label;)
            }
            Some(&to) => self.subtree(to),
        };
        let fold = self.folds_each_digit.then(|| code!(number = t.fold_digit(number, at);));
        code!(#fold at += #length; #jump)
    }

    fn accepted(&self, state: StateId) -> Option<TokenStream> {
        let token = match self.printer.lexer.automaton.states[state].accepts? {
            Accept::Token(token) => self.printer.tokens.of(token),
            Accept::Veto => code!(__rt::VETO),
            Accept::Branch { branch, is_final } => crate::names::verdict(branch, is_final),
        };
        let found = code!(__rt::Match::new(#token, at));
        Some(if self.folds_each_digit { code!(t.number(start, #found, number)) } else { found })
    }
}

fn byte_loop(bytes: &ByteSet) -> TokenStream {
    let pattern = byte_pattern(bytes);
    code!(while let __rt::Some(#pattern) = t.byte(at) { at += 1; })
}

fn block_scan(bytes: &ByteSet) -> TokenStream {
    let (inside, outside) = (runs(bytes), runs(&ByteSet::from_iter(0..=u8::MAX).difference(bytes)));
    let cost = |ranges: &[(u8, u8)]| ranges.iter().map(|(low, high)| if low == high { 2 } else { 3 }).sum::<usize>();
    let (method, ranges) =
        if cost(&inside) <= cost(&outside) { (code!(run_of), inside) } else { (code!(run_until), outside) };
    let is_free_text = bytes.contains(b' ') && bytes.contains(b'a');
    let is_blank = bytes.contains(b' ') && bytes.contains(b'\n') && bytes.iter().all(|byte| byte <= b' ');
    let most_ranges = if is_free_text { MAX_RANGES_OF_FREE_TEXT } else { MAX_BYTE_RANGES };
    if let Some(class) = byte_class(bytes).filter(|_| ranges.len() > most_ranges) {
        return code!(at = t.run_in(at, #class););
    }
    let method = if is_blank && ranges == runs(bytes) { code!(run_of_blanks) } else { method };
    let mut pairs = TokenStream::new();
    for (low, high) in ranges {
        let (low, high) = (Literal::byte_character(low), Literal::byte_character(high));
        pairs.extend(code!((#low, #high),));
    }
    code!(at = t.#method(at, &[#pairs]);)
}
