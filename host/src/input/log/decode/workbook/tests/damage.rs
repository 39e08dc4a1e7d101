//! Seeded damage, inside the parts too: a checksum would stop most that is done to a whole file.

use rand::{RngExt, SeedableRng, rngs::ChaCha8Rng, seq::IndexedRandom};

use super::*;

const TRIES: usize = 300;

fn damage(bytes: &mut Vec<u8>, rng: &mut ChaCha8Rng) {
    const PIECES: [&[u8]; 7] = [
        b"\0",
        b"\xff\xff",
        b"\xff\xff\xff\x7f",
        b"<",
        b"\"",
        b"-",
        b"99999",
    ];
    for _ in 0..rng.random_range(1..4) {
        let at = rng.random_range(0..=bytes.len());
        let piece = PIECES.choose(rng).unwrap().to_vec();
        let (replaced, new) = match rng.random_range(0..8) {
            0 => (rng.random_range(0..200), Vec::new()),
            1 => (0, piece),
            2..5 => (piece.len(), piece),
            _ => (1, vec![rng.random()]),
        };
        bytes.splice(at..bytes.len().min(at + replaced), new);
    }
}

fn read_all(file: &[u8]) -> Result<(), Error> {
    let mut book = Workbook::open("book", file)?;
    for SheetName { name, .. } in book.sheets() {
        let sheet = book.sheet(&name, Decimal::Comma, &Progress::SILENT)?;
        let lines = 1..=sheet.text.lines().count() as u32;
        assert!(
            sheet
                .hidden_rows
                .into_iter()
                .flatten()
                .all(|line| lines.contains(&line))
        );
    }
    Ok(())
}

fn survives_damage(name: &str) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let file = saved(name);
    let parts = unpack(&file);
    let mut refused = 0;
    for _ in 0..TRIES {
        let (mut file, mut parts) = (file.clone(), parts.clone());
        let index = rng.random_range(0..=parts.len());
        match parts.get_mut(index) {
            None => damage(&mut file, &mut rng),
            Some((_, part)) => {
                damage(part, &mut rng);
                file = pack_like(&file, &parts);
            }
        }
        if let Err(error) = read_all(&file) {
            assert!(!error.to_string().contains(char::is_control), "{error:?}");
            refused += 1;
        }
    }
    assert!(0 < refused && refused < TRIES, "{refused} refused");
}

#[test]
fn xlsx() {
    survives_damage("libreoffice.xlsx");
}

#[test]
fn xlsb() {
    survives_damage("sheetjs.xlsb");
}

#[test]
fn xls() {
    survives_damage("libreoffice.xls");
    survives_damage("sheetjs-95.xls");
}

#[test]
fn ods() {
    survives_damage("libreoffice.ods");
}

#[test]
fn a_sheet_that_is_cut_short_is_refused() {
    for (name, part) in [
        ("libreoffice.xlsx", "xl/worksheets/sheet2.xml"),
        ("sheetjs.xlsb", "xl/worksheets/sheet2.bin"),
        ("libreoffice.xls", "Workbook"),
        ("libreoffice.ods", "content.xml"),
    ] {
        let file = saved(name);
        let whole = sheet(&file, "Cells");
        let mut parts = unpack(&file);
        let index = parts.iter().position(|(name, _)| name == part).unwrap();
        for length in (0..parts[index].1.len()).rev().step_by(37) {
            parts[index].1.truncate(length);
            if let Ok(read) = try_sheet(&pack_like(&file, &parts), "Cells") {
                assert_eq!(read, whole, "{name} cut at {length}");
            }
        }
    }
}
