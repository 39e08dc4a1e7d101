//! The code that `docs/snapshots.md` shows, as firmware would write it.

pub(crate) mod eeprom;
pub(crate) mod flash;

#[test]
fn the_docs_show_the_code_that_is_tested() {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/snapshots.md");
    let page = std::fs::read_to_string(page).unwrap();
    let code = [include_str!("eeprom.rs"), include_str!("flash.rs")].concat();
    let code = code.replace("pub(crate) ", "");
    let blocks: Vec<_> = page.split("```rust\n").skip(1).collect();
    assert!(blocks.len() >= 2);
    for block in blocks {
        let shown = block.split("```").next().unwrap();
        assert!(code.contains(shown), "this is not in the tests:\n{shown}");
    }
}
