//! What cannot be read is refused with its cause, and with the option that settles it.

use super::*;

#[test]
fn ambiguous_files_name_the_option() {
    let cases = [
        ("1,2,3\n4,5,6\n", "no header", "--x"),
        ("a,b,c\n1,2,3\n", "the columns are \"a\", \"b\", \"c\"", "--lon"),
        ("lon,tx_lat,rx_lat,r\n1,2,3,4\n", "could both be the latitude", "--lat"),
        ("lon,lat,Latitude,r\n1,2,3,4\n", "could both be the latitude", "--lat"),
        ("x,y,range,radius\n1,2,3,4\n", "could both be the radius", "--radius-column"),
        ("lat,r\n1,2\n", "no longitude column", "--lon"),
        ("y,r\n1,2\n", "no x column", "--x"),
        ("x,y,range_class\n1,2,3\n", "no radius or range column", "--radius 500"),
    ];
    for (text, cause, option) in cases {
        assert_has(&refusal(text), cause);
        assert_has(&refusal(text), option);
    }
}

#[test]
fn bad_rows_name_their_line() {
    let cases = [
        ("x,y,r\r\n\r\n1,2,3,5\r\n", "line 3: the row has 4 cells and the table has 3"),
        ("x y r\n1 2 3\n1 2\n", "line 3: the row has 2 cells"),
        ("x,y,r\n1,2\n", "line 2, column r: \"\" is empty"),
        ("id,x,r\n\"a\nb\",1,1\nc,1,1e51\n", "line 4, column r: \"1e51\" is too large"),
        ("x,r\n1e-400,1\n", "is too small"),
        ("x,r\n1e99999999999,1\n", "is too large"),
        ("id,x,r\na,1,1\n\"b,1,1\nc,1,1\n", "line 3: a quote opens here"),
        ("id,x,r\n\"a,1,1\n\"b\",1,1\n", "line 2: a quote opens here"),
        ("lon,lat,r\n48.1N,11.5E,1\n", "swapped"),
        ("lon,lat,r\n-1W,1,1\n", "is not a number"),
        ("lon,lat,r\n1,1,5 furlongs\n", "unknown unit"),
        ("x,r\n\"1,23,4\",1\n", "is not a number"),
        ("x,r\n\x1b[1m,1\n", "\"\\u{1b}[1m\""),
    ];
    cases.iter().for_each(|(text, message)| assert_has(&refusal(text), message));
    let no_id = refusal_with("id,x,r\n,1,1\n", |o| o.id = Some("id".into()));
    assert_has(&no_id, "line 2, column id: \"\" is empty");
}

#[test]
fn other_kinds_of_file_are_named() {
    assert_has(&refusal(" \n\n"), "empty");
    assert_has(&refusal([0, 1, 2, 3].repeat(100)), "not text");
    assert_has(&refusal(b"\xd0\xcf\x11\xe0\xa1\xb1"), ".xls");
    assert_has(&refusal(&gzip(CLEAN.as_bytes())[..40]), "cut short");
}

#[test]
fn limits_are_kept() {
    assert_has(
        &refusal(format!("x,r,note\n1,1,{}\n", "a".repeat(16_000_001))),
        "line 2: the row is longer",
    );
    assert_has(&refusal(format!("x,r\n1,1{}\n", ",".repeat(20_000))), "16384 columns");
    assert_has(&refusal("[".repeat(100_000)), "nested more than 64 deep");
    assert_has(&refusal(gzip(&[b'0'; 1 << 20]).repeat(250)), "unpacks to more than");
}

#[test]
fn the_options_in_a_message_are_data_and_the_text_of_a_file_is_not() {
    use tg_io::{Mention, NoticeKind, ReadOptions, Sites};

    let spell = |option: Mention| format!("<{} {:?}>", option.name, option.value);
    let error = Sites::parse("f", b"x,r\n--unit,1\n0,1\n", &ReadOptions::default()).unwrap_err();
    assert_eq!(
        error.message().spelled(&spell),
        "f, line 2, column x: \"--unit\" is not a number (<skip-bad-rows None> leaves out such rows: 1 of 2)"
    );

    let text = b"lon,lat,range\n8.1,47,5\n8.11,47,5\n,,5\n";
    let sites = Sites::parse("f", text, &ReadOptions::default()).unwrap();
    let (notices, typed) = (&sites.provenance().notices, &sites.provenance().typed_notices);
    assert_eq!(Vec::from_iter(typed.iter().map(ToString::to_string)), *notices);
    assert_eq!(
        Vec::from_iter(typed.iter().map(|one| one.kind)),
        [NoticeKind::LeftOut, NoticeKind::Doubt]
    );
    assert!(typed[1].message.spelled(&spell).contains("if they are km, pass <unit Some(\"km\")>"));
}
