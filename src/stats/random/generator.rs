//! The Mersenne Twister (Matsumoto and Nishimura 1998), and the standard variables made directly from it.

use crate::interrupt::checkpoint;
use crate::stats::distributions::standard_normal_quantile;
use crate::stats::kernels::vectorized;
use std::f64::consts::LN_2;
use std::hash::{BuildHasher, RandomState};

const WORDS: usize = 624;

/// How a uniform number becomes a position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Indexing {
    /// Random bits, drawn again until they are in range.
    #[default]
    Rejection,
    /// Scaling and rounding down, which is slightly uneven for large ranges.
    Rounding,
}

#[derive(Clone)]
pub struct Generator {
    state: [u32; WORDS],
    /// The tempered state, which is the output.
    words: [u32; WORDS],
    next: usize,
    pub indexing: Indexing,
}

impl Default for Generator {
    /// Seeded unpredictably.
    fn default() -> Generator {
        Generator::seeded(RandomState::new().hash_one(0) as u32)
    }
}

#[inline(always)]
fn fraction(word: u32) -> f64 {
    if word == 0 { 0.5 / f64::from(u32::MAX) } else { f64::from(word) / 4_294_967_296.0 }
}

#[inline(always)]
fn fine_fraction([high, low]: [u32; 2]) -> f64 {
    (f64::from(high >> 5) + fraction(low)) / 134_217_728.0
}

impl Generator {
    /// Fills the state from Marsaglia's congruential generator, whose first 51 values are passed over.
    pub fn seeded(mut seed: u32) -> Generator {
        let mut advance = |_| {
            seed = seed.wrapping_mul(69069).wrapping_add(1);
            seed
        };
        let _: [u32; 51] = std::array::from_fn(&mut advance);
        Generator { state: std::array::from_fn(advance), words: [0; WORDS], next: WORDS, indexing: Indexing::default() }
    }

    #[inline(never)]
    fn refill(&mut self) {
        vectorized(
            #[inline(always)]
            || self.twist(),
        );
    }

    #[inline(always)]
    fn twist(&mut self) {
        const SHIFT: usize = 397;
        let mix = |own: u32, following: u32, distant: u32| {
            let joined = own & 0x8000_0000 | following & 0x7fff_ffff;
            distant ^ (joined >> 1) ^ ((joined & 1).wrapping_neg() & 0x9908_b0df)
        };
        let state = &mut self.state;
        for at in 0..WORDS - SHIFT {
            state[at] = mix(state[at], state[at + 1], state[at + SHIFT]);
        }
        for at in WORDS - SHIFT..WORDS - 1 {
            state[at] = mix(state[at], state[at + 1], state[at + SHIFT - WORDS]);
        }
        state[WORDS - 1] = mix(state[WORDS - 1], state[0], state[SHIFT - 1]);
        for (word, &(mut y)) in self.words.iter_mut().zip(&*state) {
            y ^= y >> 11;
            y ^= (y << 7) & 0x9d2c_5680;
            y ^= (y << 15) & 0xefc6_0000;
            *word = y ^ (y >> 18);
        }
        self.next = 0;
    }

    #[inline]
    fn word(&mut self) -> u32 {
        if self.next >= WORDS {
            self.refill();
        }
        self.next += 1;
        self.words[self.next - 1]
    }

    /// Strictly between 0 and 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        fraction(self.word())
    }

    /// A position below `count`, which is positive.
    #[inline]
    pub fn index(&mut self, count: u64) -> u64 {
        checkpoint();
        if self.indexing == Indexing::Rounding {
            return (count as f64 * self.uniform()) as u64;
        }
        let bits = u64::BITS - count.saturating_sub(1).leading_zeros();
        loop {
            let drawn = (0..=bits / 16).fold(0, |high: u64, _| high << 16 | u64::from(self.word() >> 16));
            let position = drawn & ((1 << bits) - 1);
            if position < count.max(1) {
                return position;
            }
        }
    }

    /// A uniform value with 59 bits.
    #[inline]
    pub fn fine_uniform(&mut self) -> f64 {
        fine_fraction([self.word(), self.word()])
    }

    /// As many such values as there are places.
    pub fn fill_fine_uniform(&mut self, values: &mut [f64]) {
        let Some(words) = self.words.get(self.next..self.next + 2 * values.len()) else {
            return values.fill_with(|| self.fine_uniform());
        };
        vectorized(
            #[inline(always)]
            || values.iter_mut().zip(words.as_chunks().0).for_each(|(value, &pair)| *value = fine_fraction(pair)),
        );
        self.next += words.len();
    }

    /// A standard normal value, by inversion.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        standard_normal_quantile(self.fine_uniform())
    }

    /// A standard exponential value (Ahrens and Dieter 1972, algorithm SA).
    pub fn exponential(&mut self) -> f64 {
        let (mut whole, mut u) = (0.0, 2.0 * self.uniform());
        while u <= 1.0 {
            whole += LN_2;
            u += u;
        }
        u -= 1.0;
        if u <= LN_2 {
            return whole + u;
        }
        let (mut least, mut term, mut bound) = (self.uniform(), LN_2, LN_2);
        for k in 2..=16 {
            least = least.min(self.uniform());
            term *= LN_2 / f64::from(k);
            bound += term;
            if u <= bound {
                break;
            }
        }
        whole + least * LN_2
    }
}
