//! Tables as people save them.

use proptest::prelude::*;
use switchback::formats::{read_table, to_json};
use switchback::{Coupling, Method, Problem, solve};

use crate::generate::{seeded, small_problem, times};
use crate::support::reference_file;

const PUMP: [f64; 3] = [0.2, 0.9, 0.4];

fn read(text: &str) -> Problem {
    read_table(text.as_bytes())
        .unwrap_or_else(|error| panic!("{text:?}: {error}"))
        .problem
}

fn relaxed(problem: &Problem) -> Vec<Vec<f64>> {
    problem
        .controls()
        .iter()
        .map(|control| control.relaxed.to_vec())
        .collect()
}

fn assert_all_read_as(texts: &[&str], time: &[f64], controls: &[&[f64]]) {
    for text in texts {
        let problem = read(text);
        assert_eq!(problem.grid().points(), time, "{text:?}");
        assert_eq!(relaxed(&problem), controls, "{text:?}");
    }
}

#[test]
fn every_dialect_gives_the_same_table() {
    let texts = [
        "t,pump\n0,0.2\n0.5,0.9\n1,0.4\n2,0.4\n",
        "0,0.2\r\n0.5,0.9\r\n1,0.4\r\n2,0",
        "t;pump\r0;0,2\r0,5;0,9\r1;0,4\r2;\r",
        "time [s]\tpump\n0\t0,2\n0,5\t0,9\n1\t0,4\n2\tNaN\n",
        "  time [s]   pump \n 0.0  0.2\n 0.5\t0.9\n 1.0  0.4\n 2.0\n",
        "0 0,2\n0,5 0,9\n1 0,4\n2 0\n",
        "Pump test, run 3\nExported,2024-03-01\n\nt,pump\ns,-\n0,0.2\n\n# a remark, with a \" in it\n0.5,0.9\n1,0.4\n2,0\nEnd of data\n",
        "Run 3;;\n;;\nZeit;Pumpe;\n0;0,2;\n0,5;0,9;\n1;0,4;\n2;0;\n;;\n",
        "Run 3\n0 0.2\n0.5 0.9\n1 0.4\n2 0\n",
        "\"t\",\"pump,\n\"\"A\"\"\"\n\"0\",\"0,2\"\n\"0,5\", \"0.9\"\n\"1\",\"0,4\"\n\"2\",\"0\"\n",
        "t,pump\n0,20%\n0.5,90 %\n1,40.0%\n2,0\n",
        "t pump\n0 20 %\n0.5 90 %\n1 40 %\n2 0 %\n",
        "t,pump (%)\n0,20\n0.5,90\n1,40\n2,0\n",
        ",t,pump\n0,0,0.2\n1,0.5,0.9\n2,1,0.4\n3,2,0\n",
        ",0,1\n0,0,0.2\n1,0.5,0.9\n2,1,0.4\n3,2,0\n",
        "     t  pump\n0  0.0   0.2\n1  0.5   0.9\n2  1.0   0.4\n3  2.0   0.0\n",
        "pump,remark,t\n0.2,start,0\n0.9,,0.5\n0.4,run 2,1\n0,,2\n",
        "t,stop\n0,0.2\n0.5,0.9\n1,0.4\n2,0\n",
        "t,x1,u\n0,0.5,0.2\n0.5,0.7,0.9\n1,0.6,0.4\n2,0.3,0\n",
        "# t q\n0.0D+00 2.0D-01\n5.0D-01 9.0D-01\n1.0D+00 4.0D-01\n2.0D+00 0.0D+00\n",
        "t,0,0.5,1,2\npump,0.2,0.9,0.4\n",
        "dt,q\n0.5,0.2\n0.5,0.9\n1,0.4\n",
        "t_start,t_end,q\n0,0.5,0.2\n0.5,1,0.9\n1,2,0.4\n",
        "0 0.5 1 2\n0.2 0.9 0.4 0\n",
        "array([[0. , 0.2],\n       [0.5, 0.9],\n       [1. , 0.4],\n       [2. , 0. ]])",
        "A = [0 0.2; 0.5 0.9; 1 0.4; 2 0];",
        "4×2 Matrix{Float64}:\n 0.0  0.2\n 0.5  0.9\n 1.0  0.4\n 2.0  0.0\n",
    ];
    assert_all_read_as(&texts, &[0.0, 0.5, 1.0, 2.0], &[&PUMP]);
}

