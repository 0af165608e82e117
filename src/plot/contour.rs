//! Contour lines, by marching squares.

use super::Point;
use rustc_hash::FxHashMap;

/// Heights over a grid, with x varying fastest.
pub struct Surface {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub z: Vec<f64>,
}

/// An edge of the grid, by the positions of its ends in `z`, the lesser first.
type Edge = (usize, usize);

impl Surface {
    fn node(&self, at: usize) -> Point {
        Point::new(self.x[at % self.x.len()], self.y[at / self.x.len()])
    }

    /// The pairs of edges that the level joins inside each cell.
    fn links(&self, level: f64) -> Vec<[Edge; 2]> {
        let (width, mut links) = (self.x.len(), Vec::new());
        for corner in (0..self.z.len().saturating_sub(width)).filter(|at| (at + 1) % width != 0) {
            let ring = [corner, corner + 1, corner + width + 1, corner + width];
            let above = ring.map(|at| self.z[at] > level);
            if above == [above[0]; 4] || ring.iter().any(|&at| !self.z[at].is_finite()) {
                continue;
            }
            let edge = |at: usize| (ring[at].min(ring[(at + 1) % 4]), ring[at].max(ring[(at + 1) % 4]));
            let mut crossed: Vec<Edge> = (0..4).filter(|&at| above[at] != above[(at + 1) % 4]).map(edge).collect();
            // At a saddle the height of the centre decides which corners are joined.
            if crossed.len() == 4 && (ring.iter().map(|&at| self.z[at]).sum::<f64>() / 4.0 > level) != above[0] {
                crossed.rotate_right(1);
            }
            links.extend(crossed.chunks_exact(2).map(|pair| [pair[0], pair[1]]));
        }
        links
    }

    pub fn contours(&self, level: f64) -> Vec<Vec<Point>> {
        let links = self.links(level);
        let mut at_edge: FxHashMap<Edge, Vec<usize>> = FxHashMap::default();
        links
            .iter()
            .enumerate()
            .for_each(|(at, link)| link.iter().for_each(|edge| at_edge.entry(*edge).or_default().push(at)));
        let (mut used, mut lines) = (vec![false; links.len()], Vec::new());
        for start in 0..links.len() {
            if std::mem::replace(&mut used[start], true) {
                continue;
            }
            let mut line = links[start].to_vec();
            for _end in 0..2 {
                while let Some(&tip) = line.last()
                    && let Some(&next) = at_edge[&tip].iter().find(|&&link| !used[link])
                {
                    used[next] = true;
                    line.push(links[next][usize::from(links[next][0] == tip)]);
                }
                line.reverse();
            }
            let crossing =
                |(a, b): Edge| self.node(a).toward(self.node(b), (level - self.z[a]) / (self.z[b] - self.z[a]));
            lines.push(line.into_iter().map(crossing).collect());
        }
        lines
    }
}
