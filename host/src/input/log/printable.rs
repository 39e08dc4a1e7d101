//! Text from a file, made safe to show on a terminal.

use std::borrow::Cow;

/// `text` with every character that would steer a terminal or reorder a line escaped.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(steers) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if steers(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    Cow::Owned(safe)
}

/// `text` as a message quotes it: printable, in quotation marks, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("\"{}…\"", printable(&text[..cut])),
        None => format!("\"{}\"", printable(text)),
    }
}

/// Control characters, line separators and the marks that change the direction of writing.
fn steers(c: char) -> bool {
    c.is_control()
        || matches!(
            c,
            '\u{061c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_controls_and_leaves_letters() {
        assert_eq!(printable("Pümpe 펌프"), "Pümpe 펌프");
        assert_eq!(
            printable("a\x1b[2J\n\u{9b}\u{202e}b"),
            r"a\u{1b}[2J\n\u{9b}\u{202e}b"
        );
    }

    #[test]
    fn cuts_long_text_between_characters() {
        assert_eq!(quoted(&"é".repeat(99)), format!("\"{}…\"", "é".repeat(60)));
    }
}