#[test]
fn a_bare_series_is_read_however_it_was_printed() {
    let texts = [
        "0.2\n0.9\n0.4",
        "pump\n0,2\n0,9\n0,4\n",
        "0,2\n0,9\n0,4\n",
        "20%\n90%\n40%\n",
        "Report\n\"\"\nq\n0.2\n0.9\n0.4\n",
        "```\n| pump |\n|-----:|\n| 0.2 |\n| 0.9 |\n| 0.4 |\n```\n",
        "0.2,0.9,0.4",
        "0,2;0,9;0,4",
        "pump\t0.2\t0.9\t0.4",
        "A title\n0.2 0.9 0.4",
        ",pump\n0,0.2\n1,0.9\n2,0.4\n",
        ",0\n0,0.2\n1,0.9\n2,0.4\n",
        "\"\",\"x\"\n\"1\",0.2\n\"2\",0.9\n\"3\",0.4\n",
        "0    0.2\n1    0.9\n2    0.4\nName: pump, dtype: float64",
        "[0.2 0.9 0.4]",
        "[0.2, 0.9,\n 0.4]",
        ">>> q\narray([0.2, 0.9, 0.4], dtype=float32)",
        "[np.float64(0.2), np.float64(0.9), np.float64(0.4)]",
        "(0.2, 0.9, 0.4)",
        "q = [0.2; 0.9; 0.4];",
        ">> q\n\nq =\n\n    0.2000    0.9000    0.4000\n",
        "q =\n\n  Columns 1 through 2\n\n    0.2000    0.9000\n\n  Column 3\n\n    0.4000\n",
        "q =\n\n   1.0e-01 *\n\n    2.0000    9.0000    4.0000\n",
        "3-element Vector{Float64}:\n 0.2\n 0.9\n 0.4\n",
        "Float32[0.2f0, 0.9f0, 0.4f0]",
        "[1] 0.2 0.9\n[3] 0.4\n",
    ];
    assert_all_read_as(&texts, &[0.0, 1.0, 2.0, 3.0], &[&PUMP]);
}

#[test]
fn dates_and_clock_times_become_seconds_from_the_first() {
    let texts = [
        "when,q\n2024-02-29T23:30:00Z,0.2\n2024-02-29T23:45:00Z,0.9\n2024-03-01T01:15:00+01:00,0.4\n2024-03-01T00:30:00.000Z,\n",
        "time q\n2024-02-29 23:30 0,2\n2024-02-29 23:45 0,9\n2024-03-01 00:15 0,4\n2024-03-01 00:30 NaN\n",
        "Datum;Zeit;q\n29.02.2024;23:30;0,2\n29.02.2024;23:45;0,9\n01.03.2024;00:15;0,4\n01.03.2024;00:30;\n",
        "2/29/2024 11:30 PM,0.2\n2/29/2024 11:45 PM,0.9\n3/1/2024 12:15 AM,0.4\n3/1/2024 12:30 AM,\n",
        "23:30,0.2\n23:45,0.9\n0:15,0.4\n0:30,\n",
        "t;q\n0;0,2\n900;0,9\n2.700;0,4\n3.600;0\n",
        "t,q\n0,0.2\n900,0.9\n\"2,700\",0.4\n\"3,600.0\",0\n",
    ];
    assert_all_read_as(&texts, &[0.0, 900.0, 2700.0, 3600.0], &[&PUMP]);
}

#[test]
fn each_encoding_keeps_the_names() {
    let text = "t;Kühlung €\r\n0;0,5\r\n1;0\r\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    let files = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        b"t;K\xFChlung \x80\r\n0;0,5\r\n1;0\r\n".to_vec(),
    ];
    for bytes in files {
        assert_eq!(read_table(&bytes).unwrap().problem, read(text));
    }
    assert_eq!(read(text).controls()[0].name.as_deref(), Some("Kühlung €"));
}

#[test]
fn times_become_even_only_where_printing_made_them_uneven() {
    let grid = |times: &str| {
        let rows: Vec<String> = times.split(' ').map(|time| format!("{time},0.5")).collect();
        read(&format!("t,q\n{}", rows.join("\n"))).grid().clone()
    };
    assert_eq!(
        grid("0 0.333 0.667 1").points(),
        [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0]
    );
    assert!(grid("0 3.3333 6.6667 10 13.333 16.667").is_even());
    for meant in ["0 1 3 4", "0 0.3 0.7 1", "0 10 21 30", "0 0.333 0.668 1"] {
        assert!(!grid(meant).is_even(), "{meant}");
    }
}

