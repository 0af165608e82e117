//! R's serialization format, as the manual *R Internals* documents it: `.rds` and `.RData` files.

mod input;
mod read;
mod write;

pub use read::{read_object, read_workspace};
pub use write::{write_object, write_workspace};

use crate::syntax::{Expr, Function};
use crate::value::{Binding, Env, Value};
use std::rc::Rc;

/// The parts of a running workspace that a file refers to without holding them.
pub struct Host {
    pub global: Env,
    pub base: Env,
    pub closure: fn(&Rc<Function>, Env) -> Value,
    pub promise: fn(&Expr, Env) -> Binding,
}

/// The type codes of the format.
mod code {
    pub const SYMBOL: u8 = 1;
    pub const PAIRLIST: u8 = 2;
    pub const CLOSURE: u8 = 3;
    pub const ENVIRONMENT: u8 = 4;
    pub const PROMISE: u8 = 5;
    pub const CALL: u8 = 6;
    pub const SPECIAL: u8 = 7;
    pub const BUILTIN: u8 = 8;
    pub const STRING: u8 = 9;
    pub const LOGICAL: u8 = 10;
    pub const INTEGER: u8 = 13;
    pub const DOUBLE: u8 = 14;
    pub const COMPLEX: u8 = 15;
    pub const CHARACTER: u8 = 16;
    pub const DOTS: u8 = 17;
    pub const LIST: u8 = 19;
    pub const EXPRESSION: u8 = 20;
    pub const BYTECODE: u8 = 21;
    pub const POINTER: u8 = 22;
    pub const WEAK_REFERENCE: u8 = 23;
    pub const RAW: u8 = 24;
    pub const S4: u8 = 25;
    pub const ALTREP: u8 = 238;
    pub const ATTRIBUTED_PAIRLIST: u8 = 239;
    pub const ATTRIBUTED_CALL: u8 = 240;
    pub const BASE_ENV: u8 = 241;
    pub const EMPTY_ENV: u8 = 242;
    pub const SHARED_USE: u8 = 243;
    pub const SHARED_DEFINITION: u8 = 244;
    pub const PACKAGE: u8 = 248;
    pub const NAMESPACE: u8 = 249;
    pub const BASE_NAMESPACE: u8 = 250;
    pub const MISSING: u8 = 251;
    pub const UNBOUND: u8 = 252;
    pub const GLOBAL_ENV: u8 = 253;
    pub const NULL: u8 = 254;
    pub const REFERENCE: u8 = 255;
}

/// The bits above the type code.
mod flag {
    pub const OBJECT: i32 = 1 << 8;
    pub const ATTRIBUTES: i32 = 1 << 9;
    pub const TAG: i32 = 1 << 10;
    pub const UTF8: i32 = 8 << 12;
    pub const ASCII: i32 = 64 << 12;
}
