//! Bytes to text, whatever program saved them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A whole file as text, without its byte-order mark.
///
/// It takes UTF-8, UTF-16 with or without a mark, and legacy code pages, which it has to guess.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let mut text = String::new();
    Decoder::new(bytes, None).decode(&mut bytes.to_vec(), true, &mut text);
    text
}

/// Decodes a file piece by piece.
pub(in crate::input::log) struct Decoder {
    encoding: &'static Encoding,
    /// For every encoding but UTF-8.
    converter: Option<encoding_rs::Decoder>,
    /// Bytes of byte-order mark still to drop.
    mark: usize,
    guessed: bool,
}

impl Decoder {
    /// Goes by the byte-order mark, else by what the user `stated`, else by the file's first bytes.
    pub(in crate::input::log) fn new(head: &[u8], stated: Option<&'static Encoding>) -> Self {
        let (known, mark) = match Encoding::for_bom(head) {
            Some((encoding, mark)) => (Some(encoding), mark),
            None => (stated.or_else(|| unicode(head)), 0),
        };
        let encoding = known.unwrap_or_else(|| code_page(head));
        Self {
            encoding,
            converter: (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling()),
            mark,
            guessed: known.is_none(),
        }
    }

    pub(in crate::input::log) fn name(&self) -> &'static str {
        self.encoding.name()
    }

    /// Whether some letters may have come out wrong.
    pub(in crate::input::log) fn guessed(&self) -> bool {
        self.guessed
    }

    /// Moves `bytes` to the end of `text`. Unless they are the `last`, part of a character may stay.
    pub(in crate::input::log) fn decode(
        &mut self,
        bytes: &mut Vec<u8>,
        last: bool,
        text: &mut String,
    ) {
        let input = &bytes[std::mem::take(&mut self.mark)..];
        let mut left = 0;
        if let Some(converter) = &mut self.converter {
            let room = converter.max_utf8_buffer_length(input.len());
            text.reserve(room.unwrap_or_default());
            // With that much room it takes all of the input.
            let _ = converter.decode_to_string(input, text, last);
        } else if let Ok(valid) = str::from_utf8(input) {
            text.push_str(valid);
        } else {
            let mut chunks = input.utf8_chunks().peekable();
            while let Some(chunk) = chunks.next() {
                text.push_str(chunk.valid());
                if !last && chunks.peek().is_none() {
                    left = chunk.invalid().len();
                } else if !chunk.invalid().is_empty() {
                    // A UTF-8 file that an old editor added to.
                    text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                    self.guessed = true;
                }
            }
        }
        bytes.drain(..bytes.len() - left);
    }
}

/// The form of Unicode that unmarked bytes are in, if any.
fn unicode(head: &[u8]) -> Option<&'static Encoding> {
    // Digits, delimiters and line ends all have one zero byte in UTF-16.
    let pairs = || head.chunks_exact(2).take(4096);
    let zeros = |side: usize| pairs().filter(|p| p[side] == 0 && p[1 - side] != 0).count();
    if zeros(1) * 3 > pairs().len() {
        return Some(UTF_16LE);
    }
    if zeros(0) * 3 > pairs().len() {
        return Some(UTF_16BE);
    }
    // The head may stop in the middle of a character.
    if str::from_utf8(head).map_or_else(|fault| fault.error_len().is_none(), |_| true) {
        return Some(UTF_8);
    }
    // Text in a code page is hardly ever valid UTF-8 for more of its bytes than not.
    let (mut valid, mut invalid) = (0, 0);
    for chunk in head.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|b| !b.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    (valid >= 2 * invalid).then_some(UTF_8)
}

fn code_page(head: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let telling = head
        .split_inclusive(|&b| b == b'\n')
        .filter(|line| !line.is_ascii());
    for line in telling.take(1000) {
        detector.feed(line, false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "time_unit = \"Stunden\" # für die Kühlmittelpumpe\n";

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{TEXT}");
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes), TEXT);
            }
        }
        assert_eq!(decode(&WINDOWS_1252.encode(TEXT).0), TEXT);
        assert_eq!(decode(b"\xc3\xbc and \xfc"), "ü and ü");
    }

    #[test]
    fn a_character_may_straddle_two_pieces() {
        let mut decoder = Decoder::new(b"", None);
        let (mut bytes, mut text) = (Vec::new(), String::new());
        for byte in "펌프 €".bytes() {
            bytes.push(byte);
            decoder.decode(&mut bytes, false, &mut text);
        }
        assert_eq!(text, "펌프 €");
        assert!(!decoder.guessed());
    }
}
