//! The portal's two languages.

/// The language that a page is shown in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Swedish,
    English,
}

impl Language {
    /// Every text is written in both languages at once, so none can lack its translation.
    pub fn say<T>(self, swedish: T, english: T) -> T {
        match self {
            Self::Swedish => swedish,
            Self::English => english,
        }
    }
}
