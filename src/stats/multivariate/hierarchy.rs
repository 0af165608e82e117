//! Agglomerative clustering, by the update of Lance and Williams (1967) and lists of nearest neighbours.

use super::distance::Distances;
use crate::interrupt::checkpoint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// Ward's criterion on the distances as given, and on their squares.
    Ward,
    WardSquared,
    Single,
    Complete,
    Average,
    McQuitty,
    Median,
    Centroid,
}

/// An object, or the cluster that an earlier merge made. Objects sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node {
    Leaf(usize),
    Cluster(usize),
}

pub struct Tree {
    pub merges: Vec<[Node; 2]>,
    pub heights: Vec<f64>,
}

impl Linkage {
    /// The distance to a third cluster, from those of the two that merge, the gap between them, and the three sizes.
    fn merged(self, [a, b]: [f64; 2], gap: f64, [left, right, other]: [f64; 3]) -> f64 {
        match self {
            Linkage::Ward | Linkage::WardSquared => {
                ((left + other) * a + (right + other) * b - other * gap) / (left + right + other)
            }
            Linkage::Single => a.min(b),
            Linkage::Complete => a.max(b),
            Linkage::Average => (left * a + right * b) / (left + right),
            Linkage::McQuitty => (a + b) / 2.0,
            Linkage::Median => (a + b - gap / 2.0) / 2.0,
            Linkage::Centroid => (left * a + right * b - left * right * gap / (left + right)) / (left + right),
        }
    }
}

impl Tree {
    /// The distances must be finite.
    pub fn grow(mut distances: Distances, linkage: Linkage) -> Tree {
        let size = distances.size;
        if linkage == Linkage::WardSquared {
            distances.values.iter_mut().for_each(|distance| *distance *= *distance);
        }
        let (mut nodes, mut members, mut active): (Vec<Node>, _, Vec<usize>) =
            ((0..size).map(Node::Leaf).collect(), vec![1.0; size], (0..size).collect());
        let nearest = |distances: &Distances, active: &[usize], own: usize| {
            checkpoint();
            let later = active[active.partition_point(|&other| other <= own)..]
                .iter()
                .map(|&other| (distances.between(own, other), other));
            later.reduce(|best, next| if next.0 < best.0 { next } else { best })
        };
        let mut neighbours: Vec<Option<(f64, usize)>> =
            (0..size).map(|own| nearest(&distances, &active, own)).collect();
        let mut tree = Tree { merges: Vec::new(), heights: Vec::new() };
        while let Some((left, (gap, right))) = active
            .iter()
            .filter_map(|&own| Some((own, neighbours[own]?)))
            .reduce(|best, next| if next.1.0 < best.1.0 { next } else { best })
        {
            tree.merges.push([nodes[left].min(nodes[right]), nodes[left].max(nodes[right])]);
            tree.heights.push(if linkage == Linkage::WardSquared { gap.sqrt() } else { gap });
            nodes[left] = Node::Cluster(tree.merges.len() - 1);
            active.retain(|&own| own != right);
            for &other in active.iter().filter(|&&other| other != left) {
                let at = distances.position(left, other);
                distances.values[at] = linkage.merged(
                    [distances.values[at], distances.between(right, other)],
                    gap,
                    [members[left], members[right], members[other]],
                );
                if other < left && neighbours[other].is_some_and(|known| distances.values[at] < known.0) {
                    neighbours[other] = Some((distances.values[at], left));
                }
            }
            members[left] += members[right];
            for &own in &active {
                if neighbours[own].is_some_and(|known| known.1 == left || known.1 == right) {
                    neighbours[own] = nearest(&distances, &active, own);
                }
            }
        }
        tree
    }

    /// The objects under a node, in the order in which no branches cross.
    pub fn leaves(&self, top: Node) -> Vec<usize> {
        let (mut pending, mut leaves) = (vec![top], Vec::new());
        while let Some(node) = pending.pop() {
            match node {
                Node::Leaf(object) => leaves.push(object),
                Node::Cluster(step) => pending.extend(self.merges[step].iter().rev()),
            }
        }
        leaves
    }

    /// The cluster of each object when there are `count`, numbered by first appearance.
    pub fn cut(&self, count: usize) -> Vec<usize> {
        let size = self.merges.len() + 1;
        let (mut owners, mut tops): (Vec<usize>, Vec<Option<usize>>) = ((0..size).collect(), vec![None; size]);
        for (step, merge) in self.merges.iter().enumerate().take(size.saturating_sub(count)).rev() {
            let top = tops[step].unwrap_or(size + step);
            for node in merge {
                match *node {
                    Node::Leaf(object) => owners[object] = top,
                    Node::Cluster(earlier) => tops[earlier] = Some(top),
                }
            }
        }
        let (mut numbers, mut next) = (vec![None; 2 * size], 0..);
        owners.into_iter().map(|owner| *numbers[owner].get_or_insert_with(|| next.next().unwrap_or(0))).collect()
    }
}
