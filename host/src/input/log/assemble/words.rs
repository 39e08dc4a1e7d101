//! The event words met in one file. Each spelling is looked up once.

use foldhash::HashMap;

use crate::input::log::{
    cell::event::{Glossary, OTHERS, key},
    kind::Kind,
    mapping::syntax,
    printable::quoted,
    reading::WordReading,
    spelling::is_same,
};

/// Most logs have no more words than this, and comparing with each is quicker than hashing.
const USUAL: usize = 4;
/// A reading lists this many words that have their meaning from `"*"`.
const MOST_LISTED: usize = 100;

pub(super) struct Words {
    glossary: Glossary,
    /// The index in `met` of each spelling.
    spellings: HashMap<Box<str>, usize>,
    /// The same for each word and meaning, however it is spelled.
    keys: HashMap<(String, u8), usize>,
    met: Vec<WordReading>,
    /// The first word that was taken for a replacement without the user's saying so, and its line.
    assumed_replacement: Option<(String, u32)>,
}

impl Words {
    pub(super) fn new(glossary: Glossary) -> Self {
        Self {
            glossary,
            spellings: HashMap::default(),
            keys: HashMap::default(),
            met: Vec::new(),
            assumed_replacement: None,
        }
    }

    pub(super) fn meaning(&self, word: &str) -> Option<Kind> {
        self.glossary.meaning(word)
    }

    /// Whether `word` means something by its own name, and not just as any word does under `"*"`.
    pub(super) fn knows(&self, word: &str) -> bool {
        self.glossary.recognise(word).is_some()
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
        let meaning = self.meaning(word).ok_or_else(|| unknown(word))?;
        if meaning == Kind::Replacement
            && self
                .glossary
                .listed(word)
                .or(self.glossary.others())
                .is_none()
        {
            self.assumed_replacement
                .get_or_insert((word.to_owned(), line));
        }
        // Under "*" a column of costs has as many words as rows, so the later ones share an entry.
        let is_other = self.met.len() >= MOST_LISTED && !self.knows(word);
        let listed = if is_other { OTHERS } else { word };
        let next = self.met.len();
        let index = *self
            .keys
            .entry((key(listed), meaning as u8))
            .or_insert(next);
        if index == next {
            self.met.push(WordReading {
                word: listed.to_owned(),
                meaning,
                rows: 0,
            });
        }
        if !is_other {
            self.spellings.insert(word.into(), index);
        }
        Ok(index)
    }

    /// The words with their meanings, and the first that was assumed to be a replacement.
    pub(super) fn finish(self) -> (Vec<WordReading>, Option<(String, u32)>) {
        (self.met, self.assumed_replacement)
    }
}

fn unknown(word: &str) -> String {
    let problem = match word {
        "" => "the event is missing; fill it in".to_owned(),
        _ => format!("the event {} is not known; correct it", quoted(word)),
    };
    let short: String = word.chars().take(100).collect();
    format!(
        "{problem}, or give it a meaning, as in [log] {}. The meanings are {}",
        syntax::event(&short, Kind::Failure),
        Kind::MEANINGS
    )
}
