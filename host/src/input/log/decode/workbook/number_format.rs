//! Whether a number is shown as a date. Only its format tells, in Excel's files.

use std::collections::HashMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Shown {
    #[default]
    Plain,
    /// As a date, a time of day, or both.
    Date,
    /// As a time that may pass 24 hours, like `[h]:mm`.
    Duration,
}

/// The number formats of a workbook, and the format of each style that a cell can have.
#[derive(Default)]
pub(super) struct NumberFormats {
    own: HashMap<u16, Shown>,
    of_style: Vec<u16>,
}

impl NumberFormats {
    pub(super) fn define(&mut self, format: u16, code: &str) {
        self.own.insert(format, shown_by(code));
    }

    pub(super) fn add_style(&mut self, format: u16) {
        self.of_style.push(format);
    }

    pub(super) fn shown(&self, style: u32) -> Shown {
        let format = self.of_style.get(style as usize).unwrap_or(&0);
        // Excel's built-in formats are listed in ECMA-376, part 1, section 18.8.30.
        self.own.get(format).copied().unwrap_or(match format {
            14..=22 | 27..=36 | 45 | 47 | 50..=58 => Shown::Date,
            46 => Shown::Duration,
            _ => Shown::Plain,
        })
    }
}

/// Goes by the first part of the `code`, which is the one for positive numbers.
fn shown_by(code: &str) -> Shown {
    let code = code.to_ascii_lowercase();
    let mut rest = code.chars();
    while let Some(c) = rest.next() {
        match c {
            ';' => break,
            '"' => _ = rest.find(|&c| c == '"'),
            '\\' | '_' | '*' => _ = rest.next(),
            '[' => {
                let inside: String = rest.by_ref().take_while(|&c| c != ']').collect();
                if matches!(&*inside, "h" | "hh" | "m" | "mm" | "s" | "ss") {
                    return Shown::Duration;
                }
            }
            'y' | 'm' | 'd' | 'h' | 's' => return Shown::Date,
            _ => {}
        }
    }
    Shown::Plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_count_only_outside_quotes_and_brackets() {
        for (codes, shown) in [
            (
                r#"General|0.0 "days"|0\h|[Red]0.00E+00|0_m|0;d"#,
                Shown::Plain,
            ),
            (
                r#"DD.MM.YYYY|[$-409]d-mmm;@|h:mm AM/PM|"on "d"#,
                Shown::Date,
            ),
            ("[h]:mm|[HH]:MM:SS|[Blue][mm]:ss", Shown::Duration),
        ] {
            for code in codes.split('|') {
                assert_eq!(shown_by(code), shown, "{code}");
            }
        }
    }
}
