//! Breaks lines as `Format`'s default box does, so that values look as they do in OCaml's toplevel.

const MARGIN: usize = 78;
const MAX_INDENT: usize = 68;

pub enum Doc {
    Text(String),
    /// A space, or a new line if what follows does not fit.
    Break,
    /// With the indentation of the lines that it breaks.
    Group(usize, Vec<Doc>),
}

impl<T: Into<String>> From<T> for Doc {
    fn from(text: T) -> Doc {
        Doc::Text(text.into())
    }
}

impl Doc {
    fn width(&self) -> usize {
        match self {
            Doc::Text(text) => text.chars().count(),
            Doc::Break => 1,
            Doc::Group(_, parts) => parts.iter().map(Doc::width).sum(),
        }
    }

    pub fn render(&self) -> String {
        let mut page = Page::default();
        page.write(self);
        page.text
    }
}

#[derive(Default)]
struct Page {
    text: String,
    column: usize,
    /// The indentation of the current line.
    indent: usize,
}

impl Page {
    fn write(&mut self, doc: &Doc) {
        match doc {
            Doc::Text(text) => {
                self.text.push_str(text);
                self.column = match text.rsplit_once('\n') {
                    Some((_, last)) => last.chars().count(),
                    None => self.column + doc.width(),
                };
            }
            Doc::Break => self.write(&" ".into()),
            Doc::Group(indent, parts) => self.group(self.column + indent, parts),
        }
    }

    fn group(&mut self, indent: usize, parts: &[Doc]) {
        let fits = self.column + parts.iter().map(Doc::width).sum::<usize>() < MARGIN;
        for (index, part) in parts.iter().enumerate() {
            let next = || parts[index + 1..].iter().take_while(|part| !matches!(part, Doc::Break));
            let overflows = || self.column + 1 + next().map(Doc::width).sum::<usize>() >= MARGIN;
            if matches!(part, Doc::Break) && !fits && (overflows() || self.indent > indent) {
                self.indent = indent.min(MAX_INDENT);
                self.column = self.indent;
                self.text.push('\n');
                self.text.push_str(&" ".repeat(self.indent));
            } else {
                self.write(part);
            }
        }
    }
}
