//! Every refusal names the place and the cause.

use serde_json::{Value, json};
use switchback::formats::{from_json, read_table, to_json};
use switchback::{Control, Model, Problem, Spec, State, check};

#[track_caller]
fn assert_refused(json: Value, message: &str) {
    assert_eq!(
        from_json(&json.to_string()).unwrap_err().to_string(),
        message
    );
}

fn with_control_field(field: &str, value: Value) -> Value {
    json!({"controls": [{"relaxed": [0.5, 0.5], field: value}]})
}

#[test]
fn values_that_are_not_from_0_to_1_are_refused() {
    let error = Problem::new(Spec::new([Control::new([0.5, f64::NAN])])).unwrap_err();
    assert_eq!(
        error.to_string(),
        "controls[0].relaxed[1] is NaN, but must be from 0 to 1"
    );
    assert_refused(
        with_control_field("relaxed", json!([1.00001, 1.00002])),
        "controls[0].relaxed[1] is 1.00002, but must be from 0 to 1",
    );
    assert_refused(
        with_control_field("relaxed", json!([0, "0.5"])),
        "controls[0].relaxed[1] is \"0.5\", but must be a number",
    );
}

#[test]
fn shapes_that_do_not_fit_are_refused() {
    assert_refused(json!({}), "controls is missing");
    assert_refused(
        json!([1]),
        "The problem is a list of 1, but must be an object",
    );
    assert_refused(
        json!({"controls": []}),
        "controls is empty, but must be at least one control",
    );
    assert_refused(
        with_control_field("relaxed", json!([])),
        "controls[0].relaxed is empty, but must be at least one value",
    );
    assert_refused(
        json!({"controls": [{"relaxed": [0, 1]}, {"relaxed": [0]}]}),
        "controls[1].relaxed has length 1, but controls[0].relaxed has length 2",
    );
    assert_refused(
        json!({"time": [0, 1], "controls": [{"relaxed": [0, 1]}]}),
        "time has length 2, but needs 3 points to bound the 2 values of controls[0].relaxed",
    );
    assert_refused(
        json!({"time": [0, 2, 2], "controls": [{"relaxed": [0, 1]}]}),
        "time[2] is 2, but must be above time[1] = 2: times increase",
    );
    let problem = Problem::new(Spec::new([Control::new([0.5, 0.5])])).unwrap();
    let error = check(&problem, &[[true]]).unwrap_err();
    assert_eq!(error.to_string(), "schedule[0] has 1 cells in place of 2");
}

#[test]
fn rules_out_of_range_are_refused() {
    for limit in [-1.0, 1.5] {
        assert_refused(
            with_control_field("maxSwitches", json!(limit)),
            &format!("controls[0].maxSwitches is {limit}, but must be a whole number, 0 or more"),
        );
    }
    assert_refused(
        with_control_field("minUp", json!(-2)),
        "controls[0].minUp is -2, but must be a finite number, 0 or more",
    );
    assert_refused(
        with_control_field("fixed", json!([{"from": 2, "to": 1, "on": true}])),
        "controls[0].fixed[0].to is 1, but must be at least from = 2",
    );
    assert_refused(
        json!({"controls": [{"relaxed": [1]}], "objective": {"kind": "switches"}}),
        "objective.maxDeviation is missing",
    );
}

#[test]
fn rules_of_modes_are_checked_against_the_modes() {
    let (one, none) = (json!({"relaxed": [1]}), json!({"relaxed": [0]}));
    assert_refused(
        json!({"controls": [one], "maxModeChanges": 1}),
        "maxModeChanges needs coupling \"sos1\"",
    );
    assert_refused(
        json!({"coupling": "sos1", "controls": [one, one]}),
        "the sum of relaxed[0] over the controls is 2, but must be 1 under sos1 coupling",
    );
    assert_refused(
        json!({"coupling": "sos1", "controls": [one, none], "forbiddenTransitions": [[0, 2]]}),
        "forbiddenTransitions[0] is [0, 2], but must be two different control indices from 0 to 1",
    );
    let carried = json!({"relaxed": [1], "previous": {"on": true, "for": 1}});
    assert_refused(
        json!({"coupling": "sos1", "controls": [carried, none]}),
        "controls[1].previous is missing: under sos1, all controls give it or none does",
    );
}