#[test]
fn what_can_be_read_in_two_ways_is_asked_about() {
    for (text, question) in [
        ("0,1\n1,0\n0,1\n", "decimal comma"),
        ("0 0.2\n0.5 0.9\n1 0.4\n", "time or a control"),
        (
            "01/02/2024,0.2\n02/02/2024,0.9\n03/02/2024,0\n",
            "day first",
        ),
        (
            "0.1 0.9 0.3 0.2 0.8 0.1\n0.5 0.2 0.3 0.4 0.9 0.1\n",
            "along a line",
        ),
    ] {
        let questions = read_table(text.as_bytes()).unwrap().questions;
        assert!(
            questions.concat().contains(question),
            "{text:?}: {questions:?}"
        );
    }
    assert!(
        read_table(b"t,q\n0,0.2\n0.5,0.9\n1,0.4\n")
            .unwrap()
            .questions
            .is_empty()
    );
}

#[test]
fn what_cannot_be_read_is_named_with_its_place() {
    let cases: [(&[u8], &str); 26] = [
        (
            b"t,q\n0,0.2\n\n1,\n2,0.4\n3,0\n",
            "Line 4, column 2 is empty",
        ),
        (
            b"t,q\r0,0.2\r1,NaN\r2,0\r",
            "Line 3, column 2 is a missing value",
        ),
        (
            b"t,a,c\n0,0.2,0.1\n1,0.5,1.5\n2,0.4,0.3\n3,0,0\n",
            "Line 3, column 3 is 1.5, but must be a number from 0 to 1",
        ),
        (
            b"t,q\n0,0.2\n2,0.9\n1,0.4\n3,0\n",
            "Line 4, column 1 is 1, but must be later than the 2",
        ),
        (
            b"0 0.2\n2 0.9\n1 0.4\n3 0\n",
            "Line 3, column 1 is 1, but must be later",
        ),
        (
            b"3,0.2\n2,0.9\n1,0.4\n0,0\n",
            "Line 2, column 1 is 2, but must be later",
        ),
        (b"t,q\nabc,0.2\n1,0.9\n2,0\n", "Line 2, column 1 is \"abc\""),
        (b"0,abc\n1,0.9\n2,0.5\n3,0\n", "Line 1, column 2 is \"abc\""),
        (b"q\n0.2\n\"\"\n0.4\n", "Line 3, column 1 is empty"),
        (b"#N/A\n0.2\n0.4\n", "Line 1, column 1 is a missing value"),
        (b"0.2\n0.4\noops\n", "Line 3, column 1 is \"oops\""),
        (
            b"q\nabout 0.2\n0.9\n0.4\n",
            "Line 2, column 2 is one too many",
        ),
        (
            "q\n０．２\n0.9\n0.4\n".as_bytes(),
            "Line 2, column 1 is \"０．２\"",
        ),
        (b"0.2x\n0.5\n0.7\n", "Line 1, column 1 is \"0.2x\""),
        (
            b"start,end,q\n0,1,0.2\n1,3,0.5\n4,8,0.4\n",
            "Line 3, column 2 is 3, but must be 4, where the next cell begins",
        ),
        (b"dtype: 5\n", "holds no table of numbers"),
        (b"0.2,,0.4", "Line 1, column 2 is empty"),
        (
            b"[0.2, 0.9,\n 0.4, nan]",
            "Line 2, column 2 is a missing value",
        ),
        (
            b"[0.2 0.9 ... 0.4]",
            "Line 1, column 3 shows that values were left out",
        ),
        (
            b"0 0.2 0.1\n1 0.9\n2 0.4 0.3\n3 0 0\n",
            "Line 2, column 3 is missing",
        ),
        (
            b"t,q\n0,0,2\n1,0,9\n2,0,4\n",
            "Line 2, column 3 is one too many",
        ),
        (b"t,q\n0,20\n1,90\n2,40\n3,0\n", "Line 2, column 2 is 20"),
        (b"t,\"q\n0,0.2\n1,0\n", "Line 1 opens a quote"),
        (
            b"PK\x03\x04\x14\x00",
            "is a workbook or an archive that is damaged or cut short",
        ),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "is binary"),
        (b"", "holds no table of numbers"),
    ];
    for (bytes, message) in cases {
        let found = read_table(bytes)
            .map(|reading| reading.problem)
            .unwrap_err()
            .to_string();
        assert!(
            found.contains(message),
            "{:?}: {found}",
            String::from_utf8_lossy(bytes)
        );
    }
}

