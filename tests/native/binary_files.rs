//! Workbooks, arrays and archives: their parts, and what hostile ones get.

use std::io::{Cursor, Read, Write};

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use rust_xlsxwriter::{Format, Workbook};
use switchback::formats::read_table;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::support::sample_table;

const TABLE: &[u8] = b"t,u\n0,0.2\n1,0.9\n2,0.4\n3,\n";

fn refusal(bytes: &[u8]) -> String {
    read_table(bytes).unwrap_err().to_string()
}

fn assert_is_the_table(bytes: &[u8]) {
    assert_eq!(
        *read_table(bytes).unwrap().problem.controls()[0].relaxed,
        [0.2, 0.9, 0.4]
    );
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zipped(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive
            .start_file(
                name.as_ref(),
                SimpleFileOptions::default().compression_level(Some(1)),
            )
            .unwrap();
        archive.write_all(bytes.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A sample workbook in which `change` has rewritten the file `name`.
fn rewritten(sample: &str, name: &str, change: impl Fn(String) -> String) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(sample_table(sample))).unwrap();
    let files = (0..archive.len()).map(|i| {
        let (mut file, mut text) = (archive.by_index(i).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        let own = file.name().unwrap().to_string();
        let text = if own == name { change(text) } else { text };
        (own, text)
    });
    zipped(&Vec::from_iter(files))
}

fn npy(header: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{header}\n");
    [
        b"\x93NUMPY\x01\x00",
        &(header.len() as u16).to_le_bytes()[..],
        header.as_bytes(),
        data,
    ]
    .concat()
}

fn array(kind: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    npy(
        &format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': {shape}}}"),
        data,
    )
}

#[test]
fn a_table_is_found_in_an_archive_and_in_a_packed_workbook() {
    assert_is_the_table(&zipped(&[
        ("notes.txt", &b"Read me"[..]),
        ("logo.png", b"\0"),
        ("plan.csv", TABLE),
    ]));
    let doubles: Vec<u8> = [0.2_f64, 0.9, 0.4]
        .iter()
        .flat_map(|value| value.to_be_bytes())
        .collect();
    assert_is_the_table(&gzip(&array(">f8", "(1, 3, 1)", &doubles)));
    let workbook = sample_table("dates.xlsx");
    assert_eq!(read_table(&gzip(&workbook)), read_table(&workbook));

    let minutes: Vec<u8> = (0..3_i64)
        .flat_map(|i| (29_481_480 + 15 * i).to_le_bytes())
        .collect();
    let files = [
        ("time.npy", array("<M8[m]", "(3,)", &minutes)),
        ("u.npy", array(">f8", "(3,)", &doubles)),
        ("log.npy", array("|O", "(1,)", b"")),
    ];
    let reading = read_table(&zipped(&files)).unwrap();
    assert_eq!(
        reading.problem.grid().points(),
        [0.0, 900.0, 1800.0, 2700.0]
    );
    assert_eq!(
        reading
            .problem
            .spec()
            .clock
            .as_ref()
            .unwrap()
            .start
            .as_deref(),
        Some("2026-01-20T06:00:00")
    );
    assert!(reading.notes[0].contains("\"log\" is of pickled objects"));
}

#[test]
fn a_workbook_names_its_cells_and_asks_between_two_tables() {
    let workbook = |sheets: &[(&str, &[f64])]| {
        let mut workbook = Workbook::new();
        for (name, values) in sheets {
            let sheet = workbook.add_worksheet().set_name(*name).unwrap();
            sheet.write(2, 27, "Pump (%)").unwrap();
            for (row, &value) in (3..).zip(*values) {
                sheet
                    .write_with_format(row, 27, value, &Format::new().set_num_format("0%"))
                    .unwrap();
            }
        }
        workbook.save_to_buffer().unwrap()
    };
    assert_is_the_table(&workbook(&[("Plan", &[0.2, 0.9, 0.4])]));
    assert!(
        refusal(&workbook(&[("Plan", &[0.2, -0.5, 0.4])]))
            .starts_with("Cell AB5 of sheet \"Plan\" is -0.5")
    );
    let two = read_table(&workbook(&[("Old", &[0.0; 3]), ("New", &[1.0; 9])])).unwrap();
    assert_eq!(two.problem.grid().cells(), 9);
    assert!(two.questions[0].starts_with("Is the control in \"New\"?"));
}

#[test]
fn what_unpacks_to_gigabytes_is_refused_at_the_limit() {
    let block = vec![b'0'; 70 << 20];
    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::fast());
    zlib.write_all(&block).unwrap();
    let zlib = zlib.finish().unwrap();
    let mat = [
        &sample_table("plain.mat")[..128],
        &15_u32.to_le_bytes(),
        &(zlib.len() as u32).to_le_bytes(),
        &zlib,
    ]
    .concat();
    for bomb in [
        gzip(&block[..1 << 20]).repeat(4000),
        zipped(&[("u.npy", &block)]),
        mat,
    ] {
        assert_eq!(
            refusal(&bomb),
            "The file unpacks to more than the limit of 64 MB"
        );
    }
    assert!(refusal(&gzip(&gzip(&gzip(TABLE)))).contains("packed several times"));

    // The size that the directory declares for the last file.
    let declaring = |size: u32| {
        let mut workbook = zipped(&[("xl/workbook.xml", &block[..1 << 20])]);
        let at = workbook
            .windows(4)
            .rposition(|mark| mark == b"PK\x01\x02")
            .unwrap()
            + 24;
        workbook[at..at + 4].copy_from_slice(&size.to_le_bytes());
        refusal(&workbook)
    };
    assert!(declaring(4_000_000_000).ends_with("limit of 256 MB"));
    assert!(declaring(100).contains("damaged"));
}

#[test]
fn a_small_file_that_claims_to_be_vast_is_refused() {
    let ods =
        |change: &dyn Fn(String) -> String| refusal(&rewritten("table.ods", "content.xml", change));
    let repeated = |text: String| {
        let rows = text.replace(
            "<table:table-row>",
            r#"<table:table-row table:number-rows-repeated="100000">"#,
        );
        rows.replace(
            "<table:table-cell ",
            r#"<table:table-cell table:number-columns-repeated="5000" "#,
        )
    };
    assert!(ods(&repeated).contains("limit of"));
    assert!(
        ods(&|text| text.replacen("<text:p>", r#"<text:p><text:s text:c="4000000000"/>"#, 1))
            .contains("limit of")
    );
    assert!(
        ods(&|text| text[..text.rfind("</table:table>").unwrap()].into()).contains("not closed")
    );
    let far = |text: String| {
        text.replace(
            "</sheetData>",
            r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>"#,
        )
    };
    assert!(
        refusal(&rewritten("plain.xlsx", "xl/worksheets/sheet1.xml", far))
            .starts_with("Cell C1048576 of sheet")
    );

    assert!(refusal(&array("<f8", "(1000000, 1000000)", b"")).contains("limit of"));
    assert!(refusal(&array("<f8", "(1000,)", &[0; 16])).contains("cut short"));
    assert!(refusal(&npy(&"(".repeat(5000), b"")).contains("header"));
}

#[test]
fn a_file_of_another_kind_says_what_to_save_instead() {
    let mut newer = sample_table("plain.mat");
    newer[..10].copy_from_slice(b"MATLAB 7.3");
    assert!(refusal(&newer).contains("-v7"));
    assert!(refusal(b"\xD0\xCF\x11\xE0").contains("Save it as XLSX or CSV"));
    assert!(refusal(&zipped(&[("word/document.xml", "<w/>")])).contains("no table in it"));
    assert!(refusal(&array("<f8", "(2, 2, 2)", &[0; 64])).contains("more than two dimensions"));
    for name in [
        "plain.xlsx",
        "table.ods",
        "plain.npz",
        "compressed.mat",
        "table.csv.gz",
    ] {
        let bytes = sample_table(name);
        assert!(
            refusal(&bytes[..bytes.len() - 30]).contains("damaged or cut short"),
            "{name}"
        );
    }
}
