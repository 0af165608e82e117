//! Communities of species: their diversity, and how unlike they are.

pub mod dissimilarity;
pub mod diversity;
