//! k-means clustering: Hartigan and Wong's transfers (1979, AS 136), and the iterations of Lloyd and of MacQueen.

use crate::interrupt::checkpoint;
use crate::stats::{StatsError, StatsResult};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    HartiganWong,
    Lloyd,
    Forgy,
    MacQueen,
}

pub struct Partition<'a> {
    points: &'a [Vec<f64>],
    pub centres: Vec<Vec<f64>>,
    pub clusters: Vec<usize>,
    pub sizes: Vec<usize>,
    pub iterations: usize,
    pub converged: bool,
    /// The cluster that each point would do next best in.
    seconds: Vec<usize>,
}

pub fn squared_distance(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| (x - y) * (x - y)).sum()
}

impl<'a> Partition<'a> {
    pub fn find(
        points: &'a [Vec<f64>],
        centres: Vec<Vec<f64>>,
        method: Method,
        max_iterations: usize,
    ) -> StatsResult<Partition<'a>> {
        let mut found = Partition {
            points,
            sizes: vec![0; centres.len()],
            centres,
            clusters: Vec::new(),
            seconds: Vec::new(),
            iterations: 0,
            converged: false,
        };
        found.clusters = (0..points.len()).map(|point| found.nearest(point, None)).collect();
        found.seconds = (0..points.len()).map(|point| found.nearest(point, Some(found.clusters[point]))).collect();
        found.recentre()?;
        found.iterations = usize::from(matches!(method, Method::Lloyd | Method::Forgy) && found.centres.len() > 1);
        while !found.converged && found.iterations < max_iterations {
            found.iterations += 1;
            found.converged = match method {
                Method::HartiganWong => found.transfer_best() || found.transfer_quickly(),
                _ => found.reassign(method == Method::MacQueen)?,
            };
        }
        found.recentre()?;
        Ok(found)
    }

    fn nearest(&self, point: usize, except: Option<usize>) -> usize {
        checkpoint();
        let distances = (0..self.centres.len())
            .filter(|&own| Some(own) != except)
            .map(|own| (own, squared_distance(&self.points[point], &self.centres[own])));
        distances.reduce(|best, next| if next.1 < best.1 { next } else { best }).map_or(0, |best| best.0)
    }

    fn recentre(&mut self) -> StatsResult<()> {
        self.sizes.fill(0);
        self.centres.iter_mut().for_each(|centre| centre.fill(0.0));
        for (point, &cluster) in self.points.iter().zip(&self.clusters) {
            self.sizes[cluster] += 1;
            self.centres[cluster].iter_mut().zip(point).for_each(|(total, x)| *total += x);
        }
        self.centres
            .iter_mut()
            .zip(&self.sizes)
            .for_each(|(centre, &size)| centre.iter_mut().for_each(|total| *total /= size as f64));
        if self.sizes.contains(&0) {
            Err(StatsError::new("empty cluster: try a better set of initial centers"))
        } else {
            Ok(())
        }
    }

    fn transfer(&mut self, point: usize, to: usize) {
        let from = std::mem::replace(&mut self.clusters[point], to);
        for (cluster, change) in [(from, -1.0), (to, 1.0)] {
            let size = self.sizes[cluster] as f64;
            self.centres[cluster]
                .iter_mut()
                .zip(&self.points[point])
                .for_each(|(centre, x)| *centre = (*centre * size + change * x) / (size + change));
            self.sizes[cluster] = (size + change) as usize;
        }
        self.seconds[point] = from;
    }

    /// What a point adds to the sum of squares of its own cluster, or would add to that of another.
    fn cost(&self, point: usize, cluster: usize) -> f64 {
        checkpoint();
        let size = self.sizes[cluster] as f64;
        let after = if cluster == self.clusters[point] { size - 1.0 } else { size + 1.0 };
        if after == 0.0 { 0.0 } else { squared_distance(&self.points[point], &self.centres[cluster]) * (size / after) }
    }

    /// Moves each point to the cluster where it costs least. True if none moved.
    fn transfer_best(&mut self) -> bool {
        let mut settled = true;
        for point in 0..self.points.len() {
            let own = self.clusters[point];
            if self.sizes[own] > 1 && self.centres.len() > 1 {
                let others =
                    (0..self.centres.len()).filter(|&other| other != own).map(|other| (other, self.cost(point, other)));
                let (best, cost) =
                    others.fold((self.seconds[point], self.cost(point, self.seconds[point])), |best, next| {
                        if next.1 < best.1 { next } else { best }
                    });
                self.seconds[point] = best;
                if cost < self.cost(point, own) {
                    self.transfer(point, best);
                    settled = false;
                }
            }
        }
        settled
    }

    /// Swaps points between their two best clusters until none gains. With only two clusters, that is the end.
    fn transfer_quickly(&mut self) -> bool {
        let (count, mut idle) = (self.points.len(), 0);
        for point in (0..count).cycle().take(50 * count) {
            idle += 1;
            if self.cost(point, self.seconds[point]) < self.cost(point, self.clusters[point]) {
                self.transfer(point, self.seconds[point]);
                idle = 0;
            }
            if idle == count {
                break;
            }
        }
        self.centres.len() == 2
    }

    /// Gives each point to its nearest centre, moving the centres `at_once` or at the end. True if none moved.
    fn reassign(&mut self, at_once: bool) -> StatsResult<bool> {
        let before = self.clusters.clone();
        for point in 0..self.points.len() {
            match self.nearest(point, None) {
                nearest if at_once && nearest != self.clusters[point] => self.transfer(point, nearest),
                nearest => self.clusters[point] = nearest,
            }
        }
        self.recentre().map(|()| self.clusters == before)
    }

    /// The sum of squares within each cluster.
    pub fn squares(&self) -> Vec<f64> {
        let mut squares = vec![0.0; self.centres.len()];
        self.points
            .iter()
            .zip(&self.clusters)
            .for_each(|(point, &cluster)| squares[cluster] += squared_distance(point, &self.centres[cluster]));
        squares
    }
}
