//! The words and codes of an event column.

use std::{collections::BTreeMap, sync::LazyLock};

use crate::input::log::{
    decode::is_error,
    kind::Kind,
    spelling::{fold, narrow},
};

/// The words of each kind, folded. Those that could mean two things, such as `inspection`,
/// `overhaul` and `stop`, are left for the user to settle.
const WORDS: [(Kind, &str); 8] = [
    (
        Kind::Failure,
        "failure, failures, fail, failed, f, fault, breakdown, break down, broke down, broken, \
         repair, repairs, repaired, minimal repair, corrective, corrective maintenance, \
         corrective repair, cm, unscheduled maintenance, unplanned maintenance, \
         unscheduled repair, unplanned repair, emergency repair, emergency maintenance, em, \
         ausfall, storung, reparatur, panne, defaillance, reparation, fallo, falla, averia, \
         reparacion, 고장, 故障",
    ),
    (
        Kind::Maintenance,
        "maintenance, maint, maintained, pm, preventive, preventative, preventive maintenance, \
         preventative maintenance, planned maintenance, scheduled maintenance, service, \
         serviced, servicing, scheduled service, annual service, routine service, \
         routine maintenance, wartung, entretien, mantenimiento",
    ),
    (
        Kind::Replacement,
        "replacement, replace, replaced, unit replaced, unit replacement, renewal, renewed, \
         austausch, ersatz, remplacement, reemplazo",
    ),
    (
        Kind::End,
        "end, ended, end of observation, end of study, end of test, end of data, last seen, \
         suspended, suspension, suspend, susp, s, censored, censor, censoring, cens, c, \
         right censored, survived, ende, fin",
    ),
    (
        Kind::Retired,
        "retired, retirement, scrapped, decommissioned, disposed, written off, verschrottet",
    ),
    (
        Kind::Running,
        "running, still running, operating, working, alive, age, meter reading",
    ),
    (
        Kind::Start,
        "start, started, begin, start of observation, resume, resumed, beginn, debut, inicio",
    ),
    (
        Kind::Install,
        "install, installed, installation, commissioned, commissioning, new, put into service, \
         inbetriebnahme, einbau, mise en service, instalacion",
    ),
];

static USUAL: LazyLock<BTreeMap<&str, Kind>> = LazyLock::new(|| {
    let entries = |(kind, words): (Kind, &'static str)| {
        let words = words.split(',');
        words.map(move |word| (word.trim_ascii_start(), kind))
    };
    WORDS.into_iter().flat_map(entries).collect()
});

/// The key of `[log] events` that stands for every word that is not listed.
pub(crate) const OTHERS: &str = "*";

/// The meanings of words: those of a mapping's `events`, over the usual ones.
pub(crate) struct Glossary {
    exact: BTreeMap<String, Kind>,
    folded: BTreeMap<String, Kind>,
    others: Option<Kind>,
}

impl Glossary {
    pub(crate) fn new(events: &BTreeMap<String, Kind>) -> Self {
        let mut exact = events.clone();
        let others = exact.remove(OTHERS);
        let folded = exact.iter().map(|(word, &kind)| (key(word), kind));
        Self {
            folded: folded.collect(),
            exact,
            others,
        }
    }

    /// What the mapping lists for `word`.
    pub(crate) fn listed(&self, word: &str) -> Option<Kind> {
        let exact = self.exact.get(word);
        exact.or_else(|| self.folded.get(&key(word))).copied()
    }

    /// What the mapping says of every word that it does not list.
    pub(crate) fn others(&self) -> Option<Kind> {
        self.others
    }

    /// The meaning that `word` has by its own name, wherever it stands.
    pub(crate) fn recognise(&self, word: &str) -> Option<Kind> {
        self.listed(word).or_else(|| usual(word))
    }

    /// The meaning of a cell in the event column. An empty cell and an error are no words.
    pub(crate) fn meaning(&self, word: &str) -> Option<Kind> {
        let others = self.others.filter(|_| !word.is_empty() && !is_error(word));
        self.listed(word).or(others).or_else(|| usual(word))
    }
}

/// What `word` means in the built-in vocabulary.
pub(crate) fn usual(word: &str) -> Option<Kind> {
    USUAL.get(key(word).as_str()).copied()
}

/// Whether a status says that the job was never done.
pub(crate) fn is_cancelled(status: &str) -> bool {
    const STATUSES: [&str; 10] = [
        "cancelled",
        "canceled",
        "cancel",
        "can",
        "cncl",
        "void",
        "voided",
        "duplicate",
        "deleted",
        "storniert",
    ];
    STATUSES
        .iter()
        .any(|word| status.eq_ignore_ascii_case(word))
}

/// What the spellings of one word have in common: `Failure.` is `failure`, and `1.0` is `1`.
pub(crate) fn key(word: &str) -> String {
    if let Ok(code) = narrow(word).replace(',', ".").parse::<f64>() {
        return (code + 0.0).to_string();
    }
    Some(fold(word))
        .filter(|key| !key.is_empty())
        .unwrap_or_else(|| word.to_owned())
}
