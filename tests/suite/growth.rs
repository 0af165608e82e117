//! Every logistic method recovers the curve that made its data: rising or falling, in calendar years, at any scale.

use crate::distributions::{magnitude, seeded};
use gosset::stats::growth::{Logistic, Series, enumeration, generalised, interpolation, least_squares};
use gosset::stats::random::Generator;
use proptest::prelude::*;

/// A curve whose inflection lies within its 13 observations.
fn curves() -> impl Strategy<Value = (Logistic, Vec<f64>)> {
    let times = prop_oneof![Just((0.0, 1.0)), Just((1790.0, 10.0)), Just((2020.0, 0.25)), Just((-3.0, 0.01))];
    (times, magnitude(-6.0, 9.0), 3.0..14.0_f64, any::<bool>(), 0.25..0.75_f64).prop_map(
        |((origin, step), capacity, steepness, rising, middle)| {
            let steepness = if rising { steepness } else { -steepness };
            let curve = Logistic::new(origin, capacity, (steepness * middle).exp(), steepness / (12.0 * step));
            (curve, (0..13).map(|at| origin + step * f64::from(at)).collect())
        },
    )
}

fn observe(curve: &Logistic, times: &[f64]) -> Series {
    Series::new(times, &times.iter().map(|&time| curve.at(time)).collect::<Vec<_>>()).unwrap()
}

fn assert_same(found: &Logistic, truth: &Logistic) {
    let parts = |curve: &Logistic| [curve.capacity, curve.factor(), curve.rate()];
    assert!(
        parts(found).iter().zip(parts(truth)).all(|(found, truth)| (found / truth - 1.0).abs() < 1e-6),
        "{found:?} is not {truth:?}"
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn each_method_recovers_an_exact_curve((truth, times) in curves()) {
        let series = observe(&truth, &times);
        assert_same(&least_squares::fit(&series).unwrap().curve, &truth);
        assert_same(&interpolation::interpolate(&series, 3, None).unwrap().curve, &truth);
        assert_same(&interpolation::interpolate(&series, 3, Some(&[times[3], times[7], times[11]])).unwrap().curve, &truth);
        assert_same(&generalised::fit(&series, 1).unwrap()[0], &truth);
        let capacities = [0.9, 1.0, 1.2].map(|share| share * truth.capacity);
        assert_same(&enumeration::enumerate(&series, Some(&capacities), None).unwrap().best.curve, &truth);
        prop_assert!((enumeration::enumerate(&series, None, None).unwrap().best.curve.capacity / truth.capacity - 1.0).abs() < 0.01);
    }

    #[test]
    fn four_points_recover_the_lower_asymptote((curve, times) in curves(), floor in -2.0..2.0_f64) {
        let truth = Logistic { lower: floor * curve.capacity, ..curve };
        let found = interpolation::interpolate(&observe(&truth, &times), 4, None).unwrap().curve;
        prop_assert!(found.rate() > 0.0 && (found.rate() / truth.rate().abs() - 1.0).abs() < 1e-6);
        prop_assert!(times.iter().all(|&time| (found.at(time) - truth.at(time)).abs() < 1e-7 * truth.capacity));
    }

    #[test]
    fn least_squares_beats_the_true_curve_on_noisy_data((truth, times) in curves(), seed in any::<u32>()) {
        let (mut series, mut generator) = (observe(&truth, &times), Generator::seeded(seed));
        series.values.iter_mut().for_each(|value| *value += 0.01 * truth.capacity * generator.normal());
        prop_assert!(series.deviance(&least_squares::fit(&series).unwrap().curve) <= series.deviance(&truth));
    }
}
