//! Why a computation could not be done.

use std::fmt;

pub type StatsResult<T> = Result<T, StatsError>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatsError {
    /// The condition that failed, in R's wording where R has one.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
}

impl StatsError {
    pub fn new(message: impl Into<String>) -> StatsError {
        StatsError { message: message.into(), hint: None }
    }

    pub fn hint(self, hint: impl Into<String>) -> StatsError {
        StatsError { hint: Some(hint.into()), ..self }
    }
}

impl fmt::Display for StatsError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for StatsError {}