#[test]
fn unknown_fields_and_newer_versions_are_refused_by_name() {
    assert_refused(
        with_control_field("maxSwitch", json!(1)),
        "controls[0].maxSwitch is an unknown field; did you mean maxSwitches?",
    );
    assert_refused(
        json!({"version": 4, "somethingNew": 1}),
        "version is 4, which is newer than this Switchback reads (3)",
    );
}

#[test]
fn input_past_the_limits_is_refused() {
    let refusal = |controls: usize, cells: usize| {
        let spec = Spec::new(vec![Control::new(vec![0.0; cells]); controls]);
        Problem::new(spec).unwrap_err().to_string()
    };
    assert_eq!(
        refusal(1, 1_000_001),
        "controls[0].relaxed has 1,000,001 cells, past the limit of 1,000,000 cells"
    );
    assert_eq!(
        refusal(33, 1),
        "controls has 33 controls, past the limit of 32 controls"
    );
    assert_eq!(
        refusal(5, 1_000_000),
        "controls has 5,000,000 values, past the limit of 4,000,000 values"
    );
}

#[test]
fn long_lists_of_rules_and_long_names_are_refused() {
    let windows = |count| vec![json!({"from": 0, "to": 1, "on": true}); count];
    let control = |count| json!({"relaxed": [0.5], "fixed": windows(count)});
    assert!(from_json(&json!({"controls": [control(100_000)]}).to_string()).is_ok());
    assert_refused(
        json!({"controls": [control(60_000), control(40_001)]}),
        "controls[1].fixed, with that of the controls before it, has 100,001 windows, past the limit of 100,000 windows",
    );
    assert_refused(
        json!({"coupling": "sos1", "controls": [control(0), control(0)], "forbiddenTransitions": vec![[0, 1]; 10_001]}),
        "forbiddenTransitions has 10,001 transitions, past the limit of 10,000 transitions",
    );
    assert_refused(
        with_control_field("name", json!("é".repeat(100_001))),
        "controls[0].name has 100,001 characters, past the limit of 100,000 characters",
    );
}

#[test]
fn json_that_no_problem_could_fill_is_refused_before_its_end() {
    for (start, item, limit) in [
        ("{\"controls\": [", "[],", "300,000 objects and lists"),
        ("{\"controls\": [", "0,", "4,000,000 values"),
        ("{", "\"a\": 0,", "1,000 fields"),
    ] {
        let error = from_json(&format!("{start}{}", item.repeat(7_000_000))).unwrap_err();
        assert!(error.to_string().contains(limit), "{error}");
    }
}