#[test]
fn a_long_line_is_read_as_a_short_one_is() {
    let values = Vec::from_iter((0..20_000).map(|i| f64::from(i % 997) / 1000.0));
    let styles = [
        (",", "."),
        (", ", "."),
        (";", "."),
        (";", ","),
        ("\t", ","),
        (" ", ","),
        ("|", "."),
    ];
    for ((separator, mark), quote) in styles
        .into_iter()
        .flat_map(|style| [(style, ""), (style, "\"")])
    {
        let line = |cells: Vec<String>| {
            let quoted = cells.iter().map(|cell| format!("{quote}{cell}{quote}"));
            Vec::from_iter(quoted).join(separator)
        };
        let row = line(
            values
                .iter()
                .map(|q| format!("{q:.3}").replace('.', mark))
                .collect(),
        );
        for above in [
            String::new(),
            format!("{quote}pump{quote}\n"),
            format!("{quote}pump{quote}{separator}"),
            "# A comment\n".repeat(10_000),
            line((0..20_000).map(|i| format!("q{i}")).collect()) + "\n",
        ] {
            let found = read_table(format!("{above}{row}").as_bytes()).map(|r| relaxed(&r.problem));
            let start: String = above.chars().chain(row.chars()).take(30).collect();
            assert!(
                found == Ok(vec![values.clone()]),
                "{start}: {:?}",
                found.err()
            );
        }
    }
}

#[test]
fn files_past_the_limits_are_refused_by_name() {
    for (bytes, limit) in [
        (vec![b'0'; 65 << 20], "64 MB"),
        (b"0\n".repeat(1_000_001), "1,000,000"),
        (b"0\n".repeat(1_500_000), "limit of 1,000,000 rows"),
        (b"\"0,5\";".repeat(1_500_000), "Line 1 has 1,500,001 cells"),
        (
            [&b"\n".repeat(3_000_000), &b"0"[..]].concat(),
            "3,000,000 lines",
        ),
        (
            [b"0,\"", &b"a".repeat(200_000)[..], b"\""].concat(),
            "100,000 bytes",
        ),
        (b"[".repeat(6 << 20), "no table of numbers"),
    ] {
        assert!(read_table(&bytes).unwrap_err().to_string().contains(limit));
    }
}

#[test]
#[ignore = "needs the reference data beside the checkout"]
fn the_files_of_other_projects_open_rightly_or_not_at_all() {
    let open = |path: &str| read_table(&reference_file(&format!("data/{path}")));
    let solar = open("pycombina/data_example_1.csv");
    let mut spec = solar.unwrap().problem.spec().clone();
    spec.controls[0].max_switches = Some(4);
    let eta = solve(&Problem::new(spec).unwrap(), Method::Exact)
        .eta
        .unwrap();
    assert!((eta - 1603.3292327).abs() < 1e-6);

    for (path, cells, controls) in [
        ("pycombina/sample_data_1.csv", 150, 3),
        ("pycombina/mmlotka_nt_12000_400.csv", 12_000, 3),
        ("pycombina/mmdoubletank_nt_8400_60.csv", 8400, 3),
        ("pycombina/egerstedt_nt_8400_40.csv", 8400, 3),
        ("SCARP/u_noreg_1024.dat", 1024, 1),
        ("SCARP/u_noreg_1024_1024.dat", 1024, 2),
        ("SCARP/u_noreg_1024_triple_1024.dat", 1024, 3),
        ("SCARP/u_noreg_1024_triple_128.dat", 128, 3),
    ] {
        let reading = open(path).unwrap();
        let (problem, grid) = (&reading.problem, reading.problem.grid());
        assert_eq!(
            (grid.cells(), problem.controls().len(), grid.is_even()),
            (cells, controls, true),
            "{path}"
        );
        assert_eq!(
            problem.spec().coupling == Coupling::Sos1,
            controls > 1,
            "{path}"
        );
        assert_eq!(reading.questions, [""; 0], "{path}");
    }
    for path in [
        "ampl_mintoc/lotkaRelaxed_w.txt",
        "ampl_mintoc/fig10_Saved_Controls_lotka_CIA_TV.txt",
        "ampl_mintoc/fig10_res_CIA_TV_lotka.txt",
        "SCARP/instance_10.0_64.dat",
    ] {
        assert!(open(path).unwrap_err().place.starts_with("Line "), "{path}");
    }
}

