//! The event words met in one file. Each spelling is looked up once.

use foldhash::HashMap;

use crate::input::log::{
    cell::event::{Codes, Glossary, key},
    kind::Kind,
    printable::quoted,
    reading::WordReading,
    spelling::is_same,
};

/// Most logs have no more words than this, and comparing with each is quicker than hashing.
const USUAL: usize = 4;

pub(super) struct Words<'a> {
    glossary: &'a Glossary<'a>,
    codes: Codes,
    /// Words without a meaning that lie ahead, to be asked about together.
    unknown: &'a [String],
    /// The index in `met` of each spelling.
    spellings: HashMap<Box<str>, usize>,
    met: Vec<WordReading>,
    /// The first word that was taken for a replacement without the user's saying so, and its line.
    assumed_replacement: Option<(String, u32)>,
}

impl<'a> Words<'a> {
    pub(super) fn new(glossary: &'a Glossary<'a>, codes: Codes, unknown: &'a [String]) -> Self {
        Self {
            glossary,
            codes,
            unknown,
            spellings: HashMap::default(),
            met: Vec::new(),
            assumed_replacement: None,
        }
    }

    pub(super) fn meaning(&self, word: &str) -> Option<Kind> {
        self.glossary.meaning(word, self.codes)
    }

    pub(super) fn knows(&self, word: &str) -> bool {
        self.meaning(word).is_some()
    }

    /// Counts a row with `word`, and gives its meaning. The error is the problem and its remedy.
    #[inline]
    pub(super) fn count(&mut self, word: &str, line: u32) -> Result<Kind, String> {
        let mut usual = self.met.iter().take(USUAL);
        let index = match usual.position(|met| is_same(&met.word, word)) {
            Some(index) => index,
            None => match self.spellings.get(word) {
                Some(&index) => index,
                None => self.learn(word, line)?,
            },
        };
        let met = &mut self.met[index];
        met.rows += 1;
        Ok(met.meaning)
    }

    #[cold]
    fn learn(&mut self, word: &str, line: u32) -> Result<usize, String> {
        let meaning = self.meaning(word).ok_or_else(|| self.unknown(word))?;
        if meaning == Kind::Replacement && self.glossary.stated(word).is_none() {
            self.assumed_replacement
                .get_or_insert((word.to_owned(), line));
        }
        let folded = key(word);
        let same = |met: &WordReading| met.meaning == meaning && key(&met.word) == folded;
        let index = self.met.iter().position(same).unwrap_or_else(|| {
            let word = word.to_owned();
            self.met.push(WordReading {
                word,
                meaning,
                rows: 0,
            });
            self.met.len() - 1
        });
        self.spellings.insert(word.into(), index);
        Ok(index)
    }

    fn unknown(&self, word: &str) -> String {
        if self.codes == Codes::Unknown && matches!(&*key(word), "0" | "1") {
            return format!(
                "in such a column {} is a failure to some programs and the end to others; set \
                 [log] events = {{ 1 = \"failure\", 0 = \"end\" }}, or the reverse",
                quoted(word)
            );
        }
        let others = self.unknown.iter().filter(|other| key(other) != key(word));
        let others: Vec<_> = others.map(|other| quoted(other)).collect();
        let problem = match (word, &others[..]) {
            ("", _) => "the event is missing; fill it in".to_owned(),
            (_, []) => format!("the event {} is not known; correct it", quoted(word)),
            _ => format!(
                "the event {} is not known, nor {}; correct them",
                quoted(word),
                others.join(", ")
            ),
        };
        let words = [quoted(word)].into_iter().chain(others);
        let entries: Vec<_> = words.map(|word| format!("{word} = \"...\"")).collect();
        format!(
            "{problem}, or set [log] events = {{ {} }}, choosing from the meanings {}",
            entries.join(", "),
            Kind::ALL.map(Kind::name).join(", ")
        )
    }

    /// The words with their meanings, and the first that was assumed to be a replacement.
    pub(super) fn finish(self) -> (Vec<WordReading>, Option<(String, u32)>) {
        (self.met, self.assumed_replacement)
    }
}
