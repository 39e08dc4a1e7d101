//! Logs with random damage: a quick, seeded stand-in for the fuzzer.

use rand::{RngExt, SeedableRng, rngs::ChaCha8Rng, seq::IndexedRandom};
use wearout::{Log, LogOptions};

use crate::{
    promises,
    support::{PLAIN, sketch},
    xlsx::{sheet, workbook},
};

const SEEDS: [&str; 6] = [
    PLAIN,
    "Title\n\nPump;Meter (h);Count;Status\nP1;1.480,5;2;fail\nP1;2.400;;replaced\nP1;2 500;0;end\n",
    "asset,date,event\na,17/03/2015 08:00,install\na,1 Apr 2016,PM\na,42900,replacement\na,2019-01-01T10:00+01:00,F\n",
    "id\tinterval\tcensored\n1\t5\t0\n1\t0\t0\n1\t2\t1\n",
    "v,768,start\nv,900,\"fail\"\nv,1175,end\nv,1175,start\nv,1300,end\n",
    "640\n1600\n2020.5\n",
];

const PIECES: &str =
    "\n|\r|,|;|\t| |\"|#|.|-|:|0|1|e99|é|\0|\u{feff}|install|start|end|replacement|age|date";

fn damage(bytes: &mut Vec<u8>, rng: &mut ChaCha8Rng) {
    let pieces: Vec<_> = PIECES.split('|').collect();
    for _ in 0..rng.random_range(1..4) {
        let start = rng.random_range(0..=bytes.len());
        let end = bytes.len().min(start + rng.random_range(0..8));
        let new = match rng.random_range(0..4) {
            0 => vec![rng.random()],
            1 => bytes[rng.random_range(0..=start)..end].to_vec(),
            _ => pieces.choose(rng).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(start..end, new);
    }
}

#[test]
fn damaged_logs_are_read_soundly_or_refused() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let options = LogOptions::default().with_time_unit("hours");
    let book = workbook(&[("Log", sheet(PLAIN))]);
    for seed in SEEDS.map(str::as_bytes).into_iter().chain([&book[..]]) {
        assert!(promises::check(seed, &options));
        let read = (0..400).filter(|_| {
            let mut bytes = seed.to_vec();
            damage(&mut bytes, &mut rng);
            promises::check(&bytes, &options)
        });
        assert!(read.count() < 400);
    }
}

#[test]
fn the_order_of_meter_rows_never_matters() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let events = [
        "failure",
        "failure",
        "maintenance",
        "replacement",
        "start",
        "end",
        "install",
    ];
    let mut read = 0;
    for _ in 0..1000 {
        let row = |_| {
            format!(
                "a,{},{}\n",
                rng.random_range(0..4),
                events.choose(&mut rng).unwrap()
            )
        };
        let mut rows: Vec<_> = (0..5).map(row).collect();
        let mut outcome = || {
            rows.reverse();
            let text = format!("unit,meter,event\n{}", rows.concat());
            read += usize::from(promises::check(text.as_bytes(), &LogOptions::default()));
            Log::parse("log.csv", text.as_bytes(), &LogOptions::default())
                .ok()
                .map(|log| sketch(&log))
        };
        assert_eq!(outcome(), outcome());
    }
    assert!(read > 500, "{read}");
}

#[test]
fn damaged_sheets_are_read_soundly_or_refused() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let options = LogOptions::default().with_time_unit("hours");
    let rows = sheet("unit,date,event\na,43831@,install\na,43832.5@,failure")
        + r#"<row r="9"><c r="A9" t="b"><v>1</v></c><c r="B9" s="1"><v>43833</v></c><c r="C9" t="str"><v>install</v></c></row>"#;
    assert!(promises::check(
        &workbook(&[("Log", rows.clone())]),
        &options
    ));
    for _ in 0..200 {
        let mut xml = rows.clone().into_bytes();
        damage(&mut xml, &mut rng);
        let xml = String::from_utf8_lossy(&xml).into_owned();
        promises::check(&workbook(&[("Log", xml)]), &options);
    }
}