/// A header and rows of a time and some controls.
fn table() -> impl Strategy<Value = Vec<Vec<f64>>> {
    (3..30_usize, 1..4_usize).prop_flat_map(|(cells, controls)| {
        let control =
            prop::collection::vec((1..1000).prop_map(|q| f64::from(q) / 1000.0), cells + 1);
        (times(cells), prop::collection::vec(control, controls))
            .prop_map(|(time, controls)| [vec![time], controls].concat())
    })
}

fn written(
    columns: &[Vec<f64>],
    separator: &str,
    mark: &str,
    quote: &str,
    line_end: &str,
) -> String {
    let line = |cells: Vec<String>| {
        cells
            .iter()
            .map(|cell| format!("{quote}{cell}{quote}"))
            .collect::<Vec<_>>()
            .join(separator)
            + line_end
    };
    let header = line(
        ["time", "u1", "u2", "u3"][..columns.len()]
            .iter()
            .map(|name| name.to_string())
            .collect(),
    );
    let row = |i: usize| {
        line(
            columns
                .iter()
                .map(|column| column[i].to_string().replace('.', mark))
                .collect(),
        )
    };
    header + &(0..columns[0].len()).map(row).collect::<String>()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_table_reads_alike_in_every_dialect(
        columns in table(),
        (separator, mark) in prop::sample::select(vec![(",", "."), (", ", "."), (";", ","), (";", "."), ("\t", ","), (" ", "."), ("  ", ",")]),
        quote in prop::sample::select(vec!["", "\""]),
        line_end in prop::sample::select(vec!["\n", "\r\n", "\r", "\n\n"]),
        title in prop::sample::select(vec!["", "# made by a script\n", "Results of run 7 on the north rig\n\n"]),
    ) {
        let problem = read(&(title.to_owned() + &written(&columns, separator, mark, quote, line_end)));
        prop_assert_eq!(&problem, &read(&written(&columns, ",", ".", "", "\n")));
        let cells = columns[0].len() - 1;
        prop_assert_eq!(relaxed(&problem), columns[1..].iter().map(|column| &column[..cells]).collect::<Vec<_>>());
    }

    #[test]
    fn one_spoilt_cell_is_found(
        mut columns in table(),
        (column, row) in (any::<prop::sample::Index>(), any::<prop::sample::Index>()),
        value in prop::sample::select(vec![f64::NAN, 1.5, -0.2]),
    ) {
        let (column, row) = (1 + column.index(columns.len() - 1), row.index(columns[0].len() - 1));
        columns[column][row] = value;
        let error = read_table(written(&columns, ",", ".", "", "\n").as_bytes()).map(|reading| reading.problem).unwrap_err();
        prop_assert_eq!(error.place, format!("Line {}, column {}", row + 2, column + 1));
    }

    #[test]
    fn any_text_gives_a_sound_problem_or_a_message(
        pieces in prop::collection::vec(prop::sample::select(vec![
            "0", "1", "2", "0.5", "0,5", "1e308", "-", ",", ";", " ", "\t", "\n", "\n", "\r", "\"", "[", "]", "(", ")", "=", "%", "#", "t", "q", "é",
            "nan", "12:30", "2024-01-01", "1/2/2024", "T", "+", "dtype:", "Column 1", "1.0e-03 *", "[1] ", "time,q,p,deviation", "{", "\u{feff}",
        ]), 0..40),
    ) {
        match read_table(pieces.concat().as_bytes()) {
            Ok(reading) => prop_assert_eq!(read(&to_json(&reading.problem)), reading.problem),
            Err(error) => prop_assert!(!error.place.is_empty()),
        }
    }

    #[test]
    fn a_saved_problem_opens_by_the_same_path(problem in small_problem()) {
        prop_assert_eq!(read(&to_json(&problem)), problem);
    }
}
