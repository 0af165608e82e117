//! Plots: R's base graphics, as shapes for the devices of `plot`.

pub mod additions;
pub mod axes;
pub mod bars;
pub mod boxes;
pub mod canvas;
pub mod colours;
pub mod coordinates;
pub mod device;
pub mod histogram;
pub mod ink;
pub mod legend;
pub mod models;
pub mod mosaic;
pub mod multivariate;
pub mod outputs;
pub mod panels;
pub mod params;
pub mod plotmath;
mod prelude;
pub mod quantiles;
pub mod scatter;
pub mod settings;
pub mod smoothing;
pub mod surfaces;

pub static TOPICS: &[&[crate::eval::Topic]] = &[
    additions::TOPICS,
    axes::TOPICS,
    bars::TOPICS,
    boxes::TOPICS,
    colours::TOPICS,
    histogram::TOPICS,
    legend::TOPICS,
    models::TOPICS,
    mosaic::TOPICS,
    multivariate::TOPICS,
    outputs::TOPICS,
    panels::TOPICS,
    quantiles::TOPICS,
    scatter::TOPICS,
    settings::TOPICS,
    smoothing::TOPICS,
    surfaces::TOPICS,
];
