//! Bytes to text, whatever program saved them.

use std::fmt::Write;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A whole file as text, without its byte-order mark.
///
/// It takes UTF-8, UTF-16 with or without a mark, and legacy code pages, which it has to guess.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let mut text = String::new();
    Decoder::new(bytes, None).decode(&mut bytes.to_vec(), true, &mut text);
    text
}

/// Bytes that are known to be in `encoding`, with any that are invalid in it marked.
pub(super) fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> String {
    let mut text = String::new();
    Converter::new(encoding).convert(bytes, true, &mut text);
    text
}

/// Decodes a file piece by piece.
pub(in crate::input::log) struct Decoder {
    encoding: &'static Encoding,
    /// For every encoding but UTF-8.
    converter: Option<Converter>,
    /// Whether the user has stated this encoding, so that no byte is guessed to be in another.
    stated: bool,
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
            converter: (encoding != UTF_8).then(|| Converter::new(encoding)),
            stated: stated == Some(encoding),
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
            converter.convert(input, last, text);
        } else if let Ok(valid) = str::from_utf8(input) {
            text.push_str(valid);
        } else {
            let mut chunks = input.utf8_chunks().peekable();
            while let Some(chunk) = chunks.next() {
                text.push_str(chunk.valid());
                if !last && chunks.peek().is_none() {
                    left = chunk.invalid().len();
                } else if self.stated {
                    mark_invalid(chunk.invalid(), text);
                } else if !chunk.invalid().is_empty() {
                    // A UTF-8 file that an old editor added to. Each byte has a letter of its own.
                    text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                    self.guessed = true;
                }
            }
        }
        bytes.drain(..bytes.len() - left);
    }
}

/// A decoder that keeps different invalid bytes apart, so that two names never become one.
struct Converter {
    decoder: encoding_rs::Decoder,
    /// The last bytes that it took. An invalid sequence may have begun in the piece before.
    recent: [u8; 8],
}

impl Converter {
    fn new(encoding: &'static Encoding) -> Self {
        Self {
            decoder: encoding.new_decoder_without_bom_handling(),
            recent: [0; 8],
        }
    }

    fn convert(&mut self, mut input: &[u8], last: bool, text: &mut String) {
        // The decoder touches all the room that it is given, at each call. So it gets little.
        let mut room = "\0".repeat((3 * input.len() + 16).min(1024));
        loop {
            let (result, read, written) = self
                .decoder
                .decode_to_str_without_replacement(input, &mut room, last);
            text.push_str(&room[..written]);
            for &byte in &input[read.saturating_sub(self.recent.len())..read] {
                self.recent.rotate_left(1);
                self.recent[7] = byte;
            }
            input = &input[read..];
            match result {
                DecoderResult::InputEmpty => return,
                DecoderResult::OutputFull => {}
                // Together they are never more than 6.
                DecoderResult::Malformed(length, read_after) => {
                    let end = self.recent.len() - usize::from(read_after);
                    mark_invalid(&self.recent[end - usize::from(length)..end], text);
                }
            }
        }
    }
}

/// Writes each byte as U+FFFD and two hexadecimal digits.
fn mark_invalid(bytes: &[u8], text: &mut String) {
    for byte in bytes {
        // Writing to a string cannot fail.
        let _ = write!(text, "\u{fffd}{byte:02X}");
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
    fn invalid_bytes_are_shown_wherever_the_pieces_end() {
        let cases: [(_, &[u8], _); 6] = [
            (UTF_8, b"a\xe9 \xe2\x82b\xc3", "a?E9 ?E2?82b?C3"),
            (UTF_16LE, b"a\0\x00\xd8b\0\x01\xdcc", "a?00?D8b?01?DC?63"),
            (UTF_16BE, b"\xd8\x00\xd8\x3d\xdd\x27", "?D8?00🔧"),
            (
                encoding_rs::SHIFT_JIS,
                b"\x83\x7c\xfd\x81,\x85\x80",
                "ポ?FD?81,?85?80",
            ),
            (encoding_rs::GB18030, b"\x81\x30\x81,", "?810?81,"),
            (encoding_rs::WINDOWS_1253, b"\xe1\xaa\xd2", "α?AA?D2"),
        ];
        for (encoding, whole, expected) in cases {
            for cut in 0..=whole.len() {
                let mut decoder = Decoder::new(b"", Some(encoding));
                let (mut bytes, mut text) = (whole[..cut].to_vec(), String::new());
                decoder.decode(&mut bytes, false, &mut text);
                bytes.extend(&whole[cut..]);
                decoder.decode(&mut bytes, true, &mut text);
                assert_eq!(text, expected.replace('?', "\u{fffd}"), "cut at {cut}");
            }
        }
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
