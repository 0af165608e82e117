//! From a formula to terms, a model frame and a model matrix.
