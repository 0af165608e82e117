//! Interned names, compared by address.

use rustc_hash::FxHashMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

struct Entry {
    name: &'static str,
    id: u32,
    rebound: AtomicBool,
}

/// A name. Two symbols with the same text are the same symbol.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

fn table() -> MutexGuard<'static, FxHashMap<&'static str, Symbol>> {
    static TABLE: LazyLock<Mutex<FxHashMap<&'static str, Symbol>>> =
        LazyLock::new(|| Mutex::new(FxHashMap::with_capacity_and_hasher(3000, Default::default())));
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Symbol {
    pub fn new(name: &str) -> Symbol {
        let mut table = table();
        if let Some(&symbol) = table.get(name) {
            return symbol;
        }
        let name: &'static str = Box::leak(name.into());
        let entry = Entry { name, id: table.len() as u32, rebound: AtomicBool::new(false) };
        let symbol = Symbol(Box::leak(Box::new(entry)));
        table.insert(name, symbol);
        symbol
    }

    #[inline]
    pub fn as_str(self) -> &'static str {
        self.0.name
    }

    /// A small dense number, for tables indexed by symbol.
    #[inline]
    pub fn id(self) -> usize {
        self.0.id as usize
    }

    #[inline]
    pub fn is_dots(self) -> bool {
        self.0.name == "..."
    }

    /// Records that a script gives this name a meaning of its own, so that it is no longer treated as syntax.
    pub fn mark_rebound(self) {
        self.0.rebound.store(true, Ordering::Relaxed);
    }

    pub fn is_rebound(self) -> bool {
        self.0.rebound.load(Ordering::Relaxed)
    }
}

/// The symbol for a literal name, interned once.
#[macro_export]
macro_rules! sym {
    ($name:literal) => {{
        static SYMBOL: std::sync::OnceLock<$crate::syntax::Symbol> = std::sync::OnceLock::new();
        *SYMBOL.get_or_init(|| $crate::syntax::Symbol::new($name))
    }};
}

impl PartialEq for Symbol {
    #[inline]
    fn eq(&self, other: &Symbol) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl PartialEq<&str> for Symbol {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.id);
    }
}

impl From<&str> for Symbol {
    fn from(name: &str) -> Symbol {
        Symbol::new(name)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "`{self}`")
    }
}
