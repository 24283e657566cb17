//! Links between the pages. They keep the theme and projector mode, which a plain address would not.

use web_sys::MouseEvent;

use crate::web::app::App;
use crate::web::dom;
use crate::web::frame;
use crate::web::panels::{message, stage};
use crate::web::state::saved::Link;
use crate::web::state::{Document, Extra};

pub fn listen() {
    dom::listen(&dom::document(), "click", |event: MouseEvent| {
        let is_plain = !(event.ctrl_key() || event.meta_key() || event.shift_key());
        let Some(anchor) = dom::target(&event, "a[href^='#']").filter(|_| is_plain) else {
            return;
        };
        event.prevent_default();
        let link = Link::read(&anchor.get_attribute("href").unwrap_or_default());
        match link.and_then(|link| stage::check(&link.view).map(|()| link)) {
            Err(error) => message::error(&error),
            Ok(_) if anchor.has_attribute("data-carry") => frame::update(|app| {
                let (document, extras) = (app.document().clone(), app.view.extras.clone());
                app.explore(document);
                app.view.extras = extras;
            }),
            Ok(mut link) => frame::update(|app| {
                // Back must lead to the work on show, which an address that only names a page lacks.
                app.address.forget();
                app.address.follow(app.work(), &app.view);
                app.go(&link.view.page);
                if let Some((_, document)) = link.work.pop() {
                    app.open(document);
                    app.address.is_step_due = true;
                }
                link.view
                    .extras
                    .into_iter()
                    .for_each(|extra| app.view.set(extra, true));
            }),
        }
    });
}

/// Opens a cell of Table 2. Its button's value is its limit, and whether it is refined.
pub fn open_cell(app: &mut App, button: &web_sys::HtmlElement) {
    let (value, column) = (
        dom::value(button),
        dom::index(button, "data-index").unwrap_or(1) - 1,
    );
    let limit = value.split(' ').next().and_then(|limit| limit.parse().ok());
    if let Some(problem) = app
        .paper
        .columns
        .get(column)
        .map(|column| column.problem(limit))
    {
        app.explore(Document::new(problem));
        app.view.set(Extra::Refined, value.ends_with("refined"));
    }
}
