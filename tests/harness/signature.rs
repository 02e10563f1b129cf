//! Signatures, up to white space and the names of type variables.

/// The words that start an item, in which type variables are named afresh.
const ITEM_WORDS: [&str; 6] = ["val", "external", "type", "exception", "module", "class"];

/// One item a line, with variables numbered by first use. Weak variables are shared among items.
pub fn canonical(signature: &str) -> String {
    let (mut text, mut generic, mut weak) = (String::new(), Vec::new(), Vec::new());
    let mut previous = "";
    for token in tokens(signature) {
        if ITEM_WORDS.contains(&token) && !matches!(previous, "(" | "with" | "and") {
            generic.clear();
            text.push('\n');
        }
        previous = token;
        if !token.starts_with('\'') {
            text += &format!(" {token}");
            continue;
        }
        let (seen, prefix) = if token.starts_with("'_") { (&mut weak, "'_") } else { (&mut generic, "'") };
        if !seen.contains(&token) {
            seen.push(token);
        }
        text += &format!(" {prefix}{}", seen.iter().take_while(|&&known| known != token).count());
    }
    text
}

fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let in_word = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == '\'';
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let width =
            rest.find(|letter| !in_word(letter)).unwrap_or(rest.len()).max(rest.chars().next()?.len_utf8());
        let token;
        (token, rest) = rest.split_at(width);
        Some(token)
    })
}
