#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wearout_core_fuzz::stored_state(bytes));
