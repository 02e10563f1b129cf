//! Generated source as a tree that knows how each part can be made smaller.

use std::fmt;

#[derive(Clone, Default)]
pub struct Code {
    /// The text, with a `$` for each child.
    template: String,
    pub children: Vec<Code>,
    /// The least text that may stand in its place.
    pub simplest: Option<String>,
    /// For an expression, its type: a part of the same type may stand in its place.
    pub sort: Option<String>,
}

impl Code {
    pub fn new(template: impl Into<String>, children: impl IntoIterator<Item = Code>) -> Code {
        let (template, children) = (template.into(), children.into_iter().collect::<Vec<_>>());
        debug_assert_eq!(template.matches('$').count(), children.len(), "{template}");
        Code { template, children, ..Code::default() }
    }

    pub fn text(text: impl Into<String>) -> Code {
        Code::new(text, [])
    }

    pub fn joined(parts: Vec<Code>, separator: &str) -> Code {
        Code::new(vec!["$"; parts.len()].join(separator), parts)
    }

    /// Marks it as something that can be left out.
    pub fn optional(self) -> Code {
        Code { simplest: Some(String::new()), ..self }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut children = self.children.iter();
        self.template.split('$').try_for_each(|text| {
            f.write_str(text)?;
            children.next().map_or(Ok(()), |child| child.fmt(f))
        })
    }
}
