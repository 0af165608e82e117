//! The language's own functions: operators, control, functions, environments, types and attributes.

pub mod attributes;
pub mod calls;
mod conditions;
mod control;
pub mod environments;
pub mod functions;
mod objects;
pub mod operators;
pub mod options;
pub mod packages;
pub mod system;
pub mod types;

pub static TOPICS: &[&[crate::eval::Topic]] = &[
    attributes::TOPICS,
    calls::TOPICS,
    conditions::TOPICS,
    control::TOPICS,
    environments::TOPICS,
    functions::TOPICS,
    objects::TOPICS,
    operators::TOPICS,
    options::TOPICS,
    packages::TOPICS,
    system::TOPICS,
    types::TOPICS,
];
