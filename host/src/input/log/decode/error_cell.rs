//! What spreadsheets write in a cell whose formula has failed.

/// Stands in a sheet's text for a formula that was saved without its value.
pub(in crate::input::log) const UNSAVED_FORMULA: &str = "#FORMULA!";

/// The errors that end with no `!` or `?`: "not available" and "getting data" in many languages.
const WITHOUT_MARK: [&str; 21] = [
    "N/A",
    "N/B",
    "N/D",
    "N/V",
    "NV",
    "I/T",
    "Н/Д",
    "Δ/Υ",
    "YOK",
    "HIÁNYZIK",
    "NEDOSTUPNÝ",
    "NENÍ_K_DISPOZICI",
    "GETTING_DATA",
    "CHARGEMENT_DONNEES",
    "DATEN_ABRUFEN",
    "ESTRAZIONE_DATI_IN_CORSO",
    "GEGEVENS.OPHALEN",
    "HÄMTAR_DATA",
    "OBTENDO_DADOS",
    "OBTENIENDO_DATOS",
    "ОЖИДАНИЕ_ДАННЫХ",
];

/// Comments that have the form of an error.
const REMARKS: [&str; 6] = ["ATTENTION", "FIXME", "IMPORTANT", "NOTE", "TODO", "WARNING"];

/// What LibreOffice writes before the number of an error that has no name, as in `Err:502`.
const BEFORE_NUMBER: [&str; 16] = [
    "Err",
    "Błąd",
    "Chyba",
    "Erro",
    "Errore",
    "Fehler",
    "Feil",
    "Fejl",
    "Fel",
    "Fout",
    "Hata",
    "Hiba",
    "Virhe",
    "Ошибка",
    "エラー",
    "错误",
];

/// Whether a cell is a spreadsheet's error in any language, or [`UNSAVED_FORMULA`].
#[inline]
pub(in crate::input::log) fn is_error(cell: &str) -> bool {
    match cell.as_bytes() {
        [b'#', ..] => is_name_of_error(&cell[1..]),
        [.., b':', b'5', b'0'..=b'9', b'0'..=b'9'] => {
            BEFORE_NUMBER.contains(&cell[..cell.len() - 4].trim_end())
        }
        _ => false,
    }
}

/// Most errors are one word in capitals with a mark after it, as `WERT!` and `¿NOMBRE?` are.
fn is_name_of_error(name: &str) -> bool {
    let Some(word) = name.strip_suffix(['!', '?']) else {
        // A number that is too wide for its column is shown, and may be saved, as `####`.
        let too_wide = name.len() >= 2 && name.bytes().all(|byte| byte == b'#');
        return too_wide || WITHOUT_MARK.contains(&name);
    };
    // French has a space before the mark.
    let word = word.trim_start_matches(['¡', '¿']).trim_end();
    let word = word.strip_suffix("/0").unwrap_or(word);
    let is_capital = |c: char| c.is_alphabetic() && !c.is_lowercase();
    word.chars().nth(1).is_some()
        && word.starts_with(is_capital)
        && word.chars().all(|c| is_capital(c) || "/._".contains(c))
        && !REMARKS.contains(&word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_are_known_in_any_language() {
        let errors = "#N/A|#NV|#REF!|#VALUE!|#NAME?|#DIV/0!|#NUM!|#NULL!|#SPILL!|#CALC!|\
            #GETTING_DATA|#ERROR!|#WERT!|#ÜBERLAUF!|#¡VALOR!|#¿NOMBRE?|#¡DIV/0!|#N/D|#N/D!|#Н/Д|\
            #ДЕЛ/0!|#ИМЯ?|#VALEUR !|#NOM\u{a0}?|#DĚLENÍ_NULOU!|#ΤΙΜΗ!|#スピル!|#溢出!|###|\
            ########|Err:502|Err :511|Fehler:522|Ошибка:504";
        for cell in errors.split('|').chain([UNSAVED_FORMULA]) {
            assert!(is_error(cell), "{cell}");
        }
    }

    #[test]
    fn names_and_comments_are_not_errors() {
        let others = "|#|##|#!|#?|#1|#1!|#WO-2|#A12|#A?|#A/C|# note|#TODO|#TODO!|#why?|# STOP!|\
            #DO NOT EDIT!|### Pumps|#ID|P1|N/A|Err|Pump:502|12:500|:502";
        for cell in others.split('|') {
            assert!(!is_error(cell), "{cell}");
        }
    }
}
