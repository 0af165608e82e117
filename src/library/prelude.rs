//! What nearly every file of builtins needs.

pub use crate::eval::parameter::{Choice, invalid};
pub use crate::eval::{Callable, Dots, Forwarded, FromArg, Interp, Invisible, Labelled, Lazy, LazyDots, Numbers};
pub use crate::syntax::{Argument, Expr, Symbol};
pub use crate::value::{
    Arg, Binding, Env, Error, Factor, Frame, Kind, NA_INT, NA_REAL, NOWHERE, Res, RowNames, Text, Value, View,
    check_length, note, style, texts, warn,
};
pub use crate::{args, bail, builtins, choices, error, list, say, sym};
