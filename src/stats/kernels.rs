//! The inner loops of long computations, run with the widest vector instructions that the processor has.
//!
//! Every loop fixes its own order of operations, so the results are the same on every machine. `dot` and
//! `add_multiple` take the order that reproduces R's last bits with AVX2: fused in blocks of 16, and plain for the rest.

const BLOCK: usize = 16;

/// Runs `work`, which should be an `#[inline(always)]` closure, compiled for AVX2 and FMA if they are there.
#[inline(always)]
pub fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,fma")]
        fn wide<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            // SAFETY: the processor has just been found to support both features.
            return unsafe { wide(work) };
        }
    }
    work()
}

/// Like [`vectorized`], and with AVX-512 if it is there. It is for the few loops whose data stay in the cache.
#[inline(always)]
pub fn widest<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn wider<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the processor has just been found to support the feature.
            return unsafe { wider(work) };
        }
    }
    vectorized(work)
}

/// The inner product, in working precision.
#[inline(always)]
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    let len = x.len().min(y.len());
    let ((x_blocks, x_rest), (y_blocks, y_rest)) = (x[..len].as_chunks::<BLOCK>(), y[..len].as_chunks::<BLOCK>());
    let mut lanes = [0.0; BLOCK];
    for (x, y) in x_blocks.iter().zip(y_blocks) {
        for lane in 0..BLOCK {
            lanes[lane] = x[lane].mul_add(y[lane], lanes[lane]);
        }
    }
    x_rest.iter().zip(y_rest).fold(lane_total(&lanes), |total, (x, y)| total + x * y)
}

/// Out of line, so that the order of this sum does not keep the loop before it from using whole vectors.
#[inline(never)]
fn lane_total(lanes: &[f64; BLOCK]) -> f64 {
    let pair = |at: usize| lanes[at] + lanes[at + 2];
    let half = |at: usize| (pair(at) + pair(at + 4)) + (pair(at + 8) + pair(at + 12));
    half(0) + half(1)
}

/// `y += factor * x`.
#[inline(always)]
pub fn add_multiple(y: &mut [f64], factor: f64, x: &[f64]) {
    let fused = x.len().min(y.len()) / BLOCK * BLOCK;
    let (blocks, rest) = y.split_at_mut(fused);
    for (y, x) in blocks.iter_mut().zip(x) {
        *y = x.mul_add(factor, *y);
    }
    for (y, x) in rest.iter_mut().zip(&x[fused..]) {
        *y += factor * x;
    }
}

/// Adds `a * b` to the double-length number `high + low` (Ogita, Rump and Oishi 2005).
#[inline(always)]
pub fn add_product(high: &mut f64, low: &mut f64, a: f64, b: f64) {
    let product = a * b;
    let total = *high + product;
    let absorbed = total - *high;
    *low += (*high - (total - absorbed)) + (product - absorbed) + a.mul_add(b, -product);
    *high = total;
}

/// The inner product as a double-length number.
#[inline(always)]
pub fn long_dot(x: &[f64], y: &[f64]) -> (f64, f64) {
    const LANES: usize = 8;
    let len = x.len().min(y.len());
    let ((x_blocks, x_rest), (y_blocks, y_rest)) = (x[..len].as_chunks::<LANES>(), y[..len].as_chunks::<LANES>());
    let (mut highs, mut lows) = ([0.0; LANES], [0.0; LANES]);
    for (x, y) in x_blocks.iter().zip(y_blocks) {
        for lane in 0..LANES {
            add_product(&mut highs[lane], &mut lows[lane], x[lane], y[lane]);
        }
    }
    let (mut high, mut low) = (0.0, 0.0);
    for lane in 0..if x_blocks.is_empty() { 0 } else { LANES } {
        add_product(&mut high, &mut low, highs[lane], 1.0);
        low += lows[lane];
    }
    for (x, y) in x_rest.iter().zip(y_rest) {
        add_product(&mut high, &mut low, *x, *y);
    }
    (high, low)
}

/// The inner product, rounded once.
pub fn exact_dot(x: &[f64], y: &[f64]) -> f64 {
    let (high, low) = vectorized(
        #[inline(always)]
        || long_dot(x, y),
    );
    if high.is_finite() { high + low } else { high }
}

/// The Euclidean length, rounded once, whatever the scale.
pub fn norm(x: &[f64]) -> f64 {
    let (high, root) = vectorized(
        #[inline(always)]
        || {
            let (high, low) = long_dot(x, x);
            let root = (high + low).sqrt();
            (high, root + ((-root).mul_add(root, high) + low) / (2.0 * root))
        },
    );
    if (1e-280..1e280).contains(&high) || high.is_nan() {
        return root;
    }
    let scale = x.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
    if scale == 0.0 || scale.is_infinite() {
        return scale;
    }
    scale * x.iter().map(|x| (x / scale).powi(2)).sum::<f64>().sqrt()
}

pub fn all_finite(x: &[f64]) -> bool {
    vectorized(
        #[inline(always)]
        || x.chunks(1024).all(|chunk| chunk.iter().fold(true, |all, x| all & x.is_finite())),
    )
}
