//! Random numbers. A seed gives the same stream as R's default generators do.

mod continuous;
mod counts;
mod generator;
mod hypergeometric;
mod sample;
mod table;

use crate::interrupt::checkpoint;
pub use generator::{Generator, Indexing};
pub use table::TableSampler;

/// A distribution that can be simulated. Invalid parameters give NaN, and use no random numbers.
pub trait Draw {
    fn draw(&self, generator: &mut Generator) -> f64;

    /// The first stages of as many draws as there are `values`.
    fn fill(&self, values: &mut [f64], generator: &mut Generator) {
        for value in values {
            checkpoint();
            *value = self.draw(generator);
        }
    }

    /// The second stage of a variable that is made of two. In a sample, all first stages come before any second one.
    fn complete(&self, first: f64, _: &mut Generator) -> f64 {
        first
    }
}
