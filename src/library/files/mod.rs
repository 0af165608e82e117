//! Reading and writing files.

pub mod binary;
pub mod connection;
pub mod datasets;
pub mod export;
pub mod lines;
pub mod paths;
pub mod tables;
pub mod view;

pub static TOPICS: &[&[crate::eval::Topic]] = &[
    binary::TOPICS,
    connection::TOPICS,
    datasets::TOPICS,
    export::TOPICS,
    lines::TOPICS,
    paths::TOPICS,
    tables::TOPICS,
    view::TOPICS,
];
