//! Guesses, questions, progress, dragged numbers and the moving picture.

use super::tab::{SITE, Tab, markup, project_file};
use crate::app::Action;
use crate::app::dial::Dial;
use crate::app::progress::Answer;
use crate::app::update::filming::Filming;
use crate::app::update::learning::Learning;
use crate::app::update::pointer::{Grip, Pointer};

fn answer(tab: &mut Tab, question: &str, choice: u32, is_passed: bool) {
    let question = question.into();
    tab.act(Action::Learn(Learning::Answer(Answer {
        question,
        choice,
        is_passed,
    })));
}

fn is_done(tab: &Tab, page: &str) -> bool {
    tab.state().progress.is_done(SITE.page(page).unwrap())
}

#[test]
fn each_lesson_has_a_guess_a_number_to_drag_and_questions_that_explain_every_choice() {
    let lessons = markup()
        .into_iter()
        .filter(|html| html.contains("data-page=\"lesson-"));
    assert_eq!(lessons.clone().count(), 11);
    for html in lessons {
        let quizzes = Vec::from_iter(html.split("<div class=\"quiz").skip(1));
        assert!(quizzes.len() >= 3 && html.contains("data-drag"));
        for (i, quiz) in quizzes.into_iter().enumerate() {
            let quiz = quiz.split("</div>").next().unwrap();
            assert_eq!(quiz.starts_with(" guess"), i == 0, "{quiz}");
            assert_eq!(quiz.matches("data-right").count(), 1, "{quiz}");
            assert_eq!(
                quiz.matches("<li").count(),
                quiz.matches("</p></li>").count(),
                "{quiz}"
            );
        }
    }
    let mut names = Vec::from_iter(SITE.pages.iter().flat_map(|page| &page.questions));
    names.sort();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn every_page_opens_without_a_message_and_borrows_only_panels_that_exist_once_each() {
    for page in SITE.pages.iter().filter(|page| page.name != "deck") {
        assert_eq!(
            Tab::open(&format!("view={}", page.name)).message(),
            "",
            "{}",
            page.name
        );
        for panel in &page.panels {
            assert!(SITE.panels.contains(panel), "{panel}");
            assert_eq!(
                page.panels.iter().filter(|own| *own == panel).count(),
                1,
                "{}",
                page.name
            );
        }
    }
}

#[test]
fn no_schedule_shows_until_the_guess_which_cannot_be_changed() {
    let mut tab = Tab::open("view=lesson-1");
    let wanted = tab.scene().answers.wanted;
    assert!(tab.state().is_veiled() && !wanted.sum_up && wanted.rival.is_none());
    answer(&mut tab, "integral-guess", 0, false);
    answer(&mut tab, "integral-guess", 1, true);
    assert!(!tab.state().is_veiled() && tab.scene().answers.wanted.sum_up);
    assert_eq!(
        tab.state()
            .progress
            .answer_to("integral-guess")
            .unwrap()
            .choice,
        0
    );
}

#[test]
fn a_link_to_a_state_of_a_figure_shows_it_and_a_reload_of_the_question_does_not() {
    for link in [
        "view=lesson-4&step=9",
        "view=lesson-3&example=ramp",
        "view=lesson-3&embed=deviation",
    ] {
        assert!(!Tab::open(link).state().is_veiled(), "{link}");
    }
    for page in SITE.section("lessons") {
        let mut tab = Tab::open("");
        tab.follow(&format!("view={}", page.name));
        assert!(tab.reloaded().state().is_veiled(), "{}", page.name);
    }
}

#[test]
fn a_lesson_is_done_once_its_questions_are_passed_and_stays_so_in_other_tabs_until_forgotten() {
    let mut tab = Tab::open("view=lesson-1");
    answer(&mut tab, "integral-grid", 1, true);
    answer(&mut tab, "integral-eta", 0, false);
    assert!(!is_done(&tab, "lesson-1"));
    answer(&mut tab, "integral-eta", 1, true);
    // Reading why another choice is wrong takes nothing away.
    answer(&mut tab, "integral-eta", 2, false);
    let mut other = tab.beside("");
    assert!(is_done(&other, "lesson-1"));
    other.act(Action::Learn(Learning::Forget("puzzles".into())));
    assert!(is_done(&other, "lesson-1"));
    other.act(Action::Learn(Learning::Forget("lessons".into())));
    tab.recall();
    assert!(!is_done(&tab, "lesson-1"));
}

#[test]
fn stored_progress_opens_whole_and_damaged_progress_does_no_harm() {
    let mut tab = Tab::open("view=lesson-1");
    tab.act(Action::Learn(Learning::Recall(Some(project_file(
        "tests/formats/v2/progress.json",
    )))));
    assert!(
        is_done(&tab, "lesson-1") && is_done(&tab, "puzzle-greedy") && !tab.state().is_veiled()
    );
    for text in ["", "[", "{\"answers\": 3}"] {
        tab.act(Action::Learn(Learning::Recall(Some(text.into()))));
        assert!(tab.state().is_veiled() && tab.message().is_empty());
    }
}

#[test]
fn a_number_is_dragged_by_notches_as_one_step_of_undo() {
    let mut tab = Tab::open("example=constant&cells=24&maxSwitches=");
    let start = tab.state().document().clone();
    tab.drag(
        Grip::Dial(Dial::Cells),
        &[(10.0, 0.0), (11.2, 0.0), (10.1, 0.0)],
    );
    assert_eq!(tab.problem().grid().cells(), 24);
    tab.drag(
        Grip::Dial(Dial::Level),
        &[(10.0, 0.0), (12.0, 0.0), (13.0, 0.0)],
    );
    assert_eq!(Dial::Level.text(tab.problem()), "55 %");
    tab.act(Action::Undo);
    assert_eq!(
        tab.problem().controls()[0].relaxed,
        start.problem.controls()[0].relaxed
    );
    let turned = [
        (Dial::Cells, -1),
        (Dial::Cells, 2),
        (Dial::Cells, -1000),
        (Dial::Limit, 1),
        (Dial::Limit, -1),
    ];
    let texts = turned.map(|(dial, by)| {
        tab.act(Action::Turn(dial, by));
        dial.text(tab.problem())
    });
    assert_eq!(texts, ["20", "30", "2", "∞", "40"]);
}

#[test]
fn the_picture_plays_while_it_is_in_sight_follows_the_pointer_and_stays_where_it_is_put() {
    let mut tab = Tab::open("view=lesson-1");
    assert_eq!(tab.scene().pictured_time(), 10.0);
    tab.act(Action::Film(Filming::InSight(true)));
    assert!((0..40).all(|_| tab.wait()));
    assert!((1.0..1.2).contains(&tab.scene().pictured_time()));
    tab.act(Action::Pointer(Pointer::OverTime {
        control: None,
        along: 0.52,
    }));
    assert_eq!(tab.scene().pictured_time(), 5.25);
    tab.act(Action::Pointer(Pointer::Leave { is_finger: false }));
    tab.act(Action::Film(Filming::To(0.3)));
    tab.act(Action::Film(Filming::InSight(true)));
    while tab.wait() {}
    assert_eq!(tab.scene().pictured_time(), 3.0);

    tab.act(Action::Film(Filming::Toggle));
    tab.follow("view=explore");
    while tab.wait() {}
    assert!(!tab.state().film.is_playing());
}
