//! Differences between texts that a reader would not notice.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// The words of `text` in lower case, one space apart, without accents or punctuation.
pub(crate) fn fold(text: &str) -> String {
    let mut words = String::with_capacity(text.len());
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    for c in text
        .nfkd()
        .filter(|c| !is_accent(c) && !is_invisible(*c))
        .nfc()
    {
        if c.is_alphanumeric() || is_combining_mark(c) {
            words.extend(c.to_lowercase());
        } else if !words.is_empty() && !words.ends_with(' ') {
            words.push(' ');
        }
    }
    words.truncate(words.trim_end().len());
    words
}

/// Whether two texts are equal. For short ones, as on every row, it is quicker than `==`.
#[inline]
pub(crate) fn is_same(a: &str, b: &str) -> bool {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    match a.len() {
        length if length != b.len() => false,
        2..=3 => a.last_chunk::<2>() == b.last_chunk() && a[0] == b[0],
        4..=8 => a.last_chunk::<4>() == b.last_chunk() && a.first_chunk::<4>() == b.first_chunk(),
        _ => a == b,
    }
}

/// Whether `word` is in a `list` of words and phrases with commas between them.
pub(crate) fn among(word: &str, list: &str) -> bool {
    list.contains(word)
        && list
            .split(',')
            .any(|entry| entry.trim_ascii_start() == word)
}

/// A number or a date with full-width digits, odd spaces and the minus sign made ASCII.
pub(crate) fn narrow(text: &str) -> Cow<'_, str> {
    if !text.bytes().any(|byte| !byte.is_ascii() || byte == 0) {
        return Cow::Borrowed(text);
    }
    let visible = text.nfkc().filter(|&c| !is_invisible(c));
    let narrow: String = visible
        .map(|c| if c == '\u{2212}' { '-' } else { c })
        .collect();
    Cow::Owned(narrow.trim().to_owned())
}

/// A unit's name with one way of storing accents, widths and spaces, and nothing unseen around it.
#[inline]
pub(crate) fn tidy(name: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') && byte != b'"';
    if name.bytes().all(is_plain) {
        return Cow::Borrowed(name);
    }
    let name = name.trim_matches(|c: char| c.is_whitespace() || is_invisible(c));
    let usual = |c: char| match c {
        // Full-width ASCII.
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        _ if c.is_whitespace() && !c.is_control() => ' ',
        _ => c,
    };
    if unicode_normalization::is_nfc(name) && !name.contains(|c| c == '"' || usual(c) != c) {
        return Cow::Borrowed(name);
    }
    Cow::Owned(
        name.nfc()
            .map(usual)
            .collect::<String>()
            .replace("\"\"", "\""),
    )
}

/// What padding, joined files and copying from a web page leave behind.
fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\0' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}'
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_that_differ_in_any_one_place_are_not_the_same() {
        for length in 0..12 {
            let text = "a".repeat(length);
            assert!(is_same(&text, &text) && !is_same(&text, &"a".repeat(length + 1)));
            for at in 0..length {
                let mut other = text.clone();
                other.replace_range(at..=at, "b");
                assert!(!is_same(&text, &other), "{other}");
            }
        }
    }
}
