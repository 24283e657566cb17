//! Opening what arrives in the address bar.

use crate::problem::Error;
use crate::web::app::App;
use crate::web::panels::{message, stage};
use crate::web::state::View;
use crate::web::state::saved::{self, Link};
use crate::web::{dom, frame, storage};

/// Shows what the address asks for, or says why not and leaves the work as it is.
pub async fn open() {
    let fragment = dom::fragment();
    let link = read(&fragment).await;
    if fragment != dom::fragment() {
        return;
    }
    frame::update(|app| match link {
        Ok(link) => show(app, link),
        Err(error) if error.place == "The link" => message::error(&error),
        Err(error) => message::error(&Error::new(
            format!("In the link, {}", error.place),
            error.cause,
        )),
    });
}

async fn read(fragment: &str) -> Result<Link, Error> {
    let mut link = Link::read(fragment)?;
    stage::check(&link.view)?;
    if let Some(key) = &link.local {
        let elsewhere = "points to work that is kept in another browser, or no longer. Open the saved file in its place";
        let data = storage::get(key)
            .await
            .ok_or_else(|| Error::malformed("The link", elsewhere))?;
        link.work = saved::read_work(data?)?;
    }
    Ok(link)
}

fn show(app: &mut App, link: Link) {
    app.go(&link.view.page);
    // A link that only names a page shows it as it opens.
    let is_bare = link.work.is_empty()
        && link.view
            == View {
                page: link.view.page.clone(),
                ..View::default()
            }
            .in_the_manner_of(&link.view);
    for (page, document) in link.work {
        if page == link.view.page {
            app.open(document);
        } else {
            app.shelve(&page, document);
        }
    }
    app.view = if is_bare {
        app.view.clone().in_the_manner_of(&link.view)
    } else {
        link.view
    };
    app.view.selected = app
        .view
        .selected
        .min(app.document().problem.controls().len() - 1);
    app.address.assume(app.work(), &app.view);
}
