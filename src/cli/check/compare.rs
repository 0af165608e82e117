//! Holding the printed lines of one command against its computed output.

use super::figures::{Line, Number};
use std::collections::BTreeMap;

/// A number this many times smaller than the largest beside it is rounding error, if the printed one is too.
const NOISE: f64 = 1e-12;

pub enum Verdict {
    Agrees,
    /// With the computed line that it stands for, and the printed and computed numbers that differ.
    Differs {
        computed: Option<String>,
        numbers: Vec<[String; 2]>,
    },
}

pub struct Comparison {
    computed: Vec<Line>,
    /// The first computed line that no printed line has passed.
    next: usize,
    noise: f64,
    /// The output shows principal components, whose signs are arbitrary.
    has_components: bool,
    /// For each component, whether it is printed with the opposite sign.
    signs: BTreeMap<String, bool>,
}

fn is_component(word: &str) -> bool {
    ["PC", "Comp."].iter().any(|prefix| word.strip_prefix(prefix).is_some_and(|number| number.parse::<u32>().is_ok()))
}

impl Comparison {
    pub fn new(command: &str, output: &str) -> Comparison {
        let computed: Vec<Line> = output.lines().map(Line::of).filter(|line| !line.is_blank()).collect();
        let largest =
            computed.iter().flat_map(|line| &line.numbers).map(|number| number.value.abs()).fold(0.0, f64::max);
        // A tiny probability is a result, and not noise.
        let noise =
            if ["p-value", "Pr(", "p adj"].iter().any(|mark| output.contains(mark)) { 0.0 } else { largest * NOISE };
        let has_components = output.split_whitespace().any(is_component)
            || ["$rotation", "loadings", "$scores", "$x[", "$vectors"].iter().any(|mark| command.contains(mark));
        Comparison { computed, next: 0, noise, has_components, signs: BTreeMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.computed.is_empty()
    }

    /// The components that were printed with the opposite sign.
    pub fn flipped(&self) -> Vec<&str> {
        self.signs.iter().filter(|entry| *entry.1).map(|entry| entry.0.as_str()).collect()
    }

    /// Whether the output has a line of this form, whatever its numbers.
    pub fn resembles(&self, printed: &Line) -> bool {
        self.computed.iter().any(|line| line.shape == printed.shape)
    }

    /// The component that each number of a computed line belongs to, by the nearest heading above it.
    fn components(&self, at: usize) -> Vec<Option<String>> {
        let (line, count) = (&self.computed[at], self.computed[at].numbers.len());
        if !self.has_components
            || ["Standard", "Proportion", "Cumulative", "SS"].iter().any(|label| line.shape.starts_with(label))
        {
            return vec![None; count];
        }
        let heading = |line: &Line| {
            let words: Vec<String> = line.text.split_whitespace().map(String::from).collect();
            words.iter().all(|word| is_component(word) || word.starts_with("[,")).then_some(words)
        };
        let mut names: Vec<Option<String>> = match self.computed[..at].iter().rev().find_map(heading) {
            Some(names) => names.into_iter().rev().map(Some).collect(),
            None if self.computed.iter().any(|line| line.text.split_whitespace().any(is_component)) => Vec::new(),
            None => vec![Some("the component".to_owned()); count],
        };
        names.resize(count, None);
        names.reverse();
        names
    }

    /// The printed and computed numbers that differ, and the signs that the line settles.
    fn differences(&self, printed: &Line, at: usize) -> (Vec<[String; 2]>, BTreeMap<String, bool>) {
        let (mut wrong, mut signs) = (Vec::new(), self.signs.clone());
        for ((shown, computed), component) in
            printed.numbers.iter().zip(&self.computed[at].numbers).zip(self.components(at))
        {
            let negligible = |number: &Number| number.value.abs() < self.noise;
            let (same, opposite) = (shown.agrees(computed, 1.0), shown.agrees(computed, -1.0));
            let agrees = match component.filter(|_| same != opposite) {
                _ if negligible(shown) && negligible(computed) => true,
                Some(component) => *signs.entry(component).or_insert(opposite) == opposite,
                None => same,
            };
            wrong.extend((!agrees).then(|| [shown.text.clone(), computed.text.clone()]));
        }
        (wrong, signs)
    }

    /// Whether a line of a vector is right, although it was wrapped at another width.
    fn fits_vector(&self, printed: &Line, continued: bool) -> bool {
        let (Some(index), shown) = (printed.index, printed.elements()) else { return false };
        self.computed
            .chunk_by(|line, next| line.index.is_some() && next.index > Some(1))
            .filter(|lines| lines[0].index.is_some())
            .any(|lines| {
                let all: Vec<Line> = lines.iter().flat_map(Line::elements).collect();
                let rest = all.get(index.saturating_sub(1)..).unwrap_or_default();
                let same = |(shown, own): (&Line, &Line)| {
                    shown.shape == own.shape && shown.numbers.iter().zip(&own.numbers).all(|(a, b)| a.agrees(b, 1.0))
                };
                let complete = rest.len() == shown.len() || rest.len() > shown.len() && (continued || lines.len() > 1);
                complete && !shown.is_empty() && shown.iter().zip(rest).all(same)
            })
    }

    /// Judges the next printed line. Computed lines before its match are those that the notes left out.
    pub fn judge(&mut self, printed: &Line, continued: bool) -> Verdict {
        let same_form = |&at: &usize| {
            self.computed[at].shape == printed.shape
                && printed.index.is_none_or(|index| self.computed[at].index == Some(index))
        };
        let candidates =
            (self.next..self.computed.len()).filter(same_form).map(|at| (at, self.differences(printed, at)));
        let best = candidates.min_by_key(|(_, (wrong, _))| wrong.len());
        if best.as_ref().is_none_or(|(_, (wrong, _))| !wrong.is_empty()) && self.fits_vector(printed, continued) {
            return Verdict::Agrees;
        }
        let Some((at, (numbers, signs))) = best else {
            let likeness = |line: &&Line| (strsim::normalized_levenshtein(&line.shape, &printed.shape) * 100.0) as u32;
            let rest = &self.computed[self.next..];
            let near = rest.iter().rev().max_by_key(likeness).filter(|line| likeness(line) >= 50 || rest.len() == 1);
            return Verdict::Differs { computed: near.map(|line| line.text.clone()), numbers: Vec::new() };
        };
        (self.next, self.signs) = (at + 1, signs);
        if numbers.is_empty() {
            Verdict::Agrees
        } else {
            Verdict::Differs { computed: Some(self.computed[at].text.clone()), numbers }
        }
    }
}