#[test]
fn each_kind_of_value_is_named_with_what_it_should_be() {
    for (field, value, message) in [
        ("name", json!(3), "name is 3, but must be text"),
        (
            "relaxed",
            json!({}),
            "relaxed is an object, but must be a list of numbers",
        ),
        (
            "relaxed",
            json!([0, null]),
            "relaxed[1] is empty (null), but must be a number",
        ),
        ("relaxed", json!(null), "relaxed is missing"),
        ("fixed", json!(true), "fixed is true, but must be a list"),
        ("fixed", json!([1]), "fixed[0] is 1, but must be an object"),
        (
            "previous",
            json!([true, 1]),
            "previous is a list of 2, but must be an object",
        ),
        (
            "previous",
            json!({"on": 1, "for": 1}),
            "previous.on is 1, but must be true or false",
        ),
        ("previous", json!({"on": true}), "previous.for is missing"),
        (
            "previous",
            json!({"since": null}),
            "previous.since is an unknown field; the fields here are on, for, deviation",
        ),
    ] {
        assert_refused(
            with_control_field(field, value),
            &format!("controls[0].{message}"),
        );
    }
    for (field, value, message) in [
        ("version", json!("1"), r#" is "1", but must be 1, 2 or 3"#),
        (
            "coupling",
            json!("SOS1"),
            r#" is "SOS1", but must be "independent" or "sos1""#,
        ),
        (
            "forbiddenTransitions",
            json!([[0]]),
            "[0] is a list of 1, but must be a pair [from, to] of control indices",
        ),
        (
            "forbiddenTransitions",
            json!([[0, -1]]),
            "[0][1] is -1, but must be a whole number, 0 or more",
        ),
        (
            "objective",
            json!({"kind": "deviation", "switchCost": 1}),
            r#".switchCost is 1, but must be left out when the kind is "deviation""#,
        ),
    ] {
        assert_refused(
            json!({"controls": [{"relaxed": [1]}], field: value}),
            &format!("{field}{message}"),
        );
    }
    let twice = from_json(r#"{"controls": [{"relaxed": [1], "minUp": 1, "relaxed": [0]}]}"#);
    assert_eq!(
        twice.unwrap_err().to_string(),
        "controls[0].relaxed is given twice"
    );
}

#[test]
fn null_counts_as_absent_and_a_whole_number_may_have_a_point() {
    let json = r#"{"version": null, "coupling": null, "finishLastRun": null, "objective": null,
        "controls": [{"relaxed": [1], "fixed": null, "maxSwitches": 4.0}]}"#;
    assert_eq!(
        from_json(json),
        Problem::builder()
            .control(Control::new([1.0]).max_switches(4))
            .build()
    );
}

#[test]
fn an_equation_that_does_not_parse_is_refused_wherever_a_problem_is_read() {
    let model = Model::new([State::new("x", 0.0, "w +")], &["w"], "x", 1.0);
    let spec = Problem::builder().control(Control::new([0.5])).model(model);
    let json = to_json(&Problem::new(spec.clone()).unwrap());
    let errors = [
        spec.build().err(),
        from_json(&json).err(),
        read_table(json.as_bytes()).err(),
    ];
    for error in errors {
        assert_eq!(error.unwrap().place, "model.states[0].rate");
    }
}

#[test]
fn the_rules_of_plants_are_refused_with_their_place() {
    let quota = |field: &str, value: f64| {
        let mut quota = json!({"from": 0, "to": 1});
        quota[field] = json!(value);
        json!({"quotas": [quota]})
    };
    let carrying =
        |deviation: f64| json!({"previous": {"on": true, "for": 1, "deviation": deviation}});
    for (whole, own, message) in [
        (
            json!({}),
            json!({"maxDown": -1}),
            "controls[0].maxDown is -1, but must be",
        ),
        (
            json!({}),
            json!({"startCost": -1}),
            "controls[0].startCost is -1, but must be",
        ),
        (
            json!({}),
            quota("minOn", -1.0),
            "controls[0].quotas[0].minOn is -1, but must be",
        ),
        (
            json!({}),
            quota("maxStarts", 0.5),
            "controls[0].quotas[0].maxStarts is 0.5, but must be a whole",
        ),
        (
            json!({}),
            quota("to", -1.0),
            "controls[0].quotas[0].to is -1, but must be at least from",
        ),
        (
            json!({}),
            carrying(1e300),
            "controls[0].previous.deviation is 1e300, but must be within",
        ),
        (
            json!({"cyclic": true}),
            carrying(0.0),
            "controls[0].previous does not go with cyclic",
        ),
        (
            json!({"cyclic": true, "finishLastRun": true}),
            json!({}),
            "finishLastRun does not go with cyclic",
        ),
        (
            json!({"joint": [{"weights": [1]}]}),
            json!({}),
            "joint[0].weights has 1 weights, but the problem has 2",
        ),
        (
            json!({"transitionCosts": [[0, 1, 1]]}),
            json!({}),
            "transitionCosts needs coupling",
        ),
        (
            json!({"coupling": "sos1", "transitionCosts": [[0, 2, 1]]}),
            json!({}),
            "transitionCosts[0] is [0, 2]",
        ),
        (
            json!({"coupling": "sos1", "transitionCosts": [[0, 1, -1]]}),
            json!({}),
            "transitionCosts[0][2] is -1",
        ),
        (
            json!({"coupling": "sos1", "transitionCosts": [[0, 1, 1], [0, 1, 2]]}),
            json!({}),
            "transitionCosts[1] gives the change",
        ),
        (
            json!({"objective": {"kind": "cost"}}),
            json!({}),
            "objective.maxDeviation is missing",
        ),
        (
            json!({"tieBreak": "first"}),
            json!({}),
            "tieBreak is \"first\", but must be \"closest\"",
        ),
    ] {
        let (mut problem, mut first) = (whole, own);
        first["relaxed"] = json!([0.5]);
        problem["controls"] = json!([first, {"relaxed": [0.5]}]);
        let error = from_json(&problem.to_string()).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn any_field_may_stand_beside_any_version_and_the_newest_is_written() {
    for version in 1..=3 {
        let control = json!({"relaxed": [0.5], "maxDown": 1, "previous": {"on": true, "for": 1, "deviation": 0.5}});
        let problem = from_json(&json!({"version": version, "controls": [control]}).to_string());
        assert!(switchback::formats::to_json(&problem.unwrap()).starts_with(r#"{"version":3,"#));
    }
}
