//! A figure as a list of shapes, and the devices that draw it.
