#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pnet_fuzz::check_properties(bytes));
