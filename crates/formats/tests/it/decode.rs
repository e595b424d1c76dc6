use pnet_formats::{decode, encode_like};

#[test]
fn marked_and_wide_encodings_give_the_same_text() {
    let text = "place café // 並 🚦\r\n";
    for mark in ["", "\u{feff}"] {
        let marked = format!("{mark}{text}");
        let wide = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
        for bytes in [marked.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
            assert_eq!(decode(bytes).unwrap(), text);
        }
    }
}

#[test]
fn a_declared_encoding_is_followed() {
    let text = decode(b"<?xml version='1.0' encoding='ISO-8859-1'?><a>caf\xe9</a>".to_vec());
    assert!(text.unwrap().ends_with("<a>café</a>"));
    let text = decode("<?xml version='1.0' encoding='utf-16'?><a>é</a>".into());
    assert!(text.unwrap().ends_with("<a>é</a>"));
}

#[test]
fn what_is_not_text_is_refused_at_its_place() {
    for (bytes, before, cause) in [
        (&b"place caf\xe9 = 1"[..], "place caf", "0xE9 is not valid UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0", "", "binary file"),
        (b"abc\0", "abc", "binary file"),
        (b"\xff\xfe\0\0a\0\0\0", "", "UTF-32"),
        (b"\xff\xfea\0b", "a", "not valid UTF-16LE"),
        (b"<?xml version='1.0' encoding='runic'?>", "", "`runic` is unknown"),
    ] {
        let error = decode(bytes.to_vec()).unwrap_err();
        assert_eq!(error.before, before);
        assert!(error.message.contains(cause), "{error}");
    }
}

#[test]
fn a_text_goes_back_in_the_form_that_it_came_in() {
    for original in [&b"a"[..], b"\xef\xbb\xbfa", b"\xff\xfea\0", b"\xfe\xff\0a", b"a\0"] {
        assert_eq!(encode_like(original, &decode(original.to_vec()).unwrap()), original);
    }
}
