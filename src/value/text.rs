//! One element of a character vector.

use crate::interrupt::checkpoint;
use crate::syntax::Symbol;
use std::fmt;
use std::rc::Rc;

/// A shared string, or `NA`. It dereferences to `"NA"` when missing, as R shows it in pasted text.
#[derive(Clone, PartialEq, Eq)]
pub struct Text(pub Option<Rc<str>>);

impl Text {
    pub const NA: Text = Text(None);

    pub fn empty() -> Text {
        thread_local!(static EMPTY: Text = Text::from(""));
        EMPTY.with(Text::clone)
    }

    #[inline]
    pub fn get(&self) -> Option<&str> {
        self.0.as_deref()
    }

    #[inline]
    pub fn is_na(&self) -> bool {
        self.0.is_none()
    }

    /// Applies `change` unless the text is missing.
    pub fn map<T: Into<Text>>(&self, change: impl FnOnce(&str) -> T) -> Text {
        checkpoint();
        self.get().map_or(Text::NA, |text| change(text).into())
    }

    /// The text as an argument name; an empty one is no name.
    pub fn as_name(&self) -> Option<Symbol> {
        (!self.is_empty()).then(|| Symbol::new(self))
    }
}

/// Collects anything string-like as the elements of a character vector.
pub fn texts(items: impl IntoIterator<Item = impl Into<Text>>) -> Vec<Text> {
    items.into_iter().map(Into::into).collect()
}

impl Default for Text {
    fn default() -> Text {
        Text::empty()
    }
}

impl std::ops::Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.get().unwrap_or("NA")
    }
}

impl std::hash::Hash for Text {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl std::borrow::Borrow<str> for Text {
    fn borrow(&self) -> &str {
        self
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        self
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Text {
        Text(Some(text.into()))
    }
}

impl From<String> for Text {
    fn from(text: String) -> Text {
        Text(Some(text.into()))
    }
}

impl From<Symbol> for Text {
    fn from(name: Symbol) -> Text {
        name.as_str().into()
    }
}

impl From<Option<Symbol>> for Text {
    fn from(name: Option<Symbol>) -> Text {
        name.map_or_else(Text::empty, Text::from)
    }
}

impl From<&String> for Text {
    fn from(text: &String) -> Text {
        text.as_str().into()
    }
}

impl From<&&str> for Text {
    fn from(text: &&str) -> Text {
        (*text).into()
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Text {
        text.clone()
    }
}

impl PartialEq<str> for Text {
    fn eq(&self, other: &str) -> bool {
        self.get() == Some(other)
    }
}

impl PartialEq<&str> for Text {
    fn eq(&self, other: &&str) -> bool {
        self.get() == Some(*other)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.get().fmt(f)
    }
}
