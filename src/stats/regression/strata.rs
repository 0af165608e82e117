//! Splitting the space of observations into error strata (Nelder 1965).
//!
//! When every error term lies within one factor, such as the subject, each of its levels is decomposed on its own, so
//! the work grows in proportion to the number of subjects.

use crate::stats::linear_algebra::Matrix;
use crate::stats::linear_algebra::qr::{Aliasing, Qr};

/// The error model over some of the rows.
pub struct Block {
    pub rows: Vec<usize>,
    pub columns: Matrix,
    /// The stratum of each column.
    pub strata: Vec<usize>,
}

/// An orthogonal basis in which each direction belongs to one stratum.
pub struct Strata {
    blocks: Vec<(Vec<usize>, Qr)>,
    /// Separates the grand mean from the first direction of every block.
    between: Option<Qr>,
    /// The stratum of each direction.
    pub membership: Vec<usize>,
    /// The rank of the error model.
    pub rank: usize,
}

impl Strata {
    /// Directions that no column spans go to the stratum `within`. With several blocks, each must begin with a constant
    /// column, and the grand mean is taken out of those into stratum 0.
    pub fn new(blocks: Vec<Block>, within: usize) -> Strata {
        let mut strata = Strata { blocks: Vec::new(), between: None, membership: Vec::new(), rank: 0 };
        for block in blocks {
            let qr = Qr::new(block.columns, Aliasing::Tolerance(1e-7));
            strata.membership.extend(qr.kept().iter().map(|&at| block.strata[at]));
            strata.membership.extend(std::iter::repeat_n(within, block.rows.len() - qr.rank));
            strata.rank += qr.rank;
            strata.blocks.push((block.rows, qr));
        }
        if strata.blocks.len() > 1 {
            let constant = strata.blocks.iter().map(|block| block.1.compact[(0, 0)]).collect();
            strata.between = Some(Qr::new(Matrix::from_vec(strata.blocks.len(), 1, constant), Aliasing::Rounding));
            strata.membership[0] = 0;
        }
        strata
    }

    /// The coordinates of `y` in this basis.
    pub fn rotate(&self, y: &[f64]) -> Vec<f64> {
        let (mut rotated, mut starts) = (Vec::with_capacity(y.len()), Vec::new());
        for (rows, qr) in &self.blocks {
            let start = rotated.len();
            rotated.extend(rows.iter().map(|&row| y[row]));
            qr.rotate(&mut rotated[start..]);
            starts.push(start);
        }
        if let Some(between) = &self.between {
            let mut leading: Vec<f64> = starts.iter().map(|&start| rotated[start]).collect();
            between.rotate(&mut leading);
            starts.into_iter().zip(leading).for_each(|(start, value)| rotated[start] = value);
        }
        rotated
    }
}
